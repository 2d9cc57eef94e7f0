//! A table of calls: a header that names the inputs, then one row for each call. A cell that is blank or missing
//! repeats the row above. Long traces are streamed, and only the cells that differ from the row above are parsed.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader, Cursor, Read};
use std::ops::ControlFlow;
use std::path::Path;

use super::graph::{IntType, Kernel, Port};
use crate::error::{Error, Place, Result, quoted};
use crate::input::text::{Decimal, MAX_FILE_BYTES, Source, parse_number};

const MAX_LINE_BYTES: u64 = 8 << 20;
const MAX_TITLE_LINES: usize = 50;

pub(crate) struct Trace<'a> {
    path: &'a Path,
    inputs: &'a [Port],
    /// A short file, decoded.
    text: Option<String>,
    header_line: usize,
    delimiter: u8,
    /// By column, the input that it gives.
    columns: Vec<Option<usize>>,
    /// Columns that name no input.
    pub ignored: Vec<String>,
}

/// One call.
pub(crate) struct Row<'a> {
    pub index: u64,
    /// By input; 0 for those without a column.
    pub values: &'a [i128],
    /// The inputs that differ from the row above; none in the first row.
    pub changed: &'a [usize],
}

/// From the strictest to the loosest: `h[3]` may be written `h_3`, `H(3)` or `h3`.
fn spellings(name: &str) -> [String; 3] {
    let words: Vec<&str> = name
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    [
        name.to_owned(),
        words.join("_").to_lowercase(),
        words.concat().to_lowercase(),
    ]
}

fn unquoted(cell: &str) -> &str {
    cell.trim().trim_matches(['"', '\'']).trim()
}

fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let whole = 64
        * a.as_chunks::<64>()
            .0
            .iter()
            .zip(b.as_chunks::<64>().0)
            .take_while(|(a, b)| a == b)
            .count();
    whole
        + a[whole..]
            .iter()
            .zip(&b[whole..])
            .take_while(|(a, b)| a == b)
            .count()
}

fn count(bytes: &[u8], wanted: u8) -> usize {
    // Sums that fit a byte are done many at a time.
    bytes
        .chunks(128)
        .map(|chunk| {
            usize::from(
                chunk
                    .iter()
                    .map(|&byte| u8::from(byte == wanted))
                    .sum::<u8>(),
            )
        })
        .sum()
}

/// Hexadecimal is a bit pattern, so `0xffff` is −1 in an `int16_t`.
fn parse_cell(cell: &str, ty: IntType, delimiter: u8) -> Option<i128> {
    let written_out = || {
        let plain = Source::new("", cell).text.to_lowercase();
        if let Some(digits) = plain.strip_prefix("0x") {
            return u64::from_str_radix(digits, 16)
                .ok()
                .map(i128::from)
                .map(|bits| {
                    if bits >> ty.bits == 0 {
                        ty.wrap(bits)
                    } else {
                        bits
                    }
                });
        }
        let real = parse_number(
            &plain,
            Decimal::shown_by(&plain).or((delimiter == b',').then_some(Decimal::Point))?,
        );
        plain.parse().ok().or(real
            .filter(|real| real.fract() == 0.0 && real.abs() < 2_f64.powi(53))
            .map(|real| real as i128))
    };
    let flag = || {
        ["false", "true"]
            .iter()
            .position(|word| cell.eq_ignore_ascii_case(word))
            .map(|flag| flag as i128)
    };
    cell.parse().ok().or_else(flag).or_else(written_out)
}

