//! Follows the commands of an XDC file that shape pblocks. A pblock that depends on anything else is an error.

use std::collections::{BTreeMap, BTreeSet};

use super::tcl::{self, Command, Piece, list_items};
use super::{Constraints, site_range};
use crate::error::{Error, Result, nearest, quoted};
use crate::input::text::Source;
use crate::model::pblock::{Edit, Pblock, Snapping};

const SHAPING: [&str; 6] = [
    "create_pblock",
    "resize_pblock",
    "add_cells_to_pblock",
    "delete_pblocks",
    "delete_pblock",
    "remove_cells_from_pblock",
];
const PROPERTIES: [&str; 5] = [
    "HD.RECONFIGURABLE",
    "SNAPPING_MODE",
    "RESET_AFTER_RECONFIG",
    "PARENT",
    "GRID_RANGES",
];
const MAX_VALUE_BYTES: usize = 1 << 16;

/// A value, or why it cannot be known without running the file.
type Known = std::result::Result<String, String>;

struct Reader<'a> {
    source: &'a Source,
    found: Constraints,
    variables: BTreeMap<String, Known>,
    reconfigurable: BTreeSet<String>,
}

pub(super) fn read(source: &Source) -> Result<Constraints> {
    let mut reader = Reader {
        source,
        found: Constraints::default(),
        variables: BTreeMap::new(),
        reconfigurable: BTreeSet::new(),
    };
    for command in tcl::parse(source)? {
        let _ = reader.run(&command)?;
    }
    for pblock in &mut reader.found.pblocks {
        pblock.reconfigurable = pblock.cells.iter().any(|cell| {
            reader
                .reconfigurable
                .iter()
                .any(|marked| matches(marked, cell) || matches(cell, marked))
        });
    }
    Ok(reader.found)
}

/// Vivado's patterns, in which brackets stand for themselves.
fn matches(pattern: &str, name: &str) -> bool {
    let escaped = pattern
        .split('*')
        .filter(|part| !part.is_empty())
        .map(glob::Pattern::escape)
        .collect::<Vec<_>>()
        .join("*")
        .replace("[?]", "?");
    let wild = |is: bool| if is { "*" } else { "" };
    pattern == name
        || pattern == "*"
        || glob::Pattern::new(&format!(
            "{}{escaped}{}",
            wild(pattern.starts_with('*')),
            wild(pattern.ends_with('*'))
        ))
        .is_ok_and(|glob| glob.matches(name))
}

/// Sums and differences of products of whole numbers, which is what constraint files compute.
fn arithmetic(text: &str) -> Option<i64> {
    let product = |term: &str| {
        term.split('*').try_fold(1_i64, |product, factor| {
            product.checked_mul(factor.replace(' ', "").parse().ok()?)
        })
    };
    text.replace('-', "+-")
        .split('+')
        .filter(|term| !term.trim().is_empty())
        .try_fold(0_i64, |sum, term| sum.checked_add(product(term)?))
}

/// Options with their values, and the other arguments.
fn split_options<'w>(
    arguments: &'w [String],
    with_value: &[&str],
) -> (Vec<(&'w str, &'w str)>, Vec<&'w str>) {
    let (mut options, mut plain, mut words) =
        (Vec::new(), Vec::new(), arguments.iter().map(String::as_str));
    while let Some(word) = words.next() {
        match word.starts_with('-') {
            true => options.push((
                word,
                if with_value.contains(&word) {
                    words.next().unwrap_or("")
                } else {
                    ""
                },
            )),
            false => plain.push(word),
        }
    }
    (options, plain)
}

