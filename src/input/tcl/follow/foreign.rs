//! Commands that nobody here knows, and Tcl's own in forms that are not followed.

use std::collections::BTreeSet;

use super::machine::Machine;
use super::stop::Outcome;
use super::tool::{Call, cannot_follow};
use super::value::TclValue;
use crate::error::quoted;
use crate::input::tcl::effort;

/// How the names of Vivado's commands begin. None of them runs a script or sets a variable.
const VIVADO_VERBS: &str = "
    add_ close_ connect_ create_ current_ export_ get_ highlight_ import_ launch_ list_ lock_ mark_
    open_ read_ report_ save_ select_ send_ set_ show_ unhighlight_ unselect_ update_ write_";

/// It may not hide anything that matters, and may have changed any variable that it names.
pub(super) fn pass_over(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let name = quoted(&call.name);
    let mut verbs = VIVADO_VERBS.split_whitespace();
    let is_vivados = verbs.any(|verb| call.name.starts_with(verb));
    let may_be_procedure = machine.files.any_is_missing && !is_vivados;
    machine.tool.pass_over(call, may_be_procedure)?;
    if is_vivados {
        return Ok(call.unknown_result());
    }
    let mut words = call.outlines();
    words.push(call.name.rsplit("::").next().unwrap_or_default());
    if words.iter().any(|word| leads_to_matter(machine, word)) {
        let why = match call.name.as_str() {
            "" => "the name of this command is not known".to_owned(),
            _ => format!("pblocks are shaped inside {name}"),
        };
        return Err(cannot_follow(&call.at, why).into());
    }
    for word in call.outlines().into_iter().flat_map(words_of) {
        // To name one element of an array, perhaps by a variable, is to name them all.
        let (variable, _) = word.split_once('(').unwrap_or((word, ""));
        let key = machine.variables.key(variable);
        if machine.variables.exists(&key) {
            let why = format!("{name} may have changed {}", quoted(variable));
            (machine.variables).write_whole(key, Some(&TclValue::unknown(&why)));
        }
    }
    Ok(call.unknown_result())
}

fn words_of(script: &str) -> impl Iterator<Item = &str> {
    let words = script.split(|c: char| c.is_whitespace() || "{}[];\"".contains(c));
    let words = words.filter(|word| !word.is_empty());
    words.inspect(|_| effort::count_steps(1))
}

/// The script matters, or a procedure that it may call does, in whatever namespace.
fn leads_to_matter(machine: &Machine<'_>, script: &str) -> bool {
    let last_part = |name: &str| name.rsplit("::").next().unwrap_or_default().to_owned();
    let mut pending = vec![script];
    let mut seen = BTreeSet::new();
    while let Some(script) = pending.pop() {
        if effort::afford(script.len()).is_none() {
            break;
        }
        if machine.tool.matters(script) {
            return true;
        }
        let called: BTreeSet<String> = words_of(script).map(last_part).collect();
        effort::count_steps(called.len() + machine.procedures.len() / 8);
        for (name, procedure) in &machine.procedures {
            let (_, own_name) = name.rsplit_once("::").unwrap_or_default();
            if called.contains(own_name) && seen.insert(name) {
                pending.push(procedure.body.outline());
            }
        }
    }
    false
}
