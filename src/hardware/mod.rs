//! Filters as netlists. Knows nothing of HDL text.
//!
//! Every clock of work is a *slot*: a mode and a step of its schedule. A module is a sum of products
//! chosen by the slot, so several modes, folding, rate change and shared channels are all one thing.

mod axi;
mod axi_registers;
mod axi_streams;
mod cfglut;
mod controller;
mod delay_line;
mod dsp;
mod fabric;
mod graph;
mod handshake;
mod hardware;
mod kcm;
mod kernel;
mod lanes;
mod line_buffer;
mod loader;
mod loading;
mod multiplier;
mod output;
mod pipeline;
mod reload;
mod schedule;
mod selection;
mod sequencer;
mod table_loader;
mod table_plan;
mod tables;
mod top;

pub(crate) use axi::axi;
pub(crate) use axi_registers::REGISTERS;
pub(crate) use cfglut::CFGLUT;
pub(crate) use dsp::blocks_per_lane;
pub(crate) use fabric::Fabrics;
pub(crate) use hardware::{Block, Hardware, Layout, Region};
pub(crate) use kcm::{Kcm, kcm};
pub(crate) use kernel::kernel_hardware;
pub(crate) use loader::{BURST_WORDS, ENTRY_WORDS, IMAGE_MAGIC};
pub(crate) use multiplier::multiplier;
pub(crate) use schedule::Schedule;
pub(crate) use table_plan::{Lookup, Tables};
pub(crate) use top::assemble;
