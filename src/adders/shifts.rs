//! Möller's optimal shift reassignment, by ILP. He keeps the shifts' sum along every path; we give each
//! node an exponent in each configuration instead, which keeps those sums by construction, needs no list
//! of paths, and so works for any number of inputs and outputs.

use std::collections::BTreeMap;

use super::{Choice, Graph, Term};
use crate::ilp::{self, Limits, Model, Var};

const MAX_CHOICES: usize = 3000;

/// The most that each node's value can be scaled up, in one configuration, without making a shift negative.
fn headroom(graph: &Graph, config: usize) -> Vec<i32> {
    let mut room = vec![i32::MAX; graph.nodes.len()];
    let outputs = graph.outputs.iter().map(|output| (None, output));
    for (user, operand) in outputs.chain(
        graph
            .nodes
            .iter()
            .enumerate()
            .rev()
            .flat_map(|(node, operands)| operands.iter().map(move |operand| (Some(node), operand))),
    ) {
        if let Some(term) = operand[config].term() {
            room[term.source.index()] = room[term.source.index()].min(
                user.map_or(0, |user| room[user])
                    .saturating_add(term.shift.max(0)),
            );
        }
    }
    room.iter()
        .enumerate()
        .map(|(node, &room)| {
            if node < graph.inputs || room > 64 {
                0
            } else {
                room
            }
        })
        .collect()
}

/// The same adders with the fewest multiplexers that the solver finds within `nodes`.
pub(super) fn reassign_shifts(graph: &Graph, nodes: u32) -> Graph {
    let rooms: Vec<Vec<i32>> = (0..graph.configurations)
        .map(|config| headroom(graph, config))
        .collect();
    let mut model = Model::default();
    let mut exponent =
        |&room: &i32| (room > 0).then(|| model.integer(String::new(), 0.0, room.into(), 1.0));
    let exponents: Vec<Vec<Option<Var>>> = rooms
        .iter()
        .map(|own| own.iter().map(&mut exponent).collect())
        .collect();
    // One multiplexer input outweighs all the exponents, which only keep words narrow.
    let weight = 1 + rooms.iter().flatten().map(|&room| room as u64).sum::<u64>();
    let (mut inputs, mut choices) = (0, 0);
    for (user, operand) in graph.operands() {
        let mut used: BTreeMap<(usize, i32), Var> = BTreeMap::new();
        for (config, term) in operand
            .iter()
            .enumerate()
            .filter_map(|(config, choice)| Some((config, choice.term()?)))
        {
            let (source, own) = (term.source.index(), user.map(|user| user.index()));
            let shifts = (term.shift - rooms[config][source]).max(term.shift.min(0))
                ..=term.shift + own.map_or(0, |own| rooms[config][own]);
            let picks: Vec<(Var, i32)> = shifts
                .map(|shift| (model.binary(String::new(), 0.0), shift))
                .collect();
            for &(pick, shift) in &picks {
                let input = *used
                    .entry((source, shift))
                    .or_insert_with(|| model.binary(String::new(), weight as f64));
                model.at_most([(pick, 1.0), (input, -1.0)], 0.0);
            }
            model.equal(picks.iter().map(|pick| (pick.0, 1.0)), 1.0);
            let moved = [
                own.and_then(|own| exponents[config][own])
                    .map(|var| (var, -1.0)),
                exponents[config][source].map(|var| (var, 1.0)),
            ];
            model.equal(
                picks
                    .iter()
                    .map(|&(pick, shift)| (pick, shift.into()))
                    .chain(moved.into_iter().flatten()),
                term.shift.into(),
            );
            choices += picks.len();
        }
        inputs += super::graph::sources(operand).len() as u64;
    }
    let worthwhile = weight > 1 && choices <= MAX_CHOICES && graph.muxes() > 0;
    let limits = Limits {
        nodes: Some(nodes),
        to_beat: Some(inputs * weight),
        plain: true,
        ..Limits::default()
    };
    let Some(solution) = worthwhile
        .then(|| ilp::solve(model, limits).solution)
        .flatten()
    else {
        return graph.clone();
    };

    let scale = |config: usize, node: Option<usize>| {
        node.and_then(|node| exponents[config][node])
            .map_or(0, |var| solution.whole(var) as i32)
    };
    let mut moved = graph.clone();
    let nodes = moved
        .nodes
        .iter_mut()
        .enumerate()
        .flat_map(|(node, operands)| {
            operands
                .iter_mut()
                .map(move |operand| (Some(node), operand))
        });
    for (user, operand) in nodes.chain(moved.outputs.iter_mut().map(|output| (None, output))) {
        for (config, choice) in operand.iter_mut().enumerate() {
            if let Choice::Take(Term { source, shift, .. }) = choice {
                *shift += scale(config, user) - scale(config, Some(source.index()));
            }
        }
    }
    moved
}
