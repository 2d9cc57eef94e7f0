//! The static DSP part: systolic cascades with a coefficient ROM and addressable delays.

use std::collections::BTreeMap;

use super::delay_line::DelayLine;
use super::fabric::{Fabrics, Part};
use super::lanes::{Lane, lanes};
use super::pipeline::{Pipeline, Word};
use super::reload::WritePort;
use super::schedule::Schedule;
use crate::bits::{Piece, hull, range_width, scaled, signed_range};
use crate::filter::joint::SubFilter;
use crate::model::Design;
use crate::netlist::{Expr, Module, Net};

/// How the sample and the coefficient are cut where they are wider than a block's ports.
fn split(design: &Design) -> [Vec<Piece>; 2] {
    let (ports, tap_width) = (design.target.device.family.dsp, design.filter.tap_width().0);
    let ways = [(ports.wide, ports.narrow), (ports.narrow, ports.wide)];
    let cut = |(a, b): (u32, u32)| {
        [
            Piece::cut(design.filter.input_width.0 + 1, a),
            Piece::cut(tap_width, b),
        ]
    };
    ways.into_iter()
        .map(cut)
        .min_by_key(|[data, coefficient]| data.len() * coefficient.len())
        .expect("there are two ways")
}

/// DSP blocks for one multiplier of one datapath.
pub(crate) fn blocks_per_lane(design: &Design) -> u32 {
    split(design).iter().map(|cut| cut.len() as u32).product()
}

/// The lanes' taps: constants, or memories that a reload writes.
struct Store<'a> {
    schedule: &'a Schedule,
    lanes: &'a [Lane],
    port: Option<WritePort>,
    /// By lane and stage, so that all channels and pieces share one memory.
    words: BTreeMap<(usize, u32), Net>,
}

impl Store<'_> {
    fn extremes(&self, lane: usize, piece: Piece) -> (i128, i128) {
        match (&self.port, piece.bits) {
            (Some(_), Some(bits)) => (0, (1 << bits) - 1),
            (Some(port), None) => signed_range(port.tap.width - piece.low),
            (None, _) => self
                .constants(lane, piece)
                .into_iter()
                .flatten()
                .map(|value| (value, value))
                .fold((0, 0), hull),
        }
    }

    fn constants(&self, lane: usize, piece: Piece) -> Vec<Option<i128>> {
        self.lanes[lane]
            .coefficients
            .iter()
            .map(|value| value.map(|value| piece.of(value.into())))
            .collect()
    }

    fn read(&mut self, pipeline: &mut Pipeline, lane: usize, stage: u32, piece: Piece) -> Expr {
        let (Piece { low, bits }, width) = (piece, range_width(self.extremes(lane, piece)).max(2));
        let Some(port) = &self.port else {
            return pipeline.control("coefficient", stage, width, self.constants(lane, piece));
        };
        let word = *self.words.entry((lane, stage)).or_insert_with(|| {
            let (schedule, steps) = (
                self.schedule,
                self.schedule.most_steps().next_power_of_two(),
            );
            let place = Expr::concat([
                port.mode.counting(schedule.of_mode.len()),
                port.step.counting(steps),
            ]);
            let by_slot = schedule
                .by_slot(|slot| (slot.mode.index() * steps) as i128 + i128::from(slot.step));
            let address = pipeline.control("tap_address", stage - 1, place.width().max(1), by_slot);
            let padded = |taps: Vec<i64>| {
                taps.into_iter()
                    .chain(std::iter::repeat(0))
                    .take(steps)
                    .map(i128::from)
            };
            let contents = self.lanes[lane]
                .taps(schedule)
                .into_iter()
                .flat_map(padded)
                .collect();
            let stored = port.memory(
                pipeline,
                port.lane.is(lane as u64),
                place,
                address,
                contents,
            );
            pipeline.register("coefficient", stored.expr())
        });
        bits.map_or(word.signed_bits(low as i32..(low + width) as i32), |bits| {
            word.bits(low..low + bits).widened(width)
        })
    }
}

