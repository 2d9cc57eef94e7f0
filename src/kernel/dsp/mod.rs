//! A kernel's multiplications: what each costs, and which of them get the DSP blocks.

mod assign;
mod multiplication;
mod patterns;

pub(crate) use assign::{AssignMethod, DspAssignment, by_ilp, by_priority};
pub(super) use multiplication::DspTile;
pub(crate) use multiplication::{Multiplicand, Multiplication};
pub(crate) use patterns::{GroupId, Pattern, PricedProduct, priced_products};
