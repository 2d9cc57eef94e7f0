//! From a program's text to the verdict on each of its lists and tables.

use itertools::Itertools;

use super::candidates::candidates_of;
use super::expression::MAX_STEPS;
use super::functions::is_iir_designer;
use super::language::Language;
use super::macros::{MAX_TOKENS, expanded};
use super::survey::Survey;
use super::tokens::{Kind, Token, Tokens};
use super::tree::{Node, nested};
use crate::error::{Error, Result, quoted};
use crate::input::taps::evidence::{
    Candidate, Doubt, Finding, ONLY_FIR, Setting, rules_out_taps, speaks_of_taps, weigh,
};
use crate::input::taps::hints::Hints;
use crate::input::taps::set::{Fault, Tap, values_of};
use crate::input::taps::shape::is_surely_symmetric;
use crate::input::text::Source;

/// Only code has these.
const KEYWORDS: [&str; 9] = [
    "for", "while", "if", "def", "function", "return", "void", "module", "entity",
];

pub(in crate::input::taps) fn has_its_extension(source: &Source) -> bool {
    Language::of_extension(source).is_some()
}

/// `None` for a file that is no program, such as a table.
pub(in crate::input::taps) fn read(source: &Source, hints: Hints) -> Result<Option<Vec<Finding>>> {
    let named = Language::of_extension(source);
    let language = named.unwrap_or_else(|| Language::shown_by(source));
    let tokens = tokens_of(source, language)?;
    let mut tree = nested(&tokens);
    if language == Language::Verilog && tree.iter().all(Node::is_number) {
        tree = with_commas(tree);
    }
    if is_bare_list(&tree, language) {
        tree = vec![mark("{", tree[0].token, tree)];
    }
    let mut survey = Survey::of(&tree, language);
    if survey.constants.is_exhausted() {
        return Err(too_long(
            source,
            &format!("takes over {MAX_STEPS} steps to work out"),
        ));
    }
    let mut candidates = candidates_of(&mut survey, &tokens, hints);
    if rules_out_taps(&source.stem()) {
        candidates
            .iter_mut()
            .for_each(|one| one.context = source.stem());
    }
    if language == Language::Plain && is_a_configuration(&tokens) {
        let is_named = |one: &Candidate| one.name.as_deref().is_some_and(speaks_of_taps);
        for unnamed in candidates.iter_mut().filter(|one| !is_named(one)) {
            unnamed.doubt.get_or_insert(Doubt::TooSlight);
        }
    }
    let written: usize = candidates
        .iter()
        .flat_map(|one| &one.filters)
        .map(Vec::len)
        .sum();
    let is_mostly_a_table = loose_numbers(&tree) > written && !candidates.iter().any(is_a_filter);
    if named.is_none() && language != Language::Verilog && is_mostly_a_table {
        return Ok(None);
    }
    let setting = match survey.designer {
        Some(_) => Setting::Designer,
        None => setting_of(source, &tokens, &tree, language),
    };
    let mut findings = weigh(candidates, setting);
    if let Some((designer, offset)) = survey.designer
        && findings.iter().all(|finding| finding.doubt.is_some())
    {
        findings.push(computed(designer, offset));
    }
    if !findings.is_empty() {
        return Ok(Some(findings));
    }
    let may_be_a_table = named.is_none() || (setting == Setting::Data && loose_numbers(&tree) > 0);
    if may_be_a_table {
        Ok(None)
    } else {
        Err(no_lists(source, &tokens))
    }
}

/// As the lines `h(3) = 0.25` of a report are, whatever tables follow them.
fn is_a_filter(candidate: &Candidate) -> bool {
    let is_symmetric = |taps: &Vec<Tap>| is_surely_symmetric(&values_of(taps));
    candidate.name.is_some()
        && candidate.fault.is_none()
        && candidate.filters.iter().all(is_symmetric)
}

fn tokens_of(source: &Source, language: Language) -> Result<Vec<Token<'_>>> {
    let mut tokens = Tokens::new(&source.text, language)
        .take(MAX_TOKENS + 1)
        .collect_vec();
    let too_many = || too_long(source, &format!("comes to over {MAX_TOKENS} tokens"));
    match language {
        _ if tokens.len() > MAX_TOKENS => return Err(too_many()),
        Language::C | Language::Verilog => return expanded(&tokens, language).ok_or_else(too_many),
        Language::Vhdl => tokens.retain(|token| token.kind != Kind::LineEnd),
        Language::Python | Language::Matlab | Language::Plain => {}
    }
    Ok(tokens)
}

fn too_long(source: &Source, what: &str) -> Error {
    let error = source.error(0, format!("the file {what}"));
    error.help("check that it is the right file, or keep only its taps")
}

