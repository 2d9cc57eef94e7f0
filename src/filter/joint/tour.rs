//! The travelling salesman among modes: exact for a few, and by Or-opt for many.

use std::ops::Range;

use index_vec::{IndexVec, index_vec};

use crate::ids::ModeId;

/// Held and Karp's table doubles with every mode.
const EXACT_UP_TO: usize = 13;
/// Or-opt moves up to this many neighbours at once.
const LONGEST_PIECE: usize = 3;
/// A cycle can start anywhere, so it starts here.
const FIRST_MODE: ModeId = ModeId::from_raw_unchecked(0);

pub(super) struct Distances {
    /// From the first index to the second; the way back may differ.
    pub table: IndexVec<ModeId, IndexVec<ModeId, u64>>,
    /// A tour returns to where it began.
    pub cycle: bool,
}

/// A set of at most [`EXACT_UP_TO`] modes, a bit for each.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Visited(usize);

impl Visited {
    const NONE: Self = Self(0);

    fn has(self, mode: ModeId) -> bool {
        self.0 & (1 << mode.index()) != 0
    }

    fn with(self, mode: ModeId) -> Self {
        Self(self.0 | (1 << mode.index()))
    }

    fn without(self, mode: ModeId) -> Self {
        Self(self.0 & !(1 << mode.index()))
    }
}

/// The shortest known path through a set of modes that ends at a given one of them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Arrival {
    length: u64,
    /// The mode before the last.
    from: ModeId,
}

impl Arrival {
    /// So long that any real path beats it, and so short that adding to it cannot overflow.
    const UNREACHED: Self = Self {
        length: u64::MAX / 2,
        from: FIRST_MODE,
    };
}

/// By the set of modes visited, and then by the last of them.
struct Arrivals(Vec<IndexVec<ModeId, Arrival>>);

impl Arrivals {
    fn at(&mut self, visited: Visited, last: ModeId) -> &mut Arrival {
        &mut self.0[visited.0][last]
    }
}

impl Distances {
    pub fn length(&self, tour: &[ModeId]) -> u64 {
        let legs = tour.windows(2).map(|leg| self.table[leg[0]][leg[1]]);
        legs.sum::<u64>() + self.way_back(tour[tour.len() - 1], tour[0])
    }

    fn way_back(&self, last: ModeId, first: ModeId) -> u64 {
        if self.cycle {
            self.table[last][first]
        } else {
            0
        }
    }

    /// Every mode once.
    pub fn short_tour(&self) -> Vec<ModeId> {
        if self.table.len() <= EXACT_UP_TO {
            self.held_karp()
        } else {
            self.or_opt()
        }
    }

    /// The shortest tour, read backwards from its best end.
    fn held_karp(&self) -> Vec<ModeId> {
        let mut arrivals = self.shortest_arrivals();
        let mut visited = self.table.indices().fold(Visited::NONE, Visited::with);
        let length_ending_at =
            |&last: &ModeId| arrivals.at(visited, last).length + self.way_back(last, FIRST_MODE);
        let best_end = self.table.indices().min_by_key(length_ending_at);
        let mut last = best_end.expect("a design has a mode");
        let mut tour = Vec::new();
        while visited != Visited::NONE {
            tour.push(last);
            let before = arrivals.at(visited, last).from;
            visited = visited.without(last);
            last = before;
        }
        tour.reverse();
        tour
    }

    fn shortest_arrivals(&self) -> Arrivals {
        let modes = self.table.len();
        let sets = 1 << modes;
        let mut arrivals = Arrivals(vec![index_vec![Arrival::UNREACHED; modes]; sets]);
        let may_start = |&mode: &ModeId| !self.cycle || mode == FIRST_MODE;
        for start in self.table.indices().filter(may_start) {
            arrivals.at(Visited::NONE.with(start), start).length = 0;
        }
        // Counting up reaches every set after all of its subsets.
        for visited in (1..sets).map(Visited) {
            for from in self.table.indices() {
                let so_far = arrivals.at(visited, from).length;
                for next in self.table.indices().filter(|&next| !visited.has(next)) {
                    let length = so_far + self.table[from][next];
                    let known = arrivals.at(visited.with(next), next);
                    *known = Arrival { length, from }.min(*known);
                }
            }
        }
        arrivals
    }

    /// Moves short pieces of a greedy tour to their best places, while that shortens it.
    fn or_opt(&self) -> Vec<ModeId> {
        let mut tour = self.nearest_neighbour_tour();
        loop {
            let before = self.length(&tour);
            for size in 1..=LONGEST_PIECE {
                for start in 0..=tour.len() - size {
                    self.move_piece(&mut tour, start..start + size);
                }
            }
            if self.length(&tour) == before {
                return tour;
            }
        }
    }

    fn nearest_neighbour_tour(&self) -> Vec<ModeId> {
        let mut tour = Vec::new();
        let mut next = Some(FIRST_MODE);
        while let Some(here) = next {
            tour.push(here);
            let unvisited = self.table.indices().filter(|mode| !tour.contains(mode));
            next = unvisited.min_by_key(|&mode| self.table[here][mode]);
        }
        tour
    }

    /// Tries the piece in every place and either way round. It stays unless another is shorter.
    fn move_piece(&self, tour: &mut Vec<ModeId>, piece: Range<usize>) {
        let mut rest = tour.clone();
        let forwards: Vec<ModeId> = rest.drain(piece).collect();
        let backwards: Vec<ModeId> = forwards.iter().rev().copied().collect();
        let mut shortest = self.length(tour);
        for place in 0..=rest.len() {
            let (before, after) = rest.split_at(place);
            for piece in [&forwards, &backwards] {
                let trial = [before, piece, after].concat();
                let length = self.length(&trial);
                if length < shortest {
                    shortest = length;
                    *tour = trial;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use rand::RngExt;

    use super::*;

    #[test]
    fn the_exact_tour_equals_brute_force() {
        let mut random = crate::budget::seeded(1);
        for (modes, cycle) in (1..=6).cartesian_product([false, true]) {
            let mut row = || (0..modes).map(|_| random.random_range(0..50)).collect();
            let table = (0..modes).map(|_| row()).collect();
            let distances = Distances { table, cycle };
            let every_tour = distances.table.indices().permutations(modes);
            let shortest = every_tour.map(|tour| distances.length(&tour)).min();

            let tour = distances.held_karp();
            assert!(tour.iter().copied().sorted().eq(distances.table.indices()));
            assert_eq!(Some(distances.length(&tour)), shortest);
        }
    }
}
