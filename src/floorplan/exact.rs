//! The placement ILP: one rectangle for each region, no cell twice, and enough left for the static part.

use super::packing::Picks;
use super::place::Choices;
use super::prices::Prices;
use crate::budget::Stop;
use crate::ilp::{self, Limits, Model, Var};

/// The most promising rectangles that CBC is given. Those left out weaken only the bound.
const MAX_OPTIONS: usize = 2500;

pub(super) struct Exact {
    pub picks: Option<Picks>,
    /// `u64::MAX` if there is no floorplan.
    pub bound: u64,
    pub stop: Stop,
}

pub(super) fn solve(choices: &Choices, prices: &Prices, limits: Limits) -> Exact {
    // Regions with the same options are interchangeable; one set of variables for them leaves no symmetry.
    let mut groups: Vec<Vec<usize>> = Vec::new();
    for (region, options) in choices.options.iter().enumerate() {
        match groups
            .iter_mut()
            .find(|group| choices.options[group[0]] == *options)
        {
            Some(group) => group.push(region),
            None => groups.push(vec![region]),
        }
    }
    let mut penalties: Vec<f64> = groups
        .iter()
        .flat_map(|group| &prices.penalties[group[0]])
        .copied()
        .collect();
    penalties.sort_by(f64::total_cmp);
    let useless = limits
        .to_beat
        .map_or(f64::MAX, |cost| cost as f64 - prices.bound);
    let left_out = penalties
        .get(MAX_OPTIONS)
        .copied()
        .filter(|&penalty| penalty < useless);
    let threshold = left_out.unwrap_or(useless);

    let mut model = Model::default();
    let mut users: Vec<Vec<(Var, f64)>> = vec![Vec::new(); choices.lanes * choices.rows];
    let mut enclosed: [Vec<(Var, f64)>; 7] = Default::default();
    let mut variables: Vec<Vec<(usize, Var)>> = Vec::new();
    for group in &groups {
        let kept = choices.options[group[0]]
            .iter()
            .enumerate()
            .filter(|(pick, _)| prices.penalties[group[0]][*pick] < threshold);
        let add = |(pick, option): (usize, &super::place::Choice)| {
            let var = model.binary(format!("r{}_{pick}", group[0]), option.cost as f64);
            option.block.rows().for_each(|row| {
                users[row * choices.lanes..][option.block.lanes()]
                    .iter_mut()
                    .for_each(|cell| cell.push((var, 1.0)))
            });
            enclosed
                .iter_mut()
                .zip(option.resources.amounts())
                .for_each(|(terms, amount)| terms.push((var, amount as f64)));
            (pick, var)
        };
        let own: Vec<(usize, Var)> = kept.map(add).collect();
        model.equal(own.iter().map(|&(_, var)| (var, 1.0)), group.len() as f64);
        variables.push(own);
    }
    users
        .into_iter()
        .filter(|cell| cell.len() > 1)
        .for_each(|cell| model.at_most(cell, 1.0));
    for ((terms, most), open) in enclosed
        .into_iter()
        .zip(choices.may_enclose.amounts())
        .zip(choices.open.amounts())
    {
        if most < open {
            model.at_most(terms, most as f64);
        }
    }

    let outcome = ilp::solve(model, limits);
    let picks = outcome.solution.map(|solution| {
        let mut picks = vec![0; choices.options.len()];
        for (group, own) in groups.iter().zip(&variables) {
            let chosen = own.iter().filter(|&&(_, var)| solution.chosen(var));
            group
                .iter()
                .zip(chosen)
                .for_each(|(&region, &(pick, _))| picks[region] = pick);
        }
        picks
    });
    let bound = left_out.map_or(outcome.bound, |penalty| {
        outcome.bound.min((prices.bound + penalty).max(0.0) as u64)
    });
    Exact {
        picks,
        bound,
        stop: outcome.stop.max(Stop::Effort),
    }
}
