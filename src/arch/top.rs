//! The static top level: the sequencer, every module behind its mask, the tree above them, and the loader.

use super::controller::{RegionTable, controller};
use super::fabric::{Fabrics, Fit, Part};
use super::loader::loader;
use super::pipeline::{Pipeline, Word};
use super::sequencer::{Hold, Sequencer};
use super::{dsp_module, output};
use crate::ids::ModeId;
use crate::joint::SubFilter;
use crate::netlist::{Direction, Expr, Module, Net, Register, Usage};

/// A module's netlist, with what it is for.
pub(crate) struct Block {
    pub netlist: Module,
    pub usage: Usage,
    pub modes: Vec<ModeId>,
}

pub(crate) struct Region {
    /// Its instance in the top level.
    pub name: String,
    pub black_box: Module,
    pub modules: Vec<Block>,
    /// For each mode, the module that it needs here.
    pub wanted: Vec<Option<usize>>,
    /// The module in the full bitstream.
    pub at_power_up: usize,
}

pub(crate) struct Hardware {
    pub top: Module,
    /// The controller and the loader, if anything is reconfigured.
    pub support: Vec<Module>,
    pub static_modules: Vec<Block>,
    pub dsp: Option<Block>,
    pub regions: Vec<Region>,
    /// Clocks from the edge that takes a sample to the edge that shows its output.
    pub latency: u32,
    /// Everything but the regions.
    pub static_usage: Usage,
}

impl Hardware {
    pub fn static_netlists(&self) -> impl Iterator<Item = &Module> {
        std::iter::once(&self.top).chain(&self.support).chain(self.static_modules.iter().chain(&self.dsp).map(|block| &block.netlist))
    }
}

struct Top<'a> {
    fabrics: &'a Fabrics<'a>,
    pipeline: Pipeline,
    sequencer: Sequencer,
    /// The slot's `active` flag, by stage. Unlike the data beside it, it is reset.
    active: Vec<Net>,
    /// For each copy of the datapath.
    terms: Vec<Vec<Word>>,
}

