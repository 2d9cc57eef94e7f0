//! The library: filters.
