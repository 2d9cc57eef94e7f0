//! What `map --front` found.

use std::time::Duration;

use serde::Serialize;

use super::figure::{Chart, DataPoint, Figure, FigureAxis, Plot, Scale, Series};
use super::mapping::{MapReportRegion, names, region_report, to_the_microsecond};
use crate::budget::Stop;
use crate::mapping::{Front, Mapping};
use crate::units::Seconds;

#[derive(Serialize)]
pub(crate) struct FrontReport {
    /// No mapping has less area.
    pub area_bound: u64,
    /// No mapping has less traffic.
    pub traffic_bound: u64,
    pub stop: Stop,
    pub seconds: Seconds,
    /// Area rises, and traffic falls, from each to the next.
    pub points: Vec<FrontPoint>,
}

/// A mapping, as `map --score` reads one.
#[derive(Serialize)]
pub(crate) struct FrontPoint {
    pub area: u64,
    pub traffic: u64,
    pub regions: Vec<MapReportRegion>,
    pub dsp: Vec<String>,
}

/// A line of the front's table.
#[derive(Serialize)]
pub(crate) struct FrontLine {
    area: u64,
    traffic: u64,
    regions: usize,
}

impl FrontReport {
    pub fn new(front: &Front, elapsed: Duration) -> Self {
        let point = |mapping: &Mapping| FrontPoint {
            area: mapping.area(),
            traffic: mapping.traffic(),
            regions: mapping.regions().iter().map(region_report).collect(),
            dsp: names(mapping.dsp_modules()),
        };
        Self {
            area_bound: front.area_bound,
            traffic_bound: front.traffic_bound,
            stop: front.stop,
            seconds: to_the_microsecond(elapsed),
            points: front.points.iter().map(point).collect(),
        }
    }

    pub fn lines(&self) -> Vec<FrontLine> {
        let line = |point: &FrontPoint| FrontLine {
            area: point.area,
            traffic: point.traffic,
            regions: point.regions.len(),
        };
        self.points.iter().map(line).collect()
    }

    pub fn figure(&self) -> Figure {
        let dot = |point: &FrontPoint| DataPoint {
            x: point.area as f64,
            y: point.traffic as f64,
        };
        let found = Series {
            name: "The best trade-offs found".into(),
            look: 0,
            data: self.points.iter().map(dot).collect(),
        };
        Figure {
            name: "front".into(),
            title: "Area against traffic".into(),
            caption:
                "No mapping was found that has both less area and less traffic than one of these."
                    .into(),
            scope: String::new(),
            heading: String::new(),
            plot: Plot::Dots(Chart {
                x: FigureAxis::new("Area", Scale::Linear),
                y: FigureAxis::new("Traffic", Scale::Linear),
                series: vec![found],
            }),
        }
    }
}
