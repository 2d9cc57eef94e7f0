//! Maps every module of a plan to a region, for the least bitstream bytes, or waste, on an empty
//! die.

use index_vec::IndexVec;

use super::cap::{require_enough_regions, require_within_cap};
use super::drawn::{DrawnRegion, DrawnRegions};
use crate::budget::Stop;
use crate::device::Resources;
use crate::error::{Error, Result, quoted};
use crate::floorplan::PlacementGrid;
use crate::ids::{MemberId, ModeId, ModuleId, RegionId};
use crate::mapping::{PackItem, pack_regions};
use crate::model::plan::{ModeChange, Plan, PlannedModule, PlannedRegion};

/// Prices beyond any bytes: every fit beats a region that the user did not name, which beats a
/// module in a region too many, which beats a misfit.
const UNNAMED_PRICE: u64 = 1 << 36;
const SURPLUS_PRICE: u64 = 1 << 47;
const MISFIT_PRICE: u64 = 1 << 48;

/// A region with its modules.
pub(super) struct FilledRegion {
    pub planned: PlannedRegion,
    pub members: Vec<ModuleId>,
    /// The most that any member needs, without slack.
    pub need: Resources,
    /// The slices of its fullest member.
    pub filled_slices: u64,
    /// For each configuration, which of `members` it needs.
    pub schedule: IndexVec<ModeId, Option<MemberId>>,
    /// If the user placed it.
    pub drawn: Option<DrawnRegion>,
}

impl FilledRegion {
    /// What the placer is to find for it, before slack.
    pub fn demand(&self, plan: &Plan) -> Resources {
        demand(plan, self.need, self.filled_slices)
    }

    pub fn is_loaded_by(&self, change: ModeChange) -> bool {
        change.loads(self.schedule.as_raw_slice(), self.members.len())
    }
}

/// `slices` count only where they say more than its LUTs and flip-flops do.
pub(super) fn demand(plan: &Plan, need: Resources, slices: u64) -> Resources {
    let packs_loosely = slices > plan.target.device.family.slice.least_for(need);
    let slices = if packs_loosely { slices } else { need.slices };
    Resources { slices, ..need }
}

/// The plan's own regions, and then those that mapping opened.
pub(super) type FilledRegions = IndexVec<RegionId, FilledRegion>;

/// Also says whether the mapping is proven best.
pub(super) fn fill_regions(
    plan: &Plan,
    grid: &PlacementGrid<'_>,
    drawn: &DrawnRegions,
) -> Result<(FilledRegions, Stop)> {
    require_enough_regions(plan)?;
    let filler = RegionFiller { plan, grid, drawn };
    let modules = plan.modules.iter();
    let items: IndexVec<ModuleId, PackItem> = modules.map(|module| item(plan, module)).collect();
    let price = |region, members: &[ModuleId]| filler.price(region, members);
    let packed = pack_regions(&items, plan.regions.len(), price)?;

    let own_then_new = plan.regions.iter().cloned().chain(new_regions(plan));
    let mut regions = FilledRegions::new();
    for (members, planned) in packed.regions.into_iter().zip(own_then_new) {
        let region = FilledRegion {
            planned,
            need: filler.need(&members),
            filled_slices: filler.filled_slices(&members),
            schedule: schedule(plan, &members),
            members,
            drawn: drawn.get(&regions.next_idx()).cloned(),
        };
        // Others may be here only because the user's own choice has spoilt the region.
        let mut chosen_first = region.members.to_vec();
        chosen_first.sort_by_key(|&module| plan.modules[module].region.is_none());
        for module in chosen_first {
            filler.require_fit(module, &region)?;
        }
        regions.push(region);
    }
    require_within_cap(plan, regions.len(), packed.stop)?;
    Ok((regions, packed.stop))
}

fn item(plan: &Plan, module: &PlannedModule) -> PackItem {
    // Without configurations, nothing says that two modules are never needed together.
    let modes = if plan.configurations.is_empty() {
        vec![ModeId::new(0)]
    } else {
        module.configurations.clone()
    };
    PackItem {
        modes,
        region: module.region,
    }
}

