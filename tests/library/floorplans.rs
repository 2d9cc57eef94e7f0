//! The library: floorplans.
