//! The library: multipliers.
