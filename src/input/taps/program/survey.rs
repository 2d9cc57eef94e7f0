//! Goes through a program once, and notes its lists, its tables, and what it does with them.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

use super::clause::{Assignment, LONGEST_NAME, clauses};
use super::expression::Constants;
use super::functions::{as_word, cast, is_designer};
use super::language::Language;
use super::tables::{Tables, split_number};
use super::tree::{Node, flattened, split_once};
use super::value::{List, Value};
use crate::input::taps::evidence::{Doubt, rules_out_taps, speaks_of_taps};
use crate::units::Bits;

/// Who a list belongs to, if it has no name of its own.
#[derive(Clone, Copy, Default)]
struct Owner<'a> {
    name: Option<&'a str>,
    /// The function that it is an argument of.
    callee: Option<&'a str>,
    /// It is part of an expression that is not constant.
    is_operand: bool,
    /// A name around it that speaks of an IIR or a complex filter.
    against: Option<&'a str>,
}

impl Owner<'_> {
    fn doubt(self) -> Option<Doubt> {
        match self.callee {
            Some(callee) if is_designer(callee) => Some(Doubt::Specifies(callee.to_owned())),
            Some(callee) => Some(Doubt::PassedTo(callee.to_owned())),
            None => self.is_operand.then_some(Doubt::Unfinished),
        }
    }
}

/// A vector or a matrix of constants.
pub(super) struct Written {
    pub name: Option<String>,
    /// The words of its type.
    pub context: String,
    pub list: List,
    pub doubt: Option<Doubt>,
}

pub(super) struct Survey<'a> {
    pub constants: Constants,
    pub lists: Vec<Written>,
    pub tables: Tables,
    /// What the code shows of a variable, by its name.
    pub doubts: HashMap<&'a str, Doubt>,
    /// The variables whose mirror images a script takes.
    pub mirrored: HashSet<&'a str>,
    /// Those of them that stand beside their mirror images.
    pub joined: HashSet<&'a str>,
    /// As Verilog declares them.
    widths: HashMap<&'a str, Bits>,
    /// The first call of a function that designs taps.
    pub designer: Option<(&'a str, usize)>,
    /// The names that are declared with the word `signed`, and their families.
    pub signed: HashSet<String>,
    /// The position in `lists` of the list that is written at each offset.
    origins: HashMap<usize, usize>,
    /// The one that the walk is in.
    pub module: &'a str,
}

