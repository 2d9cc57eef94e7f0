//! Simulates a built folder against exact convolution. It knows the folder only by `report.json` and
//! `sim/files.f`, and shares no arithmetic with the generator.

mod judge;
mod script;
mod simulator;
mod testbench;

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::identifier::identifier;
use crate::model::{Image, Language, Rounding};
use crate::report::FORMAT;
pub use simulator::Simulator;

#[derive(Clone, Debug, Deserialize)]
struct Mode {
    name: String,
    taps: Vec<i64>,
    decimate: usize,
    interpolate: usize,
    shift: u32,
    settling: Option<usize>,
}

#[derive(Clone, Copy, Debug, Deserialize)]
struct Reload {
    width: u32,
    taps: usize,
}

/// What `report.json` promises of the filter.
#[derive(Clone, Debug, Deserialize)]
struct Promise {
    format: u32,
    name: String,
    input_width: u32,
    output_width: u32,
    channels: usize,
    rounding: Rounding,
    latency: u64,
    clocks_per_sample: u64,
    modes: Vec<Mode>,
    regions: Vec<serde::de::IgnoredAny>,
    #[serde(default)]
    language: Language,
    reload: Option<Reload>,
    image: Option<Image>,
    table_loaders: Option<u32>,
}

impl Promise {
    fn read(folder: &Path) -> Result<Self> {
        let path = folder.join("report.json");
        let remedy = "give a folder that `modeweave build` wrote";
        let text =
            std::fs::read(&path).map_err(|error| Error::io("read", &path, &error).help(remedy))?;
        let invalid = |cause: String| {
            Error::bad_input(format!(
                "{} is not the report of a built filter: {cause}",
                path.display()
            ))
            .help(remedy)
        };
        let promise: Self =
            serde_json::from_slice(&text).map_err(|error| invalid(error.to_string()))?;
        let sound_mode = |mode: &Mode| {
            !mode.taps.is_empty()
                && mode.shift < 100
                && [mode.decimate, mode.interpolate]
                    .iter()
                    .all(|rate| (1..=256).contains(rate))
        };
        let sound = (1..=32).contains(&promise.input_width)
            && (1..=100).contains(&promise.output_width)
            && (1..=16).contains(&promise.channels)
            && promise.reload.is_none_or(|reload| {
                (2..=32).contains(&reload.width) && (1..=1 << 18).contains(&reload.taps)
            })
            && promise.image.is_none_or(|image| {
                (1..=image.width).contains(&image.columns) && image.width <= 8192
            })
            && promise.latency.max(promise.clocks_per_sample) < 1 << 20;
        match promise.format {
            FORMAT
                if sound
                    && identifier(&promise.name, "filter") == promise.name
                    && !promise.modes.is_empty()
                    && promise.modes.iter().all(sound_mode) =>
            {
                Ok(promise)
            }
            FORMAT => Err(invalid("a value is out of range".into())),
            other => Err(invalid(format!("its format is {other}")).help("use a newer modeweave")),
        }
    }

    /// The tap that a word of a reload sets.
    fn tap_of_word(&self, word: usize) -> usize {
        self.image.map_or(word, |image| {
            word / image.columns as usize * image.width as usize + word % image.columns as usize
        })
    }

    fn longest(&self) -> usize {
        self.modes
            .iter()
            .map(|mode| mode.taps.len())
            .chain(
                self.reload
                    .map(|reload| self.tap_of_word(reload.taps - 1) + 1),
            )
            .max()
            .unwrap_or(1)
    }
}

/// What a simulation showed.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Every output was right, known and on time.
    pub passed: bool,
    /// The program that ran.
    pub simulator: String,
    /// Outputs compared bit for bit.
    pub compared: u64,
    /// Outputs flagged as settling, which need only be known.
    pub settling: u64,
    /// Changes of mode.
    pub switches: u64,
    /// Resets, some of them in the middle of a load.
    pub resets: u64,
    /// Packets of new taps.
    pub reloads: u64,
    /// Clocks simulated.
    pub clocks: u64,
    /// The first thing that went wrong.
    pub failure: Option<String>,
}

/// Simulates the filter in `folder`, with the first simulator for its language that is installed, unless `simulator` says which.
///
/// # Errors
/// If the folder is not a built filter, or no simulator is installed. A mismatch is a [`Verification`] that has not passed.
pub fn verify(folder: &Path, simulator: Option<Simulator>, seed: u64) -> Result<Verification> {
    let promise = Promise::read(folder)?;
    let (simulator, steps) = (
        Simulator::find(simulator, promise.language)?,
        script::write(&promise, seed),
    );
    let mut verification = Verification {
        simulator: simulator.program().into(),
        ..Verification::default()
    };
    let outcome = simulator
        .run(folder, &promise, &steps)?
        .and_then(|trace| judge::judge(&promise, &steps, &trace, &mut verification));
    Ok(Verification {
        passed: outcome.is_ok(),
        failure: outcome.err(),
        ..verification
    })
}
