//! The part of a filter bank that one module computes.

use std::collections::BTreeMap;

use super::products::Product;
use crate::ids::ModeId;

/// A share of the taps for some modes. It may be in place for a mode that has no use for it, and
/// then lists that mode with no products.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SubFilter {
    /// Each mode's are in order of their taps.
    pub products: BTreeMap<ModeId, Vec<Product>>,
}

impl SubFilter {
    /// The work of all of `parts` as one module, without idle modes; `None` if there is no work.
    pub fn merged<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let mut products: BTreeMap<ModeId, Vec<Product>> = BTreeMap::new();
        for (&mode, own) in parts.into_iter().flat_map(|part| &part.products) {
            if !own.is_empty() {
                products.entry(mode).or_default().extend(own);
            }
        }
        for own in products.values_mut() {
            own.sort_unstable();
        }
        (!products.is_empty()).then_some(Self { products })
    }
}
