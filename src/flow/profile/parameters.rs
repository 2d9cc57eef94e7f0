//! Ranks sets of a kernel's variables by what specialising on them would gain.

use crate::device::Device;
use crate::kernel::{
    Activity, Areas, Kernel, Loading, PROCESSORS, SHIFTED_LUT_INPUTS, break_even_seconds,
    candidate_sets, density_gain,
};
use crate::report::profile::{ParameterSet, Specialisation, TuningPlan};

pub(super) struct Platform<'a> {
    pub device: &'a Device,
    pub hertz: f64,
    pub calls_per_second: f64,
    /// Shift registers that load side by side.
    pub chains: u64,
}

/// Lower is better: by gain, or where that is unknown by how soon it pays.
fn rank(gain: Option<f64>, break_even: Option<f64>) -> f64 {
    gain.map_or(break_even.unwrap_or(f64::INFINITY), |gain| -gain)
}

fn plans(
    areas: &Areas<'_>,
    inputs: &[usize],
    changes_per_second: Option<f64>,
    platform: &Platform<'_>,
) -> Vec<TuningPlan> {
    let (device, original, mut plans) = (platform.device, areas.original(), Vec::new());
    for loader in [Loading::Icap, Loading::Hwicap, Loading::ShiftRegisters] {
        let shifts = loader == Loading::ShiftRegisters;
        let circuit = areas.specialised(inputs, shifts.then_some(SHIFTED_LUT_INPUTS));
        let reconfiguration_seconds =
            circuit.load_seconds(loader, device, platform.chains, platform.hertz);
        plans.extend(PROCESSORS.map(|processor| {
            let (lut, evaluation_seconds) = (
                circuit.lut + processor.lut,
                processor.seconds(circuit.boolean_operations),
            );
            let seconds = evaluation_seconds + reconfiguration_seconds;
            TuningPlan {
                processor: processor.name,
                loader,
                available: processor.is_on(device)
                    && (!shifts || device.family.require_cfglut5().is_ok()),
                lut,
                tluts: circuit.tluts,
                evaluation_seconds,
                reconfiguration_seconds,
                gain: changes_per_second.map(|rate| density_gain(original, lut, rate * seconds)),
                break_even_seconds: break_even_seconds(original, lut, seconds),
            }
        }));
    }
    plans.sort_by(|a, b| {
        b.available
            .cmp(&a.available)
            .then(rank(a.gain, a.break_even_seconds).total_cmp(&rank(b.gain, b.break_even_seconds)))
    });
    plans
}

pub(super) fn specialisation(
    kernel: &Kernel,
    activity: &Activity,
    platform: &Platform<'_>,
) -> Specialisation {
    let (variables, family) = (kernel.variables(), platform.device.family);
    let areas = Areas::new(kernel, family.slice.lut_inputs);
    let informed = (0..variables.len()).any(|variable| activity.is_known(variable));
    let weigh = |set: Vec<usize>| {
        let inputs: Vec<usize> = set
            .iter()
            .flat_map(|&variable| variables[variable].1.iter().copied())
            .collect();
        let changes_per_second =
            informed.then(|| activity.per_call(&set) * platform.calls_per_second);
        let (circuit, plans) = (
            areas.specialised(&inputs, None),
            plans(&areas, &inputs, changes_per_second, platform),
        );
        ParameterSet {
            parameters: set
                .iter()
                .map(|&variable| variables[variable].0.clone())
                .collect(),
            changes_per_second,
            lut: circuit.lut,
            tluts: circuit.tluts,
            boolean_operations: circuit.boolean_operations,
            frames: circuit.frames(family),
            gain: plans[0].gain,
            break_even_seconds: plans[0].break_even_seconds,
            plans,
        }
    };
    let rates: Vec<f64> = (0..variables.len())
        .map(|variable| activity.per_call(&[variable]))
        .collect();
    let mut candidates: Vec<ParameterSet> = candidate_sets(&rates).into_iter().map(weigh).collect();
    let key = |set: &ParameterSet| set.gain.map_or(set.lut as f64, |gain| -gain);
    candidates.sort_by(|a, b| {
        key(a)
            .total_cmp(&key(b))
            .then(a.parameters.len().cmp(&b.parameters.len()))
    });
    let saves_area = candidates
        .iter()
        .any(|set| set.break_even_seconds.is_some());
    let pays = (informed || !saves_area).then(|| {
        candidates
            .first()
            .and_then(|best| best.gain)
            .is_some_and(|gain| gain > 0.0)
    });
    Specialisation {
        original_lut: areas.original(),
        pays,
        candidates,
    }
}
