//! Works out constant expressions: numbers, names that are known, arithmetic and casts.
//! Anything else has a value too, which says why it is unknown.

use std::cell::Cell;
use std::collections::HashMap;

use itertools::Itertools;

use super::clause::{LONGEST_TYPE, template_length};
use super::functions::{PRODUCT, apply, call, cast, precedence};
use super::items::between_commas;
use super::language::Language;
use super::literal::read_literal;
use super::tokens::Kind;
use super::tree::{Node, split_once};
use super::value::{Form, List, ListKind, Number, Value};
use crate::error::quoted;
use crate::input::taps::set::Fault;
use crate::model::taps::MAX_TAPS;

/// Of a whole file: tokens that are read, and values that are copied.
pub(super) const MAX_STEPS: usize = 4_000_000;
/// Of brackets, signs and conditions within each other.
const MAX_DEPTH: usize = 100;

pub(super) struct Constants {
    pub language: Language,
    /// An entry of a table stands as `h[3]`.
    known: HashMap<String, Value>,
    steps: Cell<usize>,
    depth: Cell<usize>,
}

/// What is left of an expression.
type Rest<'r, 'n, 'a> = &'r mut &'n [Node<'a>];

/// The next node, if it is one that is `wanted`. Line ends are passed over.
fn take_if<'n, 'a>(
    rest: Rest<'_, 'n, 'a>,
    wanted: impl Fn(&Node<'a>) -> bool,
) -> Option<&'n Node<'a>> {
    let at = rest.iter().position(|node| !node.is_line_end())?;
    let node = Some(&rest[at]).filter(|node| wanted(node))?;
    *rest = &rest[at + 1..];
    Some(node)
}

fn take<'n, 'a>(rest: Rest<'_, 'n, 'a>, marks: &[&str]) -> Option<&'n Node<'a>> {
    take_if(rest, |node| node.is_any(marks))
}

fn stray(node: &Node<'_>) -> Value {
    let offset = node.token.offset;
    if node.token.kind == Kind::Directive {
        let cause = "the list depends on the preprocessor here";
        return Fault::new(offset, cause, "keep only the values that count").into();
    }
    let cause = format!("{} is not part of a number", quoted(node.token.text));
    Fault::new(offset, cause, "write every tap as a plain number").into()
}

fn missing(offset: usize) -> Value {
    Fault::new(offset, "a value is missing here", "write 0 for a zero tap").into()
}

impl Constants {
    pub fn new(language: Language) -> Self {
        Self {
            language,
            known: HashMap::new(),
            steps: Cell::new(0),
            depth: Cell::new(0),
        }
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps.get() > MAX_STEPS
    }

    pub fn spend(&self, steps: usize) {
        self.steps.set(self.steps.get() + steps);
    }

    /// A number that is given two values is unknown, since we follow no branch.
    pub fn define(&mut self, name: &str, value: &Value, offset: usize) {
        let key = self.language.key(name);
        let is_flat = |list: &List| list.items.iter().all(|item| item.list().is_none());
        let is_certain = match (self.known.get(&key), value) {
            (_, Value::List(list)) => is_flat(list),
            (None, _) => true,
            (Some(old), new) => old.number().map(|it| it.value) == new.number().map(|it| it.value),
        };
        let value = if is_certain {
            value.clone()
        } else {
            Value::computed(offset, &quoted(name))
        };
        self.known.insert(key, value);
    }

    /// `offset` is the place of an expression that is empty.
    pub fn value(&self, nodes: &[Node<'_>], offset: usize) -> Value {
        let mut rest = nodes;
        let value = self.conditional(&mut rest, offset);
        match take_if(&mut rest, |_| true) {
            Some(node) if !matches!(value, Value::Unknown(_)) => stray(node),
            _ => value,
        }
    }

    /// The positions that a label stands for: `3`, `0, 4`, `0 | 4` or `1 to 3`.
    pub fn positions(&self, label: &[Node<'_>]) -> Option<Vec<usize>> {
        let index = |nodes| self.value(nodes, 0).index();
        let mut positions = Vec::new();
        for choice in label.split(|node| node.is_any(&[",", "|"])) {
            match split_once(choice, &["to", "downto"]) {
                None => positions.push(index(choice)?),
                Some((from, to)) => {
                    let (from, to) = (index(from)?, index(to)?);
                    let last = Some(from.max(to)).filter(|&last| last < MAX_TAPS)?;
                    self.spend(last);
                    positions.extend(from.min(to)..=last);
                }
            }
            if self.is_exhausted() {
                return None;
            }
        }
        Some(positions)
    }

    fn conditional(&self, rest: Rest<'_, '_, '_>, offset: usize) -> Value {
        let condition = self.binary(rest, 0, offset);
        let Some(question) = take(rest, &["?"]) else {
            return condition;
        };
        let offset = question.token.offset;
        let if_so = self.deeper(offset, || self.conditional(rest, offset));
        take(rest, &[":"]);
        let if_not = self.deeper(offset, || self.conditional(rest, offset));
        let (chosen, other) = match condition.number() {
            Some(number) if number.value != 0.0 => (if_so, if_not),
            Some(_) => (if_not, if_so),
            None => return Value::computed(offset, "this choice"),
        };
        // If either branch is real, so is the result.
        match (chosen.number(), other.number().map(|number| number.form)) {
            (Some(number), Some(Form::Real)) => {
                Value::Number(number.with(number.signed(), Form::Real))
            }
            _ => chosen,
        }
    }

    fn deeper(&self, offset: usize, work: impl FnOnce() -> Value) -> Value {
        self.spend(1);
        if self.depth.get() == MAX_DEPTH || self.is_exhausted() {
            return Value::computed(offset, "so long an expression");
        }
        self.depth.set(self.depth.get() + 1);
        let value = work();
        self.depth.set(self.depth.get() - 1);
        value
    }

    /// With the operators that bind tighter than `floor`.
    fn binary(&self, rest: Rest<'_, '_, '_>, floor: u8, offset: usize) -> Value {
        let binding = |node: &Node<'_>| precedence(node.token.text, self.language).unwrap_or(0);
        let mut left = self.deeper(offset, || self.signed(rest, offset));
        while let Some(operator) = take_if(rest, |node| binding(node) > floor) {
            let right = self.binary(rest, binding(operator), operator.token.offset);
            left = apply(operator.token.text, left, right, self.language);
            self.spend(left.size());
        }
        left
    }

    fn signed(&self, rest: Rest<'_, '_, '_>, offset: usize) -> Value {
        let Some(sign) = take(rest, &["-", "+"]) else {
            let value = self.operand(rest, offset);
            return self.with_suffixes(value, rest);
        };
        let factor = if sign.is("-") { -1.0 } else { 1.0 };
        self.binary(rest, PRODUCT, sign.token.offset)
            .map(&|number| Value::Number(number.changed(|part| part * factor, number.plain().form)))
    }

    fn operand(&self, rest: Rest<'_, '_, '_>, offset: usize) -> Value {
        // SystemVerilog's `'{`, and Rust's `&[`.
        take(rest, &["'", "&"]);
        let Some(node) = take_if(rest, |_| true) else {
            return missing(offset);
        };
        if node.is_number() {
            read_literal(node.token, self.language)
        } else if let Some(words) = self.cast_to(node, rest) {
            let offset = node.token.offset;
            cast(self.binary(rest, PRODUCT, offset), &words, self.language)
        } else if node.is_group() {
            self.group(node)
        } else if node.name().is_some() {
            self.named(node, rest)
        } else {
            stray(node)
        }
    }

    /// The words of C's `(unsigned short)`, if a value follows.
    fn cast_to<'a>(&self, node: &Node<'a>, rest: &[Node<'a>]) -> Option<Vec<&'a str>> {
        if self.language != Language::C || !node.is("(") {
            return None;
        }
        let type_words = node.inside.iter().filter(|node| !node.is_any(&["*", "["]));
        let words: Vec<&str> = type_words.map(Node::name).collect::<Option<_>>()?;
        let is_constant = self.known.contains_key(*words.first()?);
        let next = rest.first()?;
        let is_operand = next.token.kind != Kind::Mark || next.is_any(&["(", "{", "-", "+"]);
        (is_operand && !is_constant).then_some(words)
    }

    /// A constant, one of its entries, or a call.
    fn named<'n, 'a>(&self, mut node: &'n Node<'a>, rest: Rest<'_, 'n, 'a>) -> Value {
        while let [mark, next, after @ ..] = *rest
            && mark.is_any(&[".", "::"])
            && next.name().is_some()
            && !next.is("sum")
        {
            (node, *rest) = (next, after);
        }
        let (name, offset) = (node.token.text, node.token.offset);
        let key = self.language.key(name);
        if let Some(value) = self.typed(node, rest) {
            return value;
        }
        let Some(brackets) = take(rest, &["(", "["]) else {
            let found = self
                .known
                .get(&key)
                .filter(|value| !matches!(value, Value::Unknown(_)));
            self.spend(found.map_or(0, Value::size));
            return found.cloned().unwrap_or_else(|| unknown_name(name, offset));
        };
        let items = between_commas(&brackets.inside);
        let arguments = items
            .iter()
            .map(|item| self.value(item, offset))
            .collect_vec();
        let known = self
            .entry(&key, &arguments)
            .or_else(|| call(name, &arguments, self.language));
        known.unwrap_or_else(|| Value::computed(offset, &quoted(&format!("{name}(…)"))))
    }

    /// A value after its type: `signed'(x"7f")`, `static_cast<short>(5)`, `new float[] {1, 2}` or
    /// `vec![1, 2]`.
    fn typed(&self, first: &Node<'_>, rest: Rest<'_, '_, '_>) -> Option<Value> {
        let mut near = rest.iter().take(LONGEST_TYPE);
        let value_at = match (self.language, rest.first()?) {
            (Language::C, _) if first.is("new") => near.position(|node| node.is("{"))?,
            (Language::C, next) if next.is("<") => template_length(rest)?,
            (Language::C, next) if next.is("!") => 1,
            (Language::Verilog | Language::Vhdl, next) if next.is("'") => 1,
            _ => return None,
        };
        let group = rest.get(value_at).filter(|node| node.is_group())?;
        let words = [first]
            .into_iter()
            .chain(&rest[..value_at])
            .filter_map(Node::name)
            .collect_vec();
        *rest = &rest[value_at + 1..];
        Some(cast(self.group(group), &words, self.language))
    }

    fn entry(&self, key: &str, arguments: &[Value]) -> Option<Value> {
        let index = arguments.iter().exactly_one().ok()?.index()?;
        let of_list = || {
            let first = usize::from(self.language == Language::Matlab);
            self.known
                .get(key)?
                .list()?
                .items
                .get(index.checked_sub(first)?)
        };
        let found = self.known.get(&format!("{key}[{index}]")).or_else(of_list);
        found?.number().map(Value::Number)
    }

    /// MATLAB's transposed vector, SystemVerilog's `16'(5)`, and NumPy's `.astype` and `.sum`.
    fn with_suffixes(&self, mut value: Value, rest: Rest<'_, '_, '_>) -> Value {
        while !self.is_exhausted() {
            let is_matrix = value
                .list()
                .is_some_and(|list| list.kind == ListKind::Matrix);
            (value, *rest) = match *rest {
                [tick, cast, after @ ..] if tick.is("'") && cast.is("(") => {
                    (self.group(cast), after)
                }
                [tick, after @ ..] if tick.is("'") && !is_matrix => (value.map(&conjugate), after),
                [dot, tick, after @ ..] if dot.is(".") && tick.is("'") && !is_matrix => {
                    (value, after)
                }
                [dot, method, arguments, after @ ..] if dot.is(".") && method.is("astype") => {
                    let words = arguments.inside.iter().filter_map(Node::name).collect_vec();
                    (cast(value, &words, self.language), after)
                }
                [dot, method, _, after @ ..] if dot.is(".") && method.is("sum") => {
                    let sum = call("sum", &[value], self.language);
                    (sum.unwrap_or_else(|| stray(method)), after)
                }
                _ => break,
            };
            self.spend(value.size());
        }
        value
    }
}

fn conjugate(number: Number) -> Value {
    Value::Number(Number {
        imaginary: -number.imaginary,
        ..number
    })
}

fn unknown_name(name: &str, offset: usize) -> Value {
    let cause = format!(
        "{} is not a number, nor a constant of this file",
        quoted(name)
    );
    Fault::new(offset, cause, "write its value in its place").into()
}
