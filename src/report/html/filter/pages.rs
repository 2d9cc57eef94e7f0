//! Fills each page's template with its report and its pictures.

use serde::Serialize;
use serde_json::json;

use super::masks::masks;
use super::regions::RegionsSection;
use super::responses::{Responses, responses};
use super::trade_offs::{energy_curves, fabric_against_dsp, fabric_against_switch_time};
use crate::model::Target;
use crate::report::build::{BuildReport, Figures};
use crate::report::explore::{ExploreReport, Recommendation};
use crate::report::floorplan::FloorplanReport;
use crate::report::shortlist::Shortlist;
use crate::template::render;

/// What `filter.html` shows.
#[derive(Serialize)]
struct FilterSection<'a> {
    report: &'a BuildReport,
    /// The modes are pictured in one of these two ways.
    masks: Option<String>,
    responses: Option<Responses>,
    #[serde(flatten)]
    regions: RegionsSection<'a>,
}

impl<'a> FilterSection<'a> {
    fn new(report: &'a BuildReport, target: &Target) -> Self {
        Self {
            report,
            masks: report.image.map(|image| masks(&report.modes, image)),
            responses: report.image.is_none().then(|| responses(&report.modes)),
            regions: RegionsSection::of_filter(report, target),
        }
    }
}

pub(crate) fn build_page(report: &BuildReport, target: &Target) -> String {
    #[derive(Serialize)]
    struct PageBody<'a> {
        #[serde(flatten)]
        filter: FilterSection<'a>,
        circuit: String,
        candidates: String,
        brams: f64,
    }

    let candidates: Vec<&Figures> = report.candidates.iter().collect();
    let built = candidates.iter().find(|figures| was_built(figures, report));
    let body = PageBody {
        filter: FilterSection::new(report, target),
        circuit: report.circuit_in_words(),
        candidates: fabric_against_switch_time(&candidates, built.copied()),
        brams: report.brams(),
    };
    page("build.html", &body, &report.warnings)
}

/// A candidate's figures are from a quick placement, so it is known by its parameters.
fn was_built(candidate: &Figures, report: &BuildReport) -> bool {
    candidate.architecture == report.architecture
        && candidate.level == report.level
        && candidate.reuse == report.reuse
        && candidate.dsp == report.fixed.dsp
}

/// A recommendation in words.
#[derive(Serialize)]
struct Verdict<'a> {
    architecture: String,
    circuit: String,
    points: &'a [String],
}

impl<'a> Verdict<'a> {
    fn of(best: &'a Recommendation) -> Self {
        Self {
            architecture: best.figures.circuit(),
            circuit: best.figures.circuit_in_words(),
            points: &best.points,
        }
    }
}

/// `built` is the recommended design.
pub(crate) fn explore_page(
    report: &ExploreReport,
    built: Option<&BuildReport>,
    target: &Target,
) -> String {
    #[derive(Serialize)]
    struct PageBody<'a> {
        #[serde(flatten)]
        filter: Option<FilterSection<'a>>,
        explored: &'a ExploreReport,
        shortlist: Shortlist<'a>,
        verdict: Option<Verdict<'a>>,
        time_plot: String,
        dsp_plot: String,
        energy_plot: String,
    }

    let unbeaten = report.designs.iter().filter(|design| design.pareto);
    let front: Vec<&Figures> = unbeaten.map(|design| &design.figures).collect();
    let chosen = report.recommended().map(|design| &design.figures);
    let body = PageBody {
        filter: built.map(|built| FilterSection::new(built, target)),
        explored: report,
        shortlist: Shortlist::of(report),
        verdict: report.recommendation.as_ref().map(Verdict::of),
        time_plot: fabric_against_switch_time(&front, chosen),
        dsp_plot: fabric_against_dsp(&front, chosen),
        energy_plot: energy_curves(report),
    };

    page("explore.html", &body, &report.warnings)
}

pub(crate) fn plan_page(report: &FloorplanReport, target: &Target) -> String {
    #[derive(Serialize)]
    struct PageBody<'a> {
        report: &'a FloorplanReport,
        #[serde(flatten)]
        regions: RegionsSection<'a>,
    }

    let regions = RegionsSection::of_plan(report, target);
    page("plan.html", &PageBody { report, regions }, &report.warnings)
}

/// `body` goes by way of JSON, so that a page shows just what `report.json` holds.
fn page(template: &str, body: &impl Serialize, warnings: &[String]) -> String {
    let mut context = json!(body);
    context["version"] = env!("CARGO_PKG_VERSION").into();
    context["warnings"] = json!(warnings);
    render(template, &context)
}
