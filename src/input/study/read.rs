//! A study file's keys into a [`Study`].

use std::path::Path;

use super::instances::{MAX_RUNS, expand};
use super::keys::{SeedList, StudyFile, swept};
use crate::error::Result;
use crate::input::text::Source;
use crate::input::yaml::{Document, Placed};
use crate::model::module_table::{Objective, Solver};
use crate::model::study::{RunLimits, Study, StudyInstance};

const DEFAULT_SOLVERS: &[Solver] = &[Solver::Greedy, Solver::Hill, Solver::Search, Solver::Ilp];
const DEFAULT_SECONDS: f64 = 60.0;

impl Study {
    /// Reads a study file.
    ///
    /// # Errors
    /// If the file, or a design that it names, cannot be read or is invalid.
    pub fn read(path: &Path) -> Result<Self> {
        from_source(Source::read(path)?)
    }

    /// Reads `text` as if it were the file at `path`, which need not exist. That gives the study's
    /// default name, the folder that its paths start from, and the place of any error.
    ///
    /// # Errors
    /// If the text, or a design that it names, is invalid.
    pub fn parse(text: &str, path: &Path) -> Result<Self> {
        from_source(Source::new(path, text))
    }
}

fn from_source(source: Source) -> Result<Study> {
    let file_stem = source.path.file_stem().unwrap_or_default();
    let default_name = file_stem.to_string_lossy().into_owned();
    let file: Placed<StudyFile> = Document::parse(source)?.read()?;

    let limits = run_limits(&file)?;
    let solvers = swept(
        file.solvers.iter().map(|solver| solver.get()),
        DEFAULT_SOLVERS,
    );
    let dsp_budgets = swept(file.dsp.iter().map(|blocks| blocks.get()), &[0]);
    let seeds = swept(file.seeds.iter().flat_map(SeedList::values), &[0]);
    let runs_per_instance = solvers.len() * dsp_budgets.len() * seeds.len();
    Ok(Study {
        name: file.name.clone().unwrap_or(default_name),
        instances: instances(&file, runs_per_instance)?,
        solvers,
        dsp_budgets,
        seeds,
        limits,
    })
}

fn run_limits(file: &Placed<StudyFile>) -> Result<RunLimits> {
    let limits = RunLimits {
        seconds: file
            .time_limit
            .map_or(DEFAULT_SECONDS, |limit| limit.seconds),
        max_regions: file.max_regions.map(|regions| regions.get()),
        objective: file.objective.unwrap_or_default().get(),
        cyclic: file.cyclic.unwrap_or(false),
    };
    if limits.objective == Objective::Traffic && limits.max_regions.is_none() {
        return Err(file.node().missing("max_regions", "32"));
    }
    Ok(limits)
}

fn instances(file: &StudyFile, runs_per_instance: usize) -> Result<Vec<StudyInstance>> {
    let mut instances = Vec::new();
    for item in file.instances.iter() {
        instances.extend(expand(item)?);
        if instances.len() * runs_per_instance > MAX_RUNS {
            let cause = format!("the study has over {MAX_RUNS} runs");
            return Err(item.error(cause).help("split it"));
        }
    }
    if instances.is_empty() {
        let error = file.instances.error("there are no instances");
        return Err(error.help("add, say, `- generator: {split: 0.3, seeds: 5}`"));
    }
    Ok(instances)
}
