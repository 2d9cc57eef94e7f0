//! Finds a core's `.coe`. Its path is from where the core was made, and often leads nowhere once a
//! project has been copied; Vivado keeps copies of the file, though.

use std::path::{Path, PathBuf};

use itertools::Itertools;

use super::parameters::Written;
use crate::error::{Result, quoted};
use crate::input::text::Source;

/// The folders of project `p` that hold cores are `p.srcs`, `p.gen` and `p.cache`.
const PROJECT_FOLDERS: [&str; 3] = ["srcs", "gen", "cache"];
const MOST_FOLDERS_UP: usize = 4;

pub(super) enum Found {
    AsNamed(PathBuf),
    /// A file of the same name.
    Elsewhere(PathBuf),
}

/// `output_folder` is where Vivado writes the core's files, from the folder of `source`.
pub(super) fn find(source: &Source, named: &Written, output_folder: Option<&str>) -> Result<Found> {
    let path = source.resolve(named.text.trim());
    if named.is_known && path.is_file() {
        return Ok(Found::AsNamed(path));
    }
    let steps = steps_of(named);
    let name = steps.last().copied().unwrap_or_default();
    let beside = source.resolve("");
    let outputs = output_folder.map(|folder| source.resolve(folder));
    let copy_folders = [Some(beside), outputs, project_copy_folder(&source.path)];
    let copies = copy_folders.into_iter().flatten();
    let copies = copies.map(|folder| folder.join(name));
    let mut candidates = moved_paths(source, &steps).into_iter().chain(copies);
    match candidates.find(|candidate| candidate.is_file()) {
        Some(copy) => Ok(Found::Elsewhere(copy)),
        None => {
            let cause = format!("cannot find the coefficient file {}", quoted(name));
            let remedy =
                "put it beside this file; or use it by itself, or with `import --coefficients`";
            Err(source.error(named.offset, cause).help(remedy))
        }
    }
}

/// Where the file is if its folder has moved along with `source`, the closest match first.
fn moved_paths(source: &Source, steps: &[&str]) -> Vec<PathBuf> {
    let firsts = 0..steps.len().saturating_sub(1);
    let path = |(first, up): (usize, usize)| "../".repeat(up) + &steps[first..].join("/");
    let paths = firsts.cartesian_product(0..=MOST_FOLDERS_UP).map(path);
    paths.map(|path| source.resolve(&path)).collect()
}

/// The folders and the name at the end of a path, after any that lead up or that a script computes.
fn steps_of(path: &Written) -> Vec<&str> {
    /// No real path has more; this bounds the search.
    const MOST: usize = 32;
    let parts_steps = |c: char| "/\\".contains(c) || (!path.is_known && " []{}\"".contains(c));
    let steps = path.text.trim().rsplit(parts_steps);
    let steps = steps.filter(|step| !step.is_empty());
    let is_plain = |step: &&str| *step != ".." && !step.contains(['$', ':']);
    let mut plain = steps.take_while(is_plain).take(MOST).collect_vec();
    plain.reverse();
    plain
}

/// Where the project that holds `core` collects such files for simulation.
fn project_copy_folder(core: &Path) -> Option<PathBuf> {
    let core = std::path::absolute(core).ok()?;
    let is_of_project = |folder: &&Path| {
        let extension = folder.extension().unwrap_or_default();
        PROJECT_FOLDERS.iter().any(|known| extension == *known)
    };
    let folder = core.ancestors().find(is_of_project)?;
    Some(
        folder
            .with_extension("ip_user_files")
            .join("mem_init_files"),
    )
}
