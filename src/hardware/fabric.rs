//! Modules of shifts and additions. All have the same ports, so any fits any region that is large enough.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::delay_line::{DelayLine, Feed, Reads};
use super::lanes::lanes;
use super::pipeline::{Pipeline, Word};
use super::schedule::{Schedule, Work};
use super::selection::{Pick, Selection};
use crate::adders;
use crate::adders::Rpag;
use crate::bits::{hull, range_width, scaled, signed_range};
use crate::filter::joint::{Product, SubFilter};
use crate::memo::Memo;
use crate::model::Design;
use crate::model::adder_graph::Graph;
use crate::netlist::{Expr, Module, Usage};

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
    /// Folded lanes whose multipliers may be Demirsoy's blocks.
    Remb,
}

/// What is known of a module without keeping its netlist.
#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub fit: Fit,
    pub usage: Usage,
    /// The clocks of a sample in which its inputs change.
    pub busy_clocks: u32,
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
    switching_graphs: Memo<(Vec<i64>, bool), Graph>,
}

impl<'a> Fabrics<'a> {
    pub fn new(design: &'a Design, schedule: &'a Schedule) -> Self {
        Self {
            design,
            schedule,
            parts: Memo::default(),
            graphs: Memo::default(),
            switching_graphs: Memo::default(),
        }
    }

    /// The smallest form of the module.
    pub fn part(&self, module: &SubFilter) -> Arc<Part> {
        self.parts.get(module, || {
            let different = self
                .schedule
                .work(module, false)
                .into_iter()
                .flatten()
                .collect::<BTreeSet<_>>()
                .len();
            let forms = [
                (Form::Separate, different <= MAX_SEPARATE),
                (Form::Lanes { folded: false }, different > 1),
                (Form::Lanes { folded: true }, self.schedule.accumulates()),
            ];
            let parts = forms
                .into_iter()
                .filter(|form| form.1)
                .map(|(form, _)| self.build(module, form, "", None).1);
            parts
                .min_by_key(|part| part.usage.footprint(self.design.target.device.family).lut)
                .expect("one form always applies")
        })
    }

    /// The netlist, padded to `fit`.
    pub fn module(&self, module: &SubFilter, name: &str, fit: Fit) -> (Module, Part) {
        let natural = self.part(module);
        self.build(
            module,
            natural.form,
            name,
            Some((fit.latency - natural.fit.latency, fit.width)),
        )
    }

    /// All of `module` on multiplier blocks that take turns.
    pub(super) fn time_multiplexed(&self, module: &SubFilter, name: &str) -> (Module, Part) {
        self.build(module, Form::Remb, name, None)
    }

    fn build(
        &self,
        module: &SubFilter,
        form: Form,
        name: &str,
        padding: Option<(u32, u32)>,
    ) -> (Module, Part) {
        let work = self.schedule.work(
            module,
            matches!(form, Form::Lanes { folded: true } | Form::Remb),
        );
        let (netlist, part) = self.frame(name, &work, padding, |pipeline, feed| match form {
            Form::Separate => self.separate(pipeline, &work, feed),
            Form::Lanes { .. } | Form::Remb => {
                let lanes = lanes(&work, false);
                let line =
                    DelayLine::new(pipeline, feed, lanes.iter().flat_map(|lane| &lane.reads));
                let product = |lane: &super::lanes::Lane| {
                    let (operand, (constants, configs)) =
                        (lane.operand(pipeline, &line)?, lane.constants());
                    let graph = if constants.len() == 1 {
                        self.shared_graph(&constants)
                    } else {
                        self.switching_graph(constants, form == Form::Remb)
                    };
                    pipeline.multiply(&graph, &[operand], &configs)[0]
                };
                let products = lanes.iter().filter_map(product).collect();
                pipeline.sum(products, true)
            }
        });
        (netlist, Part { form, ..part })
    }

