//! Graphs that are made to fuse. Every configuration is the same chain of rows over two words: the
//! input, and a base of (1 ± 2^s) times it. Each constant has hundreds of such expansions, and the
//! search picks those that share most. A row is one of Demirsoy's basic structures, an adder with a
//! multiplexer in its own LUTs, so these chains are ReMB designs too.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::SliceRandom;

use super::{Choice, Graph, NodeId, Operand, Term};
use crate::budget::{Random, seeded};

const EXPANSIONS_PER_BASE: usize = 48;
/// The price of a row of LUTs.
const ROW: f32 = 10.0;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rows {
    pub adders: usize,
    pub with_base: bool,
    /// The row that starts the chain, and so needs no adder; counted round the rows.
    pub first: usize,
    pub lut_inputs: u32,
    /// Of a 2:1 multiplexer, beside any LUTs that it takes; a row of those is 10.
    pub mux_price: f32,
    pub rounds: usize,
    pub seed: u64,
}

/// ± (the input or the base) · 2^shift.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Digit {
    of_base: bool,
    shift: u32,
    negative: bool,
}

/// The base is the input plus `base`.
#[derive(Clone, Debug)]
struct Expansion {
    base: Option<Digit>,
    digits: Vec<Digit>,
}

/// One configuration's choice in every row; the last entry is the base's.
type Placed = Vec<Option<Digit>>;

/// What the configurations ask of one row.
#[derive(Clone, Copy, Default)]
struct Demand {
    /// A bit for each word, added or subtracted.
    signs: [u128; 2],
    zero: bool,
}

impl Demand {
    fn with(mut self, digit: Option<Digit>) -> Self {
        match digit {
            Some(digit) => {
                self.signs[usize::from(digit.negative)] |=
                    1 << (2 * digit.shift + u32::from(digit.of_base))
            }
            None => self.zero = true,
        }
        self
    }

    /// The first row has no adder, unless it must negate.
    fn price(self, first: bool, options: &Rows) -> f32 {
        let words = (self.signs[0] | self.signs[1]).count_ones();
        let choices =
            self.signs[0].count_ones() + self.signs[1].count_ones() + u32::from(self.zero);
        let selects = (words + u32::from(self.zero)).next_power_of_two().ilog2()
            + u32::from(self.signs[0] != 0 && self.signs[1] != 0);
        let adds = words > 0 && (!first || self.signs[1] != 0);
        let absorbed = adds && (choices <= 2 || 1 + words + selects <= options.lut_inputs);
        let stages = if absorbed {
            0
        } else {
            words.saturating_sub(1).div_ceil(options.lut_inputs - 3)
        };
        ROW * (stages + u32::from(adds) * (1 + u32::from(first))) as f32
            + options.mux_price * words.saturating_sub(1) as f32
    }
}

struct Expander {
    base: Option<Digit>,
    highest_shift: u32,
    /// Whether an odd value can be made of so many digits.
    possible: BTreeMap<(i64, usize), bool>,
    found: Vec<Expansion>,
}

impl Expander {
    /// Each digit that clears the lowest bit of `value`, with what is then left.
    fn steps(&self, value: i64) -> impl Iterator<Item = (Digit, i64)> + use<> {
        let (shift, base) = (
            value.trailing_zeros(),
            self.base
                .map(|base| 1 + (if base.negative { -1 } else { 1 } << base.shift)),
        );
        let step = move |(of_base, word): (bool, i64), negative: bool| {
            (
                Digit {
                    of_base,
                    shift,
                    negative,
                },
                value - (if negative { -word } else { word } << shift),
            )
        };
        [(false, 1)]
            .into_iter()
            .chain(base.map(|base| (true, base)))
            .flat_map(move |word| [step(word, false), step(word, true)])
    }

