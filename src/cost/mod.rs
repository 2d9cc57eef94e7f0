//! Bytes from frame geometry; seconds and joules from bytes. `docs/cost.md` has the sources.

mod bitstream;
mod break_even;
mod energy;
mod load;
mod shift_load;

pub use bitstream::BitstreamSize;
pub(crate) use break_even::RunningCost;
pub(crate) use energy::{clock_energy, multiplexer_energy};
pub use load::{BeforeOverhead, LoadCost};
pub use shift_load::ShiftLoad;

// SHIM: use clock_energy
pub(crate) fn clock_joules(luts: u64, dsp: u64) -> f64 {
    clock_energy(luts, dsp).0
}

// SHIM: use multiplexer_energy
pub(crate) fn multiplexer_joules(luts: u64, dsp: u64) -> f64 {
    multiplexer_energy(luts, dsp).0
}

// SHIM: use RunningCost::break_even
pub(crate) fn break_even(choice: (f64, f64), rival: (f64, f64)) -> Option<f64> {
    let cost = |(per_switch, per_sample)| RunningCost {
        per_switch,
        per_sample,
    };
    cost(choice).break_even(cost(rival))
}
