//! What the solver found, and what it proved.

use index_vec::IndexVec;

use super::model::Var;
use crate::budget::Stop;

/// A value for each variable, which keeps to every constraint.
#[derive(Clone, Debug)]
pub(crate) struct Solution {
    pub(super) values: IndexVec<Var, f64>,
}

impl Solution {
    /// The value of an integer variable.
    pub fn whole(&self, var: Var) -> i64 {
        self.values[var].round() as i64
    }

    /// Whether a binary variable is 1.
    pub fn chosen(&self, var: Var) -> bool {
        self.whole(var) > 0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct IlpOutcome {
    pub solution: Option<Solution>,
    /// No solution costs less; at most `to_beat`. Rounded up, so it suits models with whole costs.
    pub bound: u64,
    /// `Proven` without a solution means that none beats `to_beat`, or that there is none at all.
    pub stop: Stop,
}

impl IlpOutcome {
    /// Neither a solution nor a bound.
    pub(super) fn nothing(stop: Stop) -> Self {
        Self {
            solution: None,
            bound: 0,
            stop,
        }
    }

    /// A proof that no solution costs less than `ceiling`.
    pub(super) fn none_below(ceiling: u64) -> Self {
        Self {
            solution: None,
            bound: ceiling,
            stop: Stop::Proven,
        }
    }
}
