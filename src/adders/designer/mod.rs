//! The methods that users choose among for one multiplier, each a recipe over the searches.

mod candidates;
mod methods;

pub(crate) use candidates::MultiplierDesigner;
