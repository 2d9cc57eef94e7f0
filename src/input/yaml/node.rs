//! A YAML value that knows its place. Every refusal points at the value's line, or names its flag.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use smallvec::SmallVec;

use super::document::{Document, flag_name};
use super::locate::EntryPart;
use super::tree::Value;
use crate::error::{Error, Result, is_a_slip, nearest, quoted};
use crate::input::text::{Decimal, Measure, Source, parse_number};
use crate::keyword::Keyword;

const MAX_TEXT_BYTES: usize = 4096;

#[derive(Clone)]
pub(crate) struct Node {
    document: Arc<Document>,
    /// Positions among list items and map entries, from the root down.
    route: SmallVec<[usize; 5]>,
}

/// What lies at the end of a route.
struct Found<'a> {
    value: &'a Value,
    /// The nearest key above; the root has none.
    key: Option<&'a str>,
}

impl fmt::Debug for Node {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value().fmt(formatter)
    }
}

/// The tree.
impl Node {
    pub(super) fn root(document: Document) -> Self {
        Self {
            document: Arc::new(document),
            route: SmallVec::new(),
        }
    }

    fn child(&self, position: usize) -> Self {
        let mut child = self.clone();
        child.route.push(position);
        child
    }

    fn follow(&self, route: &[usize]) -> Found<'_> {
        let mut value = &self.document.root;
        let mut key = None;
        for &position in route {
            match value {
                Value::List(items) => value = &items[position],
                Value::Map(entries) => {
                    let (name, inner) = &entries[position];
                    key = Some(name.as_str());
                    value = inner;
                }
                _ => unreachable!("only lists and maps have children"),
            }
        }
        Found { value, key }
    }

    pub fn value(&self) -> &Value {
        self.follow(&self.route).value
    }

    /// The file that holds this value.
    pub fn source(&self) -> &Source {
        &self.document.source
    }

    /// The top-level key above this value, if a flag has set it.
    fn flag(&self) -> Option<&str> {
        let top_key = self.follow(self.route.get(..1)?).key?;
        let flags = &self.document.flags;
        flags.iter().any(|flag| flag == top_key).then_some(top_key)
    }

    pub fn is_scalar(&self) -> bool {
        !matches!(self.value(), Value::Null | Value::List(_) | Value::Map(_))
    }

    pub fn is_list(&self) -> bool {
        matches!(self.value(), Value::List(_))
    }

    pub fn list(&self) -> Result<Vec<Self>> {
        let Value::List(items) = self.value() else {
            return Err(self.expected("a list, as `[a, b]` or lines that start with `- `"));
        };
        Ok((0..items.len()).map(|item| self.child(item)).collect())
    }

    /// A list, or a single value as a list of one.
    pub fn one_or_more(&self) -> Vec<Self> {
        match self.value() {
            Value::List(items) => (0..items.len()).map(|item| self.child(item)).collect(),
            _ => vec![self.clone()],
        }
    }

    /// Requires a map that has each key once.
    pub fn entries(&self) -> Result<Vec<(&str, Self)>> {
        let Value::Map(entries) = self.value() else {
            return Err(self.expected("`key: value` pairs"));
        };
        let mut seen = BTreeSet::new();
        let mut children = Vec::new();
        for (position, (key, _)) in entries.iter().enumerate() {
            let child = self.child(position);
            if !seen.insert(key) {
                let error = Error::bad_input(format!("{} is given twice", quoted(key)));
                return Err(child.blame_part(error.help("remove one"), EntryPart::Key));
            }
            children.push((key.as_str(), child));
        }
        Ok(children)
    }

    /// Requires a map whose keys are all among `known`.
    pub fn only_keys(&self, known: &[&str]) -> Result<()> {
        let entries = self.entries()?;
        let Some((key, child)) = entries.iter().find(|(key, _)| !known.contains(key)) else {
            return Ok(());
        };
        let keys = known.join(", ");
        let meant = nearest(key, known.iter().copied(), 1).concat();
        let remedy = if key.parse::<u64>().is_ok() {
            "write a number without commas, since a comma starts the next key".to_owned()
        } else if is_a_slip(key, &meant) {
            format!("did you mean `{meant}`? The keys here are {keys}")
        } else {
            format!("the keys here are {keys}")
        };
        let error = Error::bad_input(format!("unknown key {}", quoted(key))).help(remedy);
        Err(child.blame_part(error, EntryPart::Key))
    }

    /// A key without a value counts as absent.
    pub fn get(&self, key: &str) -> Option<Self> {
        let Value::Map(entries) = self.value() else {
            return None;
        };
        let position = entries
            .iter()
            .position(|(known, value)| known == key && *value != Value::Null)?;
        Some(self.child(position))
    }
}

/// Refusals.
impl Node {
    pub fn error(&self, cause: impl Into<String>) -> Error {
        self.blame(Error::bad_input(cause))
    }

    /// Gives `error` this value's place, unless it has one.
    pub fn blame(&self, error: Error) -> Error {
        self.blame_part(error, EntryPart::Value)
    }

