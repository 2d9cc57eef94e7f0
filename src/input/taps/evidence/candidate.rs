//! A list of numbers that may be taps, and the reasons that it may not be.

use crate::error::{Error, quoted};
use crate::input::taps::hints::SetLayout;
use crate::input::taps::orient::{are_pairs, filters_in, run_on};
use crate::input::taps::recursive::{are_recursive, are_recursive_either_way};
use crate::input::taps::set::{Fault, Tap, TapSet, values_of};
use crate::input::taps::strays::without_strays;
use crate::input::text::Source;

/// The remedy for an IIR filter.
pub(in crate::input::taps) const ONLY_FIR: &str =
    "only FIR filters are supported: design one, and export that";

/// Why a list is taken only if the user asks for it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::input::taps) enum Doubt {
    NoEvidence,
    /// Its evidence would do, if it stood alone.
    TooSlight,
    NamedOtherwise,
    Zeros,
    LookupTable,
    Recursive,
    /// It may hold real and imaginary parts in turn.
    Complex,
    /// It is taken together with the other part.
    Part,
    /// An argument of the function that designs the taps.
    Specifies(String),
    /// An argument of some other function.
    PassedTo(String),
    /// The program changes it, or mirrors it.
    Unfinished,
    /// A table's column of binary or hexadecimal words.
    Words,
}

impl Doubt {
    /// Follows "is" or "are".
    pub fn reason(&self) -> String {
        match self {
            Self::NoEvidence => "neither symmetric nor named as taps".into(),
            Self::TooSlight => "too short or too vaguely named to be sure of".into(),
            Self::NamedOtherwise => "named as something else".into(),
            Self::Zeros => "all zeros".into(),
            Self::LookupTable => "shaped like a lookup table".into(),
            Self::Recursive => "part of an IIR filter".into(),
            Self::Complex => "perhaps complex".into(),
            Self::Part => "part of a complex filter".into(),
            Self::Specifies(function) | Self::PassedTo(function) => {
                format!("passed to {}", quoted(function))
            }
            Self::Unfinished => "only an input to what the program computes".into(),
            Self::Words => "not decimal".into(),
        }
    }

    /// Programs are full of such lists, and no one takes them for a filter.
    pub fn goes_without_saying(&self) -> bool {
        matches!(
            self,
            Self::Zeros | Self::Part | Self::Specifies(_) | Self::PassedTo(_)
        )
    }
}

pub(in crate::input::taps) fn iir_error(source: &Source, offset: usize) -> Error {
    source
        .error(offset, "this is an IIR filter: its denominator is not 1")
        .help(ONLY_FIR)
}

/// A variable, a row or a column.
#[derive(Clone, Debug)]
pub(in crate::input::taps) struct Candidate {
    pub name: Option<String>,
    /// The name of its type or its module, which speaks where its own does not.
    pub context: String,
    pub offset: usize,
    /// A matrix has several. With a fault, these are the numbers that could be read.
    pub filters: Vec<Vec<Tap>>,
    pub fault: Option<Fault>,
    pub doubt: Option<Doubt>,
}

impl Candidate {
    pub fn new(name: Option<String>, offset: usize, filters: Vec<Vec<Tap>>) -> Self {
        Self {
            name,
            context: String::new(),
            offset,
            filters,
            fault: None,
            doubt: None,
        }
    }

    pub fn of_set(set: TapSet) -> Self {
        let offset = set.taps.first().map_or(0, |tap| tap.offset);
        Self::new(set.name, offset, vec![set.taps])
    }

    /// Finds the filters of a matrix, which may lie either way.
    pub fn oriented(mut self, stated: Option<SetLayout>) -> Self {
        let is_open = stated.is_none();
        if is_open && are_recursive_either_way(&self.filters) {
            self.doubt = Some(Doubt::Recursive);
        } else if self.filters.len() > 1 {
            match filters_in(self.filters.clone(), stated) {
                Ok(filters) => self.filters = filters,
                Err(error) => self.fail(error),
            }
        }
        if is_open {
            self.drop_strays();
        }
        self
    }

    /// For lists within a list, which are a filter each.
    pub fn nested(mut self, stated: Option<SetLayout>) -> Self {
        if stated.is_some() || self.filters.iter().all(|row| row.len() == 1) {
            return self.oriented(stated);
        }
        if are_recursive(&self.filters) {
            self.doubt = Some(Doubt::Recursive);
        } else if are_pairs(&self.filters) {
            self.doubt.get_or_insert(Doubt::Complex);
            let cause = "these pairs may be complex taps, or two filters";
            let remedy = "say which with `layout: complex` or `columns` on the mode, or --layout";
            self.fail(Error::bad_input(cause).help(remedy));
        } else if self.filters.len() > 1 && run_on(&self.filters) {
            let cause = "these rows may be a filter each, or one symmetric filter together";
            let remedy = "say which with `layout: rows` or `vector` on the mode, or --layout";
            self.fail(Error::bad_input(cause).help(remedy));
        }
        self.drop_placeholders();
        self.drop_strays();
        self
    }

    /// C's `{0}`, which only keeps the numbers of the rows after it.
    fn drop_placeholders(&mut self) {
        let is_placeholder = |row: &Vec<Tap>| values_of(row) == [0.0];
        if !self.filters.iter().all(is_placeholder) {
            self.filters.retain(|row| !is_placeholder(row));
        }
    }

    fn drop_strays(&mut self) {
        match without_strays(self.filters.clone()) {
            Ok(filters) => self.filters = filters,
            Err(fault) => _ = self.fault.get_or_insert(fault),
        }
    }

    pub fn fail(&mut self, error: Error) {
        let offset = self.offset;
        self.fault.get_or_insert(Fault { offset, error });
    }

    pub(super) fn values(&self) -> Vec<f64> {
        values_of(&self.filters.concat())
    }

    /// Its name passes to a set only if that is alone.
    pub(super) fn into_findings(self) -> Vec<Finding> {
        let set_name = self.name.clone().filter(|_| self.filters.len() == 1);
        let finding = |set| Finding {
            variable: self.name.clone(),
            offset: self.offset,
            set,
            doubt: self.doubt.clone(),
        };
        if let Some(fault) = self.fault {
            return vec![finding(Err(fault))];
        }
        let named = |taps| TapSet {
            name: set_name.clone(),
            taps,
        };
        let sets = self.filters.into_iter().map(named);
        sets.map(|set| finding(Ok(set))).collect()
    }
}

/// One of a file's sets, with the verdict on it. Those of a matrix share its name and offset.
#[derive(Clone, Debug)]
pub(in crate::input::taps) struct Finding {
    pub variable: Option<String>,
    pub offset: usize,
    pub set: Result<TapSet, Fault>,
    pub doubt: Option<Doubt>,
}

impl Finding {
    /// For a format that holds nothing but taps.
    pub fn certain(sets: Vec<TapSet>) -> Vec<Self> {
        let candidates = sets.into_iter().map(Candidate::of_set);
        candidates.flat_map(Candidate::into_findings).collect()
    }
}
