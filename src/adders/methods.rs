//! The methods that users choose among, each a recipe over the searches beside this file.

use super::based_rows::{Rows, based_rows};
use super::fusion::{Fusion, fuse};
use super::graph::sources;
use super::remb::basic_structures;
use super::rows::rows;
use super::shifts::reassign_shifts;
use super::{Choice, Graph, Operand, Rpag, rpag, weight};
use crate::budget::Stop;

const FUSION_STEPS: u64 = 1_500_000;
const RESTARTS: u64 = 24;

pub(crate) struct Designer<'a> {
    /// By configuration, output, then input.
    pub constants: &'a [Vec<Vec<i64>>],
    pub input_width: u32,
    pub lut_inputs: u32,
    pub arity: u32,
    pub reassigns_shifts: bool,
    /// For PAG fusion, in place of the exact search.
    pub beam: Option<usize>,
    /// Scales the steps that a fusion may take.
    pub effort: u64,
    pub seed: u64,
    pub luts: &'a dyn Fn(&Graph) -> u64,
}

impl Designer<'_> {
    fn size(&self) -> usize {
        self.constants.iter().flatten().flatten().count()
    }

    /// One graph for the outputs of all configurations.
    fn union(&self, rounds: usize, seed: u64) -> Graph {
        let (rows, inputs) = (self.constants.concat(), self.constants[0][0].len());
        let wide = rows
            .iter()
            .flatten()
            .any(|constant| constant.abs() >> 18 > 0);
        let dearer = if self.arity == 3 { 40 } else { 1 }
            * if inputs > 1 { 2 * inputs * inputs } else { 1 }
            * if wide { 8 } else { 1 };
        let rounds = rounds.min(50 * rounds / rows.len()) / dearer;
        rpag(
            &rows,
            Rpag {
                input_width: self.input_width,
                register_cost: 1.0,
                arity: self.arity,
                rounds,
                seed,
            },
        )
    }

    /// All the constants at once, and a multiplexer on each output.
    pub fn rpag(&self) -> Graph {
        let (union, count) = (self.union(1200, self.seed), self.constants.len());
        let outputs = union.outputs.len() / count;
        Graph {
            configurations: count,
            nodes: union
                .nodes
                .iter()
                .map(|operands| {
                    operands
                        .iter()
                        .map(|operand| vec![operand[0]; count])
                        .collect()
                })
                .collect(),
            outputs: (0..outputs)
                .map(|output| {
                    union
                        .outputs
                        .iter()
                        .skip(output)
                        .step_by(outputs)
                        .map(|own| own[0])
                        .collect()
                })
                .collect(),
            inputs: union.inputs,
        }
    }

    pub fn polished(&self, graph: Graph) -> Graph {
        if self.reassigns_shifts {
            reassign_shifts(&graph, 100)
        } else {
            graph
        }
    }

    fn plain_fusion(&self) -> (Graph, Stop) {
        fuse(
            &self.union(20, self.seed),
            self.constants.len(),
            self.beam.map_or(Fusion::Exact, Fusion::Beam),
            self.effort * FUSION_STEPS,
        )
    }

    pub fn pag_fusion(&self) -> (Graph, Stop) {
        let (graph, stop) = self.plain_fusion();
        (self.polished(graph), stop)
    }

    pub fn dag_fusion(&self) -> Graph {
        self.polished(
            fuse(
                &self.union(20, self.seed),
                self.constants.len(),
                Fusion::Dag,
                self.effort * FUSION_STEPS,
            )
            .0,
        )
    }

    fn column(&self, output: usize) -> Vec<i64> {
        self.constants.iter().map(|rows| rows[output][0]).collect()
    }

    /// For one input: the generic multiplier, and chains of rows of every likely length.
    fn chains(&self, output: usize, mux_price: f32, tries: u64) -> Vec<Graph> {
        let column = self.column(output);
        let (generic, rounds) = (rows(&column), (1000 / self.size()).min(150));
        let fewest = column
            .iter()
            .map(|&constant| weight(constant) as usize / 2)
            .max()
            .unwrap_or(0)
            .max(1);
        let mut found = Vec::new();
        for with_base in [true, false] {
            let attempt = |adders: usize, seed: u64| {
                based_rows(
                    &column,
                    &Rows {
                        adders,
                        with_base,
                        first: seed as usize / 2,
                        lut_inputs: self.lut_inputs,
                        mux_price,
                        rounds,
                        seed: self.seed + seed,
                    },
                )
            };
            let attempts = |adders: usize| {
                (0..if with_base { tries } else { 1 })
                    .map(|seed| attempt(adders, seed))
                    .collect::<Option<Vec<Graph>>>()
            };
            let longer = if self.lut_inputs < 6 {
                2 + column.len()
            } else {
                4
            };
            found.extend(
                (fewest..=(generic.adders() + longer - 2).min(24))
                    .filter_map(attempts)
                    .take(longer.min(7))
                    .flatten(),
            );
        }
        found.push(generic);
        found
    }

    /// The best for each output, sharing the nodes that are equal.
    fn side_by_side<K: Ord>(
        &self,
        candidates: impl Fn(usize) -> Vec<Graph>,
        rank: impl Fn(&Graph) -> K,
    ) -> Graph {
        let mut graph = Graph::new(1, self.constants.len());
        (0..self.constants[0].len())
            .filter_map(|output| candidates(output).into_iter().min_by_key(&rank))
            .for_each(|own| graph.absorb(&own));
        graph
    }

    fn restarts(&self) -> Vec<Graph> {
        let count =
            (RESTARTS * 16 / self.size() as u64 / u64::from(self.arity - 1).pow(3)).min(RESTARTS);
        (1..=count)
            .map(|restart| {
                fuse(
                    &self.union(0, self.seed + restart),
                    self.constants.len(),
                    Fusion::Beam(4),
                    20_000,
                )
                .0
            })
            .collect()
    }

    /// The fewest basic structures. One input only.
    pub fn remb(&self) -> Graph {
        let rank = |graph: &Graph| (structures(graph, self.lut_inputs), (self.luts)(graph));
        let fused = self
            .restarts()
            .into_iter()
            .chain([self.rpag()])
            .filter(|graph| graph.nodes.iter().all(|operands| operands.len() < 3));
        let layered = |output: usize| {
            basic_structures(&self.column(output), (1600 / self.size()).clamp(2, 400))
        };
        [self.side_by_side(
            |output| {
                self.chains(output, 0.2, 2)
                    .into_iter()
                    .chain(layered(output))
                    .collect()
            },
            rank,
        )]
        .into_iter()
        .chain(fused)
        .min_by_key(rank)
        .expect("there is a chain")
    }

    /// The fewest LUTs among graphs with no more adders than plain PAG fusion; or any graph that is a
    /// third smaller still, as the generic multiplier is for many configurations.
    pub fn auto(&self) -> (Graph, &'static str) {
        if self.constants.len() == 1 {
            return (self.rpag(), "rpag");
        }
        let plain = self.plain_fusion().0;
        let (most_adders, most_luts) = (plain.adders(), (self.luts)(&plain));
        let fused = self.restarts().into_iter().chain([plain]);
        let mut all: Vec<(Graph, &str)> = fused
            .map(|graph| (graph, "pag-fusion"))
            .chain([(self.rpag(), "rpag")])
            .collect();
        match self.constants[0].len() {
            _ if self.constants[0][0].len() > 1 => {}
            1 => all.extend(
                self.chains(0, 7.0, if self.size() < 4 { 6 } else { 1 })
                    .into_iter()
                    .map(|graph| (graph, "rows")),
            ),
            _ => all.push((
                self.side_by_side(|output| self.chains(output, 3.0, 1), self.luts),
                "rows",
            )),
        }
        // A multiplexer that hides in an adder's LUTs still takes a word of wires, and LUT inputs that
        // would let neighbours pack with it: three quarters of a row.
        let score = |(graph, _): &(Graph, &str)| {
            let luts = (self.luts)(graph);
            let handicap = if graph.adders() > most_adders || luts > most_luts {
                3
            } else {
                2
            };
            handicap * (4 * luts + 3 * graph.muxes() as u64 * u64::from(self.input_width))
        };
        all.sort_by_cached_key(score);
        // The ILP is the slowest step, so only the fusions that could still win get it.
        let best = score(&all[0]);
        let within_reach =
            |entry: &&(Graph, &str)| entry.1 == "pag-fusion" && 4 * score(entry) <= 5 * best;
        let polished: Vec<_> = all
            .iter()
            .filter(within_reach)
            .take(2)
            .map(|(graph, name)| (self.polished(graph.clone()), *name))
            .collect();
        all.into_iter()
            .take(1)
            .chain(polished)
            .min_by_key(score)
            .expect("there is a plain fusion")
    }
}

