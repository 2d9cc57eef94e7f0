//! The kinds of [`Resources`], and how messages speak of them. Figures are not grouped, so that
//! they read as the user typed them.

use itertools::Itertools;

use super::resources::Resources;
use crate::units::{counted, figure, listed};

/// One of the fields of [`Resources`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct ResourceKind {
    /// In [`Resources::amounts`].
    position: usize,
    noun: &'static str,
    /// What one unit of its amount is, in those things.
    unit: f64,
}

/// In the order of [`Resources::amounts`].
const WORDINGS: [(&str, f64); Resources::KINDS] = [
    ("slice", 1.0),
    ("LUT", 1.0),
    ("memory LUT", 1.0),
    ("flip-flop", 1.0),
    ("DSP block", 1.0),
    ("block RAM", 0.5),
    ("UltraRAM", 1.0),
];

impl ResourceKind {
    pub fn all() -> impl Iterator<Item = Self> {
        let wordings = WORDINGS.into_iter().enumerate();
        wordings.map(|(position, (noun, unit))| Self {
            position,
            noun,
            unit,
        })
    }

    pub fn of(self, resources: Resources) -> u64 {
        resources.amounts()[self.position]
    }

    /// As `2.5`, for five halves of a block RAM.
    pub fn figure(self, amount: u64) -> String {
        figure(amount as f64 * self.unit)
    }

    /// As `1 LUT` or `2.5 block RAMs`.
    pub fn counted(self, amount: u64) -> String {
        counted(amount as f64 * self.unit, self.noun)
    }
}

impl Resources {
    /// As `600 LUTs and 4 DSP blocks`.
    pub(crate) fn described(self) -> String {
        let present = ResourceKind::all().filter(|kind| kind.of(self) > 0);
        let amounts = present
            .map(|kind| kind.counted(kind.of(self)))
            .collect_vec();
        if amounts.is_empty() {
            "nothing".to_owned()
        } else {
            listed(&amounts)
        }
    }

    /// What `need` lacks here, as text; `None` if it fits.
    pub(crate) fn shortfall(self, need: Self) -> Option<String> {
        self.shortfall_with_slack(need, need)
    }

    /// The same for a need that was `stated`, and has grown to `need` with its slack.
    pub(crate) fn shortfall_with_slack(self, stated: Self, need: Self) -> Option<String> {
        let mut lacks = Vec::new();
        for kind in ResourceKind::all().filter(|kind| kind.of(need) > kind.of(self)) {
            let mut needed = format!("{} needed", kind.figure(kind.of(stated)));
            if kind.of(need) > kind.of(stated) {
                needed += &format!(", {} with slack", kind.figure(kind.of(need)));
            }
            let short = kind.counted(kind.of(need) - kind.of(self));
            let there = kind.figure(kind.of(self));
            lacks.push(format!("{short} short ({needed}, {there} there)"));
        }
        (!lacks.is_empty()).then(|| lacks.join("; "))
    }
}
