//! `modeweave profile`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::signals;
use super::terminal::{Answer, counted, table};
use crate::error::Result;
use crate::flow;
use crate::flow::profile::ProfileOptions;
use crate::kernel::Pattern;
use crate::report::profile::{ParameterSet, ProductReport, ProfileReport, TuningPlan, Variable};
use crate::units::{grouped, quantity};

/// Of a table; `--json` has them all.
const MOST_ROWS: usize = 8;

super::keywords::flag_values!(crate::flow::profile::Assign);

#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  modeweave profile pid.c --rate kp,ki,kd=10Hz --sample-rate 1MHz\n  \
    modeweave profile fir.c --dsp 32 --out out\n  modeweave profile fir.c --trace calls.csv --emit-design design.yaml"
)]
pub(super) struct Arguments {
    /// C, with integer arithmetic and bounded loops
    kernel: PathBuf,
    #[command(flatten)]
    options: ProfileOptions,
}

fn names(set: &ParameterSet) -> String {
    match &set.parameters[..] {
        [first, second, _, _, _, _, ..] => {
            format!("{first}, {second} and {} more", set.parameters.len() - 2)
        }
        all => all.join(", "),
    }
}

fn gain(gain: Option<f64>) -> String {
    gain.map_or("-".into(), |gain| format!("{:.0}%", 100.0 * gain))
}

fn interval(seconds: Option<f64>) -> String {
    seconds.map_or("-".into(), |seconds| quantity(seconds, "s"))
}

fn input_lines(report: &ProfileReport) -> Vec<String> {
    let row = |input: &Variable| {
        let length = if input.elements > 1 {
            format!("[{}]", input.elements)
        } else {
            String::new()
        };
        let changes = match (input.changes.zip(report.calls), input.changes_per_call) {
            (Some((changes, calls)), _) => {
                format!("in {} of {} calls", grouped(changes), grouped(calls))
            }
            (None, Some(share)) => {
                format!("at {}", quantity(share * report.calls_per_second, "Hz"))
            }
            (None, None) => "not stated".into(),
        };
        vec![
            format!("{}{length}", input.name),
            format!("{}int{}", if input.signed { "" } else { "u" }, input.bits),
            changes,
        ]
    };
    let sizes = [
        counted(report.nodes, "node"),
        counted(report.states, "state"),
        counted(report.outputs.len(), "output"),
    ]
    .join(", ");
    let mut lines = vec![format!(
        "{} on {}: {sizes}.\n",
        report.kernel, report.device
    )];
    lines.push(table(
        &["input", "type", "changes"],
        report.inputs.iter().take(2 * MOST_ROWS).map(row),
    ));
    lines.extend(
        report
            .inputs
            .len()
            .checked_sub(2 * MOST_ROWS)
            .filter(|&more| more > 0)
            .map(|more| format!("  and {more} more")),
    );
    lines
}

fn specialisation_lines(report: &ProfileReport) -> Vec<String> {
    let (own, original) = (
        &report.specialisation,
        grouped(report.specialisation.original_lut),
    );
    let Some(best) = own.candidates.first() else {
        return vec!["\nNothing pays to specialise: that takes at least two inputs.".into()];
    };
    let verdict = match own.pays {
        Some(true) => format!(
            "Specialise on {}: {} more functional density",
            names(best),
            gain(best.gain)
        ),
        Some(false)
            if own
                .candidates
                .iter()
                .all(|set| set.break_even_seconds.is_none()) =>
        {
            "Nothing pays to specialise: no set saves area".into()
        }
        Some(false) => {
            "Nothing pays to specialise: the sets that save area change too often".into()
        }
        None => "Give --trace or --rate to learn whether specialising pays".into(),
    };
    let set_row = |set: &ParameterSet| {
        let counts = [set.lut, set.tluts, set.boolean_operations, set.frames].map(grouped);
        [
            &[names(set)],
            &counts[..],
            &[gain(set.gain), interval(set.break_even_seconds)],
        ]
        .concat()
    };
    let plan_row = |plan: &TuningPlan| {
        let times = [plan.evaluation_seconds, plan.reconfiguration_seconds]
            .map(|seconds| quantity(seconds, "s"));
        [
            &[
                plan.processor.into(),
                plan.loader.to_string(),
                grouped(plan.lut),
            ],
            &times[..],
            &[gain(plan.gain), interval(plan.break_even_seconds)],
        ]
        .concat()
    };
    vec![
        format!("\n{verdict}. By Davidson's model the kernel takes {original} LUTs as it is.\n"),
        table(
            &[
                "parameters",
                "LUTs",
                "tunable",
                "Boolean ops",
                "frames",
                "gain",
                "break-even",
            ],
            own.candidates.iter().take(MOST_ROWS).map(set_row),
        ),
        format!(
            "\nWays to tune {}; LUTs include the processor:\n",
            names(best)
        ),
        table(
            &[
                "processor",
                "loader",
                "LUTs",
                "evaluation",
                "load",
                "gain",
                "break-even",
            ],
            best.plans
                .iter()
                .filter(|plan| plan.available)
                .map(plan_row),
        ),
    ]
}