impl<'a> Trace<'a> {
    pub fn open(path: &'a Path, kernel: &'a Kernel) -> Result<Self> {
        let is_long = path
            .metadata()
            .is_ok_and(|file| file.len() > MAX_FILE_BYTES);
        let text = (!is_long)
            .then(|| Source::read(path))
            .transpose()?
            .map(|source| source.text);
        let mut trace = Self {
            path,
            inputs: &kernel.inputs,
            text,
            header_line: 0,
            delimiter: b',',
            columns: Vec::new(),
            ignored: Vec::new(),
        };
        let mut known: [HashMap<String, Option<usize>>; 3] = Default::default();
        for (index, input) in kernel.inputs.iter().enumerate() {
            for (known, name) in known.iter_mut().zip(spellings(&input.name)) {
                // A spelling that two inputs share names neither.
                known
                    .entry(name)
                    .and_modify(|shared| *shared = None)
                    .or_insert(Some(index));
            }
        }
        let find = |name: &str| {
            known
                .iter()
                .zip(spellings(name))
                .find_map(|(known, name)| *known.get(&name)?)
        };
        let mut best = (0, 0, b',', Vec::new());
        trace.each_line(|number, line| {
            let line = Source::new("", &String::from_utf8_lossy(line)).text;
            let delimiter = *b",;\t|"
                .iter()
                .find(|&&delimiter| line.trim().as_bytes().contains(&delimiter))
                .unwrap_or(&b' ');
            let line = line.trim_start_matches(['#', '%', ' ']);
            let cells = line
                .split(char::from(delimiter))
                .filter(|cell| delimiter != b' ' || !cell.trim().is_empty());
            let names: Vec<String> = cells.map(|cell| unquoted(cell).to_owned()).collect();
            // A title may mention an input, so the header is the last line above the numbers that names the most.
            let named = names.iter().filter(|name| find(name).is_some()).count();
            let is_data =
                best.0 > 0 && named == 0 && names.iter().any(|name| name.parse::<f64>().is_ok());
            if named >= best.0.max(1) {
                best = (named, number, delimiter, names);
            }
            Ok(if is_data || number >= MAX_TITLE_LINES {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        })?;
        (trace.header_line, trace.delimiter) = (best.1, best.2);
        trace.columns = best.3.iter().map(|name| find(name)).collect();
        trace.ignored = best
            .3
            .into_iter()
            .filter(|name| !name.is_empty() && find(name).is_none())
            .collect();
        trace.check_header(kernel)?;
        Ok(trace)
    }

    fn check_header(&self, kernel: &Kernel) -> Result<()> {
        let fault = |cause: String, remedy: String| {
            Err(self
                .error(self.header_line.max(1), b"", 0, cause)
                .help(remedy))
        };
        let mut given = vec![0; self.inputs.len()];
        self.columns
            .iter()
            .flatten()
            .for_each(|&input| given[input] += 1);
        if self.header_line == 0 {
            let names: Vec<&str> = self
                .inputs
                .iter()
                .take(6)
                .map(|input| input.name.as_str())
                .collect();
            return fault(
                "no row names an input of the kernel".into(),
                format!("start with a header such as `{}`", names.join(",")),
            );
        } else if let Some(twice) = given.iter().position(|&columns| columns > 1) {
            return fault(
                format!("two columns give {}", quoted(&self.inputs[twice].name)),
                "rename or remove one".into(),
            );
        }
        let gap = |(_, elements): &(String, Vec<usize>)| {
            elements
                .iter()
                .copied()
                .find(|&input| given[input] == 0)
                .filter(|_| elements.iter().any(|&input| given[input] > 0))
        };
        kernel
            .variables()
            .iter()
            .find_map(gap)
            .map_or(Ok(()), |missing| {
                fault(
                    format!("no column gives {}", quoted(&self.inputs[missing].name)),
                    "give every element of an array, counting from 0".into(),
                )
            })
    }

    pub fn gives(&self, input: usize) -> bool {
        self.columns.contains(&Some(input))
    }

    fn error(&self, line: usize, text: &[u8], offset: usize, cause: String) -> Error {
        let (line_text, column) = (
            String::from_utf8_lossy(text).chars().take(400).collect(),
            String::from_utf8_lossy(&text[..offset]).chars().count() + 1,
        );
        Error::bad_input(cause).at(Place {
            file: self.path.to_owned(),
            line,
            column,
            line_text,
        })
    }

    /// Lines count from 1. `visit` may keep a line by swapping it.
    fn each_line(
        &self,
        mut visit: impl FnMut(usize, &mut Vec<u8>) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let failed = |error: std::io::Error| Error::io("read", self.path, &error);
        let mut reader: Box<dyn BufRead> = match &self.text {
            Some(text) => Box::new(Cursor::new(text.as_bytes())),
            None => Box::new(BufReader::with_capacity(
                1 << 17,
                File::open(self.path).map_err(failed)?,
            )),
        };
        let mut line = Vec::new();
        for number in 1.. {
            line.clear();
            let length = reader
                .by_ref()
                .take(MAX_LINE_BYTES)
                .read_until(b'\n', &mut line)
                .map_err(failed)?;
            if length as u64 == MAX_LINE_BYTES {
                let cause = format!("the line is over the limit of {} MiB", MAX_LINE_BYTES >> 20);
                return Err(self
                    .error(number, b"", 0, cause)
                    .help("save a long trace as UTF-8, with one call to a line"));
            }
            line.truncate(line.trim_ascii_end().len());
            if length == 0 || visit(number, &mut line)?.is_break() {
                break;
            }
        }
        Ok(())
    }

    /// Returns the number of rows.
    pub fn each_row(&self, mut visit: impl FnMut(Row<'_>) -> Result<()>) -> Result<u64> {
        let (mut above, mut values, mut changed, mut rows) =
            (Vec::new(), vec![0; self.inputs.len()], Vec::new(), 0);
        self.each_line(|number, line| {
            if self.delimiter == b' ' {
                *line = line
                    .split(u8::is_ascii_whitespace)
                    .filter(|cell| !cell.is_empty())
                    .collect::<Vec<_>>()
                    .join(&b' ');
            }
            if number <= self.header_line
                || line.iter().all(|&byte| byte == self.delimiter)
                || line.starts_with(b"#")
            {
                return Ok(ControlFlow::Continue(()));
            }
            changed.clear();
            self.read_changes(number, line, &above, |input, value| {
                let is_new = std::mem::replace(&mut values[input], value) != value;
                changed.extend((is_new || rows == 0).then_some(input));
            })?;
            if rows == 0 && changed.len() < self.columns.iter().flatten().count() {
                return Err(self
                    .error(number, line, 0, "the first row lacks a value".into())
                    .help("fill each input's cell; only later ones may be blank"));
            }
            visit(Row {
                index: rows,
                values: &values,
                changed: if rows == 0 { &[] } else { &changed },
            })?;
            std::mem::swap(line, &mut above);
            rows += 1;
            Ok(ControlFlow::Continue(()))
        })?;
        (rows > 0).then_some(rows).ok_or_else(|| {
            self.error(self.header_line, b"", 0, "the trace has no rows".into())
                .help("add one for each call")
        })
    }

    fn read_changes(
        &self,
        number: usize,
        line: &[u8],
        above: &[u8],
        mut set: impl FnMut(usize, i128),
    ) -> Result<()> {
        let delimiter = self.delimiter;
        let cell_length = |text: &[u8]| {
            text.iter()
                .position(|&byte| byte == delimiter)
                .unwrap_or(text.len())
        };
        let (mut rest, mut rest_above, mut column) = (line, above, 0);
        while !rest.is_empty() && rest != rest_above {
            let same = rest[..common_prefix(rest, rest_above)]
                .iter()
                .rposition(|&byte| byte == delimiter)
                .map_or(0, |last| last + 1);
            column += count(&rest[..same], delimiter);
            (rest, rest_above) = (&rest[same..], &rest_above[same..]);
            let text = String::from_utf8_lossy(&rest[..cell_length(rest)]);
            let (cell, fault) = (unquoted(&text), |cause: String| {
                self.error(number, line, line.len() - rest.len(), cause)
            });
            match self.columns.get(column).filter(|_| !cell.is_empty()) {
                Some(&Some(input)) => {
                    let (Port { name, ty, .. }, (low, high)) =
                        (&self.inputs[input], self.inputs[input].ty.range());
                    let unfit = || {
                        fault(format!(
                            "{} is not a value of {}",
                            quoted(cell),
                            quoted(name)
                        ))
                        .help(format!("write a whole number from {low} to {high}"))
                    };
                    set(
                        input,
                        parse_cell(cell, *ty, delimiter)
                            .filter(|value| (low..=high).contains(value))
                            .ok_or_else(unfit)?,
                    );
                }
                None if !cell.is_empty() => {
                    return Err(fault("the row has more cells than the header".into())
                        .help("name every column"));
                }
                _ => {}
            }
            [rest, rest_above] =
                [rest, rest_above].map(|text| text.get(cell_length(text) + 1..).unwrap_or(&[]));
            column += 1;
        }
        Ok(())
    }
}
