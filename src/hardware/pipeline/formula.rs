//! What a sum holds, kept only to give it a name and a comment.

use std::collections::BTreeMap;
use std::fmt::Write;

use itertools::Itertools;

use crate::netlist::Net;

/// A name that lists its operands is no longer than this.
const LONGEST_NAME: usize = 28;
const MOST_OPERANDS_IN_A_NAME: usize = 3;
const MOST_TERMS_SHOWN: usize = 8;

/// Each operand with its weight.
#[derive(Clone, Debug, Default)]
pub(super) struct Formula(BTreeMap<Net, i128>);

impl Formula {
    pub fn of(operand: Net) -> Self {
        Self(BTreeMap::from([(operand, 1)]))
    }

    pub fn add(&mut self, other: &Self, weight: i128) {
        for (&operand, own) in &other.0 {
            *self.0.entry(operand).or_default() += own * weight;
        }
    }

    /// As `x3_times_5`, `sum_x3_pair4` or `sum9_x3_to_pair20`, which has nine operands.
    pub fn name<'a>(&self, name_of: impl Fn(Net) -> &'a str) -> String {
        let (&first, &weight) = self.0.first_key_value().expect("a sum has operands");
        let first = name_of(first);
        let count = self.0.len();
        if count == 1 {
            return format!("{first}_times_{}", number_in_name(weight));
        }
        if count <= MOST_OPERANDS_IN_A_NAME {
            let listed = format!(
                "sum_{}",
                self.0.keys().map(|&operand| name_of(operand)).join("_")
            );
            if listed.len() <= LONGEST_NAME {
                return listed;
            }
        }
        let last = self
            .0
            .keys()
            .next_back()
            .map_or(first, |&last| name_of(last));
        format!("sum{count}_{first}_to_{last}")
    }

    /// As `3*x3 - pair4`.
    pub fn written<'a>(&self, name_of: impl Fn(Net) -> &'a str) -> String {
        let mut text = String::new();
        for (&operand, &weight) in self.0.iter().take(MOST_TERMS_SHOWN) {
            text += match (text.is_empty(), weight < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            if weight.abs() != 1 {
                _ = write!(text, "{}*", weight.abs());
            }
            text += name_of(operand);
        }
        if self.0.len() > MOST_TERMS_SHOWN {
            _ = write!(text, " and {} more", self.0.len() - MOST_TERMS_SHOWN);
        }
        text
    }
}

pub(super) fn number_in_name(number: i128) -> String {
    if number < 0 {
        format!("minus_{}", -number)
    } else {
        number.to_string()
    }
}
