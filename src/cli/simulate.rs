//! `modeweave simulate`.

use std::path::{Path, PathBuf};

use super::force::ForceFlag;
use super::terminal::{Answer, counted, progress};
use crate::error::Result;
use crate::flow::simulate::{SimulateRequest, simulate};
use crate::output::folder::{Command, is_standard_output};
use crate::report::simulate::SimulateReport;

const EXAMPLES: &str = "Examples:
  modeweave simulate out --input capture.csv --output filtered.csv
  modeweave simulate out --input iq.npy --output filtered.npy --mode wcdma
  modeweave simulate out --input iladata.csv --columns adc_i,adc_q --output -";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A folder that `build` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Integers as CSV or .npy, with a column for each channel; `-` is standard input
    #[arg(long, short, value_name = "FILE")]
    input: PathBuf,
    /// The input's columns to take, by heading or by number from 1
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    columns: Vec<String>,
    /// .npy if its name ends so, and else CSV; `-` is standard output
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,
    /// By its name or its number [default: the first]
    #[arg(long, value_name = "NAME")]
    mode: Option<String>,
    #[command(flatten)]
    force: ForceFlag,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let request = SimulateRequest {
        folder: &arguments.folder,
        input: unless_dash(&arguments.input, "/dev/stdin"),
        columns: &arguments.columns,
        mode: arguments.mode.as_deref(),
        output: unless_dash(&arguments.output, "/dev/stdout"),
        writer: arguments.force.writer(Command::Simulate),
    };
    let report = simulate(&request, &progress("Outputs"))?;
    Ok(Answer {
        is_aside: is_standard_output(request.output),
        ..Answer::new(&report, &summary(&report))
    })
}

pub(super) fn unless_dash<'a>(path: &'a Path, stream: &'static str) -> &'a Path {
    if path == Path::new("-") {
        Path::new(stream)
    } else {
        path
    }
}

fn summary(report: &SimulateReport) -> Vec<String> {
    let SimulateReport {
        name, mode, output, ..
    } = report;
    let inputs = counted(report.input_samples, "sample");
    let outputs = counted(report.output_samples, "output");
    let channels = match report.channels {
        1 => String::new(),
        channels => format!(" on each of {channels} channels"),
    };
    let mut lines = vec![format!(
        "Wrote {output}: {outputs} from {inputs}{channels}, through {name} in mode {mode}."
    )];
    lines.extend(report.notes.iter().map(|note| format!("Note: {note}")));
    if report.saturated > 0 {
        let saturated = counted(report.saturated, "output");
        lines.push(format!("Note: {saturated} saturated."));
    }
    lines
}
