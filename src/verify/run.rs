//! One verification, from the folder to the verdict.

use std::path::Path;

use super::judge::judge;
use super::promise::FilterPromise;
use super::script::write_script;
use super::simulator::Simulator;
use super::testbench::BenchFolder;
use super::verification::Verification;
use crate::error::Result;

/// Simulates the filter in `folder`, with the first simulator for its language that is installed,
/// unless `simulator` says which.
///
/// # Errors
/// If the folder is not a built filter, or no simulator is installed. A mismatch is a
/// [`Verification`] that has not passed.
pub fn verify(folder: &Path, simulator: Option<Simulator>, seed: u64) -> Result<Verification> {
    let promise = FilterPromise::read(folder)?;
    let simulator = Simulator::find(simulator, promise.language)?;
    let script = write_script(&promise, seed);
    let bench = BenchFolder::new(folder, &promise, &script)?;

    let outcome = simulator.run(&bench)?.and_then(|()| bench.trace());
    let mut verification = match outcome {
        Ok(trace) => judge(&promise, &script, &trace),
        Err(failure) => Verification {
            failure: Some(failure.to_string()),
            ..Verification::default()
        },
    };
    verification.simulator = simulator.program().into();
    Ok(verification)
}
