//! Filters as netlists. Knows nothing of HDL text.
//!
//! Every clock of work is a *slot*: a mode and a step of its schedule. A module is a sum of products
//! chosen by the slot, so several modes, folding, rate change and shared channels are all one thing.

mod controller;
mod delay_line;
mod dsp;
mod fabric;
mod graph;
mod kcm;
mod lanes;
mod loader;
mod multiplier;
mod output;
mod pipeline;
mod schedule;
mod selection;
mod sequencer;
mod top;

pub(crate) use dsp::{blocks_per_lane, dsp_module};
pub(crate) use fabric::Fabrics;
pub(crate) use kcm::{Kcm, kcm};
pub(crate) use loader::{BURST_WORDS, ENTRY_WORDS, IMAGE_MAGIC};
pub(crate) use multiplier::multiplier;
pub(crate) use schedule::Schedule;
pub(crate) use top::{Block, Hardware, Region, assemble};
