//! What filter-design tools write: MATLAB `.fcf`, Analog Devices `.ftr`, GNU Radio CSV and Octave text.
//! Each reader returns `None` for a file that is not of its kind.

use super::{
    Hints, Tap, TapSet, grid, iir, require_fir, tap, twos_complement, without_denominators, words,
};
use crate::error::Result;
use crate::input::text::{Decimal, Source, Table};

/// Where a file states its number of taps, and that number.
type StatedLength = Option<(usize, usize)>;

fn starts_with(line: &str, start: &str) -> bool {
    line.trim_start()
        .get(..start.len())
        .is_some_and(|head| head.eq_ignore_ascii_case(start))
}

/// What follows `key` and a colon in a comment line.
fn remark<'a>(line: &'a str, key: &str) -> Option<&'a str> {
    let line = line.trim_start().strip_prefix(['%', '#'])?;
    starts_with(line, key)
        .then(|| line.split_once(':'))
        .flatten()
        .map(|parts| parts.1.trim())
}

pub(super) fn read_fcf(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    if let Some((offset, _)) = source
        .lines()
        .find(|line| starts_with(line.1, "sos matrix:"))
    {
        return Err(iir(source, offset));
    }
    if !source.lines().any(|line| starts_with(line.1, "numerator:")) {
        return Ok(None);
    }
    let (mut radix, mut width, mut length) = (10, hints.width, None);
    let mut blocks: Vec<(bool, StatedLength, Vec<Tap>)> = Vec::new();
    for (offset, line) in source.lines() {
        if let Some(format) = remark(line, "coefficient format") {
            radix = [("hex", 16), ("bin", 2)]
                .iter()
                .find(|name| starts_with(format, name.0))
                .map_or(10, |name| name.1);
        }
        // As `s16,15 -> [-1 1)`.
        let fixed_point = remark(line, "numerator")
            .and_then(|format| format.strip_prefix('s')?.split(',').next()?.parse().ok());
        width = fixed_point.filter(|bits| (1..=49).contains(bits)).or(width);
        length = remark(line, "filter length")
            .and_then(|count| Some((offset, count.parse().ok()?)))
            .or(length);
        let mut data = line.split('%').next().unwrap_or("");
        if let Some(numerator) = [("numerator:", true), ("denominator:", false)]
            .iter()
            .find(|name| starts_with(data, name.0))
            .map(|name| name.1)
        {
            blocks.push((numerator, length.take(), Vec::new()));
            data = data.split_once(':').map_or("", |parts| parts.1);
        }
        let Some(block) = blocks.last_mut() else {
            continue;
        };
        for word in data.split_whitespace() {
            let (offset, decimal) = (
                source.offset_of(word),
                hints
                    .decimal
                    .or(Decimal::shown_by(word))
                    .unwrap_or(Decimal::Point),
            );
            block.2.push(if radix == 10 {
                tap(source, word, offset, decimal)?
            } else {
                twos_complement(source, word, offset, radix, width)?
            });
        }
    }
    let mut sets = Vec::new();
    for (numerator, length, taps) in blocks {
        check_length(source, length, taps.len())?;
        if numerator {
            sets.push(TapSet { name: None, taps })
        } else {
            require_fir(source, &taps)?
        }
    }
    Ok(Some(sets))
}

fn check_length(source: &Source, stated: StatedLength, found: usize) -> Result<()> {
    match stated.filter(|stated| stated.1 != found) {
        Some((offset, length)) => Err(source
            .error(
                offset,
                format!("the file states {length} taps but holds {found}"),
            )
            .help("export it again, or correct the count")),
        None => Ok(()),
    }
}

