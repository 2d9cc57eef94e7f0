//! A mode's `file:`: the keys that say how to read it, and which of its sets the mode takes.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Deserialize;

use super::given_taps::common_length;
use crate::error::{Error, Result};
use crate::input::taps::{Hints, SetLayout, Tap, TapFile, read_taps};
use crate::input::text::Decimal;
use crate::input::yaml::node::Node;
use crate::input::yaml::{FilePath, OneOf, Placed, Whole};
use crate::model::MAX_MODES;
use crate::model::draft::{GivenTaps, MAX_WIDTH};
use crate::units::Bits;

/// How many of a file's sets a remedy names.
const MAX_NAMES_SHOWN: usize = 12;

#[derive(Deserialize, JsonSchema)]
pub(super) struct TapFileKeys {
    /// The file's set, by name or from 0
    pub set: Option<Placed<String>>,
    /// How many sets follow each other in the file
    sets: Option<Placed<Whole<usize, 1, { MAX_MODES as i64 }>>>,
    /// Bits of hexadecimal and binary values
    width: Option<Placed<Whole<Bits, 1, { MAX_WIDTH.0 as i64 }>>>,
    /// How the sets of a table lie
    layout: Option<Placed<OneOf<SetLayout>>>,
    /// The decimal mark
    decimal: Option<Placed<OneOf<Decimal>>>,
}

impl TapFileKeys {
    /// For a mode that has no file.
    pub fn require_none(&self) -> Result<()> {
        let keys = [
            self.set.as_ref().map(Placed::node),
            self.sets.as_ref().map(Placed::node),
            self.width.as_ref().map(Placed::node),
            self.layout.as_ref().map(Placed::node),
            self.decimal.as_ref().map(Placed::node),
        ];
        match keys.into_iter().flatten().next() {
            None => Ok(()),
            Some(stray) => Err(stray
                .error("this key describes a file, and the mode has no `file`")
                .help("remove it")),
        }
    }

    pub fn hints(&self) -> Hints {
        Hints {
            sets: self.sets.as_ref().map(|sets| sets.get()),
            width: self.width.as_ref().map(|width| width.get()),
            layout: self.layout.as_ref().map(|layout| layout.get()),
            decimal: self.decimal.as_ref().map(|mark| mark.get()),
        }
    }

    /// A mask has a row on each line, unless the user says otherwise.
    pub fn hints_for_mask(&self) -> Hints {
        let mut hints = self.hints();
        hints.layout.get_or_insert(SetLayout::Rows);
        hints
    }
}

/// Many modes may take their sets from one file, which is then read once.
#[derive(Default)]
pub(super) struct TapFiles {
    known: BTreeMap<(PathBuf, Hints), Arc<TapFile>>,
}

impl TapFiles {
    pub fn read(&mut self, path: &Placed<FilePath>, hints: Hints) -> Result<Arc<TapFile>> {
        let key = (path.to_path_buf(), hints);
        if let Some(file) = self.known.get(&key) {
            return Ok(Arc::clone(file));
        }
        let file = Arc::new(read_taps(path, hints).map_err(|error| path.blame(error))?);
        self.known.insert(key, Arc::clone(&file));
        Ok(file)
    }
}

/// The part of a file that makes one mode: one set, or every set as the rows of a mask.
pub(super) struct TapSelection {
    file: Arc<TapFile>,
    sets: Range<usize>,
}

impl TapSelection {
    fn one_set(file: &Arc<TapFile>, set: usize) -> Self {
        Self {
            file: Arc::clone(file),
            sets: set..set + 1,
        }
    }

    pub fn each_set(file: &Arc<TapFile>) -> impl Iterator<Item = Self> {
        (0..file.sets.len()).map(|set| Self::one_set(file, set))
    }

    pub fn mask(file: &Arc<TapFile>, named_at: &Node) -> Result<Self> {
        let rows = file.sets.iter().map(|set| set.taps.len()).collect_vec();
        common_length(&rows, named_at)?;
        Ok(Self {
            file: Arc::clone(file),
            sets: 0..rows.len(),
        })
    }

    /// The set that the key `set` names, by its number or else by its name.
    pub fn chosen(file: &Arc<TapFile>, set: &Placed<String>) -> Result<Self> {
        let by_number = set.node().whole(0..=file.sets.len() - 1).ok();
        match by_number.or_else(|| set_named(file, set)) {
            Some(found) => Ok(Self::one_set(file, found)),
            None => Err(set
                .error("the file has no such set")
                .help(format!("sets count from 0: write {}", choices(file)))),
        }
    }

    /// The only set, or the one that is named as the mode is.
    pub fn for_mode(file: &Arc<TapFile>, name: &str, mode: &Node) -> Result<Self> {
        let count = file.sets.len();
        let found = if count == 1 {
            Some(0)
        } else {
            set_named(file, name)
        };
        found.map(|set| Self::one_set(file, set)).ok_or_else(|| {
            let choices = choices(file);
            mode.error(format!(
                "the file holds {count} sets, and this mode does not say which"
            ))
            .help(format!(
                "add `set:` with {choices}; or drop `name` to make a mode of each"
            ))
        })
    }

    /// For a mode that has no name of its own.
    pub fn name(&self) -> String {
        let stem = self.file.source.stem();
        if self.sets.len() == self.file.sets.len() {
            return stem;
        }
        let set = self.sets.start;
        let name = self.file.sets[set].name.clone();
        name.unwrap_or_else(|| format!("{stem}_{set}"))
    }

    fn written(&self) -> impl Iterator<Item = &Tap> {
        let sets = &self.file.sets[self.sets.clone()];
        sets.iter().flat_map(|set| &set.taps)
    }

    pub fn taps(&self) -> GivenTaps {
        GivenTaps {
            values: self.written().map(|tap| tap.value).collect(),
            columns: self.file.sets[self.sets.start].taps.len(),
            written_real: self.written().any(|tap| tap.written_real),
        }
    }

    pub fn blame_tap(&self, tap: usize, error: Error) -> Error {
        let offset = self.written().nth(tap).map_or(0, |tap| tap.offset);
        error.at(self.file.source.place(offset))
    }
}

fn set_named(file: &TapFile, name: &str) -> Option<usize> {
    file.sets.iter().position(|set| set.is_named(name))
}

/// As `0 to 1, or one of tx, rx`.
fn choices(file: &TapFile) -> String {
    let numbers = format!("0 to {}", file.sets.len() - 1);
    let names = file.sets.iter().filter_map(|set| set.name.as_deref());
    match names.take(MAX_NAMES_SHOWN).join(", ") {
        names if names.is_empty() => numbers,
        names => format!("{numbers}, or one of {names}"),
    }
}
