//! Fuses one graph for each configuration into one with multiplexers: Möller's PAG fusion, where a node
//! keeps its pipeline stage, and Tummeltshammer's DAG fusion, where it may go anywhere after its sources.
//! Configurations join one by one. A beam keeps the cheapest partial fusions; the exact search keeps
//! all that could still win.

use rand::seq::SliceRandom;

use super::{Choice, Graph, NodeId, Operand, Term};
use crate::budget::{Stop, seeded};

/// Multiplexers come first; adders settle ties.
const MUX: u32 = 64;
const PERMUTATIONS: [[usize; 3]; 6] = [
    [0, 1, 2],
    [1, 0, 2],
    [0, 2, 1],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
];

/// One configuration's graph; the outputs are its last nodes, with one term each.
struct Single {
    terms: Vec<Vec<Term>>,
    stages: Vec<usize>,
}

impl Single {
    /// The part of `union` that the outputs `wanted` need. Without `pipelined`, registers are left out.
    fn extract(union: &Graph, wanted: &[Operand], pipelined: bool) -> Self {
        let mut single = Self {
            terms: vec![Vec::new(); union.inputs],
            stages: vec![0; union.inputs],
        };
        let mut known: Vec<Option<NodeId>> = (0..union.nodes.len())
            .map(|node| (node < union.inputs).then(|| NodeId::new(node)))
            .collect();
        let outputs: Vec<Vec<Term>> = wanted
            .iter()
            .map(|output| {
                output[0]
                    .term()
                    .map(|term| single.copy(union, term, pipelined, &mut known))
                    .into_iter()
                    .collect()
            })
            .collect();
        single.terms.extend(outputs);
        single
    }

    fn copy(
        &mut self,
        union: &Graph,
        term: Term,
        pipelined: bool,
        known: &mut [Option<NodeId>],
    ) -> Term {
        let source = known[term.source.index()].unwrap_or_else(|| {
            let terms: Vec<Term> = union.nodes[term.source.index()]
                .iter()
                .filter_map(|operand| operand[0].term())
                .map(|term| self.copy(union, term, pipelined, known))
                .collect();
            if terms.len() == 1 && !pipelined {
                return terms[0].source;
            }
            self.stages.push(self.stages[terms[0].source.index()] + 1);
            self.terms.push(terms);
            NodeId::new(self.terms.len() - 1)
        });
        known[term.source.index()] = Some(source);
        Term { source, ..term }
    }
}

/// A fusion of the first few configurations.
#[derive(Clone)]
struct Partial {
    cost: u32,
    /// For each place and operand, the different (source, shift).
    inputs: Vec<[Vec<(NodeId, i32)>; 3]>,
    /// For each configuration so far and place, its operands.
    choices: Vec<Vec<[Choice; 3]>>,
}

struct Fuser<'a> {
    singles: &'a [Single],
    inputs: usize,
    outputs: usize,
    /// Each place's stage, for PAG fusion. The inputs come first, and the outputs last.
    stages: Option<Vec<usize>>,
    places: usize,
    arity: usize,
    steps_left: u64,
}

/// The search for the ways to add one configuration.
struct Embedding<'a> {
    single: &'a Single,
    partial: Partial,
    place_of: Vec<Option<usize>>,
    taken: Vec<bool>,
    /// Cheapest first; at most `width`, and all below `limit`.
    found: Vec<Partial>,
    width: usize,
    limit: u32,
}

