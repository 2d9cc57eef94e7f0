//! Möller's optimal shift reassignment, by ILP. He keeps the shifts' sum along every path; we give
//! each node an exponent in each configuration instead, which keeps those sums by construction,
//! needs no list of paths, and so works for any number of inputs and outputs.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use index_vec::{IndexVec, index_vec};

use crate::error::{Error, Result};
use crate::ilp::{self, IlpLimits, IlpModel, Solution, Tactics, Var};
use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm};
use crate::model::multiplier::ConfigurationId;

/// A programme that picks among more shifts than this takes too long to be worth solving.
const MAX_PICKS: usize = 3000;

/// Of the solver's branch and bound.
const MAX_SOLVER_NODES: u32 = 100;

/// A node with more headroom than this feeds no output in that configuration.
const MAX_HEADROOM: i32 = 64;

/// The same adders and products, with the fewest multiplexers that the solver finds.
pub(crate) fn reassign_shifts(graph: &AdderGraph) -> Result<AdderGraph> {
    let ShiftProgramme {
        model,
        exponents,
        word_cost,
        picks,
    } = ShiftProgramme::new(graph);
    let can_move = word_cost > 1;
    if !can_move || picks > MAX_PICKS || graph.muxes() == 0 {
        return Ok(graph.clone());
    }
    let words: usize = graph.operands().map(|(_, operand)| operand.words()).sum();
    let limits = IlpLimits {
        nodes: Some(MAX_SOLVER_NODES),
        to_beat: Some(words as u64 * word_cost),
        tactics: Tactics::Plain,
        ..IlpLimits::default()
    };
    let Some(solution) = ilp::minimise(model, limits)?.solution else {
        return Ok(graph.clone());
    };
    let reassigned = with_exponents(graph, &exponents, &solution);
    if reassigned.products() != graph.products() {
        return Err(Error::internal("reassigning shifts changed a product"));
    }
    Ok(reassigned)
}

/// The power of two by which a node's value is scaled up in one configuration.
#[derive(Clone, Copy, Default)]
struct NodeExponent {
    headroom: i32,
    /// `None` if there is no headroom.
    variable: Option<Var>,
}

struct NodeExponents {
    by_configuration: IndexVec<ConfigurationId, IndexVec<AdderNodeId, NodeExponent>>,
}

impl NodeExponents {
    fn new(graph: &AdderGraph, model: &mut IlpModel) -> Self {
        let mut by_configuration = IndexVec::new();
        for configuration in graph.configuration_ids() {
            let mut exponents = IndexVec::new();
            for headroom in headrooms(graph, configuration) {
                let variable =
                    (headroom > 0).then(|| model.integer(String::new(), 0.0, headroom.into(), 1.0));
                exponents.push(NodeExponent { headroom, variable });
            }
            by_configuration.push(exponents);
        }
        Self { by_configuration }
    }

    /// An output, which is no node, is never scaled.
    fn of(&self, configuration: ConfigurationId, node: Option<AdderNodeId>) -> NodeExponent {
        let exponents = &self.by_configuration[configuration];
        node.map(|node| exponents[node]).unwrap_or_default()
    }

    fn total_headroom(&self) -> u64 {
        let exponents = self.by_configuration.iter().flatten();
        exponents.map(|exponent| exponent.headroom as u64).sum()
    }
}

/// The most that each node's value can be scaled up without making a shift negative.
fn headrooms(graph: &AdderGraph, configuration: ConfigurationId) -> IndexVec<AdderNodeId, i32> {
    let mut headrooms = index_vec![i32::MAX; graph.nodes.len()];
    for (user, operand) in graph.operands().rev() {
        if let Some(term) = operand[configuration].term() {
            let of_user: i32 = user.map_or(0, |user: AdderNodeId| headrooms[user]);
            let allowed = of_user.saturating_add(term.shift.max(0));
            headrooms[term.source] = allowed.min(headrooms[term.source]);
        }
    }
    for (node, headroom) in headrooms.iter_mut_enumerated() {
        if node < graph.inputs || *headroom > MAX_HEADROOM {
            *headroom = 0;
        }
    }
    headrooms
}

