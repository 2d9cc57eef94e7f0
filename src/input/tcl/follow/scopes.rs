//! Namespaces, and the commands that reach from one scope into another.

use std::iter::successors;

use super::foreign::pass_over;
use super::machine::Machine;
use super::stop::Outcome;
use super::tool::Call;
use super::value::TclValue;
use crate::input::tcl::effort;

pub(super) fn in_namespace(machine: &Machine<'_>, name: &str) -> String {
    let namespace = &machine.variables.frame().namespace;
    match name.starts_with("::") || effort::afford(namespace.len()).is_none() {
        true => name.to_owned(),
        false => format!("{namespace}::{name}"),
    }
}

fn link(machine: &mut Machine<'_>, local: &str, frame: usize, target: &str) {
    let variables = &mut machine.variables;
    let key = variables.key_in(frame, target);
    let local = local.rsplit("::").next().unwrap_or(local).to_owned();
    variables.frames[variables.current].links.insert(local, key);
}

pub(super) fn global(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    for name in call.outlines() {
        link(machine, name, 0, name);
    }
    Ok(TclValue::default())
}

pub(super) fn variable(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    for pair in call.arguments.chunks(2) {
        let name = in_namespace(machine, pair[0].outline());
        link(machine, &name, 0, &name);
        if let Some(value) = pair.get(1) {
            let name = TclValue::made_of(&name, [&pair[0]]);
            machine.variables.set(&name, value.clone());
        }
    }
    Ok(TclValue::default())
}

/// The frame that the first word names, as `1` or `#0`, and the other words; or else the caller's
/// frame and all of them.
fn split_level<'a>(
    machine: &Machine<'_>,
    words: &'a [TclValue],
) -> Option<(usize, &'a [TclValue])> {
    let variables = &machine.variables;
    let callers = successors(Some(variables.current), |&frame| {
        variables.frames[frame].caller
    });
    let mut callers: Vec<usize> = callers.collect();
    let level = words.first()?.text().ok()?;
    if level.starts_with('#') {
        callers.reverse();
    }
    match level.trim_start_matches('#').parse::<usize>() {
        Ok(steps) => Some((*callers.get(steps)?, &words[1..])),
        Err(_) => Some((*callers.get(1)?, words)),
    }
}

pub(super) fn upvar(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let Some((frame, names)) = split_level(machine, &call.arguments) else {
        return pass_over(machine, call);
    };
    for pair in names.chunks_exact(2) {
        if pair[0].text().is_ok() {
            link(machine, pair[1].outline(), frame, pair[0].outline());
        } else {
            // Whatever it names may be written from here on.
            let own = std::mem::replace(&mut machine.variables.current, frame);
            machine.variables.set(&pair[0], call.unknown_result());
            machine.variables.current = own;
        }
    }
    Ok(TclValue::default())
}

pub(super) fn uplevel(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let Some((frame, words)) = split_level(machine, &call.arguments) else {
        return pass_over(machine, call);
    };
    let own = std::mem::replace(&mut machine.variables.current, frame);
    let outcome = run_words(machine, call, words);
    machine.variables.current = own;
    outcome
}

pub(super) fn eval(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    run_words(machine, call, &call.arguments)
}

fn run_words(machine: &mut Machine<'_>, call: &Call, words: &[TclValue]) -> Outcome {
    if let [script] = words {
        return machine.run_body(script, &call.at);
    }
    let trimmed: Vec<&str> = words.iter().map(|word| word.outline().trim()).collect();
    machine.run_body(&TclValue::made_of(&trimmed.join(" "), words), &call.at)
}

pub(super) fn namespace(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    match call.outlines()[..] {
        ["eval", name, _, ..] => {
            let name = in_namespace(machine, name);
            machine.variables.enter(name.trim_end_matches(':'), false);
            let outcome = run_words(machine, call, &call.arguments[2..]);
            machine.variables.leave();
            outcome
        }
        _ => pass_over(machine, call),
    }
}
