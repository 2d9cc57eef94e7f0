//! Joint filter design: orders the modes and cuts their filters into modules. Knows nothing of regions.

mod cut;
mod order;
mod products;

pub(crate) use cut::{Cut, Sequence, SubFilter};
pub(crate) use order::best_order;
pub(crate) use products::{Mirror, Product, every_tap, products};
