//! YAML files, read into derived structs whose values keep their places.
//!
//! One struct for each kind of file gives its parser, its list of keys, its JSON Schema and its
//! command-line flags:
//!
//! ```text
//! #[derive(Deserialize, JsonSchema)]
//! pub(crate) struct PlanFile {
//!     #[serde(rename = "format")]
//!     _format: Option<Format>,
//!     /// The key's description in the schema, and its flag's help
//!     #[schemars(extend("x-flag" = "TIME"))]        // also the flag `--deadline <TIME>`
//!     deadline: Option<Quantity<Seconds>>,
//!     #[schemars(example = &"[{name: fft}]")]       // the remedy if it is missing
//!     modules: Vec<Placed<ModuleKeys>>,
//!     #[serde(default)]
//!     switches: OneOrMany<SwitchKeys>,
//!     #[serde(rename = "..")]                       // its keys stand among this struct's
//!     #[schemars(flatten)]
//!     target: TargetKeys,
//! }
//!
//! let plan: Placed<PlanFile> = Document::open(path)?.read()?;
//! ```
//!
//! | A field of type | takes |
//! |---|---|
//! | `String`, `f64`, `bool` | any scalar as text; `0.2` or `20%`; also `yes`, `no`, `on`, `off` |
//! | `Option<T>`, `Vec<T>`, `BTreeMap<String, T>`, a derived struct | what it says |
//! | [`Whole<u32, 1, 16>`](Whole), [`Share`], a type made by [`real!`] | a bounded number |
//! | [`Quantity<Hertz>`](Quantity), [`OneOf<Solver>`](OneOf) | `200 MHz`; a keyword |
//! | [`OrAuto<T>`](OrAuto), [`OneOrMany<T>`](OneOrMany) | also `auto`; also a list |
//! | [`FilePath`] | a path relative to the file |
//! | [`Placed<T>`](Placed) | a `T`, and keeps its place for later checks |
//! | a type with [`Field`] and [`field!`] | whatever it reads from a [`Node`](node::Node) |
//!
//! Unknown and repeated keys are always refused, and a key without a value counts as absent.
//! A later check says `placed.error(cause).help(remedy)`; a bound that depends on other keys is
//! `placed.node().whole(0..=last)`. [`schema_of`] gives the schema, and `cli::key_flags` the flags.
//!
//! serde's `flatten`, `untagged` and `tag` copy values away from their places, and do not work
//! here. Flatten as above, once in a struct; give a key that has two shapes a [`Field`] type.

mod document;
mod fields;
mod locate;
pub(crate) mod node;
mod reader;
mod schema;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use document::Document;
pub(crate) use fields::{
    Field, FilePath, Format, Limited, OneOf, OneOrMany, OrAuto, Placed, Quantity, Share, ShortList,
    Whole, field, real,
};
pub(crate) use reader::with_node;
pub(crate) use schema::{KeyFlag, flags_of, schema_of};
pub(crate) use tree::Value;
