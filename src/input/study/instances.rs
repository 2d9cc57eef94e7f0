//! Expands one item of a study's `instances` into its module tables.

use std::path::{Path, PathBuf};

use itertools::iproduct;

use super::keys::{DesignInstanceKeys, GeneratorKeys, InstanceKeys, SeedList, swept};
use crate::error::{Result, quoted};
use crate::input::yaml::Placed;
use crate::model::Design;
use crate::model::study::{RandomTable, StudyInstance, TableOrigin};

/// Of a whole study. An item stops expanding once it alone is over this.
pub(super) const MAX_RUNS: usize = 200_000;
/// The rows × modes of a generated table.
const MAX_GENERATED_CELLS: usize = 200_000;
/// Enough for every percentage.
const MAX_REUSES: usize = 101;

// The generator's defaults are the instances of Gholamipour et al. (2011).
const DEFAULT_ROWS: usize = 30;
const DEFAULT_MODES: usize = 20;
const DEFAULT_MAX_AREA: u32 = 100;
const DEFAULT_SPLIT: f64 = 0.5;
const DEFAULT_LEVEL: u32 = 3;

pub(super) fn expand(item: &InstanceKeys) -> Result<Vec<StudyInstance>> {
    let mut instances = match item {
        InstanceKeys::Generator(keys) => random_tables(&keys.generator)?,
        InstanceKeys::Csv(keys) => matching_files(&keys.csv)?,
        InstanceKeys::Design(keys) => cuts_of_design(keys)?,
    };
    if let Some(group) = item.group() {
        for instance in &mut instances {
            group.clone_into(&mut instance.group);
        }
    }
    Ok(instances)
}

/// The seeds of one split are a group.
fn random_tables(keys: &GeneratorKeys) -> Result<Vec<StudyInstance>> {
    let rows = keys.rows.map_or(DEFAULT_ROWS, |rows| rows.get());
    let modes = match &keys.modes {
        Some(modes) => modes.node().whole(1..=MAX_GENERATED_CELLS / rows)?,
        None => DEFAULT_MODES,
    };
    let max_area = keys.max_area.map_or(DEFAULT_MAX_AREA, |area| area.get());
    let splits = swept(keys.split.iter().map(|split| split.get()), &[DEFAULT_SPLIT]);
    let seeds = swept(keys.seeds.iter().flat_map(SeedList::values), &[1]);

    let mut instances = Vec::new();
    for (&split, &seed) in iproduct!(&splits, &seeds).take(MAX_RUNS + 1) {
        let table = RandomTable {
            rows,
            modes,
            split,
            max_area,
            seed,
        };
        let group = format!("{rows}x{modes} p={split}");
        instances.push(StudyInstance {
            name: format!("{group} seed={seed}"),
            group,
            origin: TableOrigin::Random(table),
        });
    }
    Ok(instances)
}

/// The files of one pattern are a group.
fn matching_files(key: &Placed<String>) -> Result<Vec<StudyInstance>> {
    let pattern = key.replace('\\', "/");
    let folder = key.node().source().path.parent().unwrap_or(Path::new(""));
    let mut instances = Vec::new();
    for path in matches_in(folder, &pattern).take(MAX_RUNS + 1) {
        let within_folder = path.strip_prefix(folder).unwrap_or(&path);
        instances.push(StudyInstance {
            name: within_folder.to_string_lossy().into_owned(),
            group: pattern.clone(),
            origin: TableOrigin::File(path),
        });
    }
    if instances.is_empty() {
        let error = key.error(format!("no file matches {}", quoted(&pattern)));
        return Err(error.help("paths are relative to the study file, and may use `*`"));
    }
    Ok(instances)
}

/// A pattern that is malformed matches nothing, and nor does a folder that cannot be read.
fn matches_in(folder: &Path, pattern: &str) -> impl Iterator<Item = PathBuf> + use<> {
    let literal_folder = glob::Pattern::escape(&folder.to_string_lossy());
    let full_pattern = Path::new(&literal_folder).join(pattern);
    let entries = glob::glob(&full_pattern.to_string_lossy())
        .into_iter()
        .flatten();
    entries.filter_map(Result::ok)
}

/// Each cut is a group of its own.
fn cuts_of_design(keys: &DesignInstanceKeys) -> Result<Vec<StudyInstance>> {
    let design = Design::read(&keys.design, &[]).map_err(|error| keys.design.blame(error))?;
    let own_level = design.limits.level.unwrap_or(DEFAULT_LEVEL);
    let own_reuse = design.limits.reuse.unwrap_or(0.0);
    let levels = swept(keys.level.iter().map(|level| level.get()), &[own_level]);
    let mut reuses = swept(keys.reuse.iter().map(|reuse| reuse.get()), &[own_reuse]);
    reuses.truncate(MAX_REUSES);

    let mut instances = Vec::new();
    for (&level, &reuse) in iproduct!(&levels, &reuses) {
        let name = format!("{} level={level} reuse={reuse}", design.name);
        let design = Box::new(design.clone());
        instances.push(StudyInstance {
            group: name.clone(),
            name,
            origin: TableOrigin::Design {
                design,
                level,
                reuse,
            },
        });
    }
    Ok(instances)
}
