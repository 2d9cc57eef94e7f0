//! `modeweave taps`.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::terminal::{Answer, counted};
use crate::error::Result;
use crate::input::taps::{Hints, read_taps};

super::keywords::flag_values!(crate::input::taps::Layout, crate::input::text::Decimal);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave taps lowpass.fcf\n  modeweave taps bank.coe --width 18 --sets 4"
)]
pub(super) struct Arguments {
    /// Coefficients as .coe, .fcf, .ftr, .npy, CSV, plain text, or arrays in C, HDL, MATLAB or Python
    file: PathBuf,
    #[command(flatten)]
    hints: Hints,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let sets = read_taps(&arguments.file, arguments.hints)?.sets;
    let number = |value: f64| {
        if value.fract() == 0.0 && value.abs() < 1e15 {
            json!(value as i64)
        } else {
            json!(value)
        }
    };
    let values: Vec<Vec<Value>> = sets
        .iter()
        .map(|set| set.taps.iter().map(|tap| number(tap.value)).collect())
        .collect();
    let mut lines = Vec::new();
    for (index, (set, values)) in sets.iter().zip(&values).enumerate() {
        let name = set
            .name
            .as_ref()
            .map(|name| format!(" ({name})"))
            .unwrap_or_default();
        let kind = if values.iter().all(Value::is_i64) {
            "integer"
        } else {
            "real"
        };
        let symmetric = if values.iter().eq(values.iter().rev()) {
            "symmetric"
        } else {
            "not symmetric"
        };
        lines.push(format!(
            "set {index}{name}: {}, {kind}, {symmetric}",
            counted(values.len(), "tap")
        ));
        lines.extend(values.chunks(8).map(|line| {
            line.iter()
                .map(|value| format!("  {value}"))
                .collect::<String>()
        }));
    }
    Ok(Answer::new(
        &json!({"sets": values, "names": sets.iter().map(|set| &set.name).collect::<Vec<_>>()}),
        &lines,
    ))
}
