//! Self-contained HTML reports.

use std::collections::BTreeMap;

use serde_json::{Value, json};

mod charts;
use crate::filter::taps::magnitudes;
use crate::model::Target;
use crate::model::architecture::ArchitectureKind;
use crate::report::build::{BuildReport, Candidate};
use crate::report::explore::ExploreReport;
use crate::report::html::die::die_picture;
use crate::report::html::plot::{Axis, Mark, Points, Series, linear, plot};
use crate::report::regions::{PlanReport, RegionReport, Switch};
use crate::template::render;
use charts::{masks, region_chart};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const RESPONSE_POINTS: usize = 501;
const FLOOR_DECIBELS: f64 = -120.0;

/// What `regions.html` shows.
fn regions_context(
    target: &Target,
    names: &[String],
    regions: &[RegionReport],
    switches: &[Switch],
    chart: &str,
) -> Value {
    let mut pairs = switches.iter();
    let matrix: Vec<Vec<Option<&Switch>>> = (0..names.len())
        .map(|from| {
            (0..names.len())
                .map(|to| if from == to { None } else { pairs.next() })
                .collect()
        })
        .collect();
    let worst = switches
        .iter()
        .map(|switch| switch.seconds)
        .fold(0.0, f64::max);
    json!({"version": VERSION, "die": die_picture(&target.device, regions, &target.avoid), "chart": chart, "names": names, "matrix": matrix, "worst": worst})
}

fn responses(report: &BuildReport) -> String {
    let curve = |taps: &[f64]| {
        let gains = magnitudes(taps, RESPONSE_POINTS);
        let peak = gains.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        gains
            .iter()
            .enumerate()
            .map(|(point, gain)| {
                (
                    0.5 * point as f64 / (RESPONSE_POINTS - 1) as f64,
                    (20.0 * (gain / peak).log10()).max(FLOOR_DECIBELS),
                )
            })
            .collect()
    };
    let mut series = Vec::new();
    for (colour, mode) in report.modes.iter().enumerate() {
        series.extend(mode.ideal.as_ref().map(|ideal| Series {
            name: String::new(),
            colour,
            mark: Mark::Dashed,
            points: curve(ideal),
        }));
        series.push(Series {
            name: mode.name.clone(),
            colour,
            mark: Mark::Line,
            points: curve(&mode.taps.iter().map(|&tap| tap as f64).collect::<Vec<_>>()),
        });
    }
    plot(
        &linear("frequency / sample rate"),
        &linear("gain, dB"),
        &series,
    )
}

/// PlacementGrid against `across`, a colour for each architecture, with a ring around `chosen`.
fn trade_off<'a>(
    designs: impl Iterator<Item = &'a Candidate>,
    chosen: Option<&Candidate>,
    axis: &Axis,
    across: fn(&Candidate) -> f64,
) -> String {
    let point = |design: &Candidate| (across(design), design.fabric_lut as f64);
    let mut by_kind: BTreeMap<(ArchitectureKind, bool), Points> = BTreeMap::new();
    designs.for_each(|design| {
        by_kind
            .entry((
                design.architecture,
                design.dsp > 0 && design.architecture != ArchitectureKind::Dsp,
            ))
            .or_default()
            .push(point(design))
    });
    let of_kind = |((kind, mixed), points): ((ArchitectureKind, bool), Points)| Series {
        name: kind.to_string() + if mixed { " + DSP" } else { "" },
        colour: kind as usize + if mixed { 6 } else { 0 },
        mark: Mark::Dots,
        points,
    };
    let ring = chosen.map(|chosen| Series {
        name: "chosen".into(),
        colour: 8,
        mark: Mark::Ring,
        points: vec![point(chosen)],
    });
    plot(
        axis,
        &linear("fabric, LUTs"),
        &by_kind
            .into_iter()
            .map(of_kind)
            .chain(ring)
            .collect::<Vec<_>>(),
    )
}

