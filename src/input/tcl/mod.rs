//! Tcl, as text to be understood: its `syntax`, its lists, the `pure` commands that only compute,
//! and a way to `follow` a script. Nothing in a script is ever executed.

pub(super) mod effort;
mod escape;
pub(super) mod follow;
mod list;
mod pure;
mod syntax;

pub(super) use list::{list_items, split_list};
pub(super) use pure::wildcard_match;
pub(super) use syntax::{MAX_NESTING, TclCommand, TclPart, parse, parse_within};
