//! Every architecture side by side, and which to build.

use std::collections::BTreeMap;
use std::path::Path;

use rayon::prelude::*;

use crate::cost::break_even;
use crate::error::{Error, Result};
use crate::flow::build::describe::{checked, counts};
use crate::flow::build::realise::{Choice, Proposal, Stages, with_stages};
use crate::flow::build::weigh::{Progress, Sweep};
use crate::flow::build::{finish, rank};
use crate::model::Design;
use crate::model::architecture::ArchitectureKind;
use crate::output;
use crate::output::folder::Files;
use crate::report;
use crate::report::build::Candidate;
use crate::report::explore::{ExploreReport, PaysFrom, Point, Recommendation, Stretch};
use crate::synthesis::Yosys;
use crate::units::{grouped, quantity};

type Entry = (Proposal, Candidate);

/// A comparison of architectures, not yet written.
#[derive(Clone, Debug)]
pub struct Explored {
    pub(crate) report: ExploreReport,
    files: Files,
}

impl Explored {
    /// The text of `report.json`.
    pub fn report_json(&self) -> String {
        report::to_json(&self.report)
    }

    /// Writes `report.json` and `report.html` into `folder`.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one that modeweave did not write.
    pub fn write(&self, folder: &Path) -> Result<()> {
        output::folder::write_folder(folder, &self.files)
    }
}

/// Weighs every architecture, level, reuse and DSP budget, and recommends the least fabric within the design's limits.
///
/// # Errors
/// If nothing fits the part.
pub fn explore(design: &Design) -> Result<Explored> {
    explore_with_progress(
        design,
        false,
        &|flags| format!("modeweave build DESIGN.yaml {flags} --out out"),
        &|_, _| {},
    )
}

/// `command` makes a command line of a design's flags.
pub(crate) fn explore_with_progress(
    design: &Design,
    synthesise: bool,
    command: &dyn Fn(&str) -> String,
    progress: Progress<'_>,
) -> Result<Explored> {
    let yosys = synthesise
        .then(|| Yosys::find(design.target.device.family))
        .transpose()?;
    with_stages(design, |stages| {
        let (mut entries, mut notes) = sweep(stages, progress)?;
        if let Some(yosys) = &yosys {
            entries = synthesised(stages, &entries, yosys, progress)?;
            notes.push("Only the smallest designs of each architecture, by estimate, were synthesised and are listed.".into());
        }
        let best = (0..entries.len())
            .filter(|&at| within_limits(design, &entries[at].1))
            .min_by_key(|&at| rank(design, &entries[at].1));
        let mut built = None;
        if let Some(best) = best {
            let realised = finish(stages, &entries[best].0, yosys.as_ref())?;
            entries[best].1 = realised.figures.clone();
            built = Some(checked(stages, &realised, Vec::new(), synthesise)?.report);
        }
        notes.push("Energy is a model, fitted to Möller's Virtex-6 figures; use it to compare designs, not to size a supply.".into());
        let report = compare(stages, &entries, best, command, notes, synthesise);
        let page = report::html::filter::explore_page(&report, built.as_ref(), &design.target);
        Ok(Explored {
            files: Files::from([
                ("report.json".into(), report::to_json(&report)),
                ("report.html".into(), page),
            ]),
            report,
        })
    })
}

fn axes(figures: &Candidate) -> [f64; 6] {
    let [lut, dsp, bits] =
        [figures.fabric_lut, figures.dsp, figures.stored_bits].map(|count| count as f64);
    [
        lut,
        dsp,
        bits,
        figures.worst_switch_seconds,
        figures.worst_switch_joules,
        figures.joules_per_sample,
    ]
}

fn within_limits(design: &Design, figures: &Candidate) -> bool {
    figures.dsp <= design.limits.dsp.into()
        && design
            .limits
            .max_switch_time
            .is_none_or(|limit| figures.worst_switch_seconds <= limit.0)
}

