//! How often a kernel's variables change, alone and together: counted over its calls, or as the
//! user states it.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use num_integer::Integer;

use crate::ids::id;
use crate::kernel::graph::{InputId, InputVariable, Kernel, VariableId};

const CALLS_PER_WORD: u64 = u64::BITS as u64;

id! {
    /// Variables that are stated to change at the same moments.
    RateGroupId
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct StatedRate {
    pub group: RateGroupId,
    /// The share of calls before which the group changes.
    pub per_call: f64,
}

pub(crate) type StatedRates = IndexVec<VariableId, Option<StatedRate>>;

/// A set of calls, as the words of a bitmap that are not 0: most variables seldom change.
#[derive(Clone, Debug, Default)]
struct CallSet {
    words: Vec<CallWord>,
}

#[derive(Clone, Copy, Debug)]
struct CallWord {
    position: usize,
    bits: u64,
}

impl CallSet {
    /// Calls must come in order.
    fn insert(&mut self, call: u64) {
        let (position, bit) = call.div_rem(&CALLS_PER_WORD);
        let position = position as usize;
        let bits = 1 << bit;
        match self.words.last_mut() {
            Some(last) if last.position == position => last.bits |= bits,
            _ => self.words.push(CallWord { position, bits }),
        }
    }

    fn count(&self) -> u64 {
        count_ones(self.words.iter().map(|word| word.bits))
    }

    fn add_to(&self, bitmap: &mut [u64]) {
        for word in &self.words {
            bitmap[word.position] |= word.bits;
        }
    }
}

fn count_ones(words: impl IntoIterator<Item = u64>) -> u64 {
    let words = words.into_iter();
    words.map(|word| u64::from(word.count_ones())).sum()
}

/// The calls before which each variable changed.
pub(crate) struct ChangeLog {
    variable_of: IndexVec<InputId, VariableId>,
    /// `None` for a variable that is not watched.
    changes: IndexVec<VariableId, Option<CallSet>>,
    calls: u64,
}

impl ChangeLog {
    pub fn new(kernel: &Kernel, is_watched: impl Fn(&InputVariable) -> bool) -> Self {
        let mut variable_of = index_vec![VariableId::new(0); kernel.inputs.len()];
        let mut changes = IndexVec::new();
        for (id, variable) in kernel.variables.iter_enumerated() {
            changes.push(is_watched(variable).then(CallSet::default));
            for &input in &variable.elements {
                variable_of[input] = id;
            }
        }
        Self {
            variable_of,
            changes,
            calls: 0,
        }
    }

    /// Adds a call, in which these inputs differ from the call before.
    pub fn record(&mut self, changed: &[InputId]) {
        for &input in changed {
            if let Some(changes) = &mut self.changes[self.variable_of[input]] {
                changes.insert(self.calls);
            }
        }
        self.calls += 1;
    }
}

/// What is known of when a variable changes.
#[derive(Clone, Debug)]
enum Evidence {
    Nothing,
    Stated(StatedRate),
    Counted(CallSet),
}

pub(crate) struct Activity {
    evidence: IndexVec<VariableId, Evidence>,
    /// How many were logged.
    pub calls: Option<u64>,
}

impl Activity {
    /// A stated rate wins over the log.
    pub fn new(stated: &StatedRates, mut log: Option<ChangeLog>) -> Self {
        let mut evidence = IndexVec::new();
        for (variable, &rate) in stated.iter_enumerated() {
            let counted = log.as_mut().and_then(|log| log.changes[variable].take());
            evidence.push(match (rate, counted) {
                (Some(rate), _) => Evidence::Stated(rate),
                (None, Some(changes)) => Evidence::Counted(changes),
                (None, None) => Evidence::Nothing,
            });
        }
        Self {
            evidence,
            calls: log.map(|log| log.calls),
        }
    }

    /// How often it changed, if that was counted.
    pub fn changes(&self, variable: VariableId) -> Option<u64> {
        match &self.evidence[variable] {
            Evidence::Counted(changes) => Some(changes.count()),
            Evidence::Stated(_) | Evidence::Nothing => None,
        }
    }

    pub fn is_known(&self, variable: VariableId) -> bool {
        !matches!(self.evidence[variable], Evidence::Nothing)
    }

    pub fn is_any_known(&self) -> bool {
        let mut variables = self.evidence.indices();
        variables.any(|variable| self.is_known(variable))
    }

    /// For each variable alone, the share of calls before which it changes.
    pub fn each_per_call(&self) -> IndexVec<VariableId, f64> {
        let variables = self.evidence.indices();
        variables.map(|one| self.per_call(&[one])).collect()
    }

    /// The share of calls before which some variable of `set` changes. Changes before one logged
    /// call count once; stated groups never coincide; and a variable of which nothing is known
    /// changes every time.
    pub fn per_call(&self, set: &[VariableId]) -> f64 {
        let calls = self.calls.unwrap_or(1);
        let mut changed = vec![0; calls.div_ceil(CALLS_PER_WORD) as usize];
        let mut by_group = BTreeMap::new();
        for &variable in set {
            match &self.evidence[variable] {
                Evidence::Nothing => return 1.0,
                Evidence::Stated(rate) => {
                    by_group.insert(rate.group, rate.per_call);
                }
                Evidence::Counted(changes) => changes.add_to(&mut changed),
            }
        }
        let counted = count_ones(changed) as f64 / calls as f64;
        let stated: f64 = by_group.values().sum();
        (counted + stated).min(1.0)
    }
}
