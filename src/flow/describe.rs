//! A realised filter as its report and its files.

use super::build::Built;
use super::realise::{Proposal, Realised, Stages};
use super::regions::{constrain, device_notes, placement_report, region_report, switches};
use crate::arch::{Block, Hardware};
use crate::bits::range_width;
use crate::coefficients::magnitudes;
use crate::emit::{self, Clocks, Files, Project, ProjectRegion, Unit, rtl_path};
use crate::error::{Error, Result};
use crate::floorplan::{self, Pblock};
use crate::ids::ModeId;
use crate::report::{self, BuildReport, Candidate, MapReport, ModeReport, ModuleReport, RegionReport, StaticReport};
use crate::spec::{Architecture, Design, Mode};

pub(super) fn describe(
    stages: &Stages<'_>,
    order: &[ModeId],
    proposal: &Proposal,
    realised: Realised,
    candidates: Vec<Candidate>,
    fabric_without_dsp: Option<u64>,
) -> Result<Built> {
    let (design, hardware) = (stages.design, &realised.hardware);
    let target = &design.target;
    let region_netlists = hardware.regions.iter().flat_map(|region| &region.modules).map(|module| &module.netlist);
    hardware.static_netlists().chain(region_netlists).try_for_each(|module| module.validate()).map_err(Error::internal)?;

    let prefix = design.instance.as_ref().map(|instance| format!("{instance}/")).unwrap_or_default();
    let pblock = |(region, rect): (&crate::arch::Region, _)| Pblock {
        cells: vec![format!("{prefix}{}", region.name)],
        ..Pblock::of_rect(&format!("pblock_{}_{}", design.name, region.name), rect, &target.device, target.flow.reset_after_reconfig)
    };
    let pblocks: Vec<Pblock> = hardware.regions.iter().zip(&realised.placement.rects).map(pblock).collect();
    let verdicts = floorplan::check(&target.device, &pblocks);
    let region = |(index, region): (usize, &crate::arch::Region)| {
        let modules = region.modules.iter().map(|module| module.netlist.name.clone()).collect();
        region_report(target, &region.name, &pblocks[index], &verdicts[index], realised.needs[index], modules, region.wanted.clone())
    };
    let regions: Vec<RegionReport> = hardware.regions.iter().enumerate().map(region).collect();

    let names: Vec<String> = design.modes.iter().map(|mode| mode.name.clone()).collect();
    let in_regions =
        hardware.regions.iter().flat_map(|region| region.modules.iter().map(|module| module_report(module, &names, Some(&region.name))));
    let report = BuildReport {
        name: design.name.clone(),
        device: target.device.part.clone(),
        part: target.device.full_name.clone(),
        architecture: architecture(design, hardware),
        input_width: design.input_width,
        output_width: design.output_width,
        channels: design.channels,
        rounding: design.rounding,
        latency: hardware.latency,
        clock_hertz: design.clock,
        clocks_per_sample: stages.schedule.clocks_per_sample(),
        level: proposal.level,
        reuse: proposal.reuse,
        fabric_lut: realised.fabric_lut,
        modes: design.modes.iter().map(|mode| mode_report(design, mode)).collect(),
        order: order.iter().map(|mode| names[mode.index()].clone()).collect(),
        fixed: static_report(hardware, &names),
        modules: in_regions.chain(hardware.dsp.iter().map(|module| module_report(module, &names, None))).collect(),
        switches: switches(&names, &regions),
        port: target.port,
        mapping: realised.mapping.as_ref().map(|(problem, solved)| MapReport::new(problem, design.solver, solved, None)),
        floorplan: placement_report(&realised.placement),
        candidates,
        notes: notes(design, hardware, fabric_without_dsp.filter(|&luts| luts < realised.fabric_lut)),
        regions,
    };

    let mut files = Files::new();
    emit::rtl(hardware, &mut files);
    emit::simulation(hardware, target, &mut files);
    constrain(target, &project(design, hardware, &report, &pblocks), &mut files)?;
    files.insert("report.json".into(), report::to_json(&report));
    files.insert("report.html".into(), emit::build_page(&report, target));
    Ok(Built { report, files })
}

