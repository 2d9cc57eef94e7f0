//! What `report.json` promises of a filter. The file may have been edited, so it is checked before
//! a script is sized from it.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::Path;

use index_vec::IndexVec;
use num_integer::Integer;
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::error::{Error, Result};
use crate::identifier::identifier;
use crate::ids::ModeId;
use crate::model::{Image, Language, Rounding};
use crate::report::FORMAT;
use crate::units::Bits;

const REMEDY: &str = "give a folder that `modeweave build` wrote";

// Wide enough for all that `build` writes, and narrow enough for sums in 128 bits and for scripts
// that fit in memory.
const INPUT_WIDTHS: RangeInclusive<Bits> = Bits(1)..=Bits(32);
const OUTPUT_WIDTHS: RangeInclusive<Bits> = Bits(1)..=Bits(100);
const RELOAD_WIDTHS: RangeInclusive<Bits> = Bits(2)..=Bits(32);
const RELOAD_TAPS: RangeInclusive<usize> = 1..=1 << 18;
const CHANNELS: RangeInclusive<usize> = 1..=16;
const RATES: RangeInclusive<usize> = 1..=256;
const SHIFT_LIMIT: Bits = Bits(100);
const CLOCK_LIMIT: u64 = 1 << 20;
const MAX_IMAGE_WIDTH: u32 = 8192;

#[derive(Clone, Debug, Deserialize)]
pub(super) struct FilterPromise {
    format: u32,
    pub name: String,
    pub input_width: Bits,
    pub output_width: Bits,
    pub channels: usize,
    pub rounding: Rounding,
    /// Clocks from a sample to its first output.
    pub latency: u64,
    pub clocks_per_sample: u64,
    pub modes: IndexVec<ModeId, PromisedMode>,
    regions: Vec<IgnoredAny>,
    #[serde(default)]
    pub language: Language,
    pub reload: Option<PromisedReload>,
    pub image: Option<Image>,
    table_loaders: Option<u32>,
}

#[derive(Clone, Debug, Deserialize)]
pub(super) struct PromisedMode {
    pub name: String,
    pub taps: Vec<i64>,
    pub decimate: usize,
    pub interpolate: usize,
    /// Dropped from the output.
    pub shift: Bits,
    /// Outputs that are flagged after a switch; inputs, if the mode interpolates.
    pub settling: Option<usize>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub(super) struct PromisedReload {
    pub width: Bits,
    /// In a full packet.
    pub taps: usize,
}

impl FilterPromise {
    pub fn read(folder: &Path) -> Result<Self> {
        let path = folder.join("report.json");
        let json =
            std::fs::read(&path).map_err(|error| Error::io("read", &path, &error).help(REMEDY))?;
        let promise: Self =
            serde_json::from_slice(&json).map_err(|error| not_a_report(&path, error))?;
        if promise.format != FORMAT {
            let cause = format!("its format is {}", promise.format);
            return Err(not_a_report(&path, cause).help("use a newer modeweave"));
        }
        if !promise.is_sound() {
            return Err(not_a_report(&path, "a value is out of range"));
        }
        Ok(promise)
    }

    pub fn regions(&self) -> u64 {
        self.regions.len() as u64
    }

    /// A switch rewrites tables of multiples.
    pub fn loads_tables(&self) -> bool {
        self.table_loaders.is_some()
    }

    /// The mode that a word on the configuration port selects; any other word is ignored.
    pub fn mode_of_code(&self, code: u16) -> Option<ModeId> {
        let code = usize::from(code);
        (code < self.modes.len()).then(|| ModeId::new(code))
    }

    /// The position of the tap that a word of a reload sets. A mask arrives row by row.
    pub fn tap_of_word(&self, word: usize) -> usize {
        let Some(image) = self.image else {
            return word;
        };
        let (row, column) = word.div_rem(&(image.columns as usize));
        row * image.width as usize + column
    }

    /// The taps of the longest filter, given or reloaded.
    pub fn longest(&self) -> usize {
        let given = self.modes.iter().map(|mode| mode.taps.len());
        let reloaded = self
            .reload
            .map(|reload| self.tap_of_word(reload.taps - 1) + 1);
        given.chain(reloaded).max().unwrap_or(1)
    }

    fn is_sound(&self) -> bool {
        identifier(&self.name, "filter") == self.name
            && INPUT_WIDTHS.contains(&self.input_width)
            && OUTPUT_WIDTHS.contains(&self.output_width)
            && CHANNELS.contains(&self.channels)
            && self.latency < CLOCK_LIMIT
            && self.clocks_per_sample < CLOCK_LIMIT
            && !self.modes.is_empty()
            && self.modes.iter().all(PromisedMode::is_sound)
            && self.reload.is_none_or(PromisedReload::is_sound)
            && self.image.is_none_or(is_sound_image)
    }
}

impl PromisedMode {
    /// The taps that make one of a sample's interpolated outputs.
    pub fn taps_of_phase(&self, phase: usize) -> impl Iterator<Item = i64> {
        let from_phase = self.taps.iter().copied().skip(phase);
        from_phase.step_by(self.interpolate)
    }

    fn is_sound(&self) -> bool {
        !self.taps.is_empty()
            && self.shift < SHIFT_LIMIT
            && RATES.contains(&self.decimate)
            && RATES.contains(&self.interpolate)
    }
}

impl PromisedReload {
    fn is_sound(self) -> bool {
        RELOAD_WIDTHS.contains(&self.width) && RELOAD_TAPS.contains(&self.taps)
    }
}

fn is_sound_image(image: Image) -> bool {
    (1..=image.width).contains(&image.columns) && image.width <= MAX_IMAGE_WIDTH
}

fn not_a_report(path: &Path, cause: impl Display) -> Error {
    let path = path.display();
    Error::bad_input(format!(
        "{path} is not the report of a built filter: {cause}"
    ))
    .help(REMEDY)
}
