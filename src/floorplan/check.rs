//! Judges pblocks: what the vendor's tool rejects is a problem, and what it warns of is a warning.

use std::collections::BTreeSet;

use super::Pblock;
use super::drawn::{Cells, Drawn};
use super::snap::{Snapped, name_columns};
use crate::cost::Footprint;
use crate::device::{Column, Device, Rect, Resources, SiteRange};

#[derive(Clone, Debug)]
pub(crate) struct Verdict {
    pub name: String,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
    pub drawn: Resources,
    pub snapped: Resources,
    pub footprint: Footprint,
    /// The nearest rectangle with neither problem nor warning, if this one has either.
    pub clean_ranges: Vec<SiteRange>,
}

struct Judged<'a> {
    pblock: &'a Pblock,
    drawn: Drawn,
    snapped: Snapped,
}

impl<'a> Judged<'a> {
    fn new(device: &Device, pblock: &'a Pblock) -> Self {
        let drawn = Drawn::new(device, pblock);
        Self {
            pblock,
            snapped: Snapped::new(device, pblock, &drawn),
            drawn,
        }
    }

    fn problems(&self) -> Vec<String> {
        let mut problems = [&self.drawn.problems[..], &self.snapped.problems].concat();
        if self.snapped.resources == Resources::default() {
            let why = if self.drawn.resources == Resources::default() {
                "it lists no slice, DSP block or RAM that the part has"
            } else {
                "all are lost to snapping or split pairs"
            };
            problems.push(format!("it has no usable site: {why}"));
        }
        problems
    }

    fn warnings(&self) -> Vec<String> {
        [&self.drawn.warnings[..], &self.snapped.warnings].concat()
    }
}

/// Each (row, column) in which a pblock has a site or a frame, with what is wrong with its ranges.
pub(crate) fn touched_frames(
    device: &Device,
    pblock: &Pblock,
) -> (BTreeSet<(usize, usize)>, Vec<String>) {
    let Judged {
        drawn, mut snapped, ..
    } = Judged::new(device, pblock);
    snapped.frames.extend(
        drawn
            .touched
            .iter()
            .map(|(column, y)| (y / device.family.row_height, column)),
    );
    (
        snapped.frames,
        drawn
            .problems
            .into_iter()
            .filter(|problem| !problem.contains("cannot be reconfigured"))
            .collect(),
    )
}

/// Judges the pblocks of reconfigurable cells, or all if none is marked. The rest are static neighbours.
pub(crate) fn check(device: &Device, pblocks: &[Pblock]) -> Vec<Verdict> {
    let all: Vec<Judged<'_>> = pblocks
        .iter()
        .map(|pblock| Judged::new(device, pblock))
        .collect();
    let any_marked = pblocks.iter().any(|pblock| pblock.reconfigurable);
    let is_region = |judged: &Judged<'_>| judged.pblock.reconfigurable || !any_marked;
    let mut verdicts = Vec::new();
    for region in all.iter().filter(|judged| is_region(judged)) {
        let (mut problems, warnings) = (region.problems(), region.warnings());
        let mut taken = BTreeSet::new();
        for other in all
            .iter()
            .filter(|other| other.pblock.name != region.pblock.name)
        {
            if is_inside(pblocks, region.pblock, other.pblock) {
                problems.extend(outside_parent(device, region, other));
            } else if is_inside(pblocks, other.pblock, region.pblock) {
                problems
                    .extend(outside_parent(device, other, region).filter(|_| !is_region(other)));
            } else {
                problems.extend(clash(device, region, other, is_region(other)));
                taken.extend(&other.snapped.frames);
            }
        }
        let faulty = !(problems.is_empty() && warnings.is_empty());
        verdicts.push(Verdict {
            name: region.pblock.name.clone(),
            problems,
            warnings,
            drawn: region.drawn.resources,
            snapped: region.snapped.resources,
            footprint: Footprint::of_cells(&region.snapped.frames),
            clean_ranges: faulty
                .then(|| nearest_clean(device, region, &taken))
                .flatten()
                .unwrap_or_default(),
        });
    }
    verdicts
}

/// By the `PARENT` property, or by holding a cell below one of the other's, which is how Vivado infers it.
fn is_inside(all: &[Pblock], child: &Pblock, ancestor: &Pblock) -> bool {
    let parent = |pblock: &&Pblock| {
        all.iter()
            .find(|other| Some(&other.name) == pblock.parent.as_ref())
    };
    let below = |cell: &String| {
        ancestor.cells.iter().any(|above| {
            cell.strip_prefix(above.as_str())
                .is_some_and(|rest| rest.starts_with('/'))
        })
    };
    std::iter::successors(parent(&child), parent)
        .take(all.len())
        .any(|pblock| pblock.name == ancestor.name)
        || (!child.cells.is_empty() && child.cells.iter().all(below))
}

