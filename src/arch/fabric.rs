//! Modules of shifts and additions. All have the same ports, so any fits any region that is large enough.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::delay_line::{DelayLine, Reads};
use super::lanes::lanes;
use super::pipeline::{Pipeline, Word};
use super::schedule::{Schedule, Work};
use super::selection::{Pick, Selection};
use crate::adders::{self, Graph, Rpag};
use crate::bits::{range_width, scaled, signed_range};
use crate::joint::{Product, SubFilter};
use crate::memo::Memo;
use crate::netlist::{Expr, Module, Net, Usage};
use crate::spec::Design;

/// Beyond this many sums of products side by side, multipliers that switch are always smaller.
const MAX_SEPARATE: usize = 4;

/// In a larger bank, too many fusions are weighed to search for each multiplier.
const MAX_TAPS_TO_SEARCH: usize = 2048;

/// What a module must share with the others of its region.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fit {
    pub latency: u32,
    /// Of each channel's sum.
    pub width: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Form {
    /// A shared adder graph for each different set of constants, and a multiplexer after them.
    Separate,
    /// A multiplier that switches its constant for each lane.
    Lanes { folded: bool },
}

/// What is known of a module without keeping its netlist.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub fit: Fit,
    pub usage: Usage,
    /// Of its sum.
    pub(super) range: (i128, i128),
    /// The slots in which its sum counts.
    pub(super) active: Vec<bool>,
    form: Form,
}

/// Designs modules for one filter bank, and remembers them.
pub(crate) struct Fabrics<'a> {
    pub(super) design: &'a Design,
    pub(super) schedule: &'a Schedule,
    parts: Memo<SubFilter, Part>,
    graphs: Memo<Vec<i64>, Graph>,
    switching_graphs: Memo<Vec<i64>, Graph>,
}

impl<'a> Fabrics<'a> {
    pub fn new(design: &'a Design, schedule: &'a Schedule) -> Self {
        Self { design, schedule, parts: Memo::default(), graphs: Memo::default(), switching_graphs: Memo::default() }
    }

    /// The smallest form of the module.
    pub fn part(&self, module: &SubFilter) -> Arc<Part> {
        self.parts.get(module, || {
            let different = self.schedule.work(module, false).into_iter().flatten().collect::<BTreeSet<_>>().len();
            let forms = [
                (Form::Separate, different <= MAX_SEPARATE),
                (Form::Lanes { folded: false }, different > 1),
                (Form::Lanes { folded: true }, self.schedule.accumulates()),
            ];
            let parts = forms.into_iter().filter(|form| form.1).map(|(form, _)| self.build(module, form, "", None).1);
            parts.min_by_key(|part| part.usage.footprint(self.design.target.device.family).lut).expect("one form always applies")
        })
    }

    /// The netlist, padded to `fit`.
    pub fn module(&self, module: &SubFilter, name: &str, fit: Fit) -> (Module, Part) {
        let natural = self.part(module);
        self.build(module, natural.form, name, Some((fit.latency - natural.fit.latency, fit.width)))
    }

    fn build(&self, module: &SubFilter, form: Form, name: &str, padding: Option<(u32, u32)>) -> (Module, Part) {
        let work = self.schedule.work(module, form == Form::Lanes { folded: true });
        let shift_depth = self.design.target.device.family.slice.shift_depth;
        let (netlist, fit, range) = self.frame(name, &work, padding, |pipeline, sample, valid| match form {
            Form::Separate => self.separate(pipeline, &work, sample, valid),
            Form::Lanes { .. } => {
                let lanes = lanes(&work);
                let line = DelayLine::new(pipeline, sample, valid, shift_depth, lanes.iter().flat_map(|lane| &lane.reads));
                let product = |lane: &super::lanes::Lane| {
                    let (operand, (constants, configs)) = (lane.operand(pipeline, &line)?, lane.constants());
                    let graph = if constants.len() == 1 { self.shared_graph(&constants) } else { self.switching_graph(&constants) };
                    pipeline.multiply(&graph, &[operand], &configs)[0]
                };
                let products = lanes.iter().filter_map(product).collect();
                pipeline.sum(products, true)
            }
        });
        let part = self.describe(&netlist, fit, range, &work);
        (netlist, Part { form, ..part })
    }

    pub(super) fn describe(&self, netlist: &Module, fit: Fit, range: (i128, i128), work: &Work) -> Part {
        Part {
            fit,
            usage: netlist.usage(self.design.target.device.family),
            range,
            active: work.iter().map(Option::is_some).collect(),
            form: Form::Separate,
        }
    }

