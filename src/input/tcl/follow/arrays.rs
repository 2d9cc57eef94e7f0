//! The `array` command.

use std::collections::VecDeque;

use itertools::Itertools;

use super::foreign::pass_over;
use super::machine::Machine;
use super::stop::Outcome;
use super::tool::Call;
use super::value::TclValue;
use super::variables::{Key, Variables};
use crate::input::tcl::effort;
use crate::input::tcl::list::join_list;
use crate::input::tcl::pure::glob_match;

pub(super) fn array(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let [action, name, rest @ ..] = &call.arguments[..] else {
        return pass_over(machine, call);
    };
    let (Ok(action), Ok(name)) = (action.text(), name.text()) else {
        return pass_over(machine, call);
    };
    let variables = &mut machine.variables;
    let array = variables.key(name);
    match (action, rest) {
        ("set", [pairs]) => set_elements(variables, array, pairs),
        ("unset", []) => variables.write_whole(array, None),
        ("names" | "get" | "size" | "exists", [] | [_]) => {
            let answer = describe(variables, &array, action, rest.first());
            effort::count_steps(variables.elements(&array).count());
            return Ok(answer.unwrap_or_else(|| call.unknown_result()));
        }
        _ => return pass_over(machine, call),
    }
    Ok(TclValue::default())
}

fn set_elements(variables: &mut Variables, array: Key, pairs: &TclValue) {
    match pairs.items() {
        Ok(items) => {
            for (index, value) in items.into_iter().tuples() {
                variables.write(array.element(index.outline()), Some(value));
            }
        }
        Err(why) => variables.write_whole(array, Some(&TclValue::unknown(why))),
    }
}

/// An element that is unknown may not even exist, so nothing is known of an array that has one. Nor
/// is an empty array told from one that was set elsewhere.
fn describe(
    variables: &Variables,
    array: &Key,
    action: &str,
    pattern: Option<&TclValue>,
) -> Option<TclValue> {
    if variables.get(array).is_some() || !variables.exists(array) {
        return None;
    }
    let pattern = pattern.map_or(Ok("*"), TclValue::text).ok()?;
    let by_age = variables
        .elements(array)
        .sorted_by_key(|(_, stored)| stored.birth);
    let elements = by_age.map(|(index, stored)| (index, &stored.value));
    let mut chosen = Vec::new();
    for (index, value) in in_order_of_table(elements) {
        let value = value.text().ok()?;
        if glob_match(pattern, index)? {
            chosen.push([index, value]);
        }
    }
    Some(TclValue::known(&match action {
        "names" => join_list(chosen.iter().map(|[index, _]| index)),
        "get" => join_list(chosen.concat()),
        "size" => chosen.len().to_string(),
        _ => "1".to_owned(),
    }))
}

/// The order in which Tcl 8 lists an array is that of its hash table, and scripts that count as they
/// go depend on it. An entry joins its bucket at the front, and the table grows fourfold when it has
/// three entries to a bucket.
fn in_order_of_table<'a, T>(entries: impl Iterator<Item = (&'a str, T)>) -> Vec<(&'a str, T)> {
    let empty_table = |size| Vec::from_iter((0..size).map(|_| VecDeque::new()));
    let insert = |table: &mut Vec<VecDeque<_>>, entry: (&'a str, T)| {
        let mix = |hash: u32, byte: u8| hash.wrapping_mul(9).wrapping_add(byte.into());
        let bucket = entry.0.bytes().fold(0, mix) as usize % table.len();
        table[bucket].push_front(entry);
    };
    let mut table = empty_table(4);
    for (earlier, entry) in entries.enumerate() {
        insert(&mut table, entry);
        if earlier + 1 == 3 * table.len() {
            let larger = empty_table(4 * table.len());
            for entry in std::mem::replace(&mut table, larger).into_iter().flatten() {
                insert(&mut table, entry);
            }
        }
    }
    table.into_iter().flatten().collect()
}
