//! Finds what a command's name stands for, and follows whole files.

use super::doubt::Reach;
use super::files::ScriptFiles;
use super::foreign::pass_over;
use super::machine::Machine;
use super::stop::{Outcome, Stop};
use super::tool::{Call, Tool};
use super::value::TclValue;
use super::{
    arrays, assignments, branches, expression, loops, matching, procedures, scopes, sourcing,
};
use crate::error::{Result, quoted};
use crate::input::tcl::pure::{arranges_only, pure_command};
use crate::input::text::Source;

/// Follows files one after another, as one session of the tool would read them.
pub(in crate::input) struct Follower<'t>(Machine<'t>);

impl<'t> Follower<'t> {
    pub fn new(tool: &'t mut dyn Tool, files: ScriptFiles) -> Self {
        Self(Machine::new(tool, files, run_command))
    }

    /// A file that an earlier one has sourced is not read again.
    pub fn follow(&mut self, source: Source) -> Result<()> {
        let machine = &mut self.0;
        if machine.files.was_read(&source.path) {
            return Ok(());
        }
        machine.files.note_followed_as_given(&source.path);
        let matters = machine.tool.matters(&source.text);
        match sourcing::run_file(machine, source) {
            Err(Stop::Refused(error)) => return Err(error),
            Err(Stop::Raised(at, message)) => {
                let cause = format!("the script stops here: {}", quoted(message.outline()));
                if matters {
                    return Err(at.error(cause).help("mend what it complains of"));
                }
                machine.notes.add(&at, &cause);
            }
            Err(Stop::Exit) if matters => machine.notes.admit_presumptions(),
            _ => {}
        }
        Ok(())
    }

    /// Procedures that matter but are never called are left for their user to call, with values that
    /// are not known. They are followed in doubt, as far as that goes. Returns the notes.
    pub fn finish(self) -> Vec<String> {
        let mut machine = self.0;
        let names: Vec<String> = machine.procedures.keys().cloned().collect();
        for name in names {
            let procedure = &machine.procedures[&name];
            if procedure.was_called || !machine.tool.matters(procedure.body.outline()) {
                continue;
            }
            let shown = quoted(name.trim_start_matches(':'));
            let doubt = format!("whether {shown} is called");
            let call = Call::with_any_arguments(&procedure.defined_at, &name);
            let level = machine.doubts.level();
            let run = |machine: &mut Machine<'_>| procedures::run(machine, &call, &name);
            if machine.perhaps(&doubt, &call.at, run).is_err() {
                let note = format!("nothing calls {shown}, so its pblocks were not checked");
                machine.notes.add(&call.at, &note);
            }
            machine.end_doubts(level, Reach::Catch);
        }
        machine.notes.into_lines()
    }
}

fn run_command(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    if let Some(result) = machine.tool.run(call, &mut machine.notes) {
        return Ok(result?);
    }
    let name = call.name.trim_start_matches("::");
    let procedure = procedures::find(machine, &call.name);
    // Scripts wrap `source` and `puts` to log them, and supply what older versions of Tcl lack.
    let is_global = |full_name: &String| !full_name[2..].contains("::");
    let own_command = own_command(name).filter(|_| procedure.as_ref().is_none_or(is_global));
    match (own_command, procedure) {
        (Some(command), _) => command(machine, call),
        (None, Some(procedure)) => procedures::run(machine, call, &procedure),
        (None, None) if is_subscript(call) => Ok(TclValue::known(&format!("[{name}]"))),
        (None, None) => pass_over(machine, call),
    }
}

/// Vivado takes `gen[$i]` and `bus[$i:0]` for names, since no command is called so.
fn is_subscript(call: &Call) -> bool {
    let is_in_index = |c: char| c.is_ascii_digit() || "*:".contains(c);
    call.arguments.is_empty() && !call.name.is_empty() && call.name.chars().all(is_in_index)
}

fn own_command(name: &str) -> Option<fn(&mut Machine<'_>, &Call) -> Outcome> {
    Some(match name {
        "append" => assignments::append,
        "array" => arrays::array,
        "break" => |_, _| Err(Stop::Break),
        "catch" => branches::catch,
        "continue" => |_, _| Err(Stop::Continue),
        "dict" => assignments::dict,
        "error" => branches::error,
        "eval" => scopes::eval,
        "exit" | "quit" => |_, _| Err(Stop::Exit),
        "expr" => expression::expr,
        "for" => loops::for_loop,
        "foreach" => loops::foreach,
        "global" => scopes::global,
        "if" => branches::branch,
        "incr" => assignments::incr,
        "info" => assignments::info,
        "lappend" => assignments::lappend,
        "lassign" => assignments::lassign,
        "lmap" => loops::lmap,
        "namespace" => scopes::namespace,
        "proc" => procedures::define,
        "puts" => |_, _| Ok(TclValue::default()),
        "read_xdc" => sourcing::read_xdc,
        "regexp" => matching::regexp,
        "regsub" => matching::regsub,
        "return" => procedures::return_from,
        "scan" => matching::scan,
        "set" => assignments::set,
        "source" => sourcing::source,
        "subst" => assignments::subst,
        "switch" => branches::switch,
        "unset" => assignments::unset,
        "uplevel" => scopes::uplevel,
        "upvar" => scopes::upvar,
        "variable" => scopes::variable,
        "while" => loops::while_loop,
        _ if pure_command(name).is_some() => compute,
        _ => return None,
    })
}

fn compute(machine: &mut Machine<'_>, call: &Call) -> Outcome {
    let name = call.name.trim_start_matches("::");
    let command = |words: &[&str]| pure_command(name)?(words);
    let outlines = call.outlines();
    if let ("file", ["exists" | "isfile" | "readable", path]) = (name, &outlines[..]) {
        return sourcing::file_exists(machine, call, path);
    }
    if arranges_only(name, &outlines)
        && let Some(text) = command(&outlines)
    {
        return Ok(TclValue::made_of(&text, &call.arguments));
    }
    let what = || quoted(call.at.text());
    Ok(TclValue::computed(what, &call.arguments, command))
}
