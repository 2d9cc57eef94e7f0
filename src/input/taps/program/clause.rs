//! Cuts code into clauses, and finds in each what is given a value.

use itertools::Itertools;

use super::language::Language;
use super::tokens::Kind;
use super::tree::{Node, split_once};

/// In bytes. A name is copied for each set and each entry that bears it.
pub(super) const LONGEST_NAME: usize = 256;
/// In tokens.
pub(super) const LONGEST_TYPE: usize = 16;

/// Statements; and of those that give several things a value, as `a = 1, b = 2`, each part.
pub(super) fn clauses<'n, 'a>(nodes: &'n [Node<'a>], language: Language) -> Vec<&'n [Node<'a>]> {
    let mut clauses = Vec::new();
    let mut start = 0;
    let mut has_value = false;
    let mut is_selection = false;
    let mut template_end = 0;
    for (at, node) in nodes.iter().enumerate() {
        if language == Language::C && node.is("<") {
            template_end = template_end.max(at + template_length(&nodes[at..]).unwrap_or(0));
        }
        let parts_values = node.is(",") && has_value && !is_selection && at >= template_end;
        let is_separator = node.is(";") || node.is_line_end() || node.token.kind == Kind::Directive;
        let is_body = language == Language::C && !has_value && at > start && nodes[at - 1].is("{");
        if is_separator || is_body || parts_values {
            clauses.push(&nodes[start..at]);
            start = if is_body { at } else { at + 1 };
            (has_value, is_selection) = (false, false);
        }
        has_value |= node.is_any(operators(language)) || node.is_any(key_marks(language));
        is_selection |= language == Language::Vhdl && node.is("select");
    }
    clauses.push(&nodes[start..]);
    clauses.retain(|clause| !clause.is_empty());
    clauses
}

/// Of `<double, 150>` before its values, from its `<`.
pub(super) fn template_length(nodes: &[Node<'_>]) -> Option<usize> {
    let mut near = nodes.iter().take(LONGEST_TYPE).tuple_windows();
    let is_end =
        |(last, next): (&Node<'_>, &Node<'_>)| last.is_any(&[">", ">>"]) && next.is_group();
    Some(near.position(is_end)? + 1)
}

fn operators(language: Language) -> &'static [&'static str] {
    match language {
        Language::Verilog => &["=", "<="],
        Language::Vhdl => &[":=", "<="],
        _ => &["=", "*=", "/=", "+=", "-="],
    }
}

/// What parts a key from its value in a map.
fn key_marks(language: Language) -> &'static [&'static str] {
    match language {
        Language::Vhdl => &["=>"],
        Language::Python | Language::Plain => &[":"],
        _ => &[],
    }
}

/// Which branch of a `case` an assignment is.
#[derive(Clone, Copy)]
pub(super) enum Label<'n, 'a> {
    Choices(&'n [Node<'a>]),
    Default,
}

impl<'n, 'a> Label<'n, 'a> {
    fn of(choices: &'n [Node<'a>]) -> Self {
        match choices {
            [word] if word.is_any(&["default", "others"]) => Self::Default,
            _ => Self::Choices(choices),
        }
    }
}

pub(super) struct Assignment<'n, 'a> {
    pub target: &'n Node<'a>,
    /// The brackets after the target: its indices, or in a declaration its lengths.
    pub indices: &'n [Node<'a>],
    /// Keywords, type and target.
    pub head: &'n [Node<'a>],
    /// `None` where the value follows at once, as in `h{1, 2}`.
    pub operator: Option<&'a str>,
    pub value: &'n [Node<'a>],
}

