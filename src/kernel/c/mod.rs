//! C to a dataflow graph, by running the kernel on symbols: loops unroll, calls inline, and
//! branches become selections. Types are those of a 64-bit Linux compiler, and signed overflow
//! wraps.
//!
//! [`read`] calls the stages in order: [`preprocess`], [`parse`], [`top`] to choose the function,
//! and [`interface`] to run it. A run's [`state`] is one `Machine`, whose methods in [`evaluate`]
//! walk the syntax tree.

mod evaluate;
mod interface;
mod options;
mod parse;
mod preprocess;
mod read;
mod state;
mod syntax;
#[cfg(test)]
mod tests;
mod top;
mod types;
mod unparsed;

pub(crate) use options::{FixedInput, SourceOptions};
pub(crate) use read::read;
