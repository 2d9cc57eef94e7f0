//! Making a [`Design`](crate::Design) from a file, a string or values, and looking into one.

mod builder;
mod read;
mod view;

pub use builder::{DesignBuilder, ModeBuilder};
pub use view::DesignMode;
