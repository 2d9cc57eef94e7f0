//! Goes through commands in order: substitutes their words, hands each on, and keeps to the limits.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::doubt::{DoubtLevel, Doubts, Reach};
use super::files::ScriptFiles;
use super::notes::Notes;
use super::script::{Location, ScriptText};
use super::stop::{Outcome, Stop, Surroundings};
use super::tool::{Call, Tool, cannot_follow};
use super::value::{GAP, TclValue};
use super::variables::Variables;
use crate::input::tcl::effort::{self, Allowance, BYTES_PER_STEP};
use crate::input::tcl::syntax::{self, TclCommand, TclPart};
use crate::units::grouped;

/// A step is a command, a term of an expression, a write to a variable, or [`BYTES_PER_STEP`].
const MAX_STEPS: usize = 3_000_000;
const BYTES_PER_WORD: usize = 2;
/// Of brackets, bodies, calls, parentheses and files within each other.
const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Activation {
    /// As it was when the call began.
    pub level: DoubtLevel,
    /// Nothing is known of its arguments, so it stands for every deeper call too.
    pub is_general: bool,
}

pub(super) struct Procedure {
    /// Each with its default.
    pub parameters: Vec<(TclValue, Option<TclValue>)>,
    pub body: TclValue,
    pub defined_at: Location,
    /// Why another definition may be the one that holds.
    pub doubt: Option<Rc<str>>,
    pub was_called: bool,
    /// The innermost call of it that has not ended.
    pub running: Option<Activation>,
}

/// The text is kept, so that no other takes its address.
type ParsedScripts = BTreeMap<(*const ScriptText, usize, usize), (Location, Rc<[TclCommand]>)>;

pub(super) struct Machine<'t> {
    pub tool: &'t mut dyn Tool,
    pub variables: Variables,
    /// By their full names.
    pub procedures: BTreeMap<String, Procedure>,
    pub doubts: Doubts,
    pub files: ScriptFiles,
    pub notes: Notes,
    pub surroundings: Surroundings,
    /// Counts the commands with an unknown result, any of which may have failed.
    pub unknown_results: usize,
    run_command: fn(&mut Machine<'_>, &Call) -> Outcome,
    parsed: ParsedScripts,
    _allowance: Allowance,
    /// It has said that the steps are spent.
    has_refused: bool,
    depth: usize,
}

