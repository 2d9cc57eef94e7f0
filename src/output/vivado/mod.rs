//! Constraints, and the scripts that take a design through the vendor's tools.

use serde::Serialize;
use serde_json::{Value, json};

use crate::device::{Device, Resources, Tool};
use crate::hardware::{BURST_WORDS, IMAGE_MAGIC};
use crate::model::pblock::Pblock;
use crate::output::folder::Files;
use crate::template::render;

/// Something that is synthesised on its own.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Unit {
    /// An identifier.
    pub name: String,
    pub top: String,
    /// Absolute, or relative to the output folder.
    pub files: Vec<String>,
    pub size: u64,
}

pub(crate) struct ProjectRegion<'a> {
    pub pblock: &'a Pblock,
    pub need: Resources,
    pub modules: Vec<Unit>,
    /// The module in the full bitstream; `None` leaves the region empty.
    pub at_power_up: Option<usize>,
}

/// The clocks of one of our filters.
pub(crate) struct Clocks {
    pub hertz: f64,
    pub port_hertz: f64,
    pub instance: Option<String>,
    /// Through the ICAP, on a clock of its own.
    pub loads_itself: bool,
}

pub(crate) struct Project<'a> {
    pub name: &'a str,
    pub device: &'a Device,
    pub fixed: Unit,
    pub regions: Vec<ProjectRegion<'a>>,
    pub filter: Option<Clocks>,
}

/// Each configuration's module in every region. The first has the largest modules, since it fixes the
/// static routing for all; one is the power-up design; the rest take the modules that are left.
fn configurations(regions: &[ProjectRegion<'_>]) -> Vec<Value> {
    let largest = |region: &ProjectRegion<'_>| {
        (0..region.modules.len())
            .rev()
            .max_by_key(|&index| region.modules[index].size)
    };
    let boot: Vec<Option<usize>> = regions.iter().map(|region| region.at_power_up).collect();
    let mut all = vec![regions.iter().map(largest).collect(), boot.clone()];
    all.dedup();
    loop {
        let unbuilt = |(at, region): (usize, &ProjectRegion<'_>)| {
            (0..region.modules.len())
                .find(|&index| all.iter().all(|built| built[at] != Some(index)))
        };
        let next: Vec<Option<usize>> = regions.iter().enumerate().map(unbuilt).collect();
        if next.iter().all(Option::is_none) {
            break;
        }
        all.push(next);
    }
    let describe = |(number, choice): (usize, &Vec<Option<usize>>)| {
        let cell = |(at, region): (usize, &ProjectRegion<'_>)| {
            let is_new = choice[at].is_some()
                && all[..number]
                    .iter()
                    .all(|earlier| earlier[at] != choice[at]);
            json!({"cell": region.pblock.cells[0], "module": choice[at].map(|index| &region.modules[index].name), "is_new": is_new})
        };
        json!({"name": format!("config{number}"), "boots": all.iter().position(|other| *other == boot) == Some(number), "cells": regions.iter().enumerate().map(cell).collect::<Vec<_>>()})
    };
    all.iter().enumerate().map(describe).collect()
}

/// Returns the path of the constraint file.
pub(crate) fn project(project: &Project<'_>, files: &mut Files) -> String {
    let family = project.device.family;
    let (folder, extension) = if family.tool == Tool::Vivado {
        ("vivado", "xdc")
    } else {
        ("ise", "ucf")
    };
    let path = format!("constraints/{}.{extension}", project.name);
    let region = |region: &ProjectRegion<'_>| {
        let pblock = region.pblock;
        let ranges: Vec<String> = pblock.added().map(ToString::to_string).collect();
        let snapping = pblock.snapping.map(|mode| mode.to_string().to_uppercase());
        json!({"pblock": pblock.name, "cell": pblock.cells[0], "ranges": ranges, "snapping": snapping, "reset": pblock.reset_after_reconfig, "modules": region.modules})
    };
    let nanoseconds = |hertz: f64| format!("{:.3}", 1e9 / hertz);
    let clocks = |clocks: &Clocks| json!({"period": nanoseconds(clocks.hertz), "port_period": nanoseconds(clocks.port_hertz), "crossing": nanoseconds(clocks.hertz.max(clocks.port_hertz)), "instance": clocks.instance, "icap": clocks.loads_itself && !project.regions.is_empty()});
    let context = json!({
        "name": project.name,
        "part": project.device.full_name,
        "idcode": project.device.idcode,
        "constraints": path,
        "static": project.fixed,
        "regions": project.regions.iter().map(region).collect::<Vec<_>>(),
        "configurations": configurations(&project.regions),
        "clearing": family.bitstream.clearing,
        "filter": project.filter.as_ref().map(clocks),
        "magic": format!("{IMAGE_MAGIC:#010x}"),
        "burst_bytes": 4 * BURST_WORDS,
    });
    files.insert(
        path.clone(),
        render(&format!("regions.{extension}"), &context),
    );
    let script = if family.tool == Tool::Vivado {
        "build.tcl"
    } else {
        "xpartition.pxml"
    };
    let packs = project
        .filter
        .as_ref()
        .is_some_and(|filter| filter.loads_itself)
        && !project.regions.is_empty();
    for script in [script].into_iter().chain(packs.then_some("pack.tcl")) {
        files.insert(format!("{folder}/{script}"), render(script, &context));
    }
    path
}
