//! The packer against brute force, and its checker against false packings.

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;
use rand::RngExt;

use super::pack::{check, pack_regions};
use super::packer::{PackItem, RegionMembers};
use crate::budget::{Random, Stop, seeded};
use crate::ids::{ModeId, ModuleId, RegionId};

const MODULES: usize = 5;
const MODES: usize = 4;

/// Modules that each need some of two resources.
struct TwoResources {
    items: IndexVec<ModuleId, PackItem>,
    logic: IndexVec<ModuleId, u64>,
    memory: IndexVec<ModuleId, u64>,
}

impl TwoResources {
    fn random(random: &mut Random) -> Self {
        let mut logic = IndexVec::new();
        let mut memory = IndexVec::new();
        for _ in 0..MODULES {
            logic.push(random.random_range(1..20));
            memory.push(random.random_range(0..20));
        }
        let mut items = IndexVec::new();
        for _ in 0..MODULES {
            let modes = (0..MODES).filter(|_| random.random_bool(0.4));
            items.push(item(modes, None));
        }
        Self {
            items,
            logic,
            memory,
        }
    }

    fn price(&self, members: &[ModuleId]) -> u64 {
        let logic = members.iter().map(|&module| self.logic[module]).max();
        let memory = members.iter().map(|&module| self.memory[module]).max();
        logic.unwrap_or(0) + memory.unwrap_or(0)
    }

    /// `None` if a mode needs two modules of one region.
    fn total(&self, regions: &RegionMembers) -> Option<u64> {
        let mut total = 0;
        for members in regions {
            let mut modes = members.iter().flat_map(|&id| &self.items[id].modes);
            if !modes.all_unique() {
                return None;
            }
            total += self.price(members);
        }
        Some(total)
    }

    fn brute_force(&self) -> Option<u64> {
        let choices = (0..MODULES).map(|_| (0..MODULES).map(RegionId::new));
        let packings = choices
            .multi_cartesian_product()
            .map(|homes| members_of(&homes));
        packings.filter_map(|regions| self.total(&regions)).min()
    }
}

fn item(modes: impl IntoIterator<Item = usize>, region: Option<RegionId>) -> PackItem {
    let modes = modes.into_iter().map(ModeId::new).collect();
    PackItem { modes, region }
}

/// `homes` has each module's region.
fn members_of(homes: &[RegionId]) -> RegionMembers {
    let mut regions = index_vec![Vec::new(); MODULES];
    for (module, &home) in homes.iter().enumerate() {
        regions[home].push(ModuleId::new(module));
    }
    regions
}

#[test]
fn two_resources_equal_brute_force() {
    for seed in 0..40 {
        let case = TwoResources::random(&mut seeded(seed));
        let packed = pack_regions(&case.items, 0, |_, members| case.price(members)).unwrap();
        assert_eq!(
            case.total(&packed.regions),
            case.brute_force(),
            "seed {seed}"
        );
        assert_eq!(packed.regions.iter().flatten().count(), MODULES);
        assert_eq!(packed.stop, Stop::Proven);
    }
}

#[test]
fn the_checker_refuses_each_false_packing() {
    let given = RegionId::new(0);
    let new = RegionId::new(1);
    let items = index_vec![item([0], Some(given)), item([0, 1], None), item([2], None)];
    let refusal = |homes: &[RegionId]| check(&items, &members_of(homes)).unwrap_err().to_string();

    check(&items, &members_of(&[given, new, new])).unwrap();
    assert!(refusal(&[given, new]).contains("not in exactly one region"));
    assert!(refusal(&[new, given, given]).contains("left the region"));
    assert!(refusal(&[given, given, new]).contains("share a mode"));
}
