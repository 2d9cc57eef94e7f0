//! The main job. `auto` levels and reuses are chosen by the floorplanned result: the least fabric
//! that switches in time.

use std::path::Path;

use rayon::prelude::*;

use super::describe::describe;
use super::realise::{Proposal, Realised, Stages, merged};
use crate::arch::{self, Fabrics, Schedule};
use crate::emit::{self, Files};
use crate::error::{Error, Result};
use crate::floorplan::{Fabric, Method};
use crate::ids::ModeId;
use crate::joint::{self, Cut, Sequence};
use crate::mapping::{Effort, Module, Problem};
use crate::report::{self, BuildReport, Candidate, quantity};
use crate::spec::{Architecture, Design};

/// `auto` tries this many levels below the top; finer modules only leave regions empty.
const AUTO_LEVELS: u32 = 5;
/// Fusing is slow to weigh in a bank of more taps than this, and only pays for a limit on the switch time.
const LARGE_BANK: usize = 8192;
const AUTO_REUSES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// A finished design, not yet written.
#[derive(Clone, Debug)]
pub struct Built {
    pub(crate) report: BuildReport,
    pub(crate) files: Files,
}

impl Built {
    /// The text of `report.json`.
    pub fn report_json(&self) -> String {
        report::to_json(&self.report)
    }

    /// Writes the RTL, constraints, scripts and reports into `folder`, in place of an earlier build's.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one that no build wrote. The folder is then as it was.
    pub fn write(&self, folder: &Path) -> Result<()> {
        emit::write_folder(folder, &self.files)
    }
}

/// Designs the filters jointly, maps and floorplans them, and prints the hardware.
///
/// # Errors
/// If no design fits the part, the DSP budget and the switch time.
pub fn build(design: &Design) -> Result<Built> {
    build_with_progress(design, &|_, _| {})
}

fn with_stages<T>(design: &Design, job: impl FnOnce(&Stages<'_>, &[ModeId]) -> T) -> T {
    let filters: Vec<_> = design.modes.iter().map(|mode| joint::products(&mode.taps, mode.interpolate)).collect();
    let order = if design.free_order { joint::best_order(&filters, design.cycle) } else { (0..filters.len()).map(ModeId::new).collect() };
    let (sequence, schedule) = (Sequence::new(&filters, &order, design.cycle), Schedule::new(design, &filters));
    let fabric = Fabric::new(&design.target.device, design.target.flow, &design.target.avoid);
    job(&Stages { design, sequence: &sequence, schedule: &schedule, fabrics: Fabrics::new(design, &schedule), fabric }, &order)
}

/// `progress` hears of steps done, and of how many there are.
pub(crate) fn build_with_progress(design: &Design, progress: &(dyn Fn(u64, u64) + Sync)) -> Result<Built> {
    with_stages(design, |stages, order| {
        if design.architecture == Architecture::Dsp {
            let whole = Proposal { level: stages.sequence.top_level(), reuse: 1.0, modules: Vec::new() };
            return describe(stages, order, &whole, all_on_dsp(stages)?, Vec::new(), None);
        }
        let weighed = weigh(stages, progress);
        let candidates: Vec<Candidate> = weighed.iter().filter_map(|(_, candidate)| candidate.clone().ok()).collect();
        let (proposal, realised) = choose(stages, &weighed)?;
        let without_dsp = fabric_without_dsp(design);
        if realised.hardware.dsp.is_none() && without_dsp.is_some_and(|luts| luts < realised.fabric_lut) {
            // The blocks went unused, and only spoilt the mapping of a better cut.
            return build_with_progress(&Design { dsp: 0, ..design.clone() }, &|_, _| {});
        }
        describe(stages, order, proposal, realised, candidates, without_dsp)
    })
}

/// Mapping does not count the delays and ROM beside a DSP block, so a small budget can cost fabric.
fn fabric_without_dsp(design: &Design) -> Option<u64> {
    let in_time = |candidate: &Candidate| design.max_switch_time.is_none_or(|limit| candidate.worst_switch_seconds <= limit);
    let least = |stages: &Stages<'_>, _: &[ModeId]| {
        weigh(stages, &|_, _| {})
            .into_iter()
            .filter_map(|weighed| weighed.1.ok())
            .filter(in_time)
            .map(|candidate| candidate.fabric_lut)
            .min()
    };
    (design.dsp > 0).then(|| with_stages(&Design { dsp: 0, ..design.clone() }, least)).flatten()
}

/// The mapping problem of one cut, with areas in LUTs and DSP needs in blocks.
pub(crate) fn module_table(design: &Design, level: u32, reuse: f64) -> Problem {
    with_stages(design, |stages, _| {
        let mut cut = Cut::new(stages.sequence, level, |module| stages.footprint(module).lut);
        cut.raise_reuse(reuse);
        let module = |(index, (module, run)): (usize, (joint::SubFilter, std::ops::Range<usize>))| Module {
            name: format!("m{}", index + 1),
            modes: run.map(ModeId::new).collect(),
            area: stages.footprint(&module).lut as u32,
            dsp: Some(stages.lanes(&module) * stages.blocks_per_lane()),
        };
        Problem::new(cut.modules().into_iter().enumerate().map(module).collect(), stages.sequence.modes.len())
    })
}

