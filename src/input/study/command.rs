//! An item of a study's `solvers`: one of ours by its name, or a command.

use std::path::Path;
use std::sync::Arc;

use itertools::Itertools;
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::Deserialize;
use strum::VariantArray;

use super::expand::blame_on;
use crate::error::{Error, Result, quoted};
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, OneOf, Placed, Value, field};
use crate::keyword::Keyword;
use crate::model::module_table::Solver;
use crate::model::solver_name::SolverName;
use crate::model::study::{CommandPiece, CommandWord, Entrant, Placeholder, SolverCommand};

const EXAMPLE: &str = r#"[./mine, "{table}", "{result}"]"#;

pub(super) enum SolverKeys {
    Ours(Solver),
    Command(CommandKeys),
}
field!(SolverKeys);

impl Field for SolverKeys {
    fn read(node: &Node) -> Result<Self> {
        if let Value::Map(_) = node.value() {
            return node.read().map(Self::Command);
        }
        node.keyword().map(Self::Ours).map_err(|error| {
            let ours = Solver::listed();
            let command = format!("{{name: mine, command: {EXAMPLE}}}");
            error.help(format!(
                "write one of {ours}, or {command}; plans have `placers`"
            ))
        })
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let ours = generator.subschema_for::<OneOf<Solver>>();
        json_schema!({"anyOf": [ours, generator.subschema_for::<CommandKeys>()]})
    }
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct CommandKeys {
    /// What the results call it
    #[schemars(example = &"mine")]
    name: Placed<String>,
    /// A program and its arguments, run in the study file's folder. These are filled in: {table},
    /// {problem}, {result}, {objective}, {dsp}, {max_regions}, {cyclic}, {seed} and {time_limit}
    #[schemars(example = &EXAMPLE)]
    command: Placed<Words>,
}

/// A list, or a line that is split as a shell would split it.
struct Words(Vec<String>);
field!(Words);

impl Field for Words {
    fn read(node: &Node) -> Result<Self> {
        if node.is_list() {
            return node.list()?.iter().map(word).try_collect().map(Self);
        }
        let words = shlex::split(&node.text()?).map(Self);
        words.ok_or_else(|| node.expected(format!("a list, like {EXAMPLE}")))
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        let word = json_schema!({"type": ["string", "number", "boolean"]});
        let line = generator.subschema_for::<String>();
        json_schema!({"anyOf": [{"type": "array", "items": word}, line]})
    }
}

fn word(node: &Node) -> Result<String> {
    if let Value::Map(_) = node.value() {
        let error = node.error("YAML takes braces without quotes for a map");
        return Err(error.help(format!("put the word in quotes, as in {EXAMPLE}")));
    }
    node.text()
}

pub(super) fn entrant(keys: &SolverKeys) -> Result<Entrant> {
    let CommandKeys { name, command } = match keys {
        SolverKeys::Ours(solver) => return Ok(Entrant::Ours(*solver)),
        SolverKeys::Command(keys) => keys,
    };
    let Some((program, arguments)) = command.0.split_first() else {
        let error = command.error("the command is empty");
        return Err(error.help(format!("write it as in {EXAMPLE}")));
    };
    let arguments: Result<_> = arguments.iter().map(|word| parse_word(word)).collect();
    let study_file = &command.node().source().path;
    Ok(Entrant::Command(Arc::new(SolverCommand {
        name: solver_name(name)?,
        program: program.clone(),
        arguments: arguments.map_err(|error| command.blame(error))?,
        folder: study_file.parent().unwrap_or(Path::new("")).to_owned(),
        blame: blame_on(command.node()),
    })))
}

fn solver_name(name: &Placed<String>) -> Result<SolverName> {
    if Solver::from_word(name).is_some() {
        let error = name.error(format!("{} is one of our solvers", quoted(name)));
        return Err(error.help("give yours another name"));
    }
    let checked = SolverName::new(name).filter(|_| !name.contains(char::is_control));
    let most = SolverName::MAX_BYTES;
    checked.ok_or_else(|| {
        name.node()
            .expected(format!("one line of up to {most} bytes"))
    })
}

/// Braces around anything else are text, since scripts and JSON have them too.
fn parse_word(word: &str) -> Result<CommandWord> {
    let mut pieces = Vec::new();
    let mut rest = word;
    while let Some((before, placeholder, after)) = next_placeholder(rest) {
        if !before.is_empty() {
            pieces.push(CommandPiece::Text(before.to_owned()));
        }
        pieces.push(CommandPiece::Filled(placeholder));
        rest = after;
    }
    if pieces.is_empty() && looks_like_placeholder(word) {
        let known = Placeholder::VARIANTS.iter();
        let known = known.map(|one| format!("{{{one}}}")).join(", ");
        let error = Error::bad_input(format!(
            "{} is not a placeholder that we know",
            quoted(word)
        ));
        return Err(error.help(format!("write one of {known}")));
    }
    if !rest.is_empty() {
        pieces.push(CommandPiece::Text(rest.to_owned()));
    }
    Ok(CommandWord(pieces))
}

/// With the text before and after it. A shell's `${result}` is none.
fn next_placeholder(text: &str) -> Option<(&str, Placeholder, &str)> {
    text.match_indices('{').find_map(|(start, _)| {
        let before = &text[..start];
        let (name, after) = text[start + 1..].split_once('}')?;
        let mut known = Placeholder::VARIANTS.iter();
        let placeholder = known.find(|one| one.to_string() == name)?;
        (!before.ends_with('$')).then_some((before, *placeholder, after))
    })
}

/// As `{tabel}` and `--time={time-limit}` do.
fn looks_like_placeholder(word: &str) -> bool {
    let value = word.split_once('=').map_or(word, |(_, value)| value);
    let name = value
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let is_of_names = |c: char| c.is_ascii_alphabetic() || "-_".contains(c);
    name.is_some_and(|name| !name.is_empty() && name.chars().all(is_of_names))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled_count(word: &str) -> usize {
        let parsed = parse_word(word).unwrap();
        assert_eq!(parsed.to_string(), word);
        let is_filled = |piece: &&CommandPiece| matches!(piece, CommandPiece::Filled(_));
        parsed.0.iter().filter(is_filled).count()
    }

    #[test]
    fn only_known_names_in_braces_are_filled_in() {
        assert_eq!(filled_count("--seed={seed}"), 1);
        assert_eq!(filled_count("cat {table} >{result}; echo ${result} {x}"), 2);
        assert_eq!(filled_count(r#"{"seed": {seed}}"#), 1);
        assert_eq!(filled_count("{}"), 0);
        assert!(parse_word("{tabel}").is_err());
        assert!(parse_word("--time={time-limit}").is_err());
    }
}