/// Endless regions, named as none of the user's pblocks or cells is.
fn new_regions(plan: &Plan) -> impl Iterator<Item = PlannedRegion> {
    let is_taken = |name: &String| {
        let mut regions = plan.regions.iter();
        let mut statics = plan.static_pblocks.iter();
        let lies_in_it = |cell: &String| cell.split('/').next() == Some(name);
        regions.any(|region| region.name == *name || region.cell.as_ref() == Some(name))
            || statics
                .any(|pblock| pblock.unit.name == *name || pblock.cells.iter().any(lies_in_it))
    };
    (0..)
        .map(|number| format!("region{number}"))
        .filter(move |name| !is_taken(name))
        .map(|name| PlannedRegion {
            name,
            ..PlannedRegion::default()
        })
}

fn schedule(plan: &Plan, members: &[ModuleId]) -> IndexVec<ModeId, Option<MemberId>> {
    let needed_in = |configuration: ModeId| {
        let mut modules = members.iter().map(|&member| &plan.modules[member]);
        modules
            .position(|module| module.configurations.contains(&configuration))
            .map(MemberId::new)
    };
    plan.configurations.indices().map(needed_in).collect()
}

struct RegionFiller<'a> {
    plan: &'a Plan,
    grid: &'a PlacementGrid<'a>,
    drawn: &'a DrawnRegions,
}

impl RegionFiller<'_> {
    fn need(&self, members: &[ModuleId]) -> Resources {
        members
            .iter()
            .map(|&member| self.plan.modules[member].unit.need)
            .fold(Resources::default(), Resources::most)
    }

    fn filled_slices(&self, members: &[ModuleId]) -> u64 {
        let units = members
            .iter()
            .map(|&member| &self.plan.modules[member].unit);
        units.map(|unit| unit.slices.packed).max().unwrap_or(0)
    }

    fn demand(&self, members: &[ModuleId]) -> Resources {
        demand(self.plan, self.need(members), self.filled_slices(members))
    }

    /// `None` if no region can hold that, with its slack.
    fn price_of_demand(&self, demand: Resources) -> Option<u64> {
        let need = demand.with_slack(self.plan.target.utilisation);
        self.grid.price(need, self.plan.shapes, self.plan.objective)
    }

    /// What a region that the user placed must hold. An estimate of slices is no ground to refuse it.
    fn need_with_slack(&self, members: &[ModuleId]) -> Resources {
        self.need(members).with_slack(self.plan.target.utilisation)
    }

    /// A region that the user placed costs the same whatever it holds, and so counts as free.
    fn price(&self, region: RegionId, members: &[ModuleId]) -> u64 {
        if let Some(drawn) = self.drawn.get(&region) {
            return if drawn.capacity.holds(self.need_with_slack(members)) {
                0
            } else {
                MISFIT_PRICE
            };
        }
        let mut price = self
            .price_of_demand(self.demand(members))
            .unwrap_or(MISFIT_PRICE);
        let named = &self.plan.regions;
        if !named.is_empty() && named.get(region).is_none() {
            price += UNNAMED_PRICE;
        }
        // By the module, so that the search gains by each one that it moves out.
        if self.plan.max_regions.is_some_and(|most| region >= most) {
            price += SURPLUS_PRICE * members.len() as u64;
        }
        price
    }

    fn require_fit(&self, module: ModuleId, region: &FilledRegion) -> Result<()> {
        let Some(misfit) = self.misfit(module, region) else {
            return Ok(());
        };
        let name = quoted(&self.plan.modules[module].unit.name);
        Err(Error::unmet(format!("module {name} does not fit {misfit}"))
            .help("shrink or split it, allow less `slack`, or give it a larger region or part"))
    }

    /// What is too small for the module, and by how much.
    fn misfit(&self, module: ModuleId, region: &FilledRegion) -> Option<String> {
        if let Some(drawn) = &region.drawn {
            let stated = self.need(&[module]);
            let need = self.need_with_slack(&[module]);
            let shortfall = drawn.capacity.shortfall_with_slack(stated, need)?;
            let name = quoted(&region.planned.name);
            return Some(format!("region {name}, which is {shortfall}"));
        }
        let stated = self.demand(&[module]);
        if self.price_of_demand(stated).is_some() {
            return None;
        }
        let need = stated.with_slack(self.plan.target.utilisation);
        let why = self.grid.explain_misfit(stated, need, self.plan.shapes);
        Some(format!("{}: {why}", self.grid.device.part))
    }
}
