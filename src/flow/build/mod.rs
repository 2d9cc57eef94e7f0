//! The main job. Whatever is `auto` is chosen by the floorplanned result: the least fabric that switches in time.

mod configurations;
pub(super) mod describe;
mod figures;
pub(super) mod realise;
pub(super) mod weigh;

use std::path::Path;

use crate::error::{Error, Result};
use crate::filter::joint;
use crate::filter::joint::Cut;
use crate::ids::ModeId;
use crate::mapping::Effort;
use crate::model::Design;
use crate::model::architecture::ArchitectureKind;
use crate::model::module_table::{Module, Problem};
use crate::output;
use crate::output::folder::Files;
use crate::report;
use crate::report::build::{BuildReport, Candidate};
use crate::synthesis::Yosys;
use crate::units::quantity;
pub(crate) use configurations::vivado_configurations;
use describe::describe;
use realise::{Proposal, Realised, Stages, with_stages};
use weigh::{Progress, Sweep, Weighed};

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
        output::folder::write_folder(folder, &self.files)
    }
}

/// Designs the filters jointly, maps and floorplans them, and prints the hardware.
///
/// # Errors
/// If no design fits the part, the DSP budget and the switch time.
pub fn build(design: &Design) -> Result<Built> {
    build_with_progress(design, false, &|_, _| {})
}

/// With `synthesise`, the proposal is still chosen by estimates; Yosys's counts then map and place it.
pub(crate) fn build_with_progress(
    design: &Design,
    synthesise: bool,
    progress: Progress<'_>,
) -> Result<Built> {
    let yosys = synthesise
        .then(|| Yosys::find(design.target.device.family))
        .transpose()?;
    let is_cut = matches!(
        design.limits.architecture,
        Some(ArchitectureKind::Partial | ArchitectureKind::Fused) | None
    );
    let sweep = Sweep {
        architecture: design.limits.architecture,
        level: design.limits.level,
        reuse: design.limits.reuse,
        dsp_budgets: if is_cut && design.limits.dsp > 0 {
            vec![design.limits.dsp, 0]
        } else {
            vec![design.limits.dsp]
        },
        table_loaders: vec![design.limits.table_loaders],
    };
    with_stages(design, |stages| {
        let weighed = sweep.run(stages, progress);
        let realised = choose(stages, &weighed, yosys.as_ref())?;
        let candidates = weighed
            .iter()
            .filter_map(|one| one.figures.clone().ok())
            .collect();
        describe(stages, &realised, candidates, synthesise)
    })
}

/// The mapping problem of one cut, with areas in LUTs and DSP needs in blocks.
pub(crate) fn module_table(design: &Design, level: u32, reuse: f64) -> Problem {
    with_stages(design, |stages| {
        let mut cut = Cut::new(stages.sequence, level, |module| {
            stages.footprint(module).lut
        });
        cut.raise_reuse(reuse);
        let module =
            |(index, (module, run)): (usize, (joint::SubFilter, std::ops::Range<usize>))| Module {
                name: format!("m{}", index + 1),
                modes: run.map(ModeId::new).collect(),
                area: stages.footprint(&module).lut as u32,
                dsp: Some(stages.lanes(&module) * stages.blocks_per_lane()),
            };
        Problem::new(
            cut.modules().into_iter().enumerate().map(module).collect(),
            stages.sequence.modes.len(),
        )
    })
}

/// Lower is better. Among those that are too slow, the fastest comes first.
pub(in crate::flow) fn rank(design: &Design, figures: &Candidate) -> impl Ord + use<> {
    let seconds = figures.worst_switch_seconds;
    (
        design
            .limits
            .max_switch_time
            .filter(|&limit| seconds > limit.0)
            .map(|_| seconds.to_bits()),
        figures.fabric_lut,
        seconds.to_bits(),
        figures.dsp,
    )
}

fn choose(stages: &Stages<'_>, weighed: &[Weighed], yosys: Option<&Yosys>) -> Result<Realised> {
    let design = stages.design;
    let placed = || {
        weighed
            .iter()
            .filter_map(|one| Some((&one.proposal, one.figures.as_ref().ok()?)))
    };
    let by_rank = |one: &(&Proposal, &Candidate)| rank(design, one.1);
    // A budget that the best cut for it uses is spent, even if that costs fabric; only `auto` may decline it.
    let on_budget = placed()
        .filter(|one| one.0.choice.dsp > 0)
        .min_by_key(by_rank)
        .filter(|one| one.1.dsp > 0 && design.limits.architecture != None);
    let Some((proposal, _)) = on_budget.or_else(|| placed().min_by_key(by_rank)) else {
        return thorough_attempt(stages, weighed, yosys);
    };
    in_time(stages, finish(stages, proposal, yosys)?)
}

/// The solvers minimise stand-ins for fabric and time, so the quick result can be the better.
pub(in crate::flow) fn finish(
    stages: &Stages<'_>,
    proposal: &Proposal,
    yosys: Option<&Yosys>,
) -> Result<Realised> {
    let thorough = stages.realise(proposal, Effort::Bounded, yosys);
    if proposal.modules.is_empty() {
        return thorough;
    }
    match (thorough, stages.realise(proposal, Effort::Glance, yosys)) {
        (Ok(thorough), Ok(quick))
            if rank(stages.design, &quick.figures) < rank(stages.design, &thorough.figures) =>
        {
            Ok(quick)
        }
        (Err(_), Ok(quick)) => Ok(quick),
        (thorough, _) => thorough,
    }
}

/// A crowded die may defeat the quick placer and not the exact one. Else the coarsest cut says what is short.
fn thorough_attempt(
    stages: &Stages<'_>,
    weighed: &[Weighed],
    yosys: Option<&Yosys>,
) -> Result<Realised> {
    let mut first_error = None;
    for one in weighed
        .chunk_by(|a, b| {
            !a.proposal.modules.is_empty() && a.proposal.choice.level == b.proposal.choice.level
        })
        .map(|level| &level[0])
    {
        match stages
            .realise(&one.proposal, Effort::Bounded, yosys)
            .and_then(|realised| in_time(stages, realised))
        {
            Ok(realised) => return Ok(realised),
            Err(error) => drop(first_error.get_or_insert(error)),
        }
    }
    Err(first_error.unwrap_or_else(|| Error::internal("nothing was tried")))
}

fn in_time(stages: &Stages<'_>, realised: Realised) -> Result<Realised> {
    let worst = realised.figures.worst_switch_seconds;
    let Some(limit) = stages
        .design
        .limits
        .max_switch_time
        .filter(|&limit| worst > limit.0)
    else {
        return Ok(realised);
    };
    let [worst, over, limit] =
        [worst, worst - limit.0, limit.0].map(|seconds| quantity(seconds, "s"));
    let remedy = match realised.figures.architecture {
        ArchitectureKind::Partial => {
            "use `reuse: auto` and `level: auto`, give `dsp` blocks, or set `reset_after_reconfig: false` for smaller bitstreams"
        }
        _ => "use `architecture: auto` and `table_loaders: auto`, or a faster `clock`",
    };
    Err(Error::unmet(format!(
        "the slowest switch takes {worst} at best, {over} over the `max_switch_time` of {limit}"
    ))
    .help(remedy))
}
