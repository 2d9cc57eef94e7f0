//! Coefficient files, told apart by what they hold. What a file leaves open is an error, never a guess.

mod arrays;
mod body;
mod coe;
mod exports;
mod grid;
mod npy;
#[cfg(test)]
mod tests;

use std::path::Path;

use crate::error::{Error, Result, quoted};
use crate::input::text::{Decimal, Source, parse_number, read_bytes};
use crate::model::MAX_MODES;

pub(crate) const MAX_TAPS: usize = 8192;

/// How the sets of a table lie.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Layout {
    /// One set a row
    Rows,
    /// One set a column
    Columns,
    /// One set, wrapped over the lines
    Vector,
}

/// Settles what a file leaves open.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Hints {
    /// The file holds this many sets of equal length, one after the other
    #[arg(long, value_name = "N")]
    pub sets: Option<usize>,
    /// Hexadecimal and binary values are two's complement of this many bits
    #[arg(long, value_name = "BITS", value_parser = clap::value_parser!(u32).range(1..=32))]
    pub width: Option<u32>,
    /// How the sets of a table lie
    #[arg(long)]
    pub layout: Option<Layout>,
    /// The decimal mark
    #[arg(long)]
    pub decimal: Option<Decimal>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Tap {
    pub value: f64,
    pub offset: usize,
    /// Written with a fraction or an exponent, even if whole.
    pub written_real: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct TapSet {
    pub name: Option<String>,
    pub taps: Vec<Tap>,
}

#[derive(Clone, Debug)]
pub(crate) struct TapFile {
    /// Empty for a binary file.
    pub source: Source,
    pub sets: Vec<TapSet>,
}

pub(crate) fn read_taps(path: &Path, hints: Hints) -> Result<TapFile> {
    parse(path, &read_bytes(path)?, hints)
}

fn parse(path: &Path, bytes: &[u8], hints: Hints) -> Result<TapFile> {
    let (source, mut sets) = if bytes.starts_with(npy::MAGIC) {
        (
            Source::new(path, ""),
            npy::read(bytes, hints).map_err(|error| error.context(path.display()))?,
        )
    } else {
        let source = Source::decode(path, bytes)?;
        source.limit_words()?;
        let readers = [
            coe::read,
            exports::read_fcf,
            exports::read_ftr,
            exports::read_gnu_radio,
            exports::read_octave,
            arrays::read,
        ];
        let sets = readers
            .iter()
            .find_map(|read| read(&source, hints).transpose())
            .unwrap_or_else(|| grid::read(&source, hints))?;
        (source, sets)
    };
    if sets.is_empty() || sets.iter().any(|set| set.taps.is_empty()) {
        return Err(source
            .error(0, "there are no coefficients here")
            .help("list the taps as numbers, one a line or between commas"));
    }
    if let Some(count) = hints.sets.filter(|&count| count != sets.len()) {
        let length = sets[0].taps.len();
        if sets.len() > 1 || !length.is_multiple_of(count) {
            let found = if sets.len() > 1 {
                format!("the file's {} sets", sets.len())
            } else {
                format!("{length} taps")
            };
            return Err(source
                .error(0, format!("{found} do not make {count} equal sets"))
                .help("correct `sets`, or leave it out"));
        }
        sets = sets[0]
            .taps
            .chunks(length / count)
            .map(|taps| TapSet {
                name: None,
                taps: taps.to_vec(),
            })
            .collect();
    }
    Ok(TapFile { source, sets })
}

fn looks_complex(text: &str) -> bool {
    text.trim_matches(['(', ')', ' '])
        .strip_suffix(['j', 'i'])
        .is_some_and(|rest| {
            rest.ends_with(|c: char| c.is_ascii_digit() || c == '.')
                && !rest.starts_with(char::is_alphabetic)
        })
}

/// A decimal number at `offset`.
fn tap(source: &Source, text: &str, offset: usize, decimal: Decimal) -> Result<Tap> {
    match parse_number(text, decimal) {
        Some(value) => Ok(Tap {
            value,
            offset,
            written_real: text.contains([
                'e',
                'E',
                if decimal == Decimal::Point { '.' } else { ',' },
            ]),
        }),
        None if looks_complex(text) => Err(source
            .error(
                offset,
                format!(
                    "{} is complex, and only real taps are supported",
                    quoted(text)
                ),
            )
            .help("give the real and imaginary parts as filters of their own")),
        None if text.is_empty() => Err(source
            .error(offset, "a value is missing here")
            .help("write 0 for a zero tap")),
        None => Err(source
            .error(offset, format!("{} is not a finite number", quoted(text)))
            .help("correct it, or make the line a comment with `#`")),
    }
}

/// Digits of radix 2, 8 or 16 as two's complement. Negative values may be sign-extended beyond `width`.
fn twos_complement(
    source: &Source,
    digits: &str,
    offset: usize,
    radix: u32,
    width: Option<u32>,
) -> Result<Tap> {
    let not_a_number = || {
        source
            .error(
                offset,
                format!("{} is not a number of radix {radix}", quoted(digits)),
            )
            .help("correct the value or the radix")
    };
    let raw = u64::from_str_radix(digits, radix).map_err(|_| not_a_number())?;
    let Some(width) = width else {
        let cause = format!(
            "no width is stated, so the sign of {} in radix {radix} is ambiguous",
            quoted(digits)
        );
        return Err(source
            .error(offset, cause)
            .help("give the bits of a coefficient with the mode's `width` key, or --width"));
    };
    let (above, written) = (raw >> width, digits.len() as u32 * radix.ilog2());
    let negative = raw >> (width - 1) & 1 == 1;
    if above != 0 && !(negative && above.count_ones() == written - width) {
        return Err(source
            .error(
                offset,
                format!("{} does not fit {width} bits", quoted(digits)),
            )
            .help("correct the value or the width"));
    }
    let value = (raw & ((1 << width) - 1)) as i64 - (i64::from(negative) << width);
    Ok(Tap {
        value: value as f64,
        offset,
        written_real: false,
    })
}

/// A denominator of 1 is that of a FIR filter.
fn require_fir(source: &Source, denominator: &[Tap]) -> Result<()> {
    match denominator
        .iter()
        .enumerate()
        .find(|(index, tap)| tap.value != f64::from(*index == 0))
    {
        Some((_, tap)) => Err(iir(source, tap.offset)),
        None => Ok(()),
    }
}

fn iir(source: &Source, offset: usize) -> Error {
    source
        .error(offset, "this is an IIR filter: its denominator is not 1")
        .help("only FIR filters are supported; design one, and export that")
}

/// Splits off the sets named as a numerator's denominator, which must be 1.
fn without_denominators(source: &Source, sets: Vec<TapSet>) -> Result<Vec<TapSet>> {
    let named = |set: &TapSet, names: &[&str]| {
        set.name
            .as_ref()
            .is_some_and(|name| names.contains(&name.to_lowercase().as_str()))
    };
    let has_numerator = |names: &[&str]| sets.iter().any(|set| named(set, names));
    // `a` and `b` are also what people call two modes, but a denominator starts with 1.
    let is_denominator = |set: &TapSet| {
        (named(set, &["den", "denominator"]) && has_numerator(&["num", "numerator"]))
            || (named(set, &["a"])
                && sets.len() == 2
                && has_numerator(&["b"])
                && set.taps.first().is_some_and(|tap| tap.value == 1.0)
                && (named(&sets[0], &["b"]) || set.taps.iter().any(|tap| tap.written_real)))
    };
    sets.iter()
        .filter(|set| is_denominator(set))
        .try_for_each(|set| require_fir(source, &set.taps))?;
    Ok(sets
        .iter()
        .filter(|set| !is_denominator(set))
        .cloned()
        .collect())
}

/// The words of `part`, a slice of the source, between commas and white space.
fn words<'a>(source: &'a Source, part: &'a str) -> impl Iterator<Item = (usize, &'a str)> {
    part.split(|c: char| c == ',' || c.is_whitespace())
        .filter(|word| !word.is_empty())
        .map(|word| (source.offset_of(word), word))
}
