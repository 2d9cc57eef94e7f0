//! The packed bitstreams that the ICAP loader reads from memory.
//!
//! The image starts with a table, which `vivado/pack.tcl` writes once the real sizes are known. Its
//! entries are every region's modules in order, and then their clearing bitstreams if the family
//! has them.

pub(crate) const IMAGE_MAGIC: u32 = u32::from_le_bytes(*b"MWV1");
pub(crate) const ENTRY_WORDS: u32 = 4;
/// The longest burst that the AXI3 ports of a Zynq take.
pub(crate) const BURST_WORDS: u32 = 16;
pub(in crate::hardware) const WORD_BYTES: u32 = 4;

/// The little-endian words of an entry, in order.
#[derive(Clone, Copy)]
pub(super) enum EntryWord {
    /// [`IMAGE_MAGIC`].
    Magic,
    /// Of the bitstream, in bytes from the start of the image.
    Offset,
    /// In bursts.
    Length,
    Zero,
}
