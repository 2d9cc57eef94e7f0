//! The commands that build and take apart lists.

use itertools::Itertools;

use super::number::{MAX_VALUE_BYTES, between, clamped, integer, position};
use super::patterns::glob_match;
use crate::input::tcl::effort;
use crate::input::tcl::list::{join_list, split_list};

pub(super) fn concat(words: &[&str]) -> Option<String> {
    let trimmed = words.iter().map(|word| word.trim_ascii());
    Some(trimmed.filter(|word| !word.is_empty()).join(" "))
}

pub(super) fn join(words: &[&str]) -> Option<String> {
    let (list, joint) = match *words {
        [list] => (list, " "),
        [list, joint] => (list, joint),
        _ => return None,
    };
    let items = split_list(list)?;
    (items.len() * joint.len() <= MAX_VALUE_BYTES).then(|| items.join(joint))
}

pub(super) fn split(words: &[&str]) -> Option<String> {
    let (text, marks) = match *words {
        [text] => (text, " \t\n\r"),
        [text, marks] => (text, marks),
        _ => return None,
    };
    if marks.is_empty() || text.is_empty() {
        return Some(join_list(text.chars().map(String::from)));
    }
    let marks = marks.chars().unique().collect_vec();
    effort::afford(text.len().saturating_mul(marks.len()))?;
    Some(join_list(text.split(&marks[..])))
}

pub(super) fn llength(words: &[&str]) -> Option<String> {
    let [list] = words else { return None };
    Some(split_list(list)?.len().to_string())
}

pub(super) fn lindex(words: &[&str]) -> Option<String> {
    let (list, indices) = words.split_first()?;
    let mut item = (*list).to_owned();
    for index in indices.iter().flat_map(|word| word.split_whitespace()) {
        item = between(&split_list(&item)?, index, index)?.concat();
    }
    Some(item)
}

pub(super) fn lrange(words: &[&str]) -> Option<String> {
    let [list, first, last] = words else {
        return None;
    };
    Some(join_list(between(&split_list(list)?, first, last)?))
}

pub(super) fn lreverse(words: &[&str]) -> Option<String> {
    let [list] = words else { return None };
    Some(join_list(split_list(list)?.iter().rev()))
}

pub(super) fn lrepeat(words: &[&str]) -> Option<String> {
    let (count, items) = words.split_first()?;
    let count = usize::try_from(integer(count)?).ok()?;
    let bytes = count.checked_mul(join_list(items).len() + 1)?;
    (bytes <= MAX_VALUE_BYTES).then(|| join_list(items.repeat(count)))
}

pub(super) fn linsert(words: &[&str]) -> Option<String> {
    let [list, index, new @ ..] = words else {
        return None;
    };
    let mut items = split_list(list)?;
    // Here `end` is the place after the last item.
    let at = clamped(position(index, items.len() + 1)?, items.len());
    items.splice(at..at, new.iter().map(ToString::to_string));
    Some(join_list(items))
}

pub(super) fn lreplace(words: &[&str]) -> Option<String> {
    let [list, first, last, new @ ..] = words else {
        return None;
    };
    let mut items = split_list(list)?;
    let start = clamped(position(first, items.len())?, items.len());
    let end = start + between(&items, first, last)?.len();
    items.splice(start..end, new.iter().map(ToString::to_string));
    Some(join_list(items))
}

fn only_these(options: &[&str], allowed: &[&str]) -> Option<()> {
    let is_allowed = |option| allowed.contains(option);
    options.iter().all(is_allowed).then_some(())
}

pub(super) fn lsearch(words: &[&str]) -> Option<String> {
    let [options @ .., list, pattern] = words else {
        return None;
    };
    only_these(options, &["-exact", "-glob", "-all", "-inline", "-not"])?;
    let options = options.iter().copied().unique().collect_vec();
    let has = |option| options.contains(&option);
    let mut found = Vec::new();
    for (at, item) in split_list(list)?.into_iter().enumerate() {
        let matches = match has("-exact") {
            true => item == *pattern,
            false => glob_match(pattern, &item)?,
        };
        if matches != has("-not") {
            found.push(if has("-inline") { item } else { at.to_string() });
        }
    }
    if has("-all") {
        return Some(join_list(found));
    }
    let none = if has("-inline") { "" } else { "-1" };
    Some(found.into_iter().next().unwrap_or(none.to_owned()))
}

/// What `lsort` compares, piece by piece.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum SortPiece {
    Whole(i64),
    /// With the value of the run of digits that it starts, in the order of a dictionary.
    Character(char, i64),
}

pub(super) fn lsort(words: &[&str]) -> Option<String> {
    const ORDERS: [&str; 6] = [
        "-ascii",
        "-integer",
        "-dictionary",
        "-increasing",
        "-decreasing",
        "-unique",
    ];
    let (list, options) = words.split_last()?;
    let mut options = options.to_vec();
    let mut column = None;
    if let Some(at) = options.iter().position(|&option| option == "-index") {
        column = Some(*options.get(at + 1)?);
        options.drain(at..at + 2);
    }
    only_these(&options, &ORDERS)?;
    let options = options.into_iter().unique().collect_vec();

    let mut keyed = Vec::new();
    for item in split_list(list)? {
        effort::count_steps(1);
        let field = column.map_or(Some(item.clone()), |column| lindex(&[&item, column]))?;
        keyed.push((sort_key(&field, &options)?, item));
    }
    let descends = options.contains(&"-decreasing");
    keyed.sort_by(|(a, _), (b, _)| if descends { b.cmp(a) } else { a.cmp(b) });
    if options.contains(&"-unique") {
        // The last of equals stays.
        keyed.reverse();
        keyed.dedup_by(|(a, _), (b, _)| a == b);
        keyed.reverse();
    }
    Some(join_list(keyed.into_iter().map(|(_, item)| item)))
}

/// In a dictionary's order, capitals only break ties.
fn sort_key(field: &str, options: &[&str]) -> Option<(Vec<SortPiece>, String)> {
    if options.contains(&"-integer") {
        return Some((vec![SortPiece::Whole(integer(field)?)], String::new()));
    }
    let mut pieces = Vec::new();
    if options.contains(&"-dictionary") {
        for (is_number, run) in &field.chars().chunk_by(char::is_ascii_digit) {
            if is_number {
                let value = String::from_iter(run).parse().ok()?;
                pieces.push(SortPiece::Character('0', value));
            } else {
                pieces.extend(run.map(|c| SortPiece::Character(c.to_ascii_lowercase(), 0)));
            }
        }
    }
    Some((pieces, field.to_owned()))
}
