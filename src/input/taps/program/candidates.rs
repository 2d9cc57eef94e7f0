//! The lists and tables that a survey found, as candidates.

use std::collections::HashSet;

use super::survey::{Survey, Written};
use super::tables::{Filling, Table, split_number};
use super::tokens::{Kind, Token};
use super::value::{List, ListKind, Value};
use super::words::Words;
use crate::input::taps::evidence::{Candidate, Doubt, rules_out_taps};
use crate::input::taps::hints::Hints;
use crate::input::taps::set::values_of;
use crate::input::taps::shape::{has_linear_phase, is_like_a_first_half};

/// Fewer entries are the states of a machine, or the like.
const FEWEST_CASES: usize = 3;
/// A table with fewer than one entry in so many addresses is a map of registers.
const SPARSEST: usize = 32;

/// The lists in their order, and then the tables.
pub(super) fn candidates_of(
    survey: &mut Survey<'_>,
    tokens: &[Token<'_>],
    hints: Hints,
) -> Vec<Candidate> {
    let lists = gathered(std::mem::take(&mut survey.lists));
    let candidates = lists.into_iter().map(|list| of_list(list, survey, hints));
    let mut candidates = without_copies(candidates);

    let listed = candidates
        .iter()
        .flat_map(|one| one.filters.iter().flatten());
    let mut listed: HashSet<usize> = listed.map(|tap| tap.offset).collect();
    let firsts = first_entries(tokens);
    for mut table in std::mem::take(&mut survey.tables).finish() {
        if firsts.contains(&table.name) {
            table.require_first();
        }
        let numbers = table.values.entries.values().filter_map(Value::number);
        // It is no copy of a list, or of another table.
        if may_hold_taps(&table)
            && numbers
                .filter(|number| listed.insert(number.offset))
                .count()
                > 0
        {
            candidates.push(of_list(as_list(table), survey, hints));
        }
    }
    candidates
}

/// A list of another's entries, such as `(h(0), h(1), …)`, is no filter of its own.
fn without_copies(lists: impl Iterator<Item = Candidate>) -> Vec<Candidate> {
    let mut written = HashSet::new();
    let mut originals = Vec::new();
    for list in lists {
        let offsets = || list.filters.iter().flatten().map(|tap| tap.offset);
        if !offsets().all(|offset| offset < list.offset && written.contains(&offset)) {
            written.extend(offsets().filter(|&offset| offset >= list.offset));
            originals.push(list);
        }
    }
    originals
}

/// The tables whose entry 0 the code speaks of, as `h[0]` or `h0`.
fn first_entries(tokens: &[Token<'_>]) -> HashSet<String> {
    let indexed = tokens.windows(4).filter(|four| {
        matches!(
            [four[1].text, four[2].text, four[3].text],
            ["[", "0", "]"] | ["(", "0", ")"]
        )
    });
    let names = tokens.iter().filter(|token| token.kind == Kind::Name);
    let numbered = names
        .filter_map(|name| split_number(name.text))
        .filter(|&(_, index)| index == 0);
    let indexed = indexed.map(|four| four[0].text.to_owned());
    indexed.chain(numbered.map(|(family, _)| family)).collect()
}

/// A file of `(1, 2)`, `(3, 4)` and so on is one table, and no heap of tiny filters.
fn gathered(lists: Vec<Written>) -> Vec<Written> {
    let is_row =
        |one: &Written| one.name.is_none() && one.doubt.is_none() && one.list.items.len() <= 2;
    if lists.len() <= 2 || !lists.iter().all(is_row) {
        return lists;
    }
    let list = List {
        origin: lists[0].list.origin,
        items: lists.into_iter().map(|row| Value::List(row.list)).collect(),
        kind: ListKind::Array,
    };
    vec![Written {
        name: None,
        context: String::new(),
        list,
        doubt: None,
    }]
}

fn may_hold_taps(table: &Table) -> bool {
    let numbers = || table.values.entries.values().filter_map(Value::number);
    let widest = numbers().filter_map(|number| number.width()).max();
    // Narrower words are flags, or the codes of states.
    let narrowest = if table.filling == Filling::Index {
        3
    } else {
        4
    };
    let is_long_enough =
        table.values.entries.len() >= FEWEST_CASES || table.name.eq_ignore_ascii_case("a");
    let reach = SPARSEST * table.values.entries.len();
    let mut entries = table.values.entries.iter();
    let are_states = table.filling != Filling::Index
        && entries.all(|(&index, value)| value.index() == Some(index));
    is_long_enough
        && !are_states
        && table.values.entries.keys().all(|&index| index < reach)
        && widest.is_none_or(|width| width.0 >= narrowest)
        && numbers().any(|number| number.value != 0.0)
}

fn as_list(table: Table) -> Written {
    let context = if table.is_a_case() || rules_out_taps(&table.context) {
        table.context
    } else {
        String::new()
    };
    Written {
        name: Some(table.name),
        context,
        list: List {
            items: table.values.in_order(table.offset),
            kind: ListKind::Array,
            origin: table.offset,
        },
        doubt: None,
    }
}

fn of_list(written: Written, survey: &Survey<'_>, hints: Hints) -> Candidate {
    let name = written.name.as_deref().unwrap_or("");
    let words = Words {
        stated_width: hints.width,
        are_declared_signed: survey.signed.contains(name),
    };
    let rows = written.list.rows().unwrap_or_else(|| vec![&written.list]);
    let (filters, faults): (Vec<_>, Vec<_>) = rows.iter().map(|row| words.taps(&row.items)).unzip();
    let values = values_of(&filters.concat());
    let is_a_mirrored_half = (survey.mirrored.contains(name) && is_like_a_first_half(&values))
        || (survey.joined.contains(name) && !has_linear_phase(&values));
    let doubt = written.doubt.or_else(|| survey.doubts.get(name).cloned());
    let doubt = doubt.or(is_a_mirrored_half.then_some(Doubt::Unfinished));
    let candidate = Candidate {
        context: written.context,
        fault: faults.into_iter().flatten().next(),
        doubt,
        ..Candidate::new(written.name, written.list.origin, filters)
    };
    match written.list.kind {
        ListKind::Matrix => candidate.oriented(hints.layout),
        ListKind::Array | ListKind::Sequence => candidate.nested(hints.layout),
    }
}
