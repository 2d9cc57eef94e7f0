//! Patterns for text: Vivado's wildcards, Tcl's globs, and regular expressions.

use itertools::Itertools;
use regex_lite::{Captures, Regex, RegexBuilder};

use super::number::MAX_VALUE_BYTES;
use crate::input::tcl::effort::{self, BYTES_PER_ALLOCATION, BYTES_PER_STEP};

/// Of a pattern's length times its text's, which bounds the time of one match.
pub(super) const MAX_COMPARISONS: usize = 1 << 18;
const MAX_COMPILED_BYTES: usize = 1 << 14;
/// About as many as fit in those bytes.
const MAX_STATES: usize = 512;
/// To try one state on one character takes as long as so many bytes do.
const BYTES_PER_STATE: usize = 3;

enum GlobPiece {
    Star,
    AnyCharacter,
    /// From one character to another.
    Among(Vec<(char, char)>),
    Exactly(char),
}

impl GlobPiece {
    fn plain(c: char) -> Self {
        match c {
            '*' => Self::Star,
            '?' => Self::AnyCharacter,
            _ => Self::Exactly(c),
        }
    }

    fn takes(&self, c: char) -> bool {
        match self {
            Self::Star | Self::AnyCharacter => true,
            Self::Among(spans) => {
                effort::count_bytes(spans.len());
                spans.iter().any(|&(low, high)| (low..=high).contains(&c))
            }
            Self::Exactly(own) => *own == c,
        }
    }
}

/// Vivado's patterns for names: `*` and `?` are wild, and brackets stand for themselves.
pub(in crate::input) fn wildcard_match(pattern: &str, name: &str) -> bool {
    if effort::afford(1 + pattern.len() / BYTES_PER_STEP).is_none() {
        return false;
    }
    let is_wild = pattern.contains(['*', '?']) && pattern.len() * name.len() <= MAX_COMPARISONS;
    let pieces = || pattern.chars().map(GlobPiece::plain).collect_vec();
    pattern == name || (is_wild && pieces_match(&pieces(), name))
}

/// As `string match`.
pub(in crate::input::tcl) fn glob_match(pattern: &str, text: &str) -> Option<bool> {
    if pattern.len() * text.len() > MAX_COMPARISONS {
        return None;
    }
    effort::afford(pattern.len())?;
    let mut pieces = Vec::new();
    let mut chars = pattern.chars();
    while let Some(c) = chars.next() {
        pieces.push(match c {
            '\\' => GlobPiece::Exactly(chars.next()?),
            '[' => {
                let (set, after) = chars.as_str().split_once(']')?;
                chars = after.chars();
                GlobPiece::Among(spans_of(set)?)
            }
            _ => GlobPiece::plain(c),
        });
    }
    Some(pieces_match(&pieces, text))
}

fn spans_of(set: &str) -> Option<Vec<(char, char)>> {
    let mut spans = Vec::new();
    let mut chars = set.chars().peekable();
    while let Some(first) = chars.next() {
        let last = match chars.next_if_eq(&'-') {
            Some(_) => chars.next()?,
            None => first,
        };
        spans.push((first.min(last), first.max(last)));
    }
    Some(spans)
}

/// On a mismatch, the latest star takes one more character. Earlier stars need never move.
fn pieces_match(pieces: &[GlobPiece], text: &str) -> bool {
    effort::count_bytes(2 * BYTES_PER_ALLOCATION + pieces.len() + text.len());
    let text = text.chars().collect_vec();
    let mut piece = 0;
    let mut at = 0;
    let mut after_star = None;
    while at < text.len() {
        match (pieces.get(piece), after_star) {
            (Some(GlobPiece::Star), _) => {
                piece += 1;
                after_star = Some((piece, at));
            }
            (Some(next), _) if next.takes(text[at]) => {
                piece += 1;
                at += 1;
            }
            (_, Some((resumed, start))) => {
                effort::count_bytes(piece - resumed);
                piece = resumed;
                at = start + 1;
                after_star = Some((piece, at));
            }
            (_, None) => return false,
        }
    }
    let is_star = |piece: &GlobPiece| matches!(piece, GlobPiece::Star);
    pieces[piece..].iter().all(is_star)
}

