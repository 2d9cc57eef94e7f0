//! Gathers the report of a realised filter.

use itertools::izip;

use super::folding::folding_note;
use super::levels::level_note;
use super::modes::mode_report;
use super::notes::{crowded_regions, design_notes};
use super::parts::{mode_names, module_reports, static_report, utilisation};
use super::reload::{reload_note, reload_report};
use super::stages::hardware_stage_reports;
use super::structure::{structure_notes, structure_of};
use super::wrapper::WrapperSize;
use crate::device::Resources;
use crate::flow::build::figures::samples_during;
use crate::flow::build::realise::Realised;
use crate::flow::build::workshop::Workshop;
use crate::flow::regions::{
    RegionContents, part_notes, placement_report, region_reports, switch_reports,
};
use crate::hardware::Partition;
use crate::mapping::Solved;
use crate::model::Mishap;
use crate::model::pblock::Pblock;
use crate::model::plan::ModeChange;
use crate::netlist::Module;
use crate::report::build::{BuildReport, CountSource, Figures};
use crate::report::regions::{RegionReport, SwitchReport};
use crate::report::timing::TimingReport;

/// All that a report is made from.
pub(super) struct Description<'a> {
    pub workshop: &'a Workshop<'a>,
    pub realised: &'a Realised,
    pub axi: &'a Module,
    /// One for each region.
    pub pblocks: &'a [Pblock],
    pub timing: &'a TimingReport,
    pub clock_warnings: &'a [String],
}

impl Description<'_> {
    pub fn report(&self, candidates: Vec<Figures>, counts: CountSource) -> BuildReport {
        let design = self.workshop.design;
        let filter = &design.filter;
        let hardware = &self.realised.hardware;
        let figures = &self.realised.figures;
        let table_load = hardware.table_load.as_ref();
        let modes = filter
            .modes
            .indices()
            .map(|mode| mode_report(self.workshop, mode));
        let modes: Vec<_> = modes.collect();
        let regions = self.regions();
        let mut notes = part_notes(&design.target.device, &regions);
        notes.extend(design_notes(design, figures, &candidates));
        notes.extend(level_note(&modes));
        notes.extend(folding_note(self.workshop));
        notes.extend(structure_notes(self.workshop));
        notes.extend(reload_note(self.workshop, figures));
        let mut warnings = self.clock_warnings.to_vec();
        warnings.extend(crowded_regions(&regions));
        let wrapper = WrapperSize::new(design, self.realised, self.axi);
        warnings.extend(wrapper.warning());
        if !regions.is_empty() {
            warnings.extend(design.target.port.overclocking(&design.target.device));
        }
        BuildReport {
            name: design.name.clone(),
            device: design.target.device.part.clone(),
            part: design.target.device.full_name.clone(),
            architecture: figures.architecture,
            input_width: filter.input_width,
            input_signed: filter.input_signed,
            output_width: filter.output_width,
            channels: filter.channels,
            samples_per_clock: filter.beat.samples,
            outputs_per_beat: filter.beat.outputs,
            structure: structure_of(self.workshop),
            channel_order: design.interface.channel_order,
            rounding: filter.rounding,
            history: filter.history,
            taps_for: design.limits.taps_for,
            latency: hardware.latency,
            clock_hertz: design.interface.clock,
            clocks_per_sample: self.workshop.circuits.clocks_per_sample(),
            timing: self.timing.clone(),
            level: figures.level,
            reuse: figures.reuse,
            fabric_lut: figures.fabric_lut,
            utilisation: utilisation(design, self.realised),
            counts,
            stored_bits: figures.stored_bits,
            joules_per_sample: figures.joules_per_sample,
            language: design.interface.language,
            loader: design.interface.loader,
            mishaps: match hardware.regions.is_empty() {
                true => Vec::new(),
                false => Mishap::possible(design),
            },
            table_loaders: figures.table_loaders,
            pause_clocks: table_load
                .filter(|_| filter.is_chain())
                .map(|load| load.clocks),
            reload: reload_report(filter),
            image: filter.image,
            axi: wrapper.report(hardware),
            modes,
            stages: hardware_stage_reports(self.workshop, self.realised),
            order: mode_names(design, &self.workshop.order),
            fixed: static_report(design, hardware),
            modules: module_reports(design, hardware),
            switches: self.switches(&regions),
            regions,
            port: design.target.port,
            mapping: self.realised.mapped.as_ref().map(Solved::report),
            floorplan: placement_report(&self.realised.placed.placement),
            candidates,
            notes,
            warnings,
        }
    }

    fn regions(&self) -> Vec<RegionReport> {
        let regions = self.realised.hardware.regions.iter();
        let contents = regions.zip(&self.realised.placed.needs);
        let contents = contents.map(|(region, &need)| contents_of(region, need));
        region_reports(&self.workshop.design.target, self.pblocks, contents)
    }

    /// Their costs are the filter's own, since not every architecture switches by loading regions.
    fn switches(&self, regions: &[RegionReport]) -> Vec<SwitchReport> {
        let modes = self.workshop.design.filter.modes.iter();
        let names: Vec<String> = modes.map(|mode| mode.name.clone()).collect();
        let mut switches = switch_reports(&names, regions);
        let changes = ModeChange::all(names.len());
        for (switch, cost, change) in izip!(&mut switches, &self.realised.switches, changes) {
            switch.seconds = cost.time;
            switch.joules = cost.energy;
            switch.dropped_samples = Some(samples_during(self.workshop, cost.time, change.to));
        }
        switches
    }
}

fn contents_of(region: &Partition, need: Resources) -> RegionContents {
    let modules = region.modules.iter();
    RegionContents {
        name: region.name.clone(),
        need,
        filled_slices: need.slices,
        modules: modules.map(|module| module.netlist.name.clone()).collect(),
        schedule: region.wanted.clone(),
    }
}