    fn can_make(&mut self, value: i64, digits: usize) -> bool {
        if value == 0 || digits == 0 {
            return value == 0;
        }
        let odd = (value >> value.trailing_zeros()).abs();
        self.possible
            .get(&(odd, digits))
            .copied()
            .unwrap_or_else(|| {
                let possible = self
                    .steps(odd)
                    .any(|(_, left)| self.can_make(left, digits - 1));
                *self.possible.entry((odd, digits)).or_insert(possible)
            })
    }

    /// Expansions of exactly `more` further digits, lowest first.
    fn expand(&mut self, value: i64, more: usize, digits: &mut Vec<Digit>) {
        if value == 0 && more == 0 {
            let base = self
                .base
                .filter(|_| digits.iter().any(|digit| digit.of_base));
            self.found.extend((base == self.base).then(|| Expansion {
                base,
                digits: digits.clone(),
            }));
        } else if value != 0
            && value.trailing_zeros() <= self.highest_shift
            && self.found.len() < EXPANSIONS_PER_BASE
            && self.can_make(value, more)
        {
            for (digit, left) in self.steps(value) {
                digits.push(digit);
                self.expand(left, more - 1, digits);
                digits.pop();
            }
        }
    }
}

fn expansions(constant: i64, rows: usize, bits: u32, with_base: bool) -> Vec<Expansion> {
    let bases = (1..bits.min(9)).flat_map(|shift| {
        [false, true].map(|negative| Digit {
            of_base: false,
            shift,
            negative,
        })
    });
    let of_base = |base: Option<Digit>| {
        let mut expander = Expander {
            base,
            highest_shift: bits,
            possible: BTreeMap::new(),
            found: Vec::new(),
        };
        (0..=rows).for_each(|digits| expander.expand(constant, digits, &mut Vec::new()));
        expander.found
    };
    [None]
        .into_iter()
        .chain(
            bases
                .filter(|base| with_base && (base.shift > 1 || !base.negative))
                .map(Some),
        )
        .flat_map(of_base)
        .collect()
}

struct Search<'a> {
    options: &'a Rows,
    rows: usize,
    first: usize,
    expansions: Vec<Vec<Expansion>>,
    random: Random,
}

impl Search<'_> {
    fn demands(&self, placed: &[Placed]) -> Vec<Demand> {
        let demand = |row: usize| {
            let digits = placed.iter().filter_map(|own| own.get(row));
            digits
                .filter(|digit| row < self.rows || digit.is_some())
                .fold(Demand::default(), |demand, &digit| demand.with(digit))
        };
        (0..=self.rows).map(demand).collect()
    }

    fn price(&self, placed: &[Placed]) -> f32 {
        self.demands(placed)
            .iter()
            .enumerate()
            .map(|(row, demand)| demand.price(row == self.first, self.options))
            .sum()
    }

    /// The cheapest way to add a configuration to the others; digits keep their order over the rows.
    fn embed(&mut self, config: usize, placed: &[Placed]) -> Placed {
        let (demands, rows) = (self.demands(placed), self.rows);
        let mut known = vec![f32::NAN; (rows + 1) * 256];
        let mut price = |row: usize, digit: Option<Digit>| {
            let entry = &mut known[row * 256
                + digit.map_or(255, |digit| {
                    4 * digit.shift as usize
                        + 2 * usize::from(digit.of_base)
                        + usize::from(digit.negative)
                })];
            if entry.is_nan() {
                *entry = demands[row]
                    .with(digit)
                    .price(row == self.first, self.options)
                    + 1.5 * self.random.random::<f32>();
            }
            *entry
        };
        let mut best = (f32::MAX, &self.expansions[config][0], 0);
        // By digits placed so far: the least price, and a bit for each row that has one.
        let mut reached: Vec<(f32, u32)> = Vec::new();
        for expansion in &self.expansions[config] {
            let count = expansion.digits.len();
            reached.clear();
            reached.resize(count + 1, (f32::MAX / 2.0, 0));
            reached[0].0 = expansion
                .base
                .map_or(demands[rows].price(false, self.options) + 0.75, |base| {
                    price(rows, Some(base))
                });
            for row in 0..rows {
                for done in ((count + row + 1).saturating_sub(rows)..=count.min(row + 1)).rev() {
                    let skipped = (reached[done].0 + price(row, None), reached[done].1);
                    let taken = done.checked_sub(1).map(|before| {
                        (
                            reached[before].0 + price(row, Some(expansion.digits[before])),
                            reached[before].1 | 1 << row,
                        )
                    });
                    reached[done] = taken.filter(|taken| taken.0 < skipped.0).unwrap_or(skipped);
                }
            }
            if reached[count].0 < best.0 {
                best = (reached[count].0, expansion, reached[count].1);
            }
        }
        let mut digits = best.1.digits.iter().copied();
        (0..rows)
            .map(|row| {
                if best.2 >> row & 1 == 1 {
                    digits.next()
                } else {
                    None
                }
            })
            .chain([best.1.base])
            .collect()
    }
}

