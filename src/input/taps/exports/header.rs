//! The lines in which an export describes its taps.

use crate::error::Result;
use crate::input::text::Source;
use crate::units::counted;

/// Letter case and indentation are free.
pub(super) fn starts_with(line: &str, start: &str) -> bool {
    let head = line.trim_start().get(..start.len());
    head.is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// What follows `key` and a colon in a comment line, as the `31` of `% Filter Length : 31`.
pub(super) fn remark<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let comment = line.trim_start().strip_prefix(['%', '#'])?;
    let (_, value) = comment.split_once(':')?;
    starts_with(comment, key).then(|| value.trim())
}

/// The number of taps that a file says it holds.
#[derive(Clone, Copy)]
pub(super) struct StatedLength {
    taps: usize,
    offset: usize,
}

impl StatedLength {
    pub fn parse(count: &str, offset: usize) -> Option<Self> {
        let taps = count.parse().ok()?;
        Some(Self { taps, offset })
    }

    pub fn check(self, source: &Source, found: usize) -> Result<()> {
        if self.taps == found {
            return Ok(());
        }
        let cause = format!(
            "the file states {} but holds {found}",
            counted(self.taps, "tap")
        );
        let error = source.error(self.offset, cause);
        Err(error.help("export it again, or correct the count"))
    }
}
