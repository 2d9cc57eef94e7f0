//! The library: designs.
