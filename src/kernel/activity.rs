//! How often a kernel's variables change, alone and together: counted in a trace, or as the user states it.

use std::collections::BTreeMap;

use super::trace::Trace;
use crate::error::Result;

/// The rows in which a variable changes, as the words of a bitmap that are not 0.
type Changes = Vec<(u32, u64)>;

/// Variables of one group change at the same moments.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rate {
    pub group: usize,
    pub per_call: f64,
}

#[derive(Clone, Debug)]
enum Knowledge {
    Nothing,
    Stated(Rate),
    Counted(Changes),
}

pub(crate) struct Activity {
    /// By variable.
    known: Vec<Knowledge>,
    /// In the trace.
    pub calls: Option<u64>,
}

impl Activity {
    /// `variables` list their elements' positions among the inputs. A stated rate wins over the trace.
    pub fn new(
        variables: &[(String, Vec<usize>)],
        trace: Option<&Trace<'_>>,
        stated: &[Option<Rate>],
    ) -> Result<Self> {
        let mut variable_of = vec![0; variables.iter().map(|variable| variable.1.len()).sum()];
        variables.iter().enumerate().for_each(|(at, variable)| {
            variable.1.iter().for_each(|&input| variable_of[input] = at)
        });
        let mut counted = vec![Changes::new(); variables.len()];
        let count = |trace: &Trace<'_>| {
            trace.each_row(|row| {
                let (word, bit) = ((row.index / 64) as u32, 1 << (row.index % 64));
                for &input in row.changed {
                    match &mut counted[variable_of[input]][..] {
                        [.., (last, bits)] if *last == word => *bits |= bit,
                        _ => counted[variable_of[input]].push((word, bit)),
                    }
                }
                Ok(())
            })
        };
        let calls = trace.map(count).transpose()?;
        let knowledge = |(at, changes): (usize, Changes)| match stated[at] {
            Some(rate) => Knowledge::Stated(rate),
            None if trace.is_some_and(|trace| trace.gives(variables[at].1[0])) => {
                Knowledge::Counted(changes)
            }
            None => Knowledge::Nothing,
        };
        Ok(Self {
            known: counted.into_iter().enumerate().map(knowledge).collect(),
            calls,
        })
    }

    pub fn changes(&self, variable: usize) -> Option<u64> {
        let Knowledge::Counted(changes) = &self.known[variable] else {
            return None;
        };
        Some(
            changes
                .iter()
                .map(|word| u64::from(word.1.count_ones()))
                .sum(),
        )
    }

    pub fn is_known(&self, variable: usize) -> bool {
        !matches!(self.known[variable], Knowledge::Nothing)
    }

    /// The share of calls before which some variable of `set` changes. Changes in one row of the trace count once;
    /// stated groups never coincide; and a variable of which nothing is known changes every time.
    pub fn per_call(&self, set: &[usize]) -> f64 {
        let calls = self.calls.unwrap_or(1);
        let (mut together, mut stated) =
            (vec![0_u64; calls.div_ceil(64) as usize], BTreeMap::new());
        for &variable in set {
            match &self.known[variable] {
                Knowledge::Nothing => return 1.0,
                Knowledge::Stated(rate) => drop(stated.insert(rate.group, rate.per_call)),
                Knowledge::Counted(changes) => changes
                    .iter()
                    .for_each(|&(word, bits)| together[word as usize] |= bits),
            }
        }
        (together
            .iter()
            .map(|bits| f64::from(bits.count_ones()))
            .sum::<f64>()
            / calls as f64
            + stated.values().sum::<f64>())
        .min(1.0)
    }
}