impl Fuser<'_> {
    fn empty(&self) -> Partial {
        Partial {
            cost: 0,
            inputs: vec![Default::default(); self.places],
            choices: Vec::new(),
        }
    }

    fn extend(
        &mut self,
        partial: &Partial,
        config: usize,
        width: usize,
        limit: u32,
    ) -> Vec<Partial> {
        let single = &self.singles[config];
        let count = single.terms.len();
        let fixed = |node: usize| {
            if node < self.inputs {
                Some(node)
            } else {
                (node >= count - self.outputs).then(|| self.places - (count - node))
            }
        };
        let mut embedding = Embedding {
            single,
            partial: partial.clone(),
            place_of: (0..count).map(fixed).collect(),
            taken: vec![false; self.places],
            found: Vec::new(),
            width,
            limit,
        };
        embedding
            .partial
            .choices
            .push(vec![[Choice::Any; 3]; self.places]);
        self.place_node(&mut embedding, count);
        embedding.found
    }

    /// Out of steps, the search still finishes its first embedding, unless there is a fusion to fall back on.
    fn is_cut(&self, embedding: &Embedding<'_>) -> bool {
        embedding.partial.cost >= embedding.limit
            || (self.steps_left == 0 && embedding.limit != u32::MAX)
            || (self.steps_left == 0 && !embedding.found.is_empty())
    }

    /// Nodes are wired from the last down, so each has its place by its turn.
    fn place_node(&mut self, embedding: &mut Embedding<'_>, end: usize) {
        if end == self.inputs {
            let at = embedding
                .found
                .partition_point(|other| other.cost <= embedding.partial.cost);
            embedding.found.insert(at, embedding.partial.clone());
            embedding.found.truncate(embedding.width);
            if embedding.found.len() == embedding.width {
                embedding.limit = embedding.found[embedding.width - 1].cost;
            }
            return;
        }
        let (node, config) = (end - 1, embedding.partial.choices.len() - 1);
        let (place, terms) = (
            embedding.place_of[node].expect("every node has a user"),
            embedding.single.terms[node].len(),
        );
        let operands = if place >= self.places - self.outputs {
            1
        } else {
            self.arity
        };
        let is_fresh = embedding.partial.inputs[place].iter().all(Vec::is_empty);
        let orders = PERMUTATIONS
            .iter()
            .take(if is_fresh { 1 } else { [1, 1, 2, 6][operands] });
        for order in orders.filter(|order| terms != 1 || order[1] < order[2]) {
            embedding.partial.choices[config][place] = [Choice::Zero; 3];
            self.wire(embedding, node, place, &order[..terms], 0);
        }
        embedding.partial.choices[config][place] = [Choice::Any; 3];
    }

    fn wire(
        &mut self,
        embedding: &mut Embedding<'_>,
        node: usize,
        place: usize,
        operands: &[usize],
        done: usize,
    ) {
        let Some(&operand) = operands.get(done) else {
            return self.place_node(embedding, node);
        };
        self.steps_left = self.steps_left.saturating_sub(1);
        let (term, config) = (
            embedding.single.terms[node][done],
            embedding.partial.choices.len() - 1,
        );
        let settled = embedding.place_of[term.source.index()];
        let known = &embedding.partial.inputs[place];
        let rise = |source: usize| match known[operand].len() {
            _ if known[operand].contains(&(NodeId::new(source), term.shift)) => 0,
            0 => u32::from(known.iter().filter(|inputs| !inputs.is_empty()).count() == 1),
            _ => MUX,
        };
        let mut sources: Vec<(u32, usize)> = settled
            .map_or_else(
                || self.open_places(embedding, term.source, place),
                |source| vec![source],
            )
            .into_iter()
            .filter(|&source| source < place)
            .map(|source| (rise(source), source))
            .collect();
        sources.sort_by_key(|&(rise, source)| (rise, std::cmp::Reverse(source)));
        for (rise, source) in sources {
            let input = (NodeId::new(source), term.shift);
            let is_new = !embedding.partial.inputs[place][operand].contains(&input);
            embedding.partial.inputs[place][operand].extend(is_new.then_some(input));
            embedding.partial.choices[config][place][operand] = Choice::Take(Term {
                source: input.0,
                ..term
            });
            embedding.partial.cost += rise;
            (
                embedding.place_of[term.source.index()],
                embedding.taken[source],
            ) = (Some(source), true);
            if !self.is_cut(embedding) {
                self.wire(embedding, node, place, operands, done + 1);
            }
            (
                embedding.place_of[term.source.index()],
                embedding.taken[source],
            ) = (settled, settled.is_some());
            embedding.partial.cost -= rise;
            embedding.partial.inputs[place][operand].pop_if(|_| is_new);
        }
    }

    fn open_places(&self, embedding: &Embedding<'_>, node: NodeId, user: usize) -> Vec<usize> {
        let Some(stages) = &self.stages else {
            // Nodes keep the order that they have, with room left for those before and between.
            let (node, inner) = (
                node.index(),
                self.inputs..embedding.place_of.len() - self.outputs,
            );
            let placed = inner
                .clone()
                .filter_map(|other| Some((other, embedding.place_of[other]?)));
            let last = self.places - self.outputs - (inner.end - node);
            return (node..=last.min(user - 1))
                .filter(|&place| {
                    placed.clone().all(|(other, at)| {
                        if other < node {
                            at + (node - other) <= place
                        } else {
                            place + (other - node) <= at
                        }
                    })
                })
                .collect();
        };
        let free = (self.inputs..self.places - self.outputs).filter(|&place| {
            stages[place] == embedding.single.stages[node.index()] && !embedding.taken[place]
        });
        let (fresh, mut used): (Vec<usize>, Vec<usize>) =
            free.partition(|&place| embedding.partial.inputs[place].iter().all(Vec::is_empty));
        // Places that nothing uses yet are all alike.
        used.extend(fresh.first());
        used
    }

    fn beam(&mut self, order: &[usize], width: usize, steps: u64) -> Partial {
        let mut beam = vec![self.empty()];
        for &config in order {
            let mut next: Vec<Partial> = Vec::new();
            for partial in &beam {
                self.steps_left = steps / (order.len() * beam.len()) as u64;
                next.extend(self.extend(
                    partial,
                    config,
                    width,
                    next.get(width - 1).map_or(u32::MAX, |worst| worst.cost),
                ));
                next.sort_by_key(|partial| partial.cost);
                next.truncate(width);
            }
            beam = next;
        }
        beam.swap_remove(0)
    }

    /// What the configuration that fits worst must add is a lower bound on what all that are left add.
    fn branch(&mut self, partial: &Partial, best: &mut Partial) {
        let done = partial.choices.len();
        if done == self.singles.len() {
            return best.clone_from(partial);
        }
        if (done + 1..self.singles.len())
            .all(|later| done == 0 || !self.extend(partial, later, 1, best.cost).is_empty())
        {
            for next in self.extend(partial, done, usize::MAX, best.cost) {
                if next.cost < best.cost && self.steps_left > 0 {
                    self.branch(&next, best);
                }
            }
        }
    }

    fn to_graph(&self, fused: &Partial, order: &[usize]) -> Graph {
        let mut graph = Graph::new(self.inputs, order.len());
        let mut renamed: Vec<NodeId> = (0..self.places).map(NodeId::new).collect();
        for place in self.inputs..self.places {
            let operand = |operand: usize| {
                let mut choices = vec![Choice::Any; order.len()];
                for (own, &config) in fused.choices.iter().zip(order) {
                    choices[config] =
                        own[place][operand]
                            .term()
                            .map_or(own[place][operand], |term| {
                                Choice::Take(Term {
                                    source: renamed[term.source.index()],
                                    ..term
                                })
                            });
                }
                choices
            };
            let operands: Vec<Operand> = (0..3)
                .filter(|&operand| !fused.inputs[place][operand].is_empty())
                .map(operand)
                .collect();
            if place >= self.places - self.outputs {
                graph.outputs.push(operand(0));
            } else if !operands.is_empty() {
                renamed[place] = graph.push(operands);
            }
        }
        graph
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Fusion {
    /// Branch and bound, from the result of a beam.
    Exact,
    Beam(usize),
    /// The best of some orders of the configurations, each fused greedily.
    Dag,
}

/// `union` computes the outputs of all `configurations`, one configuration after the other.
/// `Proven` means that no fusion of these graphs has fewer multiplexers.
pub(super) fn fuse(
    union: &Graph,
    configurations: usize,
    fusion: Fusion,
    steps: u64,
) -> (Graph, Stop) {
    let (inputs, outputs, pipelined) = (
        union.inputs,
        union.outputs.len() / configurations,
        !matches!(fusion, Fusion::Dag),
    );
    let singles: Vec<Single> = union
        .outputs
        .chunks(outputs)
        .map(|wanted| Single::extract(union, wanted, pipelined))
        .collect();
    let depth = singles
        .iter()
        .flat_map(|single| &single.stages)
        .copied()
        .max()
        .unwrap_or(0);
    let widest = |stage: usize| {
        singles
            .iter()
            .map(|single| single.stages.iter().filter(|&&own| own == stage).count())
            .max()
            .unwrap_or(0)
    };
    let stages = pipelined.then(|| {
        (0..=depth)
            .flat_map(|stage| vec![stage; widest(stage)])
            .collect::<Vec<usize>>()
    });
    let places = outputs
        + stages.as_ref().map_or_else(
            || {
                singles
                    .iter()
                    .map(|single| single.stages.len())
                    .max()
                    .unwrap_or(0)
            },
            Vec::len,
        );
    let arity = union.nodes.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let mut fuser = Fuser {
        singles: &singles,
        inputs,
        outputs,
        stages,
        places,
        arity,
        steps_left: 0,
    };
    let mut order: Vec<usize> = (0..configurations).collect();
    match fusion {
        Fusion::Beam(width) => {
            let fused = fuser.beam(&order, width, steps);
            (fuser.to_graph(&fused, &order), Stop::Effort)
        }
        Fusion::Exact => {
            let mut best = fuser.beam(&order, 32, steps / 2);
            fuser.steps_left = steps / 2;
            fuser.branch(&fuser.empty(), &mut best);
            (
                fuser.to_graph(&best, &order),
                if fuser.steps_left > 0 {
                    Stop::Proven
                } else {
                    Stop::Effort
                },
            )
        }
        Fusion::Dag => {
            let mut random = seeded(0);
            let attempt = |_| {
                order.shuffle(&mut random);
                (fuser.beam(&order, 1, steps / 24), order.clone())
            };
            let (fused, order) = (0..24)
                .map(attempt)
                .min_by_key(|attempt| attempt.0.cost)
                .expect("some orders were tried");
            (fuser.to_graph(&fused, &order), Stop::Effort)
        }
    }
}