fn columns_where(cells: &Cells, test: impl Fn(usize, usize) -> bool) -> BTreeSet<usize> {
    cells
        .iter()
        .filter(|&(column, y)| test(column, y))
        .map(|(column, _)| column)
        .collect()
}

fn outside_parent(device: &Device, child: &Judged<'_>, parent: &Judged<'_>) -> Option<String> {
    let outside = columns_where(&child.drawn.touched, |column, y| {
        !parent.drawn.touched.get(column, y) && !parent.snapped.usable.get(column, y)
    });
    let (child, parent) = (&child.pblock.name, &parent.pblock.name);
    (!outside.is_empty()).then(|| {
        format!(
            "{child} leaves its parent {parent} at {} (HDPR-23)",
            name_columns(device, &outside)
        )
    })
}

fn clash(
    device: &Device,
    region: &Judged<'_>,
    other: &Judged<'_>,
    other_is_region: bool,
) -> Option<String> {
    let name = &other.pblock.name;
    if !other_is_region {
        let shared = columns_where(&region.snapped.usable, |column, y| {
            other.drawn.touched.get(column, y)
        });
        return (!shared.is_empty()).then(|| {
            format!(
                "it overlaps the static pblock {name} at {} (HDPR-66)",
                name_columns(device, &shared)
            )
        });
    }
    let mut shared = region
        .snapped
        .frames
        .intersection(&other.snapped.frames)
        .peekable();
    let row = shared.peek()?.0;
    let columns = shared
        .filter(|cell| cell.0 == row)
        .map(|cell| cell.1)
        .collect();
    Some(format!(
        "it shares frames with {name} in clock-region row {row}, at {} (HDPR-25)",
        name_columns(device, &columns)
    ))
}

/// Tries rectangles of whole rows near the drawn one, least changed first, until one passes this checker.
fn nearest_clean(
    device: &Device,
    region: &Judged<'_>,
    taken: &BTreeSet<(usize, usize)>,
) -> Option<Vec<SiteRange>> {
    const REACH: usize = 12;
    let (columns, y) = region.drawn.touched.bounds()?;
    let height = device.family.row_height;
    let near = |edge: usize, reach: usize, end: usize| {
        edge.saturating_sub(reach)..=(edge + reach).min(end)
    };
    let step = if device.family.ownership == crate::device::Ownership::Columns {
        1
    } else {
        2
    };
    let edges =
        |edge: usize| near(edge, REACH, device.width()).filter(move |edge| edge % step == 0);
    let row_edges = |y: usize| near(y / height, 2, device.whole().rows.end);
    let mut options = Vec::new();
    for (left, right) in
        edges(columns.start).flat_map(|left| edges(columns.end).map(move |right| (left, right)))
    {
        for (bottom, top) in
            row_edges(y.start).flat_map(|bottom| row_edges(y.end).map(move |top| (bottom, top)))
        {
            // Sites given up count double: the module was presumably sized to them.
            let moved =
                |new: usize, old: usize, grows: bool| new.abs_diff(old) * if grows { 1 } else { 2 };
            let sideways = moved(left, columns.start, left < columns.start)
                + moved(right, columns.end, right > columns.end);
            let upright = moved(bottom * height, y.start, bottom * height < y.start)
                + moved(top * height, y.end, top * height > y.end);
            if left < right && bottom < top {
                options.push((
                    sideways * height + upright * 2,
                    Rect {
                        columns: left..right,
                        rows: bottom..top,
                    },
                ));
            }
        }
    }
    options.sort_by_key(|option| option.0);
    let plausible = |rect: &Rect| {
        let has_sites = |column: usize| {
            device.column(column).site_kind().is_some()
                && device.is_present(column, device.y_of(&rect.rows))
        };
        let hard_inside = device.family.ownership == crate::device::Ownership::Units
            && rect
                .columns
                .clone()
                .any(|column| device.column(column) == Column::Fixed);
        has_sites(rect.columns.start)
            && has_sites(rect.columns.end - 1)
            && !hard_inside
            && rect
                .cells()
                .all(|(column, row)| !taken.contains(&(row, column)))
    };
    let passes = |ranges: &Vec<SiteRange>| {
        let trial = Pblock {
            snapping: region.pblock.snapping,
            ..Pblock::new(
                "",
                ranges.clone(),
                device,
                region.pblock.reset_after_reconfig,
            )
        };
        let judged = Judged::new(device, &trial);
        judged.problems().is_empty() && judged.warnings().is_empty()
    };
    options
        .iter()
        .map(|option| &option.1)
        .filter(|rect| plausible(rect))
        .take(24)
        .map(|rect| device.rect_ranges(rect))
        .find(passes)
}
