//! NumPy's `.npy`: a Python dictionary that describes the array, then its raw values.

use super::{Hints, Tap, TapSet, grid};
use crate::error::{Error, Result, quoted};
use crate::input::text::MAX_WORDS;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

pub(super) fn read(bytes: &[u8], hints: Hints) -> Result<Vec<TapSet>> {
    let damaged = || {
        Error::bad_input("the .npy file is cut short or damaged")
            .help("save it again with numpy.save")
    };
    let size_end = if bytes.get(6) == Some(&1) { 10 } else { 12 };
    let size = bytes
        .get(8..size_end)
        .ok_or_else(damaged)?
        .iter()
        .rev()
        .fold(0, |size, &byte| size << 8 | usize::from(byte));
    let (header, data) = bytes[size_end..]
        .split_at_checked(size)
        .ok_or_else(damaged)?;
    let header = String::from_utf8_lossy(header);
    let between = |key: &str, open: char, close: char| {
        header
            .split_once(key)?
            .1
            .split_once(':')?
            .1
            .split_once(open)?
            .1
            .split(close)
            .next()
    };
    let kind = between("'descr'", '\'', '\'').ok_or_else(damaged)?;
    let lengths = between("'shape'", '(', ')')
        .ok_or_else(damaged)?
        .split(',')
        .map(str::trim)
        .filter(|length| !length.is_empty());
    let mut shape = lengths
        .map(|length| length.parse::<usize>().map_err(|_| damaged()))
        .collect::<Result<Vec<_>>>()?;
    shape.retain(|&length| length != 1);

    let (decode, width): (fn(u64) -> f64, usize) = match kind.get(1..).unwrap_or("") {
        "f8" => (f64::from_bits, 8),
        "f4" => (|raw| f32::from_bits(raw as u32).into(), 4),
        "i8" => (|raw| raw as i64 as f64, 8),
        "i4" => (|raw| (raw as i32).into(), 4),
        "i2" => (|raw| (raw as i16).into(), 2),
        "i1" => (|raw| (raw as i8).into(), 1),
        code @ ("u1" | "u2" | "u4" | "u8") => {
            (|raw| raw as f64, usize::from(code.as_bytes()[1] - b'0'))
        }
        code => {
            let what = if code.starts_with('c') {
                "complex taps".into()
            } else {
                format!("values of type {}", quoted(kind))
            };
            return Err(Error::bad_input(format!("{what} are not supported"))
                .help("save real floats or integers"));
        }
    };
    if shape.len() > 2 {
        return Err(
            Error::bad_input(format!("the array has {} dimensions", shape.len()))
                .help("save one filter, or one a row"),
        );
    }
    if shape
        .iter()
        .try_fold(width, |size, &length| size.checked_mul(length))
        != Some(data.len())
        || data.is_empty()
    {
        return Err(damaged());
    } else if data.len() / width > MAX_WORDS {
        return Err(
            Error::bad_input(format!("the array has over {MAX_WORDS} values"))
                .help("check that it is the right file, or split it"),
        );
    }
    let join = |raw: u64, &byte: &u8| raw << 8 | u64::from(byte);
    let values: Vec<f64> = data
        .chunks(width)
        .map(|bytes| {
            decode(if kind.starts_with('>') {
                bytes.iter().fold(0, join)
            } else {
                bytes.iter().rev().fold(0, join)
            })
        })
        .collect();
    if let Some(index) = values.iter().position(|value| !value.is_finite()) {
        return Err(
            Error::bad_input(format!("value {index} is not a finite number"))
                .help("check the filter's design"),
        );
    }
    let (rows, columns) = if let [rows, columns] = shape[..] {
        (rows, columns)
    } else {
        (1, values.len())
    };
    let by_columns = header.contains("'fortran_order': True");
    let at = |row: usize, column: usize| Tap {
        value: values[if by_columns {
            column * rows + row
        } else {
            row * columns + column
        }],
        offset: 0,
        written_real: kind.contains('f'),
    };
    let table = (0..rows)
        .map(|row| (0..columns).map(|column| at(row, column)).collect())
        .collect();
    Ok(grid::orient(table, hints.layout)?
        .into_iter()
        .map(|taps| TapSet { name: None, taps })
        .collect())
}
