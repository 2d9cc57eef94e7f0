//! The variables of every scope, with a journal by which changes made in doubt are taken back.

use std::collections::BTreeMap;

use super::value::{GAP, TclValue};
use crate::error::quoted;
use crate::input::tcl::effort;
use crate::input::tcl::pure::wildcard_match;

/// A variable's full name: `::x`, `::space::x`, or `2:x` in the second frame; an element of an array
/// ends in `(index)`. An array's own key is set only if its elements are not known.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(String);

impl Key {
    pub fn element(&self, index: &str) -> Self {
        let element = effort::afford(self.0.len()).map(|()| format!("{}({index})", self.0));
        Self(element.unwrap_or_default())
    }

    pub fn array(&self) -> Option<Self> {
        let (array, _) = self.0.split_once('(')?;
        Some(Self(array.to_owned()))
    }

    pub fn is_local(&self) -> bool {
        !self.0.starts_with("::")
    }

    /// As a script would write it.
    pub fn shown(&self) -> String {
        let (_, name) = self.0.split_once(':').unwrap_or_default();
        quoted(name.trim_start_matches(':'))
    }
}

#[derive(Clone)]
pub(super) struct Stored {
    pub value: TclValue,
    /// Counts up as variables are created.
    pub birth: usize,
}

/// The last state of each variable that was written; `None` is unset.
pub(super) type Changes = BTreeMap<Key, Option<TclValue>>;

/// A moment in the journal.
#[derive(Clone, Copy)]
pub(super) struct Moment(usize);

/// A call of a procedure, the inside of a `namespace eval`, or the top level.
#[derive(Default)]
pub(super) struct Frame {
    /// As `::space`; empty for the global one.
    pub namespace: String,
    pub has_locals: bool,
    pub caller: Option<usize>,
    /// What `global`, `upvar` and `variable` have made of names.
    pub links: BTreeMap<String, Key>,
}

pub(super) struct Variables {
    values: BTreeMap<Key, Stored>,
    pub frames: Vec<Frame>,
    /// Not the last frame, within `uplevel`.
    pub current: usize,
    /// What each write replaced, while there is doubt.
    journal: Option<Vec<(Key, Option<Stored>)>>,
    births: usize,
}

impl Variables {
    pub fn new() -> Self {
        Self {
            values: BTreeMap::new(),
            frames: vec![Frame::default()],
            current: 0,
            journal: None,
            births: 0,
        }
    }

    pub fn frame(&self) -> &Frame {
        &self.frames[self.current]
    }

    pub fn key(&self, name: &str) -> Key {
        self.key_in(self.current, name)
    }

    pub fn key_in(&self, frame_number: usize, name: &str) -> Key {
        let frame = &self.frames[frame_number];
        let (base, index) = name.split_at(name.find('(').unwrap_or(name.len()));
        let linked = frame.links.get(base);
        let start = linked.map_or(&frame.namespace, |linked| &linked.0);
        if effort::afford(start.len() + name.len()).is_none() {
            return Key::default();
        }
        let in_namespace = Key(format!("{}::{base}", frame.namespace));
        let global = Key(format!("::{base}"));
        let is_qualified = base.contains("::");
        let Key(base) = match linked {
            Some(linked) => linked.clone(),
            None if base.starts_with("::") => Key(base.to_owned()),
            None if frame.has_locals && !is_qualified => Key(format!("{frame_number}:{base}")),
            // Tcl 8 falls back on the global namespace, even to write.
            None if self.exists(&in_namespace) => in_namespace,
            None if is_qualified || self.exists(&global) => global,
            None => in_namespace,
        };
        Key(base + index)
    }

    pub fn exists(&self, key: &Key) -> bool {
        self.values.contains_key(key) || self.elements(key).next().is_some()
    }

    pub fn get(&self, key: &Key) -> Option<&TclValue> {
        let in_unknown_array = || self.values.get(&key.array()?);
        let stored = self.values.get(key).or_else(in_unknown_array)?;
        Some(&stored.value)
    }

    pub fn read(&self, name: &str) -> TclValue {
        self.get(&self.key(name)).cloned().unwrap_or_else(|| {
            let name = quoted(name);
            TclValue::unknown(&format!("the variable {name} is not set in these files"))
        })
    }

