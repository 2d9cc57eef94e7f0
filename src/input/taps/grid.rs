//! Plain text, CSV and spreadsheets: numbers in rows and columns, perhaps with titles, labels and an index.

use super::body::{Body, is_labelled};
use super::{Hints, Layout, Tap, TapSet, tap, twos_complement, without_denominators};
use crate::error::{Error, Result, quoted};
use crate::input::text::{Cell, Decimal, Source, Table, parse_number};

const INDEX_NAMES: [&str; 11] = [
    "",
    "n",
    "i",
    "k",
    "#",
    "no",
    "nr",
    "idx",
    "index",
    "sample",
    "unnamed: 0",
];

const SPREADSHEET_ERRORS: [&str; 6] = ["#DIV/0!", "#N/A", "#NAME?", "#NUM!", "#REF!", "#VALUE!"];

pub(super) fn read(original: &Source, hints: Hints) -> Result<Vec<TapSet>> {
    // These would pass for comments.
    if let Some((offset, error)) = SPREADSHEET_ERRORS
        .iter()
        .filter_map(|error| Some((original.text.find(error)?, error)))
        .min()
    {
        return Err(original
            .error(offset, format!("`{error}` is not a finite number"))
            .help("correct the spreadsheet's formula"));
    }
    let source = uncommented(original);
    let table = Table::read(&source, comma_parts(&source, hints)?)?;
    let Body { header, rows } = Body::find(original, &table)?;
    let decimal = decimal_mark(
        original,
        rows.iter().copied().flatten(),
        hints,
        table.delimiter,
    )?;
    let value = |cell: &Cell| match cell
        .text
        .strip_prefix("0x")
        .or(cell.text.strip_prefix("0X"))
    {
        Some(digits) => twos_complement(original, digits, cell.offset, 16, hints.width),
        None => tap(original, &cell.text, cell.offset, decimal),
    };
    let values = |cells: &[Cell]| cells.iter().map(value).collect::<Result<Vec<Tap>>>();

    if let Some(total) = rows
        .last()
        .filter(|row| rows.len() > 1 && row[0].is_total())
    {
        return Err(original
            .error(total[0].offset, "this looks like a row of sums")
            .help("remove it, or rename it if it is a filter"));
    }
    let has_labels = rows.first().is_some_and(|row| is_labelled(row));
    if has_labels
        && hints.layout != Some(Layout::Columns)
        && !(rows.len() > 1 && rows.iter().all(|row| row.len() == 2))
    {
        let sets = rows.iter().map(|row| {
            Ok(TapSet {
                name: Some(row[0].text.trim_end_matches([':', '=']).trim().to_owned()),
                taps: values(&row[1..])?,
            })
        });
        return without_denominators(original, sets.collect::<Result<_>>()?);
    }
    let width = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    let header = header.filter(|header| {
        (header.len() == width
            || (header.len() > width && table.delimiter != b' ' && !header[0].text.contains(' ')))
            && rows.len() > 1
    });
    let counts_up = |column: usize| {
        let at = |row: &[Cell]| parse_number(&row.get(column)?.text, decimal);
        [0.0, 1.0].iter().any(|from| {
            rows.iter()
                .zip(0..)
                .all(|(row, step)| at(row) == Some(from + f64::from(step)))
        })
    };
    let is_named_index = |column: usize| {
        header.is_some_and(|header| {
            INDEX_NAMES.contains(&header[column].text.to_lowercase().trim_end_matches('.'))
        }) && counts_up(column)
    };
    let is_remark = |column: usize| {
        header.is_some()
            && !rows
                .iter()
                .filter_map(|row| row.get(column))
                .any(|cell| cell.text.contains(|c: char| c.is_ascii_digit()))
    };
    let indexed = hints.layout.is_none_or(|layout| layout == Layout::Columns)
        && width > 0
        && (is_named_index(0)
            || (width > 1 && rows.len() > 2 && rows.len() >= width && counts_up(0)));
    let skipped = usize::from(has_labels || indexed);
    let ragged = rows
        .iter()
        .any(|row| row.len() != width || row.iter().any(|cell| cell.text.is_empty()));

    if hints
        .layout
        .map_or(header.is_some() && width > 1 || skipped == 1, |layout| {
            layout == Layout::Columns
        })
    {
        let column = |column: usize| {
            let cells = rows.iter().map(|row| {
                row.get(column).cloned().unwrap_or(Cell {
                    text: String::new(),
                    offset: row[row.len() - 1].offset,
                })
            });
            let mut cells: Vec<Cell> = cells.collect();
            cells.truncate(
                cells
                    .iter()
                    .rposition(|cell| !cell.text.is_empty())
                    .map_or(0, |last| last + 1),
            );
            Ok(TapSet {
                name: header
                    .map(|header| header[column].text.clone())
                    .filter(|name| !name.is_empty()),
                taps: values(&cells)?,
            })
        };
        let mut sets = (skipped..width)
            .filter(|&at| !is_named_index(at) && !is_remark(at))
            .map(column)
            .collect::<Result<Vec<_>>>()?;
        sets.retain(|set| !set.taps.is_empty());
        if let [only] = &mut sets[..] {
            only.name = None;
        }
        return without_denominators(original, sets);
    }
    // A comma at the end of every line but the last says that the list goes on.
    let lines: Vec<&str> = source
        .text
        .lines()
        .map(str::trim_end)
        .filter(|line| line.contains(|c: char| c.is_ascii_digit()))
        .collect();
    let runs_on = table.delimiter == b','
        && lines.len() > 1
        && lines[..lines.len() - 1]
            .iter()
            .all(|line| line.ends_with(',') && !line.ends_with(",,"));
    let layout = hints.layout.or(
        (runs_on && (ragged || !lines[lines.len() - 1].ends_with(','))).then_some(Layout::Vector),
    );
    let start = rows.first().map_or(0, |row| row[0].offset);
    let sets = orient(rows.into_iter().map(values).collect::<Result<_>>()?, layout)
        .map_err(|error| error.at(original.place(start)))?;
    Ok(sets
        .into_iter()
        .map(|taps| TapSet { name: None, taps })
        .collect())
}

