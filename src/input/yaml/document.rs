//! A parsed YAML file, with the top-level keys that flags have set over it.

use std::path::Path;

use super::locate::{EntryPart, offset_of};
use super::tree::Value;
use crate::error::{Place, Result};
use crate::input::text::Source;

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub source: Source,
    pub(super) root: Value,
    /// Top-level keys that a command-line flag has set.
    pub(super) flags: Vec<String>,
}

impl Document {
    pub fn open(path: &Path) -> Result<Self> {
        Self::parse(Source::read(path)?)
    }

    pub fn parse(source: Source) -> Result<Self> {
        Ok(Self {
            root: Value::parse(&source)?,
            source,
            flags: Vec::new(),
        })
    }

    /// An empty document that has no file, for flags or a caller's values to fill.
    pub fn from_flags() -> Self {
        Self {
            source: Source::new("", ""),
            root: Value::Map(Vec::new()),
            flags: Vec::new(),
        }
    }

    /// A top-level key's value, as it is written.
    pub fn get(&self, key: &str) -> Option<&Value> {
        let Value::Map(entries) = &self.root else {
            return None;
        };
        let (_, value) = entries.iter().find(|(known, _)| known == key)?;
        (*value != Value::Null).then_some(value)
    }

    /// Sets a top-level key as if the file said so. If there is no file, errors name no place.
    pub fn set(&mut self, key: &str, value: Value) {
        let Value::Map(entries) = &mut self.root else {
            return;
        };
        match entries.iter_mut().find(|(known, _)| known == key) {
            Some((_, written)) => *written = value,
            None => entries.push((key.to_owned(), value)),
        }
    }

    /// Sets a top-level key. Errors in it name the flag.
    pub fn set_by_flag(&mut self, key: &str, value: Value) {
        self.set(key, value);
        self.flags.push(key.to_owned());
    }

    /// [`Self::set_by_flag`] for each key and its text.
    pub fn override_with(&mut self, overrides: &[(&str, &str)]) {
        for &(key, text) in overrides {
            self.set_by_flag(key, text.into());
        }
    }

    pub(super) fn has_file(&self) -> bool {
        !self.source.path.as_os_str().is_empty()
    }

    pub(super) fn locate(&self, route: &[usize], part: EntryPart) -> Option<Place> {
        if !self.has_file() {
            return None;
        }
        let offset = offset_of(&self.source.text, route, part)?;
        Some(self.source.place(offset))
    }
}

/// The flag that stands for a top-level key, without its dashes.
pub(super) fn flag_name(key: &str) -> String {
    key.replace('_', "-")
}
