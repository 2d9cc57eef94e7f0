//! The `modes:` of a design file. An entry makes one mode, or one for each set of its file.

use std::sync::Arc;

use index_vec::IndexVec;
use itertools::Itertools;

use super::given_taps::TapList;
use super::mask::{DesignKey, check_mask};
use super::mode_keys::{EntryList, ModeKeys, StageKeys, StageList, StagesKey};
use super::rates::{SampleRate, Streams};
use super::stages::{StageCount, check_rates, rates_of, with_stages};
use super::tap_files::{TapFiles, TapSelection, Wanted};
use crate::error::{Error, Result, quoted};
use crate::ids::ModeId;
use crate::input::yaml::node::Node;
use crate::input::yaml::{FilePath, Placed, Whole};
use crate::model::draft::{Culprit, DraftTaps, ModeDraft, ModePlaces, StageDraft};
use crate::model::reading::FilesRead;
use crate::model::taps::MAX_TAPS;
use crate::model::{InputRate, MAX_MODES, Rate};
use crate::units::{Hertz, counted, figure};

/// What the top-level keys say of every mode.
pub(super) struct ModeDefaults {
    pub rate: Rate,
    pub sample_rate: Option<SampleRate>,
    pub streams: Streams,
    pub is_mask: bool,
    pub stages: Option<StageCount>,
}

pub(super) struct Modes {
    pub drafts: IndexVec<ModeId, ModeDraft>,
    pub rates: IndexVec<ModeId, InputRate>,
    pub read: FilesRead,
}

pub(super) fn read_modes(entries: &EntryList, defaults: ModeDefaults) -> Result<Modes> {
    let mut list = ModeList {
        defaults,
        files: TapFiles::default(),
        read: FilesRead::default(),
        modes: IndexVec::new(),
        rates: IndexVec::new(),
    };
    for entry in entries.iter() {
        let keys = &entry.part(|entry| &entry.keys);
        let count = match &entry.stages {
            Some(StagesKey::List(stages)) => {
                list.add_chain(keys, stages)?;
                continue;
            }
            Some(StagesKey::Count(count)) => Some(*count),
            None => None,
        };
        for origin in list.origins_of(keys)? {
            list.add(keys, origin, count)?;
        }
    }
    if list.modes.is_empty() {
        let error = entries.error("there are no modes");
        return Err(error.help("add one, like `- {name: smooth, taps: [1, 2, 1]}`"));
    }
    list.read.notes = list.read.notes.into_iter().unique().collect();
    Ok(Modes {
        drafts: list.modes,
        rates: list.rates,
        read: list.read,
    })
}

/// Where a mode's taps come from.
enum TapOrigin {
    Recipe(Placed<DesignKey>),
    List(TapList),
    /// The real parts, and the imaginary ones.
    ComplexLists(TapList, TapList),
    File(TapSelection),
}

impl TapOrigin {
    /// `rate` is that at which they work.
    fn taps(&self, rate: Option<Hertz>) -> Result<DraftTaps> {
        Ok(match self {
            Self::Recipe(design) => design.taps(rate)?,
            Self::List(list) => DraftTaps::Given(list.taps()?),
            Self::ComplexLists(real, imaginary) => DraftTaps::Given(imaginary.beside(real)?),
            Self::File(selection) => DraftTaps::Given(selection.taps()),
        })
    }
}

/// The modes so far.
struct ModeList {
    defaults: ModeDefaults,
    files: TapFiles,
    read: FilesRead,
    modes: IndexVec<ModeId, ModeDraft>,
    rates: IndexVec<ModeId, InputRate>,
}

impl ModeList {
    /// One origin for each mode that the entry makes.
    fn origins_of(&mut self, entry: &Placed<&ModeKeys>) -> Result<Vec<TapOrigin>> {
        if entry.file.is_none() {
            entry.file_keys.require_none()?;
        }
        if let Some(imaginary) = entry
            .imaginary_taps
            .as_ref()
            .filter(|_| entry.taps.is_none())
        {
            let error = imaginary.error("`imaginary_taps` goes with `taps`");
            return Err(error.help("list the real parts as `taps`"));
        }
        match (&entry.file, &entry.taps, &entry.design) {
            (Some(path), None, None) => {
                let selections = self.selections(entry, path)?;
                Ok(selections.into_iter().map(TapOrigin::File).collect())
            }
            (None, Some(list), None) => {
                if let Some(imaginary) = &entry.imaginary_taps {
                    let imaginary = TapList::clone(imaginary);
                    return Ok(vec![TapOrigin::ComplexLists(list.clone(), imaginary)]);
                }
                if !self.defaults.is_mask {
                    list.require_flat()?;
                }
                Ok(vec![TapOrigin::List(list.clone())])
            }
            (None, None, Some(recipe)) => Ok(vec![TapOrigin::Recipe(recipe.clone())]),
            _ => Err(entry
                .error("a mode takes exactly one of `file`, `taps` and `design`")
                .help("write it as in `file: lowpass.coe` or `taps: [1, 2, 1]`")),
        }
    }

