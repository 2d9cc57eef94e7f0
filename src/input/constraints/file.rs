//! Tells the formats apart, and hands each file to its reader.

use std::path::Path;

use itertools::Itertools;

use super::design::StatedDesign;
use super::{ucf, xdc, xpartition};
use crate::error::Result;
use crate::input::tcl::follow::ScriptFiles;
use crate::input::text::Source;
use crate::model::constraints::Constraints;

/// ISE reads a file of this name from its working folder, without being told to.
const PARTITION_FILE: &str = "xpartition.pxml";

#[derive(Clone, Copy, PartialEq, Eq)]
enum FileKind {
    Tcl,
    Ucf,
    Partitions,
}

pub(crate) fn read_constraints(path: &Path) -> Result<Constraints> {
    read_design(&[path])
}

/// The files are read in order, as by one session of the vendor's tool.
pub(crate) fn read_design(paths: &[&Path]) -> Result<Constraints> {
    let mut sources: Vec<Source> = paths.iter().map(|path| Source::read(path)).try_collect()?;
    if sources
        .iter()
        .all(|source| kind_of(source) == FileKind::Ucf)
    {
        let mut beside = paths.iter().map(|path| path.with_file_name(PARTITION_FILE));
        if let Some(path) = beside.find(|path| path.is_file()) {
            sources.push(Source::read(&path)?);
        }
    }
    read_sources(sources, ScriptFiles::given(paths))
}

/// No other file is read, not even one that it sources.
pub(crate) fn parse_constraints(source: &Source) -> Result<Constraints> {
    read_sources(vec![source.clone()], ScriptFiles::default())
}

/// Area groups come first, since PlanAhead's scripts may change them.
fn read_sources(sources: Vec<Source>, files: ScriptFiles) -> Result<Constraints> {
    let mut design = StatedDesign::default();
    let mut scripts = Vec::new();
    for source in sources {
        source.limit_words()?;
        match kind_of(&source) {
            FileKind::Tcl => scripts.push(source),
            FileKind::Partitions => xpartition::read(&source, &mut design.partitions)?,
            FileKind::Ucf => {
                design.is_for_ise = true;
                ucf::read(&source, &mut design.pblocks)?;
            }
        }
    }
    let notes = xdc::read(scripts, files, &mut design)?;
    design.finish(notes)
}

/// By the extension or, with any other, by the words that make pblocks.
fn kind_of(source: &Source) -> FileKind {
    let extension = source.path.extension().unwrap_or_default();
    match extension.to_ascii_lowercase().to_str() {
        Some("xdc") => FileKind::Tcl,
        Some("ucf") => FileKind::Ucf,
        Some("pxml") => FileKind::Partitions,
        _ if source.text.trim_start().starts_with("<?xml") => FileKind::Partitions,
        _ if has_only_area_groups(&source.text) => FileKind::Ucf,
        _ => FileKind::Tcl,
    }
}

fn has_only_area_groups(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    text.contains("area_group") && !text.contains("_pblock ")
}
