//! Demirsoy's search for a block of basic structures 1-2: adders with one common input, and one
//! that a single select line switches between two. From the output backwards, a beam keeps the
//! structures that leave the simplest set of constants for the layer before.

mod beam;
mod layer;
mod switch;

pub(super) use beam::remb_block;
