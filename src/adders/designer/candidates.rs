//! The graphs that the methods pick from. Each search gets the fewer rounds the more constants
//! there are, so that a design takes about the same time whatever its size.

use crate::adders::chain::{ChainPricing, ChainSettings, ChainWords, chain_of_rows};
use crate::adders::csd::{weight, widest_magnitude};
use crate::adders::fusion::{FusedGraph, FusionSearch, fuse};
use crate::adders::generic::generic_multiplier;
use crate::adders::remb::remb_block;
use crate::adders::rpag::{AdderArity, RpagSettings, rpag};
use crate::model::adder_graph::{AdderGraph, AdderOperand};
use crate::model::multiplier::MultiplierConstants;
use crate::units::Bits;

/// Rounds of RPAG for a graph that is used as it is, and for one that is only cut up and fused.
const RPAG_ROUNDS: usize = 1200;
const ROUNDS_BEFORE_FUSION: usize = 20;
/// Past this many outputs, RPAG's rounds fall in proportion.
const OUTPUTS_WITH_ALL_ROUNDS: usize = 50;
/// How much longer a round of RPAG takes with three-input adders, and with wide constants.
const TERNARY_SLOWDOWN: usize = 40;
const WIDE_SLOWDOWN: usize = 8;
const MAX_NARROW_CONSTANT: Bits = Bits(18);

const FUSION_STEPS: u64 = 1_500_000;

const MAX_RESTARTS: u64 = 24;
/// Past this many constants, the restarts fall in proportion.
const CONSTANTS_WITH_ALL_RESTARTS: u64 = 16;
const TERNARY_RESTART_SLOWDOWN: u64 = 8;
const RESTART_SEARCH: FusionSearch = FusionSearch::Beam(4);
const RESTART_STEPS: u64 = 20_000;

const MAX_CHAIN_ROUNDS: usize = 150;
const CHAIN_ROUNDS_TIMES_CONSTANTS: usize = 1000;
const MAX_CHAIN_ADDERS: usize = 24;
const MAX_CHAIN_LENGTHS: usize = 7;

const MIN_REMB_BEAM: usize = 2;
const MAX_REMB_BEAM: usize = 400;
const REMB_BEAM_TIMES_CONSTANTS: usize = 1600;

pub(crate) struct MultiplierDesigner<'a> {
    pub constants: &'a MultiplierConstants,
    pub input_width: Bits,
    pub lut_inputs: u32,
    pub arity: AdderArity,
    pub reassigns_shifts: bool,
    /// For PAG fusion, in place of the exact search.
    pub beam: Option<usize>,
    /// Scales the steps that a fusion may take.
    pub effort: u64,
    pub seed: u64,
    pub luts: &'a dyn Fn(&AdderGraph) -> u64,
}

/// How to look for chains of rows.
#[derive(Clone, Copy)]
pub(super) struct ChainTrials {
    /// Of a 2:1 multiplexer, where a row of LUTs is 10.
    pub mux_price: f32,
    /// For each length of a chain with a base.
    pub tries: u64,
}

