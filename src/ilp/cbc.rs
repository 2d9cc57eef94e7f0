//! One call of the embedded CBC, and how much of its answer to believe.

use std::sync::Mutex;
use std::time::{Duration, Instant};

use good_lp::solvers::coin_cbc::{CoinCbcProblem, coin_cbc};
use good_lp::{Expression, ProblemVariables, SolverModel};
use index_vec::IndexVec;

use super::limits::{IlpLimits, Tactics};
use super::model::{Feasibility, IlpModel, Relation, Var};
use super::outcome::{IlpOutcome, Solution};
use crate::budget::{Budget, Stop};
use crate::error::{Error, Result};

/// CBC gets this share of the time that is left, so that its answer comes before the deadline.
const TIME_SHARE: f64 = 0.95;
/// Larger bounds are CBC's stand-ins for infinity.
const LARGEST_REAL_BOUND: f64 = 1e15;
/// How far a cutoff stays above a whole cost: beyond CBC's tolerances, and at most midway to the next.
const LEAST_CLEARANCE: f64 = 0.02;
const RELATIVE_CLEARANCE: f64 = 1e-6;
const MIDWAY: f64 = 0.5;

/// CBC cannot run twice at once. Waiting here, not inside it, keeps its time limit true.
static TURN: Mutex<()> = Mutex::new(());

/// Whether a solve is under way, perhaps one that nobody waits for.
pub(crate) fn is_running() -> bool {
    TURN.try_lock().is_err()
}

/// When a call has done its job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Optimum,
    /// At the first solution below the cutoff.
    Improvement,
}

impl Aim {
    /// Between the ceiling and the whole cost below it, clear of rounding errors. The lower it is,
    /// the sooner a proof ends.
    fn cutoff(self, limits: &IlpLimits) -> f64 {
        let ceiling = limits.ceiling() as f64;
        let clearance = match self {
            Self::Optimum => MIDWAY,
            Self::Improvement => (LEAST_CLEARANCE + RELATIVE_CLEARANCE * ceiling).min(MIDWAY),
        };
        ceiling - 1.0 + clearance
    }
}

pub(super) fn solve(model: &IlpModel, limits: &IlpLimits, aim: Aim) -> Result<IlpOutcome> {
    if model.is_contradictory() {
        return Ok(IlpOutcome::none_below(limits.ceiling()));
    }
    let mut problem = translate(model);
    let _turn = TURN.lock();
    if let Some(stop) = limits.budget.spent() {
        return Ok(IlpOutcome::nothing(stop));
    }
    let allowed = limits.budget.share(TIME_SHARE).remaining();
    configure(&mut problem, limits, aim, allowed);
    judge(call(&problem, allowed), model, limits, aim)
}

/// The dual solution of the linear relaxation, unchecked. `None` if the budget ended before its
/// turn. CBC tells only the reduced costs of variables, so each constraint gets a slack to read.
pub(super) fn row_prices(model: &IlpModel, budget: &Budget) -> Option<Vec<f64>> {
    let mut problem = translate(&model.relaxed_with_slacks());
    problem.set_log_level(0);
    let _turn = TURN.lock();
    if budget.spent().is_some() {
        return None;
    }
    let solved = problem.as_inner().solve();
    Some(solved.raw().reduced_cost()[model.vars.len()..].to_vec())
}

fn translate(model: &IlpModel) -> CoinCbcProblem {
    let mut variables = ProblemVariables::new();
    let mut handles: IndexVec<Var, good_lp::Variable> = IndexVec::new();
    let mut objective = Expression::with_capacity(model.vars.len());
    for var in &model.vars {
        let mut definition = good_lp::variable().min(var.lower).max(var.upper);
        if var.is_integer {
            definition = definition.integer();
        }
        let handle = variables.add(definition);
        objective.add_mul(var.cost, handle);
        handles.push(handle);
    }

    let mut problem = variables.minimise(objective).using(coin_cbc);
    for constraint in &model.constraints {
        let mut sum = Expression::with_capacity(constraint.sum.len());
        for term in &constraint.sum {
            sum.add_mul(term.weight, handles[term.var]);
        }
        problem.add_constraint(match constraint.relation {
            Relation::AtMost => sum.leq(constraint.limit),
            Relation::Equal => sum.eq(constraint.limit),
        });
    }
    problem
}

fn configure(
    problem: &mut CoinCbcProblem,
    limits: &IlpLimits,
    aim: Aim,
    allowed: Option<Duration>,
) {
    problem.set_parameter("log", "0");
    problem.set_parameter("slog", "0");
    problem.set_parameter("timeMode", "elapsed");
    if let Some(allowed) = allowed {
        problem.set_parameter("seconds", &format!("{:.4}", allowed.as_secs_f64()));
    }
    if let Some(nodes) = limits.nodes {
        problem.set_parameter("maxNodes", &nodes.to_string());
    }
    if limits.to_beat.is_some() {
        problem.set_parameter("cutoff", &aim.cutoff(limits).to_string());
    }
    if aim == Aim::Improvement {
        problem.set_parameter("maxSolutions", "1");
    }
    // It has been seen to cut off a model's optimum, and so to prove a false one.
    problem.set_parameter("preprocess", "off");
    for (name, value) in parameters_of(limits.tactics) {
        problem.set_parameter(name, value);
    }
}