/// One constant for each configuration. `None` if so few adders cannot make one of them.
pub(super) fn based_rows(constants: &[i64], options: &Rows) -> Option<Graph> {
    let rows = options.adders + 1 - usize::from(options.with_base);
    let bits = 64
        - constants
            .iter()
            .fold(0, |all, constant| all | constant.unsigned_abs())
            .leading_zeros();
    let expansions = constants.iter().map(|&constant| {
        Some(expansions(constant, rows, bits, options.with_base)).filter(|found| !found.is_empty())
    });
    let mut search = Search {
        options,
        rows,
        first: options.first % rows,
        expansions: expansions.collect::<Option<_>>()?,
        random: seeded(options.seed),
    };
    let mut order: Vec<usize> = (0..constants.len()).collect();
    let mut current = (f32::MAX, vec![Placed::new(); constants.len()]);
    let mut best = current.clone();
    for round in 0..=options.rounds {
        let mut trial = current.1.clone();
        order.shuffle(&mut search.random);
        let ruined = &order[..if round == 0 {
            order.len()
        } else {
            search.random.random_range(1..=order.len().min(4))
        }];
        ruined.iter().for_each(|&config| trial[config].clear());
        for &config in ruined {
            trial[config] = search.embed(config, &trial);
        }
        let (price, temperature) = (
            search.price(&trial),
            2.5 * (1.0 - round as f32 / (options.rounds + 1) as f32),
        );
        if price <= current.0 - temperature * search.random.random::<f32>().ln() {
            current = (price, trial);
            if price < best.0 {
                best = current.clone();
            }
        }
    }
    Some(to_graph(&best.1, rows, search.first))
}

fn to_graph(placed: &[Placed], rows: usize, first: usize) -> Graph {
    let (mut graph, input) = (Graph::new(1, placed.len()), NodeId::new(0));
    let take = |digit: Digit, base: NodeId| {
        Choice::Take(Term {
            source: if digit.of_base { base } else { input },
            shift: digit.shift as i32,
            negative: digit.negative,
        })
    };
    let plain = Digit {
        of_base: false,
        shift: 0,
        negative: false,
    };
    let of_base = |digit: fn(Digit, Digit) -> Digit| {
        placed
            .iter()
            .map(|own| own[rows].map_or(Choice::Any, |base| take(digit(plain, base), input)))
            .collect::<Operand>()
    };
    let base = if placed.iter().any(|own| own[rows].is_some()) {
        graph.push(vec![of_base(|plain, _| plain), of_base(|_, base| base)])
    } else {
        input
    };
    let order = [first]
        .into_iter()
        .chain((0..rows).filter(|&row| row != first));
    graph.chain(order.map(|row| {
        placed
            .iter()
            .map(|own| own[row].map_or(Choice::Zero, |digit| take(digit, base)))
            .collect()
    }));
    graph
}
