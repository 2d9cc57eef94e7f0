//! Design files.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::target::{self, Target};
use super::{identifier, modes};
use crate::bits::{range_width, scaled, signed_range};
use crate::error::{Error, Result};
use crate::mapping::Solver;
use crate::source::{Document, Node, Source, Unit, Value};

const KEYS: &[&str] = &[
    "format",
    "name",
    "input_width",
    "modes",
    "coefficient_width",
    "clock",
    "sample_rate",
    "architecture",
    "order",
    "cycle",
    "reuse",
    "level",
    "dsp",
    "max_switch_time",
    "language",
    "channels",
    "decimate",
    "interpolate",
    "output_width",
    "shift",
    "rounding",
    "loader",
    "reload",
    "solver",
    "seed",
    "instance",
];
const DEFAULT_CLOCK: f64 = 100e6;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Architecture {
    #[default]
    Partial,
    Fused,
    Dsp,
    Auto,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Rounding {
    #[default]
    Convergent,
    HalfUp,
    Truncate,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Order {
    Fixed,
    Free,
}

#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub name: String,
    pub taps: Vec<i64>,
    /// The real values that `taps` stand for, times 2^-`fraction_bits`.
    pub ideal: Option<Vec<f64>>,
    pub fraction_bits: i32,
    pub decimate: u32,
    pub interpolate: u32,
    /// Bits dropped from the output.
    pub shift: u32,
}

/// A checked design: modes with integer taps, a part, and the user's limits.
#[derive(Clone, Debug)]
pub struct Design {
    /// An identifier.
    pub(crate) name: String,
    pub(crate) target: Target,
    pub(crate) input_width: u32,
    pub(crate) modes: Vec<Mode>,
    pub(crate) clock: f64,
    pub(crate) clocks_per_sample: u32,
    pub(crate) architecture: Architecture,
    pub(crate) free_order: bool,
    pub(crate) cycle: bool,
    /// `None` is `auto`, for these two.
    pub(crate) reuse: Option<f64>,
    pub(crate) level: Option<u32>,
    pub(crate) dsp: u32,
    pub(crate) max_switch_time: Option<f64>,
    pub(crate) channels: u32,
    pub(crate) output_width: u32,
    pub(crate) rounding: Rounding,
    pub(crate) solver: Solver,
    pub(crate) seed: u64,
    /// The filter's path in a larger design.
    pub(crate) instance: Option<String>,
}

impl Design {
    /// Reads a design file. `overrides` are top-level keys and their values, as `("reuse", "0.5")`.
    ///
    /// # Errors
    /// If the file, or a file that it names, cannot be read or is invalid.
    pub fn read(path: &Path, overrides: &[(&str, &str)]) -> Result<Self> {
        let mut document = Document::parse(Source::read(path)?)?;
        overrides.iter().for_each(|(key, value)| document.set_by_flag(key, Value::Text((*value).to_owned())));
        Self::from_document(&document)
    }

    pub(crate) fn from_document(document: &Document) -> Result<Self> {
        let root = document.root();
        root.only_keys(&[KEYS, target::KEYS].concat())?;
        root.optional("format", |format| format.whole(1..=1))?;
        refuse_unbuilt(&root)?;
        let target = target::read(&root)?;
        if let Some(port) = root.get("port").filter(|_| target.port.kind != crate::cost::PortKind::Icap || target.port.width != 32) {
            return Err(port
                .error("the filter loads itself through the 32-bit ICAP")
                .help("give only the port's `clock`, `efficiency` and `energy`"));
        }
        let (modes, shifts): (Vec<Mode>, Vec<Option<u32>>) = modes::read(&root)?.into_iter().unzip();
        let clock = root.optional("clock", |clock| clock.quantity(Unit::Hertz))?.unwrap_or(DEFAULT_CLOCK);
        let unless_auto = |key: &str| root.get(key).filter(|node| !node.is_word("auto"));
        let or_auto = |error: Error| {
            let remedy = format!("{}, or `auto`", error.remedy().unwrap_or_default());
            error.help(remedy)
        };
        let stem = document.source.path.file_stem().map(|stem| stem.to_string_lossy().into_owned());
        let mut design = Self {
            name: identifier(&root.optional("name", Node::text)?.or(stem).unwrap_or_default(), "filter"),
            target,
            input_width: root.require("input_width", "16")?.whole(2..=modes::MAX_WIDTH)?,
            clocks_per_sample: root.optional("sample_rate", |rate| clocks_per_sample(rate, clock, &modes))?.unwrap_or(1),
            modes,
            clock,
            architecture: root.optional("architecture", Node::choice)?.unwrap_or_default(),
            free_order: root.optional("order", Node::choice)? == Some(Order::Free),
            cycle: root.optional("cycle", Node::flag)?.unwrap_or(false),
            reuse: unless_auto("reuse").map(|reuse| reuse.real(0.0..=1.0)).transpose().map_err(or_auto)?,
            level: unless_auto("level").map(|level| level.whole(0..=16)).transpose().map_err(or_auto)?,
            dsp: root.optional("dsp", |dsp| dsp.whole(0..=100_000))?.unwrap_or(0),
            max_switch_time: root.optional("max_switch_time", |time| time.quantity(Unit::Seconds))?,
            channels: root.optional("channels", |channels| channels.whole(1..=16))?.unwrap_or(1),
            output_width: 0,
            rounding: root.optional("rounding", Node::choice)?.unwrap_or_default(),
            solver: root.optional("solver", Node::choice)?.unwrap_or_default(),
            seed: root.optional("seed", |seed| seed.whole(0..=u64::from(u32::MAX)))?.unwrap_or(0),
            instance: root.optional("instance", target::cell_path)?,
        };
        design.set_output_format(&root, &shifts)?;
        Ok(design)
    }

    fn set_output_format(&mut self, root: &Node<'_>, own_shifts: &[Option<u32>]) -> Result<()> {
        let width = root.optional("output_width", |width| width.whole(2..=96))?;
        let open: Vec<&Mode> = self.modes.iter().zip(own_shifts).filter(|mode| mode.1.is_none()).map(|mode| mode.0).collect();
        let safe = |&shift: &u32| open.iter().all(|mode| width.is_none_or(|width| range_width(self.output_range(mode, shift)) <= width));
        let shift = root.optional("shift", |shift| shift.whole(0..=80))?.or_else(|| (0..=80).find(safe)).unwrap_or(80);
        self.modes.iter_mut().zip(own_shifts).for_each(|(mode, own)| mode.shift = own.unwrap_or(shift));
        self.output_width =
            width.or_else(|| self.modes.iter().map(|mode| range_width(self.output_range(mode, mode.shift))).max()).unwrap_or(1);
        Ok(())
    }

    /// The extremes that the mode can give, after `shift` and rounding but before saturation.
    pub(crate) fn output_range(&self, mode: &Mode, shift: u32) -> (i128, i128) {
        let phase = |phase: usize| {
            let taps = mode.taps.iter().skip(phase).step_by(mode.interpolate as usize);
            taps.map(|&tap| scaled(signed_range(self.input_width), tap.into())).fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        let (low, high) = (0..mode.interpolate as usize).map(phase).fold((0, 0), |a, b| (a.0.min(b.0), a.1.max(b.1)));
        let rounded = |value: i128| {
            let biased = value + if self.rounding == Rounding::Truncate { 0 } else { (1 << shift) >> 1 };
            let tie = self.rounding == Rounding::Convergent && shift > 0 && biased.trailing_zeros() >= shift;
            (biased >> shift) & !i128::from(tie)
        };
        (rounded(low), rounded(high))
    }

    /// The width that holds every exact result.
    pub(crate) fn full_width(&self) -> u32 {
        self.modes.iter().map(|mode| range_width(self.output_range(mode, 0))).max().unwrap_or(1)
    }

    pub(crate) fn may_saturate(&self, mode: &Mode) -> bool {
        range_width(self.output_range(mode, mode.shift)) > self.output_width
    }
}

fn clocks_per_sample(rate: &Node<'_>, clock: f64, modes: &[Mode]) -> Result<u32> {
    let clocks = (clock / rate.quantity(Unit::Hertz)? + 1e-9) as u32;
    let needed = modes.iter().map(|mode| mode.interpolate).max().unwrap_or(1);
    if clocks < needed {
        let cause = format!("a clock of {} MHz gives {clocks} clocks a sample, and the filter needs {needed}", clock / 1e6);
        return Err(rate.error(cause).help("raise `clock`, or lower `sample_rate`, which is the input's"));
    }
    Ok(clocks)
}

/// Values that the design format reserves and that this version cannot build.
fn refuse_unbuilt(root: &Node<'_>) -> Result<()> {
    let refuse = |node: &Node<'_>, key: &str, instead: &str| {
        Err(node.error(format!("`{key}: {}` is not supported by this version", node.text()?)).help(format!("use `{key}: {instead}`")))
    };
    for (key, built) in [("language", "verilog"), ("loader", "icap")] {
        root.get(key).filter(|node| !node.is_word(built)).map_or(Ok(()), |node| refuse(&node, key, built))?;
    }
    root.get("architecture")
        .filter(|node| ["remb", "kcm", "da"].iter().any(|name| node.is_word(name)))
        .map_or(Ok(()), |node| refuse(&node, "architecture", "auto"))?;
    root.optional("reload", |node| if node.flag()? { refuse(node, "reload", "false") } else { Ok(()) }).map(drop)
}
