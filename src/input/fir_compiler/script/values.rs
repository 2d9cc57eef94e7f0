//! The values of a script's words and variables, as far as they can be known.

use std::collections::HashMap;

use itertools::Itertools;

use crate::input::fir_compiler::parameters::Written;
use crate::input::tcl::list_items;

#[derive(Clone)]
pub(super) enum ScriptValue {
    Word(Written),
    /// Each item keeps its own place, and may be known though another is not.
    List(Vec<Written>),
    /// By its name.
    Cell(Written),
}

impl ScriptValue {
    /// `offset` is for an empty list.
    pub fn into_word(self, offset: usize) -> Written {
        match self {
            Self::Word(word) | Self::Cell(word) => word,
            Self::List(items) => joined(&items, " ", offset),
        }
    }

    /// A word that is not known stays one item.
    pub fn into_items(self) -> Vec<Written> {
        match self {
            Self::List(items) => items,
            Self::Word(word) if word.is_known => {
                let item = |text| Written::known(text, word.offset);
                list_items(&word.text).into_iter().map(item).collect()
            }
            Self::Word(word) | Self::Cell(word) => vec![word],
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Self::Word(word) | Self::Cell(word) => size_of_word(word),
            Self::List(items) => items.iter().map(size_of_word).sum(),
        }
    }
}

/// Roughly what a copy takes, in bytes, if it is then split into items.
pub(super) fn size_of_word(word: &Written) -> usize {
    const BYTES_PER_ITEM: usize = 16;
    let items = word.text.split_whitespace().count();
    size_of::<Written>() + word.text.len() + items * BYTES_PER_ITEM
}

pub(super) fn joined(words: &[Written], separator: &str, offset: usize) -> Written {
    Written {
        text: words.iter().map(|word| &word.text).join(separator),
        offset,
        is_known: words.iter().all(|word| word.is_known),
    }
}

#[derive(Default)]
pub(super) struct Variables {
    values: HashMap<String, ScriptValue>,
}

impl Variables {
    pub fn get(&self, name: &str, offset: usize) -> ScriptValue {
        let value = self.values.get(name).cloned();
        value.unwrap_or_else(|| unknown(name, offset))
    }

    pub fn set(&mut self, name: &str, value: ScriptValue) {
        self.values.insert(name.to_owned(), value);
    }

    /// As `lappend`, which starts a list if there is none.
    pub fn append(&mut self, name: &str, more: Vec<Written>) {
        let earlier = self.values.remove(name);
        let mut items = earlier.map(ScriptValue::into_items).unwrap_or_default();
        items.extend(more);
        self.set(name, ScriptValue::List(items));
    }

    /// For Tcl that may have changed any variable that it names without a `$`. Those that hold a
    /// cell stay: Vivado's scripts create some cells within `if` and `catch`.
    pub fn forget_those_in(&mut self, tcl: &str, offset: usize) {
        for name in tcl.split(|c: char| c.is_whitespace() || "{}[];".contains(c)) {
            if let Some(value) = self.values.get_mut(name)
                && !matches!(value, ScriptValue::Cell(_))
            {
                *value = unknown(name, offset);
            }
        }
    }
}

fn unknown(name: &str, offset: usize) -> ScriptValue {
    ScriptValue::Word(Written::computed(format!("${name}"), offset))
}
