//! The minimal legal rectangles for a need. A larger one never has a smaller bitstream.

use std::ops::Range;
use std::sync::Arc;

use super::fabric::{Block, PlacementGrid};
use crate::device::Resources;

impl PlacementGrid<'_> {
    fn row_spans(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        let ceiling = |bottom: usize| {
            self.device
                .slr_first_rows
                .iter()
                .copied()
                .find(|&first| first > bottom)
                .unwrap_or(self.rows)
                .min(self.rows)
        };
        (0..self.rows)
            .flat_map(move |bottom| (bottom + 1..=ceiling(bottom)).map(move |top| bottom..top))
    }

    /// The stretches of lanes that are open over all of `rows`.
    fn stretches(&self, rows: &Range<usize>) -> Vec<Vec<usize>> {
        let lanes: Vec<usize> = (0..self.lanes.len()).collect();
        lanes
            .split(|&lane| !self.is_open(lane, rows))
            .filter(|run| !run.is_empty())
            .map(<[usize]>::to_vec)
            .collect()
    }

    /// Cheapest first, each with the bytes of one load.
    pub(super) fn options(&self, need: Resources) -> Arc<Vec<(Block, u64)>> {
        // Slices come a column at a time, so many needs have the same answer.
        let (slice, height) = (
            &self.device.family.slice,
            self.device.family.row_height as u64,
        );
        let (column, memory) = (
            height * (slice.across * slice.high) as u64,
            height * slice.high as u64 * slice.luts,
        );
        let slices = need
            .slices
            .max(need.lut.div_ceil(slice.luts))
            .max(need.ff.div_ceil(slice.ffs))
            .max(1)
            .next_multiple_of(column);
        let need = Resources {
            slices,
            lut: 0,
            ff: 0,
            lutram: need.lutram.next_multiple_of(memory),
            ..need
        };
        self.options.get(&need, || {
            let price = |block: Block| {
                (
                    block,
                    self.bitstream(&self.rect(block)).load_bytes(self.device),
                )
            };
            let mut options: Vec<(Block, u64)> =
                self.minimal_blocks(need).into_iter().map(price).collect();
            options.sort_by_key(|option| option.1);
            options
        })
    }

    fn minimal_blocks(&self, need: Resources) -> Vec<Block> {
        let holds = |lanes: Range<usize>, rows: Range<usize>| {
            self.resources(Block::new(lanes, rows)).holds(need)
        };
        let mut blocks = Vec::new();
        for rows in self.row_spans() {
            for stretch in self.stretches(&rows) {
                let mut rights = stretch
                    .iter()
                    .filter(|&&lane| self.is_edge(self.lanes[lane].end - 1))
                    .map(|lane| lane + 1)
                    .peekable();
                let mut found: Vec<Range<usize>> = Vec::new();
                for &left in stretch
                    .iter()
                    .filter(|&&lane| self.is_edge(self.lanes[lane].start))
                {
                    while rights
                        .next_if(|&right| right <= left || !holds(left..right, rows.clone()))
                        .is_some()
                    {}
                    let Some(&right) = rights.peek() else { break };
                    found.pop_if(|wider| wider.end == right);
                    found.push(left..right);
                }
                let lower = [rows.start + 1..rows.end, rows.start..rows.end - 1];
                found.retain(|lanes| !lower.iter().any(|rows| holds(lanes.clone(), rows.clone())));
                blocks.extend(
                    found
                        .into_iter()
                        .map(|lanes| Block::new(lanes, rows.clone())),
                );
            }
        }
        blocks
    }

    /// The capacity and load of the rectangle with the smallest bitstream that holds `need` on an empty die.
    pub fn cheapest(&self, need: Resources) -> Option<(Resources, u64)> {
        self.options(need)
            .first()
            .map(|&(block, bytes)| (self.resources(block), bytes))
    }

    /// Why no rectangle holds `need`: what the one that comes closest lacks.
    pub fn explain_misfit(&self, need: Resources) -> String {
        let need = Resources {
            lut: need.lut.max(1),
            ..need
        };
        let widest = |rows: Range<usize>| {
            let trimmed = |stretch: Vec<usize>| {
                let left = *stretch
                    .iter()
                    .find(|&&lane| self.is_edge(self.lanes[lane].start))?;
                let right = *stretch
                    .iter()
                    .rfind(|&&lane| self.is_edge(self.lanes[lane].end - 1))?;
                (left <= right).then(|| self.resources(Block::new(left..right + 1, rows.clone())))
            };
            self.stretches(&rows)
                .into_iter()
                .filter_map(trimmed)
                .collect::<Vec<_>>()
        };
        let missing = |have: &Resources| -> u64 {
            need.less(*have)
                .amounts()
                .iter()
                .zip(need.amounts())
                .map(|(short, need)| (1000 * short).div_ceil(need.max(1)))
                .sum()
        };
        let closest = self
            .row_spans()
            .flat_map(widest)
            .min_by_key(missing)
            .unwrap_or_default();
        format!(
            "the closest legal rectangle is {}",
            closest.shortfall(need).unwrap_or_default()
        )
    }
}
