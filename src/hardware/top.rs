//! The static top level: the sequencer, every module behind its mask, the tree above them, and the loader.

use std::collections::BTreeMap;

use super::dsp::dsp_module;
use super::fabric::{Fabrics, Fit, Part};
use super::hardware::{Block, Hardware, Layout, Region};
use super::pipeline::{Pipeline, Word};
use super::reload::Receiver;
use super::sequencer::{Hold, Sequencer};
use super::tables::table_module;
use super::{line_buffer, loading, output};
use crate::bits::hull;
use crate::filter::joint::SubFilter;
use crate::ids::ModeId;
use crate::netlist::{Direction, Expr, Module, Net, Register};

struct Top<'a> {
    fabrics: &'a Fabrics<'a>,
    pipeline: Pipeline,
    sequencer: Sequencer,
    /// The slot's `active` flag, by stage. Unlike the data beside it, it is reset.
    active: Vec<Net>,
    /// For each copy of the datapath.
    terms: Vec<Vec<Word>>,
    /// Every copy's column of samples.
    samples: Expr,
}

impl Top<'_> {
    fn active_at(&mut self, stage: u32) -> Expr {
        while self.active.len() <= stage as usize {
            let next = Register::new(
                self.pipeline.clock,
                self.active[self.active.len() - 1].expr(),
            )
            .reset_by(self.sequencer.reset.clone());
            self.active
                .push(self.pipeline.module.register("active", next));
        }
        self.active[stage as usize].expr()
    }

    /// No slot is in the first stages, up to `last`.
    fn quiet(&mut self, last: u32) -> Expr {
        !Expr::any((0..=last).map(|stage| self.active_at(stage)).collect())
    }

    /// A region's mask is also its decoupling: it opens only for a settled sample, and none is taken
    /// from the start of a load until the new module has filled its delays.
    fn attach(
        &mut self,
        netlist: &Module,
        instance: &str,
        parts: &[&Part],
        reconfigured: bool,
        more: Vec<(&str, Expr)>,
    ) -> BTreeMap<String, Net> {
        let sequencer = &self.sequencer;
        let inputs = [
            ("clk", sequencer.clock.expr()),
            ("valid", sequencer.push.expr()),
            ("slot", sequencer.slot.expr()),
            ("sample", self.samples.clone()),
        ];
        let outputs = self.pipeline.module.instantiate(
            netlist,
            instance,
            inputs.into_iter().chain(more).collect(),
        );
        let sums = outputs["sum"];
        let Fit { latency, width } = parts[0].fit;
        let counts = (0..parts[0].active.len())
            .map(|slot| Some(parts.iter().any(|part| part.active[slot]).into()))
            .collect();
        let open = if reconfigured {
            let settled = !self
                .pipeline
                .delay(self.sequencer.settling, latency - 1)
                .expr();
            let open = self.active_at(latency - 1)
                & settled
                & self.pipeline.control("uses_region", latency - 1, 1, counts);
            self.pipeline
                .register(&format!("{instance}_coupled"), open)
                .expr()
        } else {
            self.pipeline.control("uses_module", latency, 1, counts)
        };
        let (sums, stage) = match open.as_flag() {
            Some(true) => (sums, latency),
            _ => {
                let name = format!(
                    "{instance}_{}",
                    if reconfigured { "decoupled" } else { "masked" }
                );
                (
                    self.pipeline.module.register(
                        &name,
                        Register::new(self.pipeline.clock, sums.expr()).reset_by(!open),
                    ),
                    latency + 1,
                )
            }
        };
        let range = parts.iter().map(|part| part.range).fold((0, 0), hull);
        for (copy, terms) in (0..).zip(&mut self.terms) {
            let net = self
                .pipeline
                .module
                .named("partial", sums.bits(copy * width..(copy + 1) * width));
            terms.push(Word {
                range,
                ..Word::new(net, stage)
            });
        }
        outputs
    }

    fn add_region(&mut self, number: usize, members: &[&SubFilter]) -> Region {
        let design = self.fabrics.design;
        let fit = members
            .iter()
            .map(|module| self.fabrics.part(module).fit)
            .fold(Fit::default(), |a, b| Fit {
                latency: a.latency.max(b.latency),
                width: a.width.max(b.width),
            });
        let name = format!("region{number}");
        let build = |(index, module): (usize, &&SubFilter)| {
            self.fabrics
                .module(module, &format!("{}_r{number}_m{index}", design.name), fit)
        };
        let (netlists, parts): (Vec<Module>, Vec<Part>) =
            members.iter().enumerate().map(build).unzip();
        let mut black_box = Module::new(&format!("{}_{name}", design.name));
        black_box.summary = vec![format!(
            "The ports of {name}. Its modules arrive by partial reconfiguration."
        )];
        black_box.black_box = true;
        for port in netlists[0].ports() {
            match port.port {
                Some(Direction::In) => drop(black_box.input(&port.name, port.net.width)),
                _ => black_box.output(&port.name, Expr::constant(0, port.net.width)),
            }
        }
        self.attach(
            &black_box,
            &name,
            &parts.iter().collect::<Vec<_>>(),
            true,
            Vec::new(),
        );
        let wanted: Vec<Option<usize>> = (0..design.filter.modes.len())
            .map(|mode| {
                members
                    .iter()
                    .position(|module| module.products.contains_key(&ModeId::new(mode)))
            })
            .collect();
        let modules = netlists
            .into_iter()
            .zip(&parts)
            .zip(members)
            .map(|((netlist, part), module)| {
                block(netlist, part, module, &format!("A module of {name}"))
            })
            .collect();
        Region {
            name,
            black_box,
            modules,
            at_power_up: wanted[0].unwrap_or(0),
            wanted,
        }
    }

    fn add_static(
        &mut self,
        (netlist, part): (Module, Part),
        instance: &str,
        module: &SubFilter,
    ) -> Block {
        self.attach(&netlist, instance, &[&part], false, Vec::new());
        block(netlist, &part, module, "A static module")
    }

    /// The parts that keep their taps in memories, and the receiver that rewrites them.
    fn add_stored(&mut self, layout: &Layout<'_>, hardware: &mut Hardware, hold: &mut Hold) {
        let (design, schedule) = (self.fabrics.design, self.fabrics.schedule);
        let receiver = Receiver::declare(&mut self.pipeline.module, design, schedule);
        let writes = || {
            receiver
                .iter()
                .flat_map(|receiver| receiver.port.connections())
        };
        let (idle, mut unread) = (
            receiver.as_ref().map_or(Expr::flag(true), Receiver::idle),
            Expr::flag(true),
        );
        if let Some((module, tables)) = layout.in_tables {
            let (netlist, part, load, bits) = table_module(
                self.fabrics,
                module,
                &format!("{}_tables", design.name),
                tables,
            );
            let quiet = self.quiet(part.fit.latency - 1);
            let more = [
                ("mode", self.sequencer.mode.expr()),
                ("quiet", quiet.clone() & idle.clone()),
            ]
            .into_iter()
            .chain(writes())
            .collect();
            let outputs = self.attach(&netlist, "tables", &[&part], false, more);
            (hold.ready, unread) = (outputs["ready"].expr(), quiet & !outputs["loading"].expr());
            hardware.static_modules.push(block(
                netlist,
                &part,
                module,
                "The tables and their loaders",
            ));
            (hardware.table_load, hardware.tap_bits) = (Some(load), bits);
        }
        if let Some(module) = layout.on_dsp {
            let (netlist, part, bits) =
                dsp_module(self.fabrics, module, &format!("{}_dsp", design.name));
            self.attach(&netlist, "dsp", &[&part], false, writes().collect());
            unread = self.quiet(part.fit.latency);
            (hardware.dsp, hardware.tap_bits) = (
                Some(block(netlist, &part, module, "The DSP cascades")),
                bits,
            );
        }
        if let Some(receiver) = &receiver {
            receiver.connect(
                &mut self.pipeline.module,
                design,
                schedule,
                &self.sequencer,
                unread,
            );
            (hold.ready, hold.restart) = (hold.ready.clone() & idle.clone(), !idle);
        }
    }

    /// Returns the latency.
    fn add_outputs(&mut self) -> u32 {
        let (design, schedule) = (self.fabrics.design, self.fabrics.schedule);
        let (mut channels, mut stage) = (Vec::new(), 0);
        for terms in std::mem::take(&mut self.terms) {
            let sum = self.pipeline.sum(terms, true).unwrap_or_else(|| {
                Word::new(self.pipeline.module.wire("silence", Expr::flag(false)), 1)
            });
            let active = self.active_at(sum.stage);
            for word in output::accumulate(
                &mut self.pipeline,
                schedule,
                sum,
                &active,
                design.filter.full_width().0,
            ) {
                let word = output::format(&mut self.pipeline, design, schedule, word);
                channels.insert(0, word.bits(0..design.filter.output_width.0 as i32));
                stage = word.stage;
            }
        }
        let emits = self.active_at(stage - 1)
            & self.pipeline.control(
                "emits",
                stage - 1,
                1,
                schedule.by_slot(|slot| slot.emits.into()),
            );
        let valid = self.pipeline.module.register(
            "output_valid",
            Register::new(self.pipeline.clock, emits).reset_by(self.sequencer.reset.clone()),
        );
        let settling = self.pipeline.delay(self.sequencer.settling, stage);
        for (name, value) in [
            ("tvalid", valid.expr()),
            ("tdata", Expr::concat(channels)),
            ("tuser", settling.expr()),
        ] {
            self.pipeline
                .module
                .output(&format!("m_axis_data_{name}"), value);
        }
        stage + schedule.shared * schedule.fold
    }
}