/// A regular expression for one text.
pub(in crate::input::tcl) struct Expression<'a> {
    regex: Regex,
    text: &'a str,
}

impl<'a> Expression<'a> {
    /// Tcl takes the longest match and this library the first, so the forms in which the two
    /// commonly differ are left out, with the escapes that mean something else in Tcl.
    pub fn new(pattern: &str, text: &'a str, ignores_case: bool) -> Option<Self> {
        const DIFFERING: [&str; 10] = ["|", ")?", ")*", ")+", "){", "*?", "+?", "??", "\\b", "\\B"];
        effort::afford(pattern.len())?;
        let differs = DIFFERING.iter().any(|form| pattern.contains(form));
        if differs || pattern.len() * text.len() > MAX_COMPARISONS {
            return None;
        }
        effort::afford(BYTES_PER_STATE * states_of(pattern) * (text.len() + 1))?;
        let regex = RegexBuilder::new(pattern)
            .case_insensitive(ignores_case)
            .dot_matches_new_line(true)
            .size_limit(MAX_COMPILED_BYTES)
            .build();
        let regex = regex.ok()?;
        Some(Self { regex, text })
    }

    /// The first match and its groups; nothing if there is none.
    pub fn groups(&self) -> Vec<&'a str> {
        let Some(groups) = self.regex.captures(self.text) else {
            return Vec::new();
        };
        let texts = groups.iter().map(|group| group.map(|group| group.as_str()));
        texts.map(Option::unwrap_or_default).collect()
    }

    /// What `regsub` makes of the text, and the count of its replacements.
    pub fn replace(&self, form: &str, most: usize) -> Option<(String, usize)> {
        let mut replaced = String::new();
        let mut done = 0;
        let mut count = 0;
        for groups in self.regex.captures_iter(self.text).take(most) {
            // Tcl steps over empty matches in a way of its own.
            let whole = groups.get(0).filter(|whole| !whole.is_empty())?;
            replaced += &self.text[done..whole.start()];
            push_replacement(&mut replaced, form, &groups)?;
            done = whole.end();
            count += 1;
        }
        Some((replaced + &self.text[done..], count))
    }
}

/// Roughly how many states a pattern compiles to. A count, as in `a{2,9}`, copies what it follows.
fn states_of(pattern: &str) -> usize {
    let copies = pattern.split('{').skip(1).filter_map(|after_brace| {
        let (bounds, _) = after_brace.split_once('}')?;
        let bounds = bounds
            .split(',')
            .filter_map(|bound| bound.trim().parse().ok());
        bounds.chain([1]).max()
    });
    let states = copies.fold(pattern.len(), usize::saturating_mul);
    states.min(MAX_STATES)
}

/// `&` is the match, and `\1` its first group.
fn push_replacement(text: &mut String, form: &str, groups: &Captures<'_>) -> Option<()> {
    effort::afford(form.len())?;
    let group = |number: usize| groups.get(number).map_or("", |group| group.as_str());
    let mut chars = form.chars().peekable();
    while let Some(c) = chars.next() {
        let is_escaped = |next: &char| c == '\\' && matches!(next, '0'..='9' | '&' | '\\');
        match (c, chars.next_if(is_escaped)) {
            ('&', _) => text.push_str(group(0)),
            (_, Some(digit @ '0'..='9')) => text.push_str(group(digit.to_digit(10)? as usize)),
            (_, escaped) => text.push(escaped.unwrap_or(c)),
        }
        if text.len() > MAX_VALUE_BYTES {
            return None;
        }
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_stars_and_question_marks_are_wild_in_a_name() {
        for pattern in ["*", "top/gen[0].rp", "**gen[?]**", "top/*[*].r?"] {
            assert!(wildcard_match(pattern, "top/gen[0].rp"), "{pattern}");
        }
        for pattern in ["", "top", "top/gen[01].rp", "top/gen0.rp", "*.r"] {
            assert!(!wildcard_match(pattern, "top/gen[0].rp"), "{pattern}");
        }
    }
}