/// Rows of LUTs: each adder with the multiplexer that fits in it, and one for every other multiplexer.
pub(crate) fn structures(graph: &Graph, lut_inputs: u32) -> usize {
    let choices = |operand: &Operand| {
        operand
            .iter()
            .filter(|choice| **choice != Choice::Any)
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    };
    let alone = |operand: &Operand| {
        let negative = |sign: bool| {
            operand
                .iter()
                .any(|choice| choice.term().is_some_and(|term| term.negative == sign))
        };
        sources(operand)
            .len()
            .saturating_sub(1)
            .div_ceil(lut_inputs as usize - 3)
            + usize::from(negative(true) && negative(false))
    };
    let within = |operand: &Operand| {
        let words = sources(operand).len();
        if 1 + words + choices(operand).next_power_of_two().ilog2() as usize <= lut_inputs as usize
        {
            0
        } else {
            (words - 1).div_ceil(lut_inputs as usize - 3)
        }
    };
    let node = |operands: &Vec<Operand>| match &operands[..] {
        [a, b] => 1 + (alone(a) + within(b)).min(within(a) + alone(b)),
        others => others.iter().map(alone).sum::<usize>() + others.len().saturating_sub(1),
    };
    graph.nodes.iter().map(node).sum::<usize>() + graph.outputs.iter().map(alone).sum::<usize>()
}