/// All of `module` on DSP blocks, folded as far as the schedule allows. Also returns the bits of its taps.
pub(super) fn dsp_module(
    fabrics: &Fabrics<'_>,
    module: &SubFilter,
    name: &str,
) -> (Module, Part, u64) {
    let (design, schedule, work) = (
        fabrics.design,
        fabrics.schedule,
        fabrics.schedule.work(module, true),
    );
    let (lanes, [data_cut, coefficient_cut]) =
        (lanes(&work, design.filter.reload.is_some()), split(design));
    let mut store = Store {
        schedule,
        lanes: &lanes,
        port: None,
        words: BTreeMap::new(),
    };
    let (netlist, part) = fabrics.frame(name, &work, None, |pipeline, feed| {
        store.port = store
            .port
            .or_else(|| WritePort::inputs(&mut pipeline.module, design, schedule));
        let line = DelayLine::new(pipeline, feed, lanes.iter().flat_map(|lane| &lane.reads));
        let operands: Vec<(Word, usize)> = lanes
            .iter()
            .enumerate()
            .filter_map(|(at, lane)| Some((lane.operand(pipeline, &line)?, at)))
            .collect();
        let mut sums = Vec::new();
        // A cascade cannot leave its column, and stays within one clock region so that regions cannot block it.
        for column in operands.chunks(design.target.device.dsp_column_height()) {
            for (&data, &coefficient) in data_cut.iter().flat_map(|data| {
                coefficient_cut
                    .iter()
                    .map(move |coefficient| (data, coefficient))
            }) {
                sums.extend(cascade(pipeline, &mut store, column, data, coefficient));
            }
        }
        pipeline.sum(sums, true)
    });
    let words: u32 = module
        .products
        .keys()
        .map(|&mode| schedule.steps(mode))
        .sum();
    let widths: u32 = (0..lanes.len())
        .map(|lane| range_width(store.extremes(lane, Piece::WHOLE)))
        .sum();
    (netlist, part, u64::from(words) * u64::from(widths))
}

/// One piece of each sample times one piece of each coefficient, summed along a chain of blocks.
fn cascade(
    pipeline: &mut Pipeline,
    store: &mut Store<'_>,
    column: &[(Word, usize)],
    sample: Piece,
    tap: Piece,
) -> Option<Word> {
    let low = sample.low as i32;
    let mut total: Option<Word> = None;
    for &(operand, lane) in column {
        let (operand, extremes) = (pipeline.positive(operand), store.extremes(lane, tap));
        if extremes == (0, 0) {
            continue;
        }
        // One register before the multiplier, and its product arrives with the sum from the block below.
        let stage = total
            .map_or(0, |total| total.stage - 1)
            .max(operand.stage + 1);
        let operand = pipeline.at(operand, stage);
        let (data, data_range) = match sample.bits {
            None => (
                operand.bits(low..operand.top().max(low + 1)),
                (operand.range.0 >> low, operand.range.1 >> low),
            ),
            Some(bits) => (
                operand.bits(low..low + bits as i32).widened(bits + 1),
                (0, (1 << bits) - 1),
            ),
        };
        let coefficient = store.read(pipeline, lane, stage, tap);
        let product = pipeline.register("product", data.times(coefficient));
        let [a, b] = [extremes.0, extremes.1].map(|extreme| scaled(data_range, extreme));
        let before = total.map(|total| pipeline.at(total, stage + 1));
        let had = before.map_or((0, 0), |before| before.range);
        let range = (had.0 + a.0.min(b.0), had.1 + a.1.max(b.1));
        let width = range_width(range).max(product.width) as i32;
        let sum = product.signed_bits(0..width)
            + before.map_or(Expr::constant(0, width as u32), |before| {
                before.bits(0..width)
            });
        total = Some(Word {
            range,
            ..Word::new(pipeline.register("cascade", sum), stage + 2)
        });
    }
    total.map(|total| total.times(low + tap.low as i32, false))
}