impl Reader<'_> {
    fn substitute(&mut self, word: &[Piece]) -> Result<Known> {
        let mut text = String::new();
        for piece in word {
            let value = match piece {
                Piece::Text(text) => Ok(text.clone()),
                Piece::Variable(name) => self.variables.get(name).cloned().unwrap_or_else(|| {
                    Err(format!(
                        "the variable {} is not set in this file",
                        quoted(name)
                    ))
                }),
                Piece::Script(commands) => commands
                    .iter()
                    .try_fold(Ok(String::new()), |_, command| self.run(command))?,
            };
            match value {
                Ok(value) if text.len() + value.len() <= MAX_VALUE_BYTES => text += &value,
                Ok(_) => return Ok(Err("a value is too long".into())),
                unknown => return Ok(unknown),
            }
        }
        Ok(Ok(text))
    }

    fn cannot_follow(&self, command: &Command, why: &str) -> Error {
        let remedy = "modeweave never runs the file: spell the pblocks out, or check what Vivado's write_xdc makes of them";
        self.source
            .error(command.span.start, format!("cannot follow this Tcl: {why}"))
            .help(remedy)
    }

    fn run(&mut self, command: &Command) -> Result<Known> {
        let words = command
            .words
            .iter()
            .map(|word| self.substitute(word))
            .collect::<Result<Vec<Known>>>()?;
        let text = &self.source.text[command.span.clone()];
        let name = words[0].clone().unwrap_or_default();
        if let ("set", [_, Ok(variable), value]) = (name.as_str(), &words[..]) {
            self.variables
                .insert(variable.trim_start_matches("::").to_owned(), value.clone());
            return Ok(value.clone());
        }
        let sets_property = PROPERTIES.iter().any(|property| {
            text.to_uppercase().contains(property)
                || words
                    .iter()
                    .flatten()
                    .any(|word| word.eq_ignore_ascii_case(property))
        });
        let shapes = SHAPING.contains(&name.as_str()) || (name == "set_property" && sets_property);
        let arguments = words[1..]
            .iter()
            .cloned()
            .collect::<std::result::Result<Vec<String>, String>>();
        match (name.as_str(), arguments) {
            // Cells found by a query are unknown, but the pblock's shape is not.
            ("add_cells_to_pblock", Err(why)) if words.get(1).is_some_and(Known::is_ok) => {
                self.note(command, &format!("the pblock's cells are unknown: {why}"))
            }
            (_, Err(why)) if shapes => return Err(self.cannot_follow(command, &why)),
            (_, Ok(arguments)) if shapes => return self.shape(command, &name, &arguments).map(Ok),
            ("get_pblocks" | "get_cells", Ok(arguments)) => {
                return Ok(self.query(&name, &arguments));
            }
            ("list" | "concat", Ok(arguments)) => return Ok(Ok(arguments.join(" "))),
            ("expr", Ok(arguments)) => return Ok(self.expression(&arguments.join(" "))),
            ("source" | "read_xdc", _) => {
                self.note(command, "the file that it reads was not checked")
            }
            ("current_instance", Ok(arguments))
                if arguments.iter().any(|word| !word.starts_with('-')) =>
            {
                self.note(command, "cell names after it are taken as written")
            }
            _ => self.pass_over(command, &name)?,
        }
        Ok(Err(format!("the result of {} is not known", quoted(&name))))
    }

    fn note(&mut self, command: &Command, text: &str) {
        if self.found.notes.len() < 100 {
            self.found
                .notes
                .push(format!("{}: {text}", self.source.place(command.span.start)));
        }
    }

    /// A command that we do not know may not hide one that we do, and may have changed any variable that it names.
    fn pass_over(&mut self, command: &Command, name: &str) -> Result<()> {
        let text = &self.source.text[command.span.clone()];
        if let Some(near) = nearest(name, SHAPING, 1).first().filter(|near| {
            name != "create_clock" && strsim::levenshtein(&name.to_lowercase(), near) <= 2
        }) {
            return Err(self
                .source
                .error(
                    command.span.start,
                    format!("unknown command {}", quoted(name)),
                )
                .help(format!("did you mean `{near}`?")));
        }
        let inert = name == "puts"
            || name.starts_with("get_")
            || name.starts_with("report_")
            || name.starts_with("set_");
        if !inert
            && SHAPING
                .iter()
                .chain(&PROPERTIES[..3])
                .any(|word| text.contains(word))
        {
            return Err(self.cannot_follow(
                command,
                &format!("pblocks are shaped inside {}", quoted(name)),
            ));
        }
        for word in text
            .split(|c: char| c.is_whitespace() || "{}[];".contains(c))
            .filter(|_| !inert)
        {
            self.variables.entry(word.to_owned()).and_modify(|value| {
                *value = Err(format!(
                    "{} may have changed {}",
                    quoted(name),
                    quoted(word)
                ))
            });
        }
        Ok(())
    }

    fn expression(&self, text: &str) -> Known {
        let mut parts = text.split('$');
        let mut filled = parts.next().unwrap_or("").to_owned();
        for part in parts {
            let (name, rest) = part.split_at(
                part.find(|c: char| !c.is_alphanumeric() && c != '_')
                    .unwrap_or(part.len()),
            );
            filled += &(self.variables.get(name).cloned().unwrap_or_else(|| {
                Err(format!(
                    "the variable {} is not set in this file",
                    quoted(name)
                ))
            })? + rest);
        }
        arithmetic(&filled)
            .map(|value| value.to_string())
            .ok_or_else(|| {
                format!(
                    "the expression {} is not a plain sum of products",
                    quoted(text)
                )
            })
    }

    fn query(&self, name: &str, arguments: &[String]) -> Known {
        let (options, patterns) = split_options(arguments, &[]);
        if let Some((option, _)) = options
            .iter()
            .find(|option| !["-quiet", "-verbose", "-hier", "-hierarchical"].contains(&option.0))
        {
            return Err(format!("`{name} {option}` needs the netlist"));
        }
        Ok(if patterns.is_empty() {
            "*".to_owned()
        } else {
            patterns.join(" ")
        })
    }

    /// Applies `change` to each pblock of a list of patterns, all of which must exist.
    fn each_pblock(
        &mut self,
        command: &Command,
        list: &str,
        mut change: impl FnMut(&mut Pblock),
    ) -> Result<()> {
        for pattern in list_items(list) {
            if self
                .found
                .pblocks
                .iter_mut()
                .filter(|pblock| matches(&pattern, &pblock.name))
                .map(&mut change)
                .count()
                == 0
            {
                return Err(self
                    .source
                    .error(
                        command.span.start,
                        format!("there is no pblock {}", quoted(&pattern)),
                    )
                    .help("check its name, and put its create_pblock first"));
            }
        }
        Ok(())
    }

    fn edits(
        &self,
        command: &Command,
        list: &str,
        edit: fn(crate::device::SiteRange) -> Edit,
    ) -> Result<Vec<Edit>> {
        let list = list
            .replace(['{', '}', ','], " ")
            .split_whitespace()
            .collect::<Vec<_>>()
            .join(" ")
            .replace(" :", ":")
            .replace(": ", ":");
        list.split_whitespace()
            .map(|range| site_range(self.source, command.span.start, range).map(edit))
            .collect()
    }

    fn shape(&mut self, command: &Command, name: &str, arguments: &[String]) -> Result<String> {
        let (options, plain) = split_options(
            arguments,
            &[
                "-add", "-remove", "-from", "-to", "-locs", "-parent", "-dict",
            ],
        );
        let start = command.span.start;
        let Some(&first) = plain.first() else {
            return Err(self
                .source
                .error(start, format!("`{name}` names nothing"))
                .help("give it a pblock"));
        };
        match name {
            "create_pblock" if self.found.pblocks.iter().any(|pblock| pblock.name == first) => {
                return Err(self
                    .source
                    .error(
                        start,
                        format!("the pblock {} is created twice", quoted(first)),
                    )
                    .help("rename one"));
            }
            "create_pblock" => {
                self.found.create(self.source, start, first)?.parent = options
                    .iter()
                    .find(|option| option.0 == "-parent")
                    .map(|option| option.1.to_owned())
            }
            "resize_pblock" => {
                let (mut edits, mut replace) = (Vec::new(), false);
                for (option, value) in options {
                    match option {
                        "-add" => edits.extend(self.edits(command, value, Edit::Add)?),
                        "-remove" => edits.extend(self.edits(command, value, Edit::Remove)?),
                        "-replace" => replace = true,
                        "-locs" | "-quiet" | "-verbose" => {}
                        other => {
                            return Err(self.cannot_follow(
                                command,
                                &format!("the option {} of resize_pblock", quoted(other)),
                            ));
                        }
                    }
                }
                if let Some(stray) = plain.get(1) {
                    return Err(self
                        .source
                        .error(start, format!("{} belongs to no option", quoted(stray)))
                        .help("put all the ranges of one -add between braces"));
                }
                self.each_pblock(command, first, |pblock| {
                    pblock.edits.retain(|_| !replace);
                    pblock.edits.extend(edits.iter().cloned());
                })?;
            }
            "add_cells_to_pblock" => self.each_pblock(command, first, |pblock| {
                pblock.cells.extend(list_items(&plain[1..].join(" ")))
            })?,
            "remove_cells_from_pblock" => self.each_pblock(command, first, |pblock| {
                pblock
                    .cells
                    .retain(|cell| !list_items(&plain[1..].join(" ")).contains(cell))
            })?,
            "set_property" => {
                let dictionary = options
                    .iter()
                    .find(|option| option.0 == "-dict")
                    .map(|option| list_items(option.1));
                let given = if dictionary.is_some() {
                    0
                } else {
                    plain.len().min(2)
                };
                let pairs = dictionary.unwrap_or_else(|| {
                    plain[..given].iter().map(|&word| word.to_owned()).collect()
                });
                pairs.chunks_exact(2).try_for_each(|pair| {
                    self.set_property(
                        command,
                        &pair[0].to_uppercase(),
                        &pair[1],
                        &plain[given..].join(" "),
                    )
                })?;
            }
            _ => self.found.pblocks.retain(|pblock| {
                !list_items(&plain.join(" "))
                    .iter()
                    .any(|pattern| matches(pattern, &pblock.name))
            }),
        }
        Ok(first.to_owned())
    }

    fn set_property(
        &mut self,
        command: &Command,
        property: &str,
        value: &str,
        objects: &str,
    ) -> Result<()> {
        let invalid = |allowed: &str| {
            self.source
                .error(
                    command.span.start,
                    format!("{property} cannot be {}", quoted(value)),
                )
                .help(format!("write {allowed}"))
        };
        let flag = match value.to_lowercase().as_str() {
            "true" | "1" | "yes" | "on" => Ok(true),
            "false" | "0" | "no" | "off" => Ok(false),
            _ => Err(invalid("true or false")),
        };
        match property {
            "HD.RECONFIGURABLE" => {
                let marked = flag?;
                self.reconfigurable
                    .retain(|cell| !list_items(objects).contains(cell));
                self.reconfigurable
                    .extend(list_items(objects).into_iter().filter(|_| marked));
                Ok(())
            }
            "RESET_AFTER_RECONFIG" => flag.and_then(|flag| {
                self.each_pblock(command, objects, |pblock| {
                    pblock.reset_after_reconfig = flag
                })
            }),
            "SNAPPING_MODE" => {
                let by_flag = flag.map(|on| if on { Snapping::On } else { Snapping::Off });
                let mode = crate::keyword::Keyword::from_word(value)
                    .or(by_flag.ok())
                    .ok_or_else(|| invalid("ON, OFF or ROUTING"))?;
                self.each_pblock(command, objects, |pblock| pblock.snapping = Some(mode))
            }
            "PARENT" => self.each_pblock(command, objects, |pblock| {
                pblock.parent = Some(value.to_owned()).filter(|parent| parent != "ROOT")
            }),
            "GRID_RANGES" => self.edits(command, value, Edit::Add).and_then(|edits| {
                self.each_pblock(command, objects, |pblock| pblock.edits.clone_from(&edits))
            }),
            _ => Ok(()),
        }
    }
}
