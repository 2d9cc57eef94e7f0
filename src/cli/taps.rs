//! `modeweave taps`, and the flags that say how to read a coefficient file.

use std::path::PathBuf;

use super::keywords::flag_values;
use super::terminal::{Answer, counted};
use crate::error::Result;
use crate::flow;
use crate::input::taps::{Hints, SetLayout};
use crate::input::text::Decimal;
use crate::model::draft::MAX_WIDTH;
use crate::report::taps::{TapValue, TapsReport};
use crate::units::Bits;

const TAPS_PER_LINE: usize = 8;

flag_values!(SetLayout, Decimal);

#[derive(clap::Args)]
#[command(after_help = "Examples:
  modeweave taps lowpass.fcf
  modeweave taps bank.coe --width 18 --sets 4")]
pub(super) struct Arguments {
    /// Coefficients as .coe, .fcf, .ftr, .npy, CSV, plain text, or arrays in C, HDL, MATLAB or
    /// Python
    file: PathBuf,
    #[command(flatten)]
    hint_flags: HintFlags,
}

#[derive(clap::Args)]
pub(super) struct HintFlags {
    /// The file holds this many sets of equal length, one after the other
    #[arg(long, value_name = "N")]
    sets: Option<usize>,
    /// Hexadecimal and binary values are two's complement of this many bits
    #[arg(long, value_name = "BITS")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i64::from(MAX_WIDTH.0)))]
    width: Option<u32>,
    /// How the sets of a table lie
    #[arg(long)]
    layout: Option<SetLayout>,
    /// The decimal mark
    #[arg(long)]
    decimal: Option<Decimal>,
}

impl HintFlags {
    pub fn hints(&self) -> Hints {
        Hints {
            sets: self.sets,
            width: self.width.map(Bits),
            layout: self.layout,
            decimal: self.decimal,
        }
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let report = flow::taps::taps(&arguments.file, arguments.hint_flags.hints())?;
    Ok(Answer::new(&report, &summary(&report)))
}

fn summary(report: &TapsReport) -> Vec<String> {
    let mut lines = Vec::new();
    for (number, (taps, name)) in report.sets.iter().zip(&report.names).enumerate() {
        let title = match name {
            Some(name) => format!("set {number} ({name})"),
            None => format!("set {number}"),
        };
        lines.push(format!("{title}: {}", description(taps)));
        for line in taps.chunks(TAPS_PER_LINE) {
            lines.push(format!("  {}", itertools::join(line, "  ")));
        }
    }
    lines
}

/// As `31 taps, real, symmetric`.
fn description(taps: &[TapValue]) -> String {
    let kind = if taps.iter().all(TapValue::is_integer) {
        "integer"
    } else {
        "real"
    };
    let symmetry = if taps.iter().eq(taps.iter().rev()) {
        "symmetric"
    } else {
        "not symmetric"
    };
    format!("{}, {kind}, {symmetry}", counted(taps.len(), "tap"))
}
