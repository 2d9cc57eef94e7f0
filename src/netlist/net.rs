//! Handles to signals.

use crate::ids::id;
use crate::units::Bits;

id! {
    /// A signal, in the order that its module got it.
    SignalId
}

/// A signal of one module.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net {
    pub(super) id: SignalId,
    pub width: Bits,
}
