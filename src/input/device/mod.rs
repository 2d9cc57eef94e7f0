//! The built-in parts, and users' device files. `file` has the keys, `read` checks them,
//! `order_code` understands names as people type them, and `catalogue` finds the part.

mod catalogue;
mod file;
mod order_code;
mod read;
#[cfg(test)]
mod tests;

pub(crate) use catalogue::{all, find};
pub(crate) use file::DeviceFile;
