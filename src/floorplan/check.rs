//! Judges pblocks among their neighbours. What the vendor's tool rejects is a problem, and what it
//! warns of is a warning.

use std::collections::BTreeSet;
use std::iter::successors;

use super::repair::nearest_clean_ranges;
use crate::device::{Clb, ClbSet, Device, DieColumn, Footprint, Resources, SiteRange};
use crate::model::pblock::{Claim, Pblock};

#[derive(Clone, Debug)]
pub(crate) struct Verdict<'a> {
    pub pblock: &'a Pblock,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
    pub drawn: Resources,
    pub snapped: Resources,
    pub footprint: Footprint,
    /// The nearest rectangle with neither problem nor warning, if this one has either.
    pub clean_ranges: Vec<SiteRange>,
}

impl Verdict<'_> {
    /// Its first problem, or else its first warning; `None` if it is clean.
    pub fn first_finding(&self) -> Option<&String> {
        self.problems.first().or(self.warnings.first())
    }
}

/// Judges the pblocks of reconfigurable cells, or all if none is marked. The rest are static
/// neighbours.
pub(crate) fn check<'a>(device: &Device, pblocks: &'a [Pblock]) -> Vec<Verdict<'a>> {
    let checker = PblockChecker {
        device,
        claims: pblocks
            .iter()
            .map(|pblock| Claim::new(device, pblock))
            .collect(),
        any_is_marked: pblocks.iter().any(|pblock| pblock.reconfigurable),
    };
    let claims = checker.claims.iter();
    claims
        .filter(|claim| checker.is_region(claim))
        .map(|region| checker.judge(region))
        .collect()
}

struct PblockChecker<'a, 'd> {
    device: &'d Device,
    claims: Vec<Claim<'a>>,
    any_is_marked: bool,
}

impl<'a> PblockChecker<'a, '_> {
    fn is_region(&self, claim: &Claim<'_>) -> bool {
        claim.pblock.reconfigurable || !self.any_is_marked
    }

    fn judge(&self, region: &Claim<'a>) -> Verdict<'a> {
        let mut problems = region.problems();
        let mut taken = BTreeSet::new();
        for other in &self.claims {
            if other.pblock.name == region.pblock.name {
                continue;
            }
            if self.is_inside(region.pblock, other.pblock) {
                problems.extend(self.leaves_parent(region, other));
            } else if self.is_inside(other.pblock, region.pblock) {
                // A child that is a region answers for itself.
                if !self.is_region(other) {
                    problems.extend(self.leaves_parent(other, region));
                }
            } else {
                problems.extend(self.clash(region, other));
                taken.extend(&other.snapped.frames);
            }
        }
        let mut verdict = Verdict {
            pblock: region.pblock,
            problems,
            warnings: region.warnings(),
            drawn: region.drawn.resources,
            snapped: region.snapped.resources,
            footprint: Footprint::of_cells(&region.snapped.frames),
            clean_ranges: Vec::new(),
        };
        if verdict.first_finding().is_some() {
            let nearest = nearest_clean_ranges(self.device, region, &taken);
            verdict.clean_ranges = nearest.unwrap_or_default();
        }
        verdict
    }

    /// By the `PARENT` property, or by holding only cells below the other's, which is how Vivado
    /// infers it.
    fn is_inside(&self, child: &Pblock, ancestor: &Pblock) -> bool {
        let parents = successors(self.parent(child), |pblock| self.parent(pblock));
        // Parents may be stated in a circle.
        let mut parents = parents.take(self.claims.len());
        let is_held = |cell: &String| ancestor.cells.iter().any(|above| is_below(cell, above));
        parents.any(|parent| parent.name == ancestor.name)
            || (!child.cells.is_empty() && child.cells.iter().all(is_held))
    }

    fn parent(&self, child: &Pblock) -> Option<&Pblock> {
        let name = child.parent.as_ref()?;
        let mut pblocks = self.claims.iter().map(|claim| claim.pblock);
        pblocks.find(|pblock| pblock.name == *name)
    }

    fn leaves_parent(&self, child: &Claim<'_>, parent: &Claim<'_>) -> Option<String> {
        let is_outside =
            |clb| !parent.drawn.touched.contains(clb) && !parent.snapped.usable.contains(clb);
        let columns = self.name_columns_where(&child.drawn.touched, is_outside)?;
        let child = &child.pblock.name;
        let parent = &parent.pblock.name;
        Some(format!(
            "{child} leaves its parent {parent} at {columns} (HDPR-23)"
        ))
    }

    fn clash(&self, region: &Claim<'_>, neighbour: &Claim<'_>) -> Option<String> {
        if self.is_region(neighbour) {
            self.shares_frames(region, neighbour)
        } else {
            self.overlaps_static(region, neighbour)
        }
    }

    /// Names the lowest row in which they do.
    fn shares_frames(&self, region: &Claim<'_>, other: &Claim<'_>) -> Option<String> {
        let shared = region.snapped.frames.intersection(&other.snapped.frames);
        let row = shared.clone().next()?.row;
        let in_row = shared.filter(|cell| cell.row == row);
        let columns = in_row.map(|cell| cell.column).collect();
        Some(format!(
            "it shares frames with {} in clock-region row {}, at {} (HDPR-25)",
            other.pblock.name,
            row.index(),
            self.device.name_columns(&columns)
        ))
    }

    fn overlaps_static(&self, region: &Claim<'_>, other: &Claim<'_>) -> Option<String> {
        let is_shared = |clb| other.drawn.touched.contains(clb);
        let columns = self.name_columns_where(&region.snapped.usable, is_shared)?;
        let name = &other.pblock.name;
        Some(format!(
            "it overlaps the static pblock {name} at {columns} (HDPR-66)"
        ))
    }

    /// `None` if no CLB of `shape` passes the test.
    fn name_columns_where(&self, shape: &ClbSet, test: impl Fn(Clb) -> bool) -> Option<String> {
        let passing = shape.iter().filter(|&clb| test(clb));
        let columns: BTreeSet<DieColumn> = passing.map(|clb| clb.column).collect();
        (!columns.is_empty()).then(|| self.device.name_columns(&columns))
    }
}

/// In the design's hierarchy.
fn is_below(cell: &str, above: &str) -> bool {
    cell.strip_prefix(above)
        .is_some_and(|rest| rest.starts_with('/'))
}