impl Top<'_> {
    fn active_at(&mut self, stage: u32) -> Expr {
        while self.active.len() <= stage as usize {
            let next = Register::new(self.pipeline.clock, self.active[self.active.len() - 1].expr()).reset_by(self.sequencer.reset.clone());
            self.active.push(self.pipeline.module.register("active", next));
        }
        self.active[stage as usize].expr()
    }

    /// A region's mask is also its decoupling: it opens only for a settled sample, and none is taken
    /// from the start of a load until the new module has filled its delays.
    fn attach(&mut self, netlist: &Module, instance: &str, parts: &[&Part], reconfigured: bool) {
        let sequencer = &self.sequencer;
        let inputs = vec![
            ("clk", sequencer.clock.expr()),
            ("valid", sequencer.push.expr()),
            ("slot", sequencer.slot.expr()),
            ("sample", sequencer.samples.expr()),
        ];
        let sums = self.pipeline.module.instantiate(netlist, instance, inputs)["sum"];
        let Fit { latency, width } = parts[0].fit;
        let counts = (0..parts[0].active.len()).map(|slot| Some(parts.iter().any(|part| part.active[slot]).into())).collect();
        let open = if reconfigured {
            let settled = !self.pipeline.delay(self.sequencer.settling, latency - 1).expr();
            let open = self.active_at(latency - 1) & settled & self.pipeline.control("uses_region", latency - 1, 1, counts);
            self.pipeline.register(&format!("{instance}_coupled"), open).expr()
        } else {
            self.pipeline.control("uses_module", latency, 1, counts)
        };
        let (sums, stage) = match open.as_flag() {
            Some(true) => (sums, latency),
            _ => {
                let name = format!("{instance}_{}", if reconfigured { "decoupled" } else { "masked" });
                (self.pipeline.module.register(&name, Register::new(self.pipeline.clock, sums.expr()).reset_by(!open)), latency + 1)
            }
        };
        let range = parts.iter().fold((0, 0), |range, part| (range.0.min(part.range.0), range.1.max(part.range.1)));
        for (copy, terms) in (0..).zip(&mut self.terms) {
            let net = self.pipeline.module.named("partial", sums.bits(copy * width..(copy + 1) * width));
            terms.push(Word { range, ..Word::new(net, stage) });
        }
    }

    fn add_region(&mut self, number: usize, members: &[&SubFilter]) -> Region {
        let design = self.fabrics.design;
        let fit = members
            .iter()
            .map(|module| self.fabrics.part(module).fit)
            .fold(Fit::default(), |a, b| Fit { latency: a.latency.max(b.latency), width: a.width.max(b.width) });
        let name = format!("region{number}");
        let build =
            |(index, module): (usize, &&SubFilter)| self.fabrics.module(module, &format!("{}_r{number}_m{index}", design.name), fit);
        let (netlists, parts): (Vec<Module>, Vec<Part>) = members.iter().enumerate().map(build).unzip();
        let mut black_box = Module::new(&format!("{}_{name}", design.name));
        black_box.summary = vec![format!("The ports of {name}. Its modules arrive by partial reconfiguration.")];
        black_box.black_box = true;
        for port in netlists[0].ports() {
            match port.port {
                Some(Direction::In) => drop(black_box.input(&port.name, port.net.width)),
                _ => black_box.output(&port.name, Expr::constant(0, port.net.width)),
            }
        }
        self.attach(&black_box, &name, &parts.iter().collect::<Vec<_>>(), true);
        let wanted: Vec<Option<usize>> = (0..design.modes.len())
            .map(|mode| members.iter().position(|module| module.products.contains_key(&ModeId::new(mode))))
            .collect();
        let modules = netlists
            .into_iter()
            .zip(&parts)
            .zip(members)
            .map(|((netlist, part), module)| block(netlist, part, module, &format!("A module of {name}")))
            .collect();
        Region { name, black_box, modules, at_power_up: wanted[0].unwrap_or(0), wanted }
    }

    fn add_loader(&mut self, regions: &[Region]) -> (Hold, Vec<Module>) {
        let design = self.fabrics.design;
        let mut entries = 0;
        let table = |region: &Region| {
            entries += region.modules.len();
            RegionTable {
                wanted: region.wanted.clone(),
                first_entry: entries - region.modules.len(),
                modules: region.modules.len(),
                at_power_up: region.at_power_up,
            }
        };
        let tables: Vec<RegionTable> = regions.iter().map(table).collect();
        // Time enough to write the whole die eight times over.
        let die_seconds = design.target.port.seconds(4 * design.target.device.family.words_per_frame * design.target.device.total_frames());
        let timeout_bits = (8.0 * die_seconds * design.clock).log2().ceil().clamp(16.0, 40.0) as u32;
        let controller = controller(
            &format!("{}_controller", design.name),
            &tables,
            design.target.device.family.bitstream.clearing.then_some(entries),
            timeout_bits,
        );

        let module = &mut self.pipeline.module;
        let [done, fault] = ["load_done", "load_fault"].map(|name| module.declare(name, 1));
        let quiet = !Expr::any(self.active.iter().map(|flag| flag.expr()).collect());
        let (sequencer, clock) = (&self.sequencer, self.sequencer.clock.expr());
        let inputs = vec![
            ("clk", clock),
            ("reset", sequencer.reset.clone()),
            ("switching", sequencer.switching.expr()),
            ("quiet", quiet),
            ("done", done.expr()),
            ("fault", fault.expr()),
            ("mode", sequencer.mode.expr()),
        ];
        let asks = module.instantiate(&controller, "controller", inputs);

        let loader = loader(
            &format!("{}_loader", design.name),
            design.target.device.family,
            asks["entry"].width,
            design.target.flow.reset_after_reconfig,
        );
        let mut inputs = vec![("clk", module.input("icap_clk", 1).expr()), ("base", module.input("image_address", 32).expr())];
        inputs.extend(["request", "clears", "entry"].map(|name| (name, asks[name].expr())));
        inputs.extend(
            [("arready", 1), ("rvalid", 1), ("rlast", 1), ("rdata", 32), ("rresp", 2)]
                .map(|(name, width)| (name, module.input(&format!("m_axi_{name}"), width).expr())),
        );
        let answers = module.instantiate(&loader, "loader", inputs);
        module.drive_wire(done, answers["done"].expr());
        module.drive_wire(fault, answers["fault"].expr());
        // Incrementing bursts of 4-byte words, and always room for more.
        let fixed = [("arsize", Expr::constant(2, 3)), ("arburst", Expr::constant(1, 2)), ("rready", Expr::flag(true))];
        for (name, value) in ["araddr", "arlen", "arvalid"].map(|name| (name, answers[name].expr())).into_iter().chain(fixed) {
            module.output(&format!("m_axi_{name}"), value);
        }
        module.output("load_error", asks["failed"].expr());
        (Hold { ready: asks["ready"].expr(), failed: asks["failed"].expr() }, vec![controller, loader])
    }

    /// Returns the latency.
    fn add_outputs(&mut self) -> u32 {
        let (design, schedule) = (self.fabrics.design, self.fabrics.schedule);
        let (mut channels, mut stage) = (Vec::new(), 0);
        for terms in std::mem::take(&mut self.terms) {
            let sum =
                self.pipeline.sum(terms, true).unwrap_or_else(|| Word::new(self.pipeline.module.wire("silence", Expr::flag(false)), 1));
            let active = self.active_at(sum.stage);
            for word in output::accumulate(&mut self.pipeline, schedule, sum, &active, design.full_width()) {
                let word = output::format(&mut self.pipeline, design, schedule, word);
                channels.insert(0, word.bits(0..design.output_width as i32));
                stage = word.stage;
            }
        }
        let emits = self.active_at(stage - 1) & self.pipeline.control("emits", stage - 1, 1, schedule.by_slot(|slot| slot.emits.into()));
        let valid =
            self.pipeline.module.register("output_valid", Register::new(self.pipeline.clock, emits).reset_by(self.sequencer.reset.clone()));
        let settling = self.pipeline.delay(self.sequencer.settling, stage);
        for (name, value) in [("tvalid", valid.expr()), ("tdata", Expr::concat(channels)), ("tuser", settling.expr())] {
            self.pipeline.module.output(&format!("m_axis_data_{name}"), value);
        }
        stage + schedule.shared * schedule.fold
    }
}

