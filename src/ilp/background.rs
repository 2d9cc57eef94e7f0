//! Runs the solver on a thread of its own, because it looks at the clock only now and then.

use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::cbc;
use super::limits::IlpLimits;
use super::model::IlpModel;
use super::outcome::IlpOutcome;
use crate::budget::{Budget, Stop};
use crate::error::{Error, Result};

/// How long past the deadline CBC may take to hand over its best solution.
const GRACE: Duration = Duration::from_millis(400);
/// How often a waiting caller looks at its budget.
const PATIENCE: Duration = Duration::from_millis(10);
const STACK_BYTES: usize = 64 << 20;

/// Solves a model within its limits. An error is internal, or the lack of a thread.
pub(crate) fn minimise(model: IlpModel, limits: IlpLimits) -> Result<IlpOutcome> {
    BackgroundSolve::start(model, limits)?.wait()
}

/// A solve in progress. Dropping it leaves CBC to run to its own limit.
pub(crate) struct BackgroundSolve {
    outcome: Receiver<Result<IlpOutcome>>,
    budget: Budget,
}

impl BackgroundSolve {
    pub fn start(model: IlpModel, limits: IlpLimits) -> Result<Self> {
        let (sender, outcome) = channel();
        let budget = limits.budget.clone();
        let spawned = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn(move || sender.send(cbc::solve(&model, &limits)));
        if let Err(error) = spawned {
            let cause = format!("cannot start a thread for the ILP solver: {error}");
            return Err(Error::bad_input(cause).help("raise the limits on threads and memory"));
        }
        Ok(Self { outcome, budget })
    }

    /// The outcome, if it is there already.
    pub fn poll(&self) -> Result<Option<IlpOutcome>> {
        self.outcome_within(Duration::ZERO)
    }

    /// Waits for the outcome, or for the end of the budget.
    pub fn wait(self) -> Result<IlpOutcome> {
        let mut overdue_since = None;
        loop {
            if let Some(outcome) = self.outcome_within(PATIENCE)? {
                return Ok(outcome);
            }
            let Some(stop) = self.budget.spent() else {
                continue;
            };
            let overdue = overdue_since.get_or_insert_with(Instant::now).elapsed();
            if stop == Stop::Interrupted || overdue > GRACE {
                return Ok(IlpOutcome::nothing(stop));
            }
        }
    }

    fn outcome_within(&self, timeout: Duration) -> Result<Option<IlpOutcome>> {
        match self.outcome.recv_timeout(timeout) {
            Ok(outcome) => outcome.map(Some),
            Err(RecvTimeoutError::Timeout) => Ok(None),
            Err(RecvTimeoutError::Disconnected) => {
                Err(Error::internal("the ILP solver ended without an answer"))
            }
        }
    }
}
