//! C's preprocessor. System headers are never read, so that a kernel means the same on every
//! machine; `prelude.h` has what a kernel needs of them.

mod conditions;
mod dialect;
mod directives;
mod macros;
mod text;
mod tokens;

pub(super) use conditions::CONDITION_VARIABLE;
pub(super) use directives::preprocess;
pub(super) use text::ParserText;
pub(super) use tokens::is_name;
