//! What the configurations ask of a chain's rows, and what that costs.

use super::expansion::ChainDigit;
use crate::adders::structures::{fits_in_adder, multiplexer_rows, select_lines};

/// The price of a row of LUTs, which sets the scale of all others.
const ROW_PRICE: f32 = 10.0;

#[derive(Clone, Copy, Debug)]
pub(in crate::adders) struct ChainPricing {
    pub lut_inputs: u32,
    /// Of a 2:1 multiplexer, beside any LUTs that it takes; a row of those is 10.
    pub mux_price: f32,
}

/// What the configurations ask of one row.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct RowDemand {
    /// The row starts the chain, so it has no adder, unless it must negate.
    is_first: bool,
    /// A bit for each [`ChainDigit::word_number`].
    added: u128,
    subtracted: u128,
    zero: bool,
}

impl RowDemand {
    /// With one more configuration's digit, or its zero.
    pub fn with(mut self, digit: Option<ChainDigit>) -> Self {
        match digit {
            Some(digit) if digit.negative => self.subtracted |= 1 << digit.word_number(),
            Some(digit) => self.added |= 1 << digit.word_number(),
            None => self.zero = true,
        }
        self
    }

    pub fn price(self, pricing: ChainPricing) -> f32 {
        let muxes = self.words().saturating_sub(1);
        ROW_PRICE * self.lut_rows(pricing.lut_inputs) as f32 + pricing.mux_price * muxes as f32
    }

    fn words(self) -> u32 {
        (self.added | self.subtracted).count_ones()
    }

    /// An adder that only negates the first row counts twice, being one more than was asked for.
    fn lut_rows(self, lut_inputs: u32) -> u32 {
        let multiplexer = multiplexer_rows(self.words(), lut_inputs);
        let has_adder = self.words() > 0 && (!self.is_first || self.subtracted != 0);
        if !has_adder {
            return multiplexer;
        }
        let adder = if self.is_first { 2 } else { 1 };
        if self.fits_in_adder(lut_inputs) {
            adder
        } else {
            adder + multiplexer
        }
    }

    fn fits_in_adder(self, lut_inputs: u32) -> bool {
        let zeros = u32::from(self.zero);
        let choices = self.added.count_ones() + self.subtracted.count_ones() + zeros;
        let changes_sign = self.added != 0 && self.subtracted != 0;
        let selects = select_lines(self.words() + zeros) + u32::from(changes_sign);
        choices <= 2 || fits_in_adder(self.words(), selects, lut_inputs)
    }
}

/// One configuration's share of a chain.
#[derive(Clone, Debug)]
pub(super) struct RowAssignment {
    /// The base is the input plus this.
    pub base: Option<ChainDigit>,
    /// What each row adds, if anything.
    pub rows: Vec<Option<ChainDigit>>,
}

/// What the configurations ask of the whole chain.
pub(super) struct ChainDemand {
    pub base: RowDemand,
    pub rows: Vec<RowDemand>,
}

impl ChainDemand {
    /// Of no configuration yet.
    pub fn new(rows: usize, first_row: usize) -> Self {
        let mut rows = vec![RowDemand::default(); rows];
        rows[first_row].is_first = true;
        Self {
            base: RowDemand::default(),
            rows,
        }
    }

    pub fn add(&mut self, assignment: &RowAssignment) {
        // A configuration without a base does not care what that adder gives.
        if assignment.base.is_some() {
            self.base = self.base.with(assignment.base);
        }
        for (row, &digit) in self.rows.iter_mut().zip(&assignment.rows) {
            *row = row.with(digit);
        }
    }

    pub fn price(&self, pricing: ChainPricing) -> f32 {
        let rows = self.rows.iter().chain([&self.base]);
        rows.map(|row| row.price(pricing)).sum()
    }
}
