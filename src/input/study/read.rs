//! A study file's keys into a [`Study`].

use std::path::Path;

use super::instances::{MAX_RUNS, expand};
use super::keys::{SeedList, StudyFile, swept};
use crate::error::Result;
use crate::input::text::Source;
use crate::input::yaml::{Document, Placed};
use crate::model::module_table::{Objective, Solver};
use crate::model::study::{RunLimits, Study, StudyInstance};
use crate::units::Seconds;

const DEFAULT_SOLVERS: &[Solver] = &[Solver::Greedy, Solver::Hill, Solver::Search, Solver::Ilp];
const DEFAULT_TIME_LIMIT: Seconds = Seconds(60.0);

impl Study {
    /// Reads a study file. The taps of the designs that it names are worked out when it is run.
    ///
    /// # Errors
    /// If the file, or a design that it names, cannot be read or is invalid.
    pub fn read(path: &Path) -> Result<Self> {
        let file_stem = path.file_stem().unwrap_or_default();
        from_source(Source::read(path)?, &file_stem.to_string_lossy())
    }

    /// Reads the text of a study file. The paths in it are relative to `folder`.
    ///
    /// Errors in the text are placed in the file `<string>` of that folder. A study without a
    /// `name` is called `study`.
    ///
    /// # Errors
    /// If the text is invalid, or a design that it names cannot be read or is invalid.
    pub fn from_yaml(text: &str, folder: &Path) -> Result<Self> {
        from_source(Source::new(folder.join("<string>"), text), "study")
    }
}

fn from_source(source: Source, default_name: &str) -> Result<Study> {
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
        name: file.name.as_deref().unwrap_or(default_name).to_owned(),
        instances: instances(&file, runs_per_instance)?,
        solvers,
        dsp_budgets,
        seeds,
        limits,
    })
}

fn run_limits(file: &Placed<StudyFile>) -> Result<RunLimits> {
    let limits = RunLimits {
        time: file
            .time_limit
            .map_or(DEFAULT_TIME_LIMIT, |limit| limit.time),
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
        instances.extend(expand(item).map_err(|error| item.blame(error))?);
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
