//! The public items.

pub(crate) mod designs;
pub(crate) mod filters;
pub(crate) mod floorplans;
pub(crate) mod mappings;
pub(crate) mod multipliers;
