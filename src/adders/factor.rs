//! What a node multiplies the inputs by: one number for each input.

use super::csd;

/// `[i64; 1]` for one input, so that the common case needs no heap, and `Vec<i64>` for a matrix.
pub(super) trait Factor: Clone + Ord + AsRef<[i64]> {
    fn build(length: usize, part: impl FnMut(usize) -> i64) -> Self;

    fn map(&self, mut change: impl FnMut(usize, i64) -> i64) -> Self {
        Self::build(self.as_ref().len(), |index| {
            change(index, self.as_ref()[index])
        })
    }

    fn weight(&self) -> u32 {
        self.as_ref().iter().map(|&part| csd::weight(part)).sum()
    }

    fn bits(&self) -> u32 {
        64 - self
            .as_ref()
            .iter()
            .map(|part| part.unsigned_abs())
            .sum::<u64>()
            .leading_zeros()
    }

    /// As (odd and positive form, left shift, negative); shifts and signs cost nothing. `None` for zero.
    fn normalised(&self) -> Option<(Self, i32, bool)> {
        let negative = *self.as_ref().iter().find(|&&part| part != 0)? < 0;
        let shift = self
            .as_ref()
            .iter()
            .fold(0, |all, part| all | part)
            .trailing_zeros();
        Some((
            self.map(|_, part| {
                if negative {
                    -part >> shift
                } else {
                    part >> shift
                }
            }),
            shift as i32,
            negative,
        ))
    }
}

impl Factor for [i64; 1] {
    fn build(_: usize, mut part: impl FnMut(usize) -> i64) -> Self {
        [part(0)]
    }
}

impl Factor for Vec<i64> {
    fn build(length: usize, part: impl FnMut(usize) -> i64) -> Self {
        (0..length).map(part).collect()
    }
}
