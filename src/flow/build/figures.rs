//! What a placed filter costs: fabric, stored bits, energy for a sample, and each switch.

use super::realise::{Proposal, Stages};
use crate::cost::{ShiftLoad, clock_joules, multiplexer_joules};
use crate::device::Rect;
use crate::flow::regions::{must_load, ordered_pairs};
use crate::hardware::{Block, Hardware, Region};
use crate::model::architecture::ArchitectureKind;
use crate::report::build::Candidate;

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::flow) struct Cost {
    pub seconds: f64,
    pub joules: f64,
}

/// Also returns the cost of each ordered pair of modes.
pub(in crate::flow) fn figures(
    stages: &Stages<'_>,
    proposal: &Proposal,
    hardware: &Hardware,
    rects: &[Rect],
) -> (Candidate, Vec<Cost>) {
    let (design, choice) = (stages.design, proposal.choice);
    let (device, port) = (&design.target.device, &design.target.port);
    let fixed = hardware.static_usage.footprint(device.family);
    let bytes: Vec<u64> = rects
        .iter()
        .map(|rect| stages.fabric.bitstream(rect).load_bytes(device))
        .collect();
    let switch = |(from, to): (usize, usize)| match &hardware.table_load {
        _ if choice.architecture == ArchitectureKind::Partial => {
            let loads =
                hardware.regions.iter().zip(&bytes).filter(|(region, _)| {
                    must_load(&region.wanted, region.modules.len(), from, to)
                });
            loads.fold(Cost::default(), |sum, (_, &bytes)| Cost {
                seconds: sum.seconds + port.load_time(crate::units::Bytes(bytes)).0,
                joules: sum.joules + port.load_energy(crate::units::Bytes(bytes)).0,
            })
        }
        Some(load) if load.set_of_mode[from] != load.set_of_mode[to] => Cost {
            seconds: load.clocks as f64 / design.interface.clock.0,
            joules: ShiftLoad::new(load.luts, 1, design.interface.clock)
                .joules
                .0,
        },
        _ => Cost {
            seconds: 1.0 / design.interface.clock.0,
            joules: multiplexer_joules(fixed.lut, fixed.dsp),
        },
    };
    let switches: Vec<Cost> = ordered_pairs(design.filter.modes.len())
        .map(switch)
        .collect();

    let per_sample = |block: &Block| {
        f64::from(block.busy_clocks)
            * clock_joules(block.usage.footprint(device.family).lut, block.usage.dsp)
    };
    let on_average = |region: &Region| {
        region.modules.iter().map(per_sample).sum::<f64>() / region.modules.len() as f64
    };
    let blocks = || hardware.static_modules.iter().chain(&hardware.dsp);
    let glue = fixed.lut.saturating_sub(
        blocks()
            .map(|block| block.usage.footprint(device.family).lut)
            .sum(),
    );
    let bitstreams: u64 = hardware
        .regions
        .iter()
        .zip(&bytes)
        .map(|(region, bytes)| 8 * bytes * region.modules.len() as u64)
        .sum();
    let figures = Candidate {
        architecture: choice.architecture,
        level: choice.level,
        reuse: proposal.reuse,
        regions: rects.len(),
        table_loaders: hardware.table_load.as_ref().map(|load| load.loaders),
        fabric_lut: fixed.lut
            + rects
                .iter()
                .map(|rect| device.resources(rect).lut)
                .sum::<u64>(),
        dsp: fixed.dsp,
        worst_switch_seconds: switches.iter().map(|cost| cost.seconds).fold(0.0, f64::max),
        worst_switch_joules: switches.iter().map(|cost| cost.joules).fold(0.0, f64::max),
        stored_bits: bitstreams + hardware.tap_bits,
        joules_per_sample: blocks()
            .map(per_sample)
            .chain(hardware.regions.iter().map(on_average))
            .sum::<f64>()
            + f64::from(stages.schedule.clocks_per_sample()) * clock_joules(glue, 0),
    };
    (figures, switches)
}