/// Header lines, then one set a column: transmit, receive. `GAIN` is not applied.
pub(super) fn read_ftr(source: &Source, _: Hints) -> Result<Option<Vec<TapSet>>> {
    let is_header = |line: &str| {
        ["TX", "RX", "RTX", "RRX", "BWTX", "BWRX"]
            .iter()
            .any(|word| {
                line.split_whitespace()
                    .next()
                    .is_some_and(|first| first.eq_ignore_ascii_case(word))
            })
    };
    if !source
        .lines()
        .any(|line| is_header(line.1) && line.1.to_uppercase().contains("GAIN"))
    {
        return Ok(None);
    }
    let mut sets: Vec<TapSet> = Vec::new();
    for (offset, line) in source.lines().filter(|line| !is_header(line.1)) {
        let row = words(source, line.split('#').next().unwrap_or(""))
            .map(|(offset, word)| tap(source, word, offset, Decimal::Point))
            .collect::<Result<Vec<_>>>()?;
        if sets.is_empty() {
            sets = ["tx", "rx"]
                .iter()
                .take(row.len())
                .map(|name| TapSet {
                    name: (row.len() > 1).then(|| name.to_string()),
                    taps: Vec::new(),
                })
                .collect();
        }
        if !row.is_empty() && row.len() != sets.len() {
            return Err(source
                .error(
                    offset,
                    format!(
                        "this line has {} values where {} are expected",
                        row.len(),
                        sets.len()
                    ),
                )
                .help("write `tx,rx` on every line"));
        }
        sets.iter_mut()
            .zip(row)
            .for_each(|(set, tap)| set.taps.push(tap));
    }
    Ok(Some(sets))
}

/// Rows of parameters, then the row `taps`.
pub(super) fn read_gnu_radio(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let has_row = |name: &str| {
        source
            .lines()
            .any(|line| starts_with(line.1.trim_start_matches(['"', ',', ';']), name))
    };
    let is_export = has_row("restype") || (has_row("ntaps") && has_row("taps"));
    if !is_export {
        return Ok(None);
    }
    let table = Table::read(source, true)?;
    let row = |name: &str| {
        table
            .rows
            .iter()
            .find(|row| row[0].text.eq_ignore_ascii_case(name))
    };
    if let Some(kind) = row("restype")
        .and_then(|row| row.get(1))
        .filter(|kind| kind.text.eq_ignore_ascii_case("iir"))
    {
        return Err(iir(source, kind.offset));
    }
    let cells = row("taps").map_or(&[][..], |row| &row[1..]);
    let decimal = grid::decimal_mark(source, cells.iter(), hints, table.delimiter)?;
    let taps = cells
        .iter()
        .map(|cell| tap(source, &cell.text, cell.offset, decimal))
        .collect::<Result<Vec<_>>>()?;
    check_length(
        source,
        row("ntaps").and_then(|row| Some((row[0].offset, row.get(1)?.text.parse().ok()?))),
        taps.len(),
    )?;
    Ok(Some(vec![TapSet { name: None, taps }]))
}

/// Each variable after its `# name:` line. Scalars are parameters, not filters.
pub(super) fn read_octave(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    if !["name", "type"]
        .iter()
        .all(|key| source.lines().any(|line| remark(line.1, key).is_some()))
    {
        return Ok(None);
    }
    let mut variables: Vec<(String, bool, Vec<Vec<Tap>>)> = Vec::new();
    for (offset, line) in source.lines() {
        variables.extend(remark(line, "name").map(|name| (name.to_owned(), true, Vec::new())));
        let Some((_, is_matrix, rows)) = variables.last_mut() else {
            continue;
        };
        match remark(line, "type").map(str::to_lowercase) {
            Some(kind) if kind.contains("complex") => {
                return Err(source
                    .error(
                        offset,
                        "these taps are complex, and only real taps are supported",
                    )
                    .help("save the real and imaginary parts apart"));
            }
            Some(kind) => *is_matrix = kind == "matrix",
            None => {}
        }
        let data = line.split(['#', '%']).next().unwrap_or("");
        let read = |word: &str| {
            tap(
                source,
                word,
                source.offset_of(word),
                hints
                    .decimal
                    .or(Decimal::shown_by(word))
                    .unwrap_or(Decimal::Point),
            )
        };
        if *is_matrix && !data.trim().is_empty() {
            rows.push(data.split_whitespace().map(read).collect::<Result<_>>()?);
        }
    }
    let mut sets = Vec::new();
    for (name, _, rows) in variables
        .into_iter()
        .filter(|variable| !variable.2.is_empty())
    {
        let found = grid::orient(rows, hints.layout).map_err(|error| error.at(source.place(0)))?;
        let name = (found.len() == 1).then_some(name);
        sets.extend(found.into_iter().map(|taps| TapSet {
            name: name.clone(),
            taps,
        }));
    }
    without_denominators(source, sets).map(Some)
}
