//! YAML text as a plain tree, within limits.

use std::cell::Cell;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::error::{Error, Result, quoted};
use crate::input::text::Source;

/// What aliases may expand a document to.
const MAX_VALUES: usize = 1_000_000;
/// So much text counts as one more value.
const BYTES_PER_VALUE: usize = 16;
const MAX_NESTING: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Null,
    Bool(bool),
    Integer(i64),
    Real(f64),
    Text(String),
    List(Vec<Value>),
    /// In the file's order, with any repeated keys.
    Map(Vec<(String, Value)>),
}

impl Value {
    pub fn parse(source: &Source) -> Result<Self> {
        limit_nesting(source)?;
        source.limit_words()?;
        let builder = TreeBuilder {
            allowance: &Cell::new(MAX_VALUES),
        };
        builder
            .deserialize(serde_yaml::Deserializer::from_str(&source.text))
            .map_err(|error| syntax_error(source, &error))
    }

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

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

/// The parser takes quadratic time over deep brackets before it reaches its own limit.
fn limit_nesting(source: &Source) -> Result<()> {
    let mut depth = 0_usize;
    for (offset, byte) in source.text.bytes().enumerate() {
        match byte {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth > MAX_NESTING {
            let cause = format!("brackets nest over {MAX_NESTING} deep");
            return Err(source.error(offset, cause).help("close the open brackets"));
        }
    }
    Ok(())
}

fn syntax_error(source: &Source, error: &serde_yaml::Error) -> Error {
    let message = error.to_string();
    let cause = message.split(" at line ").next().unwrap_or(&message);
    let place = source.place(error.location().map_or(0, |location| location.index()));
    let remedy = if place.line_text.contains('\t') {
        "indent with spaces, not tabs"
    } else {
        "check the indentation, brackets and quotes here and on the line before"
    };
    Error::bad_input(format!("not valid YAML: {cause}"))
        .at(place)
        .help(remedy)
}

#[derive(Clone, Copy)]
struct TreeBuilder<'a> {
    /// The values that the document may still expand to.
    allowance: &'a Cell<usize>,
}

impl TreeBuilder<'_> {
    fn charge<E: de::Error>(self, values: usize) -> Result<(), E> {
        let Some(left) = self.allowance.get().checked_sub(values) else {
            return Err(E::custom(format!("it expands to over {MAX_VALUES} values")));
        };
        self.allowance.set(left);
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for TreeBuilder<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.charge(1)?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TreeBuilder<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a number of up to 64 bits, text, a list or a map")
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
        self.charge(text.len() / BYTES_PER_VALUE)?;
        Ok(text.into())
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
            let Some(text) = key.scalar_text() else {
                let shown = quoted(&format!("{key:?}"));
                return Err(de::Error::custom(format!("{shown} is not a key")));
            };
            entries.push((text, map.next_value_seed(self)?));
        }
        Ok(Value::Map(entries))
    }
}
