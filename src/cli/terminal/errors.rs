//! Errors as people read them, with the line at fault underlined, and as programs do.

use std::io::{IsTerminal, Write};
use std::ops::Range;

use miette::{
    GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteDiagnostic, MietteError,
    MietteSpanContents, Report, SourceCode, SourceSpan, SpanContents,
};
use serde_json::json;

use super::answer::{harmless, print};
use crate::error::{Error, Place};
use crate::report::to_json;

/// A line of this many characters would wrap, and leave its underline astray.
const TOO_LONG_TO_SHOW: usize = 160;
/// The underline runs up to the first of these.
const WORD_ENDS: [char; 6] = [' ', ',', ';', ']', '}', ':'];

/// To standard error.
pub(crate) fn print_error(error: &Error) {
    let handler = GraphicalReportHandler::new_themed(theme())
        .with_wrap_lines(false)
        .with_context_lines(0);
    let mut text = String::new();
    // If standard error fails, there is nowhere left to say so.
    let _ = handler.render_report(&mut text, diagnosis(error).as_ref());
    let _ = std::io::stderr().write_all(text.as_bytes());
}

/// To standard output, as the one object that `--json` promises.
pub(crate) fn print_error_json(error: &Error) {
    let place = error.place();
    let details = json!({
        "message": error.cause(),
        "help": error.remedy(),
        "file": place.map(|place| place.file.to_string_lossy()),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
    });
    // If this fails too, standard error and the exit status still tell of the first failure.
    let _ = print(&to_json(&json!({"error": details})));
}

fn theme() -> GraphicalTheme {
    let wants_colour = std::env::var_os("NO_COLOR").is_none();
    if wants_colour && std::io::stderr().is_terminal() {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    }
}

fn diagnosis(error: &Error) -> Report {
    let mut diagnostic = MietteDiagnostic::new(harmless(&error.to_string()));
    diagnostic.help = error.remedy().map(harmless);
    let Some(excerpt) = error.place().and_then(Excerpt::at) else {
        return Report::new(diagnostic);
    };
    let underline = LabeledSpan::underline(excerpt.word_at_fault());
    Report::new(diagnostic.with_label(underline)).with_source_code(excerpt)
}

/// One line of a file, shown whole.
struct Excerpt {
    text: String,
    /// Both from 0; the column in characters.
    line: usize,
    column: usize,
}

impl Excerpt {
    /// `None` if the line is not worth showing.
    fn at(place: &Place) -> Option<Self> {
        let text = &place.line_text;
        if text.trim().is_empty() || text.chars().count() >= TOO_LONG_TO_SHOW {
            return None;
        }
        Some(Self {
            text: harmless(text),
            line: place.line - 1,
            column: place.column - 1,
        })
    }

    /// In bytes of `text`.
    fn word_at_fault(&self) -> Range<usize> {
        let mut offsets = self.text.char_indices().map(|(offset, _)| offset);
        let start = offsets.nth(self.column).unwrap_or(self.text.len());
        let rest = &self.text[start..];
        let length = rest.find(WORD_ENDS).unwrap_or(rest.len());
        start..start + length
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _span: &SourceSpan,
        _lines_before: usize,
        _lines_after: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let whole = SourceSpan::from(0..self.text.len());
        let first_column = 0;
        let line_count = 1;
        let bytes = self.text.as_bytes();
        let contents = MietteSpanContents::new(bytes, whole, self.line, first_column, line_count);
        Ok(Box::new(contents))
    }
}
