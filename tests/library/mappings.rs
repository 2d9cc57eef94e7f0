//! The library: mappings.
