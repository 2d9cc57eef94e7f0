//! Public items for floorplans.
