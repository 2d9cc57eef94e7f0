//! A mode's `file:`: the keys that say how to read it, and which of its sets the mode takes.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use itertools::Itertools;
use schemars::JsonSchema;
use serde::Deserialize;

use super::given_taps::common_length;
use crate::error::{Error, Result};
use crate::input::coefficients::read_taps;
use crate::input::taps::{Chosen, Hints, Radix, SetLayout, Tap, TapFile, from_parts};
use crate::input::text::Decimal;
use crate::input::yaml::node::Node;
use crate::input::yaml::{FilePath, OneOf, Placed, Whole};
use crate::model::MAX_MODES;
use crate::model::draft::{GivenTaps, MAX_WIDTH};
use crate::model::reading::{ModeRead, TapSummary};
use crate::units::{Bits, counted};

#[derive(Deserialize, JsonSchema)]
pub(super) struct TapFileKeys {
    /// The file's set, by name or from 0
    pub set: Option<Placed<String>>,
    /// A file that has the imaginary parts of the taps
    imaginary_file: Option<Placed<FilePath>>,
    /// The set that has them, in that file or else in `file`
    imaginary_set: Option<Placed<String>>,
    /// How many sets follow each other in the file
    sets: Option<Placed<Whole<usize, 1, { MAX_MODES as i64 }>>>,
    /// Bits of hexadecimal and binary values
    width: Option<Placed<Whole<Bits, 1, { MAX_WIDTH.0 as i64 }>>>,
    /// The radix of words that have no prefix
    radix: Option<Placed<OneOf<Radix>>>,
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
            self.imaginary_file.as_ref().map(Placed::node),
            self.imaginary_set.as_ref().map(Placed::node),
            self.sets.as_ref().map(Placed::node),
            self.width.as_ref().map(Placed::node),
            self.radix.as_ref().map(Placed::node),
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
            radix: self.radix.as_ref().map(|radix| radix.get()),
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
    /// Follows `imaginary_file` and `imaginary_set`, if `keys` has either.
    pub fn add_imaginary(
        &mut self,
        selections: &mut [TapSelection],
        keys: &TapFileKeys,
        is_mask: bool,
    ) -> Result<()> {
        let set = keys.imaginary_set.as_ref();
        let Some(key) = set
            .map(Placed::node)
            .or(keys.imaginary_file.as_ref().map(Placed::node))
        else {
            return Ok(());
        };
        let ([real], false) = (selections, is_mask) else {
            let error =
                key.error("imaginary parts go with one set of real parts, and with no mask");
            return Err(error.help("choose the real parts with `set`"));
        };
        let file = match &keys.imaginary_file {
            Some(path) => self.read(path, keys.hints())?,
            None => Arc::clone(&real.file),
        };
        let parts = set.map_or_else(|| file.evident(), |set| file.chosen(set));
        parts
            .and_then(|parts| real.join(&parts))
            .map_err(|error| key.blame(error))
    }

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

/// The part of a file that makes one mode: one set, or several as the rows of a mask.
pub(super) struct TapSelection {
    file: Arc<TapFile>,
    /// At least one.
    sets: Vec<Chosen>,
    /// The file gives no other mode.
    is_alone: bool,
}

/// What an entry of `modes` asks of its file.
pub(super) struct Wanted<'a> {
    pub set: Option<&'a Placed<String>>,
    pub mode_name: Option<&'a str>,
    pub is_mask: bool,
    pub entry: &'a Node,
}

impl TapSelection {
    /// The sets that `set` names, or that are named as the mode is, or else the evident ones. They
    /// make one mask, or a mode each.
    pub fn all(
        file: &Arc<TapFile>,
        wanted: &Wanted<'_>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<Self>> {
        let by_mode_name = || file.named(wanted.mode_name.filter(|_| !wanted.is_mask)?);
        let asked_for = match wanted.set {
            Some(set) => Some(file.chosen(set).map_err(|error| set.blame(error))),
            None => by_mode_name(),
        };
        let is_our_choice = asked_for.is_none();
        let sets = asked_for
            .unwrap_or_else(|| file.evident())
            .map_err(|error| wanted.entry.blame(error))?;
        notes.extend(file.note_on_the_rest().filter(|_| is_our_choice));
        let selection = |sets, is_alone| Self {
            file: Arc::clone(file),
            sets,
            is_alone,
        };
        if wanted.is_mask {
            if sets.iter().any(|one| one.set.imaginary_parts().is_some()) {
                let error = wanted.entry.error("a 2-D mask cannot have complex taps");
                return Err(error.help("give it real ones, or leave out `image_width`"));
            }
            common_length(
                &sets.iter().map(|one| one.set.taps.len()).collect_vec(),
                wanted.entry,
            )?;
            let is_alone = is_our_choice || sets.len() == file.count();
            return Ok(vec![selection(sets, is_alone)]);
        }
        if wanted.mode_name.is_some() && sets.len() > 1 {
            let cause = format!(
                "the file holds {} sets, and this mode does not say which",
                sets.len()
            );
            let remedy = format!(
                "add `set:` with {}; or drop `name` to make a mode of each",
                file.choices()
            );
            return Err(wanted.entry.error(cause).help(remedy));
        }
        notes.extend(file.notes_on(&sets));
        let is_alone = file.count() == 1 || (is_our_choice && sets.len() == 1);
        Ok(sets
            .into_iter()
            .map(|one| selection(vec![one], is_alone))
            .collect())
    }

    /// For a mode that has no name of its own.
    pub fn name(&self) -> String {
        let stem = self.file.source.stem();
        if self.is_alone {
            return stem;
        }
        let Chosen { number, set } = &self.sets[0];
        set.name
            .clone()
            .unwrap_or_else(|| format!("{stem}_{number}"))
    }

    pub fn as_read(&self, mode: &str) -> ModeRead {
        let real = self.written().map(|tap| tap.value).collect_vec();
        ModeRead {
            mode: mode.to_owned(),
            file: self.file.file_name(),
            taps: TapSummary::of(&real, self.imaginary_parts().as_deref()),
        }
    }

    fn written(&self) -> impl Iterator<Item = &Tap> + Clone {
        self.sets.iter().flat_map(|one| &one.set.taps)
    }

    /// A mask has none.
    fn imaginary_parts(&self) -> Option<Vec<f64>> {
        self.sets[0].set.imaginary_parts()
    }

    /// Makes the one set of `other` the imaginary parts of this one.
    fn join(&mut self, other: &[Chosen]) -> Result<()> {
        let taps = &mut self.sets[0].set.taps;
        let joined = other
            .iter()
            .exactly_one()
            .ok()
            .and_then(|one| from_parts(taps, &one.set.taps));
        *taps = joined.ok_or_else(|| {
            let cause = format!(
                "the imaginary parts must be one set of {}",
                counted(taps.len(), "real number")
            );
            Error::bad_input(cause).help("choose it with `imaginary_set`, or fill it up with zeros")
        })?;
        Ok(())
    }

    pub fn taps(&self) -> GivenTaps {
        let imaginary = self.imaginary_parts();
        GivenTaps {
            is_complex: imaginary.is_some(),
            values: self
                .written()
                .map(|tap| tap.value)
                .chain(imaginary.unwrap_or_default())
                .collect(),
            columns: self.sets[0].set.taps.len(),
            written_real: self.written().any(|tap| tap.written_real),
        }
    }

    /// An imaginary part has the place of its tap.
    pub fn blame_tap(&self, tap: usize, error: Error) -> Error {
        let offset = self.written().cycle().nth(tap).map_or(0, |tap| tap.offset);
        error.at(self.file.source.place(offset))
    }
}
