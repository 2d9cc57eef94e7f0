//! Runs the embedded CBC on a thread of its own, because it looks at the clock only now and then.

use std::sync::Mutex;
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use good_lp::solvers::coin_cbc::{CoinCbcProblem, coin_cbc};
use good_lp::{Expression, ProblemVariables, SolverModel, variable};

use super::{Model, Var};
use crate::budget::{Budget, Stop};

/// How long past the deadline CBC may take to hand over its best solution.
const GRACE: Duration = Duration::from_millis(400);
/// CBC cannot run twice at once. Waiting here, not inside it, keeps its time limit true.
static TURN: Mutex<()> = Mutex::new(());

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub budget: Budget,
    /// Branch-and-bound nodes: unlike time, a limit that gives the same result on every run.
    pub nodes: Option<u32>,
    /// The cost of a solution in hand; only better ones are sought. Costs must then be whole numbers.
    /// It stands in for a warm start, which CBC's preprocessing does not carry over reliably.
    pub to_beat: Option<u64>,
    /// Skips cuts and preprocessing, which cost more than they save where the relaxation is tight.
    pub plain: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Solution(Vec<f64>);

impl Solution {
    pub fn whole(&self, var: Var) -> i64 {
        self.0[var.0].round() as i64
    }

    pub fn chosen(&self, var: Var) -> bool {
        self.whole(var) > 0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Outcome {
    pub solution: Option<Solution>,
    /// No solution costs less; at most `to_beat`. Rounded up, so it suits models with whole costs.
    pub bound: u64,
    /// `Proven` without a solution means that none beats `to_beat`, or that there is none at all.
    pub stop: Stop,
}

impl Outcome {
    fn nothing(stop: Stop) -> Self {
        Self {
            solution: None,
            bound: 0,
            stop,
        }
    }
}

/// A solve in progress. Dropping it leaves CBC to run to its own limit.
pub(crate) struct Run {
    result: Receiver<Outcome>,
    budget: Budget,
}

impl Run {
    pub fn start(model: Model, limits: Limits) -> Self {
        let (sender, result) = channel();
        let budget = limits.budget.clone();
        // A thread that cannot start drops its sender, which reads as a solve that found nothing.
        let _ = std::thread::Builder::new()
            .stack_size(64 << 20)
            .spawn(move || sender.send(run(&model, &limits)));
        Self { result, budget }
    }

    /// The outcome, if it is there already.
    pub fn poll(&self) -> Option<Outcome> {
        self.result.try_recv().ok()
    }

    pub fn wait(self) -> Outcome {
        let mut overdue: Option<Instant> = None;
        loop {
            match self.result.recv_timeout(Duration::from_millis(10)) {
                Ok(outcome) => return outcome,
                Err(RecvTimeoutError::Disconnected) => return Outcome::nothing(Stop::Effort),
                Err(RecvTimeoutError::Timeout) => {}
            }
            if let Some(stop) = self.budget.spent()
                && (stop == Stop::Interrupted
                    || overdue.get_or_insert_with(Instant::now).elapsed() > GRACE)
            {
                return Outcome::nothing(stop);
            }
        }
    }
}

pub(crate) fn is_running() -> bool {
    TURN.try_lock().is_err()
}

pub(crate) fn solve(model: Model, limits: Limits) -> Outcome {
    Run::start(model, limits).wait()
}

fn translate(model: &Model) -> CoinCbcProblem {
    let mut variables = ProblemVariables::new();
    let handles: Vec<_> = (model.columns.iter())
        .map(|column| {
            let range = variable().min(column.lower).max(column.upper);
            variables.add(if column.integer {
                range.integer()
            } else {
                range
            })
        })
        .collect();
    let objective: Expression = model
        .columns
        .iter()
        .zip(&handles)
        .map(|(column, &var)| column.cost * var)
        .sum();
    let mut problem = variables.minimise(objective).using(coin_cbc);
    for row in &model.rows {
        let mut sum = Expression::with_capacity(row.terms.len());
        for &(var, weight) in &row.terms {
            sum.add_mul(weight, handles[var.0]);
        }
        problem.add_constraint(if row.equality {
            sum.eq(row.limit)
        } else {
            sum.leq(row.limit)
        });
    }
    problem
}

fn run(model: &Model, limits: &Limits) -> Outcome {
    let ceiling = limits.to_beat.unwrap_or(u64::MAX);
    let exhausted = Outcome {
        solution: None,
        bound: ceiling,
        stop: Stop::Proven,
    };
    if model.rows.iter().any(|row| row.terms.is_empty()) {
        return exhausted;
    }
    let mut problem = translate(model);
    let _turn = TURN.lock();
    if let Some(stop) = limits.budget.spent() {
        return Outcome::nothing(stop);
    }
    let allowed = limits.budget.remaining().map(|left| left.mul_f64(0.95));
    configure(&mut problem, limits, allowed);
    let started = Instant::now();
    // `good_lp`'s own `solve` discards the incumbent at a node limit.
    let answer = problem.as_inner().solve();
    let raw = answer.raw();
    // Out of time in preprocessing, CBC reports "infeasible"; so a late proof is no proof.
    let late = raw.is_seconds_limit_reached()
        || allowed.is_some_and(|allowed| started.elapsed() >= allowed);
    let values = raw.col_solution();
    let cost = model
        .admits(values)
        .then(|| model.objective(values))
        .filter(|&cost| cost < ceiling as f64 - 0.5);
    let solution = cost.map(|_| Solution(values.to_vec()));
    let round_up =
        |value: f64| ((value - 1e-3 - 1e-9 * value.abs()).ceil().max(0.0) as u64).min(ceiling);
    match cost {
        Some(cost) if !late && raw.is_proven_optimal() => Outcome {
            solution,
            bound: round_up(cost),
            stop: Stop::Proven,
        },
        None if !late && raw.is_proven_infeasible() => exhausted,
        _ => {
            let searched = raw.is_seconds_limit_reached() || raw.is_node_limit_reached();
            // An unfinished search has a bound strictly below its incumbent; anything else is a placeholder.
            let possible = raw.best_possible_value();
            let trusted =
                searched && possible < cost.unwrap_or(1e15).min(ceiling as f64 - 0.6) - 1e-6;
            let bound = if trusted { round_up(possible) } else { 0 };
            Outcome {
                solution,
                bound,
                stop: if late { Stop::TimeLimit } else { Stop::Effort },
            }
        }
    }
}

fn configure(problem: &mut CoinCbcProblem, limits: &Limits, allowed: Option<Duration>) {
    problem.set_parameter("log", "0");
    problem.set_parameter("slog", "0");
    problem.set_parameter("timeMode", "elapsed");
    if let Some(allowed) = allowed {
        problem.set_parameter("seconds", &format!("{:.4}", allowed.as_secs_f64()));
    }
    if let Some(nodes) = limits.nodes {
        problem.set_parameter("maxNodes", &nodes.to_string());
    }
    if let Some(to_beat) = limits.to_beat {
        problem.set_parameter("cutoff", &(to_beat as f64 - 0.5).to_string());
    }
    if limits.plain {
        for feature in ["preprocess", "cuts", "heuristics"] {
            problem.set_parameter(feature, "off");
        }
    }
}