fn architecture(design: &Design, hardware: &Hardware) -> Architecture {
    match design.architecture {
        Architecture::Auto if !hardware.regions.is_empty() => Architecture::Partial,
        Architecture::Auto if hardware.static_modules.is_empty() && hardware.dsp.is_some() => Architecture::Dsp,
        Architecture::Auto => Architecture::Fused,
        asked => asked,
    }
}

fn notes(design: &Design, hardware: &Hardware, less_without_dsp: Option<u64>) -> Vec<String> {
    let mut notes = device_notes(&design.target, !hardware.regions.is_empty());
    if hardware.regions.is_empty()
        && design.architecture == Architecture::Partial
        && design.reuse.is_none()
        && hardware.dsp.is_none()
        && design.modes.len() > 1
    {
        notes.push(
            "One circuit for all modes is the best within the limits, so nothing is reconfigured; `reuse: 0` asks for regions anyway."
                .into(),
        );
    }
    if design.dsp > 0 && hardware.dsp.is_none() {
        notes.push("No module fits the DSP budget; a lower `level` makes smaller ones.".into());
    }
    notes.extend(less_without_dsp.map(|luts| {
        format!("The DSP blocks' delays and ROM cost more than they save here: `dsp: 0` needs about {} LUTs.", report::grouped(luts))
    }));
    let saturating = design.modes.iter().filter(|mode| design.may_saturate(mode)).count();
    notes.extend((saturating > 0).then(|| format!("{saturating} of the modes can saturate at full-scale input.")));
    notes
}

fn mode_report(design: &Design, mode: &Mode) -> ModeReport {
    let taps: Vec<f64> = mode.taps.iter().map(|&tap| tap as f64).collect();
    let peak = magnitudes(&taps, 1025).into_iter().fold(0.0, f64::max);
    ModeReport {
        name: mode.name.clone(),
        taps: mode.taps.clone(),
        fraction_bits: mode.fraction_bits,
        decimate: mode.decimate,
        interpolate: mode.interpolate,
        shift: mode.shift,
        peak_gain: peak / f64::from(mode.interpolate) / 2_f64.powi(mode.shift as i32),
        headroom_bits: design.output_width as i32 - range_width(design.output_range(mode, mode.shift)) as i32,
        ideal: mode.ideal.clone(),
    }
}

fn module_report(module: &Block, names: &[String], region: Option<&String>) -> ModuleReport {
    ModuleReport {
        name: module.netlist.name.clone(),
        top: module.netlist.name.clone(),
        files: vec![rtl_path(&module.netlist)],
        modes: module.modes.iter().map(|mode| names[mode.index()].clone()).collect(),
        region: region.cloned(),
        lut: module.usage.lut,
        ff: module.usage.ff,
        dsp: module.usage.dsp,
    }
}

fn static_report(hardware: &Hardware, names: &[String]) -> StaticReport {
    StaticReport {
        lut: hardware.static_usage.lut,
        ff: hardware.static_usage.ff,
        dsp: hardware.static_usage.dsp,
        top: hardware.top.name.clone(),
        files: hardware.static_netlists().chain(hardware.regions.iter().map(|region| &region.black_box)).map(rtl_path).collect(),
        modules: hardware.static_modules.iter().map(|module| module_report(module, names, None)).collect(),
    }
}

fn project<'a>(design: &'a Design, hardware: &Hardware, report: &BuildReport, pblocks: &'a [Pblock]) -> Project<'a> {
    let unit = |module: &Block| Unit {
        name: module.netlist.name.clone(),
        top: module.netlist.name.clone(),
        files: vec![rtl_path(&module.netlist)],
        size: module.usage.lut,
    };
    let region = |((region, reported), pblock): ((&crate::arch::Region, &RegionReport), &'a Pblock)| ProjectRegion {
        pblock,
        need: reported.need,
        modules: region.modules.iter().map(unit).collect(),
        at_power_up: Some(region.at_power_up),
    };
    Project {
        name: &design.name,
        device: &design.target.device,
        fixed: Unit { name: "static".into(), top: design.name.clone(), files: report.fixed.files.clone(), size: 0 },
        regions: hardware.regions.iter().zip(&report.regions).zip(pblocks).map(region).collect(),
        filter: Some(Clocks { hertz: design.clock, port_hertz: design.target.port.hertz, instance: design.instance.clone() }),
    }
}
