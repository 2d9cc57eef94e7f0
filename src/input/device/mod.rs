//! The built-in parts, and users' device files.

pub(crate) use crate::device::{all, find};
