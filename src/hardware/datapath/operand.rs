//! What a lane multiplies: in each slot a sample, with its mirror added or subtracted.

use crate::filter::joint::Product;
use crate::filter::lanes::{Lane, LaneId, Lanes};
use crate::hardware::pipeline::{Pick, Pipeline, Word};
use crate::hardware::storage::delay_line::{DelayLine, Feed, Tapping};

pub(super) fn lane_name(lane: LaneId) -> String {
    format!("lane{}", lane.index())
}

/// A delay line that serves all of a module's lanes.
pub(super) struct LaneOperands<'a> {
    line: DelayLine<'a>,
}

impl<'a> LaneOperands<'a> {
    pub fn new(pipeline: &mut Pipeline, feed: &'a Feed, lanes: &Lanes) -> Self {
        Self {
            line: DelayLine::for_reads(pipeline, feed, lanes.iter().flat_map(Lane::reads)),
        }
    }

    pub fn build(&self, pipeline: &mut Pipeline, id: LaneId, lane: &Lane) -> Word {
        let name = lane_name(id);
        let line = &self.line;
        let samples = line.tapping(pipeline, &format!("{name}_sample"), &lane.sample_reads);
        let mirrors = line.tapping(pipeline, &format!("{name}_mirror"), &lane.mirror_reads);
        let sample = |product: &Option<Product>| {
            product.map_or(Pick::Any, |product| {
                Pick::Take(self.word(&samples, product.tap))
            })
        };
        let mirror = |product: &Option<Product>| match product.map(|product| product.mirror) {
            None => Pick::Any,
            Some(None) => Pick::Zero,
            Some(Some(mirror)) => {
                Pick::Take(self.word(&mirrors, mirror.tap).negated_if(mirror.negated))
            }
        };
        let samples = lane.products.iter().map(sample).collect();
        let mirrors = lane.products.iter().map(mirror).collect();
        let operand =
            pipeline.add_selected(&format!("{name}_operand"), "pre-adders", &samples, &mirrors);
        operand.expect("a lane has a product in the busiest slot")
    }

    fn word(&self, tapping: &Tapping, position: u32) -> Word {
        match tapping {
            Tapping::Addressed(word) => *word,
            Tapping::Fixed => self.line.tap(position),
        }
    }
}
