//! Signals and leaving. CBC installs handlers of its own, so signals are blocked and awaited, not
//! handled.

use std::process::ExitCode;

#[cfg(unix)]
use nix::sys::signal::{SigSet, Signal};

use crate::budget::Budget;

/// Makes Ctrl-C end the search, not the program. Call it before any thread starts.
pub(super) fn interrupt_on_ctrl_c(budget: &Budget) {
    #[cfg(unix)]
    {
        let ctrl_c = SigSet::from(Signal::SIGINT);
        if ctrl_c.thread_block().is_ok() {
            let budget = budget.clone();
            std::thread::spawn(move || interrupt_on(ctrl_c, &budget));
        }
    }
}

#[cfg(unix)]
fn interrupt_on(signals: SigSet, budget: &Budget) {
    if signals.wait().is_ok() {
        budget.interrupt();
    }
}

#[cfg(unix)]
fn fatal_signals() -> SigSet {
    SigSet::from_iter([Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP])
}

/// Starts the worker threads deaf to signals, so that [`uninterrupted`] holds for the whole
/// process.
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
