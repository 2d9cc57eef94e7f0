//! Davidson's analysis: which inputs are worth building into a circuit, as parameters of its
//! configuration that are rewritten when they change.

mod activity;
mod areas;
mod candidates;
mod tuning;

pub(crate) use activity::{Activity, ChangeLog, RateGroupId, StatedRate, StatedRates};
pub(crate) use areas::{KernelAreas, SpecialisedCircuit};
pub(crate) use candidates::candidate_sets;
pub(crate) use tuning::{
    SHIFTED_LUT_INPUTS, TuningLoader, TuningProcessor, break_even_interval, density_gain,
    hwicap_load_time,
};
