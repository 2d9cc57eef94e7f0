//! The KCM multiplier on CFGLUT5s, after Möller, chapter 3: a table of multiples for each four bits of the
//! input. One CFGLUT5 holds two bits of a table, the odd one in its upper half, and loads top bit first.

use super::cfglut::cfglut;
use super::multiplier::numbered;
use super::pipeline::{Pipeline, Word};
use crate::bits::{signed_width, unsigned_width};
use crate::device::Family;
use crate::netlist::{Expr, Module, Net, Register};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Kcm {
    /// Contents are computed from a `constant` port while they load, not read from a ROM.
    pub online: bool,
    /// All LUTs load in one chain, not side by side.
    pub serial: bool,
    /// A second set of LUTs loads while the first multiplies.
    pub shadow: bool,
}

/// The multiple at a table's address; the top table's is signed.
fn multiple(constant: i64, address: u32, is_top: bool) -> i128 {
    i128::from(constant) * (i128::from(address) - if is_top && address >= 8 { 16 } else { 0 })
}

struct Loader {
    starts: Net,
    busy: Net,
    /// Within a LUT's 32 bits.
    step: Net,
}

impl Loader {
    /// The entries that are being shifted in: of the lower tables, and of the top one.
    fn entries(
        &self,
        pipeline: &mut Pipeline,
        constants: &[i64],
        width: u32,
        chosen: Net,
        port: Option<Net>,
    ) -> [Net; 2] {
        let (module, clock) = (&mut pipeline.module, pipeline.clock);
        let Some(port) = port else {
            let address = module.wire(
                "entry_address",
                Expr::concat([chosen.expr(), self.step.bits(0..4)]),
            );
            return [false, true].map(|is_top| {
                let values: Vec<Option<i128>> = constants
                    .iter()
                    .flat_map(|&constant| {
                        (0..16)
                            .rev()
                            .map(move |at| Some(multiple(constant, at, is_top)))
                    })
                    .collect();
                let entry = module.table("entry", address, width, &values);
                module.named("entry", entry)
            });
        };
        // Each pass counts down from 15 times the constant; the signed table starts at −1 and joins it at 7.
        let kept = module.register(
            "kept_constant",
            Register::new(clock, port.expr()).when(self.starts.expr()),
        );
        let constant = module.wire(
            "loading_constant",
            self.busy.expr().select(kept.expr(), port.expr()),
        );
        let at_step = |step: i128| self.step.bits(0..4).equals(Expr::constant(step, 4));
        let (restarts, [lower, top]) = (
            !self.busy.expr() | at_step(15),
            ["entry", "top_entry"].map(|name| module.declare(name, width)),
        );
        let from = [
            restarts
                .clone()
                .select(constant.signed_bits(-4..width as i32 - 4), lower.expr()),
            restarts.select(
                Expr::constant(0, width),
                at_step(7).select(lower.expr(), top.expr()),
            ),
        ];
        for (entry, from) in [lower, top].into_iter().zip(from) {
            module.drive(
                entry,
                Register::new(clock, from - constant.signed_bits(0..width as i32)),
            );
        }
        [lower, top]
    }
}

