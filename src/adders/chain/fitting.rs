//! The cheapest way to add one configuration to a chain that the others have shaped. An expansion's
//! digits keep their order over the rows, so dynamic programming finds the best rows for them.

use rand::RngExt;

use super::demand::{ChainDemand, ChainPricing, RowAssignment, RowDemand};
use super::expansion::{ChainDigit, ConstantExpansion};
use crate::budget::Random;

/// Each price is raised at random by up to this, so that rounds of the search differ.
const PRICE_NOISE: f32 = 1.5;

/// Dearer than any real assignment, and yet safe to add to.
const OUT_OF_REACH: f32 = f32::MAX / 2.0;

/// There is at least one expansion.
pub(super) fn cheapest_assignment(
    expansions: &[ConstantExpansion],
    others: &ChainDemand,
    pricing: ChainPricing,
    random: &mut Random,
) -> RowAssignment {
    let prices_of = |&demand: &RowDemand| RowPrices::new(demand, pricing);
    let mut fitter = RowFitter {
        base: prices_of(&others.base),
        rows: others.rows.iter().map(prices_of).collect(),
        best_by_digits: Vec::new(),
        random,
    };
    let mut best_expansion = &expansions[0];
    let mut best = fitter.fit(best_expansion);
    for expansion in &expansions[1..] {
        let fit = fitter.fit(expansion);
        if fit.price < best.price {
            best = fit;
            best_expansion = expansion;
        }
    }
    best.assign(best_expansion, others.rows.len())
}

/// Rows for some or all of an expansion's digits.
#[derive(Clone, Copy)]
struct RowFit {
    price: f32,
    /// A bit for each row that has a digit.
    used_rows: u32,
}

impl RowFit {
    fn at(price: f32) -> Self {
        Self {
            price,
            used_rows: 0,
        }
    }

    fn assign(self, expansion: &ConstantExpansion, row_count: usize) -> RowAssignment {
        let used = (0..row_count).filter(|row| self.used_rows & (1 << row) != 0);
        let mut rows = vec![None; row_count];
        for (row, &digit) in used.zip(&expansion.digits) {
            rows[row] = Some(digit);
        }
        RowAssignment {
            base: expansion.base,
            rows,
        }
    }
}

/// What one row would cost with each digit. Noise is drawn when a price is first asked for.
struct RowPrices {
    demand: RowDemand,
    pricing: ChainPricing,
    of_zero: Option<f32>,
    /// By sign, then word.
    of_digits: [[Option<f32>; ChainDigit::WORDS]; 2],
}

impl RowPrices {
    fn new(demand: RowDemand, pricing: ChainPricing) -> Self {
        Self {
            demand,
            pricing,
            of_zero: None,
            of_digits: [[None; ChainDigit::WORDS]; 2],
        }
    }

    fn with(&mut self, digit: Option<ChainDigit>, random: &mut Random) -> f32 {
        let known = match digit {
            Some(digit) => &mut self.of_digits[usize::from(digit.negative)][digit.word_number()],
            None => &mut self.of_zero,
        };
        *known.get_or_insert_with(|| {
            let noise = PRICE_NOISE * random.random::<f32>();
            self.demand.with(digit).price(self.pricing) + noise
        })
    }

    /// The row as it is, with the mean of the noise.
    fn unchanged(&self) -> f32 {
        self.demand.price(self.pricing) + PRICE_NOISE / 2.0
    }
}

struct RowFitter<'a> {
    base: RowPrices,
    rows: Vec<RowPrices>,
    /// The cheapest fit of so many digits into the rows so far. It is kept to spare allocations.
    best_by_digits: Vec<RowFit>,
    random: &'a mut Random,
}

impl RowFitter<'_> {
    fn fit(&mut self, expansion: &ConstantExpansion) -> RowFit {
        let digits = &expansion.digits;
        let base_price = match expansion.base {
            Some(base) => self.base.with(Some(base), self.random),
            None => self.base.unchanged(),
        };
        self.best_by_digits.clear();
        self.best_by_digits.push(RowFit::at(base_price));
        self.best_by_digits
            .resize(digits.len() + 1, RowFit::at(OUT_OF_REACH));
        for row in 0..self.rows.len() {
            self.fit_row(row, digits);
        }
        self.best_by_digits[digits.len()]
    }

    /// Extends the fits by one row, which takes either the next digit or none.
    fn fit_row(&mut self, row: usize, digits: &[ChainDigit]) {
        let rows_done = row + 1;
        let rows_left = self.rows.len() - rows_done;
        let fewest_placed = digits.len().saturating_sub(rows_left);
        let most_placed = digits.len().min(rows_done);

        let prices = &mut self.rows[row];
        let best = &mut self.best_by_digits;
        // Downwards, so that the fit of one digit fewer is still that of the rows before.
        for placed in (fewest_placed..=most_placed).rev() {
            best[placed].price += prices.with(None, self.random);
            let Some(last) = placed.checked_sub(1) else {
                continue;
            };
            let price = best[last].price + prices.with(Some(digits[last]), self.random);
            if price < best[placed].price {
                let used_rows = best[last].used_rows | (1 << row);
                best[placed] = RowFit { price, used_rows };
            }
        }
    }
}
