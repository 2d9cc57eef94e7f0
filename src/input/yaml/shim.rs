//! SHIM: use derived structs (see the header of `mod.rs`) and `node::Node`.
#![allow(dead_code)]

use std::collections::BTreeSet;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::document::Document;
use super::tree::{Part, Value};
use crate::error::{Error, Result, nearest, quoted};
use crate::input::text::{Decimal, Unit, parse_number};

#[derive(Clone, Debug)]
pub(crate) struct Node<'a> {
    document: &'a Document,
    pub value: &'a Value,
    path: Vec<usize>,
    /// The nearest key above, for messages.
    key: &'a str,
    flag: Option<&'a str>,
}

impl<'a> Node<'a> {
    pub(super) fn root(document: &'a Document) -> Self {
        Self {
            document,
            value: &document.root,
            path: Vec::new(),
            key: "",
            flag: None,
        }
    }

    fn child(&self, position: usize, key: &'a str, value: &'a Value) -> Self {
        let set_by_flag =
            self.path.is_empty() && self.document.flags.iter().any(|flag| flag == key);
        let path = self.path.iter().copied().chain([position]).collect();
        Self {
            document: self.document,
            value,
            path,
            key,
            flag: self.flag.or(set_by_flag.then_some(key)),
        }
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.blame(Error::bad_input(cause))
    }

    /// Gives `error` this value's place, unless it has one.
    pub fn blame(&self, error: Error) -> Error {
        self.blame_part(error, false)
    }

    fn blame_part(&self, error: Error, key: bool) -> Error {
        match self.flag {
            _ if error.place().is_some() => error,
            Some("modes") => error,
            Some(flag) => error.context(format!("--{}", flag.replace('_', "-"))),
            None => match self
                .document
                .locate(&self.path, if key { Part::Key } else { Part::Value })
            {
                Some(place) => error.at(place),
                None => error,
            },
        }
    }

    fn expected(&self, what: impl Display) -> Error {
        let found = match self.value {
            Value::Null => "empty".to_owned(),
            Value::List(_) => "a list".to_owned(),
            Value::Map(_) => "a map".to_owned(),
            scalar => quoted(&scalar.scalar_text().unwrap_or_default()),
        };
        let subject = if self.key.is_empty() {
            "this file".to_owned()
        } else {
            format!("`{}`", self.key)
        };
        self.error(format!("{subject} cannot be {found}"))
            .help(format!("write {what}"))
    }

    /// Requires a map whose keys are all among `known`, each once.
    pub fn only_keys(&self, known: &[&str]) -> Result<()> {
        for (key, node) in self.entries()? {
            if !known.contains(&key) {
                let remedy = format!(
                    "did you mean `{}`? The keys here are {}",
                    nearest(key, known.iter().copied(), 1).concat(),
                    known.join(", ")
                );
                return Err(node.blame_part(
                    Error::bad_input(format!("unknown key {}", quoted(key))).help(remedy),
                    true,
                ));
            }
        }
        Ok(())
    }

    pub fn entries(&self) -> Result<Vec<(&'a str, Self)>> {
        let Value::Map(entries) = self.value else {
            return Err(self.expected("`key: value` pairs"));
        };
        let mut seen = BTreeSet::new();
        let entry = |(position, (key, value)): (usize, &'a (String, Value))| {
            let node = self.child(position, key, value);
            match seen.insert(key) {
                true => Ok((key.as_str(), node)),
                false => Err(node.blame_part(
                    Error::bad_input(format!("{} is given twice", quoted(key))).help("remove one"),
                    true,
                )),
            }
        };
        entries.iter().enumerate().map(entry).collect()
    }

    /// A key without a value counts as absent.
    pub fn get(&self, key: &str) -> Option<Self> {
        let Value::Map(entries) = self.value else {
            return None;
        };
        let position = entries
            .iter()
            .position(|entry| entry.0 == key && entry.1 != Value::Null)?;
        Some(self.child(position, &entries[position].0, &entries[position].1))
    }

    pub fn require(&self, key: &str, example: &str) -> Result<Self> {
        self.get(key).ok_or_else(|| {
            match self.document.source.path.as_os_str().is_empty() && self.path.is_empty() {
                true => Error::bad_input(format!("--{} is missing", key.replace('_', "-")))
                    .help(format!("add, say, `--{} {example}`", key.replace('_', "-"))),
                false => self
                    .error(format!("`{key}` is missing"))
                    .help(format!("add, say, `{key}: {example}`")),
            }
        })
    }

