//! The two ends of a filter: samples and modes become slots, and slots' sums become outputs.

mod issue;
mod results;
mod sequencer;
mod settling;
mod slot_counter;

pub(super) use issue::{Hold, Issue};
pub(super) use results::{accumulate, round_and_saturate};
pub(super) use sequencer::{Sequencer, is_mode};