    fn starting_with(&self, start: String) -> impl Iterator<Item = (&Key, &Stored)> {
        let from_start = self.values.range(Key(start.clone())..);
        let found = from_start.take_while(move |(key, _)| key.0.starts_with(&start));
        found.take_while(|(key, _)| effort::afford(key.0.len()).is_some())
    }

    /// Each with its index.
    pub fn elements(&self, array: &Key) -> impl Iterator<Item = (&str, &Stored)> {
        let index_start = array.0.len() + 1;
        let elements = self.starting_with(format!("{}(", array.0));
        elements.filter_map(move |(key, stored)| {
            Some((key.0[index_start..].strip_suffix(')')?, stored))
        })
    }

    fn keys_starting_with(&self, start: &str) -> Vec<Key> {
        let found = self.starting_with(start.to_owned());
        let keys: Vec<Key> = found.map(|(key, _)| key.clone()).collect();
        effort::count_steps(keys.len());
        keys
    }

    /// `None` unsets it.
    pub fn write(&mut self, key: Key, value: Option<TclValue>) {
        self.births += 1;
        effort::count_steps(1);
        let birth = self.values.get(&key).map_or(self.births, |old| old.birth);
        let old = match value {
            Some(value) => self.values.insert(key.clone(), Stored { value, birth }),
            None => self.values.remove(&key),
        };
        if let Some(journal) = &mut self.journal {
            journal.push((key, old));
        }
    }

    /// Under a name that is not known, it may be any variable that the name could be.
    pub fn set(&mut self, name: &TclValue, value: TclValue) {
        let why = match name.text() {
            Ok(name) => return self.write(self.key(name), Some(value)),
            Err(why) => why,
        };
        let pattern = self.key(&name.outline().replace(GAP, "*"));
        let fixed_start = pattern.0.split(['*', '?']).next().unwrap_or_default();
        let mut keys = self.keys_starting_with(fixed_start);
        keys.retain(|key| wildcard_match(&pattern.0, &key.0));
        for key in keys.into_iter().chain(pattern.array()) {
            self.write(key, Some(TclValue::unknown(why)));
        }
    }

    /// Writes a variable, or all the elements of an array.
    pub fn write_whole(&mut self, key: Key, value: Option<&TclValue>) {
        for element in self.keys_starting_with(&format!("{}(", key.0)) {
            self.write(element, value.cloned());
        }
        self.write(key, value.cloned());
    }

    pub fn enter(&mut self, namespace: &str, has_locals: bool) {
        self.frames.push(Frame {
            namespace: namespace.to_owned(),
            has_locals,
            caller: Some(self.current),
            links: BTreeMap::new(),
        });
        self.current = self.frames.len() - 1;
    }

    pub fn leave(&mut self) {
        for local in self.keys_starting_with(&format!("{}:", self.current)) {
            self.write(local, None);
        }
        let left = self.frames.pop();
        self.current = left.and_then(|frame| frame.caller).unwrap_or(0);
    }

    /// Starts the journal, if it is not being kept.
    pub fn now(&mut self) -> Moment {
        Moment(self.journal.get_or_insert_default().len())
    }

    pub fn close_journal(&mut self) {
        self.journal = None;
    }

    /// Each variable that was written since, with what it held then.
    pub fn before(&mut self, moment: Moment) -> Changes {
        let since = &self.journal.get_or_insert_default()[moment.0..];
        effort::count_steps(since.len());
        effort::count_bytes(since.iter().map(|(key, _)| key.0.len()).sum());
        let value = |old: &Option<Stored>| old.as_ref().map(|old| old.value.clone());
        let latest_first = since.iter().rev();
        latest_first
            .map(|(key, old)| (key.clone(), value(old)))
            .collect()
    }

    /// Returns what was undone.
    pub fn undo(&mut self, moment: Moment) -> Changes {
        let mut changes = Changes::new();
        let since = self.journal.get_or_insert_default().split_off(moment.0);
        for (key, old) in since.into_iter().rev() {
            let new = match old {
                Some(old) => self.values.insert(key.clone(), old),
                None => self.values.remove(&key),
            };
            changes.entry(key).or_insert(new.map(|new| new.value));
        }
        changes
    }
}
