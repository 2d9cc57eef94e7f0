//! The only user of `serde_yaml`: parses to a plain tree within limits, and finds a path's place again.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use super::Node;
use crate::error::{Place, Result, quoted};
use crate::input::text::Source;

/// What a document may expand to, in values, where 16 bytes of text count as one more.
const MAX_VALUES: usize = 1_000_000;
const MAX_NESTING: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    Bool(bool),
    Integer(i64),
    Real(f64),
    Text(String),
    List(Vec<Value>),
    Map(Vec<(String, Value)>),
}

impl Value {
    pub(super) fn scalar_text(&self) -> Option<String> {
        match self {
            Self::Bool(value) => Some(value.to_string()),
            Self::Integer(value) => Some(value.to_string()),
            Self::Real(value) => Some(format!("{value:?}")),
            Self::Text(text) => Some(text.clone()),
            Self::Null | Self::List(_) | Self::Map(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub source: Source,
    pub(super) root: Value,
    /// Top-level keys that a command-line flag has set.
    pub(super) flags: Vec<String>,
}

impl Document {
    pub fn parse(source: Source) -> Result<Self> {
        // The parser takes quadratic time over deep brackets before it reaches its own limit.
        let mut depth = 0_usize;
        for (offset, byte) in source.text.bytes().enumerate() {
            depth = (depth + usize::from(matches!(byte, b'[' | b'{')))
                .saturating_sub(usize::from(matches!(byte, b']' | b'}')));
            if depth > MAX_NESTING {
                return Err(source
                    .error(offset, format!("brackets nest over {MAX_NESTING} deep"))
                    .help("close the open brackets"));
            }
        }
        source.limit_words()?;
        let allowance = Cell::new(MAX_VALUES);
        match Tree(&allowance).deserialize(serde_yaml::Deserializer::from_str(&source.text)) {
            Ok(root) => Ok(Self {
                source,
                root,
                flags: Vec::new(),
            }),
            Err(error) => {
                let message = error.to_string();
                let cause = message.split(" at line ").next().unwrap_or(&message);
                let offset = error.location().map_or(0, |location| location.index());
                let remedy = match source.place(offset).line_text.contains('\t') {
                    true => "indent with spaces, not tabs",
                    false => {
                        "check the indentation, brackets and quotes here and on the line before"
                    }
                };
                Err(source
                    .error(offset, format!("not valid YAML: {cause}"))
                    .help(remedy))
            }
        }
    }

    /// A document that the command line describes.
    pub fn from_flags() -> Self {
        Self {
            source: Source::new("", ""),
            root: Value::Map(Vec::new()),
            flags: Vec::new(),
        }
    }

    pub fn set_by_flag(&mut self, key: &str, value: Value) {
        if let Value::Map(entries) = &mut self.root {
            match entries.iter_mut().find(|entry| entry.0 == key) {
                Some(entry) => entry.1 = value,
                None => entries.push((key.to_owned(), value)),
            }
            self.flags.push(key.to_owned());
        }
    }

    pub fn root(&self) -> Node<'_> {
        Node::root(self)
    }

    /// `path` holds positions among list items and map entries. `serde_yaml` tells places only
    /// through errors, so this parses again and fails on purpose at the value, or at its key.
    pub(super) fn locate(&self, path: &[usize], key: bool) -> Option<Place> {
        let error = Seek { path, key }
            .deserialize(serde_yaml::Deserializer::from_str(&self.source.text))
            .err()?;
        Some(self.source.place(error.location()?.index()))
    }
}

/// For files that are compiled in, and so tested.
pub(crate) fn parse_built_in<T: de::DeserializeOwned>(text: &str) -> T {
    serde_yaml::from_str(text).expect("a built-in file is valid")
}

#[derive(Clone, Copy)]
struct Tree<'a>(&'a Cell<usize>);

impl Tree<'_> {
    fn charge<E: de::Error>(self, values: usize) -> Result<(), E> {
        let left = self
            .0
            .get()
            .checked_sub(values)
            .ok_or_else(|| E::custom(format!("it expands to over {MAX_VALUES} values")))?;
        self.0.set(left);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for Tree<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.charge(1)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Tree<'_> {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number of up to 64 bits, text, a list or a map")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_none<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(Value::Bool(value))
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(Value::Integer(value))
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(i64::try_from(value).map_or(Value::Real(value as f64), Value::Integer))
    }

    fn visit_f64<E>(self, value: f64) -> Result<Value, E> {
        Ok(Value::Real(value))
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Value, E> {
        self.charge(text.len() / 16)?;
        Ok(Value::Text(text.to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next_element_seed(self)? {
            items.push(item);
        }
        Ok(Value::List(items))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Value, A::Error> {
        let mut entries = Vec::new();
        while let Some(key) = map.next_key_seed(self)? {
            let key = key.scalar_text().ok_or_else(|| {
                de::Error::custom(format!("{} is not a key", quoted(&format!("{key:?}"))))
            })?;
            entries.push((key, map.next_value_seed(self)?));
        }
        Ok(Value::Map(entries))
    }
}

struct Seek<'a> {
    path: &'a [usize],
    key: bool,
}

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

/// Scalars fail by default, as does a list or map where the path ends.
impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("nothing")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let Some((&position, path)) = self.path.split_first() {
            for _ in 0..position {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Seek { path, ..self })?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        if let Some((&position, path)) = self.path.split_first() {
            for _ in 0..position {
                map.next_entry::<IgnoredAny, IgnoredAny>()?;
            }
            if path.is_empty() && self.key {
                map.next_key_seed(Seek { path, ..self })?;
            } else if map.next_key::<IgnoredAny>()?.is_some() {
                map.next_value_seed(Seek { path, ..self })?;
            }
        }
        Err(de::Error::custom("here"))
    }
}
