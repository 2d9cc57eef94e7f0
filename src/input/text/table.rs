//! Delimited text as rows of cells, each with its place.

use std::ops::Range;

use super::delimiter::{self, Commas};
use super::number::{Decimal, parse_number};
use super::source::{Source, UNDECODED};
use crate::error::Result;

const MAX_CELLS: usize = 1_200_000;
/// Of cells in a row that are not found as they are read, such as `"a"b`. Each is sought through
/// the whole row, so after these the rest share a place.
const MAX_MISSES: usize = 8;

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// Unquoted and trimmed.
    pub text: String,
    pub offset: usize,
}

impl Cell {
    /// The label of the row of sums that a spreadsheet has at its foot.
    pub fn is_total(&self) -> bool {
        let label = self.text.trim_end_matches(':').to_lowercase();
        matches!(label.as_str(), "total" | "totals" | "sum")
    }

    pub fn is_number(&self) -> bool {
        let reads_with = |mark| parse_number(&self.text, mark).is_some();
        reads_with(Decimal::Point) || reads_with(Decimal::Comma)
    }

    /// A number but for bytes that did not decode, such as a code page's dash for its minus. It
    /// must never pass for a title or a label.
    pub fn is_undecoded_number(&self) -> bool {
        let may_be_in_number =
            |c: char| c.is_ascii_digit() || c == UNDECODED || ".,+-eE ".contains(c);
        self.text.contains(UNDECODED)
            && self.text.contains(|c: char| c.is_ascii_digit())
            && self.text.chars().all(may_be_in_number)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Without blank rows, empty columns at the left, and empty cells at the end of a row.
    pub rows: Vec<Vec<Cell>>,
    /// A space stands for any run of white space.
    pub delimiter: u8,
}

impl Table {
    pub fn split(source: &Source, commas: Commas) -> Result<Self> {
        let stated = delimiter::stated(&source.text);
        let delimiter = stated
            .filter(u8::is_ascii)
            .unwrap_or_else(|| delimiter::detect(&source.text, commas));
        limit_cells(source, delimiter)?;
        let rows = match delimiter {
            b' ' => split_words(source),
            _ => split_delimited(source, delimiter)?,
        };
        let mut rows: Vec<Vec<Cell>> = rows
            .into_iter()
            .map(without_empty_tail)
            .filter(|row| !row.is_empty())
            .skip(usize::from(stated.is_some()))
            .collect();
        drop_left_margin(&mut rows);
        Ok(Self { rows, delimiter })
    }
}

pub(crate) fn without_empty_tail(mut cells: Vec<Cell>) -> Vec<Cell> {
    while cells.last().is_some_and(|cell| cell.text.is_empty()) {
        cells.pop();
    }
    cells
}

fn drop_left_margin(rows: &mut [Vec<Cell>]) {
    let indent = |row: &Vec<Cell>| row.iter().position(|cell| !cell.text.is_empty());
    let margin = rows.iter().filter_map(indent).min().unwrap_or(0);
    for row in rows {
        row.drain(..margin);
    }
}

fn limit_cells(source: &Source, delimiter: u8) -> Result<()> {
    // A run of spaces ends only one cell.
    let ends_cell = |pair: &&[u8]| (pair[0] == delimiter || pair[0] == b'\n') && *pair != b"  ";
    if source.text.as_bytes().windows(2).filter(ends_cell).count() > MAX_CELLS {
        let cause = format!("the table has over {MAX_CELLS} cells");
        return Err(source
            .error(0, cause)
            .help("check that this is the right file"));
    }
    Ok(())
}

fn split_words(source: &Source) -> Vec<Vec<Cell>> {
    let cell = |word: &str| Cell {
        text: word.trim_end_matches([',', ';']).trim_matches('"').into(),
        offset: source.offset_of(word),
    };
    let row = |line: &str| line.split_whitespace().map(cell).collect();
    source.text.lines().map(row).collect()
}

fn split_delimited(source: &Source, delimiter: u8) -> Result<Vec<Vec<Cell>>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(source.text.as_bytes());
    let unreadable = |error: csv::Error| {
        source
            .error(0, error.to_string())
            .help("save the file as CSV again")
    };
    let mut rows = Vec::new();
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(unreadable)? {
        let start = record.position().map_or(0, csv::Position::byte) as usize;
        let end = source.text.len().min(reader.position().byte() as usize);
        rows.push(placed_cells(source, &record, start..end));
    }
    Ok(rows)
}

/// The CSV reader tells only where a record lies, so each cell is sought after the one before it.
fn placed_cells(source: &Source, record: &csv::StringRecord, mut rest: Range<usize>) -> Vec<Cell> {
    let mut cells = Vec::new();
    let mut misses = 0;
    for text in record.iter().map(unquoted) {
        let mut offset = rest.start;
        // A quote within a cell is doubled in the file, and would not be found.
        if !text.contains('"') && misses < MAX_MISSES {
            let unread = source.text.get(rest.clone());
            match unread.and_then(|unread| unread.find(text)) {
                Some(distance) => {
                    offset += distance;
                    rest.start = offset + text.len();
                }
                None => misses += 1,
            }
        }
        cells.push(Cell {
            text: text.to_owned(),
            offset,
        });
    }
    cells
}

/// The CSV reader leaves the quotes of a cell that starts with a space.
fn unquoted(field: &str) -> &str {
    let field = field.trim();
    let within = field
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    within.unwrap_or(field).trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_row_with_stray_quotes_is_split_at_once() {
        let row = "\"a\"b,".repeat(100_000);
        let source = Source::new("f", &format!("sep=,\n{row}\n\"a\"b,c\n"));
        let rows = Table::split(&source, Commas::MayPartCells).unwrap().rows;
        assert_eq!(rows[0].len(), 100_000);
        assert_eq!(source.place(rows[1][1].offset).to_string(), "f:3:6");
    }
}