fn parameters_of(tactics: Tactics) -> &'static [(&'static str, &'static str)] {
    match tactics {
        Tactics::Usual => &[],
        Tactics::Plain => &[("cuts", "off"), ("heuristics", "off")],
        Tactics::CostlyFirst => &[
            ("cuts", "root"),
            ("heuristics", "off"),
            ("costStrategy", "priorities"),
        ],
    }
}

/// What CBC says, unchecked.
struct CbcAnswer {
    /// There is a vector whether or not it found a solution.
    values: IndexVec<Var, f64>,
    claim: CbcClaim,
}

#[derive(Clone, Copy, PartialEq)]
enum CbcClaim {
    Optimal,
    Infeasible,
    /// It has a bound only if a limit stopped it during its search.
    Unfinished {
        stop: Stop,
        bound: Option<f64>,
    },
}

fn call(problem: &CoinCbcProblem, allowed: Option<Duration>) -> CbcAnswer {
    let started = Instant::now();
    // `good_lp`'s own `solve` discards the incumbent at a node limit.
    let solved = problem.as_inner().solve();
    let raw = solved.raw();
    let overran = allowed.is_some_and(|allowed| started.elapsed() >= allowed);
    let reached_limit = raw.is_seconds_limit_reached() || raw.is_node_limit_reached();
    let bound = reached_limit.then(|| raw.best_possible_value());
    let unfinished = |stop| CbcClaim::Unfinished { stop, bound };

    // Out of time before its search, CBC may report "infeasible"; so a late proof is no proof.
    let claim = if raw.is_seconds_limit_reached() || overran {
        unfinished(Stop::TimeLimit)
    } else if raw.is_proven_optimal() {
        CbcClaim::Optimal
    } else if raw.is_proven_infeasible() {
        CbcClaim::Infeasible
    } else {
        unfinished(Stop::Effort)
    };
    CbcAnswer {
        values: raw.col_solution().iter().copied().collect(),
        claim,
    }
}

/// Keeps the solution if it is feasible and beats the cutoff, and the claim if the two agree.
fn judge(answer: CbcAnswer, model: &IlpModel, limits: &IlpLimits, aim: Aim) -> Result<IlpOutcome> {
    let CbcAnswer { values, claim } = answer;
    let cutoff = aim.cutoff(limits);
    let feasibility = model.feasibility_of(&values);
    if claim == CbcClaim::Optimal && feasibility == Feasibility::Infeasible {
        return Err(Error::internal("the ILP solver's optimum breaks its model"));
    }
    let cost = (feasibility == Feasibility::Feasible)
        .then(|| model.cost_of(&values))
        .filter(|&cost| cost < cutoff);

    let mut outcome = IlpOutcome::nothing(Stop::Effort);
    outcome.solution = cost.map(|_| Solution { values });
    match (claim, cost) {
        // A search that was told to stop at a solution has not looked beyond it.
        (_, Some(_)) if aim != Aim::Optimum => {}
        (CbcClaim::Optimal, Some(cost)) => {
            outcome.stop = Stop::Proven;
            outcome.bound = whole_bound(cost, limits);
        }
        (CbcClaim::Infeasible, None) => outcome = IlpOutcome::none_below(limits.ceiling()),
        (CbcClaim::Unfinished { stop, bound }, _) => {
            outcome.stop = stop;
            outcome.bound = bound
                .filter(|&bound| is_real_bound(bound, cost, cutoff))
                .map_or(0, |bound| whole_bound(bound, limits));
        }
        (CbcClaim::Optimal | CbcClaim::Infeasible, _) => {}
    }
    Ok(outcome)
}

/// An unfinished search has a bound strictly below its incumbent and clearly below its cutoff;
/// anything else is a placeholder.
fn is_real_bound(bound: f64, incumbent: Option<f64>, cutoff: f64) -> bool {
    let incumbent = incumbent.unwrap_or(LARGEST_REAL_BOUND);
    bound < incumbent.min(cutoff - 0.1) - 1e-6
}

/// Rounds up, but not where a rounding error alone lifts the bound above a whole number.
fn whole_bound(bound: f64, limits: &IlpLimits) -> u64 {
    let certain = bound - 1e-3 - 1e-9 * bound.abs();
    (certain.ceil().max(0.0) as u64).min(limits.ceiling())
}

#[cfg(test)]
mod tests {
    use index_vec::index_vec;

    use super::*;
    use crate::error::ErrorKind;

    /// Judges a claim that `value` is the least whole number from 2 up.
    fn judged(value: f64, claim: CbcClaim) -> Result<IlpOutcome> {
        let mut model = IlpModel::default();
        let count = model.integer("count".into(), 0.0, 9.0, 1.0);
        model.at_least([(count, 1.0)], 2.0);
        let values = index_vec![value];
        judge(
            CbcAnswer { values, claim },
            &model,
            &IlpLimits::default(),
            Aim::Optimum,
        )
    }

    #[test]
    fn a_false_optimum_is_an_internal_error() {
        assert_eq!(judged(2.0, CbcClaim::Optimal).unwrap().bound, 2);
        let error = judged(1.0, CbcClaim::Optimal).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Internal);
    }

    #[test]
    fn an_unfinished_search_need_not_have_a_solution() {
        let claim = CbcClaim::Unfinished {
            stop: Stop::Effort,
            bound: Some(1.5),
        };
        let outcome = judged(0.0, claim).unwrap();
        assert!(outcome.solution.is_none());
        assert_eq!(outcome.bound, 2);
    }
}
