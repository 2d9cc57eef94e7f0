//! Expands one item of a study's `instances` into its module tables.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::iproduct;

use super::keys::{DesignInstanceKeys, GeneratorKeys, InstanceKeys, SeedList, swept};
use crate::error::{Error, Result, quoted};
use crate::input::design::read_draft;
use crate::input::yaml::{Document, FilePath, Placed};
use crate::model::study::{RandomTable, StudiedDesign, StudyInstance, TableOrigin};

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
    for path in matches_in(folder, &pattern).map_err(|error| key.blame(error))? {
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

/// Stops once there are more than a study may have.
fn matches_in(folder: &Path, pattern: &str) -> Result<Vec<PathBuf>> {
    let literal_folder = glob::Pattern::escape(&folder.to_string_lossy());
    let full_pattern = Path::new(&literal_folder).join(pattern);
    let entries = glob::glob(&full_pattern.to_string_lossy()).map_err(|error| {
        let cause = format!("{} is not a pattern: {}", quoted(pattern), error.msg);
        Error::bad_input(cause).help("write `[[]` for a `[` in a name, and `[*]` for a `*`")
    })?;
    let paths: Result<_, glob::GlobError> = entries.take(MAX_RUNS + 1).collect();
    paths.map_err(|unread| Error::io("read", unread.path(), unread.error()))
}

/// Each cut is a group of its own.
fn cuts_of_design(keys: &DesignInstanceKeys) -> Result<Vec<StudyInstance>> {
    let design = Arc::new(studied_design(&keys.design)?);
    let own_level = design.draft.limits.level.unwrap_or(DEFAULT_LEVEL);
    let own_reuse = design.draft.limits.reuse.unwrap_or(0.0);
    let levels = swept(keys.level.iter().map(|level| level.get()), &[own_level]);
    let reuses = swept(keys.reuse.iter().map(|reuse| reuse.get()), &[own_reuse]);
    if reuses.len() > MAX_REUSES {
        let count = reuses.len();
        let cause = format!("`reuse` has {count} values, over the limit of {MAX_REUSES}");
        return Err(Error::bad_input(cause).help("list fewer, or split the instance in two"));
    }

    let mut instances = Vec::new();
    for (&level, &reuse) in iproduct!(&levels, &reuses) {
        let name = format!("{} level={level} reuse={reuse}", design.draft.name);
        instances.push(StudyInstance {
            group: name.clone(),
            name,
            origin: TableOrigin::Design {
                design: Arc::clone(&design),
                level,
                reuse,
            },
        });
    }
    Ok(instances)
}

fn studied_design(key: &Placed<FilePath>) -> Result<StudiedDesign> {
    let named_at = key.node().clone();
    let draft = Document::open(key).and_then(|document| read_draft(&document));
    Ok(StudiedDesign {
        path: key.to_path_buf(),
        draft: draft.map_err(|error| key.blame(error))?,
        blame: Box::new(move |error| named_at.blame(error)),
    })
}
