//! Who gives meaning to the commands that are not Tcl's own.

use std::fmt::Display;
use std::rc::Rc;

use super::notes::Notes;
use super::script::Location;
use super::value::TclValue;
use crate::error::{Error, Result, quoted};

/// A command whose words are substituted, as far as they can be known.
pub(in crate::input) struct Call {
    pub at: Location,
    /// Empty if it is unknown.
    pub name: String,
    pub arguments: Vec<TclValue>,
    /// Why it is not known whether the script comes here, or how often.
    pub doubt: Option<Rc<str>>,
    /// The last argument stands for an unknown number of them.
    pub(super) is_open_ended: bool,
}

impl Call {
    pub(super) fn with_any_arguments(at: &Location, name: &str) -> Self {
        let why = format!(
            "the arguments of {} are not known",
            quoted(name.trim_start_matches(':'))
        );
        Self {
            at: at.clone(),
            name: name.to_owned(),
            arguments: vec![TclValue::unknown(&why)],
            doubt: None,
            is_open_ended: true,
        }
    }

    pub fn outlines(&self) -> Vec<&str> {
        self.arguments.iter().map(TclValue::outline).collect()
    }

    /// The texts of the arguments, or why one is not known.
    pub fn texts(&self) -> Result<Vec<&str>, &str> {
        self.arguments.iter().map(TclValue::text).collect()
    }

    pub fn unknown_result(&self) -> TclValue {
        TclValue::unknown(&format!(
            "the result of {} is not known",
            quoted(&self.name)
        ))
    }
}

pub(in crate::input) trait Tool {
    /// `None` for a command that is not the tool's. It is asked before any procedure of that name,
    /// since scripts define stand-ins for use outside the tool.
    fn run(&mut self, call: &Call, notes: &mut Notes) -> Option<Result<TclValue>>;

    /// Whether a script might do something that must not be missed.
    fn matters(&self, script: &str) -> bool;

    /// Fails if a command that nobody knows cannot be passed over. It `may_be_procedure` of a file
    /// that was not found.
    fn pass_over(&self, call: &Call, may_be_procedure: bool) -> Result<()>;
}

pub(in crate::input) fn cannot_follow(at: &Location, why: impl Display) -> Error {
    at.error(format!("cannot follow this Tcl: {why}")).help(
        "modeweave never runs the file: set what it lacks in a file given before it, spell the \
         pblocks out, or check what Vivado's write_xdc makes of them",
    )
}
