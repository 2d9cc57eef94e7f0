//! A panic is a fault of ours, and is reported like any other: as one internal error.

use std::panic::{self, AssertUnwindSafe};
use std::sync::OnceLock;

use crate::error::{Error, Result};

/// Its message and its place in our source. Later panics mostly follow from the first.
static FIRST_PANIC: OnceLock<String> = OnceLock::new();

/// From here on, a panic on any thread prints nothing, and is kept for [`as_error`].
pub(super) fn record_silently() {
    panic::set_hook(Box::new(|panic| {
        FIRST_PANIC.get_or_init(|| panic.to_string().replace('\n', " "));
    }));
}

/// The result of `job`, unless it or a thread beside it has panicked.
pub(super) fn as_error<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    // Nothing that a panic leaves half done is looked at again.
    let outcome = panic::catch_unwind(AssertUnwindSafe(job));
    match FIRST_PANIC.get() {
        Some(panic) => Err(Error::internal(panic)),
        None => outcome.unwrap_or_else(|_| Err(Error::internal("the command panicked"))),
    }
}

#[cfg(test)]
mod tests {
    use super::as_error;
    use crate::error::{Error, ErrorKind};

    #[test]
    fn a_panic_is_an_internal_error_and_other_outcomes_pass() {
        let kind_of = |job: fn() -> Result<(), Error>| as_error(job).map_err(|error| error.kind());
        assert_eq!(kind_of(|| panic!("on purpose")), Err(ErrorKind::Internal));
        assert_eq!(kind_of(|| Err(Error::unmet("full"))), Err(ErrorKind::Unmet));
        assert_eq!(kind_of(|| Ok(())), Ok(()));
    }
}
