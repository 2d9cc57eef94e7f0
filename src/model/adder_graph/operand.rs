//! What feeds an adder, a register or an output, in each configuration.

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};

use index_vec::{IndexVec, index_vec};

use crate::ids::id;
use crate::model::multiplier::ConfigurationId;

id! {
    /// A node of an adder graph. The inputs come first, and every node follows its sources.
    AdderNodeId
}

/// ± source · 2^shift. Shifts may be negative where the sum is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct AdderTerm {
    pub source: AdderNodeId,
    pub shift: i32,
    pub negative: bool,
}

impl AdderTerm {
    /// The node as it is.
    pub fn plain(source: AdderNodeId) -> Self {
        Self {
            source,
            shift: 0,
            negative: false,
        }
    }
}

/// What an operand is in one configuration.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AdderChoice {
    /// The node is not used in this configuration.
    Any,
    Zero,
    Take(AdderTerm),
}

impl AdderChoice {
    pub fn term(self) -> Option<AdderTerm> {
        match self {
            Self::Take(term) => Some(term),
            Self::Any | Self::Zero => None,
        }
    }
}

/// One choice for each configuration; where they differ, a multiplexer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AdderOperand {
    pub choices: IndexVec<ConfigurationId, AdderChoice>,
}

impl AdderOperand {
    /// The same choice in every configuration.
    pub fn uniform(choice: AdderChoice, configurations: usize) -> Self {
        Self {
            choices: index_vec![choice; configurations],
        }
    }

    /// The choice in a graph of one configuration.
    pub fn only_choice(&self) -> AdderChoice {
        self.choices[ConfigurationId::FIRST]
    }

    /// The terms of the configurations that take one.
    pub fn terms(&self) -> impl Iterator<Item = AdderTerm> {
        self.choices.iter().filter_map(|choice| choice.term())
    }

    pub fn map_terms(&self, change: impl Fn(AdderTerm) -> AdderTerm) -> Self {
        let changed = self.choices.iter().map(|&choice| match choice {
            AdderChoice::Take(term) => AdderChoice::Take(change(term)),
            other => other,
        });
        changed.collect()
    }

    /// How many different words it chooses among. A word is a node at a shift, of either sign.
    pub fn words(&self) -> usize {
        let words: BTreeSet<_> = self.terms().map(|term| (term.source, term.shift)).collect();
        words.len()
    }
}

impl FromIterator<AdderChoice> for AdderOperand {
    fn from_iter<I: IntoIterator<Item = AdderChoice>>(choices: I) -> Self {
        Self {
            choices: choices.into_iter().collect(),
        }
    }
}

impl Index<ConfigurationId> for AdderOperand {
    type Output = AdderChoice;

    fn index(&self, configuration: ConfigurationId) -> &AdderChoice {
        &self.choices[configuration]
    }
}

impl IndexMut<ConfigurationId> for AdderOperand {
    fn index_mut(&mut self, configuration: ConfigurationId) -> &mut AdderChoice {
        &mut self.choices[configuration]
    }
}