/// The variable that says that a term has this shift.
struct ShiftPick {
    shift: i32,
    variable: Var,
}

/// Minimises the words that operands choose among, and then the exponents.
struct ShiftProgramme {
    model: IlpModel,
    exponents: NodeExponents,
    /// One word outweighs all the exponents, which only keep words narrow.
    word_cost: u64,
    picks: usize,
}

impl ShiftProgramme {
    fn new(graph: &AdderGraph) -> Self {
        let mut model = IlpModel::default();
        let exponents = NodeExponents::new(graph, &mut model);
        let mut programme = Self {
            word_cost: exponents.total_headroom() + 1,
            model,
            exponents,
            picks: 0,
        };
        for (user, operand) in graph.operands() {
            programme.add_operand(user, operand);
        }
        programme
    }

    fn add_operand(&mut self, user: Option<AdderNodeId>, operand: &AdderOperand) {
        // For each source and shift, whether any configuration picks it.
        let mut words: BTreeMap<(AdderNodeId, i32), Var> = BTreeMap::new();
        for (configuration, choice) in operand.choices.iter_enumerated() {
            let Some(term) = choice.term() else {
                continue;
            };
            let of_user = self.exponents.of(configuration, user);
            let of_source = self.exponents.of(configuration, Some(term.source));
            let picks = self.add_picks(possible_shifts(term, of_user, of_source));
            for pick in &picks {
                let word = words
                    .entry((term.source, pick.shift))
                    .or_insert_with(|| self.model.binary(String::new(), self.word_cost as f64));
                self.model
                    .at_most([(pick.variable, 1.0), (*word, -1.0)], 0.0);
            }
            self.model
                .exactly_one(picks.iter().map(|pick| pick.variable));
            self.follow_exponents(&picks, term, of_user, of_source);
        }
    }

    fn add_picks(&mut self, shifts: RangeInclusive<i32>) -> Vec<ShiftPick> {
        let mut picks = Vec::new();
        for shift in shifts {
            let variable = self.model.binary(String::new(), 0.0);
            picks.push(ShiftPick { shift, variable });
        }
        self.picks += picks.len();
        picks
    }

    /// The picked shift is the old one, plus the user's exponent, less the source's.
    fn follow_exponents(
        &mut self,
        picks: &[ShiftPick],
        term: AdderTerm,
        of_user: NodeExponent,
        of_source: NodeExponent,
    ) {
        let picked = picks.iter().map(|pick| (pick.variable, pick.shift.into()));
        let user = of_user.variable.map(|variable| (variable, -1.0));
        let source = of_source.variable.map(|variable| (variable, 1.0));
        let old_shift = picked.chain(user).chain(source);
        self.model.equal(old_shift, term.shift.into());
    }
}

/// No shift becomes negative, and none that is becomes more so.
fn possible_shifts(
    term: AdderTerm,
    of_user: NodeExponent,
    of_source: NodeExponent,
) -> RangeInclusive<i32> {
    let lowest = (term.shift - of_source.headroom).max(term.shift.min(0));
    lowest..=term.shift + of_user.headroom
}

fn with_exponents(
    graph: &AdderGraph,
    exponents: &NodeExponents,
    solution: &Solution,
) -> AdderGraph {
    let solved = |configuration, node| {
        let variable = exponents.of(configuration, node).variable;
        variable.map_or(0, |variable| solution.whole(variable) as i32)
    };
    let mut graph = graph.clone();
    for (user, operand) in graph.operands_mut() {
        for (configuration, choice) in operand.choices.iter_mut_enumerated() {
            if let AdderChoice::Take(term) = choice {
                term.shift += solved(configuration, user);
                term.shift -= solved(configuration, Some(term.source));
            }
        }
    }
    graph
}
