//! `if`, `switch`, `catch` and `error`: one way where the choice is known, and else all of them.

use itertools::Itertools;

use super::doubt::{Reach, join};
use super::expression::condition;
use super::foreign::pass_over;
use super::machine::Machine;
use super::stop::{Outcome, Stop};
use super::tool::Call;
use super::value::TclValue;
use crate::input::tcl::effort;
use crate::input::tcl::pure::{Expression, glob_match};

/// A body, with the test that leads to it unless it is the `else`.
struct Clause<'a> {
    test: Option<&'a TclValue>,
    body: &'a TclValue,
}

pub(super) fn branch(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let Some(clauses) = clauses(&call.arguments) else {
        return pass_over(machine, call);
    };
    let outcome = run_clauses(machine, call, &clauses);
    if machine.tool.matters(call.at.text()) {
        machine.notes.admit_presumptions();
    }
    outcome
}

fn clauses(mut words: &[TclValue]) -> Option<Vec<Clause<'_>>> {
    let accept = |words: &mut &[TclValue], keyword| {
        let is_next = words.first().is_some_and(|word| word.outline() == keyword);
        is_next && words.split_off_first().is_some()
    };
    let mut clauses = Vec::new();
    while clauses.is_empty() || accept(&mut words, "elseif") {
        let test = words.split_off_first();
        accept(&mut words, "then");
        let body = words.split_off_first()?;
        clauses.push(Clause { test, body });
    }
    accept(&mut words, "else");
    let last = words.split_off_first();
    clauses.extend(last.map(|body| Clause { test: None, body }));
    words.is_empty().then_some(clauses)
}

fn run_clauses(machine: &mut Machine<'_>, call: &Call, clauses: &[Clause<'_>]) -> Outcome {
    let mut is_presumed = false;
    for (position, clause) in clauses.iter().enumerate() {
        let holds = match clause.test {
            Some(test) => condition(machine, test, &call.at)?,
            None => TclValue::flag(true),
        };
        is_presumed |= holds.presumption().is_some();
        match holds.text() {
            Ok("0") => {}
            Ok(_) => {
                return match machine.run_body(clause.body, &call.at) {
                    // A presumption that stops the script was evidently wrong.
                    Err(stop) if is_presumed && stop.gives_up(machine.surroundings) => {
                        Ok(call.unknown_result())
                    }
                    outcome => outcome,
                };
            }
            Err(why) => {
                let later = &clauses[position + 1..];
                let run_way = |machine: &mut Machine<'_>, way| match way {
                    0 => machine.run_body(clause.body, &call.at),
                    _ => run_clauses(machine, call, later),
                };
                return one_of(machine, call, why, 2, &run_way);
            }
        }
    }
    Ok(TclValue::default())
}

