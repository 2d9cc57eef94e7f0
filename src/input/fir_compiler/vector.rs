//! `CoefficientVector`: a list of numbers, or System Generator's doubles in hexadecimal.

use itertools::Itertools;

use super::parameters::Written;
use crate::error::{Error, Result, quoted};
use crate::input::text::{Decimal, Source, parse_number};

const BINARY_PREFIX: &str = "binary:";
const DIGITS_PER_DOUBLE: usize = 16;

/// All the sets, one after the other.
pub(super) fn read_vector(source: &Source, vector: &Written) -> Result<Vec<f64>> {
    let text = vector.text.trim();
    let values = match text.strip_prefix(BINARY_PREFIX) {
        Some(digits) => doubles(digits),
        None => list(text),
    };
    values.map_err(|error| {
        let error = error.context("CoefficientVector");
        let error = error.help("correct it in Vivado, or name a file with `import --coefficients`");
        error.at(source.place(vector.offset))
    })
}

/// Commas or blanks part the numbers.
fn list(text: &str) -> Result<Vec<f64>> {
    let mut values = Vec::new();
    for between_commas in text.trim_matches(',').split(',') {
        if between_commas.trim().is_empty() {
            let cause = format!("value {} is missing", values.len() + 1);
            return Err(Error::bad_input(cause));
        }
        for word in between_commas.split_whitespace() {
            values.push(parse_number(word, Decimal::Point).ok_or_else(|| not_finite(word))?);
        }
    }
    Ok(values)
}

fn doubles(text: &str) -> Result<Vec<f64>> {
    let digits = text.chars().filter(|c| !c.is_whitespace());
    let words = digits.chunks(DIGITS_PER_DOUBLE);
    let words = words.into_iter().map(String::from_iter);
    words
        .map(|word| double(&word).ok_or_else(|| not_finite(&word)))
        .collect()
}

/// Its bytes come lowest first.
fn double(digits: &str) -> Option<f64> {
    let is_whole = digits.len() == DIGITS_PER_DOUBLE && !digits.starts_with('+');
    let bits = u64::from_str_radix(digits, 16).ok().filter(|_| is_whole)?;
    Some(f64::from_bits(bits.swap_bytes())).filter(|value| value.is_finite())
}

fn not_finite(word: &str) -> Error {
    Error::bad_input(format!("{} is not a finite number", quoted(word)))
}
