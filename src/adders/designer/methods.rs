//! How each method picks its graph. None is returned before it is evaluated exactly.

use super::candidates::{ChainTrials, MultiplierDesigner};
use crate::adders::fusion::{FusedGraph, FusionSearch};
use crate::adders::shifts::reassign_shifts;
use crate::adders::structures::count_structures;
use crate::error::{Error, Result};
use crate::model::adder_graph::AdderGraph;
use crate::model::multiplier::MultiplierSearch;

/// ReMB counts rows of LUTs, so a multiplexer that fits in one is nearly free.
const REMB_CHAINS: ChainTrials = ChainTrials {
    mux_price: 0.2,
    tries: 2,
};

/// What `auto` tries for a single output, for one of few constants, and for each of several.
const SINGLE_OUTPUT_CHAINS: ChainTrials = ChainTrials {
    mux_price: 7.0,
    tries: 1,
};
const FEW_CONSTANT_CHAINS: ChainTrials = ChainTrials {
    tries: 6,
    ..SINGLE_OUTPUT_CHAINS
};
const SEVERAL_OUTPUT_CHAINS: ChainTrials = ChainTrials {
    mux_price: 3.0,
    tries: 1,
};
const FEW_CONSTANTS: usize = 3;

/// The ILP is the slowest step of `auto`, so only this many fusions get it.
const MAX_REASSIGNED: usize = 2;

/// A graph, and where `auto` had it from.
pub(crate) struct FoundGraph {
    pub graph: AdderGraph,
    pub found_by: MultiplierSearch,
}

impl FoundGraph {
    fn by(found_by: MultiplierSearch) -> impl Fn(AdderGraph) -> Self {
        move |graph| Self { graph, found_by }
    }
}

/// The size of plain PAG fusion, which `auto` exceeds only for a good reason.
struct PlainFusionSize {
    adders: usize,
    luts: u64,
}

