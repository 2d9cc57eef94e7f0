//! Coefficient files, told apart by what they hold. What a file leaves open is an error, never a
//! guess.

mod arrays;
mod coe;
mod denominator;
mod exports;
mod file;
mod grid;
mod hints;
mod npy;
mod numeral;
mod orient;
mod set;
#[cfg(test)]
mod tests;

pub(crate) use file::{TapFile, read_taps};
pub(crate) use hints::{Hints, SetLayout};
pub(crate) use set::{Tap, TapSet};
