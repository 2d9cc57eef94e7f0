//! A realised filter as its report and its files.

use super::figures::Cost;
use super::realise::{Realised, Stages};
use crate::error::{Error, Result};
use crate::filter::taps::{magnitudes, stop_band_decibels};
use crate::floorplan;
use crate::flow::build::Built;
use crate::flow::regions::{constrain, device_notes, placement_report, region_report, switches};
use crate::hardware;
use crate::hardware::{Block, Hardware};
use crate::model::architecture::ArchitectureKind;
use crate::model::pblock::Pblock;
use crate::model::{Design, Language, Mode};
use crate::netlist::Module;
use crate::output;
use crate::output::folder::Files;
use crate::output::rtl::rtl_path;
use crate::output::vivado::{FilterClocks, Project, ProjectRegion, Unit};
use crate::report;
use crate::report::build::{
    AxiReport, BuildReport, Candidate, ModeReport, ModuleReport, ReloadReport, StaticReport,
};
use crate::report::mapping::MapReport;
use crate::report::regions::{RegionReport, Switch};
use crate::units;

/// Where a report's LUTs come from.
pub(in crate::flow) fn counts(synthesised: bool) -> &'static str {
    if synthesised { "yosys" } else { "estimate" }
}

pub(in crate::flow) fn describe(
    stages: &Stages<'_>,
    realised: &Realised,
    candidates: Vec<Candidate>,
    synthesised: bool,
) -> Result<Built> {
    let (design, hardware) = (stages.design, &realised.hardware);
    let Checked {
        report,
        axi,
        constraints: mut files,
    } = checked(stages, realised, candidates, synthesised)?;
    output::rtl::rtl(hardware, &axi, design.interface.language, &mut files);
    output::simulation::simulation(hardware, &axi, design, &mut files);
    output::software::software(hardware, design, &mut files);
    files.insert("report.json".into(), report::to_json(&report));
    files.insert(
        "report.html".into(),
        report::html::filter::build_page(&report, &design.target),
    );
    Ok(Built { report, files })
}

/// A filter whose netlists and constraints have passed their checks, before its RTL is printed.
pub(in crate::flow) struct Checked {
    pub report: BuildReport,
    axi: Module,
    constraints: Files,
}

