//! The library, as a caller sees it.

mod designs;
mod filters;
mod floorplans;
mod mappings;
mod multipliers;
