//! Goes through a script once, into its procedures and branches, following variables, lists and the
//! commands that create and configure cells.

use std::mem;
use std::ops::Range;

use itertools::Itertools;

use super::cells::{Cells, ScriptCore, as_property};
use super::values::{ScriptValue, Variables, joined, size_of_word};
use crate::error::Result;
use crate::input::fir_compiler::parameters::{IP_NAME, Written, cannot_follow};
use crate::input::tcl::{self, MAX_NESTING, TclCommand, TclPart};
use crate::input::text::Source;

/// All that substitutions may copy. A few lines could otherwise double a value without end.
const MAX_COPIED_BYTES: usize = 128 << 20;
/// Each core gets a copy of the part's name, and no real one is half as long.
const LONGEST_PART: usize = 100;
/// Only a script within braces that has one of these is gone into.
const TELLING_WORDS: [&str; 4] = [IP_NAME, "create_bd_cell", "set_property", "create_project"];

pub(in crate::input::fir_compiler) fn read(source: &Source) -> Result<Vec<ScriptCore<'_>>> {
    if !source.text.contains(IP_NAME) {
        return Ok(Vec::new());
    }
    let mut reader = ScriptReader {
        source,
        variables: Variables::default(),
        cells: Cells::new(source),
        part: None,
        block: 0..source.text.len(),
        depth: 0,
        copied_bytes: 0,
    };
    reader.run_script(&tcl::parse(source)?, 0)?;
    Ok(reader.cells.finish(reader.part.as_deref()))
}

struct ScriptReader<'a> {
    source: &'a Source,
    variables: Variables,
    cells: Cells<'a>,
    part: Option<String>,
    /// The innermost script around the command at hand that may or may not run.
    block: Range<usize>,
    /// Of braces and brackets.
    depth: usize,
    copied_bytes: usize,
}

/// A command whose words are substituted, as far as they can be known.
struct Call<'a> {
    command: &'a TclCommand,
    name: String,
    values: Vec<ScriptValue>,
    /// The same, each as one word.
    words: Vec<Written>,
}

impl Call<'_> {
    fn offset(&self) -> usize {
        self.command.span.start
    }

    fn option(&self, name: &str) -> Option<&Written> {
        let position = self.words.iter().position(|word| word.text == name)?;
        self.words.get(position + 1)
    }

    /// The positions of the words that are neither an option, nor the value of one of `valued`.
    fn operands(&self, valued: &[&str]) -> Vec<usize> {
        let is_option = |word: &Written| {
            let name = word.text.strip_prefix('-');
            name.is_some_and(|name| name.starts_with(char::is_alphabetic))
        };
        let is_value = |at: usize| at > 0 && valued.contains(&self.words[at - 1].text.as_str());
        (0..self.words.len())
            .filter(|&at| !is_option(&self.words[at]) && !is_value(at))
            .collect()
    }
}

impl<'a> ScriptReader<'a> {
    /// A script's value is that of its last command.
    fn run_script(&mut self, commands: &[TclCommand], offset: usize) -> Result<ScriptValue> {
        if self.depth > MAX_NESTING {
            let cause = format!("scripts nest over {MAX_NESTING} deep");
            return Err(cannot_follow(self.source, offset, cause));
        }
        self.depth += 1;
        let mut value = ScriptValue::List(Vec::new());
        for command in commands {
            let call = self.substitute_command(command)?;
            let result = self.run(call)?;
            let tcl = || &self.source.text[command.span.clone()];
            let unknown = || Written::computed(format!("[{}]", tcl()), command.span.start);
            value = result.unwrap_or_else(|| ScriptValue::Word(unknown()));
        }
        self.depth -= 1;
        Ok(value)
    }

