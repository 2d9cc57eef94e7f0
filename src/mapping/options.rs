//! Which solver runs, and how hard it tries.

use crate::budget::Budget;
use crate::model::module_table::Solver;

/// Limits that, unlike time, give the same result on every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum MapEffort {
    /// For comparing many candidates: a short search and no ILP.
    Glance,
    /// A few hundred branch-and-bound nodes on a small model.
    Bounded,
    /// Until a proof, or the end of the budget.
    #[default]
    Full,
}

/// The solver and its limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MapOptions {
    /// Which solver runs.
    pub solver: Solver,
    /// Seeds the search.
    pub seed: u64,
    /// When to return the best mapping so far.
    pub budget: Budget,
    pub(crate) effort: MapEffort,
}
