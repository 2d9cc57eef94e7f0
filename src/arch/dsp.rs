//! The static DSP part: systolic cascades with a coefficient ROM and addressable delays.

use super::delay_line::DelayLine;
use super::fabric::{Fabrics, Part};
use super::lanes::{Lane, lanes};
use super::pipeline::{Pipeline, Word};
use crate::bits::{range_width, scaled, signed_width};
use crate::joint::SubFilter;
use crate::netlist::{Expr, Module};
use crate::spec::Design;

/// How operands wider than a block's ports are cut: (port width, pieces) for the sample and the coefficient.
fn split(design: &Design) -> [(u32, u32); 2] {
    let ports = design.target.device.family.dsp;
    let coefficient = design.modes.iter().flat_map(|mode| &mode.taps).map(|&tap| signed_width(tap.into())).max().unwrap_or(1);
    // All pieces but the top one are unsigned, and so lose a bit of the port.
    let cut = |width: u32, port: u32| (port, (width - 1).div_ceil(port - 1).max(1));
    let ways = [(ports.wide, ports.narrow), (ports.narrow, ports.wide)].map(|(a, b)| [cut(design.input_width + 1, a), cut(coefficient, b)]);
    if ways[0][0].1 * ways[0][1].1 <= ways[1][0].1 * ways[1][1].1 { ways[0] } else { ways[1] }
}

/// DSP blocks for one multiplier of one datapath.
pub(crate) fn blocks_per_lane(design: &Design) -> u32 {
    split(design).iter().map(|cut| cut.1).product()
}

/// All of `module` on DSP blocks, folded as far as the schedule allows.
pub(crate) fn dsp_module(fabrics: &Fabrics<'_>, module: &SubFilter, name: &str) -> (Module, Part) {
    let (device, work) = (&fabrics.design.target.device, fabrics.schedule.work(module, true));
    let (lanes, [data_cut, coefficient_cut]) = (lanes(&work), split(fabrics.design));
    let (netlist, fit, range) = fabrics.frame(name, &work, None, |pipeline, sample, valid| {
        let line = DelayLine::new(pipeline, sample, valid, device.family.slice.shift_depth, lanes.iter().flat_map(|lane| &lane.reads));
        let operands: Vec<(Word, &Lane)> = lanes.iter().filter_map(|lane| Some((lane.operand(pipeline, &line)?, lane))).collect();
        let mut sums = Vec::new();
        // A cascade cannot leave its column, and stays within one clock region so that regions cannot block it.
        for column in operands.chunks(device.dsp_column_height()) {
            for pieces in (0..data_cut.1).flat_map(|data| (0..coefficient_cut.1).map(move |coefficient| [data, coefficient])) {
                sums.extend(cascade(pipeline, column, [data_cut, coefficient_cut], pieces));
            }
        }
        pipeline.sum(sums, true)
    });
    let part = fabrics.describe(&netlist, fit, range, &work);
    (netlist, part)
}

/// One piece of each sample times one piece of each coefficient, summed along a chain of blocks.
fn cascade(pipeline: &mut Pipeline, column: &[(Word, &Lane)], cuts: [(u32, u32); 2], pieces: [u32; 2]) -> Option<Word> {
    let [data_low, coefficient_low] = [0, 1].map(|side| pieces[side] * (cuts[side].0 - 1));
    let is_top = |side: usize| pieces[side] + 1 == cuts[side].1;
    let mut total: Option<Word> = None;
    for (operand, lane) in column {
        let operand = pipeline.positive(*operand);
        let piece = |value: i64| {
            i128::from(if is_top(1) { value >> coefficient_low } else { value >> coefficient_low & ((1 << (cuts[1].0 - 1)) - 1) })
        };
        let values: Vec<Option<i128>> = lane.coefficients.iter().map(|value| value.map(piece)).collect();
        let extremes = values.iter().flatten().fold((0, 0), |(low, high), &value| (value.min(low), value.max(high)));
        if extremes == (0, 0) {
            continue;
        }
        // One register before the multiplier, and its product arrives with the sum from the block below.
        let stage = total.map_or(0, |total| total.stage - 1).max(operand.stage + 1);
        let operand = pipeline.at(operand, stage);
        let (data, data_range) = match is_top(0) {
            true => (
                operand.bits(data_low as i32..operand.top().max(data_low as i32 + 1)),
                (operand.range.0 >> data_low, operand.range.1 >> data_low),
            ),
            false => (operand.bits(data_low as i32..(data_low + cuts[0].0 - 1) as i32).widened(cuts[0].0), (0, (1 << (cuts[0].0 - 1)) - 1)),
        };
        let coefficient = pipeline.control("coefficient", stage, range_width(extremes).max(2), values);
        let product = pipeline.register("product", data.times(coefficient));
        let [a, b] = [extremes.0, extremes.1].map(|extreme| scaled(data_range, extreme));
        let before = total.map(|total| pipeline.at(total, stage + 1));
        let had = before.map_or((0, 0), |before| before.range);
        let range = (had.0 + a.0.min(b.0), had.1 + a.1.max(b.1));
        let width = range_width(range).max(product.width) as i32;
        let sum = product.signed_bits(0..width) + before.map_or(Expr::constant(0, width as u32), |before| before.bits(0..width));
        total = Some(Word { range, ..Word::new(pipeline.register("cascade", sum), stage + 2) });
    }
    total.map(|total| total.times((data_low + coefficient_low) as i32, false))
}
