//! Models of what lies outside a filter in simulation: its regions, the memory, the configuration
//! port and the processor.

mod models;
mod stand_ins;

pub(crate) use models::simulation;