/// Also drops what MATLAB prints around a vector. Its common factor would change every tap, so it stays and is refused.
fn uncommented(source: &Source) -> Source {
    let source = source.without_comments(&["#", "%", "//"]);
    let is_banner = |line: &str| {
        line.trim_start().starts_with("Column")
            && line
                .split_whitespace()
                .nth(1)
                .is_some_and(|word| word.parse::<u32>().is_ok())
            && (line.contains("through") || line.split_whitespace().count() == 2)
    };
    let banners: Vec<_> = source
        .lines()
        .filter(|line| is_banner(line.1))
        .map(|(offset, line)| offset..offset + line.len())
        .collect();
    let mut source = source.blanked(banners.iter().cloned());
    if let Some(first) = banners
        .first()
        .filter(|_| source.text.contains("  ") && banners.len() > 1)
    {
        source.text =
            source.text[..first.start].to_owned() + &source.text[first.start..].replace('\n', " ");
    }
    source
}

/// One number a line with a comma in it is either a decimal comma or two columns.
fn comma_parts(source: &Source, hints: Hints) -> Result<bool> {
    if let Some(decimal) = hints.decimal {
        return Ok(decimal == Decimal::Point);
    }
    let is_data = |word: &(usize, &str)| {
        word.1
            .trim_start_matches(['-', '+', '\u{2013}'])
            .starts_with(|c: char| c.is_ascii_digit())
    };
    let data_lines = source.lines().filter(|line| is_data(&(0, line.1.trim())));
    let words: Vec<(usize, &str)> = data_lines
        .clone()
        .flat_map(|line| line.1.split_whitespace())
        .map(|word| (source.offset_of(word), word))
        .collect();
    let with_comma: Vec<&(usize, &str)> =
        words.iter().filter(|word| word.1.contains(',')).collect();
    let titled_columns = source
        .lines()
        .take_while(|line| !is_data(&(0, line.1.trim())))
        .filter(|line| !line.1.trim().is_empty())
        .last()
        .is_some_and(|line| line.1.split(',').count() == 2 && !line.1.contains(", "));
    if with_comma.is_empty()
        || titled_columns
        || !words.iter().all(|word| {
            parse_number(word.1, Decimal::Comma).is_some()
                && !word.1.contains('.')
                && !word.1.ends_with(',')
        })
    {
        return Ok(true);
    }
    let indexed = |from: usize| {
        with_comma.len() > 2
            && words
                .iter()
                .zip(from..)
                .all(|(word, index)| word.1.starts_with(&format!("{index},")))
    };
    let telling = |word: &&(usize, &str)| {
        word.1.starts_with("-0,")
            || word.1.contains(['e', 'E'])
            || word.1.split_once(',').is_some_and(|parts| {
                parts.1.len() > 1 && parts.1.starts_with('0') && parts.1.len() != 3
                    || parts.0 == "0" && parts.1.starts_with('0') && parts.1.len() > 1
            })
    };
    if indexed(0) || indexed(1) || hints.layout.is_some() {
        Ok(true)
    } else if with_comma.iter().any(telling) || words.len() > data_lines.count() {
        Ok(false)
    } else {
        let (offset, word) = with_comma[0];
        Err(source
            .error(
                *offset,
                format!(
                    "{} may be one number with a decimal comma, or two numbers",
                    quoted(word)
                ),
            )
            .help("say which with `decimal: comma` or `decimal: point` on the mode, or --decimal"))
    }
}

