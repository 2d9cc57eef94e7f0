//! `profile`, but for its RTL.

mod filters;
mod inputs;
mod papers;