fn block(mut netlist: Module, part: &Part, module: &SubFilter, role: &str) -> Block {
    let modes: Vec<ModeId> = module.products.keys().copied().collect();
    let numbers: Vec<String> = modes.iter().map(|mode| mode.index().to_string()).collect();
    netlist.summary =
        vec![format!("{role}: a share of the taps for mode {}. `sum` follows `slot` by {} clocks.", numbers.join(", "), part.fit.latency)];
    Block { netlist, usage: part.usage, modes }
}

/// `regions` holds each region's modules; `fixed` are static in the fabric, and `on_dsp` on DSP blocks.
pub(crate) fn assemble(fabrics: &Fabrics<'_>, regions: &[Vec<&SubFilter>], fixed: &[&SubFilter], on_dsp: Option<&SubFilter>) -> Hardware {
    let (design, schedule) = (fabrics.design, fabrics.schedule);
    let mut module = Module::new(&design.name);
    module.summary = vec![format!("A FIR filter with {} modes. report.json has their taps, and the latency.", design.modes.len())];
    let sequencer = Sequencer::declare(&mut module, design, schedule);
    let pipeline = Pipeline::new(module, sequencer.clock, sequencer.slot, design.target.device.family.slice.lut_inputs);
    let mut top = Top { fabrics, pipeline, active: vec![sequencer.active], sequencer, terms: vec![Vec::new(); schedule.copies as usize] };

    let regions: Vec<Region> = regions.iter().enumerate().map(|(number, members)| top.add_region(number, members)).collect();
    let always_ready = || (Hold { ready: Expr::flag(true), failed: Expr::flag(false) }, Vec::new());
    let (hold, support) = if regions.is_empty() { always_ready() } else { top.add_loader(&regions) };
    let mut add_static = |(netlist, part): (Module, Part), instance: &str, module: &SubFilter, role: &str| {
        top.attach(&netlist, instance, &[&part], false);
        block(netlist, &part, module, role)
    };
    let mut static_modules = Vec::new();
    for (index, module) in fixed.iter().enumerate() {
        let built = fabrics.module(module, &format!("{}_static{index}", design.name), fabrics.part(module).fit);
        static_modules.push(add_static(built, &format!("static{index}"), module, "A static module"));
    }
    let dsp =
        on_dsp.map(|module| add_static(dsp_module(fabrics, module, &format!("{}_dsp", design.name)), "dsp", module, "The DSP cascades"));
    top.sequencer.connect(&mut top.pipeline.module, design, schedule, &hold);
    let latency = top.add_outputs();

    let own = std::iter::once(&top.pipeline.module).chain(&support).map(|module| module.usage(design.target.device.family));
    let static_usage = own.chain(static_modules.iter().chain(&dsp).map(|block| block.usage)).sum();
    Hardware { top: top.pipeline.module, support, static_modules, dsp, regions, latency, static_usage }
}
