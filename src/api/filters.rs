//! Public items for filters.

pub use crate::flow::build::{Built, build};
pub use crate::flow::explore::{Explored, explore};
