//! What stands in a file of numbers and is no part of its table.

use std::ops::Range;

use crate::error::Result;
use crate::input::text::Source;

const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

/// Blanks comments, and what MATLAB prints around a vector. The common factor that MATLAB may print
/// would change every tap, so it stays and is refused.
pub(super) fn without_clutter(source: &Source) -> Result<Source> {
    refuse_spreadsheet_errors(source)?;
    let uncommented = source.without_comments(&["#", "%", "//"]);
    let banners = uncommented
        .text
        .lines()
        .filter(|line| is_matlab_banner(line));
    let banners: Vec<Range<usize>> = banners.map(|line| uncommented.span_of(line)).collect();
    let mut plain = uncommented.blanked(banners.iter().cloned());
    // The lines under several banners are the parts of one row.
    if let [first, _, ..] = &banners[..] {
        let joined = plain.text[first.start..].replace('\n', " ");
        plain.text.replace_range(first.start.., &joined);
    }
    Ok(plain)
}

/// These would pass for comments.
fn refuse_spreadsheet_errors(source: &Source) -> Result<()> {
    let located = |code| Some((source.text.find(code)?, code));
    match SPREADSHEET_ERRORS.into_iter().filter_map(located).min() {
        None => Ok(()),
        Some((offset, code)) => Err(source
            .error(offset, format!("`{code}` is not a finite number"))
            .help("correct the spreadsheet's formula")),
    }
}

/// `Columns 1 through 8`, or `Column 9`.
fn is_matlab_banner(line: &str) -> bool {
    let mut words = line.split_whitespace();
    words.next().is_some_and(|word| word.starts_with("Column"))
        && words.next().is_some_and(|word| word.parse::<u32>().is_ok())
        && (words.next().is_none() || line.contains("through"))
}