    /// The extremes of any one slot's sum.
    fn range_of(&self, work: &Work) -> (i128, i128) {
        let samples = signed_range(self.design.filter.input_width.0);
        let of_product = |product: &Product| {
            if let Some(crate::units::Bits(width)) = self.design.filter.reload {
                return (samples.0 << (width - 1), -samples.0 << (width - 1));
            }
            let coefficient = i128::from(product.coefficient);
            let mirrored = product.mirror.map_or(0, |mirror| {
                if mirror.negated {
                    -coefficient
                } else {
                    coefficient
                }
            });
            let [a, b] = [coefficient, mirrored].map(|factor| scaled(samples, factor));
            (a.0 + b.0, a.1 + b.1)
        };
        let of_slot = |products: &Vec<Product>| {
            products
                .iter()
                .map(of_product)
                .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1))
        };
        work.iter().flatten().map(of_slot).fold((0, 0), hull)
    }

    /// The ports of every module, around one `datapath` for each copy. `padding` is extra latency, and the width of the sum.
    pub(super) fn frame(
        &self,
        name: &str,
        work: &Work,
        padding: Option<(u32, u32)>,
        mut datapath: impl FnMut(&mut Pipeline, &Feed) -> Option<Word>,
    ) -> (Module, Part) {
        let (schedule, family, input_width) = (
            self.schedule,
            self.design.target.device.family,
            self.design.filter.input_width.0,
        );
        let (range, column) = (
            self.range_of(work),
            input_width * schedule.entries.len() as u32,
        );
        let (late, width) = padding.unwrap_or((0, range_width(range)));
        // The extra latency goes wherever the words are narrower.
        let (before, after) = if schedule.entries.len() > 1 && column > width {
            (0, late)
        } else {
            (late, 0)
        };
        let mut module = Module::new(name);
        let clock = module.input("clk", 1);
        let inputs = [
            ("valid", 1),
            ("slot", schedule.slot_width()),
            ("sample", column * schedule.copies),
        ]
        .map(|(name, width)| module.input(name, width));
        let switches = work.iter().flatten().collect::<BTreeSet<_>>().len() > 1;
        let [valid, slot, samples] = [
            (inputs[0], before),
            (inputs[1], if switches { before } else { 0 }),
            (inputs[2], before),
        ]
        .map(|(net, late)| module.delayed("padding", clock, net, &Expr::flag(true), late));
        let mut pipeline = Pipeline::new(module, clock, slot, family.slice.lut_inputs);

        let (mut sums, mut latency) = (Vec::new(), late);
        for copy in 0..schedule.copies {
            let entry = |(row, &position): (u32, &u32)| {
                let low = copy * column + row * input_width;
                (
                    position,
                    pipeline
                        .module
                        .named("channel", samples.bits(low..low + input_width)),
                )
            };
            let feed = Feed {
                samples: (0..).zip(&schedule.entries).map(entry).collect(),
                valid,
                shift_depth: family.slice.shift_depth,
            };
            let sum = datapath(&mut pipeline, &feed)
                .map(|sum| pipeline.positive(sum))
                .map(|sum| pipeline.at(sum, sum.stage + after));
            latency = sum.map_or(late, |sum| before + sum.stage);
            sums.insert(
                0,
                sum.map_or(Expr::constant(0, width), |sum| sum.bits(0..width as i32)),
            );
        }
        pipeline.module.output("sum", Expr::concat(sums));
        let (usage, active) = (
            pipeline.module.usage(family),
            work.iter().map(Option::is_some).collect(),
        );
        let busy_clocks = schedule.busy_clocks(work);
        (
            pipeline.module,
            Part {
                fit: Fit { latency, width },
                usage,
                busy_clocks,
                range,
                active,
                form: Form::Separate,
            },
        )
    }

    /// Direct form: pre-adders, then one adder graph reversed. Taps of equal size meet at one node of it.
    fn separate(&self, pipeline: &mut Pipeline, work: &Work, feed: &Feed) -> Option<Word> {
        let different: BTreeSet<&Vec<Product>> = work.iter().flatten().collect();
        let positions = different
            .iter()
            .copied()
            .flatten()
            .flat_map(|product| [Some(product.tap), product.mirror.map(|mirror| mirror.tap)]);
        let reads: Vec<Reads> = positions.map(|position| vec![position]).collect();
        let line = DelayLine::new(pipeline, feed, reads.iter());
        let (mut pairs, mut sums) = (BTreeMap::new(), BTreeMap::new());
        for products in different {
            let operand = |product: &Product| match product.mirror {
                Some(mirror) => *pairs.entry((product.tap, mirror)).or_insert_with(|| {
                    pipeline.add(
                        line.tap(product.tap),
                        line.tap(mirror.tap).times(0, mirror.negated),
                    )
                }),
                None => line.tap(product.tap),
            };
            let operands: Vec<Word> = products.iter().map(operand).collect();
            let graph = self.shared_graph(
                &products
                    .iter()
                    .map(|product| product.coefficient)
                    .collect::<Vec<_>>(),
            );
            sums.insert(products, pipeline.sum_of_products(&graph, &operands, true));
        }
        let pick = |products: &Option<Vec<Product>>| {
            products.as_ref().map_or(Pick::Any, |products| {
                sums[products].map_or(Pick::Zero, Pick::Take)
            })
        };
        pipeline.choose(&Selection(work.iter().map(pick).collect()))
    }

    fn switching_graph(&self, constants: Vec<i64>, remb: bool) -> Arc<Graph> {
        self.switching_graphs.get(&(constants.clone(), remb), || {
            let (family, width) = (
                self.design.target.device.family,
                self.design.filter.input_width.0 + 1,
            );
            let luts = |graph: &Graph| {
                super::multiplier::multiplier(graph, "", width, family, false)
                    .0
                    .usage(family)
                    .footprint(family)
                    .lut
            };
            let search = if remb {
                adders::remb_multiplier
            } else {
                adders::lane_multiplier
            };
            search(
                &constants,
                family.slice.lut_inputs,
                self.design.filter.total_taps() <= MAX_TAPS_TO_SEARCH,
                &luts,
            )
        })
    }

    fn shared_graph(&self, constants: &[i64]) -> Arc<Graph> {
        self.graphs.get(&constants.to_vec(), || {
            let rows: Vec<Vec<i64>> = constants.iter().map(|&constant| vec![constant]).collect();
            let rounds = (4 * constants.len()).min(4000 / constants.len());
            let graph = adders::rpag(
                &rows,
                Rpag {
                    input_width: self.design.filter.input_width.0,
                    register_cost: 0.1,
                    arity: 2,
                    rounds,
                    seed: 0,
                },
            );
            assert!(
                graph.computes(&[rows]),
                "the adder graph for {constants:?} is wrong"
            );
            graph
        })
    }
}