impl<'a> Survey<'a> {
    pub fn of(tree: &[Node<'a>], language: Language) -> Self {
        let mut survey = Self {
            constants: Constants::new(language),
            lists: Vec::new(),
            tables: Tables::default(),
            doubts: HashMap::new(),
            mirrored: HashSet::new(),
            joined: HashSet::new(),
            widths: HashMap::new(),
            designer: None,
            signed: HashSet::new(),
            origins: HashMap::new(),
            module: "",
        };
        survey.walk(tree, Owner::default());
        survey
    }

    pub fn language(&self) -> Language {
        self.constants.language
    }

    fn walk(&mut self, nodes: &[Node<'a>], owner: Owner<'a>) {
        for clause in clauses(nodes, self.language()) {
            self.constants.spend(clause.len());
            if self.constants.is_exhausted() {
                return;
            }
            self.note_declarations(clause);
            match Assignment::in_clause(clause, self.language()) {
                Some(assignment) => {
                    self.look_into(assignment.head, Owner::default());
                    self.assign(&assignment, owner);
                }
                None => self.look_into(clause, owner),
            }
        }
    }

    fn note_declarations(&mut self, clause: &[Node<'a>]) {
        for (keyword, next) in clause.iter().tuple_windows() {
            if keyword.is_any(&["module", "entity"]) && next.token.text.len() <= LONGEST_NAME {
                self.module = next.token.text;
            }
        }
        for declaration in clause.chunk_by(|_, next| !next.is_any(&["input", "output"])) {
            let head = split_once(declaration, &["=", ":="]).map_or(declaration, |(head, _)| head);
            if head.iter().any(|node| node.is("signed")) {
                self.note_width(head);
                let family = |name: &str| split_number(name).map(|(family, _)| family);
                let names = || head.iter().filter_map(Node::name);
                self.signed
                    .extend(names().map(str::to_owned).chain(names().filter_map(family)));
            }
        }
    }

    fn note_width(&mut self, declaration: &[Node<'a>]) {
        if let Some(width) = self.declared_width(declaration) {
            let names = declaration.iter().filter_map(Node::name);
            self.widths.extend(names.map(|name| (name, width)));
        }
    }

    /// Code that is not constant may still hold lists, and assignments.
    fn look_into(&mut self, nodes: &[Node<'a>], owner: Owner<'a>) {
        for part in nodes.split(|node| node.is_any(&[",", "return"])) {
            let has_group = part.iter().any(Node::is_group);
            if has_group && !self.note_list(self.constants.value(part, 0), owner, String::new()) {
                let groups = part.iter().enumerate().filter(|(_, node)| node.is_group());
                for (at, group) in groups {
                    let is_operand = owner.is_operand || part.len() > 1;
                    self.look_into_group(
                        group,
                        &part[..at],
                        Owner {
                            is_operand,
                            ..owner
                        },
                    );
                }
            }
        }
    }

    fn look_into_group(&mut self, group: &Node<'a>, before: &[Node<'a>], owner: Owner<'a>) {
        match before {
            [.., dot, port] if dot.is(".") && self.language() == Language::Verilog => {
                self.walk(
                    &group.inside,
                    Owner {
                        name: port.name(),
                        ..Owner::default()
                    },
                );
            }
            [.., function] if group.is("(") && function.name().is_some() => {
                self.note_call(function, group);
                self.walk(
                    &group.inside,
                    Owner {
                        callee: function.name(),
                        ..owner
                    },
                );
            }
            [.., last] if last.name().is_some() || last.is_group() => {
                // A block, and not an index.
                if group.is("{") {
                    self.walk(&group.inside, Owner::default());
                }
            }
            _ => {
                let value = self.constants.value(std::slice::from_ref(group), 0);
                if !self.note_list(value, owner, String::new()) {
                    self.walk(&group.inside, owner);
                }
            }
        }
    }

    fn note_call(&mut self, function: &Node<'a>, arguments: &Node<'a>) {
        let name = function.token.text;
        if !is_designer(name) || !self.language().is_script() {
            return;
        }
        // `firpmord` and its like only prepare for the function that designs the taps.
        self.designer
            .take_if(|(earlier, _)| earlier.ends_with("ord"));
        self.designer.get_or_insert((name, function.token.offset));
        for argument in flattened(&arguments.inside)
            .into_iter()
            .filter_map(Node::name)
        {
            self.doubts
                .insert(argument, Doubt::Specifies(name.to_owned()));
        }
    }

    fn assign(&mut self, assignment: &Assignment<'_, 'a>, outer: Owner<'a>) {
        let name = assignment.name();
        let offset = assignment.target.token.offset;
        let value = match outer.callee {
            Some("for") => Value::computed(offset, "a loop's counter"),
            _ => self.value_of(assignment),
        };
        self.note_entries(assignment, &value);
        if assignment.indices.is_empty() || value.list().is_some() {
            self.constants.define(name, &value, offset);
        }
        // A keyword argument is no variable, unless its name or the function says so.
        let is_variable =
            |callee: &str| speaks_of_taps(name) || matches!(callee, "dict" | "struct");
        let is_argument = |callee: &&str| is_designer(callee) || !is_variable(callee);
        let mut words = assignment.type_words();
        words.extend(outer.against);
        let owner = Owner {
            name: Some(name),
            callee: outer
                .callee
                .filter(is_argument)
                .filter(|_| self.language().is_script()),
            is_operand: false,
            against: words
                .iter()
                .copied()
                .chain([name])
                .find(|word| rules_out_taps(word)),
        };
        if !self.note_list(value, owner, words.join(" ")) {
            self.note_changes(assignment);
            self.look_into(assignment.value, owner);
        }
    }

    /// As the type of the target makes it.
    fn value_of(&self, assignment: &Assignment<'_, 'a>) -> Value {
        let offset = assignment.target.token.offset;
        if matches!(assignment.operator, Some("*=" | "/=" | "+=" | "-=")) {
            return Value::computed(offset, "this change");
        }
        let value = match self.language() {
            Language::Vhdl => self.constants.joined_words(assignment.value, offset),
            _ => self.constants.value(assignment.value, offset),
        };
        match self.language() {
            Language::C => cast(value, &assignment.type_words(), Language::C),
            Language::Verilog => {
                let earlier = self.widths.get(assignment.name()).copied();
                match self.declared_width(assignment.head).or(earlier) {
                    Some(width) => value.map(&|number| Value::Number(as_word(number, width))),
                    None => value,
                }
            }
            _ => value,
        }
    }

    /// The 16 of `reg [15:0] h`.
    fn declared_width(&self, head: &[Node<'a>]) -> Option<Bits> {
        let (range, _) = head
            .iter()
            .tuple_windows()
            .find(|(range, name)| range.is("[") && name.name().is_some())?;
        let (high, low) = split_once(&range.inside, &[":"])?;
        let bound = |nodes| self.constants.value(nodes, 0).index();
        let span = u32::try_from(bound(high)?.abs_diff(bound(low)?)).ok()?;
        Some(Bits(span.checked_add(1)?))
    }

    /// Says whether it was a list of numbers. One that is worked out from another is no new list,
    /// though it replaces one of its own name.
    fn note_list(&mut self, value: Value, owner: Owner<'a>, context: String) -> bool {
        let Value::List(list) = value else {
            return false;
        };
        let Some(rows) = list.rows() else {
            return false;
        };
        if rows.iter().any(|row| self.is_concatenation(row)) {
            return true;
        }
        let origins = rows.iter().map(|row| row.origin).collect_vec();
        let earlier: Option<Vec<usize>> = origins
            .iter()
            .map(|at| self.origins.get(at).copied())
            .collect();
        let name = owner.name.map(str::to_owned);
        let written = Written {
            name,
            context,
            list,
            doubt: owner.doubt(),
        };
        match earlier.as_deref() {
            None => {
                self.origins
                    .extend(origins.into_iter().map(|at| (at, self.lists.len())));
                self.lists.push(written);
            }
            // In C, the earlier one is a macro, and this is its use.
            Some(&[only])
                if self.lists[only].name == written.name || self.language() == Language::C =>
            {
                self.lists[only] = written;
            }
            Some(_) => {}
        }
        true
    }

    /// Verilog's `{1'b0, 7'h12}` is one word.
    fn is_concatenation(&self, row: &List) -> bool {
        let mut widths = row
            .items
            .iter()
            .filter_map(Value::number)
            .filter_map(|number| number.width());
        let is_of_fields =
            widths.clone().any(|width| width.0 <= 2) || !widths.all_equal() && row.items.len() <= 3;
        self.language().is_hdl() && is_of_fields
    }

    /// A variable that is worked out from itself, or that is joined to its mirror image, does not
    /// hold the final taps. Hardware that shifts new taps in is another matter.
    fn note_changes(&mut self, assignment: &Assignment<'_, 'a>) {
        let tokens = flattened(assignment.value);
        let mentions = tokens.iter().filter_map(|node| node.name()).counts();
        let name = assignment.name();
        let changes_itself = match assignment.operator {
            Some("=" | ":=") => mentions.contains_key(name) && self.indexed(assignment).is_none(),
            Some("*=" | "/=" | "+=" | "-=") => true,
            _ => false,
        };
        if changes_itself {
            self.doubts.insert(name, Doubt::Unfinished);
        }
        let flips = mentions
            .keys()
            .any(|name| name.starts_with("flip") || *name == "reversed");
        let steps_back = tokens
            .iter()
            .tuple_windows()
            .any(|(colon, minus, one)| colon.is(":") && minus.is("-") && one.is("1"));
        if (flips || steps_back) && self.language().is_script() {
            self.mirrored.extend(mentions.keys());
            let joined = mentions.into_iter().filter(|&(_, count)| count > 1);
            self.joined.extend(joined.map(|(name, _)| name));
        }
    }
}