    fn selections(
        &mut self,
        entry: &Placed<&ModeKeys>,
        path: &Placed<FilePath>,
    ) -> Result<Vec<TapSelection>> {
        let keys = &entry.file_keys;
        let hints = if self.defaults.is_mask {
            keys.hints_for_mask()
        } else {
            keys.hints()
        };
        let file = self.files.read(path, hints)?;
        let wanted = Wanted {
            set: keys.set.as_ref(),
            mode_name: entry.name.as_ref().map(|name| name.as_str()),
            is_mask: self.defaults.is_mask,
            entry: entry.node(),
        };
        let mut selections = TapSelection::all(&file, &wanted, &mut self.read.notes)?;
        self.files
            .add_imaginary(&mut selections, keys, wanted.is_mask)?;
        Ok(selections)
    }

    fn add(
        &mut self,
        entry: &Placed<&ModeKeys>,
        origin: TapOrigin,
        stages: Option<StageCount>,
    ) -> Result<()> {
        let name = self.next_name(entry, Some(&origin))?;
        self.note_reading(&origin, &name);
        let input = self.hertz(entry.sample_rate.as_ref());
        let mode = draft_of(entry, name, origin, self.defaults.rate, input)?;
        let mode =
            with_stages(mode, stages, self.defaults.stages).map_err(|error| entry.blame(error))?;
        self.push(entry, mode, entry.sample_rate.as_ref())
    }

    /// Of a mode's input.
    fn hertz(&self, own_rate: Option<&SampleRate>) -> Option<Hertz> {
        let rate = own_rate.or(self.defaults.sample_rate.as_ref());
        rate.map(|rate| rate.get())
    }

    fn add_chain(&mut self, entry: &Placed<&ModeKeys>, list: &StageList) -> Result<()> {
        let has_taps = entry.taps.is_some() || entry.imaginary_taps.is_some();
        if entry.file.is_some() || has_taps || entry.design.is_some() {
            return Err(list
                .error("a mode with a list of `stages` has no taps of its own")
                .help("move its `file`, `taps` or `design` into a stage"));
        }
        entry.file_keys.require_none()?;
        let name = self.next_name(entry, None)?;
        if list.is_empty() {
            return Err(list
                .error(format!("mode {} has no stages", quoted(&name)))
                .help("add one, like `- {file: halfband.coe, decimate: 2}`"));
        }
        let own_rate = input_rate(entry, list)?;
        let input = self.hertz(own_rate);
        let mut stages = Vec::new();
        for stage in list.iter() {
            let before = rates_of(&stages).whole();
            let arriving =
                rate_of_taps(input, before).map(|rate| rate / f64::from(before.decimate));
            stages.push(self.stage(stage, &name, arriving)?);
        }
        let rates = rates_of(&stages);
        let stated = [entry.interpolate, entry.decimate].map(|factor| factor.map(Whole::get));
        check_rates(&name, &rates, stated).map_err(|error| entry.blame(error))?;
        let mode = ModeDraft {
            name,
            taps: DraftTaps::Stages(stages),
            rate: rates.whole(),
            shift: entry.shift.map(Whole::get),
            requirement: entry.requirement(rate_of_taps(input, rates.whole()))?,
            places: Arc::new(entry.node().clone()),
        };
        self.push(entry, mode, own_rate)
    }

    fn stage(
        &mut self,
        stage: &Placed<StageKeys>,
        mode: &str,
        input: Option<Hertz>,
    ) -> Result<StageDraft> {
        let keys = &stage.part(|stage| &stage.keys);
        let Ok([origin]) = <[_; 1]>::try_from(self.origins_of(keys)?) else {
            return Err(stage
                .error("this stage's file has several sets of taps")
                .help("choose one with `set`, by its name or from 0"));
        };
        self.note_reading(&origin, mode);
        let unchanged = Rate {
            interpolate: 1,
            decimate: 1,
        };
        Ok(StageDraft {
            filter: draft_of(keys, mode.to_owned(), origin, unchanged, input)?,
            output_width: stage.output_width.map(Whole::get),
        })
    }

    fn note_reading(&mut self, origin: &TapOrigin, mode: &str) {
        if let TapOrigin::File(selection) = origin {
            self.read.modes.push(selection.as_read(mode));
        }
    }

