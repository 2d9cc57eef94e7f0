//! What the commas and points in a table of taps mean. If nothing shows it, the user is asked.

use crate::error::{Result, quoted};
use crate::input::taps::hints::Hints;
use crate::input::text::{Cell, Commas, Decimal, Source, parse_number};

const SAY_WHICH: &str =
    "say which with `decimal: comma` or `decimal: point` on the mode, or --decimal";

/// One word a line with a comma in it is either a number with a decimal comma, or two columns.
pub(super) fn role_of_commas(source: &Source, hints: Hints) -> Result<Commas> {
    match hints.decimal {
        Some(Decimal::Point) => return Ok(Commas::MayPartCells),
        Some(Decimal::Comma) => return Ok(Commas::WithinNumbers),
        None => {}
    }
    let lines: Vec<&str> = source.text.lines().filter(|line| is_data(line)).collect();
    let words: Vec<&str> = lines
        .iter()
        .flat_map(|line| line.split_whitespace())
        .collect();
    let Some(doubtful) = words.iter().find(|word| word.contains(',')) else {
        return Ok(Commas::MayPartCells);
    };
    if hints.layout.is_some()
        || has_two_titles(source)
        || !words.iter().all(|word| may_have_decimal_comma(word))
        || start_with_an_index(&words)
    {
        return Ok(Commas::MayPartCells);
    }
    let spaces_part_cells = words.len() > lines.len();
    if spaces_part_cells || words.iter().any(|word| must_have_decimal_comma(word)) {
        return Ok(Commas::WithinNumbers);
    }
    let shown = quoted(doubtful);
    let cause = format!("{shown} may be one number with a decimal comma, or two numbers");
    Err(source
        .error(source.offset_of(doubtful), cause)
        .help(SAY_WHICH))
}

fn is_data(line: &str) -> bool {
    let unsigned = line.trim().trim_start_matches(['-', '+', '\u{2013}']);
    unsigned.starts_with(|c: char| c.is_ascii_digit())
}

/// The line above the data is like `b,a`, and not a sentence.
fn has_two_titles(source: &Source) -> bool {
    let above_data = source.text.lines().take_while(|line| !is_data(line));
    let titles = above_data.filter(|line| !line.trim().is_empty()).last();
    titles.is_some_and(|line| line.matches(',').count() == 1 && !line.contains(", "))
}

fn may_have_decimal_comma(word: &str) -> bool {
    parse_number(word, Decimal::Comma).is_some() && !word.contains('.') && !word.ends_with(',')
}

/// No one writes `-0`, an exponent or a leading zero in a pair of integers. But `1,050` may be a
/// thousand and fifty.
fn must_have_decimal_comma(word: &str) -> bool {
    let Some((whole, fraction)) = word.split_once(',') else {
        return false;
    };
    let has_leading_zero = fraction.len() > 1 && fraction.starts_with('0');
    let may_be_thousands = fraction.len() == 3 && whole != "0";
    whole == "-0" || word.contains(['e', 'E']) || (has_leading_zero && !may_be_thousands)
}

/// As `0,5`, `1,9`, `2,5`. Two lines might count up by chance.
fn start_with_an_index(words: &[&str]) -> bool {
    let count_from = |first: usize| {
        let mut numbered = words.iter().zip(first..);
        numbered.all(|(word, index)| word.starts_with(&format!("{index},")))
    };
    words.len() > 2 && (count_from(0) || count_from(1))
}

/// What the cells prove, or an error if some cell's value depends on a mark that none settles.
pub(in crate::input::taps) fn decimal_mark<'a>(
    source: &Source,
    mut cells: impl Iterator<Item = &'a Cell> + Clone,
    delimiter: u8,
) -> Result<Decimal> {
    if let Some(shown) = cells.clone().find_map(|cell| Decimal::shown_by(&cell.text)) {
        return Ok(shown);
    }
    // Semicolons part cells where points group thousands.
    let doubtful_marks: &[char] = if delimiter == b';' {
        &[',', '.']
    } else {
        &[',']
    };
    match cells.find(|cell| cell.is_number() && cell.text.contains(doubtful_marks)) {
        None => Ok(Decimal::Point),
        Some(cell) => {
            let shown = quoted(&cell.text);
            let cause = format!("the mark in {shown} may part decimals or thousands");
            Err(source.error(cell.offset, cause).help(SAY_WHICH))
        }
    }
}
