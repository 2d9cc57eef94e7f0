//! The ways in which the wrapper fails.

use super::registers::Register;
use crate::verify::verification::{OutputFault, SimulationFailure};

#[derive(Debug, thiserror::Error)]
pub(in crate::verify) enum WrapperFailure {
    #[error(transparent)]
    OfRun(#[from] SimulationFailure),
    #[error("clock {clock}: {fault}")]
    At { clock: u64, fault: String },
    #[error("after clock {clock}, it stopped answering, stayed busy, or held up its source")]
    Hangs { clock: u64 },
    #[error("it gave no settled output")]
    NeverSettled,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum WrapperFault {
    #[error("a port has an unknown value")]
    UnknownPort,
    #[error("a response on AXI4-Lite that nothing asked for")]
    StrayResponse,
    #[error("a response on AXI4-Lite is not OKAY")]
    BadResponse,
    #[error("{0} fell or changed before it was taken")]
    Withdrawn(&'static str),
    #[error("`{register}` reads {actual:#x}, and not {expected:#x}")]
    WrongRegister {
        register: Register,
        actual: u32,
        expected: u32,
    },
    #[error("`irq` is high, and no switch is under way")]
    StrayInterrupt,
    #[error("the status wants a bitstream, and `irq` is low")]
    NoInterrupt,
    #[error("the status is not busy, and the new mode waits for the end of a frame")]
    NotBusy,
    #[error("`dropped` counts more samples than came during the switch")]
    TooManyDropped,
    #[error("a sample or a tap was taken in a reset")]
    ReadyInReset,
    #[error("a sample was held up beyond clock {due}, and no load or stalled output excuses that")]
    HeldUp { due: u64 },
    #[error("an output that was due at clock {due} has not come")]
    Overdue { due: u64 },
    #[error("`{port}` is {}, and should be {}", u8::from(*actual), u8::from(!actual))]
    WrongMark { port: &'static str, actual: bool },
    #[error("an output is not flagged, and a load has failed")]
    FailureUnflagged,
    #[error("in mode `{mode}`, {fault}")]
    BadOutput { mode: String, fault: OutputFault },
    #[error("an output without a sample")]
    Unprompted,
}

impl WrapperFault {
    pub fn at(self, clock: u64) -> WrapperFailure {
        WrapperFailure::At {
            clock,
            fault: self.to_string(),
        }
    }
}
