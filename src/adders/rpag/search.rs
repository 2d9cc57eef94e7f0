//! Covers every stage from the outputs backwards, and then anneals by ruin and rebuilding.

use std::collections::BTreeMap;

use rand::RngExt;

use super::cover::{RpagStage, StageCover};
use super::factor::{InputFactor, ScaledFactor};
use super::recipe::{AdderArity, AdderRecipe, RecipeFinder};
use crate::budget::{Random, seeded};
use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm};
use crate::model::multiplier::MultiplierConstants;
use crate::units::Bits;

/// How far chance may raise a predecessor's score in the first cover, with a seed other than 0.
const RESTART_NOISE: f64 = 0.5;
/// The same while a ruined stage is rebuilt.
const REBUILD_NOISE: f64 = 0.6;
/// What a round takes out of a stage, on average.
const NODES_RUINED: f64 = 2.5;
/// A stage is ruined as if it had at least this many nodes, so that each may survive.
const SMALL_STAGE: usize = 3;
/// As a share of the dearest node's cost. It falls to zero over the rounds.
const FIRST_TEMPERATURE: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub(in crate::adders) struct RpagSettings {
    /// A node costs this many bits, and those that its factor adds.
    pub input_width: Bits,
    /// What a register costs beside an adder of the same width.
    pub register_cost: f64,
    pub arity: AdderArity,
    /// Of ruin and rebuilding; 0 is plain RPAG.
    pub rounds: usize,
    pub seed: u64,
}

/// A graph of one configuration, which has the outputs of all those of `constants` in turn.
pub(in crate::adders) fn rpag(
    constants: &MultiplierConstants,
    settings: RpagSettings,
) -> AdderGraph {
    match constants.inputs() {
        1 => solve::<[i64; 1]>(constants, settings),
        _ => solve::<Vec<i64>>(constants, settings),
    }
}

fn solve<F: InputFactor>(constants: &MultiplierConstants, settings: RpagSettings) -> AdderGraph {
    let inputs = constants.inputs();
    let outputs: Vec<Option<ScaledFactor<F>>> = constants
        .rows()
        .map(|row| F::from_fn(inputs, |input| row[input]).normalised())
        .collect();
    let last_stage: RpagStage<F> = outputs
        .iter()
        .flatten()
        .map(|output| (output.factor.clone(), AdderRecipe::new()))
        .collect();

    let widest = last_stage.keys().map(F::growth).max().unwrap_or_default();
    let mut search = RpagSearch {
        settings,
        finder: RecipeFinder::new(settings.arity, widest + Bits::ONE),
        random: seeded(settings.seed),
    };
    let first_cover = search.first_cover(last_stage);
    let best = search.anneal(first_cover);
    to_graph(&best, &outputs, inputs)
}

struct RpagSearch {
    settings: RpagSettings,
    finder: RecipeFinder,
    random: Random,
}

impl RpagSearch {
    /// The signed digits that a node of this stage can sum. The inputs are stage 0.
    fn max_digits(&self, stage: usize) -> u32 {
        self.settings.arity.terms().pow(stage as u32)
    }

    /// All stages, as few as the heaviest output allows.
    fn first_cover<F: InputFactor>(&mut self, last_stage: RpagStage<F>) -> Vec<RpagStage<F>> {
        let heaviest = last_stage.keys().map(F::weight).max().unwrap_or(1);
        let depth = (0..)
            .take_while(|&stage| self.max_digits(stage) < heaviest)
            .count();
        let mut stages = vec![RpagStage::new(); depth];
        stages.push(last_stage);
        let is_restart = self.settings.seed != 0;
        self.repair(&mut stages, if is_restart { RESTART_NOISE } else { 0.0 });
        stages
    }

    /// The cheapest stages that the rounds come upon.
    fn anneal<F: InputFactor>(&mut self, mut current: Vec<RpagStage<F>>) -> Vec<RpagStage<F>> {
        let has_inner_stage = current.len() > 2;
        let mut best = current.clone();
        for round in 0..self.settings.rounds {
            if !has_inner_stage || self.finder.is_spent() {
                break;
            }
            let trial = self.ruined_and_rebuilt(current.clone());
            let cost = self.cost(&trial);
            let tolerance = -self.temperature(round) * self.random.random::<f64>().ln();
            if cost <= self.cost(&current) + tolerance {
                current = trial;
                if cost < self.cost(&best) {
                    best.clone_from(&current);
                }
            }
        }
        best
    }

