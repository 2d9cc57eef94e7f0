//! Why an architecture that the user might expect is not among the designs.

use itertools::Itertools;
use strum::VariantArray;

use crate::flow::build::{Fitting, Refused, Workshop, structure_notes};
use crate::model::architecture::ArchitectureKind;

/// All that was weighed, by what became of it.
pub(super) struct Fates<'a> {
    pub listed: &'a [Fitting],
    /// Each architecture that had a design which costs just what a listed one does, with that one's.
    pub repeats: &'a [Repeat],
    pub refused: &'a [Refused],
}

pub(super) struct Repeat {
    pub architecture: ArchitectureKind,
    pub listed_as: ArchitectureKind,
}

impl Fates<'_> {
    pub fn notes(&self, workshop: &Workshop<'_>) -> Vec<String> {
        let kinds = ArchitectureKind::VARIANTS.iter().copied();
        let missing = kinds.filter(|&kind| !self.lists(kind));
        let mut notes = missing
            .filter_map(|kind| self.why_missing(workshop, kind))
            .collect_vec();
        if workshop.design.filter.reload.is_some() {
            notes.push("Only `kcm`, `da` and `dsp` can reload.".to_owned());
        }
        notes.extend(structure_notes(workshop));
        notes
    }

    fn lists(&self, kind: ArchitectureKind) -> bool {
        let mut listed = self.listed.iter();
        listed.any(|design| design.figures.architecture == kind)
    }

    fn why_missing(&self, workshop: &Workshop<'_>, kind: ArchitectureKind) -> Option<String> {
        if let Some(repeat) = self.repeats.iter().find(|own| own.architecture == kind) {
            let listed = repeat.listed_as;
            return Some(format!(
                "`{kind}` is not listed, since it costs the same as `{listed}`."
            ));
        }
        if kind != ArchitectureKind::Partial {
            return Some(left_out(kind, self.refusal(kind)?));
        }
        let device = &workshop.design.target.device;
        if let Err(refusal) = device.require_partial_reconfiguration() {
            return Some(left_out(kind, refusal.cause()));
        }
        // `build` makes `partial` one circuit where regions are of no use.
        if !self.lists(ArchitectureKind::Fused) {
            let cause = self
                .refusal(kind)
                .or(self.refusal(ArchitectureKind::Fused))?;
            return Some(left_out(kind, cause));
        }
        let why = if workshop
            .stages()
            .iter()
            .all(|own| own.sequence.modes.len() == 1)
        {
            "there is only one filter, and so nothing to reconfigure"
        } else if self.refusal(kind).is_some() {
            "the part has room for one circuit, but not for regions"
        } else {
            "no two of its modules would share a region"
        };
        Some(format!(
            "`partial` would build the same circuit as `fused`: {why}."
        ))
    }

    /// The first cause.
    fn refusal(&self, kind: ArchitectureKind) -> Option<&str> {
        let mut refused = self.refused.iter();
        let own = refused.find(|refused| refused.proposal.architecture.kind() == kind)?;
        Some(own.reason.cause())
    }
}

fn left_out(kind: ArchitectureKind, cause: &str) -> String {
    let name = format!("`{kind}`");
    format!("{name} is left out: {}.", cause.replace(&name, "it"))
}