    /// Reads `key` with `read` if it is there.
    pub fn optional<T>(
        &self,
        key: &str,
        read: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.get(key).as_ref().map(read).transpose()
    }

    pub fn list(&self) -> Result<Vec<Self>> {
        let Value::List(items) = self.value else {
            return Err(self.expected("a list, as `[a, b]` or lines that start with `- `"));
        };
        Ok(items
            .iter()
            .enumerate()
            .map(|(position, item)| self.child(position, self.key, item))
            .collect())
    }

    /// A list, or a single value as a list of one.
    pub fn one_or_more(&self) -> Vec<Self> {
        self.list().unwrap_or_else(|_| vec![self.clone()])
    }

    /// Reads each item of `key`, which may be absent or a single value.
    pub fn each<T>(&self, key: &str, read: impl FnMut(&Self) -> Result<T>) -> Result<Vec<T>> {
        self.get(key)
            .map(|node| node.one_or_more())
            .unwrap_or_default()
            .iter()
            .map(read)
            .collect()
    }

    pub fn text(&self) -> Result<String> {
        let text = self
            .value
            .scalar_text()
            .filter(|text| !text.trim().is_empty() && text.len() <= 4096);
        text.map(|text| text.trim().to_owned())
            .ok_or_else(|| self.expected("some text, up to 4096 bytes"))
    }

    /// A path relative to the document, or to the working folder if a flag gave it.
    pub fn path(&self) -> Result<PathBuf> {
        let text = self.text()?;
        Ok(if self.flag.is_some() {
            text.into()
        } else {
            self.document.source.resolve(&text)
        })
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self.value, Value::Text(text) if text.trim().eq_ignore_ascii_case(word))
    }

    fn as_number(&self) -> Option<f64> {
        match self.value {
            Value::Integer(value) => Some(*value as f64),
            Value::Real(value) => Some(*value).filter(|value| value.is_finite()),
            Value::Text(text) if !text.trim().contains([',', ' ']) => match text
                .trim()
                .strip_suffix('%')
            {
                Some(percent) => parse_number(percent, Decimal::Point).map(|value| value / 100.0),
                None => parse_number(&text.replace('_', ""), Decimal::Point),
            },
            _ => None,
        }
    }

    pub fn number(&self) -> Result<f64> {
        self.as_number()
            .ok_or_else(|| self.expected("a number, with a point before any decimals"))
    }

    pub fn real(&self, range: RangeInclusive<f64>) -> Result<f64> {
        let value = self.as_number().filter(|value| range.contains(value));
        value.ok_or_else(|| {
            self.expected(format!(
                "a number from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    pub fn whole<T: TryFrom<i64> + PartialOrd + Display>(
        &self,
        range: RangeInclusive<T>,
    ) -> Result<T> {
        let value = self
            .as_number()
            .filter(|value| value.fract() == 0.0)
            .and_then(|value| T::try_from(value as i64).ok());
        let value = value.filter(|value| range.contains(value));
        value.ok_or_else(|| {
            self.expected(format!(
                "a whole number from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    pub fn flag(&self) -> Result<bool> {
        match self
            .value
            .scalar_text()
            .unwrap_or_default()
            .to_lowercase()
            .as_str()
        {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(self.expected("true or false")),
        }
    }

    /// A bare number is in base units, unless it is so far from any real use that a unit was surely forgotten.
    pub fn quantity(&self, unit: Unit) -> Result<f64> {
        let bare = self.as_number();
        let plausible = bare.is_none_or(|value| {
            if unit == Unit::Hertz {
                value >= 1000.0
            } else {
                value < 1.0
            }
        });
        let value = self
            .value
            .scalar_text()
            .and_then(|text| unit.parse(&text.replace('_', "")))
            .filter(|_| plausible);
        value.ok_or_else(|| {
            self.expected(format!(
                "a positive number with its unit, like `{}`",
                unit.example()
            ))
        })
    }

    pub fn choice<T: crate::keyword::Keyword>(&self) -> Result<T> {
        let text = self.value.scalar_text().unwrap_or_default();
        T::from_word(&text).ok_or_else(|| self.expected(format!("one of {}", T::listed())))
    }
}

impl Document {
    // SHIM: use Document::read
    pub fn root(&self) -> Node<'_> {
        Node::root(self)
    }
}
