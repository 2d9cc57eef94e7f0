//! Runs the searches in turn, and checks what they found.

use itertools::Itertools;

use super::anneal::anneal;
use super::branch::{BranchAndBound, best_fit};
use super::packer::{PackItem, PackItems, RegionMembers, RegionPacker};
use crate::budget::Stop;
use crate::error::{Error, Result};
use crate::ids::{ModuleId, RegionId};

pub(crate) struct PackedRegions {
    /// Each region's modules, ascending: first the user's regions, then new ones.
    pub regions: RegionMembers,
    pub stop: Stop,
}

/// Packs modules into the user's `named` regions and any number of new ones, for the least total
/// price. `price` must not fall as a region gains modules, and the user's own choices must not
/// clash. The only errors are internal ones.
pub(crate) fn pack_regions(
    items: &PackItems,
    named: usize,
    price: impl Fn(RegionId, &[ModuleId]) -> u64,
) -> Result<PackedRegions> {
    let packer = RegionPacker {
        items,
        price: &price,
        first_new: RegionId::new(named),
    };
    let mut given = packer.given_by_user();
    let free = packer.free_modules_dearest_first();
    let greedy = best_fit(&packer, given.clone(), &free);
    let annealed = anneal(&packer, greedy, &free);
    let mut search = BranchAndBound::new(&packer, annealed);
    search.branch(&mut given, &free);

    let members = &search.best.members;
    let ascending = |region: RegionId| members[region].iter().copied().sorted().collect();
    let regions = packer.existing(members).map(ascending).collect();
    check(items, &regions)?;
    Ok(PackedRegions {
        regions,
        stop: search.stop(),
    })
}

/// Works from the items alone. A clash between two of the user's choices is not the search's fault.
pub(super) fn check(items: &PackItems, regions: &RegionMembers) -> Result<()> {
    let packed = regions.iter().flatten().copied().sorted();
    if !packed.eq(items.indices()) {
        return Err(Error::internal("a module is not in exactly one region"));
    }
    for (region, members) in regions.iter_enumerated() {
        let members = members.iter().map(|&module| &items[module]);
        let is_elsewhere = |item: &PackItem| item.region.is_some_and(|chosen| chosen != region);
        if members.clone().any(is_elsewhere) {
            return Err(Error::internal(
                "a module left the region that it was given",
            ));
        }
        for (one, other) in members.tuple_combinations() {
            if one.clashes_with(other) && (one.region.is_none() || other.region.is_none()) {
                return Err(Error::internal("two modules share a mode and a region"));
            }
        }
    }
    Ok(())
}
