//! A filter as the multiplications that it needs. Zero taps need none, and a mirrored pair needs one.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Mirror {
    pub tap: u32,
    pub negated: bool,
}

/// coefficient · (x[n − tap] ± x[n − mirror.tap]), with `tap` the newer sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Product {
    pub tap: u32,
    pub mirror: Option<Mirror>,
    pub coefficient: i64,
}

/// In order of `tap`. Taps pair only where they really agree, and within one phase of `interpolate`.
pub(crate) fn products(taps: &[i64], interpolate: u32) -> Vec<Product> {
    let used: Vec<usize> = (0..taps.len()).filter(|&tap| taps[tap] != 0).collect();
    let (Some(first), Some(last)) = (used.first(), used.last()) else {
        return Vec::new();
    };
    let partner = |tap: usize, ends: usize| {
        let other = ends
            .checked_sub(tap)
            .filter(|&other| other != tap && other < taps.len())?;
        (taps[other].abs() == taps[tap].abs() && other.abs_diff(tap) % interpolate as usize == 0)
            .then_some(other)
    };
    // Padding and stray end taps move the centre, so try those nearby.
    let centres = [first + last, taps.len() - 1]
        .into_iter()
        .flat_map(|ends| ends.saturating_sub(2)..=ends + 2);
    let ends = centres
        .max_by_key(|&ends| {
            used.iter()
                .filter(|&&tap| partner(tap, ends).is_some())
                .count()
        })
        .unwrap_or(0);
    let product = |&tap: &usize| match partner(tap, ends) {
        Some(other) if other < tap => None,
        other => Some(Product {
            tap: tap as u32,
            mirror: other.map(|other| Mirror {
                tap: other as u32,
                negated: taps[other] != taps[tap],
            }),
            coefficient: taps[tap],
        }),
    };
    used.iter().filter_map(product).collect()
}

/// A product for each of `positions`, even where it is zero or mirrored: new taps may be anything.
pub(crate) fn every_tap(taps: &[i64], positions: impl Iterator<Item = u32>) -> Vec<Product> {
    positions
        .map(|tap| Product {
            tap,
            mirror: None,
            coefficient: taps.get(tap as usize).copied().unwrap_or(0),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_taps_that_agree_are_paired() {
        let pairs = |taps: &[i64], interpolate| {
            products(taps, interpolate)
                .iter()
                .map(|p| (p.tap, p.mirror.map(|m| (m.tap, m.negated))))
                .collect::<Vec<_>>()
        };
        assert_eq!(
            pairs(&[0, 3, -5, 9, 5, 3, 0, 0, 0, 0], 1),
            [(1, Some((5, false))), (2, Some((4, true))), (3, None)]
        );
        assert_eq!(
            pairs(&[3, 7, 8, 3], 1),
            [(0, Some((3, false))), (1, None), (2, None)]
        );
        assert_eq!(pairs(&[3, 7, 7, 3], 2).len(), 4);
        assert_eq!(pairs(&[0, 0], 1), []);
    }
}
