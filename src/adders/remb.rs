//! Demirsoy's search for a block of basic structures 1-2: adders with one common input, and one
//! that a single select line switches between two. From the output backwards, a beam keeps the
//! structures that leave the simplest set of constants for the layer before.

use std::collections::BTreeMap;

use itertools::{Itertools, iproduct};

use super::csd::{negated_if, weight, widest_magnitude};
use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm};
use crate::units::Bits;

const MAX_LAYERS: usize = 12;

/// What each different constant adds to the difficulty of a set, and what the square of its signed
/// digits does. A sign or a factor of two adds 1.
const CONSTANT_DIFFICULTY: u32 = 8;
const DIGIT_DIFFICULTY: u32 = 6;

/// One constant for each configuration. `None` if a beam of this width finds no block.
pub(super) fn remb_block(constants: &[i64], width: usize) -> Option<AdderGraph> {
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

/// ± (the layer before, or else the input) · 2^shift.
#[derive(Clone, Copy)]
struct LayerTerm {
    of_layer_before: bool,
    shift: Bits,
    negative: bool,
}

fn all_terms(highest_shift: Bits) -> Vec<LayerTerm> {
    iproduct!(0..=highest_shift.0, [false, true], [false, true])
        .map(|(shift, of_layer_before, negative)| LayerTerm {
            of_layer_before,
            shift: Bits(shift),
            negative,
        })
        .collect()
}

/// What a layer's switched input is in one configuration.
#[derive(Clone, Copy)]
enum SwitchedInput {
    /// The configuration does not use the layer.
    Unused,
    Zero,
    Term(LayerTerm),
}

/// One basic structure.
#[derive(Clone)]
struct RembLayer {
    common: LayerTerm,
    /// By configuration.
    switched: Vec<SwitchedInput>,
    /// The power of two that all the constants before it had in common.
    scale: Bits,
}

/// What a configuration needs of the layer before.
#[derive(Clone, Copy)]
enum LayerNeed {
    Nothing,
    Constant(i64),
    Impossible,
}

impl LayerNeed {
    /// For these terms to sum to `value`.
    fn of(value: i64, common: LayerTerm, switched: Option<LayerTerm>) -> Self {
        let mut uses_layer = false;
        let mut times_layer = 0;
        let mut rest = value;
        for term in [common].into_iter().chain(switched) {
            let multiple = negated_if(term.negative, 1) << term.shift;
            if term.of_layer_before {
                uses_layer = true;
                times_layer += multiple;
            } else {
                rest -= multiple;
            }
        }
        if !uses_layer && rest == 0 {
            Self::Nothing
        } else if times_layer != 0 && rest % times_layer == 0 {
            Self::Constant(rest / times_layer)
        } else {
            Self::Impossible
        }
    }

    fn is_possible(self) -> bool {
        !matches!(self, Self::Impossible)
    }

    fn effort(self) -> u32 {
        match self {
            Self::Nothing => 0,
            Self::Constant(constant) => 1 + weight(constant),
            Self::Impossible => u32::MAX,
        }
    }
}

/// One of the two things that the select line may switch between.
struct SwitchOption {
    /// `None` is zero.
    term: Option<LayerTerm>,
    /// By configuration.
    needs: Vec<LayerNeed>,
}

/// The options that serve some configuration, and leave it no more digits than `wanted` has.
fn switch_options(
    wanted: &[Option<i64>],
    common: LayerTerm,
    terms: &[LayerTerm],
) -> Vec<SwitchOption> {
    let heaviest = wanted.iter().flatten().copied().map(weight).max();
    let need = |value: i64, term| match LayerNeed::of(value, common, term) {
        LayerNeed::Constant(left) if Some(weight(left)) > heaviest => LayerNeed::Impossible,
        need => need,
    };
    let mut options = Vec::new();
    for term in terms.iter().copied().map(Some).chain([None]) {
        let needs: Vec<LayerNeed> = wanted
            .iter()
            .map(|value| value.map_or(LayerNeed::Nothing, |value| need(value, term)))
            .collect();
        let mut served = wanted.iter().zip(&needs);
        if served.any(|(value, need)| value.is_some() && need.is_possible()) {
            options.push(SwitchOption { term, needs });
        }
    }
    options
}

/// The two options of a layer. Each configuration takes the one that leaves it less to do.
#[derive(Clone, Copy)]
struct SwitchPair<'a> {
    first: &'a SwitchOption,
    second: &'a SwitchOption,
}

impl<'a> SwitchPair<'a> {
    fn taken_by(self, configuration: usize) -> &'a SwitchOption {
        let effort = |option: &SwitchOption| option.needs[configuration].effort();
        if effort(self.first) <= effort(self.second) {
            self.first
        } else {
            self.second
        }
    }

    /// Fills `before` with what the layer before must give, and returns the power of two that was
    /// taken out of all of it. `None` if neither option serves some configuration.
    fn leave(self, before: &mut [Option<i64>]) -> Option<Bits> {
        for (configuration, left) in before.iter_mut().enumerate() {
            *left = match self.taken_by(configuration).needs[configuration] {
                LayerNeed::Nothing => None,
                LayerNeed::Constant(constant) => Some(constant),
                LayerNeed::Impossible => return None,
            };
        }
        let all_ones = before.iter().flatten().fold(0, |ones, left| ones | left);
        let scale = match all_ones {
            0 => Bits::ZERO,
            _ => Bits(all_ones.trailing_zeros()),
        };
        for left in before.iter_mut().flatten() {
            *left = *left >> scale;
        }
        Some(scale)
    }

    fn switched_inputs(self, wanted: &[Option<i64>]) -> Vec<SwitchedInput> {
        let input = |configuration| match self.taken_by(configuration).term {
            _ if wanted[configuration].is_none() => SwitchedInput::Unused,
            Some(term) => SwitchedInput::Term(term),
            None => SwitchedInput::Zero,
        };
        (0..wanted.len()).map(input).collect()
    }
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

fn to_graph(layers: &[RembLayer], configurations: usize) -> AdderGraph {
    let mut graph = AdderGraph::new(1, configurations);
    let mut before = AdderGraph::INPUT;
    for layer in layers.iter().rev() {
        before = graph.push(layer.operands(before));
    }
    graph.outputs.push(graph.always(before));
    graph
}

impl RembLayer {
    /// The switched input is left out if it is never more than zero.
    fn operands(&self, before: AdderNodeId) -> Vec<AdderOperand> {
        let common = self.switched.iter().map(|input| match input {
            SwitchedInput::Unused => AdderChoice::Any,
            _ => self.take(self.common, before),
        });
        let switched = self.switched.iter().map(|input| match *input {
            SwitchedInput::Unused => AdderChoice::Any,
            SwitchedInput::Zero => AdderChoice::Zero,
            SwitchedInput::Term(term) => self.take(term, before),
        });
        let switched: AdderOperand = switched.collect();
        match switched.words() {
            0 => vec![common.collect()],
            _ => vec![common.collect(), switched],
        }
    }

    fn take(&self, term: LayerTerm, before: AdderNodeId) -> AdderChoice {
        let (source, shift) = match term.of_layer_before {
            true => (before, term.shift + self.scale),
            false => (AdderGraph::INPUT, term.shift),
        };
        AdderChoice::Take(AdderTerm {
            source,
            shift: shift.0.cast_signed(),
            negative: term.negative,
        })
    }
}
