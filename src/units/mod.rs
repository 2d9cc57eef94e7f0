//! Quantities that must not be mixed up, each a type of its own. In JSON they are plain numbers.

mod bits;
mod decibels;
mod format;
mod physical;
mod piece;
mod range;

pub use bits::Bits;
pub(crate) use decibels::Decibels;
pub(crate) use format::{
    bits, counted, figure, grouped, listed, percent, plural, quantity, some_listed,
};
pub use physical::{Bytes, Hertz, Joules, Seconds};
pub(crate) use piece::Piece;
pub(crate) use range::ValueRange;
