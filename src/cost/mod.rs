//! Bytes from frame geometry; seconds and joules from bytes. `docs/cost.md` has the sources.

mod bitstream;
mod energy;
mod shift_load;

pub(crate) use bitstream::{Bitstream, Footprint};
pub(crate) use energy::{break_even, clock_joules, multiplexer_joules};
pub(crate) use shift_load::ShiftLoad;
