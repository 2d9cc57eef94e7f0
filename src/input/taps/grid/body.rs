//! Which rows of a table hold taps, and which one names its columns. A damaged tap must never pass
//! for a title.

use crate::error::{Error, Result, quoted};
use crate::input::taps::numeral::looks_complex;
use crate::input::text::{Cell, DASHES, Source, Table, UNDECODED};

/// What tools write for a number that they do not have.
const NO_VALUE: [&str; 9] = [
    "", "nan", "inf", "infinity", "n/a", "na", "null", "none", "?",
];

/// No row is empty.
pub(super) struct Body<'a> {
    pub header: Option<&'a [Cell]>,
    pub rows: Vec<&'a [Cell]>,
}

impl<'a> Body<'a> {
    pub fn find(source: &Source, table: &'a Table) -> Result<Self> {
        let (above, data) = table.rows.split_at(first_row_of_taps(table));
        let mut header = header_among(source, above)?;
        // Joined files repeat their header.
        let repeats_header =
            |row: &[Cell]| header.is_some_and(|header| texts(row).eq(texts(header)));
        let rows = data.iter().map(Vec::as_slice);
        let mut rows: Vec<&[Cell]> = rows.filter(|row| !repeats_header(row)).collect();
        if numbers_the_columns(&rows) {
            header = Some(rows.remove(0));
        }
        match damaged_first_tap(&rows) {
            Some(cell) => Err(not_a_tap(source, cell)),
            None => Ok(Self { header, rows }),
        }
    }
}

/// A label that no other row has, or one like `NaN` or `(3)` unless every row has a label.
fn damaged_first_tap<'a>(rows: &[&'a [Cell]]) -> Option<&'a Cell> {
    let (first, others) = rows.split_first()?;
    let labelled_others = others.iter().filter(|row| is_labelled(row)).count();
    let is_damaged = match labelled_others {
        0 if !others.is_empty() => true,
        1.. if labelled_others == others.len() => false,
        _ => is_no_name(&first[0]),
    };
    (is_labelled(first) && is_damaged).then(|| &first[0])
}

/// A bad number that, unlike `802.11a`, nobody would call a filter by.
fn is_no_name(cell: &Cell) -> bool {
    let has = |kind: fn(char) -> bool| cell.text.contains(kind);
    looks_like_a_bad_number(cell) && !(has(char::is_alphabetic) && has(char::is_numeric))
}

/// The first row with data, unless that and those after it are titles such as `Revision 3`: a
/// label and one number, above rows that have no label. Settings such as `gain: 6 6` are titles too.
fn first_row_of_taps(table: &Table) -> usize {
    let rows = &table.rows;
    let Some(first) = rows.iter().position(|row| is_data(row)) else {
        return rows.len();
    };
    let is_unlabelled_data = |row: &Vec<Cell>| is_data(row) && !is_labelled(row);
    let Some(unlabelled) = rows.iter().position(is_unlabelled_data) else {
        return first;
    };
    let has_one_number = |row: &Vec<Cell>| row.iter().filter(|cell| cell.is_number()).count() <= 1;
    let is_setting = |row: &Vec<Cell>| row[0].text.ends_with(':') && unlabelled > first + 1;
    let are_titles = match &rows[first..unlabelled] {
        labelled if labelled.iter().all(is_setting) && rows[unlabelled].len() == 1 => true,
        [only] if is_under_header(table, first) || looks_like_a_bad_number(&only[0]) => false,
        labelled => labelled.iter().all(has_one_number),
    };
    if are_titles { unlabelled } else { first }
}

fn is_under_header(table: &Table, row: usize) -> bool {
    let [.., above, this] = &table.rows[..=row] else {
        return false;
    };
    table.delimiter != b' ' && above.len() == this.len() && !is_data(above)
}

/// The last of the rows above the taps, or the one before it if the last gives units.
fn header_among<'a>(source: &Source, above: &'a [Vec<Cell>]) -> Result<Option<&'a [Cell]>> {
    match above {
        [.., last] if last.len() == 1 && looks_like_a_bad_number(&last[0]) => {
            Err(not_a_tap(source, &last[0]))
        }
        [.., last] if last.iter().all(is_no_name) => Err(not_a_tap(source, &last[0])),
        [.., names, units] if is_units(units) && names.len() >= units.len() => Ok(Some(names)),
        _ => Ok(above.last().map(Vec::as_slice)),
    }
}

fn texts(row: &[Cell]) -> impl Iterator<Item = &str> {
    row.iter().map(|cell| cell.text.as_str())
}

/// As pandas does in the first row: `,0,1`, or without its index `0,1` above real numbers.
fn numbers_the_columns(rows: &[&[Cell]]) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    let count_up = |cells| {
        texts(cells)
            .zip(0_usize..)
            .all(|(text, at)| text == at.to_string())
    };
    let is_real = |row: &&[Cell]| {
        row.len() == first.len() && texts(row).all(|text| text.contains(['.', 'e']))
    };
    let has_index = first[0].text.is_empty() && count_up(&first[1..]);
    let lacks_index = first.len() > 1 && count_up(first) && below.iter().all(is_real);
    !below.is_empty() && (has_index || lacks_index)
}

/// Meant as a tap, even if it is one that we refuse.
fn is_value(cell: &Cell) -> bool {
    let lowered = cell.text.to_lowercase();
    let is_sign = |c| c == '-' || c == UNDECODED || DASHES.contains(&c);
    cell.is_number()
        || lowered.trim_start_matches(is_sign).starts_with("0x")
        || looks_complex(&cell.text)
        || cell.is_undecoded_number()
}

pub(super) fn is_labelled(row: &[Cell]) -> bool {
    !row[0].text.is_empty() && !is_value(&row[0])
}

fn is_data(row: &[Cell]) -> bool {
    let values = row.iter().filter(|cell| is_value(cell)).count();
    let words = texts(row).filter(|text| !text.is_empty()).count() - values;
    values > 0 && (is_value(&row[0]) || words <= 1 || values >= words)
}

/// As `NaN`, `1.2.3`, `3f6`, an accountant's `(3)`, or `1o` with a letter for its zero.
fn looks_like_a_bad_number(cell: &Cell) -> bool {
    let lowered = cell.text.to_lowercase();
    let unsigned = lowered.trim_start_matches(['-', '+', '(']);
    let unsigned = unsigned.trim_end_matches(')');
    let is_of_number = |c: char| c.is_ascii_hexdigit() || ".,+-o".contains(c);
    let is_garbled =
        unsigned.starts_with(|c: char| c.is_ascii_digit()) && unsigned.chars().all(is_of_number);
    is_garbled || (NO_VALUE.contains(&unsigned) && !lowered.is_empty())
}

/// Units stand in brackets, or repeat where names would differ.
fn is_units(row: &[Cell]) -> bool {
    let is_unit = |text: &str| {
        text.starts_with(['(', '[']) || matches!(&*text.to_lowercase(), "" | "-" | "unit" | "units")
    };
    let repeat = row.len() > 1 && texts(row).all(|text| text == row[0].text);
    repeat || texts(row).all(is_unit)
}

fn not_a_tap(source: &Source, cell: &Cell) -> Error {
    let cause = format!("{} is not a finite number", quoted(&cell.text));
    let error = source.error(cell.offset, cause);
    error.help("correct it, name every row, or make the line a comment with `#`")
}
