//! Finds the filters in unlabelled rows of numbers. Filters are mostly symmetric, and longer than
//! a bank is wide.

use itertools::Itertools;

use super::hints::SetLayout;
use super::recursive::are_recursive_either_way;
use super::set::{Tap, values_of};
use super::shape::{are_phases, has_linear_phase, is_symmetric};
use crate::error::{Error, Result};

/// Without symmetry, up to so many columns are taken for filters…
const MOST_COLUMNS_GUESSED: usize = 3;
/// …if the table is at least so many times as tall as it is wide.
const TALL: usize = 3;

/// The error has no place; the caller knows where the rows start.
pub(super) fn filters_in(rows: Vec<Vec<Tap>>, stated: Option<SetLayout>) -> Result<Vec<Vec<Tap>>> {
    if stated.is_none() {
        refuse_other_tables(&rows)?;
    }
    match stated.or_else(|| evident_layout(&rows)) {
        Some(SetLayout::Complex) if rows.len() > 1 && width_of(&rows) > 2 => {
            let cause = format!(
                "a line has {} numbers, and a complex tap has two",
                width_of(&rows)
            );
            Err(Error::bad_input(cause)
                .help("write one tap a line, or title the columns `real` and `imag`"))
        }
        Some(SetLayout::Vector | SetLayout::Complex) => Ok(vec![rows.concat()]),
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

/// Tables that are known to hold something else than a real filter in each row or column.
fn refuse_other_tables(rows: &[Vec<Tap>]) -> Result<()> {
    let cause = if are_recursive_either_way(rows) {
        "these numbers look like an IIR filter's, and only FIR filters are supported"
    } else if are_conjugate(rows) {
        "these two columns look like the parts of complex taps"
    } else if width_of(rows) > 1 && has_an_axis(rows) {
        "the first column looks like times or frequencies, and not like taps"
    } else {
        return Ok(());
    };
    let remedy = "if there are taps here, say how they lie with `layout: rows`, `columns` or \
                  `complex` on the mode, or --layout";
    Err(Error::bad_input(cause).help(remedy))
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
        (false, false) if run_on(rows) => Some(SetLayout::Vector),
        _ => None,
    }
}

fn hold_phases(rows: &[Vec<Tap>]) -> bool {
    are_phases(&rows.iter().map(|row| values_of(row)).collect_vec())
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
    2 * filters.iter().filter(|taps| mirrors(taps)).count() > filters.len()
}

fn mirrors(taps: &[Tap]) -> bool {
    is_symmetric(&values_of(taps))
}

/// They are no filters by themselves, but make a symmetric one when read as one list.
pub(super) fn run_on(rows: &[Vec<Tap>]) -> bool {
    let whole = values_of(&rows.concat());
    let has_own_phase = |row: &Vec<Tap>| has_linear_phase(&values_of(row));
    (is_symmetric(&whole) || has_linear_phase(&whole))
        && !rows.iter().all(has_own_phase)
        && !mostly_symmetric(rows)
        && !hold_phases(rows)
}

pub(super) fn are_pairs(rows: &[Vec<Tap>]) -> bool {
    rows.len() > 2 && all_of_length(rows, 2)
}

/// A complex filter of linear phase has a symmetric part and an antisymmetric one.
fn are_conjugate(rows: &[Vec<Tap>]) -> bool {
    let mut mirrored = rows.iter().zip(rows.iter().rev());
    let is_conjugate = |(row, mirror): (&Vec<Tap>, &Vec<Tap>)| {
        row[0].value * mirror[0].value >= 0.0 && row[1].value * mirror[1].value <= 0.0
    };
    are_pairs(rows)
        && columns_of(rows).iter().all(|part| mirrors(part))
        && mirrored.all(is_conjugate)
}

/// A column of times or frequencies, which rise in even steps.
fn has_an_axis(rows: &[Vec<Tap>]) -> bool {
    const TOLERANCE: f64 = 0.01;
    let firsts = rows.iter().filter_map(|row| row.first());
    let steps = firsts
        .tuple_windows()
        .map(|(from, to)| to.value - from.value)
        .collect_vec();
    let is_even = |step: &f64| (step - steps[0]).abs() < TOLERANCE * steps[0];
    rows.len() >= TALL * width_of(rows) && steps.iter().all(is_even)
}
