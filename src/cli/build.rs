//! `modeweave build`.

use std::path::PathBuf;

use super::signals;
use super::terminal::{Answer, counted, progress, region_lines};
use crate::error::{Error, Result};
use crate::flow;
use crate::report::{BuildReport, grouped, name_of};
use crate::source::{Document, Source, Value};
use crate::spec::{Design, Hints};

/// Flags that set the top-level key of the same name. `spec` checks their values, as it does the file's.
macro_rules! key_flags {
    ($(#[$title:meta])* $name:ident { $($(#[$doc:meta])* $key:ident: $value:literal),* $(,)? }) => {
        #[derive(clap::Args)]
        $(#[$title])*
        pub(super) struct $name {
            $($(#[$doc])* #[arg(long, value_name = $value, allow_negative_numbers = true)] $key: Option<String>,)*
        }

        impl $name {
            pub(super) fn apply(&self, document: &mut crate::source::Document) {
                $(self.$key.iter().for_each(|text| document.set_by_flag(stringify!($key), crate::source::Value::Text(text.clone())));)*
            }
        }
    };
}
pub(super) use key_flags;

key_flags! {
    #[command(next_help_heading = "Design keys, which override the file")]
    Keys {
        /// The top level's name
        name: "NAME",
        /// A part, a board, or a device file
        device: "PART",
        /// Bits of a sample [with coefficient files: 16]
        input_width: "BITS",
        /// Real taps are quantised to this [default: 16]
        coefficient_width: "BITS",
        /// The filter's clock [default: 100 MHz]
        clock: "FREQUENCY",
        /// Of the input; clocks to spare fold the arithmetic
        sample_rate: "FREQUENCY",
        /// partial (default), fused, dsp or auto
        architecture: "KIND",
        /// fixed (default), or free to let the tool order the modes
        order: "ORDER",
        /// The last mode leads to the first
        #[arg(num_args = 0..=1, default_missing_value = "true")]
        cycle: "BOOL",
        /// The share of a mode that is in place before its switch: 0 to 1, or auto (default)
        reuse: "SHARE",
        /// A module holds up to 2^level taps; or auto (default)
        level: "LEVEL",
        /// DSP blocks that the filter may use [default: 0]
        dsp: "BLOCKS",
        /// For every ordered pair of modes, like "2 ms"
        max_switch_time: "TIME",
        /// verilog
        language: "HDL",
        /// Side by side in tdata, under one mode [default: 1]
        channels: "N",
        /// Keep the last of every M outputs
        decimate: "M",
        /// Give L outputs for every sample
        interpolate: "L",
        /// Bits of a result [default: full precision]
        output_width: "BITS",
        /// Bits to drop [default: the least that cannot saturate]
        shift: "BITS",
        /// convergent (default), half-up or truncate
        rounding: "RULE",
        /// icap
        loader: "KIND",
        /// false
        #[arg(num_args = 0..=1, default_missing_value = "true")]
        reload: "BOOL",
        /// For mapping: auto (default), ilp, ilp-assignment, greedy, hill or search
        solver: "SOLVER",
        /// Seeds the mapping search
        seed: "N",
        /// The filter's path in your design, for the constraints
        instance: "PATH",
        /// The share of a region's LUTs left free for routing [default: 0.2]
        slack: "SHARE",
        /// false gives smaller bitstreams on 7-series [default: true]
        reset_after_reconfig: "BOOL",
        /// Your Vivado's version, like 2023.2
        vivado: "VERSION",
    }
}

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave build examples/spectrum-sensor/design.yaml --out out\n  modeweave build wide.coe narrow.coe --device xc7z020 --reuse 0 --out out"
)]
pub(super) struct Arguments {
    /// A design file, or coefficient files with one mode for each set
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder to write
    #[arg(long, short, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten, next_help_heading = "For coefficient files")]
    hints: Hints,
}

fn document(arguments: &Arguments) -> Result<Document> {
    let hints = &arguments.hints;
    let named = [
        ("sets", hints.sets.map(|sets| sets.to_string())),
        ("width", hints.width.map(|width| width.to_string())),
        ("layout", hints.layout.as_ref().map(name_of)),
        ("decimal", hints.decimal.as_ref().map(name_of)),
    ];
    let hints: Vec<(String, Value)> = named.into_iter().filter_map(|(key, text)| Some((key.to_owned(), Value::Text(text?)))).collect();
    let is_design =
        |path: &PathBuf| path.extension().is_some_and(|extension| ["yaml", "yml"].iter().any(|yaml| extension.eq_ignore_ascii_case(yaml)));
    match &arguments.files[..] {
        [path] if is_design(path) && hints.is_empty() => Document::parse(Source::read(path)?),
        files if files.iter().any(is_design) => {
            Err(Error::bad_input("a design file stands alone")
                .help("name coefficient files, and their `sets` or `width`, under its `modes`"))
        }
        files => {
            let mode = |path: &PathBuf| {
                Value::Map(
                    [("file".to_owned(), Value::Text(path.to_string_lossy().into_owned()))].into_iter().chain(hints.clone()).collect(),
                )
            };
            let mut document = Document::from_flags();
            document.set_by_flag("modes", Value::List(files.iter().map(mode).collect()));
            document.set_by_flag("input_width", Value::Integer(16));
            Ok(document)
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    signals::start_workers();
    let mut document = document(arguments)?;
    arguments.keys.apply(&mut document);
    let built = flow::build_with_progress(&Design::from_document(&document)?, &progress("Weighing designs"))?;
    signals::uninterrupted(|| built.write(&arguments.out))?;
    let out = arguments.out.display();
    let mut lines = summary(&built.report);
    lines.extend([format!("\nWrote {out}; see {out}/report.html. Next:"), format!("  modeweave verify {out}")]);
    lines.extend(
        built
            .files
            .contains_key("vivado/build.tcl")
            .then(|| format!("  vivado -mode batch -source {out}/vivado/build.tcl   (put your pins in {out}/vivado/user.tcl)")),
    );
    Ok(Answer::new(&built.report, &lines))
}

fn summary(report: &BuildReport) -> Vec<String> {
    let lengths: Vec<String> =
        report.modes.iter().take(12).map(|mode| mode.taps.len().to_string()).chain((report.modes.len() > 12).then(|| "…".into())).collect();
    let in_regions: u64 = report.regions.iter().map(|region| region.capacity.lut).sum();
    let mut lines = vec![
        format!("{} on {}: {} of {} taps", report.name, report.device, counted(report.modes.len(), "mode"), lengths.join(", ")),
        format!(
            "{}, level {}, reuse {:.2}; {} bits in, {} out; latency {} clocks",
            name_of(&report.architecture),
            report.level,
            report.reuse,
            report.input_width,
            report.output_width,
            report.latency
        ),
        format!(
            "Fabric: about {} LUTs, {} of them in {}; {}.",
            grouped(report.fabric_lut),
            grouped(in_regions),
            counted(report.regions.len(), "region"),
            counted(report.fixed.dsp as usize, "DSP block")
        ),
    ];
    lines.extend(region_lines(&report.regions, &report.switches));
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    lines
}
