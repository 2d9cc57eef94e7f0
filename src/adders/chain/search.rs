//! Anneals a chain of rows: each round takes a few configurations out, and puts them back where
//! they cost least.

use index_vec::{IndexVec, index_vec};
use rand::RngExt;
use rand::seq::SliceRandom;

use super::demand::{ChainDemand, ChainPricing, RowAssignment};
use super::expansion::{ChainDigit, ChainWords, ConstantExpansion, DigitWord, expansions};
use super::fitting::cheapest_assignment;
use crate::adders::csd::widest_magnitude;
use crate::budget::{Random, seeded};
use crate::model::adder_graph::{AdderChoice, AdderGraph, AdderNodeId, AdderOperand, AdderTerm};
use crate::model::multiplier::ConfigurationId;

/// Configurations that one round may take out.
const MAX_RUINED: usize = 4;

/// A quarter of the price of a row. It falls towards zero over the rounds.
const FIRST_TEMPERATURE: f32 = 2.5;

#[derive(Clone, Copy, Debug)]
pub(in crate::adders) struct ChainSettings {
    pub adders: usize,
    pub words: ChainWords,
    /// The row that starts the chain, and so needs no adder; counted round the rows.
    pub first_row: usize,
    pub pricing: ChainPricing,
    pub rounds: usize,
    pub seed: u64,
}

impl ChainSettings {
    fn rows(&self) -> usize {
        match self.words {
            ChainWords::InputOnly => self.adders + 1,
            ChainWords::InputAndBase => self.adders,
        }
    }

    fn first_row(&self) -> usize {
        self.first_row % self.rows()
    }
}

/// One constant for each configuration. `None` if so few adders cannot make one of them.
pub(in crate::adders) fn chain_of_rows(
    constants: &[i64],
    settings: ChainSettings,
) -> Option<AdderGraph> {
    let highest_shift = widest_magnitude(constants);
    let mut search = ChainSearch {
        settings,
        expansions: IndexVec::new(),
        order: ConfigurationId::up_to(constants.len()).collect(),
        random: seeded(settings.seed),
    };
    for &constant in constants {
        let found = expansions(constant, settings.rows(), highest_shift, settings.words);
        if found.is_empty() {
            return None;
        }
        search.expansions.push(found);
    }
    let best = search.anneal();
    let assignments: Vec<RowAssignment> = best.assignments.into_iter().flatten().collect();
    Some(to_graph(&assignments, &settings))
}

/// `None` for a configuration that is taken out.
type RowAssignments = IndexVec<ConfigurationId, Option<RowAssignment>>;

#[derive(Clone)]
struct PricedChain {
    price: f32,
    assignments: RowAssignments,
}

struct ChainSearch {
    settings: ChainSettings,
    expansions: IndexVec<ConfigurationId, Vec<ConstantExpansion>>,
    /// Shuffled for each round, which takes out the first few.
    order: Vec<ConfigurationId>,
    random: Random,
}

impl ChainSearch {
    /// Round 0 puts every configuration into an empty chain.
    fn anneal(&mut self) -> PricedChain {
        let configurations = self.order.len();
        let mut current = PricedChain {
            price: f32::MAX,
            assignments: index_vec![None; configurations],
        };
        let mut best = current.clone();
        for round in 0..=self.settings.rounds {
            self.order.shuffle(&mut self.random);
            let ruined = match round {
                0 => configurations,
                _ => self.random.random_range(1..=configurations.min(MAX_RUINED)),
            };
            let trial = self.ruined_and_rebuilt(current.assignments.clone(), ruined);
            let tolerance = -self.temperature(round) * self.random.random::<f32>().ln();
            if trial.price <= current.price + tolerance {
                current = trial;
                if current.price < best.price {
                    best = current.clone();
                }
            }
        }
        best
    }

    fn temperature(&self, round: usize) -> f32 {
        let progress = round as f32 / (self.settings.rounds + 1) as f32;
        FIRST_TEMPERATURE * (1.0 - progress)
    }

    fn ruined_and_rebuilt(&mut self, mut assignments: RowAssignments, count: usize) -> PricedChain {
        let pricing = self.settings.pricing;
        let ruined = &self.order[..count];
        for &configuration in ruined {
            assignments[configuration] = None;
        }
        let mut demand = ChainDemand::new(self.settings.rows(), self.settings.first_row());
        for assignment in assignments.iter().flatten() {
            demand.add(assignment);
        }
        for &configuration in ruined {
            let expansions = &self.expansions[configuration];
            let assignment = cheapest_assignment(expansions, &demand, pricing, &mut self.random);
            demand.add(&assignment);
            assignments[configuration] = Some(assignment);
        }
        PricedChain {
            price: demand.price(pricing),
            assignments,
        }
    }
}

fn to_graph(assignments: &[RowAssignment], settings: &ChainSettings) -> AdderGraph {
    let mut graph = AdderGraph::new(1, assignments.len());
    let base = if assignments.iter().any(|own| own.base.is_some()) {
        graph.push(operands_of_base(assignments))
    } else {
        AdderGraph::INPUT
    };
    let choice = |digit: Option<_>| digit.map_or(AdderChoice::Zero, |digit| take(digit, base));
    let operand = |row: usize| {
        assignments
            .iter()
            .map(|own| choice(own.rows[row]))
            .collect()
    };

    let first_row = settings.first_row();
    let later_rows = (0..settings.rows()).filter(|&row| row != first_row);
    graph.push_chain([first_row].into_iter().chain(later_rows).map(operand));
    graph
}

/// The input, and what each configuration adds to it.
fn operands_of_base(assignments: &[RowAssignment]) -> Vec<AdderOperand> {
    let input = AdderGraph::INPUT;
    let added: AdderOperand = assignments
        .iter()
        .map(|own| own.base.map_or(AdderChoice::Any, |base| take(base, input)))
        .collect();
    vec![added.map_terms(|_| AdderTerm::plain(input)), added]
}

fn take(digit: ChainDigit, base: AdderNodeId) -> AdderChoice {
    let source = match digit.word {
        DigitWord::Input => AdderGraph::INPUT,
        DigitWord::Base => base,
    };
    AdderChoice::Take(AdderTerm {
        source,
        shift: digit.shift.0.cast_signed(),
        negative: digit.negative,
    })
}
