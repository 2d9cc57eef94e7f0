//! Runs the chosen solver, and holds every answer against the validator and a lower bound.

use super::assignment_model::{self, AssignmentModel};
use super::class_model::{self, ClassModel};
use super::search::Search;
use super::{Assignment, Mapping, Objective, Problem, baseline, bounds, check};
use crate::budget::{Budget, Stop};
use crate::error::{Error, Result};
use crate::ilp::{self, Limits, Model, Outcome, Run, Solution};
use crate::model::module_table::Solver;

/// Above this many placement variables CBC would not finish its first relaxation in useful time.
const AUTO_MODEL_LIMIT: usize = 150_000;
/// Above this many it needs gigabytes.
const MODEL_LIMIT: usize = 1_500_000;

/// The most modules × modes for which `auto` chooses the DSP modules by a model of their own first.
const DSP_CHOICE_LIMIT: usize = 50_000;

/// Limits that, unlike time, give the same result on every run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Effort {
    /// For comparing many candidates: a short search and no ILP.
    Glance,
    /// A few hundred branch-and-bound nodes on a small model.
    Bounded,
    #[default]
    Full,
}

/// The solver and its limits.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Which solver runs.
    pub solver: Solver,
    /// Seeds the search.
    pub seed: u64,
    /// When to return the best mapping so far.
    pub budget: Budget,
    pub(crate) effort: Effort,
}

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
}

enum Formulation {
    Classes(ClassModel),
    Assignment(AssignmentModel),
}

impl Formulation {
    fn build(
        problem: &Problem,
        solver: Solver,
        to_beat: Option<u64>,
        limit: usize,
    ) -> Option<(Self, Model)> {
        if solver != Solver::IlpAssignment && class_model::applies(problem) {
            let areas: std::collections::BTreeSet<u32> =
                problem.modules.iter().map(|module| module.area).collect();
            let size = (problem.modules.len() + problem.mode_count()) * areas.len() / 2;
            let (classes, model) = (size <= limit).then(|| ClassModel::build(problem, to_beat))?;
            return Some((Self::Classes(classes), model));
        }
        let uses: usize = problem
            .modules
            .iter()
            .map(|module| module.modes.len())
            .sum();
        let per_region = if problem.objective == Objective::Traffic {
            uses * problem.modules.len() / 4
        } else {
            uses
        };
        let small = per_region * bounds::least_sizes(problem).len() <= limit
            && per_region * assignment_model::regions_needed(problem, to_beat) <= limit;
        let (assignment, model) = small.then(|| AssignmentModel::build(problem, to_beat))?;
        Some((Self::Assignment(assignment), model))
    }

    fn read(&self, problem: &Problem, solution: &Solution) -> Assignment {
        match self {
            Self::Classes(model) => model.read(problem, solution),
            Self::Assignment(model) => model.read(solution),
        }
    }
}

/// The whole ILP, with nothing pruned, for another solver.
pub(crate) fn model(problem: &Problem, solver: Solver) -> Result<Model> {
    check_limits(problem)?;
    let built = Formulation::build(problem, solver, None, 4 * MODEL_LIMIT).map(|built| built.1);
    built.ok_or_else(|| {
        Error::unmet("the model would have millions of variables").help("leave out --write-model")
    })
}

/// Maps every module to a region or to DSP blocks.
///
/// # Errors
/// If no mapping within the limit on regions exists or was found.
pub fn map(problem: &Problem, options: &Options) -> Result<Solved> {
    check_limits(problem)?;
    let mut progress = Progress {
        problem,
        best: None,
        bound: bounds::lower_bound(problem),
        stop: Stop::Effort,
    };
    if matches!(options.solver, Solver::Greedy | Solver::Hill) {
        let mut grid = baseline::greedy(problem);
        if options.solver == Solver::Hill {
            progress.stop = baseline::climb(&mut grid, &options.budget);
        }
        progress.offer(&grid.assignment())?;
        return progress.finish();
    }
    let mut search = Search::new(problem, progress.bound, options.seed, &options.budget);
    let efforts: &[f64] = match (options.effort, options.solver) {
        (Effort::Glance, _) => &[0.05],
        (_, Solver::IlpAssignment) => &[0.0],
        (Effort::Full, Solver::Auto | Solver::Ilp) => &[1.0, 4.0],
        _ => &[1.0],
    };
    for &effort in efforts {
        search.run(effort);
    }
    progress.take(&search)?;
    if options.solver != Solver::Search && options.effort != Effort::Glance && !search.is_over() {
        prove(&mut progress, &mut search, options)?;
    }
    progress.finish()
}