/// `constants` is by output, then configuration; the first is in place at power-up.
/// Returns the module, its latency, and the clocks that a load takes.
pub(crate) fn kcm(
    constants: &[Vec<i64>],
    name: &str,
    width: u32,
    family: &Family,
    options: Kcm,
) -> (Module, u32, u32) {
    let mut module = Module::new(name);
    let [clock, load, x] =
        [("clk", 1), ("load", 1), ("x", width)].map(|(name, width)| module.input(name, width));
    let constant_width = constants
        .iter()
        .flatten()
        .map(|&constant| signed_width(constant.into()))
        .max()
        .unwrap_or(1);
    let (tables, entry_width) = (width.div_ceil(4), (constant_width + 4).next_multiple_of(2));
    let chained = if options.serial {
        constants.len() as u32 * tables * entry_width / 2
    } else {
        1
    };
    let [busy, step, position, bank] = [
        ("busy", 1),
        ("step", 5),
        ("position", unsigned_width(u64::from(chained) - 1)),
        ("bank", 1),
    ]
    .map(|(name, width)| module.declare(name, width));
    let loader = Loader {
        starts: module.wire("starts", load.expr() & !busy.expr()),
        busy,
        step,
    };
    let ends = module.wire("ends", step.is(31) & position.is(u64::from(chained) - 1));
    module.drive(
        busy,
        Register::new(clock, loader.starts.expr() | (busy.expr() & !ends.expr())),
    );
    module.drive(step, Register::new(clock, step.plus(1)).when(busy.expr()));
    module.drive(
        position,
        Register::new(clock, position.plus(1))
            .when(step.is(31))
            .reset_by(ends.expr()),
    );
    module.drive(
        bank,
        Register::new(clock, !bank.expr()).when(ends.expr() & Expr::flag(options.shadow)),
    );
    module.output("ready", !busy.expr());
    let chosen = match options.online {
        true => bank,
        false => {
            let select = module.input("select", unsigned_width(constants[0].len() as u64 - 1));
            module.register(
                "chosen",
                Register::new(clock, select.expr()).when(loader.starts.expr()),
            )
        }
    };
    let mut pipeline = Pipeline::new(module, clock, chosen, family.slice.lut_inputs);

    let chain_input = options
        .serial
        .then(|| pipeline.module.declare("chain_input", 1));
    let (mut links, mut feeds, mut products) = ([chain_input; 2], Vec::new(), Vec::new());
    for (output, own) in constants.iter().enumerate() {
        let port = options.online.then(|| {
            pipeline.module.input(
                &numbered("constant", output, constants.len()),
                constant_width,
            )
        });
        let entries = loader.entries(&mut pipeline, own, entry_width, chosen, port);
        let mut partials = Vec::new();
        for (table, is_top) in (0..tables).map(|table| (table, table + 1 == tables)) {
            let mut bits = Vec::new();
            for low in (0..entry_width).step_by(2) {
                let (entry, module) = (entries[usize::from(is_top)], &mut pipeline.module);
                let feed = step.bit(4).select(entry.bit(low), entry.bit(low + 1));
                let contents = (0..32).fold(0, |contents, bit| {
                    contents
                        | ((multiple(own[0], bit % 16, is_top) >> (low + bit / 16)) as u32 & 1)
                            << bit
                });
                let mut read = Vec::new();
                for (side, link) in links
                    .iter_mut()
                    .enumerate()
                    .take(1 + usize::from(options.shadow))
                {
                    let idle = if options.shadow {
                        bank.is(1 - side as u64)
                    } else {
                        Expr::flag(true)
                    };
                    let address = (0..4).map(|bit| {
                        x.signed_bits((4 * table + bit) as i32..(4 * table + bit + 1) as i32)
                    });
                    let [even, odd, next] = cfglut(
                        module,
                        clock,
                        busy.expr() & idle,
                        link.map_or(feed.clone(), Net::expr),
                        address,
                        contents,
                    );
                    *link = link.map(|_| next);
                    read.push(Expr::concat([odd.expr(), even.expr()]));
                }
                bits.insert(
                    0,
                    bank.expr()
                        .select(read[read.len() - 1].clone(), read[0].clone()),
                );
                feeds.push(feed);
            }
            partials.push(
                Word::new(pipeline.register("partial", Expr::concat(bits)), 1)
                    .times(4 * table as i32, false),
            );
        }
        products.push(pipeline.sum(partials, true).map(|word| {
            pipeline.narrowed(word, crate::bits::signed_range(width + constant_width))
        }));
    }
    if let Some(chain_input) = chain_input {
        // What goes in first ends up in the last LUT.
        let at_turn = |(turn, feed): (usize, Expr)| position.is(turn as u64) & feed;
        pipeline.module.drive_wire(
            chain_input,
            Expr::any(feeds.into_iter().rev().enumerate().map(at_turn).collect()),
        );
    }
    let latency = pipeline.output_products(products);
    (pipeline.module, latency, 32 * chained)
}
