//! A command's result, and how it reaches standard output.

use std::io::Write;

use serde::Serialize;

use crate::report::to_json;

/// A command's result, for people and for programs.
pub(crate) struct Answer {
    pub text: String,
    pub json: String,
    /// Without it, the answer is still printed, and the command exits with 1.
    pub success: bool,
}

impl Answer {
    pub fn new(report: &impl Serialize, lines: &[String]) -> Self {
        let text = lines.join("\n") + "\n";
        Self {
            text: harmless(&text),
            json: to_json(report),
            success: true,
        }
    }
}

/// Without control characters: users' text must not steer the terminal.
pub(super) fn harmless(text: &str) -> String {
    let steers = |c: char| c.is_control() && c != '\n' && c != '\t';
    text.replace(steers, "\u{fffd}")
}

/// A closed pipe is the reader's choice, not an error.
pub(crate) fn print(text: &str) {
    let mut out = std::io::stdout().lock();
    let _ = out.write_all(text.as_bytes()).and_then(|()| out.flush());
}