    fn substitute_command<'c>(&mut self, command: &'c TclCommand) -> Result<Call<'c>> {
        let mut values = Vec::new();
        let mut words = Vec::new();
        for (parts, span) in command.words.iter().zip(&command.word_spans) {
            let value = self.substitute_word(parts, span.start)?;
            words.push(value.clone().into_word(span.start));
            values.push(value);
        }
        values.remove(0);
        Ok(Call {
            command,
            name: words.remove(0).text,
            values,
            words,
        })
    }

    fn substitute_word(&mut self, parts: &[TclPart], offset: usize) -> Result<ScriptValue> {
        if let [only] = parts {
            return self.substitute_part(only, offset);
        }
        let mut pieces = Vec::new();
        for part in parts {
            pieces.push(self.substitute_part(part, offset)?.into_word(offset));
        }
        Ok(ScriptValue::Word(joined(&pieces, "", offset)))
    }

    fn substitute_part(&mut self, part: &TclPart, offset: usize) -> Result<ScriptValue> {
        let value = match part {
            TclPart::Text(text) => ScriptValue::Word(Written::known(text, offset)),
            TclPart::Variable(name) => self.variables.get(name, offset),
            TclPart::Script(commands) => self.run_script(commands, offset)?,
        };
        self.count_copy(value.size(), offset)?;
        Ok(value)
    }

    fn count_copy(&mut self, bytes: usize, offset: usize) -> Result<()> {
        self.copied_bytes += bytes;
        if self.copied_bytes > MAX_COPIED_BYTES {
            let cause = format!(
                "the script's values come to over {} MiB",
                MAX_COPIED_BYTES >> 20
            );
            return Err(cannot_follow(self.source, offset, cause));
        }
        Ok(())
    }

    /// `None` if its result is not known.
    fn run(&mut self, call: Call<'_>) -> Result<Option<ScriptValue>> {
        match (call.name.as_str(), &call.words[..]) {
            ("list", _) => return Ok(Some(ScriptValue::List(call.words))),
            ("get_bd_cells" | "get_ips", _) => return Ok(named_cells(&call)),
            ("create_bd_cell" | "create_ip", _) => return Ok(self.create(&call)),
            ("set", [name, _]) => self.variables.set(&name.text, call.values[1].clone()),
            ("lappend", [name, items @ ..]) => self.variables.append(&name.text, items.to_vec()),
            ("set_property", _) => self.set_property(&call)?,
            ("create_project", _) => self.set_part(call.option("-part")),
            ("cell", [_, _, ..]) => self.create_with_helper(&call)?,
            ("proc", [_, _, _]) => self.run_procedure(&call)?,
            // Ports and pins have a `DATA_WIDTH` too, but are no cells.
            (name, _) if name.starts_with("create_bd_") || name.starts_with("get_bd_") => {
                return Ok(Some(ScriptValue::List(Vec::new())));
            }
            // Vivado's commands have an underscore, and none of them sets a variable.
            (name, words) if name.contains('_') => self.cells.pass_to_procedure(words),
            _ => self.run_other(&call)?,
        }
        Ok(None)
    }

    fn set_part(&mut self, part: Option<&Written>) {
        if let Some(part) = part.filter(|part| part.is_known) {
            self.part = Some(part.text.chars().take(LONGEST_PART).collect());
        }
    }

    fn create(&mut self, call: &Call<'_>) -> Option<ScriptValue> {
        let component = ["-vlnv", "-name", "-reference"].map(|name| call.option(name));
        let component = component.into_iter().flatten().next()?;
        let operand = || {
            let operands = call.operands(&["-vlnv", "-type", "-reference", "-revision"]);
            operands.last().map(|&at| &call.words[at])
        };
        let name = call.option("-module_name").or_else(operand)?;
        self.cells.create(&component.text, name, call.offset());
        Some(ScriptValue::Cell(name.clone()))
    }

    fn set_property(&mut self, call: &Call<'_>) -> Result<()> {
        let operands = call.operands(&["-dict", "-name", "-value", "-objects"]);
        let position_of = |option| call.words.iter().position(|word| word.text == option);
        let value_after = |option| call.values.get(position_of(option)? + 1).cloned();
        let mut operands = operands.into_iter().map(|at| call.values[at].clone());
        let properties = match value_after("-dict") {
            Some(dictionary) => dictionary.into_items(),
            None => ["-name", "-value"]
                .into_iter()
                .filter_map(|option| value_after(option).or_else(|| operands.next()))
                .map(|value| value.into_word(call.offset()))
                .collect(),
        };
        if let [property, part] = &properties[..]
            && property.text.eq_ignore_ascii_case("part")
        {
            self.set_part(Some(part));
        }
        let targets = value_after("-objects").into_iter().chain(operands);
        let bytes_for_each = properties.iter().map(size_of_word).sum();
        for target in targets.flat_map(ScriptValue::into_items) {
            self.count_copy(bytes_for_each, call.offset())?;
            self.cells.configure(&target, &properties, &self.block);
        }
        Ok(())
    }

    /// `cell COMPONENT NAME {PARAMETER VALUE ...}`, which many Red Pitaya projects define. It
    /// substitutes within the braces.
    fn create_with_helper(&mut self, call: &Call<'_>) -> Result<()> {
        let name = &call.words[1];
        self.cells.create(&call.words[0].text, name, call.offset());
        let Some(span) = call.command.word_spans.get(3) else {
            return Ok(());
        };
        let mut properties = Vec::new();
        match self.within_braces(span) {
            Some(inside) => {
                for line in tcl::parse_within(self.source, inside)? {
                    for (parts, span) in line.words.iter().zip(&line.word_spans) {
                        let value = self.substitute_word(parts, span.start)?;
                        properties.push(value.into_word(span.start));
                    }
                }
            }
            None => properties = call.values[2].clone().into_items(),
        }
        for parameter in properties.iter_mut().step_by(2) {
            *parameter = as_property(parameter);
        }
        for value in properties.iter_mut().skip(1).step_by(2) {
            value.is_known &= !value.text.contains(['$', '[']);
        }
        self.cells.configure(name, &properties, &self.block);
        Ok(())
    }

    /// Its body sees none of the variables around it.
    fn run_procedure(&mut self, call: &Call<'_>) -> Result<()> {
        let outer = mem::take(&mut self.variables);
        self.run_block(&call.command.word_spans[3])?;
        self.variables = outer;
        Ok(())
    }

    /// It may run any of its words as a script, and set any variable that it names.
    fn run_other(&mut self, call: &Call<'_>) -> Result<()> {
        let is_loop = ["for", "foreach", "while"].contains(&call.name.as_str());
        if is_loop {
            self.forget_variables_in(&call.command.span);
        }
        for span in call.command.word_spans.iter().dropping(1) {
            self.run_block(span)?;
            self.forget_variables_in(span);
        }
        Ok(())
    }

    fn forget_variables_in(&mut self, span: &Range<usize>) {
        let tcl = &self.source.text[span.clone()];
        self.variables.forget_those_in(tcl, span.start);
    }

    fn run_block(&mut self, word: &Range<usize>) -> Result<()> {
        let is_telling = |inside: &Range<usize>| {
            let tcl = &self.source.text[inside.clone()];
            TELLING_WORDS.iter().any(|word| tcl.contains(word))
        };
        let Some(inside) = self.within_braces(word).filter(is_telling) else {
            return Ok(());
        };
        let commands = tcl::parse_within(self.source, inside.clone())?;
        let outer = mem::replace(&mut self.block, inside);
        self.run_script(&commands, word.start)?;
        self.block = outer;
        Ok(())
    }

    /// `None` if the word is not in braces.
    fn within_braces(&self, word: &Range<usize>) -> Option<Range<usize>> {
        let is_braced = self.source.text[word.clone()].starts_with('{');
        is_braced.then(|| word.start + 1..word.end - 1)
    }
}

/// Names stand for the cells that they match. With a filter or no name, that is not known.
fn named_cells(call: &Call<'_>) -> Option<ScriptValue> {
    let operands = call.operands(&[]).into_iter();
    let names = operands.flat_map(|at| call.values[at].clone().into_items());
    let names = names.collect_vec();
    let is_query = call
        .option("-filter")
        .or(call.option("-of_objects"))
        .is_some();
    (!names.is_empty() && !is_query).then_some(ScriptValue::List(names))
}
