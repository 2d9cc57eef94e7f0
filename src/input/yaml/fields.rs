//! The types of derived structs' fields. Each states once what it takes, for reader and schema.

use std::ops::Deref;
use std::path::{Path, PathBuf};

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::de::DeserializeOwned;

use super::node::Node;
use crate::error::{Error, Result};
use crate::input::text::Measure;
use crate::keyword::Keyword;
use crate::units::{Bits, counted, grouped};

/// A value that reads itself from a node. [`field!`] lets it stand in a derived struct.
pub(crate) trait Field: Sized {
    fn read(node: &Node) -> Result<Self>;

    /// Text, unless a type says otherwise.
    fn schema(generator: &mut SchemaGenerator) -> Schema {
        String::json_schema(generator)
    }
}

/// Implements `Deserialize` and `JsonSchema` for a [`Field`]: `field!(CellPath)`, or with
/// generics, `field!([T] OrAuto<T>)`.
macro_rules! field {
    ([$($generics:tt)*] $type:ty) => {
        impl<'de, $($generics)*> serde::Deserialize<'de> for $type
        where
            Self: $crate::input::yaml::Field,
        {
            fn deserialize<D: serde::Deserializer<'de>>(
                deserializer: D,
            ) -> std::result::Result<Self, D::Error> {
                use $crate::input::yaml::{Field, with_node};
                with_node(deserializer, <Self as Field>::read)
            }
        }

        impl<$($generics)*> schemars::JsonSchema for $type
        where
            Self: $crate::input::yaml::Field,
        {
            fn inline_schema() -> bool {
                true
            }

            fn schema_name() -> std::borrow::Cow<'static, str> {
                std::any::type_name::<Self>().into()
            }

            fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
                <Self as $crate::input::yaml::Field>::schema(generator)
            }
        }
    };
    ($type:ty) => {
        $crate::input::yaml::field!([] $type);
    };
}
pub(crate) use field;

/// A value and where it was written, for the checks that follow parsing.
#[derive(Clone, Debug)]
pub(crate) struct Placed<T> {
    value: T,
    node: Node,
}
field!([T] Placed<T>);

impl<T> Placed<T> {
    /// Keys that are flattened into these, and so have the same place.
    pub fn part<'a, Part>(&'a self, of: impl FnOnce(&'a T) -> &'a Part) -> Placed<&'a Part> {
        Placed {
            value: of(&self.value),
            node: self.node.clone(),
        }
    }

    pub fn node(&self) -> &Node {
        &self.node
    }

    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.node.error(cause)
    }

    /// Gives `error` this value's place, unless it has one.
    pub fn blame(&self, error: Error) -> Error {
        self.node.blame(error)
    }
}

impl<T> Deref for Placed<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: DeserializeOwned + JsonSchema> Field for Placed<T> {
    fn read(node: &Node) -> Result<Self> {
        Ok(Self {
            value: node.read()?,
            node: node.clone(),
        })
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<T>()
    }
}

/// A whole number from `MIN` to `MAX`, as a `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Whole<T, const MIN: i64, const MAX: i64>(T);
field!([T, const MIN: i64, const MAX: i64] Whole<T, MIN, MAX>);

/// The version of a kind of file. There is one so far.
pub(crate) type Format = Whole<u32, 1, 1>;

impl<T, const MIN: i64, const MAX: i64> Whole<T, MIN, MAX> {
    pub fn get(self) -> T {
        self.0
    }
}

impl<T: FromWhole, const MIN: i64, const MAX: i64> Field for Whole<T, MIN, MAX> {
    fn read(node: &Node) -> Result<Self> {
        T::from_whole(node.whole(MIN..=MAX)?)
            .map(Self)
            .ok_or_else(|| Error::internal("a key's bounds do not fit its type"))
    }

    fn schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "integer", "minimum": MIN, "maximum": MAX})
    }
}

/// The integer types, and the units that count.
trait FromWhole: Sized {
    fn from_whole(whole: i64) -> Option<Self>;
}

impl<T: TryFrom<i64>> FromWhole for T {
    fn from_whole(whole: i64) -> Option<Self> {
        whole.try_into().ok()
    }
}

impl FromWhole for Bits {
    fn from_whole(whole: i64) -> Option<Self> {
        u32::from_whole(whole).map(Self)
    }
}

