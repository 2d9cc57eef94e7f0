//! The die as the placer sees it: a grid of the smallest blocks that a region can own.
//!
//! Regions keep clear of holes, I/O, transceivers and the configuration column, and stay within one
//! die of a stacked part. The vendor allows more, at a price in routing that we cannot measure.

use std::collections::BTreeSet;
use std::ops::Range;

use crate::cost::{Bitstream, Footprint};
use crate::device::{Column, Device, Ownership, Rect, Resources};
use crate::memo::Memo;
use crate::model::Toolchain;

/// A rectangle of the grid; `right` and `top` are one past the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block {
    pub left: u16,
    pub right: u16,
    pub bottom: u16,
    pub top: u16,
}

impl Block {
    pub fn new(lanes: Range<usize>, rows: Range<usize>) -> Self {
        Self {
            left: lanes.start as u16,
            right: lanes.end as u16,
            bottom: rows.start as u16,
            top: rows.end as u16,
        }
    }

    pub fn lanes(self) -> Range<usize> {
        self.left.into()..self.right.into()
    }

    pub fn rows(self) -> Range<usize> {
        self.bottom.into()..self.top.into()
    }

    pub fn overlaps(self, other: Self) -> bool {
        (self.left < other.right)
            & (other.left < self.right)
            & (self.bottom < other.top)
            & (other.bottom < self.top)
    }
}

pub(crate) struct PlacementGrid<'a> {
    pub device: &'a Device,
    pub flow: Toolchain,
    /// The columns of each lane of the grid.
    pub(super) lanes: Vec<Range<usize>>,
    pub(super) rows: usize,
    /// By row, then lane.
    open: Vec<bool>,
    /// Resources of the open cells below and left of each corner.
    sums: Vec<Resources>,
    /// Each need's minimal rectangles, with the bytes of one load.
    pub(super) options: Memo<Resources, Vec<(Block, u64)>>,
}

impl<'a> PlacementGrid<'a> {
    /// `avoid` holds each (row, column) that is spoken for.
    pub fn new(device: &'a Device, flow: Toolchain, avoid: &BTreeSet<(usize, usize)>) -> Self {
        let step = if device.family.ownership == Ownership::Columns {
            1
        } else {
            2
        };
        let mut lanes: Vec<Range<usize>> = Vec::new();
        for column in (0..device.width()).step_by(step) {
            let joins = device.column(column) == Column::UramEdge;
            let start = lanes.pop_if(|_| joins).map_or(column, |lane| lane.start);
            lanes.push(start..column + step);
        }
        let rows = device.whole().rows.end;
        let stride = lanes.len() + 1;
        let (mut open, mut sums) = (Vec::new(), vec![Resources::default(); (rows + 1) * stride]);
        for row in 0..rows {
            let mut running = Resources::default();
            for (lane, columns) in lanes.iter().enumerate() {
                let rect = Rect {
                    columns: columns.clone(),
                    rows: row..row + 1,
                };
                let free = |column: usize| {
                    device.column(column) != Column::Fixed
                        && column < device.row_length(row)
                        && device.is_present(column, device.y_of(&rect.rows))
                        && !avoid.contains(&(row, column))
                };
                open.push(columns.clone().all(free));
                if open[open.len() - 1] {
                    running += device.resources(&rect);
                }
                sums[(row + 1) * stride + lane + 1] = sums[row * stride + lane + 1] + running;
            }
        }
        Self {
            device,
            flow,
            lanes,
            rows,
            open,
            sums,
            options: Memo::default(),
        }
    }

    pub(super) fn is_open(&self, lane: usize, rows: &Range<usize>) -> bool {
        rows.clone()
            .all(|row| self.open[row * self.lanes.len() + lane])
    }

    /// A pblock cannot name the clock spine, so it would lose the lane if that were its outermost column.
    pub(super) fn is_edge(&self, column: usize) -> bool {
        self.device.column(column).site_kind().is_some()
    }

    pub(super) fn resources(&self, block: Block) -> Resources {
        let corner = |row: u16, lane: u16| {
            self.sums[usize::from(row) * (self.lanes.len() + 1) + usize::from(lane)]
        };
        (corner(block.top, block.right) + corner(block.bottom, block.left))
            .less(corner(block.top, block.left) + corner(block.bottom, block.right))
    }

    /// All that regions could hold together.
    pub fn open_resources(&self) -> Resources {
        self.resources(Block::new(0..self.lanes.len(), 0..self.rows))
    }

    pub(super) fn rect(&self, block: Block) -> Rect {
        Rect {
            columns: self.lanes[usize::from(block.left)].start
                ..self.lanes[usize::from(block.right) - 1].end,
            rows: block.rows(),
        }
    }

    pub fn bitstream(&self, rect: &Rect) -> Bitstream {
        Bitstream::predict(self.device, &Footprint::of_rect(rect), self.flow)
    }
}
