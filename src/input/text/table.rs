//! Delimited text, with the delimiter found from the rows that hold numbers.

use super::{Decimal, Source, parse_number};
use crate::error::Result;

const MAX_CELLS: usize = 1_200_000;

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    /// Unquoted and trimmed.
    pub text: String,
    pub offset: usize,
}

impl Cell {
    /// The label of the row of sums that a spreadsheet has at its foot.
    pub fn is_total(&self) -> bool {
        ["total", "totals", "sum"]
            .contains(&self.text.trim_end_matches(':').to_lowercase().as_str())
    }

    pub fn is_number(&self) -> bool {
        [Decimal::Point, Decimal::Comma]
            .iter()
            .any(|&mark| parse_number(&self.text, mark).is_some())
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Table {
    /// Without blank rows, and without empty cells at the end of a row.
    pub rows: Vec<Vec<Cell>>,
    /// A space stands for any run of white space.
    pub delimiter: u8,
}

/// What a comma may be in a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Commas {
    MayPartCells,
    /// Decimal marks, or marks that group thousands.
    WithinNumbers,
}

impl Table {
    // SHIM: use Table::split
    pub fn read(source: &Source, comma_parts: bool) -> Result<Self> {
        Self::split(
            source,
            if comma_parts {
                Commas::MayPartCells
            } else {
                Commas::WithinNumbers
            },
        )
    }

    pub fn split(source: &Source, commas: Commas) -> Result<Self> {
        let comma_parts = commas == Commas::MayPartCells;
        let stated = source
            .text
            .trim_start_matches('"')
            .strip_prefix("sep=")
            .and_then(|rest| rest.bytes().next());
        let delimiter = stated
            .filter(u8::is_ascii)
            .unwrap_or_else(|| sniff(source, comma_parts));
        let parts = |byte: &u8| *byte == delimiter || *byte == b'\n';
        if source
            .text
            .bytes()
            .zip(source.text.bytes().skip(1))
            .filter(|(a, b)| parts(a) && (a != b || *a != b' '))
            .count()
            > MAX_CELLS
        {
            return Err(source
                .error(0, format!("the table has over {MAX_CELLS} cells"))
                .help("check that this is the right file"));
        }
        let mut rows = if delimiter == b' ' {
            split_words(source)
        } else {
            split_delimited(source, delimiter)?
        };
        for row in &mut rows {
            row.truncate(
                row.iter()
                    .rposition(|cell| !cell.text.is_empty())
                    .map_or(0, |last| last + 1),
            );
        }
        rows.retain(|row| !row.is_empty());
        if stated.is_some() && !rows.is_empty() {
            rows.remove(0);
        }
        let margin = rows
            .iter()
            .filter_map(|row| row.iter().position(|cell| !cell.text.is_empty()))
            .min()
            .unwrap_or(0);
        rows.iter_mut().for_each(|row| drop(row.drain(..margin)));
        Ok(Self { rows, delimiter })
    }
}

/// The first candidate that parts most of the lines of data.
fn sniff(source: &Source, comma_parts: bool) -> u8 {
    let unquoted = |line: &str| {
        line.split('"')
            .enumerate()
            .map(|(part, text)| if part % 2 == 0 { text } else { "0" })
            .collect::<String>()
    };
    let words = |line: &String| {
        line.split([',', ';', '\t', '|', ' '])
            .filter(|word| parse_number(word, Decimal::Point).is_some())
            .count()
    };
    let lines: Vec<String> = source
        .text
        .lines()
        .map(unquoted)
        .filter(|line| words(line) > 0)
        .take(200)
        .collect();
    let lines = if lines.is_empty() {
        source.text.lines().take(1).map(unquoted).collect()
    } else {
        lines
    };
    let is_prose = |line: &&String| {
        line.split_whitespace()
            .filter(|word| word.chars().all(char::is_alphabetic))
            .count()
            > words(line)
    };
    let data: Vec<&String> = lines.iter().filter(|line| !is_prose(line)).collect();
    let data = if data.is_empty() {
        lines.iter().collect()
    } else {
        data
    };
    let parted = |delimiter: u8| {
        data.iter()
            .filter(|line| {
                line.trim()
                    .trim_end_matches(';')
                    .contains(char::from(delimiter))
            })
            .count()
    };
    let padded = |line: &&&String| line.contains(",\t") || line.contains("\t,");
    let tabs_pad_commas = comma_parts && data.iter().filter(padded).count() * 2 > data.len();
    let candidates = [
        (b';', true),
        (b'\t', !tabs_pad_commas),
        (b'|', true),
        (b',', comma_parts),
    ];
    let found = candidates
        .into_iter()
        .find(|&(delimiter, allowed)| allowed && parted(delimiter) * 2 > data.len());
    let trailing = |delimiter: &u8| {
        data.iter()
            .any(|line| line.trim_end().ends_with(char::from(*delimiter)))
    };
    found
        .map(|found| found.0)
        .or_else(|| {
            [b';', b',']
                .into_iter()
                .find(trailing)
                .filter(|_| parted(b' ') == 0)
        })
        .unwrap_or(b' ')
}

fn split_words(source: &Source) -> Vec<Vec<Cell>> {
    let cell = |word: &str| Cell {
        text: word
            .trim_end_matches([',', ';'])
            .trim_matches('"')
            .to_owned(),
        offset: source.offset_of(word),
    };
    source
        .text
        .lines()
        .map(|line| line.split_whitespace().map(cell).collect())
        .collect()
}

fn split_delimited(source: &Source, delimiter: u8) -> Result<Vec<Vec<Cell>>> {
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(source.text.as_bytes());
    let mut rows = Vec::new();
    let mut record = csv::StringRecord::new();
    while reader.read_record(&mut record).map_err(|error| {
        source
            .error(0, error.to_string())
            .help("save the file as CSV again")
    })? {
        let mut at = record
            .position()
            .map_or(0, |position| position.byte() as usize);
        let end = (reader.position().byte() as usize).min(source.text.len());
        let locate = |field: &str| {
            let field = field.trim();
            let text = field
                .strip_prefix('"')
                .and_then(|rest| rest.strip_suffix('"'))
                .unwrap_or(field)
                .trim();
            let found = source
                .text
                .get(at..end)
                .filter(|_| !text.contains('"'))
                .and_then(|rest| rest.find(text));
            let offset = at + found.unwrap_or(0);
            at = offset + found.map_or(0, |_| text.len());
            Cell {
                text: text.to_owned(),
                offset,
            }
        };
        rows.push(record.iter().map(locate).collect());
    }
    Ok(rows)
}