    fn push(
        &mut self,
        entry: &Placed<&ModeKeys>,
        mode: ModeDraft,
        own_rate: Option<&SampleRate>,
    ) -> Result<()> {
        if self.modes.len() == MAX_MODES {
            return Err(entry
                .error(format!("there are over {MAX_MODES} modes"))
                .help("use fewer; if a table was read the wrong way round, set `layout`"));
        }
        check_mask(&mode, self.defaults.is_mask).map_err(|error| entry.blame(error))?;
        let sample_rate = own_rate.or(self.defaults.sample_rate.as_ref());
        self.rates
            .push(self.defaults.streams.rate_of(&mode, sample_rate)?);
        self.modes.push(mode);
        Ok(())
    }

    /// Names that the user typed must differ; others are numbered until they do.
    fn next_name(&self, entry: &ModeKeys, origin: Option<&TapOrigin>) -> Result<String> {
        let is_taken = |name: &str| self.modes.iter().any(|mode| mode.name == name);
        if let Some(typed) = &entry.name {
            if is_taken(typed) {
                let cause = format!("two modes are named {}", quoted(typed));
                return Err(typed.error(cause).help("rename one"));
            }
            return Ok(typed.to_string());
        }
        let number = self.modes.len();
        let mut name = match origin {
            Some(TapOrigin::File(selection)) => selection.name(),
            _ => format!("mode{number}"),
        };
        while is_taken(&name) {
            name = format!("{name}_{number}");
        }
        Ok(name)
    }
}

fn draft_of(
    entry: &Placed<&ModeKeys>,
    name: String,
    origin: TapOrigin,
    usual_rate: Rate,
    input: Option<Hertz>,
) -> Result<ModeDraft> {
    let rate = entry.rate(usual_rate);
    let mode = ModeDraft {
        name,
        taps: origin.taps(rate_of_taps(input, rate))?,
        requirement: entry.requirement(rate_of_taps(input, rate))?,
        rate,
        shift: entry.shift.map(Whole::get),
        places: Arc::new(WrittenMode {
            entry: entry.node().clone(),
            origin,
        }),
    };
    check_limits(&mode).map_err(|error| entry.blame(error))?;
    Ok(mode)
}

fn rate_of_taps(input: Option<Hertz>, rate: Rate) -> Option<Hertz> {
    input.map(|input| input * f64::from(rate.interpolate))
}

/// The mode or its first stage may state it. All other stages' rates follow from that.
fn input_rate<'a>(mode: &'a ModeKeys, stages: &'a StageList) -> Result<Option<&'a SampleRate>> {
    let mut of_stages = stages.iter().map(|stage| stage.keys.sample_rate.as_ref());
    let stated = mode.sample_rate.as_ref().or_else(|| of_stages.next()?);
    match of_stages.flatten().next() {
        None => Ok(stated),
        Some(stray) => Err(stray
            .error("this stage's rate follows from the mode's")
            .help("state `sample_rate` once, for the mode's input")),
    }
}

fn check_limits(mode: &ModeDraft) -> Result<()> {
    let name = quoted(&mode.name);
    if let DraftTaps::Given(given) = &mode.taps
        && let count = given.values.len() / (1 + usize::from(given.is_complex))
        && count > MAX_TAPS
    {
        let (taps, limit) = (counted(count, "tap"), figure(MAX_TAPS));
        let cause = format!("mode {name} has {taps}, over the limit of {limit}");
        let remedy = "if the file holds several sets, give their number with `sets`";
        return Err(Error::bad_input(cause).help(remedy));
    }
    Ok(())
}

/// All that is needed to point at any part of a mode later.
struct WrittenMode {
    entry: Node,
    origin: TapOrigin,
}

/// A mode with stages, each of which has places of its own.
impl ModePlaces for Node {
    fn blame(&self, _: Culprit, error: Error) -> Error {
        Self::blame(self, error)
    }
}

impl ModePlaces for WrittenMode {
    fn blame(&self, culprit: Culprit, error: Error) -> Error {
        match (culprit, &self.origin) {
            (Culprit::Requirement, _) => self
                .entry
                .get("require")
                .as_ref()
                .unwrap_or(&self.entry)
                .blame(error),
            (Culprit::Recipe, TapOrigin::Recipe(recipe)) => recipe.blame(error),
            (Culprit::Tap(tap), TapOrigin::List(list)) => list.blame_tap(tap, error),
            (Culprit::Tap(tap), TapOrigin::ComplexLists(real, imaginary)) => {
                match tap.checked_sub(real.len()) {
                    Some(tap) => imaginary.blame_tap(tap, error),
                    None => real.blame_tap(tap, error),
                }
            }
            (Culprit::Tap(tap), TapOrigin::File(selection)) => selection.blame_tap(tap, error),
            _ => self.entry.blame(error),
        }
    }
}
