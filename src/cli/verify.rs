//! `modeweave verify`.

use std::path::{Path, PathBuf};

use super::force::ForceFlag;
use super::keywords::flag_values;
use super::simulate::unless_dash;
use super::terminal::{Answer, counted, ticking_progress};
use crate::error::Result;
use crate::output::folder::{Command, is_standard_output};
use crate::units::listed;
use crate::verify::{
    Simulator, UserInput, Verification, VerifyOptions, WaveFile, WrapperVerification, verify_with,
};

flag_values!(Simulator);

const EXAMPLES: &str = "Examples:
  modeweave verify out
  modeweave verify out --simulator verilator --seed 7
  modeweave verify out --input capture.csv --mode narrow --waves capture.vcd";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A folder that `build` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// [default: whichever is quicker of icarus and verilator; ghdl for VHDL]
    #[arg(long)]
    simulator: Option<Simulator>,
    /// Seeds the stimulus
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Your samples, as CSV or .npy, in place of the stimulus; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "seed")]
    input: Option<PathBuf>,
    /// The mode for those samples, by name or number [default: the first]
    #[arg(long, value_name = "NAME", requires = "input")]
    mode: Option<String>,
    /// The input's columns to take, by heading or by number from 1
    #[arg(long, value_name = "A,B", value_delimiter = ',', requires = "input")]
    columns: Vec<String>,
    /// Writes every signal as VCD, or as FST if the name ends so
    #[arg(long, value_name = "FILE")]
    waves: Option<PathBuf>,
    #[command(flatten)]
    force: ForceFlag,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let input = arguments.input.as_deref().map(|file| UserInput {
        file: unless_dash(file, "/dev/stdin"),
        mode: arguments.mode.as_deref(),
        columns: &arguments.columns,
    });
    let writer = arguments.force.writer(Command::Verify);
    let options = VerifyOptions {
        simulator: arguments.simulator,
        seed: arguments.seed,
        input,
        waves: arguments
            .waves
            .as_deref()
            .map(|path| WaveFile { path, writer }),
    };
    let verification = verify_with(&arguments.folder, &options, &ticking_progress("Simulating"))?;

    let mut lines = vec![verdict(&verification, arguments.input.as_deref())];
    let wrapper = verification
        .wrapper
        .as_ref()
        .filter(|_| verification.passed);
    lines.extend(wrapper.map(wrapper_line));
    lines.extend(
        verification
            .notes
            .iter()
            .map(|note| format!("Note: {note}")),
    );
    if let Some(waves) = &verification.waves {
        lines.push(format!("Wrote {waves}; clock n rises at 10n + 5 ns."));
    }
    Ok(Answer {
        is_aside: arguments.waves.as_deref().is_some_and(is_standard_output),
        success: verification.passed,
        ..Answer::new(&verification, &lines)
    })
}

fn verdict(verification: &Verification, input: Option<&Path>) -> String {
    if let Some(failure) = &verification.failure {
        let (simulator, compared) = match &verification.wrapper {
            Some(wrapper) => (&wrapper.simulator, wrapper.compared),
            None => (&verification.simulator, verification.compared),
        };
        let compared = counted(compared, "correct output");
        return format!("FAIL in {simulator}, after {compared}: {failure}");
    }
    let simulator = &verification.simulator;
    let compared = counted(verification.compared, "output");
    let clocks = counted(verification.clocks, "clock");
    let passed = format!("PASS in {simulator}: {compared} equalled exact convolution");
    if let Some(input) = input {
        return format!("{passed}, for the samples of {}.", input.display());
    }
    let events = events([
        (verification.switches, "switch"),
        (verification.resets, "reset"),
        (verification.reloads, "reload"),
        (verification.failed_loads, "failed load"),
    ]);
    format!("{passed}, over {clocks} with {events}.")
}

fn wrapper_line(wrapper: &WrapperVerification) -> String {
    let simulator = &wrapper.simulator;
    let compared = counted(wrapper.compared, "output");
    let clocks = counted(wrapper.clocks, "clock");
    let events = events([
        (wrapper.packets, "packet"),
        (wrapper.dropped, "dropped sample"),
        (wrapper.accesses, "register access"),
    ]);
    format!("The AXI wrapper passes in {simulator}: {compared}, over {clocks} with {events}.")
}

/// As `11 switches and 8 resets`, without the kinds that did not occur.
fn events<const KINDS: usize>(counts: [(u64, &str); KINDS]) -> String {
    let occurred = counts.into_iter().filter(|&(count, _)| count > 0);
    let phrases: Vec<String> = occurred.map(|(count, kind)| counted(count, kind)).collect();
    listed(&phrases)
}
