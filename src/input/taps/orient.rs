//! Finds the filters in unlabelled rows of numbers. Filters are mostly symmetric, and longer than
//! a bank is wide.

use super::hints::SetLayout;
use super::set::Tap;
use crate::error::{Error, Result};

/// The relative difference that printing may leave between mirrored taps.
const MIRROR_TOLERANCE: f64 = 1e-9;
/// Without symmetry, up to so many columns are taken for filters…
const MOST_COLUMNS_GUESSED: usize = 3;
/// …if the table is at least so many times as tall as it is wide.
const TALL: usize = 3;

/// The error has no place; the caller knows where the rows start.
pub(super) fn filters_in(rows: Vec<Vec<Tap>>, stated: Option<SetLayout>) -> Result<Vec<Vec<Tap>>> {
    match stated.or_else(|| evident_layout(&rows)) {
        Some(SetLayout::Vector) => Ok(vec![rows.concat()]),
        Some(SetLayout::Columns) => Ok(columns_of(&rows)),
        Some(SetLayout::Rows) => Ok(rows),
        None => {
            let cause = format!(
                "{} lines of up to {} numbers may be one filter, or one for each row or column",
                rows.len(),
                width_of(&rows)
            );
            let remedy =
                "say which with `layout: vector`, `rows` or `columns` on the mode, or --layout";
            Err(Error::bad_input(cause).help(remedy))
        }
    }
}

fn evident_layout(rows: &[Vec<Tap>]) -> Option<SetLayout> {
    if rows.len() == 1 || width_of(rows) <= 1 {
        return Some(SetLayout::Vector);
    }
    layout_by_symmetry(rows).or_else(|| layout_by_shape(rows))
}

fn layout_by_symmetry(rows: &[Vec<Tap>]) -> Option<SetLayout> {
    let along_rows = mostly_symmetric(rows);
    let along_columns = all_of_length(rows, width_of(rows)) && mostly_symmetric(&columns_of(rows));
    match (along_rows, along_columns) {
        (true, false) => Some(SetLayout::Rows),
        (false, true) => Some(SetLayout::Columns),
        (false, false) if is_symmetric(&rows.concat()) => Some(SetLayout::Vector),
        _ => None,
    }
}

fn layout_by_shape(rows: &[Vec<Tap>]) -> Option<SetLayout> {
    let width = width_of(rows);
    let (_, above_last) = rows.split_last()?;
    let is_rectangle = all_of_length(rows, width);
    let looks_wrapped = !is_rectangle && rows.len() > 2 && all_of_length(above_last, width);
    if looks_wrapped || rows.iter().any(|row| row.len() == 1) {
        None
    } else if width > rows.len() || !is_rectangle {
        Some(SetLayout::Rows)
    } else if width <= MOST_COLUMNS_GUESSED && rows.len() >= TALL * width {
        Some(SetLayout::Columns)
    } else {
        None
    }
}

fn width_of(rows: &[Vec<Tap>]) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0)
}

fn all_of_length(rows: &[Vec<Tap>], length: usize) -> bool {
    rows.iter().all(|row| row.len() == length)
}

fn columns_of(rows: &[Vec<Tap>]) -> Vec<Vec<Tap>> {
    let column = |at: usize| rows.iter().filter_map(|row| row.get(at).copied()).collect();
    (0..width_of(rows)).map(column).collect()
}

fn mostly_symmetric(filters: &[Vec<Tap>]) -> bool {
    2 * filters.iter().filter(|taps| is_symmetric(taps)).count() > filters.len()
}

/// Or antisymmetric. A constant or very short list is no evidence.
fn is_symmetric(taps: &[Tap]) -> bool {
    let mirrors = |(left, right): (&Tap, &Tap)| {
        (left.value.abs() - right.value.abs()).abs() <= MIRROR_TOLERANCE * left.value.abs()
    };
    taps.len() > 2
        && taps.iter().any(|tap| tap.value != taps[0].value)
        && taps.iter().zip(taps.iter().rev()).all(mirrors)
}
