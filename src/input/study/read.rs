//! A study file's keys into a [`Study`].

use std::path::Path;

use super::expand::MAX_RUNS;
use super::instance_keys::InstanceKeys;
use super::keys::StudyFile;
use super::plans::expand_plans;
use super::tables::expand_tables;
use super::trials::{map_trials, plan_trials, too_many_runs};
use crate::error::Result;
use crate::input::text::Source;
use crate::input::yaml::{Document, Placed};
use crate::model::study::{Study, StudyInstance, StudySubject};

/// Gives `None` for an item of the other kind.
type Expansion<Origin> = fn(&InstanceKeys) -> Option<Result<Vec<StudyInstance<Origin>>>>;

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
    let first = file.instances.first();
    let subject = if first.is_some_and(|item| item.is_of_plans()) {
        let trials = plan_trials(&file)?;
        StudySubject::Plans(instances(&file, expand_plans, trials.len())?, trials)
    } else {
        let trials = map_trials(&file)?;
        StudySubject::Tables(instances(&file, expand_tables, trials.len())?, trials)
    };
    Ok(Study {
        name: file.name.as_deref().unwrap_or(default_name).to_owned(),
        subject,
    })
}

fn instances<Origin>(
    file: &StudyFile,
    expand: Expansion<Origin>,
    trials: usize,
) -> Result<Vec<StudyInstance<Origin>>> {
    let mut instances = Vec::new();
    for item in file.instances.iter() {
        let Some(expanded) = expand(item) else {
            let error = item.error("a study is of module tables or of plans, and not of both");
            return Err(error.help("give each kind a study of its own"));
        };
        for mut instance in expanded.map_err(|error| item.blame(error))? {
            if let Some(group) = item.group() {
                group.clone_into(&mut instance.group);
            }
            instances.push(instance);
        }
        if instances.len() * trials > MAX_RUNS {
            return Err(item.blame(too_many_runs()));
        }
    }
    if instances.is_empty() {
        let error = file.instances.error("there are no instances");
        return Err(error.help("add one, as in `- generator: {split: 0.3, seeds: 5}`"));
    }
    Ok(instances)
}
