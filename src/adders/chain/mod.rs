//! Graphs that are made to fuse. Every configuration is the same chain of rows over two words: the
//! input, and a base of (1 ± 2^s) times it. Each constant has hundreds of such expansions, and the
//! search picks those that share most. A row is one of Demirsoy's basic structures, an adder with a
//! multiplexer in its own LUTs, so these chains are ReMB designs too.

mod demand;
mod expansion;
mod fitting;
mod search;

pub(super) use demand::ChainPricing;
pub(super) use expansion::ChainWords;
pub(super) use search::{ChainSettings, chain_of_rows};
