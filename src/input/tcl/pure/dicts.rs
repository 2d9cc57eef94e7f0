//! Tcl's dictionaries: lists of keys and values, in the order in which the keys first came.

use std::collections::BTreeMap;

use super::number::flag;
use crate::input::tcl::effort;
use crate::input::tcl::list::{join_list, split_list};

/// Of dictionaries within dictionaries.
const MAX_KEYS: usize = 16;

#[derive(Default)]
pub(in crate::input::tcl) struct Dictionary {
    keys: Vec<String>,
    values: BTreeMap<String, String>,
}

impl Dictionary {
    pub fn parse(text: &str) -> Option<Self> {
        let items = split_list(text)?;
        let mut dictionary = Self::default();
        for pair in items.chunks(2) {
            let [key, value] = pair else { return None };
            dictionary.insert(key, value);
        }
        Some(dictionary)
    }

    fn insert(&mut self, key: &str, value: &str) {
        effort::count_steps(1);
        if self.values.insert(key.into(), value.into()).is_none() {
            self.keys.push(key.into());
        }
    }

    pub fn text(&self) -> String {
        join_list(self.keys.iter().flat_map(|key| [key, &self.values[key]]))
    }
}

pub(super) fn dict(words: &[&str]) -> Option<String> {
    match *words {
        ["create", ref items @ ..] => Some(Dictionary::parse(&join_list(items))?.text()),
        ["get", text, ref keys @ ..] => look_up(text, keys),
        ["exists", text, ref keys @ ..] => Some(flag(look_up(text, keys).is_some())),
        ["size", text] => Some(Dictionary::parse(text)?.keys.len().to_string()),
        ["keys", text] => Some(join_list(Dictionary::parse(text)?.keys)),
        ["values", text] => {
            let Dictionary { keys, values } = Dictionary::parse(text)?;
            Some(join_list(keys.iter().map(|key| &values[key])))
        }
        _ => None,
    }
}

fn look_up(text: &str, keys: &[&str]) -> Option<String> {
    let mut value = text.to_owned();
    for &key in keys {
        value = Dictionary::parse(&value)?.values.remove(key)?;
    }
    Some(value)
}

/// What `dict set` leaves.
pub(in crate::input::tcl) fn dictionary_with(
    text: &str,
    keys: &[&str],
    value: &str,
) -> Option<String> {
    let Some((&key, inner_keys)) = keys.split_first() else {
        return Some(value.to_owned());
    };
    if inner_keys.len() >= MAX_KEYS {
        return None;
    }
    let mut dictionary = Dictionary::parse(text)?;
    let inner = dictionary.values.get(key).map_or("", String::as_str);
    let inner = dictionary_with(inner, inner_keys, value)?;
    dictionary.insert(key, &inner);
    Some(dictionary.text())
}
