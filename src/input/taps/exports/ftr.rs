//! Analog Devices' `.ftr`: header lines, then a column of taps to transmit with and one to receive
//! with. The header's `GAIN` is not applied.

use itertools::Itertools;

use crate::error::Result;
use crate::input::taps::hints::Hints;
use crate::input::taps::numeral::{Numeral, words};
use crate::input::taps::set::{Tap, TapSet};
use crate::input::text::{Decimal, Source};
use crate::units::counted;

const HEADER_WORDS: [&str; 6] = ["TX", "RX", "RTX", "RRX", "BWTX", "BWRX"];

pub(in crate::input::taps) fn read(source: &Source, _: Hints) -> Result<Option<Vec<TapSet>>> {
    let states_gain = |line: &str| is_header(line) && line.to_uppercase().contains("GAIN");
    if !source.text.lines().any(states_gain) {
        return Ok(None);
    }
    let mut sets = Vec::new();
    for (offset, line) in source.lines().filter(|(_, line)| !is_header(line)) {
        let row = row_of(source, line)?;
        if row.is_empty() {
            continue;
        }
        if sets.is_empty() {
            sets = empty_sets(row.len());
        }
        if row.len() != sets.len() {
            let cause = format!(
                "this line has {}, and should have {}",
                counted(row.len(), "value"),
                sets.len()
            );
            return Err(source
                .error(offset, cause)
                .help("write `tx,rx` on every line"));
        }
        for (set, tap) in sets.iter_mut().zip(row) {
            set.taps.push(tap);
        }
    }
    Ok(Some(sets))
}

fn is_header(line: &str) -> bool {
    let first = line.split_whitespace().next().unwrap_or("");
    HEADER_WORDS
        .iter()
        .any(|word| first.eq_ignore_ascii_case(word))
}

fn row_of(source: &Source, line: &str) -> Result<Vec<Tap>> {
    let data = line.split('#').next().unwrap_or("");
    words(data)
        .map(|word| Numeral::new(source, word).decimal(Decimal::Point))
        .try_collect()
}

/// A single column serves both directions.
fn empty_sets(columns: usize) -> Vec<TapSet> {
    if columns == 1 {
        return vec![TapSet::unnamed(Vec::new())];
    }
    let named = |name: &str| TapSet {
        name: Some(name.to_owned()),
        taps: Vec::new(),
    };
    vec![named("tx"), named("rx")]
}
