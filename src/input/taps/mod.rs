//! Coefficient files. Numbers are taken for taps on evidence; what a file leaves open is an error
//! that names the key to settle it, and never a guess.

mod coe;
mod complex;
mod disguised;
mod evidence;
mod exports;
mod file;
mod grid;
mod hints;
mod mat;
mod memory;
mod npy;
mod numeral;
mod orient;
mod program;
mod radix;
mod read;
mod recursive;
mod set;
mod shape;
mod strays;
#[cfg(test)]
mod tests;

pub(crate) use complex::from_parts;
pub(crate) use file::{Chosen, TapFile};
pub(crate) use hints::{Hints, SetLayout};
pub(crate) use radix::Radix;
pub(super) use read::parse_taps;
pub(crate) use set::{Tap, TapSet};
