//! The clean rectangle nearest to a pblock that has a problem or a warning.

use std::collections::BTreeSet;

use index_vec::Idx;
use itertools::iproduct;

use crate::device::{ClbRect, ColumnKind, Device, DieCell, Extent, Ownership, Rect, SiteRange};
use crate::model::pblock::{Claim, Pblock};

/// How far each edge may move.
const COLUMN_REACH: usize = 12;
const ROW_REACH: usize = 2;
/// Judging a rectangle takes a pass over the die, so only the nearest few are judged.
const MAX_TRIALS: usize = 24;
/// Sites given up count double: the module was presumably sized to them.
const LOSS_WEIGHT: usize = 2;
/// Moving an edge by a row is as far as moving one by this many columns.
const COLUMNS_PER_ROW: usize = 2;

/// Tries rectangles of whole rows near the drawn one, least changed first. `taken` are the frames
/// of its neighbours.
pub(super) fn nearest_clean_ranges(
    device: &Device,
    region: &Claim<'_>,
    taken: &BTreeSet<DieCell>,
) -> Option<Vec<SiteRange>> {
    let drawn = region.drawn.touched.bounding_box()?;
    let mut rects = rects_near(device, drawn);
    rects.sort_by_cached_key(|&rect| distance(device, drawn, rect));
    rects
        .into_iter()
        .filter(|&rect| is_plausible(device, rect, taken))
        .take(MAX_TRIALS)
        .map(|rect| device.site_ranges(rect))
        .find(|ranges| is_clean(device, region.pblock, ranges))
}

fn rects_near(device: &Device, drawn: ClbRect) -> Vec<Rect> {
    let step = device.family.ownership.column_step();
    let drawn_rows = Extent::new(device.row_of(drawn.y.start), device.row_of(drawn.y.end));
    let mut column_spans = extents_near(drawn.columns, COLUMN_REACH, device.columns());
    column_spans.retain(|span| span.start % step == 0 && span.end % step == 0);
    let row_spans = extents_near(drawn_rows, ROW_REACH, device.rows());
    iproduct!(column_spans, row_spans)
        .map(|(columns, rows)| Rect { columns, rows })
        .collect()
}

/// Those `within` the die whose two ends are each within `reach` of the drawn ones.
fn extents_near<T: Idx>(drawn: Extent<T>, reach: usize, within: Extent<T>) -> Vec<Extent<T>> {
    let limit = within.end.index();
    let near = |edge: T| edge.index().saturating_sub(reach)..=(edge.index() + reach).min(limit);
    iproduct!(near(drawn.start), near(drawn.end))
        .map(|(start, end)| Extent::of_indices(start..end))
        .filter(|extent| !extent.is_empty())
        .collect()
}

fn distance(device: &Device, drawn: ClbRect, rect: Rect) -> usize {
    let columns_moved = edge_movement(drawn.columns, rect.columns);
    let clbs_moved = edge_movement(drawn.y, device.y_of(rect.rows));
    columns_moved * device.family.row_height + clbs_moved * COLUMNS_PER_ROW
}

fn edge_movement<T: Idx>(old: Extent<T>, new: Extent<T>) -> usize {
    let between = |low: T, high: T| Extent::new(low, high).len();
    let gained = between(new.start, old.start) + between(old.end, new.end);
    let lost = between(old.start, new.start) + between(new.end, old.end);
    gained + LOSS_WEIGHT * lost
}

/// A quick test that spares the trials for rectangles that may pass.
fn is_plausible(device: &Device, rect: Rect, taken: &BTreeSet<DieCell>) -> bool {
    let may_be_edge =
        |column| device.kind_of(column).has_sites() && device.is_unbroken(column, rect.rows);
    let breaks_a_unit = device.family.ownership == Ownership::Units
        && device.has_column(ColumnKind::Fixed, rect.columns);
    may_be_edge(rect.columns.start)
        && may_be_edge(rect.columns.last())
        && !breaks_a_unit
        && rect.cells().all(|cell| !taken.contains(&cell))
}

/// With these ranges in place of its own, `pblock` has neither problem nor warning.
fn is_clean(device: &Device, pblock: &Pblock, ranges: &[SiteRange]) -> bool {
    let trial = Pblock {
        snapping: pblock.snapping,
        reset_after_reconfig: pblock.reset_after_reconfig,
        ..Pblock::bare(ranges.to_vec())
    };
    let claim = Claim::new(device, &trial);
    claim.problems().is_empty() && claim.warnings().is_empty()
}
