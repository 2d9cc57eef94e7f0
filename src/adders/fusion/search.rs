//! The searches over whole fusions: a beam, branch and bound, and greedy fusion in random orders.

use index_vec::IndexVec;
use rand::seq::SliceRandom;

use super::embedding::{EmbeddingLimits, embeddings};
use super::partial::PartialFusion;
use super::seating::FusionSeating;
use super::single::{FusionStages, SingleGraph};
use crate::budget::{Stop, seeded};
use crate::model::adder_graph::AdderGraph;
use crate::model::multiplier::ConfigurationId;

/// The width of the beam whose result branch and bound sets out to beat.
const FIRST_BEAM: usize = 32;

/// Orders of the configurations that DAG fusion tries.
const DAG_ORDERS: u64 = 24;

#[derive(Clone, Copy, Debug)]
pub(in crate::adders) enum FusionSearch {
    /// PAG fusion by branch and bound.
    Exact,
    /// PAG fusion by a beam of this width.
    Beam(usize),
    /// The best of some orders of the configurations, each fused greedily.
    Dag,
}

pub(crate) struct FusedGraph {
    pub graph: AdderGraph,
    /// `Proven` means that no fusion of the same graphs has fewer multiplexers.
    pub stop: Stop,
}

/// `union` computes the outputs of all `configurations`, one configuration after the other.
pub(in crate::adders) fn fuse(
    union: &AdderGraph,
    configurations: usize,
    search: FusionSearch,
    steps: u64,
) -> FusedGraph {
    let stages = match search {
        FusionSearch::Exact | FusionSearch::Beam(_) => FusionStages::Kept,
        FusionSearch::Dag => FusionStages::Ignored,
    };
    let singles: Vec<SingleGraph> = union
        .outputs
        .chunks(union.outputs.len() / configurations)
        .map(|outputs| SingleGraph::extract(union, outputs, stages))
        .collect();
    let mut fuser = GraphFuser {
        seating: FusionSeating::new(union, &singles, stages),
        singles: IndexVec::from_vec(singles),
        order: ConfigurationId::up_to(configurations).collect(),
        steps_left: 0,
    };
    let fusion = match search {
        FusionSearch::Exact => fuser.exact(steps),
        FusionSearch::Beam(width) => fuser.beam(width, steps),
        FusionSearch::Dag => fuser.best_of_orders(steps),
    };
    let is_proven = matches!(search, FusionSearch::Exact) && fuser.steps_left > 0;
    FusedGraph {
        graph: fusion.to_graph(&fuser.seating, &fuser.order),
        stop: if is_proven {
            Stop::Proven
        } else {
            Stop::Effort
        },
    }
}

struct GraphFuser {
    singles: IndexVec<ConfigurationId, SingleGraph>,
    seating: FusionSeating,
    /// In which the configurations join.
    order: Vec<ConfigurationId>,
    steps_left: u64,
}

impl GraphFuser {
    /// The fusions of `partial` with the configuration that has this turn in the order.
    fn extend(
        &mut self,
        partial: &PartialFusion,
        turn: usize,
        limits: EmbeddingLimits,
    ) -> Vec<PartialFusion> {
        let single = &self.singles[self.order[turn]];
        embeddings(&self.seating, partial, single, limits, &mut self.steps_left)
    }

    /// The steps are shared evenly among the turns, and within a turn among the beam.
    fn beam(&mut self, width: usize, steps: u64) -> PartialFusion {
        let turns = self.order.len();
        let mut beam = vec![PartialFusion::empty(&self.seating)];
        for turn in 0..turns {
            let mut next: Vec<PartialFusion> = Vec::new();
            for partial in &beam {
                self.steps_left = steps / (turns * beam.len()) as u64;
                let limits = EmbeddingLimits {
                    count: width,
                    cost: next.get(width - 1).map(|dearest| dearest.cost),
                };
                next.extend(self.extend(partial, turn, limits));
                next.sort_by_key(|partial| partial.cost);
                next.truncate(width);
            }
            beam = next;
        }
        beam.swap_remove(0)
    }

    /// It has finished if steps are left.
    fn exact(&mut self, steps: u64) -> PartialFusion {
        let mut best = self.beam(FIRST_BEAM, steps / 2);
        self.steps_left = steps / 2;
        self.branch(&PartialFusion::empty(&self.seating), &mut best);
        best
    }

    /// Replaces `best` by any cheaper completion of `partial`.
    fn branch(&mut self, partial: &PartialFusion, best: &mut PartialFusion) {
        let turn = partial.uses.len();
        if turn == self.order.len() {
            return best.clone_from(partial);
        }
        if turn > 0 && !self.later_turns_fit(partial, best.cost) {
            return;
        }
        let limits = EmbeddingLimits {
            count: usize::MAX,
            cost: Some(best.cost),
        };
        for next in self.extend(partial, turn, limits) {
            if next.cost < best.cost && self.steps_left > 0 {
                self.branch(&next, best);
            }
        }
    }

    /// What the configuration that fits worst must add is a lower bound on what all that are left
    /// add.
    fn later_turns_fit(&mut self, partial: &PartialFusion, cost_to_beat: u32) -> bool {
        let limits = EmbeddingLimits {
            count: 1,
            cost: Some(cost_to_beat),
        };
        let mut later_turns = partial.uses.len() + 1..self.order.len();
        later_turns.all(|turn| !self.extend(partial, turn, limits).is_empty())
    }

    /// Leaves `order` as the best fusion had it.
    fn best_of_orders(&mut self, steps: u64) -> PartialFusion {
        let mut random = seeded(0);
        let mut attempts = Vec::new();
        for _ in 0..DAG_ORDERS {
            self.order.shuffle(&mut random);
            let greedy = self.beam(1, steps / DAG_ORDERS);
            attempts.push((greedy, self.order.clone()));
        }
        attempts.sort_by_key(|(fusion, _)| fusion.cost);
        let (best, order) = attempts.swap_remove(0);
        self.order = order;
        best
    }
}