fn block(mut netlist: Module, part: &Part, module: &SubFilter, role: &str) -> Block {
    let modes: Vec<ModeId> = module.products.keys().copied().collect();
    let numbers: Vec<String> = modes.iter().map(|mode| mode.index().to_string()).collect();
    netlist.summary = vec![format!(
        "{role}: a share of the taps for mode {}. `sum` follows `slot` by {} clocks.",
        numbers.join(", "),
        part.fit.latency
    )];
    Block {
        netlist,
        usage: part.usage,
        modes,
        busy_clocks: part.busy_clocks,
    }
}

pub(crate) fn assemble(fabrics: &Fabrics<'_>, layout: &Layout<'_>) -> Hardware {
    let (design, schedule) = (fabrics.design, fabrics.schedule);
    let mut module = Module::new(&design.name);
    module.summary = vec![format!(
        "A FIR filter with {} modes. report.json has their taps, and the latency.",
        design.filter.modes.len()
    )];
    let sequencer = Sequencer::declare(&mut module, design, schedule);
    let mut samples = Vec::new();
    for low in (0..schedule.copies).map(|copy| copy * design.filter.input_width.0) {
        let newest = module.named(
            "newest",
            sequencer
                .samples
                .bits(low..low + design.filter.input_width.0),
        );
        samples.extend(line_buffer::column(
            &mut module,
            sequencer.clock,
            newest,
            sequencer.push,
            &schedule.entries,
        ));
    }
    let samples = Expr::concat(samples.into_iter().rev().map(Net::expr));
    let pipeline = Pipeline::new(
        module,
        sequencer.clock,
        sequencer.slot,
        design.target.device.family.slice.lut_inputs,
    );
    let mut top = Top {
        fabrics,
        pipeline,
        active: vec![sequencer.active],
        sequencer,
        terms: vec![Vec::new(); schedule.copies as usize],
        samples,
    };

    let regions = layout
        .regions
        .iter()
        .enumerate()
        .map(|(number, members)| top.add_region(number, members))
        .collect();
    let (mut hardware, mut hold) = (
        Hardware {
            regions,
            ..Hardware::default()
        },
        Hold::default(),
    );
    if !hardware.regions.is_empty() {
        let quiet = top.quiet(top.active.len() as u32 - 1);
        (hold, hardware.support) = loading::connect(
            &mut top.pipeline.module,
            design,
            &top.sequencer,
            &hardware.regions,
            quiet,
        );
    }
    for (index, module) in layout.fixed.iter().enumerate() {
        let built = fabrics.module(
            module,
            &format!("{}_static{index}", design.name),
            fabrics.part(module).fit,
        );
        hardware
            .static_modules
            .push(top.add_static(built, &format!("static{index}"), module));
    }
    if let Some(module) = layout.time_multiplexed {
        hardware.static_modules.push(top.add_static(
            fabrics.time_multiplexed(module, &format!("{}_remb", design.name)),
            "remb",
            module,
        ));
    }
    top.add_stored(layout, &mut hardware, &mut hold);
    top.sequencer
        .connect(&mut top.pipeline.module, design, schedule, &hold);
    let latency = top.add_outputs();

    let own = std::iter::once(&top.pipeline.module)
        .chain(&hardware.support)
        .map(|module| module.usage(design.target.device.family));
    let static_usage = own
        .chain(
            hardware
                .static_modules
                .iter()
                .chain(&hardware.dsp)
                .map(|block| block.usage),
        )
        .sum();
    Hardware {
        top: top.pipeline.module,
        latency,
        static_usage,
        ..hardware
    }
}