    /// The ports of every module, around one `datapath` for each copy. `padding` is extra latency, which
    /// is cheapest on the inputs, and the width of the sum.
    pub(super) fn frame(
        &self,
        name: &str,
        work: &Work,
        padding: Option<(u32, u32)>,
        mut datapath: impl FnMut(&mut Pipeline, Net, Net) -> Option<Word>,
    ) -> (Module, Fit, (i128, i128)) {
        let (input_width, late) = (self.design.input_width, padding.map_or(0, |padding| padding.0));
        let mut module = Module::new(name);
        let clock = module.input("clk", 1);
        let inputs = [("valid", 1), ("slot", self.schedule.slot_width()), ("sample", input_width * self.schedule.copies)]
            .map(|(name, width)| module.input(name, width));
        let switches = work.iter().flatten().collect::<BTreeSet<_>>().len() > 1;
        let [valid, slot, samples] = [(inputs[0], late), (inputs[1], if switches { late } else { 0 }), (inputs[2], late)]
            .map(|(net, late)| module.delayed("padding", clock, net, &Expr::flag(true), late));
        let mut pipeline = Pipeline::new(module, clock, slot, self.design.target.device.family.slice.lut_inputs);

        let samples_in = |product: &Product| {
            [Some(1), product.mirror.map(|mirror| if mirror.negated { -1 } else { 1 })]
                .into_iter()
                .flatten()
                .map(|sign| sign * i128::from(product.coefficient))
                .collect::<Vec<_>>()
        };
        let sum_range = |products: &Vec<Product>| {
            products
                .iter()
                .flat_map(samples_in)
                .map(|factor| scaled(signed_range(input_width), factor))
                .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        let range = work.iter().flatten().map(sum_range).fold((0, 0), |a: (i128, i128), b| (a.0.min(b.0), a.1.max(b.1)));
        let mut fit = Fit { latency: late, width: padding.map_or(range_width(range), |padding| padding.1) };
        let mut sums = Vec::new();
        for copy in 0..self.schedule.copies {
            let sample = pipeline.module.named("channel", samples.bits(copy * input_width..(copy + 1) * input_width));
            let sum = datapath(&mut pipeline, sample, valid).map(|sum| pipeline.positive(sum));
            fit.latency = late + sum.map_or(0, |sum| sum.stage);
            sums.insert(0, sum.map_or(Expr::constant(0, fit.width), |sum| sum.bits(0..fit.width as i32)));
        }
        pipeline.module.output("sum", Expr::concat(sums));
        (pipeline.module, fit, range)
    }

    /// Direct form: pre-adders, then one adder graph reversed. Taps of equal size meet at one node of it.
    fn separate(&self, pipeline: &mut Pipeline, work: &Work, sample: Net, valid: Net) -> Option<Word> {
        let different: BTreeSet<&Vec<Product>> = work.iter().flatten().collect();
        let positions =
            different.iter().copied().flatten().flat_map(|product| [Some(product.tap), product.mirror.map(|mirror| mirror.tap)]);
        let reads: Vec<Reads> = positions.map(|position| vec![position]).collect();
        let line = DelayLine::new(pipeline, sample, valid, self.design.target.device.family.slice.shift_depth, reads.iter());
        let (mut pairs, mut sums) = (BTreeMap::new(), BTreeMap::new());
        for products in different {
            let operand = |product: &Product| match product.mirror {
                Some(mirror) => *pairs
                    .entry((product.tap, mirror))
                    .or_insert_with(|| pipeline.add(line.tap(product.tap), line.tap(mirror.tap).times(0, mirror.negated))),
                None => line.tap(product.tap),
            };
            let operands: Vec<Word> = products.iter().map(operand).collect();
            let graph = self.shared_graph(&products.iter().map(|product| product.coefficient).collect::<Vec<_>>());
            sums.insert(products, pipeline.sum_of_products(&graph, &operands, true));
        }
        let pick =
            |products: &Option<Vec<Product>>| products.as_ref().map_or(Pick::Any, |products| sums[products].map_or(Pick::Zero, Pick::Take));
        pipeline.choose(&Selection(work.iter().map(pick).collect()))
    }

    fn switching_graph(&self, constants: &[i64]) -> Arc<Graph> {
        self.switching_graphs.get(&constants.to_vec(), || {
            let (family, width) = (self.design.target.device.family, self.design.input_width + 1);
            let luts = |graph: &Graph| super::multiplier::multiplier(graph, "", width, family, false).0.usage(family).footprint(family).lut;
            let taps: usize = self.design.modes.iter().map(|mode| mode.taps.len()).sum();
            adders::lane_multiplier(constants, family.slice.lut_inputs, taps <= MAX_TAPS_TO_SEARCH, &luts)
        })
    }

    fn shared_graph(&self, constants: &[i64]) -> Arc<Graph> {
        self.graphs.get(&constants.to_vec(), || {
            let rows: Vec<Vec<i64>> = constants.iter().map(|&constant| vec![constant]).collect();
            let rounds = (4 * constants.len()).min(4000 / constants.len());
            let graph =
                adders::rpag(&rows, Rpag { input_width: self.design.input_width, register_cost: 0.1, arity: 2, depth: 0, rounds, seed: 0 });
            assert!(graph.computes(&[rows]), "the adder graph for {constants:?} is wrong");
            graph
        })
    }
}
