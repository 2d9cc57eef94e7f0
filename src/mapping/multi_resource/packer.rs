//! The problem of packing modules into priced regions, and the steps that its searches share.

use std::cmp::Reverse;

use index_vec::{IndexSlice, IndexVec, index_vec};

use crate::ids::{ModeId, ModuleId, RegionId};

/// A module to be packed.
pub(crate) struct PackItem {
    pub modes: Vec<ModeId>,
    /// The user's choice.
    pub region: Option<RegionId>,
}

impl PackItem {
    pub(super) fn clashes_with(&self, other: &Self) -> bool {
        self.modes.iter().any(|mode| other.modes.contains(mode))
    }
}

pub(super) type PackItems = IndexSlice<ModuleId, [PackItem]>;
pub(super) type RegionMembers = IndexVec<RegionId, Vec<ModuleId>>;

/// Some or all of the modules in regions. There is a spare region for every module.
#[derive(Clone)]
pub(super) struct PricedRegions {
    pub members: RegionMembers,
    pub price: u64,
}

/// A region that a module could join, and what that adds to the price.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Opening {
    pub rise: u64,
    pub region: RegionId,
}

pub(super) struct RegionPacker<'a> {
    pub items: &'a PackItems,
    pub price: &'a dyn Fn(RegionId, &[ModuleId]) -> u64,
    /// Regions below this are the user's, and so are not interchangeable.
    pub first_new: RegionId,
}

impl RegionPacker<'_> {
    pub fn price(&self, region: RegionId, members: &[ModuleId]) -> u64 {
        if members.is_empty() {
            0
        } else {
            (self.price)(region, members)
        }
    }

    pub fn price_alone(&self, module: ModuleId) -> u64 {
        self.price(self.first_new, &[module])
    }

    pub fn clashes_with_any(&self, module: ModuleId, others: &[ModuleId]) -> bool {
        let item = &self.items[module];
        others
            .iter()
            .any(|&other| item.clashes_with(&self.items[other]))
    }

    /// Whether the user chose its region.
    pub fn is_given(&self, module: ModuleId) -> bool {
        self.items[module].region.is_some()
    }

    /// With only those modules.
    pub fn given_by_user(&self) -> PricedRegions {
        let mut members = index_vec![Vec::new(); self.first_new.index() + self.items.len()];
        for (module, item) in self.items.iter_enumerated() {
            if let Some(region) = item.region {
                members[region].push(module);
            }
        }
        let price_of = |region: RegionId| self.price(region, &members[region]);
        let price = members.indices().map(price_of).sum();
        PricedRegions { members, price }
    }

    pub fn free_modules_dearest_first(&self) -> Vec<ModuleId> {
        let mut free: Vec<ModuleId> = self.items.indices().collect();
        free.retain(|&module| !self.is_given(module));
        free.sort_by_key(|&module| Reverse(self.price_alone(module)));
        free
    }

    /// The user's regions, and the new ones that hold something.
    pub fn existing(&self, members: &RegionMembers) -> impl Iterator<Item = RegionId> {
        let exists = |&region: &RegionId| region < self.first_new || !members[region].is_empty();
        members.indices().filter(exists)
    }

    /// The empty new regions are all alike, so the first stands for them.
    pub fn fresh(&self, members: &RegionMembers) -> Option<RegionId> {
        let mut new_regions = members.indices().skip(self.first_new.index());
        new_regions.find(|&region| members[region].is_empty())
    }

    /// The regions that are free for the module, cheapest first. A fresh one always is.
    pub fn openings(&self, members: &RegionMembers, module: ModuleId) -> Vec<Opening> {
        let mut openings = Vec::new();
        for region in self.existing(members).chain(self.fresh(members)) {
            let held = members[region].as_slice();
            if !self.clashes_with_any(module, held) {
                let with_module = self.price(region, &[held, &[module]].concat());
                let rise = with_module.saturating_sub(self.price(region, held));
                openings.push(Opening { rise, region });
            }
        }
        openings.sort_unstable();
        openings
    }
}
