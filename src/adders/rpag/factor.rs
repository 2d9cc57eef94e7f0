//! What a node multiplies the inputs by: one number for each input.

use crate::adders::csd;
use crate::units::Bits;

/// ± factor · 2^shift. Shifts and signs cost nothing, so the search deals in factors that are odd
/// and positive.
#[derive(Clone, Debug)]
pub(super) struct ScaledFactor<F> {
    pub factor: F,
    pub shift: i32,
    pub negative: bool,
}

impl<F> ScaledFactor<F> {
    pub fn plain(factor: F) -> Self {
        Self {
            factor,
            shift: 0,
            negative: false,
        }
    }
}

/// `[i64; 1]` for one input, so that the common case needs no heap, and `Vec<i64>` for a matrix.
pub(super) trait InputFactor: Clone + Ord {
    fn from_fn(inputs: usize, multiple_of: impl FnMut(usize) -> i64) -> Self;

    /// Of each input.
    fn multiples(&self) -> &[i64];

    /// `change` is given each input with its multiple.
    #[inline]
    fn map_multiples(&self, mut change: impl FnMut(usize, i64) -> i64) -> Self {
        let multiples = self.multiples();
        Self::from_fn(multiples.len(), |input| change(input, multiples[input]))
    }

    /// Its signed digits, over all inputs.
    fn weight(&self) -> u32 {
        self.multiples().iter().copied().map(csd::weight).sum()
    }

    /// The bits that it adds to the inputs.
    fn growth(&self) -> Bits {
        let magnitudes = self.multiples().iter().copied().map(i64::unsigned_abs);
        csd::magnitude_width(magnitudes.sum())
    }

    /// As a multiple of a factor that is odd and starts positive. `None` for zero.
    #[inline]
    fn normalised(&self) -> Option<ScaledFactor<Self>> {
        let multiples = self.multiples();
        let negative = *multiples.iter().find(|&&multiple| multiple != 0)? < 0;
        let all_ones = multiples.iter().fold(0, |ones, multiple| ones | multiple);
        let shift = all_ones.trailing_zeros();
        Some(ScaledFactor {
            factor: self.map_multiples(|_, own| csd::negated_if(negative, own) >> shift),
            shift: shift.cast_signed(),
            negative,
        })
    }
}

impl InputFactor for [i64; 1] {
    #[inline]
    fn from_fn(_inputs: usize, mut multiple_of: impl FnMut(usize) -> i64) -> Self {
        [multiple_of(0)]
    }

    #[inline]
    fn multiples(&self) -> &[i64] {
        self
    }
}

impl InputFactor for Vec<i64> {
    fn from_fn(inputs: usize, multiple_of: impl FnMut(usize) -> i64) -> Self {
        (0..inputs).map(multiple_of).collect()
    }

    fn multiples(&self) -> &[i64] {
        self
    }
}