/// Values between commas, for another file to include. A table's reader knows no `8'hf9` or `0.5f`.
fn is_bare_list(tree: &[Node<'_>], language: Language) -> bool {
    let is_of_list = |node: &Node<'_>| {
        node.is_number() || node.is_line_end() || node.is_any(&[",", "-", "+", "*", "/", "("])
    };
    let is_call =
        |(name, arguments): (&Node<'_>, &Node<'_>)| name.name().is_some() && arguments.is("(");
    let calls = tree
        .iter()
        .tuple_windows()
        .filter(|&pair| is_call(pair))
        .count();
    let has_suffix =
        |node: &Node<'_>| node.token.text.contains('.') && node.token.text.ends_with('f');
    (!language.is_script() || tree.iter().any(has_suffix))
        && tree.iter().any(|node| node.is(","))
        && tree.iter().filter(|node| !is_of_list(node)).count() == calls
}

fn with_commas<'a>(words: Vec<Node<'a>>) -> Vec<Node<'a>> {
    let with_comma = |word: Node<'a>| {
        let comma = mark(",", word.token, Vec::new());
        [word, comma]
    };
    words.into_iter().flat_map(with_comma).collect()
}

fn mark<'a>(text: &'static str, at: Token<'a>, inside: Vec<Node<'a>>) -> Node<'a> {
    let token = Token {
        kind: Kind::Mark,
        text,
        ..at
    };
    Node {
        token,
        inside,
        is_unclosed: false,
    }
}

/// Some tool's many lines of `key=5`, among which even a symmetric table may be anything.
fn is_a_configuration(tokens: &[Token<'_>]) -> bool {
    const MOST_SETTINGS: usize = 20;
    let is_setting = |three: &&[Token<'_>]| {
        let is_key = three[0].text.ends_with(char::is_alphabetic);
        is_key && three[1].text == "=" && three[2].kind == Kind::Number
    };
    tokens.windows(3).filter(is_setting).count() > MOST_SETTINGS
}

/// Those on lines that assign nothing, as a table's are.
fn loose_numbers(tree: &[Node<'_>]) -> usize {
    let lines = tree.split(Node::is_line_end);
    let plain = lines.filter(|line| !line.iter().any(|node| node.is_any(&["=", ":=", "<="])));
    plain.flatten().filter(|node| node.is_number()).count()
}

fn setting_of(
    source: &Source,
    tokens: &[Token<'_>],
    tree: &[Node<'_>],
    language: Language,
) -> Setting {
    let names = tokens
        .iter()
        .filter(|token| token.kind == Kind::Name)
        .map(|token| token.text);
    let is_keyword = |name: &str| {
        KEYWORDS
            .iter()
            .any(|keyword| keyword.eq_ignore_ascii_case(name))
    };
    let is_command = |line: &[Node<'_>]| {
        matches!(line, [first, .., last] if first.name().is_some() && last.is("("))
            && !line.iter().any(|node| node.is("="))
    };
    let mut lines = tree.split(|node| node.is_line_end() || node.is(";"));
    let has_code = match language {
        Language::Plain => false,
        _ => names.clone().any(is_keyword) || (language.is_script() && lines.any(is_command)),
    };
    if !has_code {
        Setting::Data
    } else if speaks_of_taps(&source.stem()) || names.unique().any(speaks_of_taps) {
        Setting::FilterCode
    } else {
        Setting::OtherCode
    }
}

/// The taps that are not there. The lists that are can still be asked for.
fn computed(designer: &str, offset: usize) -> Finding {
    let cause = format!(
        "the script computes its taps with {}, and modeweave runs no script",
        quoted(designer)
    );
    let remedy = "have it save them to a file, or give the mode a `design`";
    Finding {
        variable: None,
        offset,
        set: Err(Fault::new(offset, cause, remedy)),
        doubt: None,
    }
}

fn no_lists(source: &Source, tokens: &[Token<'_>]) -> Error {
    let is_loader = |token: &Token<'_>| token.text.starts_with("$readmem");
    if let Some(loader) = tokens.iter().find(|token| is_loader(token)) {
        let cause = format!(
            "the taps are not in this file: {} loads them",
            quoted(loader.text)
        );
        return source
            .error(loader.offset, cause)
            .help("give the file that it loads, with the `width` of its words");
    }
    if let Some(designer) = tokens.iter().find(|token| is_iir_designer(token.text)) {
        let name = quoted(designer.text);
        let cause = format!("the script designs an IIR filter, with {name}");
        return source.error(designer.offset, cause).help(ONLY_FIR);
    }
    let cause = "there are no coefficients here: the program has no list of constant numbers";
    source
        .error(0, cause)
        .help("copy the taps into a list; if it computes them, have it save them to a file")
}
