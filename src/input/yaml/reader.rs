//! A [`Node`] as a serde deserializer, so that a derived struct's refusals have their places.

use std::cell::Cell;
use std::fmt::Display;

use schemars::{JsonSchema, Schema};
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeOwned, Deserializer, IgnoredAny, IntoDeserializer, Visitor};

use super::document::Document;
use super::node::Node;
use super::schema::{example_of, raw_schema};
use super::tree::Value;
use crate::error::{Error, Result};

/// The name of the field whose struct's keys stand among its parent's.
const FLATTENED: &str = "..";
/// The newtype that [`with_node`] asks a [`NodeReader`] for.
const NODE_REQUEST: &str = "$node";

impl Document {
    pub fn read<T: DeserializeOwned + JsonSchema>(&self) -> Result<T> {
        Node::root(self.clone()).read()
    }
}

impl Node {
    pub fn read<T: DeserializeOwned + JsonSchema>(&self) -> Result<T> {
        let reader = NodeReader {
            node: self.clone(),
            outer_keys: Vec::new(),
            schema: raw_schema::<T>,
        };
        T::deserialize(reader).map_err(|refusal| match refusal {
            Refusal::Placed(error) => error,
            unplaced => Error::internal(unplaced),
        })
    }
}

// serde's traits pass only plain data between a deserializer and a type. A node on its way to a
// field type, and an error on its way back, wait here for the length of one call.
thread_local! {
    static NODE_IN_TRANSIT: Cell<Option<Node>> = const { Cell::new(None) };
    static ERROR_IN_TRANSIT: Cell<Option<Error>> = const { Cell::new(None) };
}

/// Implements `Deserialize` by a function of the node.
pub(crate) fn with_node<'de, D: Deserializer<'de>, T>(
    deserializer: D,
    read: impl FnOnce(&Node) -> Result<T>,
) -> Result<T, D::Error> {
    deserializer.deserialize_newtype_struct(NODE_REQUEST, IgnoredAny)?;
    let Some(node) = NODE_IN_TRANSIT.take() else {
        return Err(de::Error::custom("a field type was read without its place"));
    };
    read(&node).map_err(|error| {
        let message = error.to_string();
        ERROR_IN_TRANSIT.set(Some(error));
        de::Error::custom(message)
    })
}

#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error(transparent)]
    Placed(#[from] Error),
    /// The struct that lacks the key gives this its place.
    #[error("`{0}` is missing")]
    MissingKey(&'static str),
    /// The struct's definition is at fault, not the file.
    #[error("{0}")]
    Unsupported(String),
}

impl de::Error for Refusal {
    fn custom<T: Display>(message: T) -> Self {
        match ERROR_IN_TRANSIT.take() {
            Some(error) => Self::Placed(error),
            None => Self::Unsupported(message.to_string()),
        }
    }

    fn missing_field(key: &'static str) -> Self {
        Self::MissingKey(key)
    }
}

struct NodeReader {
    node: Node,
    /// The fields of the structs that this one is flattened into.
    outer_keys: Vec<&'static str>,
    /// Of the type that is being read, for its examples.
    schema: fn() -> Schema,
}

impl NodeReader {
    fn reader_of(&self, node: Node) -> Self {
        Self {
            node,
            outer_keys: Vec::new(),
            schema: self.schema,
        }
    }

    /// The outer structs' keys, with `fields` where this struct stands among them.
    fn keys_with(&self, fields: &[&'static str]) -> Vec<&'static str> {
        let Some(at) = self.outer_keys.iter().position(|&key| key == FLATTENED) else {
            return fields.to_vec();
        };
        [&self.outer_keys[..at], fields, &self.outer_keys[at + 1..]].concat()
    }

    /// A reader for each of `fields` that has a value. Only the innermost struct knows every key,
    /// so it is read first, and refuses the unknown ones.
    fn field_readers(&self, fields: &[&'static str]) -> Result<Vec<(&str, Self)>> {
        let keys = self.keys_with(fields);
        let mut readers = Vec::new();
        if fields.contains(&FLATTENED) {
            let inner = Self {
                outer_keys: keys,
                ..self.reader_of(self.node.clone())
            };
            readers.push((FLATTENED, inner));
        } else {
            self.node.only_keys(&keys)?;
        }
        for (key, node) in self.node.entries()? {
            if fields.contains(&key) && *node.value() != Value::Null {
                readers.push((key, self.reader_of(node)));
            }
        }
        Ok(readers)
    }

    fn missing(&self, key: &str, fields: &[&str]) -> Error {
        let siblings = fields.iter().copied().filter(|&field| field != FLATTENED);
        let example = example_of(&(self.schema)(), key, &siblings.collect::<Vec<_>>());
        self.node.missing(key, example.as_deref().unwrap_or("…"))
    }
}

impl IntoDeserializer<'_, Refusal> for NodeReader {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for NodeReader {
    type Error = Refusal;

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_bool(self.node.boolean()?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_f64(self.node.number()?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_string(self.node.text()?)
    }

    /// A key without a value never gets this far.
    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        if name != NODE_REQUEST {
            return visitor.visit_newtype_struct(self);
        }
        NODE_IN_TRANSIT.set(Some(self.node));
        visitor.visit_unit()
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        let items = self
            .node
            .list()?
            .into_iter()
            .map(|item| self.reader_of(item));
        visitor.visit_seq(SeqDeserializer::new(items))
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        let entries = self.node.entries()?.into_iter();
        let readers = entries.map(|(key, node)| (key, self.reader_of(node)));
        visitor.visit_map(MapDeserializer::new(readers))
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Refusal> {
        let readers = self.field_readers(fields)?;
        match visitor.visit_map(MapDeserializer::new(readers.into_iter())) {
            Err(Refusal::MissingKey(key)) => Err(self.missing(key, fields).into()),
            outcome => outcome,
        }
    }

    /// Integers need bounds, and enums are keywords: both have field types.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Refusal> {
        let wanted: &dyn de::Expected = &visitor;
        Err(Refusal::Unsupported(format!("{wanted} needs a field type")))
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 u64 f32 char str bytes byte_buf
        unit unit_struct tuple tuple_struct enum identifier ignored_any
    }
}
