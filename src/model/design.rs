//! All that a design file says.

use super::{Filter, Interface, Limits, Target};

/// A checked design: modes with integer taps, a part, and the user's limits.
#[derive(Clone, Debug)]
pub struct Design {
    /// An identifier.
    pub(crate) name: String,
    pub(crate) filter: Filter,
    pub(crate) interface: Interface,
    pub(crate) target: Target,
    pub(crate) limits: Limits,
}
