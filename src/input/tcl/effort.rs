//! Counts the work that a script causes, where it is done.
//!
//! One short command can cost a product of sizes: patterns times names, or indices times a list. So
//! lists, patterns and variables count for themselves, and give up once the allowance is spent. What
//! they return then means nothing, and the holder of the [`Allowance`] must refuse the script. The
//! count is the thread's, so that pure commands stay functions of their words.

use std::cell::Cell;

/// Of text that is copied, parsed or compared, so the steps bound the memory too.
pub(in crate::input) const BYTES_PER_STEP: usize = 32;
/// A new string or vector takes as long as so many bytes do.
pub(super) const BYTES_PER_ALLOCATION: usize = 8;

thread_local! {
    /// `None` while nothing is counted.
    static BYTES_LEFT: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Work is counted for as long as this lives.
pub(in crate::input) struct Allowance {
    outer: Option<usize>,
}

impl Allowance {
    pub fn of_steps(steps: usize) -> Self {
        let outer = BYTES_LEFT.replace(Some(steps * BYTES_PER_STEP));
        Self { outer }
    }
}

impl Drop for Allowance {
    fn drop(&mut self) {
        BYTES_LEFT.set(self.outer);
    }
}

pub(in crate::input) fn is_spent() -> bool {
    BYTES_LEFT.get() == Some(0)
}

pub(in crate::input) fn count_bytes(bytes: usize) {
    let left = BYTES_LEFT.get();
    BYTES_LEFT.set(left.map(|left| left.saturating_sub(bytes)));
}

pub(in crate::input) fn count_steps(steps: usize) {
    count_bytes(steps.saturating_mul(BYTES_PER_STEP));
}

/// Counts work that is yet to be done; `None` if it must be left undone.
pub(in crate::input) fn afford(bytes: usize) -> Option<()> {
    count_bytes(bytes);
    (!is_spent()).then_some(())
}

/// Counts the search for the line of a byte of a file, which is far quicker than a copy.
pub(in crate::input) fn count_place(offset: usize) {
    const SEARCHED_PER_BYTE_COPIED: usize = 256;
    count_bytes(offset / SEARCHED_PER_BYTE_COPIED);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_is_counted_only_while_an_allowance_lives() {
        let allowance = Allowance::of_steps(2);
        assert!(afford(BYTES_PER_STEP).is_some());
        assert!(afford(usize::MAX).is_none());
        assert!(afford(0).is_none());
        drop(allowance);
        assert!(afford(usize::MAX).is_some());
    }
}
