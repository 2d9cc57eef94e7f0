//! The sets of variables that are worth weighing as parameters.

use std::collections::BTreeSet;

use index_vec::IndexVec;
use itertools::{Itertools, chain};

use crate::kernel::graph::VariableId;

/// With no more variables than this, every set of them is tried.
const ALL_SETS_UP_TO: usize = 6;
const MOST_SETS_OF_A_KIND: usize = 64;

/// Each set is sorted, and leaves some variable to compute on.
pub(crate) fn candidate_sets(
    changes_per_call: &IndexVec<VariableId, f64>,
) -> BTreeSet<Vec<VariableId>> {
    let count = changes_per_call.len();
    let mut sets = if count <= ALL_SETS_UP_TO {
        changes_per_call.indices().powerset().collect()
    } else {
        likely_sets(changes_per_call)
    };
    sets.retain(|set| (1..count).contains(&set.len()));
    for set in &mut sets {
        set.sort();
    }
    sets.into_iter().collect()
}

/// Each slow variable alone, all but a fast one, and all that are slower than some rate.
fn likely_sets(changes_per_call: &IndexVec<VariableId, f64>) -> Vec<Vec<VariableId>> {
    let mut slowest_first = changes_per_call.indices().collect_vec();
    slowest_first.sort_by(|&a, &b| changes_per_call[a].total_cmp(&changes_per_call[b]));

    let slow = slowest_first.iter().take(MOST_SETS_OF_A_KIND);
    let alone = slow.map(|&variable| vec![variable]);

    let all_but = |left_out| changes_per_call.indices().filter(move |&v| v != left_out);
    let fast = slowest_first.iter().rev().take(MOST_SETS_OF_A_KIND);
    let all_but_one = fast.map(|&variable| all_but(variable).collect_vec());

    // Variables of one rate stay together, so the list is cut only where the rate rises.
    let rate_at = |position: usize| changes_per_call[slowest_first[position]];
    let cuts = (1..slowest_first.len()).rev();
    let cuts = cuts.filter(|&cut| rate_at(cut - 1) < rate_at(cut));
    let cuts = cuts.collect_vec();
    let stride = cuts.len().div_ceil(MOST_SETS_OF_A_KIND).max(1);
    let spread_cuts = cuts.into_iter().step_by(stride);
    let slowest_few = spread_cuts.map(|cut| slowest_first[..cut].to_vec());

    chain!(alone, all_but_one, slowest_few).collect()
}
