//! Errors are data: a kind, a cause, a place and a remedy. Only `cli` renders them.

use std::fmt;
use std::path::{Path, PathBuf};

/// The result of anything that can fail in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Whose move it is after an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file, option or the environment is wrong. The command exits with 2.
    BadInput,
    /// The request was understood, but does not fit, is illegal or mismatches. The command exits
    /// with 1.
    Unmet,
    /// A fault in modeweave: a checker refused what a search proposed. The command exits with 3.
    Internal,
}

/// A position in a user's file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    /// The file, as the user named it.
    pub file: PathBuf,
    /// Counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    pub(crate) line_text: String,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.display(), self.line, self.column)
    }
}

/// Why a request failed, where, and what to do about it.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}{cause}", place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default())]
pub struct Error {
    kind: ErrorKind,
    cause: String,
    remedy: Option<String>,
    place: Option<Box<Place>>,
}

impl Error {
    pub(crate) fn bad_input(cause: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::BadInput,
            cause: cause.into(),
            remedy: None,
            place: None,
        }
    }

    pub(crate) fn unmet(cause: impl Into<String>) -> Self {
        Self {
            kind: ErrorKind::Unmet,
            ..Self::bad_input(cause)
        }
    }

    /// A checker refused what a search proposed, or the code panicked.
    pub(crate) fn internal(cause: impl fmt::Display) -> Self {
        let error = Self::bad_input(format!("an internal check failed: {cause}"))
            .help("this is a fault in modeweave; please report it with your input");
        Self {
            kind: ErrorKind::Internal,
            ..error
        }
    }

    pub(crate) fn io(action: &str, path: &Path, error: &std::io::Error) -> Self {
        let remedy = match error.kind() {
            std::io::ErrorKind::StorageFull | std::io::ErrorKind::QuotaExceeded => {
                "make room on the disk"
            }
            std::io::ErrorKind::NotFound if path.starts_with("examples") => {
                "check the path; `modeweave init --examples` writes the manual's examples"
            }
            std::io::ErrorKind::NotFound => "check the path",
            _ => "check the path and its permissions",
        };
        Self::bad_input(format!("cannot {action} {}: {error}", path.display())).help(remedy)
    }

    pub(crate) fn help(mut self, remedy: impl Into<String>) -> Self {
        self.remedy = Some(remedy.into());
        self
    }

    /// Keeps an earlier place, which is the more exact one.
    pub(crate) fn at(mut self, place: Place) -> Self {
        self.place.get_or_insert(Box::new(place));
        self
    }

    pub(crate) fn context(mut self, subject: impl fmt::Display) -> Self {
        self.cause = format!("{subject}: {}", self.cause);
        self
    }

    /// Whether the input was wrong, or could not be satisfied.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What went wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.cause
    }

    /// What to change.
    pub fn remedy(&self) -> Option<&str> {
        self.remedy.as_deref()
    }

    /// Where in the user's file, if a file is at fault.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_deref()
    }
}

/// How a loop over candidates drops those that do not fit, and nothing else.
pub(crate) trait Attempt<T> {
    /// The outer error is a fault or bad input, and must be passed on. The inner one says why this
    /// candidate does not fit.
    fn attempt(self) -> Result<Result<T>>;
}

impl<T> Attempt<T> for Result<T> {
    fn attempt(self) -> Result<Result<T>> {
        match self {
            Err(error) if error.kind != ErrorKind::Unmet => Err(error),
            outcome => Ok(outcome),
        }
    }
}

/// Whether `typed` is so like `meant` that we may suggest it.
pub(crate) fn is_a_slip(typed: &str, meant: &str) -> bool {
    const LEAST_LIKENESS: f64 = 0.75;
    let typed = comparable(typed);
    typed.contains(meant) || strsim::jaro_winkler(&typed, meant) >= LEAST_LIKENESS
}

/// In lower case, and short enough to compare quickly.
fn comparable(typed: &str) -> String {
    const MOST_COMPARED: usize = 64;
    typed.to_lowercase().chars().take(MOST_COMPARED).collect()
}

/// The known words most like `typed`, best first.
pub(crate) fn nearest<'a>(
    typed: &str,
    known: impl IntoIterator<Item = &'a str>,
    most: usize,
) -> Vec<&'a str> {
    let typed = comparable(typed);
    let mut scored: Vec<_> = known
        .into_iter()
        .map(|word| {
            let edits = strsim::normalized_damerau_levenshtein(&typed, word);
            (edits + strsim::jaro_winkler(&typed, word), word)
        })
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored
        .into_iter()
        .take(most)
        .map(|(_, word)| word)
        .collect()
}

/// A user's text in backquotes, cut to a length that suits a message.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String = text
        .chars()
        .take(60)
        .map(|c| if c.is_control() { '\u{fffd}' } else { c })
        .collect();
    format!(
        "`{shown}{}`",
        if text.chars().nth(60).is_some() {
            "…"
        } else {
            ""
        }
    )
}
