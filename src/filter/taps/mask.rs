//! A 2-D mask as the plain filter that it is when an image arrives line after line.

use crate::error::{Error, Result, quoted};
use crate::model::Mode;

/// Samples from a mask's first tap to its last.
const MAX_REACH: usize = 1 << 18;

/// The taps of `mask`, which are rows of `columns`, with each row starting a line after the last.
pub(super) fn unrolled(mask: &Mode, columns: usize, line: usize) -> Result<Vec<i64>> {
    let name = quoted(&mask.name);
    if columns > line {
        let cause = format!("mask {name} has {columns} columns, and `image_width` is {line}");
        let remedy = "write `taps` as a list of rows, or raise `image_width`";
        return Err(Error::bad_input(cause).help(remedy));
    }
    if mask.rate.interpolate > 1 {
        let cause = format!("mask {name} cannot interpolate");
        return Err(Error::bad_input(cause).help("remove `interpolate`"));
    }
    let rows = mask.taps.chunks(columns);
    let reach = (rows.len() - 1) * line + columns;
    if reach > MAX_REACH {
        let cause = format!("mask {name} spans {reach} samples, over the limit of {MAX_REACH}");
        return Err(Error::bad_input(cause).help("use fewer rows, or cut the image into strips"));
    }
    let mut taps = vec![0; reach];
    for (line_of_taps, row) in taps.chunks_mut(line).zip(rows) {
        line_of_taps[..columns].copy_from_slice(row);
    }
    Ok(taps)
}