impl MultiplierDesigner<'_> {
    /// One graph for the outputs of all configurations.
    fn union(&self, rounds: usize, seed: u64) -> AdderGraph {
        let outputs = self.constants.rows().count();
        let rounds = rounds.min(OUTPUTS_WITH_ALL_ROUNDS * rounds / outputs);
        let settings = RpagSettings {
            input_width: self.input_width,
            register_cost: 1.0,
            arity: self.arity,
            rounds: rounds / self.rpag_slowdown(),
            seed,
        };
        rpag(self.constants, settings)
    }

    fn rpag_slowdown(&self) -> usize {
        let mut slowdown = match self.constants.inputs() {
            1 => 1,
            inputs => 2 * inputs * inputs,
        };
        if self.arity == AdderArity::Three {
            slowdown *= TERNARY_SLOWDOWN;
        }
        let mut widths = self.constants.rows().map(widest_magnitude);
        if widths.any(|width| width > MAX_NARROW_CONSTANT) {
            slowdown *= WIDE_SLOWDOWN;
        }
        slowdown
    }

    /// All the constants at once, and a multiplexer on each output.
    pub(super) fn multiplexed_union(&self) -> AdderGraph {
        let union = self.union(RPAG_ROUNDS, self.seed);
        let configurations = self.constants.configurations();
        let in_all = |own: &AdderOperand| AdderOperand::uniform(own.only_choice(), configurations);

        let mut graph = AdderGraph::new(union.inputs, configurations);
        for (_, node) in union.inner_nodes() {
            graph.push(node.operands.iter().map(in_all).collect());
        }
        let outputs = self.constants.outputs();
        for output in 0..outputs {
            let by_configuration = union.outputs.iter().skip(output).step_by(outputs);
            let multiplexer = by_configuration.map(AdderOperand::only_choice).collect();
            graph.outputs.push(multiplexer);
        }
        graph
    }

    pub(super) fn fusion(&self, search: FusionSearch) -> FusedGraph {
        let union = self.union(ROUNDS_BEFORE_FUSION, self.seed);
        let steps = self.effort * FUSION_STEPS;
        fuse(&union, self.constants.configurations(), search, steps)
    }

    /// PAG fusion as Möller has it, before shift reassignment.
    pub(super) fn plain_pag_fusion(&self) -> FusedGraph {
        self.fusion(self.beam.map_or(FusionSearch::Exact, FusionSearch::Beam))
    }

    /// Quick PAG fusions of many random graphs.
    pub(super) fn restarted_fusions(&self) -> Vec<AdderGraph> {
        let mut restarts = MAX_RESTARTS * CONSTANTS_WITH_ALL_RESTARTS;
        restarts /= self.constants.count() as u64;
        if self.arity == AdderArity::Three {
            restarts /= TERNARY_RESTART_SLOWDOWN;
        }
        let configurations = self.constants.configurations();
        (1..=restarts.min(MAX_RESTARTS))
            .map(|restart| self.union(0, self.seed + restart))
            .map(|union| fuse(&union, configurations, RESTART_SEARCH, RESTART_STEPS).graph)
            .collect()
    }

    /// For one output, which switches between `constants`: chains of rows of every likely length,
    /// and the generic multiplier.
    pub(super) fn chains(&self, constants: &[i64], trials: ChainTrials) -> Vec<AdderGraph> {
        let generic = generic_multiplier(constants);
        // A row of narrow LUTs has few choices, so each configuration may need a row of its own.
        let extra_adders = match self.lut_inputs {
            ..6 => constants.len(),
            _ => 2,
        };
        // A digit of the base stands for two signed digits at most.
        let halved_weights = constants.iter().map(|&own| weight(own) as usize / 2);
        let fewest_adders = halved_weights.fold(1, usize::max);
        let most_adders = (generic.adders() + extra_adders).min(MAX_CHAIN_ADDERS);
        let lengths = (extra_adders + 2).min(MAX_CHAIN_LENGTHS);

        let mut found = Vec::new();
        for words in [ChainWords::InputAndBase, ChainWords::InputOnly] {
            let by_length = (fewest_adders..=most_adders)
                .filter_map(|adders| self.chains_of_length(constants, adders, words, trials));
            found.extend(by_length.take(lengths).flatten());
        }
        found.push(generic);
        found
    }

    /// `None` if so few adders cannot make the constants.
    fn chains_of_length(
        &self,
        constants: &[i64],
        adders: usize,
        words: ChainWords,
        trials: ChainTrials,
    ) -> Option<Vec<AdderGraph>> {
        let tries = match words {
            ChainWords::InputAndBase => trials.tries,
            ChainWords::InputOnly => 1,
        };
        let pricing = ChainPricing {
            lut_inputs: self.lut_inputs,
            mux_price: trials.mux_price,
        };
        let rounds = CHAIN_ROUNDS_TIMES_CONSTANTS / self.constants.count();
        let settings = |attempt: u64| ChainSettings {
            adders,
            words,
            // Each row gets two tries at starting the chain.
            first_row: attempt as usize / 2,
            pricing,
            rounds: rounds.min(MAX_CHAIN_ROUNDS),
            seed: self.seed + attempt,
        };
        (0..tries)
            .map(|attempt| chain_of_rows(constants, settings(attempt)))
            .collect()
    }

    /// For one output, which switches between `constants`.
    pub(super) fn remb_block(&self, constants: &[i64]) -> Option<AdderGraph> {
        let width = REMB_BEAM_TIMES_CONSTANTS / self.constants.count();
        remb_block(constants, width.clamp(MIN_REMB_BEAM, MAX_REMB_BEAM))
    }
}
