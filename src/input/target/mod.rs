//! The keys that design files and plans share: the part, its port, and where regions may go.

mod keys;
mod names;
mod port;

pub(crate) use keys::TargetKeys;
pub(crate) use names::{CellPath, SiteRanges};