impl<'n, 'a> Assignment<'n, 'a> {
    pub fn in_clause(clause: &'n [Node<'a>], language: Language) -> Option<Self> {
        let position = |marks| clause.iter().position(|node| node.is_any(marks));
        let Some(at) = position(operators(language)).or_else(|| position(key_marks(language)))
        else {
            return Self::without_operator(clause, language);
        };
        let value = match &clause[at + 1..] {
            [hash, _delay, value @ ..] if hash.is("#") => value,
            value => value,
        };
        Self::new(&clause[..at], Some(clause[at].token.text), value, language)
    }

    /// C++'s `int h[]{1, 2}`.
    fn without_operator(clause: &'n [Node<'a>], language: Language) -> Option<Self> {
        let (value, head) = clause.split_last()?;
        let is_initialiser = match (language, head) {
            (Language::C | Language::Plain, [_, .., last]) => {
                value.is("{") && !last.is("(") && !value.inside.iter().any(|node| node.is(";"))
            }
            _ => false,
        };
        is_initialiser.then(|| Self::new(head, None, &clause[head.len()..], language))?
    }

    fn new(
        head: &'n [Node<'a>],
        operator: Option<&'a str>,
        value: &'n [Node<'a>],
        language: Language,
    ) -> Option<Self> {
        let named = before_type(head, language).unwrap_or(head);
        let is_attribute =
            |node: &Node<'_>| node.is_any(&["PROGMEM", "__attribute__", "__aligned"]);
        let is_target = |node: &Node<'_>| !node.is_group() && !is_attribute(node);
        let at = named.iter().rposition(is_target)?;
        (named[at].token.kind != Kind::Mark && named[at].token.text.len() <= LONGEST_NAME)
            .then_some(Self {
                target: &named[at],
                indices: &named[at + 1..],
                head,
                operator,
                value,
            })
    }

    pub fn name(&self) -> &'a str {
        self.target.token.text.trim_matches(['"', '\''])
    }

    /// Its own, and those of the others in VHDL's `constant h0, h4 : integer := 5`.
    pub fn names(&self, language: Language) -> Vec<&'a str> {
        let listed = self
            .head
            .iter()
            .tuple_windows()
            .filter(|(_, next)| next.is(","));
        let others =
            listed.filter_map(|(name, _)| name.name().filter(|_| language == Language::Vhdl));
        others.chain([self.name()]).collect()
    }

    /// The other names before the operator.
    pub fn type_words(&self) -> Vec<&'a str> {
        let in_brackets = self
            .head
            .iter()
            .filter(|node| node.is("["))
            .flat_map(|node| node.inside.first());
        let rust_types =
            in_brackets.filter(|node| node.is_any(&["i8", "i16", "i32", "f32", "f64"]));
        // A template's parameters have types of their own.
        let own = match self.head {
            [first, rest @ ..] if first.is("template") => {
                split_once(rest, &[">"]).map_or(rest, |(_, own)| own)
            }
            all => all,
        };
        let others = own.iter().filter(|node| !std::ptr::eq(*node, self.target));
        others.chain(rust_types).filter_map(Node::name).collect()
    }

    /// Each value, with the label under which it is given.
    pub fn branches(&self, language: Language) -> Vec<(Label<'n, 'a>, &'n [Node<'a>])> {
        let has = |mark| self.value.iter().any(|node| node.is(mark));
        match language {
            Language::Vhdl if has("when") => selections(self.value),
            Language::Verilog if has("?") => conditions(self.value),
            _ => Vec::from_iter(self.label(language).map(|label| (label, self.value))),
        }
    }

    /// Verilog's `3'd2:`, VHDL's `when "010" =>`, or C's `case 2:`.
    fn label(&self, language: Language) -> Option<Label<'n, 'a>> {
        let mark = if language == Language::Vhdl {
            "=>"
        } else {
            ":"
        };
        let end = self.head.iter().rposition(|node| node.is(mark))?;
        let before = &self.head[..end];
        let last_keyword = before
            .iter()
            .rposition(|node| node.is_any(&["when", "case", "casez", "casex", "end"]));
        let start = last_keyword.map_or(0, |at| {
            let has_subject = language == Language::Verilog && !before[at].is("end");
            at + 1 + usize::from(has_subject)
        });
        Some(Label::of(before.get(start..)?))
    }
}

/// `constant h` of `constant h : row`. In Verilog and C a colon ends a label instead.
fn before_type<'n, 'a>(head: &'n [Node<'a>], language: Language) -> Option<&'n [Node<'a>]> {
    let colon = head.iter().rposition(|node| node.is(":"))?;
    let before = &head[..colon];
    let is_type = match language {
        Language::Vhdl => !head[colon..]
            .iter()
            .any(|node| node.is_any(&["begin", "then", "loop", "generate", "=>"])),
        Language::C => before
            .iter()
            .any(|node| node.is_any(&["let", "const", "static"])),
        Language::Python | Language::Plain => {
            let has_index = head[colon..]
                .iter()
                .any(|node| node.inside.iter().any(Node::is_number));
            matches!(before, [.., name] if name.name().is_some())
                && !has_index
                && !before[0]
                    .is_any(&["if", "else", "elif", "for", "try", "while", "class", "with"])
        }
        Language::Verilog | Language::Matlab => false,
    };
    is_type.then_some(before)
}

/// VHDL's `5 when "00", 7 when others`, or `5 when a = 0 else 7`.
fn selections<'n, 'a>(value: &'n [Node<'a>]) -> Vec<(Label<'n, 'a>, &'n [Node<'a>])> {
    let branch = |part| match split_once(part, &["when"]) {
        Some((value, condition)) => (Label::of(compared(condition)), value),
        None => (Label::Default, part),
    };
    value
        .split(|node| node.is_any(&[",", "else"]))
        .map(branch)
        .collect()
}

/// Verilog's `a == 0 ? 5 : 7`.
fn conditions<'n, 'a>(value: &'n [Node<'a>]) -> Vec<(Label<'n, 'a>, &'n [Node<'a>])> {
    let branch = |part| match split_once(part, &["?"]) {
        Some((condition, value)) => (Label::of(compared(condition)), value),
        None => (Label::Default, part),
    };
    value.split(|node| node.is(":")).map(branch).collect()
}

/// The 3 of `(a == 3)`.
fn compared<'n, 'a>(condition: &'n [Node<'a>]) -> &'n [Node<'a>] {
    match condition {
        [group] if group.is("(") => compared(&group.inside),
        _ => split_once(condition, &["=", "=="]).map_or(condition, |(_, constant)| constant),
    }
}
