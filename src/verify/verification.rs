//! The outcome of a simulation, and the ways in which one fails.

use std::path::PathBuf;
use std::process::ExitStatus;

use serde::Serialize;

use crate::model::Mishap;
use crate::units::counted;

/// What a simulation showed.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Every output was right, known and on time.
    pub passed: bool,
    /// The program that ran.
    pub simulator: String,
    /// Output beats compared bit for bit.
    pub compared: u64,
    /// Output beats flagged as settling, which need only be known.
    pub settling: u64,
    /// Changes of mode.
    pub switches: u64,
    /// Resets, some of them in the middle of a load.
    pub resets: u64,
    /// Packets of new taps.
    pub reloads: u64,
    /// Loads that were made to fail, and were then tried again.
    pub failed_loads: u64,
    /// Clocks simulated.
    pub clocks: u64,
    /// The first thing that went wrong.
    pub failure: Option<String>,
    /// The run of the AXI wrapper; `None` if it had none, or the filter failed.
    pub wrapper: Option<WrapperVerification>,
    /// The file of waves that was written.
    pub waves: Option<String>,
    /// What was not checked, and how a file of samples was read, in sentences.
    pub notes: Vec<String>,
}

/// What the simulation of the AXI wrapper showed.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct WrapperVerification {
    /// The program that ran.
    pub simulator: String,
    /// Output beats compared bit for bit.
    pub compared: u64,
    /// Output beats with `tlast`.
    pub packets: u64,
    /// Samples dropped during switches.
    pub dropped: u64,
    /// Reads and writes of its registers.
    pub accesses: u64,
    /// Clocks simulated.
    pub clocks: u64,
}

/// Why RTL does not pass. That is a result, and not an error of the command.
#[derive(Debug, thiserror::Error)]
pub(super) enum SimulationFailure {
    #[error("{} failed ({status}):\n{messages}", program.display())]
    DidNotRun {
        program: PathBuf,
        status: ExitStatus,
        messages: String,
    },
    #[error("the simulation printed nothing for {seconds} s, as with a loop that has no register")]
    FellSilent { seconds: u64 },
    #[error("line {number} of the simulation's trace is malformed: {quoted_line}")]
    MalformedTrace { number: usize, quoted_line: String },
    #[error("clock {clock}, in mode `{mode}`: {fault}")]
    BadOutput {
        clock: u64,
        mode: String,
        fault: OutputFault,
    },
    #[error("after clock {clock}, the filter stopped taking input")]
    Stalled { clock: u64 },
    #[error("{} never came at the end", counted(count, "output"))]
    OutputsMissing { count: usize },
    #[error("mode `{mode}` gave no settled output")]
    NeverSettled { mode: String },
    #[error(
        "the filter takes {} for a sample, and `clocks_per_sample` is {reported}",
        counted(kept, "clock")
    )]
    WrongPeriod { kept: u64, reported: u64 },
}

/// What is wrong with the filter's outputs on one clock.
#[derive(Debug, thiserror::Error)]
pub(super) enum OutputFault {
    #[error("an output is unknown, as from a region that is not decoupled")]
    Unknown,
    #[error("an output was due at clock {due}, {delay} after its sample")]
    Untimely { due: u64, delay: u64 },
    #[error("a sample was held up, and `tready` was due at clock {due}")]
    NotReady { due: u64 },
    #[error("a sample was taken, and `clocks_per_sample` has `tready` low until clock {due}")]
    ReadyTooSoon { due: u64 },
    #[error("a mode's number was held up, and nothing had to be loaded")]
    ModeHeldUp,
    #[error("`tready` is high in a reset")]
    ReadyInReset,
    #[error("an output without a sample")]
    Unprompted,
    #[error("an output is still flagged after the mode's `settling`")]
    StillSettling,
    #[error("an output is not flagged, and lies within the mode's `settling`")]
    SettlingUnflagged,
    #[error("an output is flagged, and with `history: clear` none settles")]
    FlaggedThoughCleared,
    #[error("an output is not flagged, and the mode's last packet was unsound")]
    BadTapsUnflagged,
    #[error("an output is not flagged after a load with {0}")]
    FailedLoadUnflagged(Mishap),
    #[error("`load_error` is low after a load with {0}")]
    NoLoadError(Mishap),
    #[error("`load_error` is high, and nothing was wrong with the last load")]
    FalseLoadError,
    #[error("`reload_error` is low after an unsound packet")]
    NoReloadError,
    #[error("`reload_error` is high, and no unsound packet came last")]
    FalseReloadError,
    #[error(
        "the output is {}, and convolution gives {}",
        by_channel(actual),
        by_channel(exact)
    )]
    Wrong { actual: Vec<i128>, exact: Vec<i128> },
}

/// As `-7`, or for several channels as `[-7, 12]`.
fn by_channel(values: &[i128]) -> String {
    match values {
        [only] => only.to_string(),
        several => format!("{several:?}"),
    }
}
