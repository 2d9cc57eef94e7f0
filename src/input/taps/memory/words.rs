//! Bare binary or hexadecimal words: what `$readmemb` and `$readmemh` load, and Xilinx's `.mif`.

use itertools::Itertools;

use crate::error::{Error, Result};
use crate::input::taps::hints::Hints;
use crate::input::taps::numeral::{Numeral, words};
use crate::input::taps::orient::filters_in;
use crate::input::taps::radix::{Radix, is_padded, is_word, radix_shown_by};
use crate::input::taps::set::{Tap, TapSet};
use crate::input::text::Source;

const EXTENSIONS: [&str; 2] = ["mem", "hex"];

pub(in crate::input::taps) fn read(source: &Source, hints: Hints) -> Result<Option<Vec<TapSet>>> {
    let code = source.without_comments(&["//", "#", "%", "--"]);
    let lines = code
        .text
        .lines()
        .map(|line| words(line.trim_end().trim_end_matches(';')).collect_vec());
    let rows = lines
        .filter(|row| !row.is_empty())
        .skip_while(|row| is_title(row))
        .collect_vec();
    let numeral = |text| Numeral {
        source,
        text,
        offset: code.offset_of(text),
    };
    if is_core_image(&rows) {
        let cause = "this is a FIR Compiler's own memory image, which reorders the taps, \
                     and keeps only half of a symmetric set";
        return Err(numeral(rows[0][0])
            .error(cause)
            .help("give the core's .coe or .xci"));
    }
    let at_the_start = |error: Error| error.at(source.place(code.offset_of(rows[0][0])));
    let Some(radix) = radix_of(source, &rows, hints).map_err(at_the_start)? else {
        return Ok(None);
    };
    let mut lines: Vec<Vec<Tap>> = Vec::new();
    let mut count = 0;
    for row in &rows {
        let mut taps = Vec::new();
        for &word in row {
            match word.strip_prefix('@') {
                Some(address) => require_address(numeral(word), address, count + taps.len())?,
                None => taps.push(numeral(word).twos_complement(radix, hints.width)?),
            }
        }
        count += taps.len();
        lines.push(taps);
    }
    let filters = match hints.layout {
        Some(_) => filters_in(lines, hints.layout)?,
        None => vec![lines.concat()],
    };
    Ok(Some(filters.into_iter().map(TapSet::unnamed).collect()))
}

/// A damaged word must not pass for one.
fn is_title(row: &[&str]) -> bool {
    let is_prose = |word: &&str| {
        word.starts_with(char::is_alphabetic) && !is_word(word) && !word.contains(['x', 'X', '0'])
    };
    row.iter().any(is_prose) && !row[0].starts_with(|c: char| c.is_ascii_digit() || c == '-')
}

/// A long word, and then small numbers that say where it goes.
fn is_core_image(rows: &[Vec<&str>]) -> bool {
    const WORD_DIGITS: usize = 8;
    let is_placed_word = |row: &Vec<&str>| match &row[..] {
        [word, places @ ..] => {
            let is_place = |place: &&str| place.len() < WORD_DIGITS && place.parse::<u32>().is_ok();
            word.len() >= WORD_DIGITS
                && is_word(word)
                && places.len() > 2
                && places.iter().all(is_place)
        }
        [] => false,
    };
    rows.len() > 1 && rows.iter().all(is_placed_word)
}

/// `None` if the file is for the reader of tables.
fn radix_of(source: &Source, rows: &[Vec<&str>], hints: Hints) -> Result<Option<Radix>> {
    let all = rows.iter().flatten().copied();
    let (addresses, values): (Vec<&str>, Vec<&str>) = all.partition(|word| word.starts_with('@'));
    let is_signed_or_real = values
        .iter()
        .any(|word| word.contains(['-', '.']) || word.starts_with("0x"));
    let valid = values
        .iter()
        .copied()
        .filter(|word| is_word(word))
        .collect_vec();
    if is_signed_or_real || hints.decimal.is_some() || 4 * valid.len() <= 3 * values.len() {
        return Ok(None);
    }
    let extension = source.path.extension().unwrap_or_default();
    let is_memory = !addresses.is_empty()
        || EXTENSIONS
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known));
    let radix = match hints.radix {
        Some(stated) => stated,
        None if !is_memory && is_table(rows, &valid) => Radix::Decimal,
        None => radix_shown_by(&valid, hints.width, is_memory)?,
    };
    Ok((radix != Radix::Decimal).then_some(radix))
}

/// Its columns differ, or its only letters are those of a title or of labels, as in `b, a`.
fn is_table(rows: &[Vec<&str>], words: &[&str]) -> bool {
    let are_alike = words.iter().map(|word| word.len()).all_equal();
    let has_columns = rows.iter().any(|row| row.len() > 1);
    if has_columns && rows.len() > 1 && !are_alike {
        return true;
    }
    let is_decimal = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    let below_title = rows.iter().skip(usize::from(rows.len() > 1));
    let mut body = below_title.flat_map(|row| &row[usize::from(has_columns)..]);
    let starts_with_sign = rows[0][0].to_lowercase().starts_with("ff");
    body.all(is_decimal)
        && !starts_with_sign
        && !words.iter().all(is_decimal)
        && !words.iter().any(|word| is_padded(word))
}

fn require_address(word: Numeral<'_>, address: &str, due: usize) -> Result<()> {
    if usize::from_str_radix(address, 16) == Ok(due) {
        return Ok(());
    }
    let cause = format!("the next address is {due:x}, and the taps must follow each other from 0");
    Err(word
        .error(cause)
        .help("fill the gap with zeros, or put each filter in a file of its own"))
}
