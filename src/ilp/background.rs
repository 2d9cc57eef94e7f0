//! Runs the solver on a thread of its own, because it looks at the clock only now and then, and
//! never at an interrupt.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::cbc::{self, Aim};
use super::limits::{IlpLimits, Tactics};
use super::model::IlpModel;
use super::outcome::IlpOutcome;
use super::relaxation::Relaxation;
use crate::budget::{Budget, Stop};
use crate::error::{Error, Result};

/// How long past the deadline CBC may take to hand over its best solution.
const GRACE: Duration = Duration::from_millis(400);
/// How often a waiting caller looks at its budget.
const PATIENCE: Duration = Duration::from_millis(10);
const STACK_BYTES: usize = 64 << 20;

/// Solves a model within its limits. An error is internal, or the lack of a thread.
pub(crate) fn minimise(model: IlpModel, limits: IlpLimits) -> Result<IlpOutcome> {
    solve(model, limits, Aim::Optimum)
}

/// As [`minimise`], but ends at the first solution that beats `to_beat`. CBC cannot be asked for
/// its best while it works; a caller that comes back for each improvement always has it.
pub(crate) fn improve(
    model: IlpModel,
    to_beat: Option<u64>,
    tactics: Tactics,
    budget: &Budget,
) -> Result<IlpOutcome> {
    let limits = IlpLimits {
        budget: budget.clone(),
        nodes: None,
        to_beat,
        tactics,
    };
    solve(model, limits, Aim::Improvement)
}

/// Solves the model as if no variable had to be whole. `None` if the budget ends first.
pub(crate) fn relax(model: &IlpModel, budget: &Budget) -> Result<Option<Relaxation>> {
    let (copy, its_budget) = (model.clone(), budget.clone());
    let prices = run(budget, move || cbc::row_prices(&copy, &its_budget))?.flatten();
    Ok(prices.map(|prices| Relaxation::from_prices(model, &prices)))
}

fn solve(model: IlpModel, limits: IlpLimits, aim: Aim) -> Result<IlpOutcome> {
    let budget = limits.budget.clone();
    let outcome = run(&budget, move || cbc::solve(&model, &limits, aim))?;
    let given_up = || IlpOutcome::nothing(budget.spent().unwrap_or(Stop::TimeLimit));
    outcome.unwrap_or_else(|| Ok(given_up()))
}

/// `None` if the budget ends first. The job is then left to run to its own end.
fn run<T: Send + 'static>(
    budget: &Budget,
    job: impl FnOnce() -> T + Send + 'static,
) -> Result<Option<T>> {
    let (sender, answer) = channel();
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    if let Err(error) = thread.spawn(move || sender.send(job()).is_ok()) {
        let cause = format!("cannot start a thread for the ILP solver: {error}");
        return Err(Error::bad_input(cause).help("raise the limits on threads and memory"));
    }

    let mut overdue_since = None;
    loop {
        match answer.recv_timeout(PATIENCE) {
            Ok(answer) => return Ok(Some(answer)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(Error::internal("the ILP solver ended without an answer"));
            }
        }
        if let Some(stop) = budget.spent() {
            let overdue = overdue_since.get_or_insert_with(Instant::now).elapsed();
            if stop == Stop::Interrupted || overdue > GRACE {
                return Ok(None);
            }
        }
    }
}