fn against_switch_time<'a>(
    designs: impl Iterator<Item = &'a Candidate>,
    chosen: Option<&Candidate>,
) -> String {
    trade_off(
        designs,
        chosen,
        &Axis {
            label: "slowest switch, ns",
            logarithmic: true,
        },
        |design| (design.worst_switch_seconds * 1e9).max(1.0),
    )
}

/// What `filter.html` shows.
fn filter_context(report: &BuildReport, target: &Target) -> Value {
    let names: Vec<String> = report.modes.iter().map(|mode| mode.name.clone()).collect();
    let luts = |name: &str| {
        report
            .modules
            .iter()
            .find(|module| module.name == name)
            .map_or(0, |module| module.lut)
    };
    let chart = region_chart(&names, &report.regions, &format!("{}_", report.name), luts);
    let mut context = regions_context(target, &names, &report.regions, &report.switches, &chart);
    context["responses"] = report
        .image
        .map_or_else(|| responses(report), |image| masks(&report.modes, image))
        .into();
    context["report"] = json!(report);
    context
}

pub(crate) fn build_page(report: &BuildReport, target: &Target) -> String {
    let mut context = filter_context(report, target);
    let same = |one: &&Candidate| {
        (one.architecture, one.level, one.reuse, one.dsp)
            == (
                report.architecture,
                report.level,
                report.reuse,
                report.fixed.dsp,
            )
    };
    context["candidates"] = against_switch_time(
        report.candidates.iter(),
        report.candidates.iter().find(same),
    )
    .into();
    render("build.html", &context)
}

/// `built` is the recommended design.
pub(crate) fn explore_page(
    report: &ExploreReport,
    built: Option<&BuildReport>,
    target: &Target,
) -> String {
    let mut context = built.map_or_else(
        || json!({"version": VERSION, "report": {"name": report.name}}),
        |built| filter_context(built, target),
    );
    let front = || {
        report
            .designs
            .iter()
            .filter(|point| point.pareto)
            .map(|point| &point.figures)
    };
    let chosen = report
        .recommendation
        .as_ref()
        .map(|recommendation| &recommendation.figures);
    let energy = |(colour, own): (usize, &[crate::report::explore::Point])| {
        let design = own
            .iter()
            .find(|point| point.within_limits)
            .unwrap_or(&own[0]);
        let samples = (0..=90).map(|tenth| 10_f64.powf(f64::from(tenth) / 10.0));
        let points = samples
            .map(|count| {
                (
                    count,
                    1e9 * (design.figures.joules_per_sample
                        + design.figures.worst_switch_joules / count),
                )
            })
            .collect();
        Series {
            name: design.figures.architecture.to_string(),
            colour,
            mark: Mark::Line,
            points,
        }
    };
    let by_architecture = report
        .designs
        .chunk_by(|a, b| a.figures.architecture == b.figures.architecture);
    let curves: Vec<Series> = by_architecture
        .map(|own| (own[0].figures.architecture as usize, own))
        .map(energy)
        .collect();
    let [samples, joules] = ["samples in each mode", "energy a sample, nJ"].map(|label| Axis {
        label,
        logarithmic: true,
    });
    context["explored"] = json!(report);
    context["plots"] = json!({
        "time": against_switch_time(front(), chosen),
        "dsp": trade_off(front(), chosen, &linear("DSP blocks"), |design| design.dsp as f64),
        "energy": plot(&samples, &joules, &curves),
    });
    render("explore.html", &context)
}

pub(crate) fn plan_page(report: &PlanReport, target: &Target) -> String {
    let luts = |name: &str| {
        report
            .modules
            .iter()
            .find(|module| module.name == name)
            .map_or(0, |module| module.need.lut)
    };
    let chart = if report.configurations.is_empty() {
        String::new()
    } else {
        region_chart(&report.configurations, &report.regions, "", luts)
    };
    let mut context = regions_context(
        target,
        &report.configurations,
        &report.regions,
        &report.switches,
        &chart,
    );
    context["report"] = json!(report);
    render("plan.html", &context)
}
