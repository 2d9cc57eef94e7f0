//! The order of modes that changes least area from each to the next.

use index_vec::IndexSlice;

use super::products::Product;
use super::tour::Distances;
use crate::adders::weight;
use crate::ids::ModeId;

/// What loading a product costs for each of its digits, by what stood at its tap before. A new
/// coefficient on the same samples is the cheaper to fuse.
const NEW_COEFFICIENT: u64 = 3;
const NEW_SAMPLES: u64 = 4;

/// The modes stay as they are given unless another order is better. With `cycle`, the first mode
/// follows the last.
pub(crate) fn best_order(bank: &IndexSlice<ModeId, [Vec<Product>]>, cycle: bool) -> Vec<ModeId> {
    let changes_from = |from: &Vec<Product>| bank.iter().map(|to| change(from, to)).collect();
    let distances = Distances {
        table: bank.iter().map(changes_from).collect(),
        cycle,
    };
    let given: Vec<ModeId> = bank.indices().collect();
    let found = distances.short_tour();
    if distances.length(&found) < distances.length(&given) {
        found
    } else {
        given
    }
}

/// What `to` must load after `from`.
fn change(from: &[Product], to: &[Product]) -> u64 {
    to.iter().map(|product| load_cost(product, from)).sum()
}

fn load_cost(product: &Product, in_place: &[Product]) -> u64 {
    let at_its_tap = in_place.binary_search_by_key(&product.tap, |other| other.tap);
    let factor = match at_its_tap.map(|found| in_place[found]) {
        Ok(before) if before == *product => 0,
        Ok(before) if before.mirror == product.mirror => NEW_COEFFICIENT,
        _ => NEW_SAMPLES,
    };
    factor * u64::from(1 + weight(product.coefficient))
}

#[cfg(test)]
mod tests {
    use index_vec::IndexVec;
    use itertools::Itertools;

    use super::*;
    use crate::filter::joint::products::products;

    const MODES: i64 = 20;

    /// It differs from the filters of the next higher and lower `step` in one tap.
    fn filter_at(step: i64) -> Vec<Product> {
        let tap = |position: i64| (position + 1) * 100 + i64::from(position < step);
        products(&(0..MODES).map(tap).collect_vec(), 1)
    }

    #[test]
    fn many_shuffled_modes_fall_back_into_line() {
        let shuffled = (0..MODES).map(|index| (index * 7 + 9) % MODES);
        let steps: IndexVec<ModeId, i64> = shuffled.collect();
        let bank: IndexVec<ModeId, _> = steps.iter().copied().map(filter_at).collect();
        let cycle = false;
        let order = best_order(&bank, cycle);
        for (&from, &to) in order.iter().tuple_windows() {
            assert_eq!(steps[from].abs_diff(steps[to]), 1, "{order:?}");
        }
    }
}
