//! The fast placer: drop a region on a promising rectangle, and re-place those that it displaces.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::place::{Choice, Choices};
use crate::budget::{Random, seeded};
use crate::device::Resources;

/// One option for each region.
pub(super) type Picks = Vec<usize>;

#[derive(Clone)]
struct Packing<'a> {
    choices: &'a Choices,
    picks: Vec<Option<usize>>,
    /// For each lane, a bit for each row in use.
    taken: Vec<u32>,
    enclosed: Resources,
}

fn row_bits(choice: &Choice) -> u32 {
    (u32::MAX >> (32 - choice.block.rows().len())) << choice.block.bottom
}

impl Packing<'_> {
    fn fits(&self, choice: &Choice) -> bool {
        let bits = row_bits(choice);
        self.taken[choice.block.lanes()]
            .iter()
            .all(|rows| rows & bits == 0)
            && self
                .choices
                .may_enclose
                .holds(self.enclosed + choice.resources)
    }

    fn set(&mut self, region: usize, pick: Option<usize>) {
        let options = &self.choices.options[region];
        if let Some(old) = std::mem::replace(&mut self.picks[region], pick).map(|old| &options[old])
        {
            self.taken[old.block.lanes()]
                .iter_mut()
                .for_each(|rows| *rows &= !row_bits(old));
            self.enclosed = self.enclosed.less(old.resources);
        }
        if let Some(new) = pick.map(|new| &options[new]) {
            self.taken[new.block.lanes()]
                .iter_mut()
                .for_each(|rows| *rows |= row_bits(new));
            self.enclosed += new.resources;
        }
    }

    fn choice(&self, region: usize) -> Option<&Choice> {
        self.picks[region].map(|pick| &self.choices.options[region][pick])
    }

    /// Places each waiting region on its first option that is free.
    fn fill(&mut self, waiting: &[usize], ranked: &[Vec<usize>]) {
        for &region in waiting {
            let pick = ranked[region]
                .iter()
                .copied()
                .find(|&pick| self.fits(&self.choices.options[region][pick]));
            self.set(region, pick);
        }
    }

    fn cost(&self, unplaced: &[f64]) -> f64 {
        (0..self.picks.len())
            .map(|region| {
                self.choice(region)
                    .map_or(unplaced[region], |choice| choice.cost as f64)
            })
            .sum()
    }

    fn complete(&self) -> Option<Picks> {
        self.picks.iter().copied().collect()
    }

    fn disturb(&mut self, ranked: &[Vec<usize>], random: &mut Random) {
        let count = self.picks.len();
        let homeless = (0..count)
            .find(|&region| self.picks[region].is_none())
            .filter(|_| random.random_bool(0.3));
        let region = homeless.unwrap_or_else(|| random.random_range(0..count));
        let pick =
            ranked[region][(random.random::<f64>().powi(4) * ranked[region].len() as f64) as usize];
        let choice = self.choices.options[region][pick];
        let bystander = random.random_range(0..2 * count);
        for other in 0..count {
            if other == region
                || other == bystander
                || self
                    .choice(other)
                    .is_some_and(|held| held.block.overlaps(choice.block))
            {
                self.set(other, None);
            }
        }
        self.set(region, Some(pick).filter(|_| self.fits(&choice)));
        let mut waiting: Vec<usize> = (0..count)
            .filter(|&region| self.picks[region].is_none())
            .collect();
        waiting.shuffle(random);
        self.fill(&waiting, ranked);
    }
}

/// `penalties` rank each region's options. Ends early at `goal`. Returns the best complete packing,
/// or else a region that it could not place.
pub(super) fn pack(
    choices: &Choices,
    penalties: &[Vec<f64>],
    steps: usize,
    goal: u64,
) -> Result<Picks, usize> {
    let count = choices.options.len();
    let rank = |penalties: &Vec<f64>| {
        let mut order: Vec<usize> = (0..penalties.len()).collect();
        order.sort_by(|&a, &b| penalties[a].total_cmp(&penalties[b]));
        order
    };
    let ranked: Vec<Vec<usize>> = penalties.iter().map(rank).collect();
    let dearest =
        |options: &Vec<Choice>| options.iter().map(|option| option.cost).max().unwrap_or(0) as f64;
    let mut unplaced: Vec<f64> = choices
        .options
        .iter()
        .map(|options| dearest(options) + 1.0)
        .collect();
    let typical = unplaced.iter().sum::<f64>() / count.max(1) as f64;

    let mut current = Packing {
        choices,
        picks: vec![None; count],
        taken: vec![0; choices.lanes],
        enclosed: Resources::default(),
    };
    let mut largest_first: Vec<usize> = (0..count).collect();
    largest_first.sort_by_key(|&region| {
        std::cmp::Reverse(
            choices.options[region]
                .iter()
                .map(|option| option.resources.lut)
                .min(),
        )
    });
    current.fill(&largest_first, &ranked);
    let mut best = current
        .complete()
        .map(|picks| (choices.cost(&picks), picks));
    let mut random = seeded(0);
    for step in 0..steps {
        if best.as_ref().is_some_and(|best| best.0 <= goal) {
            break;
        }
        let mut trial = current.clone();
        trial.disturb(&ranked, &mut random);
        let temperature =
            typical * 0.04 * 0.02_f64.powf((4.0 * step as f64 / steps as f64).fract());
        if trial.cost(&unplaced)
            <= current.cost(&unplaced) - temperature * random.random::<f64>().ln()
        {
            current = trial;
        }
        match current.complete() {
            Some(picks)
                if best
                    .as_ref()
                    .is_none_or(|best| choices.cost(&picks) < best.0) =>
            {
                best = Some((choices.cost(&picks), picks))
            }
            Some(_) => {}
            // A region that stays out grows dearer, until others make room for it.
            None => (0..count)
                .filter(|&region| current.picks[region].is_none())
                .for_each(|region| unplaced[region] += typical * 0.002),
        }
    }
    best.map(|best| best.1)
        .ok_or_else(|| current.picks.iter().position(Option::is_none).unwrap_or(0))
}

/// Among free rectangles that cost no more, moves each region to the one that `untidiness` likes best.
pub(super) fn tidy(
    choices: &Choices,
    picks: &mut Picks,
    untidiness: impl Fn(usize, &Choice, &Picks) -> f64,
) {
    let mut packing = Packing {
        choices,
        picks: vec![None; picks.len()],
        taken: vec![0; choices.lanes],
        enclosed: Resources::default(),
    };
    picks
        .iter()
        .enumerate()
        .for_each(|(region, &pick)| packing.set(region, Some(pick)));
    for region in (0..picks.len()).cycle().take(4 * picks.len()) {
        let options = &choices.options[region];
        packing.set(region, None);
        let free = (0..options.len()).filter(|&pick| {
            options[pick].cost <= options[picks[region]].cost && packing.fits(&options[pick])
        });
        let scored = free.map(|pick| {
            (
                options[pick].cost,
                untidiness(region, &options[pick], picks),
                pick,
            )
        });
        picks[region] = scored
            .min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)))
            .map_or(picks[region], |best| best.2);
        packing.set(region, Some(picks[region]));
    }
}