/// The smallest multiplier that a short search finds for one lane of a filter.
pub(crate) fn lane_multiplier(
    constants: &[i64],
    lut_inputs: u32,
    searches: bool,
    luts: &dyn Fn(&Graph) -> u64,
) -> Graph {
    let generic = rows(constants);
    let wanted: Vec<Vec<Vec<i64>>> = constants
        .iter()
        .map(|&constant| vec![vec![constant]])
        .collect();
    let graph = if searches && constants.len() <= 8 && generic.adders() > 1 {
        let chain = |(adders, with_base)| {
            based_rows(
                constants,
                &Rows {
                    adders,
                    with_base,
                    first: 0,
                    lut_inputs,
                    mux_price: 0.3,
                    rounds: 12,
                    seed: 0,
                },
            )
        };
        let chains = [
            (generic.adders() - 1, true),
            (generic.adders(), true),
            (generic.adders(), false),
        ]
        .into_iter()
        .filter_map(chain);
        let union = || {
            rpag(
                &wanted.concat(),
                Rpag {
                    input_width: 16,
                    register_cost: 0.1,
                    arity: 2,
                    rounds: 0,
                    seed: 0,
                },
            )
        };
        let fused = (constants.len() <= 3)
            .then(|| fuse(&union(), constants.len(), Fusion::Beam(2), 2000).0);
        [generic.clone()]
            .into_iter()
            .chain(chains)
            .chain(fused)
            .min_by_key(luts)
            .unwrap_or(generic)
    } else {
        generic
    };
    assert!(
        graph.computes(&wanted),
        "the multiplier for {constants:?} is wrong"
    );
    graph
}

/// As `lane_multiplier`, with Demirsoy's blocks among the candidates.
pub(crate) fn remb_multiplier(
    constants: &[i64],
    lut_inputs: u32,
    searches: bool,
    luts: &dyn Fn(&Graph) -> u64,
) -> Graph {
    let wanted: Vec<Vec<Vec<i64>>> = constants
        .iter()
        .map(|&constant| vec![vec![constant]])
        .collect();
    let small = searches
        && constants.len() <= 8
        && constants.iter().all(|constant| constant.abs() >> 16 == 0);
    let block = small
        .then(|| basic_structures(constants, 2))
        .flatten()
        .filter(|block| block.computes(&wanted));
    let chain = lane_multiplier(constants, lut_inputs, searches, luts);
    block
        .filter(|block| luts(block) < luts(&chain))
        .unwrap_or(chain)
}
