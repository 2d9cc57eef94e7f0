//! `modeweave check`, and the flags and phrases that `floorplan` and `devices` share with it.

mod command;
mod lines;
mod port_flags;

pub(super) use command::{Arguments, run};
pub(super) use lines::amounts;
pub(super) use port_flags::PortFlags;
