//! Public items for designs.

pub use crate::model::Design;
