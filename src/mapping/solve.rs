//! What each solver does, step by step: the baselines, the search, and then an ILP.

use std::thread;

use super::bounds::SortedBound;
use super::exact::Formulation;
use super::heuristic::{RegionGrid, RegionSearch, climb, greedy};
use super::incumbent::{Incumbent, Solved};
use super::one_call::try_briefly;
use super::options::{MapEffort, MapOptions};
use super::proof::{AUTO_MODEL_LIMIT, MODEL_LIMIT, Proof};
use super::side_search::SideSearch;
use crate::error::{Error, Result};
use crate::ilp::IlpModel;
use crate::model::module_table::{Objective, Problem, Solver, counted_from_one};
use crate::units::counted;

// The most placement variables of a model.
const BRIEF_MODEL_LIMIT: usize = AUTO_MODEL_LIMIT / 20;
const WRITTEN_MODEL_LIMIT: usize = 4 * MODEL_LIMIT;

// Lengths of a round of the search, in the units of `RegionSearch::run`.
/// Only takes up the result of hill climbing.
const NO_ROUND: f64 = 0.0;
const GLANCING_ROUND: f64 = 0.05;
const SHORT_ROUND: f64 = 1.0;
const LONG_ROUND: f64 = 4.0;

/// Maps every module to a region or to DSP blocks.
///
/// # Errors
/// If no mapping within the limit on regions exists or was found.
pub fn map(problem: &Problem, options: &MapOptions) -> Result<Solved> {
    check_region_limit(problem)?;
    let mut call = MapCall {
        problem,
        options,
        incumbent: Incumbent::new(problem),
    };
    match options.solver {
        Solver::Greedy => call.offer_grid(&greedy(problem))?,
        Solver::Hill => call.climb()?,
        Solver::Search | Solver::Ilp | Solver::IlpAssignment | Solver::Auto => call.search()?,
        Solver::Other(name) => {
            let cause = format!("`{name}` is none of our solvers");
            return Err(Error::bad_input(cause).help("choose `auto`, say"));
        }
    }
    call.incumbent.finish(options.solver)
}

/// The whole ILP, with nothing pruned, for another solver.
pub(crate) fn whole_model(problem: &Problem, solver: Solver) -> Result<IlpModel> {
    check_region_limit(problem)?;
    let mut model = IlpModel::default();
    match Formulation::build(&mut model, problem, solver, None, WRITTEN_MODEL_LIMIT) {
        Some(_) => Ok(model),
        None => Err(Error::unmet("the model would have millions of variables")
            .help("leave out --write-model")),
    }
}

fn check_region_limit(problem: &Problem) -> Result<()> {
    let needed = SortedBound::of(problem).regions();
    match problem.max_regions {
        None if problem.objective == Objective::Traffic => {
            let cause = "least traffic needs a limit on regions, or every module would get its own";
            Err(Error::bad_input(cause).help("add --max-regions N"))
        }
        Some(allowed) if allowed < needed => Err(too_few_regions(problem, allowed, needed)),
        _ => Ok(()),
    }
}

fn too_few_regions(problem: &Problem, allowed: usize, needed: usize) -> Error {
    let by_mode = problem.modules_by_mode();
    let count = by_mode.iter().map(Vec::len).max().unwrap_or(0);
    let busiest = by_mode.position(|modules| modules.len() == count);
    let remedy = format!("raise --max-regions to {needed} or more, or give more --dsp");
    if count < needed {
        let cause = format!(
            "too few regions: no mapping fits in {allowed}, since each of {needed} modules \
             shares a mode with all the others"
        );
        return Error::unmet(cause).help(remedy);
    }
    let mode = busiest.map_or(1, counted_from_one);
    let modules = counted(count, "module");
    let cause = format!(
        "too few regions: {allowed} allowed, but at least {needed} needed \
         (mode {mode} uses {modules} at once)"
    );
    Error::unmet(cause).help(remedy)
}

/// One call of [`map`].
struct MapCall<'a> {
    problem: &'a Problem,
    options: &'a MapOptions,
    incumbent: Incumbent<'a>,
}

impl<'a> MapCall<'a> {
    fn climb(&mut self) -> Result<()> {
        let mut grid = greedy(self.problem);
        let stop = climb(&mut grid, &self.options.budget);
        self.incumbent.note_stop(stop);
        self.offer_grid(&grid)
    }

    /// Searches, and goes on to an ILP if the solver has one and a gap is left.
    fn search(&mut self) -> Result<()> {
        let options = self.options;
        let rounds: &[f64] = match (options.effort, options.solver) {
            (MapEffort::Glance, _) => &[GLANCING_ROUND],
            (_, Solver::IlpAssignment) => &[NO_ROUND],
            (MapEffort::Full, Solver::Auto | Solver::Ilp) => &[SHORT_ROUND, LONG_ROUND],
            _ => &[SHORT_ROUND],
        };
        let bound = self.incumbent.bound();
        let mut search = RegionSearch::new(self.problem, bound, options);
        for &round in rounds {
            search.run(round);
        }
        self.incumbent.take(search.latest())?;

        let has_ilp = options.solver != Solver::Search && options.effort != MapEffort::Glance;
        if !has_ilp || search.is_over() {
            return Ok(());
        }
        match (options.effort, options.solver) {
            (MapEffort::Full, Solver::Auto) => self.prove_beside(search)?,
            (MapEffort::Full, Solver::Ilp) => self.prove_before(search)?,
            (MapEffort::Full, _) => self.proof(None).pursue()?,
            _ => try_briefly(
                self.problem,
                options,
                &mut self.incumbent,
                BRIEF_MODEL_LIMIT,
            )?,
        }
        if let Some(stop) = options.budget.spent() {
            self.incumbent.note_stop(stop);
        }
        Ok(())
    }

    fn proof<'p>(&'p mut self, beside: Option<&'p SideSearch>) -> Proof<'p, 'a> {
        Proof {
            problem: self.problem,
            options: self.options,
            incumbent: &mut self.incumbent,
            beside,
        }
    }

    fn prove_beside(&mut self, search: RegionSearch<'a>) -> Result<()> {
        thread::scope(|scope| {
            let search = SideSearch::start(scope, search, &self.options.budget)?;
            self.proof(Some(&search)).pursue()?;
            self.search_on(&search)
        })
    }

    fn prove_before(&mut self, search: RegionSearch<'a>) -> Result<()> {
        self.proof(None).pursue()?;
        if !self.incumbent.has_gap() {
            return Ok(());
        }
        thread::scope(|scope| {
            let search = SideSearch::start(scope, search, &self.options.budget)?;
            self.search_on(&search)
        })
    }

    /// Uses the time that is left. Without a limit on time, that would never end.
    fn search_on(&mut self, search: &SideSearch) -> Result<()> {
        let budget = &self.options.budget;
        let has_end = budget.remaining().is_some() || budget.spent().is_some();
        while has_end && self.incumbent.has_gap() {
            let Some(round) = search.next_round() else {
                break;
            };
            self.incumbent.take(round)?;
        }
        Ok(())
    }

    /// The heuristics do not promise to keep the limit on regions. A grid over it is no answer.
    fn offer_grid(&mut self, grid: &RegionGrid<'_>) -> Result<()> {
        if grid.keeps_region_limit() {
            self.incumbent.offer(&grid.allocation())?;
        }
        Ok(())
    }
}