impl<'t> Machine<'t> {
    pub fn new(
        tool: &'t mut dyn Tool,
        files: ScriptFiles,
        run_command: fn(&mut Machine<'_>, &Call) -> Outcome,
    ) -> Self {
        Self {
            tool,
            variables: Variables::new(),
            procedures: BTreeMap::new(),
            doubts: Doubts::default(),
            files,
            notes: Notes::default(),
            surroundings: Surroundings::default(),
            unknown_results: 0,
            run_command,
            parsed: ParsedScripts::new(),
            _allowance: Allowance::of_steps(MAX_STEPS),
            has_refused: false,
            depth: 0,
        }
    }

    pub fn spend(&mut self, steps: usize, at: &Location) -> Outcome<()> {
        effort::count_steps(steps);
        if !effort::is_spent() {
            return Ok(());
        }
        self.has_refused = true;
        let limit = grouped(MAX_STEPS as u64);
        let error = at.error(format!("following this Tcl takes over {limit} steps"));
        Err(error.help("check that its loops end").into())
    }

    pub fn nested<T>(
        &mut self,
        at: &Location,
        inner: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        if self.depth == MAX_DEPTH {
            let error = at.error(format!("calls and bodies nest over {MAX_DEPTH} deep"));
            let remedy = "check that no procedure or file calls itself without end";
            return Err(error.help(remedy).into());
        }
        self.spend(1, at)?;
        self.depth += 1;
        let outcome = inner(self);
        self.depth -= 1;
        outcome
    }

    /// Runs something that may or may not happen.
    pub fn perhaps(
        &mut self,
        why: &str,
        at: &Location,
        inner: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        let level = self.doubts.level();
        self.doubts.open(why, Reach::Branch, &mut self.variables);
        let outcome = inner(self);
        self.end_doubts(level, Reach::Branch);
        outcome.or_else(|stop| self.may_have_stopped(stop, why, at))
    }

    /// Goes on after a stop that may not have been reached, with all that it would skip in doubt.
    pub fn may_have_stopped(&mut self, stop: Stop, why: &str, at: &Location) -> Outcome {
        if let Some(reach) = self.reach_of(stop, at)? {
            self.doubts.open(why, reach, &mut self.variables);
        }
        Ok(TclValue::unknown(&format!("its result depends on {why}")))
    }

    /// How much is in doubt after a stop that may have happened; `None` if it is taken not to have.
    pub fn reach_of(&mut self, stop: Stop, at: &Location) -> Outcome<Option<Reach>> {
        if !stop.gives_up(self.surroundings) {
            return stop.reach().map(Some);
        }
        if let Stop::Return(_) = stop {
            (self.notes).presume(at, "the script is taken to go on past this test");
        }
        Ok(None)
    }

    pub fn end_doubts(&mut self, level: DoubtLevel, end: Reach) -> bool {
        self.doubts.close(level, end, &mut self.variables)
    }

    /// Runs a value as a script, for the command at `user`.
    pub fn run_body(&mut self, body: &TclValue, user: &Location) -> Outcome {
        let script = body.as_script(user);
        let Some(why) = body.why_unknown() else {
            return self.run_script(&script);
        };
        let doubt = format!("a script that is not known, as {why}");
        self.perhaps(&doubt, user, |machine| machine.run_script(&script))?;
        Ok(TclValue::unknown(why))
    }

    pub fn run_script(&mut self, script: &Location) -> Outcome {
        let commands = self.parse(script)?;
        self.run_commands(&commands, script)
    }

    fn parse(&mut self, script: &Location) -> Outcome<Rc<[TclCommand]>> {
        let Range { start, end } = script.span;
        let key = (Rc::as_ptr(&script.whole), start, end);
        if let Some((_, commands)) = self.parsed.get(&key) {
            return Ok(commands.clone());
        }
        // Text that is put together has no limit of words, as a file has.
        let rate = if script.is_in_file() {
            BYTES_PER_STEP
        } else {
            BYTES_PER_WORD
        };
        self.spend(script.text().len() / rate, script)?;
        let parsed = syntax::parse_within(&script.whole.source, start..end);
        let commands: Rc<[_]> = match parsed.inspect_err(|_| effort::count_place(end)) {
            Ok(commands) => commands.into(),
            Err(error) if self.must_parse(script) => return Err(error.into()),
            Err(error) => return Err(self.fail(script, error.cause())),
        };
        if script.is_in_file() {
            self.parsed.insert(key, (script.clone(), commands.clone()));
        }
        Ok(commands)
    }

    /// Tcl finds a fault in a body only if it comes to run it.
    fn must_parse(&self, script: &Location) -> bool {
        let is_whole = script.span.len() == script.whole.source.text.len();
        script.is_in_file() && (is_whole || self.tool.matters(script.text()))
    }

    /// As the script's own `error` would.
    pub fn fail(&self, at: &Location, message: &str) -> Stop {
        if self.tool.matters(at.text()) {
            return cannot_follow(at, message).into();
        }
        Stop::Raised(at.clone(), TclValue::known(message))
    }

    /// A script's value is that of its last command.
    fn run_commands(&mut self, commands: &[TclCommand], script: &Location) -> Outcome {
        self.nested(script, |machine| {
            let mut value = TclValue::default();
            for command in commands {
                let call = machine.substitute_command(command, script)?;
                let outcome = (machine.run_command)(machine, &call);
                value = outcome.map_err(|stop| machine.true_stop(stop, &call.at))?;
                machine.unknown_results += usize::from(value.text().is_err());
                machine.spend(1 + value.outline().len() / bytes_per_step(&call), &call.at)?;
            }
            Ok(value)
        })
    }

    /// A command that ran out of steps fails for a false reason, such as a pblock that it missed.
    fn true_stop(&mut self, stop: Stop, at: &Location) -> Stop {
        // The bodies around it would each put their own place on the error.
        if self.has_refused {
            return stop;
        }
        self.spend(0, at).err().unwrap_or(stop)
    }

    fn substitute_command(&mut self, command: &TclCommand, script: &Location) -> Outcome<Call> {
        let at = script.moved_to(command.span.clone());
        let mut words = Vec::new();
        let mut open_end = None;
        for (position, word) in command.words.iter().enumerate() {
            let written = script.moved_to(command.word_spans[position].clone());
            let value = self.substitute(word, &written)?;
            if command.expanded.binary_search(&position).is_err() {
                words.push(value);
                continue;
            }
            match value.items() {
                Ok(items) => {
                    self.spend(items.len(), &at)?;
                    words.extend(items);
                }
                Err(why) => {
                    open_end.get_or_insert((words.len(), why.to_owned()));
                    words.push(value.clone());
                }
            }
        }
        if let Some((start, why)) = &open_end {
            let rest = words.split_off(*start);
            let outlines: Vec<&str> = rest.iter().map(TclValue::outline).collect();
            words.push(TclValue::outlined(&outlines.join(" "), why));
        }
        let mut words = words.into_iter();
        let name = words.next().unwrap_or_default();
        Ok(Call {
            at,
            name: name.text().unwrap_or_default().to_owned(),
            arguments: words.collect(),
            doubt: self.doubts.innermost(),
            is_open_ended: open_end.is_some(),
        })
    }

    /// `written` is where the word stands, with its braces or quotes.
    pub fn substitute(&mut self, word: &[TclPart], written: &Location) -> Outcome {
        let mut parts = Vec::new();
        for part in word {
            let value = match part {
                TclPart::Text(text) if text.contains(GAP) => {
                    TclValue::outlined(text, "a part of this script is not known")
                }
                TclPart::Text(text) => TclValue::known(text),
                TclPart::Variable(name) => self.read_variable(name, written)?,
                TclPart::Script(commands) => self.run_commands(commands, written)?,
            };
            self.spend(value.outline().len() / BYTES_PER_STEP, written)?;
            parts.push(value);
        }
        if parts.len() != 1 {
            let text: String = parts.iter().map(TclValue::outline).collect();
            return Ok(TclValue::made_of(&text, &parts));
        }
        let mut value = parts.remove(0);
        let Range { start, end } = written.span;
        if matches!(word, [TclPart::Text(_)]) && written.text().starts_with('{') {
            value.origin = Some(written.moved_to(start + 1..end - 1));
        }
        Ok(value)
    }

    /// As `subst` does.
    pub fn substitute_text(&mut self, text: &str, user: &Location) -> Outcome {
        let whole = user.with_text(text);
        let word = syntax::parse_as_word(&whole.whole.source);
        let word = word.map_err(|error| self.fail(&whole, error.cause()))?;
        self.nested(user, |machine| {
            machine.substitute(&word, &whole.moved_to(0..0))
        })
    }

    fn read_variable(&mut self, name: &str, at: &Location) -> Outcome {
        if !name.contains(['$', '[']) || !name.ends_with(')') {
            return Ok(self.variables.read(name));
        }
        Ok(match self.substitute_text(name, at)?.text() {
            Ok(name) => self.variables.read(name),
            Err(why) => TclValue::unknown(why),
        })
    }
}

/// A value that grows takes the place of its old self, unless the journal keeps that too.
fn bytes_per_step(call: &Call) -> usize {
    match call.name.as_str() {
        "append" | "lappend" if call.doubt.is_none() => 32 * BYTES_PER_STEP,
        _ => BYTES_PER_STEP,
    }
}
