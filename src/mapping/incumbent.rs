//! The best mapping and the best bound so far. Every solver's answer passes through here, and is
//! held against the validator and the bound.

use super::allocation::Allocation;
use super::bounds::lower_bound;
use super::check::{self, Mapping};
use super::heuristic::Round;
use super::trace::{Improvement, Reached, Trace};
use crate::budget::Stop;
use crate::error::{Error, Result};
use crate::model::module_table::{Objective, Problem, Solver};
use crate::units::counted;

/// A valid mapping and what is known of its quality.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The best mapping found.
    pub mapping: Mapping,
    /// No mapping has a lower objective.
    pub lower_bound: u64,
    /// [`Stop::Proven`] exactly when the mapping meets the bound.
    pub stop: Stop,
    pub(crate) solver: Solver,
    pub(crate) objective: Objective,
    /// Ends with the cost and the bound above. Its times differ from run to run.
    pub(crate) trace: Vec<Improvement>,
}

/// The bound of a problem that has been proven to have no mapping.
const NO_MAPPING: u64 = u64::MAX;

pub(super) struct Incumbent<'a> {
    problem: &'a Problem,
    best: Option<Mapping>,
    bound: u64,
    stop: Stop,
    trace: Trace,
}

impl<'a> Incumbent<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let mut trace = Trace::start();
        let bound = lower_bound(problem);
        trace.note_bound(bound);
        Self {
            problem,
            best: None,
            bound,
            stop: Stop::Effort,
            trace,
        }
    }

    /// The objective of the best mapping, if there is one yet.
    pub fn cost(&self) -> Option<u64> {
        Some(self.best.as_ref()?.cost(self.problem.objective))
    }

    pub fn mapping(&self) -> Option<&Mapping> {
        self.best.as_ref()
    }

    pub fn stop(&self) -> Stop {
        self.stop
    }

    pub fn bound(&self) -> u64 {
        self.bound
    }

    /// Whether a better mapping, or a first one, may exist.
    pub fn has_gap(&self) -> bool {
        self.bound < self.cost().unwrap_or(NO_MAPPING)
    }

    pub fn raise_bound(&mut self, bound: u64) {
        self.bound = self.bound.max(bound);
        self.trace.note_bound(bound);
    }

    /// Offers the best of a search, and remembers when it got there.
    pub fn take(&mut self, round: Round) -> Result<()> {
        self.note_stop(round.stop);
        self.trace.note_costs(&round.progress);
        round.best.map_or(Ok(()), |best| self.offer(&best))
    }

    /// Remembers if a step was cut short.
    pub fn note_stop(&mut self, stop: Stop) {
        self.stop = self.stop.max(stop);
    }

    /// Keeps the allocation if it is the cheapest yet. An invalid one is its solver's fault.
    pub fn offer(&mut self, allocation: &Allocation) -> Result<()> {
        let mapping = check::accept(self.problem, allocation).map_err(Error::internal)?;
        let cost = mapping.cost(self.problem.objective);
        if self.cost().is_none_or(|best| cost < best) {
            self.best = Some(mapping);
            self.trace.note_costs(&[Reached::now(cost)]);
        }
        Ok(())
    }

    pub fn finish(mut self, solver: Solver) -> Result<Solved> {
        let Some(mapping) = self.best.take() else {
            return Err(self.why_no_mapping());
        };
        let objective = self.problem.objective;
        let cost = mapping.cost(objective);
        let lower_bound = self.bound;
        if cost < lower_bound {
            let cause = format!("the lower bound {lower_bound} exceeds the mapping's {cost}");
            return Err(Error::internal(cause));
        }
        // Even then, a search that the clock hurried may have reached another optimal mapping.
        let stop = if cost == lower_bound {
            Stop::Proven
        } else {
            self.stop
        };
        Ok(Solved {
            mapping,
            lower_bound,
            stop,
            solver,
            objective,
            trace: self.trace.improvements(),
        })
    }

    fn why_no_mapping(&self) -> Error {
        let most = self.problem.max_regions.unwrap_or(0);
        if self.bound == NO_MAPPING {
            Error::unmet(format!("too few regions: no mapping fits in {most}"))
                .help("raise --max-regions, or give more --dsp")
        } else {
            let regions = counted(most, "region");
            let cause = format!("this solver found no mapping in {regions}, though one may exist");
            Error::unmet(cause)
                .help("use --solver auto with a longer --time-limit, or raise --max-regions")
        }
    }
}
