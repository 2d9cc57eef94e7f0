//! Signals and leaving. CBC installs handlers of its own, so signals are blocked and awaited, not handled.

use std::process::ExitCode;

use crate::budget::Budget;

#[cfg(unix)]
use nix::sys::signal::{SigSet, Signal};

/// Makes Ctrl-C end the search, not the program. Call it before any thread starts.
pub(super) fn interrupt_on_ctrl_c(budget: &Budget) {
    #[cfg(unix)]
    {
        let (signals, budget) = (SigSet::from(Signal::SIGINT), budget.clone());
        if signals.thread_block().is_ok() {
            std::thread::spawn(move || signals.wait().map(|_| budget.interrupt()));
        }
    }
}

#[cfg(unix)]
fn fatal_signals() -> SigSet {
    [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP]
        .into_iter()
        .collect()
}

/// Starts the worker threads deaf to signals, so that [`uninterrupted`] holds for the whole process.
pub(super) fn start_workers() {
    uninterrupted(|| drop(rayon::ThreadPoolBuilder::new().build_global()));
}

/// A signal that would end the program waits until `job` is done.
pub(super) fn uninterrupted<T>(job: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    let _ = fatal_signals().thread_block();
    let result = job();
    #[cfg(unix)]
    let _ = fatal_signals().thread_unblock();
    result
}

/// An abandoned solver may still be running, and must not see C++'s static objects destroyed.
pub(super) fn exit(status: u8) -> ExitCode {
    #[cfg(unix)]
    if crate::ilp::is_running() {
        // SAFETY: `_exit` has no preconditions, and all output has been flushed.
        unsafe { nix::libc::_exit(status.into()) }
    }
    ExitCode::from(status)
}