pub(in crate::flow) fn checked(
    stages: &Stages<'_>,
    realised: &Realised,
    candidates: Vec<Candidate>,
    synthesised: bool,
) -> Result<Checked> {
    let (design, hardware) = (stages.design, &realised.hardware);
    let (target, figures, language) =
        (&design.target, &realised.figures, design.interface.language);
    let axi = hardware::axi(design, stages.schedule, hardware);
    hardware
        .static_netlists()
        .chain(hardware.region_netlists())
        .chain([&axi])
        .try_for_each(Module::validate)
        .map_err(Error::internal)?;

    let prefix = design
        .interface
        .instance
        .as_ref()
        .map(|instance| format!("{instance}/"))
        .unwrap_or_default();
    let pblock = |(region, rect): (&crate::hardware::Region, _)| Pblock {
        cells: vec![format!("{prefix}{}", region.name)],
        ..Pblock::of_rect(
            &format!("pblock_{}_{}", design.name, region.name),
            rect,
            &target.device,
            target.toolchain.reset_after_reconfig,
        )
    };
    let pblocks: Vec<Pblock> = hardware
        .regions
        .iter()
        .zip(&realised.placement.rects)
        .map(pblock)
        .collect();
    let verdicts = floorplan::check(&target.device, &pblocks);
    let region = |(index, region): (usize, &crate::hardware::Region)| {
        let modules = region
            .modules
            .iter()
            .map(|module| module.netlist.name.clone())
            .collect();
        region_report(
            target,
            &region.name,
            &pblocks[index],
            &verdicts[index],
            realised.needs[index],
            modules,
            region.wanted.clone(),
        )
    };
    let regions: Vec<RegionReport> = hardware.regions.iter().enumerate().map(region).collect();

    let names: Vec<String> = design
        .filter
        .modes
        .iter()
        .map(|mode| mode.name.clone())
        .collect();
    let in_regions = hardware.regions.iter().flat_map(|region| {
        region
            .modules
            .iter()
            .map(|module| module_report(module, language, &names, Some(&region.name)))
    });
    let fixed = static_report(hardware, language, &names);
    let rate = design
        .interface
        .sample_rate
        .unwrap_or(design.interface.clock / f64::from(stages.schedule.clocks_per_sample()));
    let priced = |(switch, cost): (Switch, &Cost)| {
        // A switch in one clock holds no sample up.
        let dropped = if cost.seconds <= 1.0 / design.interface.clock.0 {
            0.0
        } else {
            (cost.seconds * rate.0).ceil()
        };
        Switch {
            seconds: cost.seconds,
            joules: cost.joules,
            dropped_samples: Some(dropped as u64),
            ..switch
        }
    };
    let report = BuildReport {
        name: design.name.clone(),
        device: target.device.part.clone(),
        part: target.device.full_name.clone(),
        architecture: figures.architecture,
        input_width: design.filter.input_width.0,
        output_width: design.filter.output_width.0,
        channels: design.filter.channels,
        rounding: design.filter.rounding,
        latency: hardware.latency,
        clock_hertz: design.interface.clock.0,
        clocks_per_sample: stages.schedule.clocks_per_sample(),
        level: figures.level,
        reuse: figures.reuse,
        fabric_lut: figures.fabric_lut,
        counts: counts(synthesised),
        stored_bits: figures.stored_bits,
        joules_per_sample: figures.joules_per_sample,
        language,
        loader: design.interface.loader,
        table_loaders: figures.table_loaders,
        reload: design.filter.reload.map(|width| ReloadReport {
            width: width.0,
            taps: design.filter.reloadable_taps().count(),
        }),
        image: design.filter.image,
        axi: axi_report(design, &axi, &fixed),
        modes: design
            .filter
            .modes
            .iter()
            .map(|mode| mode_report(design, mode))
            .collect(),
        order: stages
            .order
            .iter()
            .map(|mode| names[mode.index()].clone())
            .collect(),
        fixed,
        modules: in_regions
            .chain(
                hardware
                    .dsp
                    .iter()
                    .map(|module| module_report(module, language, &names, None)),
            )
            .collect(),
        switches: switches(&names, &regions)
            .into_iter()
            .zip(&realised.switches)
            .map(priced)
            .collect(),
        port: target.port,
        mapping: realised
            .mapping
            .as_ref()
            .map(|(problem, solved)| MapReport::new(problem, design.limits.solver, solved, None)),
        floorplan: placement_report(&realised.placement),
        notes: notes(design, figures, &candidates),
        candidates,
        regions,
    };

    let mut constraints = Files::new();
    constrain(
        target,
        &project(design, hardware, &report, &pblocks),
        &mut constraints,
    )?;
    Ok(Checked {
        report,
        axi,
        constraints,
    })
}

fn notes(design: &Design, figures: &Candidate, candidates: &[Candidate]) -> Vec<String> {
    let mut notes = device_notes(&design.target, figures.regions > 0);
    if figures.regions == 0
        && figures.dsp == 0
        && design.limits.architecture == Some(ArchitectureKind::Partial)
        && design.limits.reuse.is_none()
        && design.filter.modes.len() > 1
    {
        notes.push(
            "One circuit for all modes is the best within the limits, so nothing is reconfigured; `reuse: 0` asks for regions anyway."
                .into(),
        );
    }
    if design.limits.dsp > 0 && figures.dsp == 0 {
        let hint = if matches!(
            design.limits.architecture,
            Some(ArchitectureKind::Partial | ArchitectureKind::Fused)
        ) {
            "; a lower `level` makes modules small enough for it"
        } else {
            ""
        };
        notes.push(format!("The DSP budget goes unused{hint}."));
    }
    let in_time = |other: &&Candidate| {
        design
            .limits
            .max_switch_time
            .is_none_or(|limit| other.worst_switch_seconds <= limit.0)
    };
    let without_dsp = candidates
        .iter()
        .filter(|other| other.dsp == 0)
        .filter(in_time)
        .map(|other| other.fabric_lut)
        .min();
    notes.extend(without_dsp.filter(|&luts| figures.dsp > 0 && luts < figures.fabric_lut).map(|luts| {
        format!("The DSP blocks' delays and ROM cost more than they save here: `dsp: 0` needs about {} LUTs.", units::grouped(luts))
    }));
    let saturating = design
        .filter
        .modes
        .iter()
        .filter(|mode| design.filter.headroom(mode) < 0)
        .count();
    notes.extend(
        (saturating > 0)
            .then(|| format!("{saturating} of the modes can saturate at full-scale input.")),
    );
    notes
}