    fn temperature(&self, round: usize) -> f64 {
        let dearest_node = self.settings.input_width + self.finder.max_growth;
        let progress = round as f64 / self.settings.rounds as f64;
        f64::from(dearest_node.0) * FIRST_TEMPERATURE * (1.0 - progress)
    }

    /// The outputs cannot be ruined, so the stage before them takes their turn too.
    fn ruined_and_rebuilt<F: InputFactor>(
        &mut self,
        mut stages: Vec<RpagStage<F>>,
    ) -> Vec<RpagStage<F>> {
        let last = stages.len() - 1;
        let ruined = self.random.random_range(1..=last).min(last - 1);
        let share = NODES_RUINED / stages[ruined].len().max(SMALL_STAGE) as f64;
        stages[ruined].retain(|_, _| !self.random.random_bool(share));
        self.repair(&mut stages[..=ruined + 1], REBUILD_NOISE);
        stages
    }

    /// Gives every node a recipe, from the last stage backwards, keeping what still serves.
    fn repair<F: InputFactor>(&mut self, stages: &mut [RpagStage<F>], noise: f64) {
        for number in (1..stages.len()).rev() {
            let (earlier, later) = stages.split_at_mut(number);
            let before = &mut earlier[number - 1];
            let stage = &mut later[0];
            let cover = StageCover {
                stage,
                pool: before.keys().cloned().collect(),
                max_digits: self.max_digits(number - 1),
                noise,
                finder: &self.finder,
                random: &mut self.random,
            };
            set_nodes(before, cover.complete());
            if self.settings.register_cost < 1.0 {
                prefer_registers(stage, before);
            }
        }
    }

    /// In bits of adders.
    fn cost<F: InputFactor>(&self, stages: &[RpagStage<F>]) -> f64 {
        let nodes = stages[1..].iter().flatten();
        nodes
            .map(|(value, recipe)| self.node_cost(value, recipe))
            .sum()
    }

    fn node_cost<F: InputFactor>(&self, value: &F, recipe: &AdderRecipe<F>) -> f64 {
        let width = self.settings.input_width + value.growth();
        match recipe.len() {
            1 => f64::from(width.0) * self.settings.register_cost,
            _ => f64::from(width.0),
        }
    }
}

/// Leaves `stage` with just these nodes. Those that it had keep their recipes.
fn set_nodes<F: InputFactor>(stage: &mut RpagStage<F>, values: Vec<F>) {
    stage.retain(|value, _| values.binary_search(value).is_ok());
    for value in values {
        stage.entry(value).or_default();
    }
}

/// Delays each node that the stage before has already, in place of adding it up again.
fn prefer_registers<F: InputFactor>(stage: &mut RpagStage<F>, before: &RpagStage<F>) {
    for (value, recipe) in stage {
        if before.contains_key(value) {
            *recipe = vec![ScaledFactor::plain(value.clone())];
        }
    }
}

fn to_graph<F: InputFactor>(
    stages: &[RpagStage<F>],
    outputs: &[Option<ScaledFactor<F>>],
    inputs: usize,
) -> AdderGraph {
    let mut graph = AdderGraph::new(inputs, 1);
    let unit = |node: AdderNodeId| F::from_fn(inputs, |input| i64::from(node == input));
    let mut before: BTreeMap<F, AdderNodeId> =
        graph.input_ids().map(|node| (unit(node), node)).collect();
    for stage in &stages[1..] {
        let mut nodes = BTreeMap::new();
        for (value, recipe) in stage {
            let operands = recipe.iter().map(|term| operand(term, &before)).collect();
            nodes.insert(value.clone(), graph.push(operands));
        }
        before = nodes;
    }
    for output in outputs {
        graph.outputs.push(match output {
            Some(term) => operand(term, &before),
            None => AdderOperand::uniform(AdderChoice::Zero, 1),
        });
    }
    graph
}

fn operand<F: Ord>(term: &ScaledFactor<F>, nodes: &BTreeMap<F, AdderNodeId>) -> AdderOperand {
    let term = AdderTerm {
        source: nodes[&term.factor],
        shift: term.shift,
        negative: term.negative,
    };
    AdderOperand::uniform(AdderChoice::Take(term), 1)
}
