//! Improves a packing by exchanging Kempe chains between regions.

use rand::RngExt;

use super::packer::{PricedRegions, RegionMembers, RegionPacker};
use crate::budget::{Random, seeded};
use crate::ids::{ModuleId, RegionId};

const STEPS_PER_MODULE: usize = 1500;
/// More modules than this get no more steps.
const MOST_ANNEALED_MODULES: usize = 100;
/// The first temperature, as a share of the cheapest region.
const HEAT: f64 = 0.3;
/// A higher price is a penalty for not fitting, and no guide to the temperature.
const HIGHEST_REAL_PRICE: u64 = 1 << 18;

/// The cheapest packing on a walk from `start`, while the temperature falls evenly to zero.
pub(super) fn anneal(
    packer: &RegionPacker<'_>,
    start: PricedRegions,
    free: &[ModuleId],
) -> PricedRegions {
    let cheapest = free.iter().map(|&module| packer.price_alone(module)).min();
    let hot = cheapest.unwrap_or(0).min(HIGHEST_REAL_PRICE) as f64 * HEAT;
    let steps = STEPS_PER_MODULE * free.len().min(MOST_ANNEALED_MODULES);
    let mut random = seeded(0);
    let mut current = start.clone();
    let mut best = start;
    for step in 0..steps {
        let module = free[random.random_range(0..free.len())];
        let temperature = hot * (1.0 - step as f64 / steps as f64);
        try_moving(packer, module, &mut current, temperature, &mut random);
        if current.price < best.price {
            best = current.clone();
        }
    }
    best
}

/// Moves the module and its chain to a random region, unless that costs too much.
fn try_moving(
    packer: &RegionPacker<'_>,
    module: ModuleId,
    state: &mut PricedRegions,
    temperature: f64,
    random: &mut Random,
) {
    let members = &state.members;
    let from = members.position(|region| region.contains(&module));
    let to = choose_region(packer, members, random);
    let Some((from, to)) = from.zip(to).filter(|(from, to)| from != to) else {
        return;
    };
    let chain = kempe_chain(packer, module, &members[from], &members[to]);
    if chain.iter().any(|&linked| packer.is_given(linked)) {
        return;
    }

    let new_from = exchanged(&members[from], &members[to], &chain);
    let new_to = exchanged(&members[to], &members[from], &chain);
    let before = packer.price(from, &members[from]) + packer.price(to, &members[to]);
    let after = packer.price(from, &new_from) + packer.price(to, &new_to);
    let new_price = state.price + after - before;
    let slack = -temperature * random.random::<f64>().ln();
    if new_price as f64 <= state.price as f64 + slack {
        state.members[from] = new_from;
        state.members[to] = new_to;
        state.price = new_price;
    }
}

/// Any existing region or, as likely as each of those, a fresh one.
fn choose_region(
    packer: &RegionPacker<'_>,
    members: &RegionMembers,
    random: &mut Random,
) -> Option<RegionId> {
    let existing: Vec<RegionId> = packer.existing(members).collect();
    let chosen = existing.get(random.random_range(0..=existing.len()));
    chosen.copied().or_else(|| packer.fresh(members))
}

/// The module, whatever it clashes with in the two regions, whatever those clash with, and so
/// on. The regions can exchange just these.
fn kempe_chain(
    packer: &RegionPacker<'_>,
    module: ModuleId,
    one: &[ModuleId],
    other: &[ModuleId],
) -> Vec<ModuleId> {
    let mut chain = vec![module];
    loop {
        let mut unlinked = one.iter().chain(other).filter(|id| !chain.contains(id));
        match unlinked.find(|&&id| packer.clashes_with_any(id, &chain)) {
            Some(&next) => chain.push(next),
            None => return chain,
        }
    }
}

/// A region's members once it has exchanged the chain's modules with another.
fn exchanged(own: &[ModuleId], other: &[ModuleId], chain: &[ModuleId]) -> Vec<ModuleId> {
    let staying = own.iter().filter(|module| !chain.contains(module));
    let arriving = other.iter().filter(|module| chain.contains(module));
    staying.chain(arriving).copied().collect()
}
