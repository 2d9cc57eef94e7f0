//! The datapath of the `kcm` and `da` filters: tables in CFGLUT5s, and one tree of adders. The registers behind
//! the tables stand still during a load, so no glitch of a half-filled table reaches the adders.

use super::cfglut::cfglut;
use super::delay_line::DelayLine;
use super::fabric::{Fabrics, Part};
use super::hardware::TableLoad;
use super::lanes::lanes;
use super::pipeline::{Pipeline, Word};
use super::schedule::Schedule;
use super::table_loader::TableLoader;
use super::table_plan::{Lookup, Plan, Tables};
use crate::bits::{range_width, unsigned_width};
use crate::filter::joint::SubFilter;
use crate::netlist::{Expr, Module, Register};

struct Datapath<'a> {
    pipeline: &'a mut Pipeline,
    schedule: &'a Schedule,
    plan: &'a Plan,
    loader: &'a TableLoader,
}

impl Datapath<'_> {
    /// One table of `group`, addressed by `data` at `stage`. `None` if it holds only zeros.
    fn table(
        &mut self,
        group: usize,
        stage: u32,
        data: &[Expr],
        range: (i128, i128),
        signed: bool,
    ) -> Option<Word> {
        let (plan, clock, width) = (self.plan, self.pipeline.clock, range_width(range) as i32);
        if range == (0, 0) {
            return None;
        }
        let mut control = |name: &str, low: u32, width: u32| {
            let value = self.pipeline.control(
                name,
                stage,
                width,
                self.schedule
                    .by_slot(|slot| (slot.step >> low & ((1 << width) - 1)).into()),
            );
            self.pipeline.module.named(name, value)
        };
        let step = (plan.step_pins() > 0).then(|| control("step", 0, plan.step_pins()));
        let page = (plan.pages > 1).then(|| {
            control(
                "step_page",
                plan.step_pins(),
                unsigned_width(plan.pages as u64 - 1),
            )
        });
        let address: Vec<Expr> = data
            .iter()
            .cloned()
            .chain(
                step.into_iter()
                    .flat_map(|step| (0..step.width).map(move |bit| step.bit(bit))),
            )
            .collect();
        let per_lut = 6 - plan.pins as i32;
        let read_page = |page: usize| {
            let entries: Vec<i128> = (0..1 << plan.pins)
                .map(|address| plan.first_entry(group, page, address, signed))
                .collect();
            let mut bits = Vec::new();
            for low in (0..width).step_by(per_lut as usize) {
                let contents = (0..32).fold(0, |contents, at| {
                    contents
                        | ((entries[at % entries.len()] >> (low as usize + at / entries.len()))
                            as u32
                            & 1)
                            << at
                });
                let (enable, feed) = self.loader.pins(plan, group, page, signed, low / per_lut);
                let [lower, upper, _] = cfglut(
                    &mut self.pipeline.module,
                    clock,
                    enable,
                    feed,
                    address.iter().cloned(),
                    contents,
                );
                bits.extend(
                    [lower, upper]
                        .into_iter()
                        .skip(2 - per_lut as usize)
                        .map(|net| net.expr()),
                );
            }
            Expr::concat(bits.into_iter().take(width as usize).rev())
        };
        let mut pages: Vec<Expr> = (0..plan.pages).map(read_page).collect();
        let entry = match page {
            Some(page) => Expr::indexed(page, pages),
            None => pages.remove(0),
        };
        let net = self.pipeline.module.register(
            "entry",
            Register::new(clock, entry).when(!self.loader.busy.expr()),
        );
        Some(Word {
            range,
            ..Word::new(net, stage + 1)
        })
    }

    fn products(&mut self, group: usize, operands: &[Word]) -> Vec<Word> {
        let (pins, stage) = (
            self.plan.data_pins,
            operands
                .iter()
                .map(|operand| operand.stage)
                .max()
                .unwrap_or(0),
        );
        let operands: Vec<Word> = operands
            .iter()
            .map(|&operand| self.pipeline.at(operand, stage))
            .collect();
        let (top, is_kcm) = (
            operands
                .iter()
                .map(|operand| operand.top())
                .max()
                .unwrap_or(0),
            self.plan.lookup == Lookup::Kcm,
        );
        let (stride, plain) = (
            if is_kcm { pins as i32 } else { 1 },
            self.plan.range(group, pins, false),
        );
        let digit = |low: i32| {
            let is_top = low + stride >= top;
            let bit = |pin: u32| match is_kcm {
                true => operands[0].bits(low + pin as i32..low + pin as i32 + 1),
                false => operands
                    .get(pin as usize)
                    .map_or(Expr::flag(false), |operand| operand.bits(low..low + 1)),
            };
            let range = if is_kcm && is_top {
                self.plan.range(group, (top - low) as u32, true)
            } else {
                plain
            };
            let entry = self.table(
                group,
                stage,
                &(0..pins).map(bit).collect::<Vec<_>>(),
                range,
                is_kcm && is_top,
            )?;
            Some(entry.times(low, is_top && !is_kcm))
        };
        (0..top)
            .step_by(stride as usize)
            .filter_map(digit)
            .collect()
    }
}

/// All of `module` in tables. Also returns the bits of its taps.
pub(super) fn table_module(
    fabrics: &Fabrics<'_>,
    module: &SubFilter,
    name: &str,
    tables: Tables,
) -> (Module, Part, TableLoad, u64) {
    let (design, schedule, work) = (
        fabrics.design,
        fabrics.schedule,
        fabrics.schedule.work(module, true),
    );
    let lanes = lanes(&work, design.filter.reload.is_some());
    let (plan, mut loader) = (Plan::new(design, schedule, &lanes, tables), None);
    let (netlist, part) = fabrics.frame(name, &work, None, |pipeline, feed| {
        let loader =
            loader.get_or_insert_with(|| TableLoader::new(pipeline, design, schedule, &plan));
        let line = DelayLine::new(pipeline, feed, lanes.iter().flat_map(|lane| &lane.reads));
        let operand = |lane: &super::lanes::Lane| {
            lane.operand(pipeline, &line)
                .map(|operand| pipeline.positive(operand))
                .expect("a lane has a product")
        };
        let operands: Vec<Word> = lanes.iter().map(operand).collect();
        let mut datapath = Datapath {
            pipeline,
            schedule,
            plan: &plan,
            loader,
        };
        let entries = plan
            .groups
            .iter()
            .enumerate()
            .flat_map(|(group, lanes)| datapath.products(group, &operands[lanes.clone()]))
            .collect();
        pipeline.sum(entries, true)
    });
    let widths: u32 = (0..lanes.len()).map(|lane| plan.tap_width(lane)).sum();
    let load = TableLoad {
        // The last sample leaves the tables first.
        clocks: loader.map_or(0, |loader| loader.clocks)
            + u64::from(part.fit.latency + schedule.clocks_per_sample()),
        luts: netlist.instances.len() as u64,
        loaders: plan.groups.len().div_ceil(plan.groups_per_loader) as u32,
        set_of_mode: plan.set_of_mode.clone(),
    };
    (
        netlist,
        part,
        load,
        (plan.sets.len() * schedule.most_steps()) as u64 * u64::from(widths),
    )
}
