//! How far the solver may go.

use crate::budget::Budget;

#[derive(Clone, Debug, Default)]
pub(crate) struct IlpLimits {
    pub budget: Budget,
    /// Branch-and-bound nodes: unlike time, a limit that gives the same result on every run.
    pub nodes: Option<u32>,
    /// The cost of a solution in hand; only better ones are sought. Costs must then be whole
    /// numbers. It stands in for a warm start.
    pub to_beat: Option<u64>,
    pub tactics: Tactics,
}

impl IlpLimits {
    /// Every solution of interest costs less than this.
    pub(super) fn ceiling(&self) -> u64 {
        self.to_beat.unwrap_or(u64::MAX)
    }
}

/// How CBC goes about a model.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tactics {
    #[default]
    Usual,
    /// Without cuts and heuristics, which cost more than they save where the relaxation is tight.
    Plain,
    /// Plain but for cuts at the root, and branching on the costliest variables first.
    CostlyFirst,
}
