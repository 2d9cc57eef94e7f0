//! The ways to add one configuration to a partial fusion, found depth first. Nodes are wired from
//! the last down, and wiring a node seats its sources, so each has its seat by its turn.

use std::cmp::Reverse;

use index_vec::{IndexVec, index_vec};

use super::partial::{MAX_OPERANDS, PartialFusion, SeatTerm, SeatUse, SeatWord};
use super::seating::{FusionSeating, SeatId};
use super::single::SingleGraph;
use crate::model::adder_graph::AdderNodeId;

/// Which operand takes each of a node's terms. The first n! orders are those of n operands.
const OPERAND_ORDERS: [[usize; MAX_OPERANDS]; 6] = [
    [0, 1, 2],
    [1, 0, 2],
    [0, 2, 1],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
];

/// Which embeddings are of interest.
#[derive(Clone, Copy)]
pub(super) struct EmbeddingLimits {
    /// Only this many of the cheapest.
    pub count: usize,
    /// Only those below this cost: that of a fusion to fall back on.
    pub cost: Option<u32>,
}

/// The fusions of `partial` with `single`, cheapest first. Wiring one term is one step.
pub(super) fn embeddings(
    seating: &FusionSeating,
    partial: &PartialFusion,
    single: &SingleGraph,
    limits: EmbeddingLimits,
    steps_left: &mut u64,
) -> Vec<PartialFusion> {
    let inputs = (0..seating.inputs()).map(|input| Some(SeatId::new(input)));
    let inner = single.inner_nodes().map(|_| None);
    let outputs = seating.output_seats().map(Some);

    let mut partial = partial.clone();
    let own_uses = partial.uses.len();
    partial
        .uses
        .push(index_vec![SeatUse::Vacant; seating.seats()]);
    let mut search = EmbeddingSearch {
        seating,
        single,
        partial,
        own_uses,
        seat_of: inputs.chain(inner).chain(outputs).collect(),
        taken: index_vec![false; seating.seats()],
        found: Vec::new(),
        limits,
        steps_left,
    };
    search.wire_nodes_before(single.terms.next_idx());
    search.found
}

/// A node in its seat, on the way through its terms.
#[derive(Clone, Copy)]
struct NodeWiring<'a> {
    node: AdderNodeId,
    seat: SeatId,
    /// For each of its terms.
    operands: &'a [usize],
    /// The term whose turn it is.
    term: usize,
}

/// A seat for the source of a term.
struct SeatOffer {
    seat: SeatId,
    cost: u32,
}

struct EmbeddingSearch<'a> {
    seating: &'a FusionSeating,
    single: &'a SingleGraph,
    partial: PartialFusion,
    /// This configuration's entry in `partial.uses`.
    own_uses: usize,
    seat_of: IndexVec<AdderNodeId, Option<SeatId>>,
    taken: IndexVec<SeatId, bool>,
    /// Cheapest first, and all within `limits`, which tighten as it fills.
    found: Vec<PartialFusion>,
    limits: EmbeddingLimits,
    steps_left: &'a mut u64,
}

