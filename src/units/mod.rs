//! Quantities that must not be mixed up, each a type of its own. In JSON they are plain numbers.

mod bits;
mod format;
mod physical;
mod range;

pub use bits::Bits;
pub(crate) use format::{grouped, quantity};
pub use physical::{Bytes, Hertz, Joules, Seconds};
pub(crate) use range::ValueRange;
