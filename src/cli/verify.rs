//! `modeweave verify`.

use std::path::PathBuf;

use super::terminal::Answer;
use crate::error::Result;
use crate::units::grouped;
use crate::verify::{Simulator, verify};

super::keywords::flag_values!(crate::verify::Simulator);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave verify out\n  modeweave verify out --simulator verilator --seed 7"
)]
pub(super) struct Arguments {
    /// A folder that `build` wrote
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// [default: the first that is installed]
    #[arg(long)]
    simulator: Option<Simulator>,
    /// Seeds the stimulus
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let result = verify(&arguments.folder, arguments.simulator, arguments.seed)?;
    let [compared, switches, resets, clocks] = [
        result.compared,
        result.switches,
        result.resets,
        result.clocks,
    ]
    .map(grouped);
    let line = match &result.failure {
        None => format!(
            "PASS in {}: {compared} outputs equal exact convolution, over {switches} switches, {resets} resets and {clocks} clocks.",
            result.simulator
        ),
        Some(failure) => format!(
            "FAIL in {}, after {compared} correct outputs: {failure}",
            result.simulator
        ),
    };
    Ok(Answer {
        success: result.passed,
        ..Answer::new(&result, &[line])
    })
}
