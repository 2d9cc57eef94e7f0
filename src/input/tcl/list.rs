//! Tcl's lists, which are text: their items, and the quoting that keeps an item whole.

use std::mem;
use std::ops::Range;

use super::effort::{self, BYTES_PER_ALLOCATION};
use super::escape::unescape;

pub(super) struct ListItem {
    pub text: String,
    /// Where its text stands in the list, if that is between braces.
    pub braced: Option<Range<usize>>,
}

/// `None` if the text is no list.
pub(super) fn parse_list(list: &str) -> Option<Vec<ListItem>> {
    effort::afford(BYTES_PER_ALLOCATION + list.len())?;
    let mut items = Vec::new();
    let mut rest = list.trim_ascii_start();
    while !rest.is_empty() {
        let start = list.len() - rest.len();
        let is_braced = rest.starts_with('{');
        let (text, after) = match rest.strip_prefix('"') {
            _ if is_braced => braced_item(rest)?,
            Some(inside) => {
                let (text, after) = unescaped_until(inside, |c| c == '"');
                (text, after.strip_prefix('"')?)
            }
            None => unescaped_until(rest, |c| c.is_ascii_whitespace()),
        };
        if after.starts_with(|c: char| !c.is_ascii_whitespace()) {
            return None;
        }
        let braced = is_braced.then(|| start + 1..start + 1 + text.len());
        items.push(ListItem { text, braced });
        rest = after.trim_ascii_start();
    }
    effort::count_bytes(items.len() * BYTES_PER_ALLOCATION);
    Some(items)
}

/// `None` if the text is no list.
pub(in crate::input) fn split_list(list: &str) -> Option<Vec<String>> {
    let items = parse_list(list)?.into_iter();
    Some(items.map(|item| item.text).collect())
}

/// The inside of the braces that `text` starts with, and what follows them.
fn braced_item(text: &str) -> Option<(String, &str)> {
    let mut depth = 0;
    let mut chars = text.char_indices();
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            '{' => depth += 1,
            '}' if depth == 1 => return Some((text[1..at].to_owned(), &text[at + 1..])),
            '}' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn unescaped_until(mut rest: &str, is_end: impl Fn(char) -> bool) -> (String, &str) {
    let mut text = String::new();
    while let Some(c) = rest.chars().next().filter(|&c| !is_end(c)) {
        rest = &rest[c.len_utf8()..];
        let (meant, length) = if c == '\\' { unescape(rest) } else { (c, 0) };
        text.push(meant);
        rest = &rest[length..];
    }
    (text, rest)
}

pub(super) fn join_list(items: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut list = String::new();
    for item in items {
        push_item(&mut list, item.as_ref());
    }
    list
}

pub(super) fn push_item(list: &mut String, item: &str) {
    if effort::afford(item.len()).is_none() {
        return;
    }
    let would_be_comment = list.is_empty() && item.starts_with('#');
    if !list.is_empty() {
        list.push(' ');
    }
    let is_special = |c: char| c.is_ascii_whitespace() || "[$;\\".contains(c);
    let wants_braces = item.is_empty()
        || would_be_comment
        || item.starts_with(['{', '"'])
        || item.contains(is_special);
    let in_braces = format!("{{{item}}}");
    let is_balanced = braced_item(&in_braces).is_some_and(|(_, after)| after.is_empty());
    if wants_braces && is_balanced {
        list.push_str(&in_braces);
        return;
    }
    for c in item.chars() {
        match c {
            '\n' => list.push_str("\\n"),
            '\t' => list.push_str("\\t"),
            '{' | '}' if is_balanced => list.push(c),
            '{' | '}' | ']' | '"' => list.extend(['\\', c]),
            _ if is_special(c) => list.extend(['\\', c]),
            _ => list.push(c),
        }
    }
}

/// The items of any text, without their outermost braces. Quotes and backslashes mean nothing.
pub(in crate::input) fn list_items(list: &str) -> Vec<String> {
    if effort::afford(BYTES_PER_ALLOCATION + list.len()).is_none() {
        return Vec::new();
    }
    let mut items = Vec::new();
    let mut item = String::new();
    let mut depth = 0_usize;
    for c in list.chars().chain([' ']) {
        match (c, depth) {
            ('{', 0) | ('}', 1) => {}
            (_, 0) if c.is_whitespace() => items.push(mem::take(&mut item)),
            _ => item.push(c),
        }
        match c {
            '{' => depth += 1,
            '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    items.retain(|item| !item.is_empty());
    items
}
