//! Follows the commands of an XDC file that shape pblocks. A pblock that depends on anything else
//! is an error.

mod arguments;
mod pattern;
mod reader;
mod shaping;
mod values;

pub(super) use reader::read;