/// The different designs, by architecture and size, and why any architecture has none.
fn sweep(stages: &Stages<'_>, progress: Progress<'_>) -> Result<(Vec<Entry>, Vec<String>)> {
    let (design, needed) = (stages.design, stages.dsp_needed());
    let mut dsp_budgets = vec![
        0,
        design.limits.dsp.min(needed),
        needed / 4,
        needed / 2,
        needed,
    ];
    dsp_budgets.sort_unstable();
    dsp_budgets.dedup();
    let sweep = Sweep {
        architecture: None,
        level: None,
        reuse: None,
        dsp_budgets,
        table_loaders: vec![None, Some(4), Some(8192)],
    };
    let (mut entries, mut refusals): (Vec<Entry>, BTreeMap<ArchitectureKind, Error>) =
        Default::default();
    for one in sweep.run(stages, progress) {
        match one.figures {
            Ok(figures)
                if entries.iter().any(|known| {
                    known.1.architecture == figures.architecture && axes(&known.1) == axes(&figures)
                }) => {}
            Ok(figures) => entries.push((one.proposal, figures)),
            Err(error) => drop(
                refusals
                    .entry(one.proposal.choice.architecture)
                    .or_insert(error),
            ),
        }
    }
    if entries.is_empty() {
        return Err(refusals
            .into_values()
            .next()
            .unwrap_or_else(|| Error::internal("nothing was tried")));
    }
    entries.sort_by_key(|entry| (entry.1.architecture, entry.1.fabric_lut));
    refusals.retain(|&architecture, _| {
        entries
            .iter()
            .all(|entry| entry.1.architecture != architecture)
    });
    let mut notes: Vec<String> = refusals
        .iter()
        .map(|(architecture, error)| format!("No {}: {}.", architecture.to_string(), error.cause()))
        .collect();
    notes.extend(
        design
            .filter
            .reload
            .map(|_| "Only kcm, da and dsp can reload.".to_owned()),
    );
    Ok((entries, notes))
}

/// Of each architecture: its smallest design, and its smallest within the limits.
fn synthesised(
    stages: &Stages<'_>,
    entries: &[Entry],
    yosys: &Yosys,
    progress: Progress<'_>,
) -> Result<Vec<Entry>> {
    let mut chosen: Vec<&Entry> = Vec::new();
    for own in entries.chunk_by(|a, b| a.1.architecture == b.1.architecture) {
        chosen.push(&own[0]);
        chosen.extend(
            own.iter()
                .position(|entry| within_limits(stages.design, &entry.1))
                .filter(|&at| at > 0)
                .map(|at| &own[at]),
        );
    }
    let count = |entry: &&Entry| {
        let realised = finish(stages, &entry.0, Some(yosys));
        progress(1, chosen.len() as u64);
        match realised {
            Err(error) if error.kind() == crate::ErrorKind::Unmet => None,
            realised => Some(realised.map(|realised| (entry.0.clone(), realised.figures))),
        }
    };
    chosen
        .par_iter()
        .with_max_len(1)
        .filter_map(count)
        .collect()
}

fn flags(choice: Choice, figures: &Candidate) -> String {
    let rest = match choice.architecture {
        ArchitectureKind::Partial => format!(
            " --level {} --reuse {} --dsp {}",
            choice.level, choice.reuse, choice.dsp
        ),
        ArchitectureKind::Fused => format!(" --level {} --dsp {}", choice.level, choice.dsp),
        ArchitectureKind::Dsp => format!(" --dsp {}", choice.dsp),
        _ => figures
            .table_loaders
            .map(|count| format!(" --table-loaders {count}"))
            .unwrap_or_default(),
    };
    format!("--architecture {}{rest}", choice.architecture.to_string())
}

fn energy(figures: &Candidate) -> (f64, f64) {
    (figures.worst_switch_joules, figures.joules_per_sample)
}

