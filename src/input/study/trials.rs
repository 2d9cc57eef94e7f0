//! Every combination of the keys that a study sweeps, in the order of its results.

use itertools::{Itertools, iproduct};

use super::command::entrant;
use super::expand::MAX_RUNS;
use super::keys::StudyFile;
use super::values::{SeedList, swept};
use crate::error::{Error, Result};
use crate::input::yaml::Placed;
use crate::keyword::Keyword;
use crate::model::module_table::{Objective, Solver};
use crate::model::plan::{PlacementObjective, Placer};
use crate::model::study::{Entrant, MapTrial, PlanTrial, RunLimits};
use crate::units::Seconds;

const DEFAULT_SOLVERS: [Solver; 4] = [Solver::Greedy, Solver::Hill, Solver::Search, Solver::Ilp];
const DEFAULT_PLACERS: &[Placer] = &[Placer::Heuristic, Placer::Ilp];
const DEFAULT_TIME_LIMIT: Seconds = Seconds(60.0);

const KEYS_OF_TABLES: &[&str] = &["solvers", "dsp", "seeds", "cyclic"];
const KEYS_OF_PLANS: &[&str] = &["placers", "shapes"];

pub(super) fn map_trials(file: &Placed<StudyFile>) -> Result<Vec<MapTrial>> {
    refuse_keys(file, KEYS_OF_PLANS, "module tables", KEYS_OF_TABLES)?;
    let budgets = swept(file.dsp.iter().map(|blocks| blocks.get()), &[0]);
    let goals = goals(file)?;
    let cycles = swept(file.cyclic.iter().copied(), &[false]);
    let entrants = entrants(file)?;
    let seeds = swept(file.seeds.iter().flat_map(SeedList::values), &[0]);

    let combinations = iproduct!(budgets, goals, cycles, time_limits(file), entrants, seeds);
    let trial = |(dsp, (objective, max_regions), cyclic, time, entrant, seed)| MapTrial {
        entrant,
        dsp,
        seed,
        objective,
        cyclic,
        limits: RunLimits { time, max_regions },
    };
    within_limit(file, combinations.map(trial))
}

pub(super) fn plan_trials(file: &Placed<StudyFile>) -> Result<Vec<PlanTrial>> {
    refuse_keys(file, KEYS_OF_TABLES, "plans", KEYS_OF_PLANS)?;
    let objectives = objectives::<PlacementObjective>(file)?;
    let objectives = swept(objectives.into_iter().map(Some), &[None]);
    let shapes = swept(file.shapes.iter().map(|shapes| Some(shapes.get())), &[None]);
    let placers = swept(file.placers.iter().map(|one| one.get()), DEFAULT_PLACERS);

    let regions = region_limits(file);
    let combinations = iproduct!(objectives, regions, shapes, time_limits(file), placers);
    let trial = |(objective, max_regions, shapes, time, placer)| PlanTrial {
        placer,
        objective,
        shapes,
        limits: RunLimits { time, max_regions },
    };
    within_limit(file, combinations.map(trial))
}

pub(super) fn too_many_runs() -> Error {
    Error::bad_input(format!("the study has over {MAX_RUNS} runs")).help("split it")
}

fn within_limit<T>(file: &StudyFile, trials: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let trials = trials.take(MAX_RUNS + 1).collect_vec();
    if trials.len() > MAX_RUNS {
        return Err(file.instances.blame(too_many_runs()));
    }
    Ok(trials)
}

fn refuse_keys(
    file: &Placed<StudyFile>,
    foreign: &[&str],
    subject: &str,
    own: &[&str],
) -> Result<()> {
    for key in foreign {
        if let Some(value) = file.node().get(key) {
            let error = value.error(format!("a study of {subject} takes no `{key}`"));
            return Err(error.help(format!("leave it out; it does take {}", own.join(", "))));
        }
    }
    Ok(())
}

fn time_limits(file: &StudyFile) -> Vec<Seconds> {
    let limits = file.time_limit.iter().map(|limit| limit.time);
    swept(limits, &[DEFAULT_TIME_LIMIT])
}

fn region_limits(file: &StudyFile) -> Vec<Option<usize>> {
    swept(file.max_regions.iter().map(|limit| limit.0), &[None])
}

/// Those that the file lists, which must be of the study's kind.
fn objectives<K: Keyword>(file: &StudyFile) -> Result<Vec<K>> {
    let listed = file.objective.iter();
    listed.map(|objective| objective.node().keyword()).collect()
}

/// Each objective with each limit on regions. Traffic needs one, and so is not paired with `none`.
fn goals(file: &Placed<StudyFile>) -> Result<Vec<(Objective, Option<usize>)>> {
    let objectives = swept(objectives(file)?.into_iter(), &[Objective::Area]);
    let limits = region_limits(file);
    if objectives.contains(&Objective::Traffic) && limits == [None] {
        return Err(match file.node().get("max_regions") {
            Some(limit) => limit
                .error("least traffic needs a limit on regions")
                .help("write a number"),
            None => (file.node().error("least traffic needs a limit on regions"))
                .help("add one, as in `max_regions: 32`"),
        });
    }
    let pairs = iproduct!(objectives, limits).filter(|&pair| pair != (Objective::Traffic, None));
    within_limit(file, pairs)
}

fn entrants(file: &StudyFile) -> Result<Vec<Entrant>> {
    let mut entrants: Vec<Entrant> = Vec::new();
    for keys in file.solvers.iter() {
        let entrant = entrant(keys)?;
        let is_new = entrants.iter().all(|one| one.solver() != entrant.solver());
        if is_new {
            entrants.push(entrant);
        } else if let Entrant::Command(_) = entrant {
            let error = keys.error("an earlier command has this name");
            return Err(error.help("give each its own"));
        }
    }
    if entrants.is_empty() {
        entrants.extend(DEFAULT_SOLVERS.map(Entrant::Ours));
    }
    Ok(entrants)
}
