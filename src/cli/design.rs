//! The arguments that `build` and `explore` share: a design file, or coefficient files and flags.

use std::path::PathBuf;

use super::key_flags::key_flags;
use super::terminal::shell_word;
use crate::error::{Error, Result};
use crate::input::taps::Hints;
use crate::input::text::Source;
use crate::input::yaml::{Document, Value};
use crate::model::Design;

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
        /// partial (default), fused, remb, kcm, da, dsp or auto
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
        /// verilog (default) or vhdl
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
        /// Who writes the bitstreams: icap (default) or processor
        loader: "KIND",
        /// Take new taps at run time (kcm, da, dsp)
        #[arg(num_args = 0..=1, default_missing_value = "true")]
        reload: "BOOL",
        /// Circuits that fill the CFGLUT5s of kcm and da side by side; or auto (default)
        table_loaders: "N",
        /// Samples in a line, for 2-D masks
        image_width: "SAMPLES",
        /// What the AXI wrapper does with samples during a switch: stall (default) or drop
        on_switch: "ACTION",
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
#[group(id = "design")]
pub(super) struct Arguments {
    /// A design file, or coefficient files with one mode for each set
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The folder to write
    #[arg(long, short, value_name = "DIR")]
    pub out: PathBuf,
    /// Count LUTs with Yosys, in place of the estimates
    #[arg(long)]
    pub synth: bool,
    #[command(flatten)]
    keys: Keys,
    #[command(flatten, next_help_heading = "For coefficient files")]
    hints: Hints,
}

impl Arguments {
    fn hints(&self) -> impl Iterator<Item = (&'static str, String)> {
        let hints = &self.hints;
        let named = [
            ("sets", hints.sets.map(|sets| sets.to_string())),
            ("width", hints.width.map(|width| width.to_string())),
            ("layout", hints.layout.as_ref().map(ToString::to_string)),
            ("decimal", hints.decimal.as_ref().map(ToString::to_string)),
        ];
        named
            .into_iter()
            .filter_map(|(key, text)| Some((key, text?)))
    }

    /// `forced` keys override the flags too.
    pub fn design(&self, forced: &[(&str, &str)]) -> Result<Design> {
        let mut document = self.document()?;
        self.keys.apply(&mut document);
        forced
            .iter()
            .for_each(|(key, text)| document.set_by_flag(key, Value::Text((*text).to_owned())));
        Design::from_document(&document)
    }

    /// The `build` command with these arguments, but for those that `flags` sets.
    pub fn build_command(&self, flags: &str) -> String {
        let given = self
            .keys
            .given()
            .map(|(key, text)| (key, text.clone()))
            .chain(self.hints())
            .map(|(key, text)| [format!("--{}", key.replace('_', "-")), text]);
        let kept = given
            .filter(|[flag, _]| !flags.split(' ').any(|set| set == flag))
            .flatten();
        let words = self
            .files
            .iter()
            .map(|file| file.display().to_string())
            .chain(kept)
            .chain(self.synth.then(|| "--synth".into()));
        format!(
            "modeweave build {} {flags} --out out",
            words
                .map(|word| shell_word(&word))
                .collect::<Vec<_>>()
                .join(" ")
        )
    }

    fn document(&self) -> Result<Document> {
        let hints: Vec<(String, Value)> = self
            .hints()
            .map(|(key, text)| (key.to_owned(), Value::Text(text)))
            .collect();
        let is_design = |path: &PathBuf| {
            path.extension().is_some_and(|extension| {
                ["yaml", "yml"]
                    .iter()
                    .any(|yaml| extension.eq_ignore_ascii_case(yaml))
            })
        };
        match &self.files[..] {
            [path] if is_design(path) && hints.is_empty() => Document::parse(Source::read(path)?),
            files if files.iter().any(is_design) => {
                Err(Error::bad_input("a design file stands alone")
                    .help("name coefficient files, and their `sets` or `width`, under its `modes`"))
            }
            files => {
                let mode = |path: &PathBuf| {
                    Value::Map(
                        [(
                            "file".to_owned(),
                            Value::Text(path.to_string_lossy().into_owned()),
                        )]
                        .into_iter()
                        .chain(hints.clone())
                        .collect(),
                    )
                };
                let mut document = Document::from_flags();
                document.set_by_flag("modes", Value::List(files.iter().map(mode).collect()));
                document.set_by_flag("input_width", Value::Integer(16));
                Ok(document)
            }
        }
    }
}