    fn blame_part(&self, error: Error, part: EntryPart) -> Error {
        if error.place().is_some() {
            return error;
        }
        if let Some(key) = self.flag() {
            return error.context(format!("--{}", flag_name(key)));
        }
        match self.document.locate(&self.route, part) {
            Some(place) => error.at(place),
            None => error,
        }
    }

    /// Refuses this value, and tells the user to write `what`.
    pub fn expected(&self, what: impl Display) -> Error {
        let Found { value, key } = self.follow(&self.route);
        let subject = key.map_or("this file".to_owned(), |key| format!("`{key}`"));
        let written = match value {
            Value::Null => "empty".to_owned(),
            Value::List(_) => "a list".to_owned(),
            Value::Map(_) => "a map".to_owned(),
            scalar => quoted(&scalar.scalar_text().unwrap_or_default()),
        };
        self.error(format!("{subject} cannot be {written}"))
            .help(format!("write {what}"))
    }

    /// Refuses this map for the lack of `key`.
    pub fn missing(&self, key: &str, example: &str) -> Error {
        if self.route.is_empty() && !self.document.has_file() {
            let flag = flag_name(key);
            return Error::bad_input(format!("--{flag} is missing"))
                .help(format!("add it, as in `--{flag} {example}`"));
        }
        self.error(format!("`{key}` is missing"))
            .help(format!("add it, as in `{key}: {example}`"))
    }
}

/// Scalars, in all the spellings that people use.
impl Node {
    pub fn text(&self) -> Result<String> {
        match self.value().scalar_text() {
            Some(text) if !text.trim().is_empty() && text.len() <= MAX_TEXT_BYTES => {
                Ok(text.trim().to_owned())
            }
            _ => Err(self.expected(format!("some text, up to {MAX_TEXT_BYTES} bytes"))),
        }
    }

    /// A path relative to the document, or to the working folder if no file gave it.
    pub fn path(&self) -> Result<PathBuf> {
        let text = self.text()?;
        if self.flag().is_some() || !self.document.has_file() {
            return Ok(text.into());
        }
        Ok(self.source().resolve(&text))
    }

    pub fn is_word(&self, word: &str) -> bool {
        matches!(self.value(), Value::Text(text) if text.trim().eq_ignore_ascii_case(word))
    }

    /// Also `20%` and `1_000`.
    pub fn as_number(&self) -> Option<f64> {
        match self.value() {
            Value::Integer(value) => Some(*value as f64),
            Value::Real(value) => value.is_finite().then_some(*value),
            Value::Text(text) => number_in(text.trim()),
            _ => None,
        }
    }

    pub fn number(&self) -> Result<f64> {
        self.as_number()
            .ok_or_else(|| self.expected("a number, with a point before any decimals"))
    }

    pub fn real(&self, range: RangeInclusive<f64>) -> Result<f64> {
        self.as_number()
            .filter(|value| range.contains(value))
            .ok_or_else(|| self.outside("a number", &range))
    }

    pub fn as_whole(&self) -> Option<i64> {
        let number = self.as_number()?;
        (number.fract() == 0.0).then_some(number as i64)
    }

    pub fn whole<T>(&self, range: RangeInclusive<T>) -> Result<T>
    where
        T: TryFrom<i64> + PartialOrd + Display,
    {
        self.as_whole()
            .and_then(|value| T::try_from(value).ok())
            .filter(|value| range.contains(value))
            .ok_or_else(|| self.outside("a whole number", &range))
    }

    fn outside(&self, kind: &str, range: &RangeInclusive<impl Display>) -> Error {
        self.expected(format!("{kind} from {} to {}", range.start(), range.end()))
    }

    pub fn boolean(&self) -> Result<bool> {
        let text = self.value().scalar_text().unwrap_or_default();
        match text.to_lowercase().as_str() {
            "true" | "yes" | "on" => Ok(true),
            "false" | "no" | "off" => Ok(false),
            _ => Err(self.expected("true or false")),
        }
    }

    /// A bare number is in base units, unless it is so far from any real use that a unit was
    /// surely forgotten.
    pub fn as_quantity<M: Measure>(&self) -> Option<M> {
        let bare = self.as_number();
        if bare.is_some_and(|number| !M::PLAUSIBLE_WITHOUT_UNIT.contains(&number)) {
            return None;
        }
        M::parse(&self.value().scalar_text()?.replace('_', ""))
    }

    pub fn quantity<M: Measure>(&self) -> Result<M> {
        self.as_quantity().ok_or_else(|| {
            let example = M::EXAMPLE;
            self.expected(format!("a positive number with its unit, like `{example}`"))
        })
    }

    pub fn keyword<K: Keyword>(&self) -> Result<K> {
        let text = self.value().scalar_text().unwrap_or_default();
        K::from_word(&text).ok_or_else(|| self.expected(format!("one of {}", K::listed())))
    }
}

/// Digits may not be grouped by commas or spaces: in YAML that is more likely a list gone wrong.
fn number_in(text: &str) -> Option<f64> {
    if text.contains([',', ' ']) {
        return None;
    }
    match text.strip_suffix('%') {
        Some(percent) => Some(parse_number(percent, Decimal::Point)? / 100.0),
        None => parse_number(&text.replace('_', ""), Decimal::Point),
    }
}