fn mode_report(design: &Design, mode: &Mode) -> ModeReport {
    let taps: Vec<f64> = mode.taps.iter().map(|&tap| tap as f64).collect();
    let scale = f64::from(mode.rate.interpolate) * 2_f64.powi(mode.shift.0 as i32);
    let stop_band = |own: &[f64]| {
        design
            .filter
            .image
            .is_none()
            .then(|| stop_band_decibels(own, mode.ideal.as_ref().unwrap_or(&taps)))
            .flatten()
    };
    let stop_band_db = stop_band(&taps);
    ModeReport {
        name: mode.name.clone(),
        taps: mode.taps.clone(),
        fraction_bits: mode.fraction_bits,
        decimate: mode.rate.decimate,
        interpolate: mode.rate.interpolate,
        shift: mode.shift.0,
        peak_gain: magnitudes(&taps, 1025).into_iter().fold(0.0, f64::max) / scale,
        dc_gain: taps.iter().sum::<f64>() / scale,
        binary_point: mode.fraction_bits - mode.shift.0 as i32,
        stop_band_db,
        stop_band_loss_db: mode
            .ideal
            .as_deref()
            .and_then(stop_band)
            .zip(stop_band_db)
            .map(|(ideal, built)| ideal - built),
        settling: design.filter.settling(mode),
        headroom_bits: design.filter.headroom(mode),
        ideal: mode.ideal.clone(),
    }
}

fn axi_report(design: &Design, axi: &Module, fixed: &StaticReport) -> AxiReport {
    let usage = axi.usage(design.target.device.family);
    AxiReport {
        top: axi.name.clone(),
        files: [rtl_path(axi, design.interface.language)]
            .into_iter()
            .chain(fixed.files.iter().cloned())
            .collect(),
        lut: usage.lut,
        ff: usage.ff,
        registers: hardware::REGISTERS
            .iter()
            .enumerate()
            .map(|(word, &name)| (name.to_owned(), (4 * word).into()))
            .collect(),
    }
}

fn module_report(
    module: &Block,
    language: Language,
    names: &[String],
    region: Option<&String>,
) -> ModuleReport {
    ModuleReport {
        name: module.netlist.name.clone(),
        top: module.netlist.name.clone(),
        files: vec![rtl_path(&module.netlist, language)],
        modes: module
            .modes
            .iter()
            .map(|mode| names[mode.index()].clone())
            .collect(),
        region: region.cloned(),
        lut: module.usage.lut,
        ff: module.usage.ff,
        dsp: module.usage.dsp,
    }
}

fn static_report(hardware: &Hardware, language: Language, names: &[String]) -> StaticReport {
    StaticReport {
        lut: hardware.static_usage.lut,
        ff: hardware.static_usage.ff,
        dsp: hardware.static_usage.dsp,
        bram: hardware.static_usage.half_brams as f64 / 2.0,
        top: hardware.top.name.clone(),
        files: hardware
            .static_sources()
            .map(|module| rtl_path(module, language))
            .collect(),
        modules: hardware
            .static_modules
            .iter()
            .map(|module| module_report(module, language, names, None))
            .collect(),
    }
}

fn project<'a>(
    design: &'a Design,
    hardware: &Hardware,
    report: &BuildReport,
    pblocks: &'a [Pblock],
) -> Project<'a> {
    let unit = |module: &Block| Unit {
        name: module.netlist.name.clone(),
        top: module.netlist.name.clone(),
        files: vec![rtl_path(&module.netlist, design.interface.language)],
        size: module.usage.lut,
    };
    let region =
        |((region, reported), pblock): ((&crate::hardware::Region, &RegionReport), &'a Pblock)| {
            ProjectRegion {
                pblock,
                need: reported.need,
                modules: region.modules.iter().map(unit).collect(),
                at_power_up: Some(region.at_power_up),
            }
        };
    Project {
        name: &design.name,
        device: &design.target.device,
        fixed: Unit {
            name: "static".into(),
            top: design.name.clone(),
            files: report.axi.files.clone(),
            size: 0,
        },
        regions: hardware
            .regions
            .iter()
            .zip(&report.regions)
            .zip(pblocks)
            .map(region)
            .collect(),
        filter: Some(FilterClocks {
            clock: design.interface.clock,
            port_clock: design.target.port.clock,
            instance: design.interface.instance.clone(),
            loader: design.interface.loader,
        }),
    }
}
