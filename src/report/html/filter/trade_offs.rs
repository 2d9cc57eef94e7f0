//! Plots of what the designs cost, with a colour for each architecture.

use std::collections::BTreeMap;

use crate::model::architecture::ArchitectureKind;
use crate::report::build::Figures;
use crate::report::explore::{ExploreReport, ExploredDesign};
use crate::report::figure::DataPoint;
use crate::report::html::plot::{Axis, DataSeries, Mark, plot_svg};
use crate::report::html::svg::Colour;

/// Nanoseconds in a second, and nanojoules in a joule.
const NANO: f64 = 1e9;
const MICRO: f64 = 1e6;
/// The architectures take the palette's first colours; mixtures with DSP blocks start here.
const FIRST_MIXED_COLOUR: usize = 6;
const RING_COLOUR: Colour = Colour::nth(8);
/// Energy is plotted from 1 to 10^9 samples in each mode.
const DECADES: u32 = 9;
const POINTS_PER_DECADE: u32 = 10;

pub(super) fn fabric_against_switch_time(designs: &[&Figures], chosen: Option<&Figures>) -> String {
    // A logarithmic axis has no place for a switch that takes no time.
    let microseconds = |design: &Figures| design.worst_switch_seconds.0.max(1.0 / NANO) * MICRO;
    let axis = Axis::logarithmic("slowest switch, µs");
    fabric_against(axis, microseconds, designs, chosen)
}

pub(super) fn fabric_against_dsp(designs: &[&Figures], chosen: Option<&Figures>) -> String {
    let blocks = |design: &Figures| design.dsp as f64;
    fabric_against(Axis::linear("DSP blocks"), blocks, designs, chosen)
}

/// A dot for each design, and a ring around the chosen one.
fn fabric_against(
    axis: Axis,
    measure: fn(&Figures) -> f64,
    designs: &[&Figures],
    chosen: Option<&Figures>,
) -> String {
    let point = |design: &Figures| DataPoint {
        x: measure(design),
        y: design.fabric_lut as f64,
    };
    let mut groups: BTreeMap<DotGroup, Vec<DataPoint>> = BTreeMap::new();
    for design in designs {
        let group = groups.entry(DotGroup::of(design)).or_default();
        group.push(point(design));
    }
    let dots = groups.into_iter().map(|(group, points)| group.dots(points));
    let ring = chosen.map(|chosen| DataSeries {
        name: "chosen".into(),
        colour: RING_COLOUR,
        mark: Mark::Ring,
        points: vec![point(chosen)],
    });
    let series: Vec<DataSeries> = dots.chain(ring).collect();
    plot_svg(axis, Axis::linear("fabric, LUTs"), &series)
}

/// Designs that share a colour.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct DotGroup {
    architecture: ArchitectureKind,
    /// It has DSP blocks beside its adder graphs.
    is_mixed: bool,
}

impl DotGroup {
    fn of(design: &Figures) -> Self {
        Self {
            architecture: design.architecture,
            is_mixed: design.dsp > 0 && design.architecture != ArchitectureKind::Dsp,
        }
    }

    fn dots(&self, points: Vec<DataPoint>) -> DataSeries {
        let mut name = self.architecture.to_string();
        let mut colour = self.architecture as usize;
        if self.is_mixed {
            name += " + DSP";
            colour += FIRST_MIXED_COLOUR;
        }
        DataSeries {
            name,
            colour: Colour::nth(colour),
            mark: Mark::Dots,
            points,
        }
    }
}

/// The energy for a sample, with one switch spread over a mode's samples.
pub(super) fn energy_curves(report: &ExploreReport) -> String {
    let curves: Vec<DataSeries> = report.best_of_each().map(energy_curve).collect();
    let samples = Axis::logarithmic("samples in each mode");
    plot_svg(samples, Axis::logarithmic("energy a sample, nJ"), &curves)
}

fn energy_curve(design: &ExploredDesign) -> DataSeries {
    let figures = &design.figures;
    let mut points = Vec::new();
    for step in 0..=DECADES * POINTS_PER_DECADE {
        let samples = 10_f64.powf(f64::from(step) / f64::from(POINTS_PER_DECADE));
        let energy = figures.joules_per_sample + figures.worst_switch_joules / samples;
        points.push(DataPoint {
            x: samples,
            y: NANO * energy.0,
        });
    }
    DataSeries {
        name: figures.architecture.to_string(),
        colour: Colour::nth(figures.architecture as usize),
        mark: Mark::Line,
        points,
    }
}
