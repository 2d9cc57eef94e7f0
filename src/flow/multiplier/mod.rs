//! One reconfigurable constant multiplier: by a named method, by the best, or from a given graph.

mod circuit;
mod design;
mod finished;
#[cfg(test)]
mod tests;

pub(crate) use design::{from_graph_file, from_text};
pub use design::{multiplier, multiplier_from_graph};
pub use finished::Multiplier;