fn all_on_dsp(stages: &Stages<'_>) -> Result<Realised> {
    let (whole, budget) = (stages.sequence.whole(), stages.design.dsp);
    let needed = stages.lanes(&whole) * stages.blocks_per_lane();
    if budget > 0 && needed > budget {
        let cause = format!("the filter is {} DSP blocks short ({needed} needed, `dsp` allows {budget})", needed - budget);
        return Err(Error::unmet(cause).help("raise `dsp`, lower `sample_rate`, or use `architecture: auto` to put the rest in the fabric"));
    }
    stages.place(arch::assemble(&stages.fabrics, &[], &[], merged(&[&whole]).as_ref()), Method::Ilp)
}

/// Every level and reuse that the design leaves open, quickly mapped and placed.
fn weigh(stages: &Stages<'_>, progress: &(dyn Fn(u64, u64) + Sync)) -> Vec<(Proposal, Result<Candidate>)> {
    let (design, top) = (stages.design, stages.sequence.top_level());
    let finest = if design.dsp > 0 { (design.dsp / stages.blocks_per_lane()).max(1).ilog2() } else { top };
    let is_large = design.max_switch_time.is_none() && design.modes.iter().map(|mode| mode.taps.len()).sum::<usize>() > LARGE_BANK;
    let (depth, auto_reuses) = if is_large { (2, vec![0.0, 1.0]) } else { (AUTO_LEVELS, AUTO_REUSES.to_vec()) };
    let levels: Vec<u32> = design.level.map_or_else(|| (top.saturating_sub(depth).min(finest)..=top).rev().collect(), |level| vec![level]);
    let reuses = if design.architecture == Architecture::Fused { vec![1.0] } else { design.reuse.map_or(auto_reuses, |reuse| vec![reuse]) };
    let at_level = |&level: &u32| {
        let mut cut = Cut::new(stages.sequence, level, |module| stages.footprint(module).lut);
        let mut weighed: Vec<(Proposal, Result<Candidate>)> = Vec::new();
        for &reuse in &reuses {
            cut.raise_reuse(reuse);
            let proposal = Proposal { level, reuse: cut.reuse(), modules: cut.modules() };
            if weighed.last().is_none_or(|last| last.0.modules != proposal.modules) {
                let candidate = stages.realise(&proposal, Effort::Glance).map(|realised| summarise(&proposal, &realised));
                weighed.push((proposal, candidate));
            }
            progress(1, (levels.len() * reuses.len()) as u64);
        }
        weighed
    };
    levels.par_iter().with_max_len(1).flat_map_iter(at_level).collect()
}

fn summarise(proposal: &Proposal, realised: &Realised) -> Candidate {
    Candidate {
        level: proposal.level,
        reuse: proposal.reuse,
        regions: realised.hardware.regions.len(),
        fabric_lut: realised.fabric_lut,
        worst_switch_seconds: realised.worst_switch,
    }
}

fn choose<'p>(stages: &Stages<'_>, weighed: &'p [(Proposal, Result<Candidate>)]) -> Result<(&'p Proposal, Realised)> {
    let limit = stages.design.max_switch_time.unwrap_or(f64::MAX);
    // Among those that are too slow, the fastest comes first.
    let rank = |fabric: u64, seconds: f64| (if seconds > limit { seconds.to_bits() } else { 0 }, fabric, seconds.to_bits());
    let placed = weighed.iter().filter_map(|(proposal, candidate)| Some((proposal, candidate.as_ref().ok()?)));
    let Some((proposal, glanced)) = placed.min_by_key(|(_, candidate)| rank(candidate.fabric_lut, candidate.worst_switch_seconds)) else {
        return thorough_attempt(stages, weighed);
    };
    let realised = match stages.realise(proposal, Effort::Bounded) {
        Ok(realised) if rank(realised.fabric_lut, realised.worst_switch) <= rank(glanced.fabric_lut, glanced.worst_switch_seconds) => {
            realised
        }
        // The solvers minimise stand-ins for fabric and time, so the quick result can be the better.
        _ => stages.realise(proposal, Effort::Glance)?,
    };
    in_time(stages, realised).map(|realised| (proposal, realised))
}

/// A crowded die may defeat the quick placer and not the exact one. Else the coarsest cut says what is short.
fn thorough_attempt<'p>(stages: &Stages<'_>, weighed: &'p [(Proposal, Result<Candidate>)]) -> Result<(&'p Proposal, Realised)> {
    let mut first_error = None;
    for (proposal, _) in weighed
        .iter()
        .filter(|(proposal, _)| weighed.iter().all(|other| other.0.level != proposal.level || other.0.reuse >= proposal.reuse))
    {
        match stages.realise(proposal, Effort::Bounded).and_then(|realised| in_time(stages, realised)) {
            Ok(realised) => return Ok((proposal, realised)),
            Err(error) => drop(first_error.get_or_insert(error)),
        }
    }
    Err(first_error.unwrap_or_else(|| Error::internal("no level was tried")))
}

fn in_time(stages: &Stages<'_>, realised: Realised) -> Result<Realised> {
    let Some(limit) = stages.design.max_switch_time.filter(|&limit| realised.worst_switch > limit) else { return Ok(realised) };
    let [worst, over, limit] = [realised.worst_switch, realised.worst_switch - limit, limit].map(|seconds| quantity(seconds, "s"));
    Err(Error::unmet(format!("the slowest switch takes {worst} at best, {over} over the `max_switch_time` of {limit}"))
        .help("use `reuse: auto` and `level: auto`, give `dsp` blocks, or set `reset_after_reconfig: false` for smaller bitstreams"))
}