/// Follows each of `count` ways from the same state, and goes on with what they agree on.
fn one_of(
    machine: &mut Machine<'_>,
    call: &Call,
    why: &str,
    count: usize,
    run_way: &dyn Fn(&mut Machine<'_>, usize) -> Outcome,
) -> Outcome {
    let doubt = doubt_of(call, why);
    let level = machine.doubts.level();
    let mut ways = Vec::new();
    let mut furthest = Reach::Branch;
    let mut any_goes_on = false;
    for way in 0..count {
        let start = (machine.doubts).open(&doubt, Reach::Branch, &mut machine.variables);
        let outcome = machine.nested(&call.at, |machine| run_way(machine, way));
        any_goes_on |= outcome.is_ok();
        let own_reach = match outcome {
            Ok(_) => Some(Reach::Branch),
            Err(stop) => machine.reach_of(stop, &call.at)?,
        };
        let inner_reach = machine.doubts.abandon(level);
        let changes = machine.variables.undo(start);
        if own_reach.is_some() || inner_reach > Some(Reach::Branch) {
            ways.push(changes);
        }
        furthest = own_reach.max(inner_reach).unwrap_or(furthest).max(furthest);
    }
    if furthest > Reach::Branch {
        (machine.doubts).open(&doubt, furthest, &mut machine.variables);
    }
    join(&ways, &doubt, &mut machine.variables);
    machine.doubts.rest_journal(&mut machine.variables);
    match furthest {
        Reach::Branch if !any_goes_on => Err(Stop::Return(call.unknown_result())),
        _ => Ok(call.unknown_result()),
    }
}

/// Reasons that quote reasons would grow without end, so only the first cause is kept.
pub(super) fn doubt_of(call: &Call, why: &str) -> String {
    const BECAUSE: &str = " that cannot be decided, as ";
    let first_cause = why.rsplit(BECAUSE).next().unwrap_or(why);
    let article = if call.name == "if" { "an" } else { "a" };
    format!("{article} `{}`{BECAUSE}{first_cause}", call.name)
}

pub(super) fn switch(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    const OPTIONS: [&str; 5] = ["-exact", "-glob", "-regexp", "-nocase", "--"];
    let mut options = call.outlines();
    options.truncate(
        options
            .iter()
            .take_while(|word| OPTIONS.contains(word))
            .count(),
    );
    let (subject, cases) = match &call.arguments[options.len()..] {
        [subject, list] => (subject, list.items().unwrap_or_default()),
        [subject, cases @ ..] => (subject, cases.to_vec()),
        [] => return pass_over(machine, call),
    };
    if cases.is_empty() || cases.len() % 2 == 1 {
        return pass_over(machine, call);
    }
    let (patterns, bodies): (Vec<_>, Vec<_>) = cases.iter().tuples().unzip();
    let run_case = |machine: &mut Machine<'_>, case: usize| {
        // A dash stands for the next body.
        let mut from_here = bodies[case..].iter().inspect(|_| effort::count_bytes(1));
        match from_here.find(|body| body.outline() != "-") {
            Some(body) => machine.run_body(body, &call.at),
            None => Ok(TclValue::default()),
        }
    };
    if let Some(presumption) = subject.presumption() {
        machine.notes.presume(&call.at, presumption);
    }
    let has_default = patterns
        .last()
        .is_some_and(|last| last.outline() == "default");
    let tested = patterns.len() - usize::from(has_default);
    for (case, &pattern) in patterns[..tested].iter().enumerate() {
        let fits = |texts: &[&str]| Some(case_fits(&options, texts[0], texts[1])?.to_string());
        let what = || "a pattern".to_owned();
        match TclValue::computed(what, &[pattern.clone(), subject.clone()], fits).text() {
            Ok("true") => return run_case(machine, case),
            Ok(_) => {}
            Err(why) => {
                let run_way = |machine: &mut Machine<'_>, way| run_case(machine, case + way);
                return one_of(machine, call, why, tested - case + 1, &run_way);
            }
        }
    }
    run_case(machine, tested)
}

fn case_fits(options: &[&str], pattern: &str, subject: &str) -> Option<bool> {
    effort::afford(options.len() + pattern.len() + subject.len())?;
    let ignores_case = options.contains(&"-nocase");
    if options.contains(&"-regexp") {
        return Some(
            !Expression::new(pattern, subject, ignores_case)?
                .groups()
                .is_empty(),
        );
    }
    let [pattern, subject] = [pattern, subject].map(|text| match ignores_case {
        true => text.to_lowercase(),
        false => text.to_owned(),
    });
    match options.contains(&"-glob") {
        true => glob_match(&pattern, &subject),
        false => Some(pattern == subject),
    }
}

pub(super) fn catch(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let Some((body, names)) = call.arguments.split_first() else {
        return pass_over(machine, call);
    };
    let level = machine.doubts.level();
    let unknown_before = machine.unknown_results;
    let outer = machine.surroundings;
    machine.surroundings.in_catch = true;
    let outcome = machine.run_body(body, &call.at);
    machine.surroundings = outer;
    let is_sure = machine.unknown_results == unknown_before;
    machine.end_doubts(level, Reach::Catch);

    let (code, result) = match outcome {
        Ok(result) => ("0", result),
        Err(Stop::Raised(_, message)) => ("1", message),
        Err(Stop::Return(result)) => ("2", result),
        Err(Stop::Break) => ("3", TclValue::default()),
        Err(Stop::Continue) => ("4", TclValue::default()),
        Err(stop) => return Err(stop),
    };
    let unsure = call.unknown_result();
    let mut results = is_sure.then_some(result).into_iter();
    for name in names {
        let value = results.next().unwrap_or(unsure.clone());
        machine.variables.set(name, value);
    }
    Ok(if is_sure {
        TclValue::known(code)
    } else {
        unsure
    })
}

pub(super) fn error(_: &mut Machine<'_>, call: &Call) -> Outcome {
    let message = call.arguments.first().cloned().unwrap_or_default();
    Err(Stop::Raised(call.at.clone(), message))
}
