//! Public items for designs.

pub use crate::flow::design::{DesignBuilder, DesignMode, ModeBuilder};
pub use crate::model::Design;
