//! A kernel made ready for hardware: rebuilt from operations that each fit a clock or a DSP block,
//! and timed.

mod adder_tree;
mod rebuild;
mod timing;

pub(crate) use rebuild::for_hardware;
pub(crate) use timing::KernelTiming;
