//! A filter running in the interpreter, with all that lies around it on a chip, held against plain
//! convolution.

mod bench;
mod chip;
mod reference;

pub(crate) use bench::check_against_convolution;
pub(super) use chip::{ImageMemory, interpret};