/// Defines a field type for the numbers in a range, which a const parameter cannot hold:
/// `real!(Slack, 0.0..=0.9)`.
macro_rules! real {
    ($(#[$doc:meta])* $visibility:vis $name:ident, $range:expr) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq)]
        $visibility struct $name(f64);
        $crate::input::yaml::field!($name);

        impl $name {
            $visibility fn get(self) -> f64 {
                self.0
            }
        }

        impl $crate::input::yaml::Field for $name {
            fn read(node: &$crate::input::yaml::node::Node) -> $crate::error::Result<Self> {
                node.real($range).map(Self)
            }

            fn schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
                let (least, most) = $range.into_inner();
                schemars::json_schema!({"type": "number", "minimum": least, "maximum": most})
            }
        }
    };
}
pub(crate) use real;

real! {
    /// From none to all.
    pub(crate) Share, 0.0..=1.0
}

/// A positive number with its unit, like `200 MHz`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Quantity<M>(M);
field!([M] Quantity<M>);

impl<M> Quantity<M> {
    pub fn get(self) -> M {
        self.0
    }
}

impl<M: Measure> Field for Quantity<M> {
    fn read(node: &Node) -> Result<Self> {
        node.quantity().map(Self)
    }
}

/// A [`Keyword`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct OneOf<K>(K);
field!([K] OneOf<K>);

impl<K> OneOf<K> {
    pub fn get(self) -> K {
        self.0
    }
}

impl<K: Keyword> Field for OneOf<K> {
    fn read(node: &Node) -> Result<Self> {
        node.keyword().map(Self)
    }

    fn schema(_: &mut SchemaGenerator) -> Schema {
        let words: Vec<&str> = K::VARIANTS
            .iter()
            .flat_map(K::get_serializations)
            .copied()
            .collect();
        json_schema!({"enum": words})
    }
}

/// A value, or `auto` to leave the choice to the tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OrAuto<T> {
    Auto,
    Given(T),
}
field!([T] OrAuto<T>);

impl<T> OrAuto<T> {
    pub fn given(self) -> Option<T> {
        match self {
            Self::Auto => None,
            Self::Given(value) => Some(value),
        }
    }
}

impl<T: DeserializeOwned + JsonSchema> Field for OrAuto<T> {
    fn read(node: &Node) -> Result<Self> {
        if node.is_word("auto") {
            return Ok(Self::Auto);
        }
        node.read().map(Self::Given).map_err(|error| {
            let remedy = format!("{}, or `auto`", error.remedy().unwrap_or_default());
            error.help(remedy)
        })
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        json_schema!({"anyOf": [generator.subschema_for::<T>(), {"const": "auto"}]})
    }
}

/// A list, or a single value as a list of one. With `#[serde(default)]` it is empty if absent.
#[derive(Clone, Debug)]
pub(crate) struct OneOrMany<T>(Vec<T>);
field!([T] OneOrMany<T>);

impl<T> Default for OneOrMany<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Deref for OneOrMany<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T: DeserializeOwned + JsonSchema> Field for OneOrMany<T> {
    fn read(node: &Node) -> Result<Self> {
        let items = node.one_or_more();
        items
            .iter()
            .map(Node::read)
            .collect::<Result<_>>()
            .map(Self)
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let one = generator.subschema_for::<T>();
        json_schema!({"anyOf": [one, {"type": "array", "items": one}]})
    }
}

/// An item of a [`ShortList`].
pub(crate) trait Limited {
    const NAME: &str;
    const MOST: usize;
    const REMEDY: &str;
}

/// A list that is counted before it is read, since an item with many keys takes kilobytes.
pub(crate) struct ShortList<T>(Vec<Placed<T>>);
field!([T] ShortList<T>);

impl<T> Deref for ShortList<T> {
    type Target = [Placed<T>];

    fn deref(&self) -> &[Placed<T>] {
        &self.0
    }
}

impl<T: Limited + DeserializeOwned + JsonSchema> Field for ShortList<T> {
    fn read(node: &Node) -> Result<Self> {
        let count = node.list()?.len();
        if count > T::MOST {
            let items = counted(count, T::NAME);
            let most = grouped(T::MOST as u64);
            let cause = format!("there are {items}, over the limit of {most}");
            return Err(node.error(cause).help(T::REMEDY));
        }
        node.read().map(Self)
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let item = generator.subschema_for::<T>();
        json_schema!({"type": "array", "items": item, "minItems": 1, "maxItems": T::MOST})
    }
}

/// A path relative to the file that holds it, or to the working folder if a flag gave it.
#[derive(Clone, Debug)]
pub(crate) struct FilePath(PathBuf);
field!(FilePath);

impl Deref for FilePath {
    type Target = Path;

    fn deref(&self) -> &Path {
        &self.0
    }
}

impl Field for FilePath {
    fn read(node: &Node) -> Result<Self> {
        node.path().map(Self)
    }
}
