//! Whether a kernel is a FIR filter, and which: found by running it, so its form does not matter.

mod output;
mod probe;
mod recognise;

pub(crate) use recognise::{FirBank, recognise};