impl MultiplierDesigner<'_> {
    /// All the constants at once, and a multiplexer on each output.
    pub fn rpag(&self) -> Result<AdderGraph> {
        self.checked(self.multiplexed_union())
    }

    pub fn pag_fusion(&self) -> Result<FusedGraph> {
        let plain = self.plain_pag_fusion();
        Ok(FusedGraph {
            graph: self.checked(self.polished(&plain.graph)?)?,
            stop: plain.stop,
        })
    }

    pub fn dag_fusion(&self) -> Result<AdderGraph> {
        let plain = self.fusion(FusionSearch::Dag);
        self.checked(self.polished(&plain.graph)?)
    }

    /// The fewest basic structures, and then the fewest LUTs.
    pub fn remb(&self) -> Result<AdderGraph> {
        let rank = |graph: &AdderGraph| {
            let structures = count_structures(graph, self.lut_inputs);
            (structures, (self.luts)(graph))
        };
        let chains = self.side_by_side(|constants| {
            let mut graphs = self.chains(constants, REMB_CHAINS);
            graphs.extend(self.remb_block(constants));
            graphs.into_iter().min_by_key(rank)
        });
        let mut fused = self.restarted_fusions();
        fused.push(self.multiplexed_union());
        fused.retain(has_only_basic_adders);

        let best = chains.into_iter().chain(fused).min_by_key(rank);
        self.checked(best.ok_or_else(|| Error::internal("ReMB has no candidate"))?)
    }

    /// The fewest LUTs among graphs with no more adders than plain PAG fusion; or any graph that is
    /// a third smaller still, as the generic multiplier is for many configurations.
    pub fn auto(&self) -> Result<FoundGraph> {
        if self.constants.configurations() == 1 {
            return self.rpag().map(FoundGraph::by(MultiplierSearch::Rpag));
        }
        let plain = self.plain_pag_fusion().graph;
        let plain_size = PlainFusionSize {
            adders: plain.adders(),
            luts: (self.luts)(&plain),
        };
        let score = |found: &FoundGraph| self.score(&found.graph, &plain_size);

        let mut candidates = self.auto_candidates(plain);
        candidates.sort_by_cached_key(score);
        let polished = self.polish_near_best(&candidates, score)?;
        let mut best = candidates.swap_remove(0);
        for rival in polished {
            if score(&rival) < score(&best) {
                best = rival;
            }
        }
        best.graph.check(self.constants)?;
        Ok(best)
    }

    fn auto_candidates(&self, plain_fusion: AdderGraph) -> Vec<FoundGraph> {
        let fusions = self.restarted_fusions().into_iter().chain([plain_fusion]);
        let fusions = fusions.map(FoundGraph::by(MultiplierSearch::PagFusion));
        let union = FoundGraph::by(MultiplierSearch::Rpag)(self.multiplexed_union());
        let chains = self.auto_chains().into_iter();
        let chains = chains.map(FoundGraph::by(MultiplierSearch::Rows));
        fusions.chain([union]).chain(chains).collect()
    }

    /// Chains take one input, so a matrix has none.
    fn auto_chains(&self) -> Vec<AdderGraph> {
        match self.constants.switched_by_output().as_deref() {
            Some([only]) if only.len() <= FEW_CONSTANTS => self.chains(only, FEW_CONSTANT_CHAINS),
            Some([only]) => self.chains(only, SINGLE_OUTPUT_CHAINS),
            _ => Vec::from_iter(self.side_by_side(|constants| {
                let chains = self.chains(constants, SEVERAL_OUTPUT_CHAINS);
                chains.into_iter().min_by_key(self.luts)
            })),
        }
    }

    /// Lower is better. A multiplexer that hides in an adder's LUTs still takes a word of wires,
    /// and LUT inputs that would let neighbours pack with it: three quarters of a row.
    fn score(&self, graph: &AdderGraph, plain: &PlainFusionSize) -> u64 {
        let luts = (self.luts)(graph);
        let mux_bits = graph.muxes() as u64 * u64::from(self.input_width.0);
        let quarter_luts = 4 * luts + 3 * mux_bits;
        let exceeds_plain = graph.adders() > plain.adders || luts > plain.luts;
        quarter_luts * if exceeds_plain { 3 } else { 2 }
    }

    /// The best fusions that could still win, being within a quarter of the first of `ranked`, with
    /// their shifts reassigned.
    fn polish_near_best(
        &self,
        ranked: &[FoundGraph],
        score: impl Fn(&FoundGraph) -> u64,
    ) -> Result<Vec<FoundGraph>> {
        let best_score = score(&ranked[0]);
        let as_fusion = FoundGraph::by(MultiplierSearch::PagFusion);
        ranked
            .iter()
            .filter(|found| found.found_by == MultiplierSearch::PagFusion)
            .filter(|found| 4 * score(found) <= 5 * best_score)
            .take(MAX_REASSIGNED)
            .map(|found| self.polished(&found.graph).map(&as_fusion))
            .collect()
    }

    /// The best graph for each output's constants, sharing the nodes that are equal. `None` for a
    /// matrix.
    fn side_by_side(&self, best_for: impl Fn(&[i64]) -> Option<AdderGraph>) -> Option<AdderGraph> {
        let mut graph = AdderGraph::new(1, self.constants.configurations());
        for constants in self.constants.switched_by_output()? {
            graph.absorb(&best_for(&constants)?);
        }
        Some(graph)
    }

    fn polished(&self, graph: &AdderGraph) -> Result<AdderGraph> {
        if self.reassigns_shifts {
            reassign_shifts(graph)
        } else {
            Ok(graph.clone())
        }
    }

    fn checked(&self, graph: AdderGraph) -> Result<AdderGraph> {
        graph.check(self.constants)?;
        Ok(graph)
    }
}

/// A basic structure adds two words, never three.
fn has_only_basic_adders(graph: &AdderGraph) -> bool {
    graph.nodes.iter().all(|node| node.operands.len() <= 2)
}
