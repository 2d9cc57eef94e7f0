//! YAML files, each value with its place.

mod document;
mod node;

pub(crate) use document::{Document, Value, parse_built_in};
pub(crate) use node::Node;