impl EmbeddingSearch<'_> {
    fn wire_nodes_before(&mut self, end: AdderNodeId) {
        if end == self.seating.inputs() {
            return self.keep_embedding();
        }
        let node = end - 1;
        let seat = self.seat_of[node].expect("every node has a user");
        let terms = self.single.terms[node].len();
        for order in self.operand_orders(seat) {
            // With one term, two orders that differ only after it are the same.
            if terms == 1 && order[1] > order[2] {
                continue;
            }
            self.partial.uses[self.own_uses][seat] = SeatUse::Sum([None; MAX_OPERANDS]);
            self.wire_terms(NodeWiring {
                node,
                seat,
                operands: &order[..terms],
                term: 0,
            });
        }
        self.partial.uses[self.own_uses][seat] = SeatUse::Vacant;
    }

    /// The operands of a fresh seat are all alike, so one order stands for all.
    fn operand_orders(&self, seat: SeatId) -> &'static [[usize; MAX_OPERANDS]] {
        let orders = match self.seating.operands_of(seat) {
            _ if self.partial.inputs[seat].is_fresh() => 1,
            1 => 1,
            2 => 2,
            _ => OPERAND_ORDERS.len(),
        };
        &OPERAND_ORDERS[..orders]
    }

    /// Tries each seat for the source of the term whose turn it is.
    fn wire_terms(&mut self, wiring: NodeWiring<'_>) {
        let Some(term) = self.single.terms[wiring.node].get(wiring.term) else {
            return self.wire_nodes_before(wiring.node);
        };
        *self.steps_left = self.steps_left.saturating_sub(1);
        let seated_before = self.seat_of[term.source];
        for offer in self.offers(wiring) {
            self.seat_of[term.source] = Some(offer.seat);
            self.taken[offer.seat] = true;
            self.partial.cost += offer.cost;

            let word = SeatWord {
                seat: offer.seat,
                shift: term.shift,
            };
            let negative = term.negative;
            self.connect_and_go_on(wiring, SeatTerm { word, negative });

            self.partial.cost -= offer.cost;
            self.taken[offer.seat] = seated_before.is_some();
            self.seat_of[term.source] = seated_before;
        }
    }

    fn connect_and_go_on(&mut self, wiring: NodeWiring<'_>, term: SeatTerm) {
        if self.is_cut_off() {
            return;
        }
        let operand = wiring.operands[wiring.term];
        if let SeatUse::Sum(terms) = &mut self.partial.uses[self.own_uses][wiring.seat] {
            terms[operand] = Some(term);
        }
        let words = &mut self.partial.inputs[wiring.seat].words[operand];
        let words_before = words.len();
        if !words.contains(&term.word) {
            words.push(term.word);
        }
        self.wire_terms(NodeWiring {
            term: wiring.term + 1,
            ..wiring
        });
        self.partial.inputs[wiring.seat].words[operand].truncate(words_before);
    }

    /// Out of steps, the search still finishes its first embedding, unless there is a fusion to
    /// fall back on.
    fn is_cut_off(&self) -> bool {
        let is_spent = *self.steps_left == 0;
        match self.limits.cost {
            Some(limit) => is_spent || self.partial.cost >= limit,
            None => is_spent && !self.found.is_empty(),
        }
    }

    fn keep_embedding(&mut self) {
        let cost = self.partial.cost;
        let rank = self.found.partition_point(|other| other.cost <= cost);
        self.found.insert(rank, self.partial.clone());
        self.found.truncate(self.limits.count);
        if let Some(dearest) = self.found.get(self.limits.count - 1) {
            self.limits.cost = Some(dearest.cost);
        }
    }

    /// Cheapest first, and then the latest, which leaves most room for the sources' own sources.
    fn offers(&self, wiring: NodeWiring<'_>) -> Vec<SeatOffer> {
        let term = self.single.terms[wiring.node][wiring.term];
        let seats = match (self.seat_of[term.source], &self.seating.stages) {
            (Some(seat), _) => vec![seat],
            (None, Some(stages)) => self.free_seats_in_stage(term.source, stages),
            (None, None) => self.seats_in_order(term.source, wiring.seat),
        };
        let inputs = &self.partial.inputs[wiring.seat];
        let operand = wiring.operands[wiring.term];
        let shift = term.shift;
        let offer = |seat| SeatOffer {
            seat,
            cost: inputs.cost_of(operand, SeatWord { seat, shift }),
        };
        let earlier = seats.into_iter().filter(|&seat| seat < wiring.seat);
        let mut offers: Vec<SeatOffer> = earlier.map(offer).collect();
        offers.sort_by_key(|offer| (offer.cost, Reverse(offer.seat)));
        offers
    }

    /// For PAG fusion. Fresh seats are all alike, so the first stands for them all.
    fn free_seats_in_stage(
        &self,
        node: AdderNodeId,
        stages: &IndexVec<SeatId, usize>,
    ) -> Vec<SeatId> {
        let stage = self.single.stages[node];
        let (fresh, mut shared): (Vec<SeatId>, Vec<SeatId>) = self
            .seating
            .inner_seats()
            .filter(|&seat| stages[seat] == stage && !self.taken[seat])
            .partition(|&seat| self.partial.inputs[seat].is_fresh());
        shared.extend(fresh.first());
        shared
    }

    /// For DAG fusion. Nodes keep the order that they have, with room left for those before,
    /// between and after.
    fn seats_in_order(&self, node: AdderNodeId, user: SeatId) -> Vec<SeatId> {
        // A node's lead is how far its seat is past its own position. Leads never fall.
        let inner = self.single.inner_nodes();
        let lead_of = |other: usize| Some(self.seat_of[other]?.index() - other);
        let spare_seats = self.seating.inner.end - inner.end;
        let position = node.index();
        let least = (inner.start..position).rev().find_map(lead_of);
        let most = (position + 1..inner.end).find_map(lead_of);
        (least.unwrap_or(0)..=most.unwrap_or(spare_seats))
            .map(|lead| SeatId::new(position + lead))
            .take_while(|&seat| seat < user)
            .collect()
    }
}