fn dsp_lines(report: &ProfileReport) -> Vec<String> {
    let mut by_pattern: BTreeMap<Pattern, Vec<&ProductReport>> = BTreeMap::new();
    report
        .multiplications
        .iter()
        .for_each(|product| by_pattern.entry(product.pattern).or_default().push(product));
    let row = |(pattern, products): (&Pattern, &Vec<&ProductReport>)| {
        let total = |of: fn(&ProductReport) -> u64| {
            grouped(products.iter().map(|product| of(product)).sum())
        };
        let groups = products
            .iter()
            .map(|product| product.group)
            .collect::<BTreeSet<_>>()
            .len();
        let figures = [
            total(|_| 1),
            total(|own| own.lut),
            total(|own| own.dsp),
            total(|own| own.priority.into()),
            total(|own| own.ilp.into()),
        ];
        [&[pattern.to_string(), groups.to_string()], &figures[..]].concat()
    };
    let (priority, ilp) = (&report.dsp.priority, &report.dsp.ilp);
    let standing = if ilp.optimal {
        "optimal"
    } else {
        "not proven optimal"
    };
    let difference = match priority.lut.saturating_sub(ilp.lut) {
        0 => format!("The ILP does no better ({standing})."),
        saved => format!(
            "The ILP uses {} and leaves {} fewer ({standing}); see --assign.",
            ilp.dsp,
            grouped(saved)
        ),
    };
    match by_pattern.len() {
        0 => vec!["\nThe kernel has no multiplications.".into()],
        _ => vec![
            format!(
                "\nPriority uses {} of {} and leaves {} LUTs by Sinha's model.",
                priority.dsp,
                counted(report.dsp.budget as usize, "DSP block"),
                grouped(priority.lut)
            ),
            difference + "\n",
            table(
                &[
                    "pattern",
                    "groups",
                    "products",
                    "as LUTs",
                    "as DSPs",
                    "by priority",
                    "by ILP",
                ],
                by_pattern.iter().map(row),
            ),
        ],
    }
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let profiled = flow::profile::profile(&arguments.kernel, &arguments.options)?;
    signals::uninterrupted(|| profiled.write(&arguments.options))?;
    let report = &profiled.report;
    let mut lines = [
        input_lines(report),
        specialisation_lines(report),
        dsp_lines(report),
    ]
    .concat();
    lines.extend(
        report
            .rtl
            .iter()
            .zip(&arguments.options.out)
            .map(|(rtl, folder)| {
                let (file, pace) = (
                    folder.join(&rtl.files[0]),
                    if rtl.interval == 1 {
                        "clock".into()
                    } else {
                        counted(rtl.interval as usize, "clock")
                    },
                );
                format!(
                    "\nWrote {}: about {} LUTs and {}; latency {}, a call every {pace}.",
                    file.display(),
                    grouped(rtl.lut),
                    counted(rtl.dsp as usize, "DSP block"),
                    rtl.latency
                )
            }),
    );
    lines.extend(report.design.iter().map(|design| {
        format!(
            "\nWrote {0}: {1} of {2}. Next: modeweave explore {0} --out out",
            design.file,
            counted(design.modes, "mode"),
            counted(design.taps, "tap")
        )
    }));
    lines.extend(
        report
            .warnings
            .iter()
            .map(|warning| format!("Warning: {warning}.")),
    );
    Ok(Answer::new(report, &lines))
}