fn compare(
    stages: &Stages<'_>,
    entries: &[Entry],
    best: Option<usize>,
    command: &dyn Fn(&str) -> String,
    notes: Vec<String>,
    synthesised: bool,
) -> ExploreReport {
    let (design, all) = (
        stages.design,
        entries.iter().map(|entry| &entry.1).collect::<Vec<_>>(),
    );
    let affordable = || (0..all.len()).filter(|&at| all[at].dsp <= design.limits.dsp.into());
    let reference = affordable()
        .filter(|&at| all[at].worst_switch_seconds <= 1.0 / design.interface.clock.0)
        .min_by_key(|&at| all[at].fabric_lut);
    let period = design.interface.sample_rate.map_or(
        f64::from(stages.schedule.clocks_per_sample()) / design.interface.clock.0,
        |rate| rate.0.recip(),
    );
    let area_time = |figures: &Candidate| {
        (
            figures.fabric_lut as f64 * figures.worst_switch_seconds,
            figures.fabric_lut as f64 * period,
        )
    };
    let point = |(proposal, figures): &Entry| Point {
        pareto: !all.iter().any(|other| {
            axes(other) != axes(figures)
                && axes(other)
                    .iter()
                    .zip(axes(figures))
                    .all(|(other, own)| *other <= own)
        }),
        within_limits: within_limits(design, figures),
        pays_from: reference.map_or(PaysFrom::default(), |at| PaysFrom {
            energy: break_even(energy(figures), energy(all[at])),
            area_time: break_even(area_time(figures), area_time(all[at])),
        }),
        flags: flags(proposal.choice, figures),
        figures: figures.clone(),
    };
    let designs: Vec<Point> = entries.iter().map(point).collect();

    let at_first =
        |&at: &usize| (all[at].worst_switch_joules + all[at].joules_per_sample).to_bits();
    let overtaken = |stretch: &Stretch| {
        let rivals = affordable().filter_map(|design| {
            Some(Stretch {
                from_samples: break_even(energy(all[design]), energy(all[stretch.design]))?,
                design,
            })
        });
        rivals.min_by_key(|rival| {
            (
                rival.from_samples.to_bits(),
                all[rival.design].joules_per_sample.to_bits(),
            )
        })
    };
    let recommend = |at: usize| Recommendation {
        design: at,
        figures: all[at].clone(),
        reason: reason(design, &designs, at),
        command: command(&designs[at].flags),
    };
    ExploreReport {
        name: design.name.clone(),
        device: design.target.device.part.clone(),
        counts: counts(synthesised),
        dsp_limit: design.limits.dsp,
        max_switch_seconds: design.limits.max_switch_time.map(|time| time.0),
        recommendation: best.map(recommend),
        reference,
        least_energy: std::iter::successors(
            affordable().min_by_key(at_first).map(|design| Stretch {
                from_samples: 1.0,
                design,
            }),
            overtaken,
        )
        .collect(),
        designs,
        notes,
    }
}

fn reason(design: &Design, designs: &[Point], best: usize) -> String {
    let own = &designs[best].figures;
    let told = |figures: &Candidate| {
        format!(
            "{} LUTs, {} DSP blocks and a switch of {}",
            grouped(figures.fabric_lut),
            figures.dsp,
            quantity(figures.worst_switch_seconds, "s")
        )
    };
    let in_time = design
        .limits
        .max_switch_time
        .map_or("and no limit on the switch time".into(), |limit| {
            format!("and {} a switch", quantity(limit.0, "s"))
        });
    let mut sentences = vec![format!(
        "It is the least fabric with at most {} DSP blocks {in_time}: {}.",
        design.limits.dsp,
        told(own)
    )];
    let pays = designs[best]
        .pays_from
        .energy
        .filter(|&samples| samples > 1.0);
    sentences.extend(pays.map(|samples| {
        format!(
            "By the energy model, {} samples a mode repay its switches.",
            grouped(samples as u64)
        )
    }));
    let smallest = |within: bool| {
        let others = designs.iter().filter(|point| {
            point.within_limits == within && point.figures.architecture != own.architecture
        });
        others
            .map(|point| &point.figures)
            .min_by_key(|figures| figures.fabric_lut)
    };
    sentences.extend(smallest(true).map(|next| {
        format!(
            "Next comes {}, with {}.",
            next.architecture.to_string(),
            told(next)
        )
    }));
    let beyond = smallest(false).filter(|beyond| beyond.fabric_lut < own.fabric_lut);
    sentences.extend(beyond.map(|beyond| {
        format!(
            "Beyond the limits, {} has {}.",
            beyond.architecture.to_string(),
            told(beyond)
        )
    }));
    sentences.join(" ")
}
