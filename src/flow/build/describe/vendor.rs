//! A filter as the vendor's tools are to see it: its pblocks, and what to synthesise.

use itertools::izip;

use super::parts::{source_files, wrapper_files};
use crate::device::Rect;
use crate::flow::build::realise::Realised;
use crate::hardware::{Block, Partition};
use crate::model::Design;
use crate::model::pblock::Pblock;
use crate::netlist::Module;
use crate::output::vivado::{FilterClocks, Project, ProjectRegion, SynthesisUnit};

/// One for each region.
pub(super) fn pblocks(design: &Design, realised: &Realised) -> Vec<Pblock> {
    let regions = realised.hardware.regions.iter();
    regions
        .zip(&realised.placed.placement.regions)
        .map(|(region, rect)| pblock(design, region, rect))
        .collect()
}

fn pblock(design: &Design, region: &Partition, rect: &Rect) -> Pblock {
    let target = &design.target;
    let name = format!("pblock_{}_{}", design.name, region.name);
    let cell = match &design.interface.instance {
        Some(filter) => format!("{filter}/{}", region.name),
        None => region.name.clone(),
    };
    let reset_after_reconfig = target.toolchain.reset_after_reconfig;
    Pblock {
        cells: vec![cell],
        ..Pblock::of_rect(&name, rect, &target.device, reset_after_reconfig)
    }
}

pub(super) fn project<'a>(
    design: &'a Design,
    realised: &Realised,
    axi: &Module,
    pblocks: &'a [Pblock],
) -> Project<'a> {
    let hardware = &realised.hardware;
    let needs = &realised.placed.needs;
    let mut regions = Vec::new();
    for (region, pblock, &need) in izip!(&hardware.regions, pblocks, needs) {
        let modules = region.modules.iter();
        regions.push(ProjectRegion {
            pblock,
            need,
            modules: modules.map(|block| module_unit(design, block)).collect(),
            at_power_up: Some(region.at_power_up),
        });
    }
    Project {
        name: &design.name,
        device: &design.target.device,
        // The wrapper is among the sources, so that a user's own top level can have it.
        fixed: SynthesisUnit {
            name: "static".into(),
            top: design.name.clone(),
            files: wrapper_files(design, hardware, axi),
            size: hardware.static_usage.lut,
        },
        regions,
        filter: Some(FilterClocks {
            clock: design.interface.clock,
            port_clock: design.target.port.clock,
            instance: design.interface.instance.clone(),
            loader: design.interface.loader,
        }),
    }
}

fn module_unit(design: &Design, block: &Block) -> SynthesisUnit {
    SynthesisUnit {
        name: block.netlist.name.clone(),
        top: block.netlist.name.clone(),
        files: source_files(design, [&block.netlist]),
        size: block.usage.lut,
    }
}
