//! Design files.

mod modes;
mod output_format;
mod recipe;

use std::path::Path;

use crate::bits::signed_width;
use crate::error::{Error, Result};
use crate::identifier::identifier;
use crate::input::target;
use crate::input::text::{Source, Unit};
use crate::input::yaml::{Document, Node, Value};
use crate::model::PortKind;
use crate::model::architecture::ArchitectureKind;
use crate::model::{Design, Filter, Interface, Limits, Loader, Mode, Target};
use crate::units::{Bits, Hertz, Seconds};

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
    "image_width",
    "on_switch",
    "table_loaders",
];
const DEFAULT_CLOCK: f64 = 100e6;

impl Design {
    /// Reads a design file. `overrides` are top-level keys and their values, as `("reuse", "0.5")`.
    ///
    /// # Errors
    /// If the file, or a file that it names, cannot be read or is invalid.
    pub fn read(path: &Path, overrides: &[(&str, &str)]) -> Result<Self> {
        Self::parse(Source::read(path)?, overrides)
    }

    pub(crate) fn parse(source: Source, overrides: &[(&str, &str)]) -> Result<Self> {
        let mut document = Document::parse(source)?;
        overrides
            .iter()
            .for_each(|(key, value)| document.set_by_flag(key, Value::Text((*value).to_owned())));
        Self::from_document(&document)
    }

    pub(crate) fn from_document(document: &Document) -> Result<Self> {
        let root = document.root();
        root.only_keys(&[KEYS, target::KEYS].concat())?;
        root.optional("format", |format| format.whole(1..=1))?;
        let loader = root.optional("loader", Node::choice)?.unwrap_or_default();
        let target = read_target(&root, loader)?;
        let (modes, image) = modes::read(&root)?;
        let (modes, shifts): (Vec<Mode>, Vec<Option<u32>>) = modes.into_iter().unzip();
        let architecture = match root.get("architecture") {
            Some(node) if node.is_word("auto") => None,
            Some(node) => Some(node.choice().map_err(|error| {
                let remedy = format!("{}, auto", error.remedy().unwrap_or_default());
                error.help(remedy)
            })?),
            None => Some(ArchitectureKind::Partial),
        };
        let clock = root
            .optional("clock", |clock| clock.quantity(Unit::Hertz))?
            .unwrap_or(DEFAULT_CLOCK);
        let unless_auto = |key: &str| root.get(key).filter(|node| !node.is_word("auto"));
        let or_auto = |error: Error| {
            let remedy = format!("{}, or `auto`", error.remedy().unwrap_or_default());
            error.help(remedy)
        };
        let stem = document
            .source
            .path
            .file_stem()
            .map(|stem| stem.to_string_lossy().into_owned());
        let mut design = Self {
            name: identifier(
                &root
                    .optional("name", Node::text)?
                    .or(stem)
                    .unwrap_or_default(),
                "filter",
            ),
            target,
            interface: Interface {
                clock: Hertz(clock),
                clocks_per_sample: root
                    .optional("sample_rate", |rate| clocks_per_sample(rate, clock, &modes))?
                    .unwrap_or(1),
                sample_rate: root
                    .optional("sample_rate", |rate| rate.quantity(Unit::Hertz))?
                    .map(Hertz),
                instance: root.optional("instance", target::cell_path)?,
                language: root.optional("language", Node::choice)?.unwrap_or_default(),
                loader,
                on_switch: root
                    .optional("on_switch", Node::choice)?
                    .unwrap_or_default(),
            },
            filter: Filter {
                input_width: Bits(
                    root.require("input_width", "16")?
                        .whole(2..=modes::MAX_WIDTH)?,
                ),
                reload: reload_width(&root, architecture, &modes)?.map(Bits),
                modes: modes.into(),
                channels: root
                    .optional("channels", |channels| channels.whole(1..=16))?
                    .unwrap_or(1),
                output_width: Bits(0),
                rounding: root.optional("rounding", Node::choice)?.unwrap_or_default(),
                image,
            },
            limits: Limits {
                architecture,
                order: root.optional("order", Node::choice)?.unwrap_or_default(),
                cycle: root.optional("cycle", Node::flag)?.unwrap_or(false),
                reuse: unless_auto("reuse")
                    .map(|reuse| reuse.real(0.0..=1.0))
                    .transpose()
                    .map_err(or_auto)?,
                level: unless_auto("level")
                    .map(|level| level.whole(0..=16))
                    .transpose()
                    .map_err(or_auto)?,
                dsp: root
                    .optional("dsp", |dsp| dsp.whole(0..=100_000))?
                    .unwrap_or(0),
                max_switch_time: root
                    .optional("max_switch_time", |time| time.quantity(Unit::Seconds))?
                    .map(Seconds),
                solver: root.optional("solver", Node::choice)?.unwrap_or_default(),
                seed: root
                    .optional("seed", |seed| seed.whole(0..=u64::from(u32::MAX)))?
                    .unwrap_or(0),
                table_loaders: unless_auto("table_loaders")
                    .map(|count| count.whole(1..=8192))
                    .transpose()
                    .map_err(or_auto)?,
            },
        };
        design.filter.set_output_format(&root, &shifts)?;
        Ok(design)
    }
}

fn widest_tap(modes: &[Mode]) -> u32 {
    modes
        .iter()
        .flat_map(|mode| &mode.taps)
        .map(|&tap| signed_width(tap.into()))
        .max()
        .unwrap_or(1)
}

fn read_target(root: &Node<'_>, loader: Loader) -> Result<Target> {
    let target = target::read_target(root, loader == Loader::Processor)?;
    if let Some(port) = root.get("port").filter(|_| {
        loader == Loader::Icap
            && (target.port.kind, target.port.width) != (PortKind::Icap, Bits(32))
    }) {
        return Err(port
            .error("the filter loads itself through the 32-bit ICAP")
            .help("give only the port's `clock`, `efficiency` and `energy`, or set `loader: processor`"));
    }
    Ok(target)
}

fn reload_width(
    root: &Node<'_>,
    architecture: Option<ArchitectureKind>,
    modes: &[Mode],
) -> Result<Option<u32>> {
    let Some(node) = root.get("reload") else {
        return Ok(None);
    };
    if node.flag()? && !architecture.is_none_or(ArchitectureKind::can_reload) {
        return Err(node
            .error("this architecture has its taps built in, and cannot `reload`")
            .help("set `architecture` to kcm, da, dsp or auto"));
    }
    let width = root.optional("coefficient_width", |width| {
        width.whole(2..=modes::MAX_WIDTH)
    })?;
    Ok(node
        .flag()?
        .then(|| width.unwrap_or(widest_tap(modes).max(modes::DEFAULT_WIDTH))))
}

fn clocks_per_sample(rate: &Node<'_>, clock: f64, modes: &[Mode]) -> Result<u32> {
    let clocks = (clock / rate.quantity(Unit::Hertz)? + 1e-9) as u32;
    let needed = modes
        .iter()
        .map(|mode| mode.rate.interpolate)
        .max()
        .unwrap_or(1);
    if clocks < needed {
        let cause = format!(
            "a clock of {} MHz gives {clocks} clocks a sample, and the filter needs {needed}",
            clock / 1e6
        );
        return Err(rate
            .error(cause)
            .help("raise `clock`, or lower `sample_rate`, which is the input's"));
    }
    Ok(clocks)
}
