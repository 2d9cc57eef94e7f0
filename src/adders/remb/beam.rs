//! Adds layers from the output backwards, until only the input is left to make.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::layer::{LayerTerm, RembLayer, all_terms, to_graph};
use super::switch::{SwitchPair, switch_options};
use crate::adders::csd::{weight, widest_magnitude};
use crate::model::adder_graph::AdderGraph;

const MAX_LAYERS: usize = 12;

/// What each different constant adds to the difficulty of a set, and what the square of its signed
/// digits does. A sign or a factor of two adds 1.
const CONSTANT_DIFFICULTY: u32 = 8;
const DIGIT_DIFFICULTY: u32 = 6;

/// One constant for each configuration. `None` if a beam of this width finds no block.
pub(in crate::adders) fn remb_block(constants: &[i64], width: usize) -> Option<AdderGraph> {
    let terms = all_terms(widest_magnitude(constants));
    let goal = LayerGoal {
        difficulty: 0,
        wanted: constants.iter().copied().map(Some).collect(),
    };
    let mut beam = RembBeam::new(width);
    beam.blocks.insert(goal, Vec::new());
    for _ in 0..MAX_LAYERS {
        if let Some((_, layers)) = beam.blocks.iter().find(|(goal, _)| goal.is_the_input()) {
            return Some(to_graph(layers, constants.len()));
        }
        let mut next = RembBeam::new(width);
        for (goal, layers) in &beam.blocks {
            for &common in terms.iter().filter(|term| !term.negative) {
                next.try_layers(&goal.wanted, layers, common, &terms);
            }
        }
        beam = next;
    }
    None
}

/// What is left to make. The easiest goal comes first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct LayerGoal {
    difficulty: u32,
    /// By configuration; `None` where nothing is needed.
    wanted: Vec<Option<i64>>,
}

impl LayerGoal {
    fn is_the_input(&self) -> bool {
        self.wanted.iter().flatten().all(|&value| value == 1)
    }
}

/// Few signed digits and few different constants are easy to make.
fn difficulty(wanted: &[Option<i64>]) -> u32 {
    let mut total = 0;
    for (configuration, value) in wanted.iter().enumerate() {
        let is_repeat = wanted[..configuration].contains(value);
        if !is_repeat && let Some(value) = *value {
            total += CONSTANT_DIFFICULTY + DIGIT_DIFFICULTY * weight(value).pow(2);
            total += u32::from(value < 0) + u32::from(value % 2 == 0);
        }
    }
    total
}

/// The `width` unfinished blocks that leave least to do.
struct RembBeam {
    width: usize,
    /// Layers run from the output backwards.
    blocks: BTreeMap<LayerGoal, Vec<RembLayer>>,
}

impl RembBeam {
    fn new(width: usize) -> Self {
        Self {
            width,
            blocks: BTreeMap::new(),
        }
    }

    fn has_room_for(&self, difficulty: u32) -> bool {
        let hardest = self.blocks.keys().next_back();
        self.blocks.len() < self.width || hardest.is_some_and(|goal| difficulty < goal.difficulty)
    }

    /// Tries every layer with this `common` input that gives `wanted` to `later_layers`.
    fn try_layers(
        &mut self,
        wanted: &[Option<i64>],
        later_layers: &[RembLayer],
        common: LayerTerm,
        terms: &[LayerTerm],
    ) {
        let options = switch_options(wanted, common, terms);
        let mut before = wanted.to_vec();
        for (index, first) in options.iter().enumerate() {
            for second in &options[index..] {
                let pair = SwitchPair { first, second };
                let Some(scale) = pair.leave(&mut before) else {
                    continue;
                };
                let difficulty = difficulty(&before);
                if before == wanted || !self.has_room_for(difficulty) {
                    continue;
                }
                let goal = LayerGoal {
                    difficulty,
                    wanted: before.clone(),
                };
                let layer = RembLayer {
                    common,
                    switched: pair.switched_inputs(wanted),
                    scale,
                };
                self.insert(goal, later_layers, layer);
            }
        }
    }

    /// Of two blocks that leave the same goal, the first stays.
    fn insert(&mut self, goal: LayerGoal, later_layers: &[RembLayer], layer: RembLayer) {
        let layers = || later_layers.iter().cloned().chain([layer]).collect_vec();
        self.blocks.entry(goal).or_insert_with(layers);
        if self.blocks.len() > self.width {
            self.blocks.pop_last();
        }
    }
}
