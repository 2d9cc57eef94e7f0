//! Which rows of a table hold taps, and which one names its columns. A damaged tap must never pass for a title.

use super::looks_complex;
use crate::error::{Result, quoted};
use crate::input::text::{Cell, Source, Table};

const NO_VALUE: [&str; 9] = [
    "", "nan", "inf", "infinity", "n/a", "na", "null", "none", "?",
];

pub(super) struct Body<'a> {
    pub header: Option<&'a [Cell]>,
    pub rows: Vec<&'a [Cell]>,
}

pub(super) fn is_value(cell: &Cell) -> bool {
    cell.is_number() || cell.text.to_lowercase().starts_with("0x") || looks_complex(&cell.text)
}

pub(super) fn is_labelled(row: &[Cell]) -> bool {
    !row[0].text.is_empty() && !is_value(&row[0])
}

fn is_data(row: &[Cell]) -> bool {
    let numbers = row.iter().filter(|cell| is_value(cell)).count();
    let words = row.iter().filter(|cell| !cell.text.is_empty()).count() - numbers;
    numbers > 0 && (is_value(&row[0]) || words <= 1 || numbers >= words)
}

fn looks_like_a_bad_number(cell: &Cell) -> bool {
    let lower = cell.text.to_lowercase();
    let bare = lower.trim_start_matches(['-', '+']);
    (NO_VALUE.contains(&bare) && !lower.is_empty())
        || (bare.starts_with(|c: char| c.is_ascii_digit())
            && bare
                .chars()
                .all(|c| c.is_ascii_hexdigit() || ".,+-o".contains(c)))
}

/// Units stand in brackets, or repeat where names would differ.
fn is_units(row: &[Cell]) -> bool {
    row.iter().all(|cell| {
        cell.text.starts_with(['(', '['])
            || ["", "-", "unit", "units"].contains(&cell.text.to_lowercase().as_str())
    }) || (row.len() > 1 && row.iter().all(|cell| cell.text == row[0].text))
}

impl<'a> Body<'a> {
    pub fn find(source: &Source, table: &'a Table) -> Result<Self> {
        let all = &table.rows;
        let mut start = all.iter().position(|row| is_data(row)).unwrap_or(all.len());
        // A title such as `Revision 3` is a label and one number, unlike the rows below it.
        let is_under_header = |at: usize| {
            at > 0
                && table.delimiter != b' '
                && all[at - 1].len() == all[at].len()
                && !is_data(&all[at - 1])
        };
        if let Some(plain) =
            (start..all.len()).find(|&at| is_data(&all[at]) && !is_labelled(&all[at]))
            && all[start..plain]
                .iter()
                .all(|row| row.iter().filter(|cell| cell.is_number()).count() <= 1)
            && !(plain == start + 1
                && (is_under_header(start) || looks_like_a_bad_number(&all[start][0])))
        {
            start = plain;
        }
        let repeats = |row: &[Cell], above: &[Cell]| {
            row.iter()
                .map(|cell| &cell.text)
                .eq(above.iter().map(|cell| &cell.text))
        };
        let mut header = match &all[..start] {
            [.., only] if only.len() == 1 && looks_like_a_bad_number(&only[0]) => {
                return Err(not_a_tap(source, &only[0]));
            }
            [.., names, units] if is_units(units) && names.len() >= units.len() => {
                Some(names.as_slice())
            }
            above => above.last().map(Vec::as_slice),
        };
        let mut rows: Vec<&[Cell]> = all[start..]
            .iter()
            .map(Vec::as_slice)
            .filter(|row| header.is_none_or(|header| !repeats(row, header)))
            .collect();
        // pandas numbers its columns: `,0,1`.
        if rows.len() > 1
            && rows[0][0].text.is_empty()
            && rows[0][1..]
                .iter()
                .zip(0..)
                .all(|(cell, index)| cell.text == index.to_string())
        {
            header = Some(rows.remove(0));
        }
        match &rows[..] {
            [first, others @ ..]
                if is_labelled(first)
                    && !others.is_empty()
                    && !others.iter().any(|row| is_labelled(row)) =>
            {
                Err(not_a_tap(source, &first[0]))
            }
            _ => Ok(Self { header, rows }),
        }
    }
}

fn not_a_tap(source: &Source, cell: &Cell) -> crate::error::Error {
    source
        .error(
            cell.offset,
            format!("{} is not a finite number", quoted(&cell.text)),
        )
        .help("correct it, name every row, or make the line a comment with `#`")
}