/// What the cells prove, or an error if some cell's value depends on a mark that none of them settles.
pub(super) fn decimal_mark<'a>(
    source: &Source,
    mut cells: impl Iterator<Item = &'a Cell> + Clone,
    hints: Hints,
    delimiter: u8,
) -> Result<Decimal> {
    if let Some(decimal) = hints
        .decimal
        .or_else(|| cells.clone().find_map(|cell| Decimal::shown_by(&cell.text)))
    {
        return Ok(decimal);
    }
    match cells.find(|cell| {
        cell.is_number()
            && (cell.text.contains(',') || (delimiter == b';' && cell.text.contains('.')))
    }) {
        Some(cell) => Err(source
            .error(
                cell.offset,
                format!(
                    "the mark in {} may part decimals or thousands",
                    quoted(&cell.text)
                ),
            )
            .help("say which with `decimal: comma` or `decimal: point` on the mode, or --decimal")),
        None => Ok(Decimal::Point),
    }
}

/// Finds the sets in unlabelled rows. Filters are mostly symmetric, and longer than a bank is wide.
pub(super) fn orient(rows: Vec<Vec<Tap>>, layout: Option<Layout>) -> Result<Vec<Vec<Tap>>> {
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let columns = || {
        (0..width)
            .map(|column| {
                rows.iter()
                    .filter_map(|row| row.get(column).copied())
                    .collect()
            })
            .collect::<Vec<Vec<Tap>>>()
    };
    let symmetric = |taps: &Vec<Tap>| {
        taps.len() > 2
            && taps.iter().any(|tap| tap.value != taps[0].value)
            && taps
                .iter()
                .zip(taps.iter().rev())
                .all(|(a, b)| (a.value.abs() - b.value.abs()).abs() <= 1e-9 * a.value.abs())
    };
    let mostly_symmetric =
        |sets: &[Vec<Tap>]| 2 * sets.iter().filter(|set| symmetric(set)).count() > sets.len();
    let rectangular = rows.iter().all(|row| row.len() == width);
    let wrapped = !rectangular
        && rows.len() > 2
        && rows[..rows.len() - 1].iter().all(|row| row.len() == width);
    let guess = || match (
        mostly_symmetric(&rows),
        rectangular && mostly_symmetric(&columns()),
    ) {
        _ if rows.len() == 1 || width <= 1 => Some(Layout::Vector),
        (true, false) => Some(Layout::Rows),
        (false, true) => Some(Layout::Columns),
        (false, false) if symmetric(&rows.concat()) => Some(Layout::Vector),
        _ if wrapped || rows.iter().any(|row| row.len() == 1) => None,
        _ if width > rows.len() || !rectangular => Some(Layout::Rows),
        _ => (width <= 3 && rows.len() >= 3 * width).then_some(Layout::Columns),
    };
    match layout.or_else(guess) {
        Some(Layout::Vector) => Ok(vec![rows.concat()]),
        Some(Layout::Columns) => Ok(columns()),
        Some(Layout::Rows) => Ok(rows),
        None => Err(Error::bad_input(format!(
            "{} lines of up to {width} numbers may be one filter, or one for each row or column",
            rows.len()
        ))
        .help("say which with `layout: vector`, `rows` or `columns` on the mode, or --layout")),
    }
}