fn prove(progress: &mut Progress<'_>, search: &mut Search<'_>, options: &Options) -> Result<()> {
    let problem = progress.problem;
    let is_small = problem.modules.len() * problem.mode_count() <= DSP_CHOICE_LIMIT;
    if options.solver == Solver::Auto
        && options.effort == Effort::Full
        && problem.objective == Objective::Area
        && problem.uses_dsp()
        && is_small
    {
        choose_dsp_first(progress, options)?;
    }
    let to_beat = progress.cost();
    if to_beat == Some(progress.bound) {
        return Ok(());
    }
    let (limit, nodes) = match (options.effort, options.solver) {
        (Effort::Full, Solver::Auto) => (AUTO_MODEL_LIMIT, None),
        (Effort::Full, _) => (MODEL_LIMIT, None),
        _ => (AUTO_MODEL_LIMIT / 20, Some(200)),
    };
    let Some((formulation, model)) =
        Formulation::build(progress.problem, options.solver, to_beat, limit)
    else {
        return Ok(());
    };
    let plain = matches!(formulation, Formulation::Classes(_)) && !progress.problem.uses_dsp();
    let run = Run::start(
        model,
        Limits {
            budget: options.budget.clone(),
            nodes,
            to_beat,
            plain,
        },
    );
    let mut early: Option<Outcome> = None;
    let search_on = options.solver == Solver::Auto && options.effort == Effort::Full;
    while search_on && early.is_none() && options.budget.spent().is_none() {
        search.run(12.0);
        early = run.poll();
        if search.best_cost <= search.bound {
            break;
        }
    }
    let outcome = early.unwrap_or_else(|| run.wait());
    if let Some(solution) = &outcome.solution {
        progress.offer(&formulation.read(progress.problem, solution))?;
    }
    // How far the search got beside the solver depends on timing, so a proof stands alone.
    if outcome.stop != Stop::Proven {
        progress.take(search)?;
        progress.stop = progress.stop.max(outcome.stop);
    }
    progress.bound = progress.bound.max(outcome.bound);
    Ok(())
}

/// The annealer is weakest at the knapsack and CBC at the colouring, so each does the other part.
fn choose_dsp_first(progress: &mut Progress<'_>, options: &Options) -> Result<()> {
    let (problem, to_beat) = (progress.problem, progress.cost());
    let (relaxed, model) = ClassModel::relaxed(problem, to_beat);
    let outcome = ilp::solve(
        model,
        Limits {
            budget: options.budget.share(0.85),
            nodes: Some(200),
            to_beat,
            plain: false,
        },
    );
    (progress.bound, progress.stop) = (
        progress.bound.max(outcome.bound),
        progress.stop.max(outcome.stop),
    );
    let Some(solution) = outcome.solution else {
        return Ok(());
    };
    let in_fabric: Vec<usize> = (0..problem.modules.len())
        .filter(|&module| !relaxed.is_on_dsp(module, &solution))
        .collect();
    let rest = Problem {
        modules: in_fabric
            .iter()
            .map(|&module| problem.modules[module].clone())
            .collect(),
        ..problem.clone().with_dsp(0)
    };
    let mut search = Search::new(
        &rest,
        bounds::lower_bound(&rest),
        options.seed,
        &options.budget,
    );
    search.run(4.0);
    let mut assignment = vec![None; problem.modules.len()];
    in_fabric
        .into_iter()
        .zip(search.best.assignment())
        .for_each(|(module, region)| assignment[module] = region);
    progress.offer(&assignment)
}

fn check_limits(problem: &Problem) -> Result<()> {
    let needed = bounds::least_sizes(problem).len();
    match problem.max_regions {
        None if problem.objective == Objective::Traffic => Err(Error::bad_input(
            "least traffic needs a limit on regions, or every module would get its own",
        )
        .help("add --max-regions N")),
        Some(most) if most < needed => {
            let live = problem.live();
            let busiest = (0..live.len())
                .rev()
                .max_by_key(|&mode| live[mode].len())
                .unwrap_or(0);
            let (mode, count) = (busiest + 1, live[busiest].len());
            let cause = format!(
                "too few regions: {most} allowed, but at least {needed} needed (mode {mode} uses {count} modules at once)"
            );
            Err(Error::unmet(cause).help(format!(
                "raise --max-regions to {needed} or more, or give more --dsp"
            )))
        }
        _ => Ok(()),
    }
}

struct Progress<'a> {
    problem: &'a Problem,
    best: Option<Mapping>,
    bound: u64,
    stop: Stop,
}

impl Progress<'_> {
    fn cost(&self) -> Option<u64> {
        self.best
            .as_ref()
            .map(|mapping| mapping.cost(self.problem.objective))
    }

    fn offer(&mut self, assignment: &Assignment) -> Result<()> {
        match check::accept(self.problem, assignment) {
            Ok(mapping)
                if self
                    .cost()
                    .is_none_or(|cost| mapping.cost(self.problem.objective) < cost) =>
            {
                self.best = Some(mapping)
            }
            // The heuristics do not promise to keep the limit on regions.
            Ok(_) | Err(check::Violation::TooManyRegions(_)) => {}
            Err(violation) => return Err(Error::internal(violation)),
        }
        Ok(())
    }

    fn take(&mut self, search: &Search<'_>) -> Result<()> {
        self.stop = self.stop.max(search.stop);
        self.offer(&search.best.assignment())
    }

    fn finish(self) -> Result<Solved> {
        let (Some(cost), Some(mapping)) = (self.cost(), self.best) else {
            let most = self.problem.max_regions.unwrap_or(0);
            return Err(if self.bound == u64::MAX {
                Error::unmet(format!("too few regions: no mapping fits in {most}"))
                    .help("raise --max-regions, or give more --dsp")
            } else {
                Error::unmet(format!(
                    "this solver found no mapping in {most} regions, though one may exist"
                ))
                .help("use --solver auto with a longer --time-limit, or raise --max-regions")
            });
        };
        if cost < self.bound {
            return Err(Error::internal(format!(
                "the lower bound {} exceeds the mapping's {cost}",
                self.bound
            )));
        }
        // A search that the clock hurried may have reached another of the optimal mappings.
        let stop = if cost == self.bound {
            Stop::Proven
        } else {
            self.stop
        };
        Ok(Solved {
            mapping,
            lower_bound: self.bound,
            stop,
        })
    }
}
