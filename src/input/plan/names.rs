//! The names by which the parts of a plan refer to each other.

use index_vec::{Idx, IndexVec};

use crate::error::{Result, nearest, quoted};
use crate::input::yaml::Placed;

/// The names of one list's items, all different.
pub(super) struct NameList<Id: Idx> {
    /// What an item is, as `module`. The list's key is its plural.
    noun: &'static str,
    pub names: IndexVec<Id, String>,
}

impl<Id: Idx> NameList<Id> {
    pub fn new<'a>(
        noun: &'static str,
        most: usize,
        written: impl Iterator<Item = &'a Placed<String>>,
    ) -> Result<Self> {
        const REMEDY: &str = "rename or remove one";
        let mut names: IndexVec<Id, String> = IndexVec::new();
        for name in written {
            if names.len() == most {
                return Err(name
                    .error(format!("there are over {most} {noun}s"))
                    .help(REMEDY));
            }
            if names.raw.contains(name) {
                let cause = format!("two {noun}s are named {}", quoted(name));
                return Err(name.error(cause).help(REMEDY));
            }
            names.push(name.to_string());
        }
        Ok(Self { noun, names })
    }

    pub fn get(&self, name: &str) -> Option<Id> {
        self.names.position(|known| known == name)
    }

    pub fn find(&self, name: &Placed<String>) -> Result<Id> {
        if let Some(id) = self.get(name) {
            return Ok(id);
        }
        let noun = self.noun;
        let remedy = match nearest(name, self.names.iter().map(String::as_str), 1).first() {
            Some(near) => format!("did you mean {}?", quoted(near)),
            None => format!("add it under `{noun}s`"),
        };
        let cause = format!("there is no {noun} {}", quoted(name));
        Err(name.error(cause).help(remedy))
    }
}
