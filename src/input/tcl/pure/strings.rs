//! The `string` command.

use itertools::Itertools;

use super::number::{MAX_VALUE_BYTES, Number, between, flag, integer};
use super::patterns::{MAX_COMPARISONS, glob_match};
use crate::input::tcl::effort::{self, BYTES_PER_STEP};
use crate::input::tcl::list::split_list;

const BLANKS: &str = " \t\n\r";

pub(super) fn string(words: &[&str]) -> Option<String> {
    match *words {
        ["length", text] => Some(text.chars().count().to_string()),
        ["index", text, at] => range(text, at, at),
        ["range", text, first, last] => range(text, first, last),
        ["tolower", text] => Some(text.to_lowercase()),
        ["toupper", text] => Some(text.to_uppercase()),
        ["reverse", text] => Some(text.chars().rev().collect()),
        ["cat", ref parts @ ..] => Some(parts.concat()),
        ["repeat", text, count] => repeat(text, count),
        ["map", pairs, text] => map(pairs, text),
        ["first", part, text] => Some(place_of(part, text, text.find(part))),
        ["last", part, text] => Some(place_of(part, text, text.rfind(part))),
        ["equal", a, b] => Some(flag(a == b)),
        ["compare", a, b] => Some((a.cmp(b) as i8).to_string()),
        ["match", pattern, text] => glob_match(pattern, text).map(flag),
        [how @ ("equal" | "compare" | "match"), "-nocase", a, b] => {
            string(&[how, &a.to_lowercase(), &b.to_lowercase()])
        }
        ["is", class, "-strict", text] => Some(flag(is_of_class(class, text)? && !text.is_empty())),
        ["is", class, text] => Some(flag(is_of_class(class, text)? || text.is_empty())),
        [how, text] => trim(how, text, BLANKS),
        [how, text, marks] => trim(how, text, marks),
        _ => None,
    }
}

fn range(text: &str, first: &str, last: &str) -> Option<String> {
    let chars = text.chars().collect_vec();
    between(&chars, first, last).map(String::from_iter)
}

fn repeat(text: &str, count: &str) -> Option<String> {
    let count = usize::try_from(integer(count)?).unwrap_or(0);
    (count.checked_mul(text.len())? <= MAX_VALUE_BYTES).then(|| text.repeat(count))
}

/// In characters, for a part that was found at a byte.
fn place_of(part: &str, text: &str, byte: Option<usize>) -> String {
    match byte.filter(|_| !part.is_empty()) {
        Some(byte) => text[..byte].chars().count().to_string(),
        None => "-1".to_owned(),
    }
}

fn trim(how: &str, text: &str, marks: &str) -> Option<String> {
    let marks = marks.chars().unique().collect_vec();
    effort::afford(text.len().saturating_mul(marks.len()))?;
    let trimmed = match how {
        "trim" => text.trim_matches(&marks[..]),
        "trimleft" => text.trim_start_matches(&marks[..]),
        "trimright" => text.trim_end_matches(&marks[..]),
        _ => return None,
    };
    Some(trimmed.to_owned())
}

/// At each place the first key that fits is replaced, and its replacement is not searched again.
fn map(pairs: &str, text: &str) -> Option<String> {
    let items = split_list(pairs)?;
    if items.len() % 2 == 1 || items.len() * text.len() > MAX_COMPARISONS {
        return None;
    }
    let bytes_per_place = items.len() + pairs.len() / BYTES_PER_STEP;
    effort::afford(text.len().saturating_mul(bytes_per_place))?;
    let mut mapped = String::new();
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let fits = |(key, _): &(&String, _)| !key.is_empty() && rest.starts_with(*key);
        let unchanged = &rest[..next.len_utf8()];
        let (old, new) = match items.iter().tuples().find(fits) {
            Some((key, value)) => (key.as_str(), value.as_str()),
            None => (unchanged, unchanged),
        };
        mapped += new;
        rest = &rest[old.len()..];
        if mapped.len() > MAX_VALUE_BYTES {
            return None;
        }
    }
    Some(mapped)
}

fn is_of_class(class: &str, text: &str) -> Option<bool> {
    Some(match class {
        "integer" => integer(text).is_some_and(|whole| u32::try_from(whole.abs()).is_ok()),
        "double" => Number::parse(text).is_some(),
        "digit" => text.chars().all(char::is_numeric),
        "alpha" => text.chars().all(char::is_alphabetic),
        "alnum" => text.chars().all(char::is_alphanumeric),
        _ => return None,
    })
}
