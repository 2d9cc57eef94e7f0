//! The KCM multiplier on CFGLUT5s, after Möller, chapter 3: a table of multiples for each four bits
//! of the input. One CFGLUT5 holds two bits of a table, the odd one in its upper half, and loads
//! top bit first.

use itertools::Itertools;

use super::products::{MultiplierClock, MultiplierHardware, Select, numbered, with_outputs};
use crate::device::Family;
use crate::hardware::pipeline::{Pipeline, Word};
use crate::hardware::storage::cfglut::{
    CFGLUT_BITS, CFGLUT_PINS, ShiftPins, cfglut, cfglut_contents,
};
use crate::netlist::{Expr, Holds, Lookup, Module, Net, Register, pins};
use crate::units::{Bits, ValueRange};

const LOADING: &str = "Loading the tables";
const DIGIT: Bits = Bits(4);
const ENTRIES: i128 = 1 << DIGIT.0;
const BITS_PER_LUT: u32 = 2;

pins! {
    struct KcmInputs {
        load = "load",
        data = "x",
    }
}
pins! {
    struct KcmStatus { ready = "ready" }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct KcmStyle {
    /// Contents are computed from a `constant` port while they load, not read from a ROM.
    pub online: bool,
    /// All LUTs load in one chain, not side by side.
    pub serial: bool,
    /// A second set of LUTs loads while the first multiplies.
    pub shadow: bool,
}

/// The top digit of the input holds its sign.
#[derive(Clone, Copy, PartialEq, Eq)]
enum DigitKind {
    Lower,
    Top,
}

impl DigitKind {
    /// By address.
    fn multiples(self, constant: i64) -> impl DoubleEndedIterator<Item = i128> {
        (0..ENTRIES).map(move |address| {
            let is_negative = self == Self::Top && address >= ENTRIES / 2;
            i128::from(constant)
                * if is_negative {
                    address - ENTRIES
                } else {
                    address
                }
        })
    }
}

/// The entries that are being shifted in.
#[derive(Clone, Copy)]
struct NewEntries {
    lower: Net,
    top: Net,
}

/// Where a load stands.
#[derive(Clone, Copy)]
struct LoadCounter {
    starts: Net,
    busy: Net,
    /// Counts the bits of a LUT.
    beat: Net,
    /// Counts the LUTs of the chain.
    link: Net,
    /// The set of LUTs that multiplies.
    bank: Net,
}

impl LoadCounter {
    fn add(module: &mut Module, clock: Net, load: Net, chain_length: u32, style: KcmStyle) -> Self {
        let busy = module.declare_flag("busy");
        let beat = module.declare("beat", Bits(CFGLUT_PINS));
        let link = module.declare("link", Bits::to_number(chain_length as usize));
        let bank = module.declare_flag("bank");
        let starts = module.wire("starts", load & !busy);
        let lut_is_full = beat.is(CFGLUT_BITS - 1);
        let ends = module.wire("ends", lut_is_full.clone() & link.is(chain_length - 1));
        module.drive(busy, Register::new(clock, starts | (busy & !ends)));
        module.drive(beat, Register::new(clock, beat.plus(1)).when(busy));
        module.drive(
            link,
            Register::new(clock, link.plus(1))
                .when(lut_is_full & Expr::flag(chain_length > 1))
                .reset_by(ends),
        );
        module.drive(
            bank,
            Register::new(clock, !bank).when(ends & Expr::flag(style.shadow)),
        );
        Self {
            starts,
            busy,
            beat,
            link,
            bank,
        }
    }
}

/// `constants` is by output, then configuration. The first configuration is in place at power-up.
pub(crate) fn kcm_multiplier(
    constants: &[Vec<i64>],
    name: &str,
    width: Bits,
    family: &Family,
    style: KcmStyle,
) -> MultiplierHardware {
    let mut module = Module::new(name);
    module.section(LOADING);
    let MultiplierClock { clock } = module.inputs(MultiplierClock { clock: Bits::ONE });
    let mut tables = KcmTables::new(&mut module, clock, constants, width, style);

    // No multiplexer depends on a slot, so any signal will do for one.
    let mut pipeline = Pipeline::new(module, clock, tables.counter.bank, family.slice.lut_inputs);
    let mut products = Vec::new();
    for output in 0..constants.len() {
        let build = |pipeline: &mut Pipeline| tables.output(pipeline, output);
        products.push(pipeline.one_of("y", output, constants.len(), build));
    }
    if let Some(chain_input) = tables.chain_input {
        pipeline.module.section(LOADING);
        pipeline.module.drive(chain_input, tables.feed_in_turn());
    }
    MultiplierHardware {
        load_clocks: Some(CFGLUT_BITS * tables.chain_length),
        ..with_outputs(pipeline, &products)
    }
}

struct KcmTables<'a> {
    constants: &'a [Vec<i64>],
    constant_width: Bits,
    data: Net,
    digits: u32,
    luts_per_table: u32,
    counter: LoadCounter,
    /// The configuration that is loading; `None` if its constants come from ports.
    chosen: Option<Net>,
    chain_length: u32,
    /// `None` if the LUTs load side by side.
    chain_input: Option<Net>,
    /// For each bank, what the next LUT of its chain takes.
    chain_ends: Vec<Option<Net>>,
    /// What each LUT so far is to be filled with.
    feeds: Vec<Expr>,
}

impl<'a> KcmTables<'a> {
    /// Adds the ports that all outputs share, and the logic that counts through a load.
    fn new(
        module: &mut Module,
        clock: Net,
        constants: &'a [Vec<i64>],
        width: Bits,
        style: KcmStyle,
    ) -> Self {
        let widths = constants.iter().flatten().copied().map(Bits::of_signed);
        let constant_width = widths.max().unwrap_or(Bits::ONE);
        let digits = width.0.div_ceil(DIGIT.0);
        let luts_per_table = (constant_width + DIGIT).0.div_ceil(BITS_PER_LUT);
        let luts = constants.len() as u32 * digits * luts_per_table;
        let chain_length = if style.serial { luts } else { 1 };

        let KcmInputs { load, data } = module.inputs(KcmInputs {
            load: Bits::ONE,
            data: width,
        });
        let counter = LoadCounter::add(module, clock, load, chain_length, style);
        let ready = !counter.busy;
        module.outputs(KcmStatus { ready });
        let chosen = (!style.online).then(|| {
            let number = Bits::to_number(constants[0].len());
            let Select { number } = module.inputs(Select { number });
            module.register("chosen", Register::new(clock, number).when(counter.starts))
        });
        let chain_input = style.serial.then(|| module.declare_flag("chain_input"));
        let banks = if style.shadow { 2 } else { 1 };
        Self {
            constants,
            constant_width,
            data,
            digits,
            luts_per_table,
            counter,
            chosen,
            chain_length,
            chain_input,
            chain_ends: vec![chain_input; banks],
            feeds: Vec::new(),
        }
    }

    fn output(&mut self, pipeline: &mut Pipeline, output: usize) -> Option<Word> {
        let constants = &self.constants[output];
        pipeline.module.section(LOADING);
        let entries = match self.chosen {
            Some(chosen) => self.entries_from_rom(pipeline, constants, chosen),
            None => {
                let pin = numbered("constant", output, self.constants.len());
                let port = pipeline.module.input_pin(pin, self.constant_width);
                self.computed_entries(pipeline, port)
            }
        };
        let product = self.product(pipeline, constants[0], entries)?;
        let range = ValueRange::signed(self.data.width + self.constant_width);
        Some(pipeline.narrowed(product, range))
    }

    fn entry_width(&self) -> Bits {
        Bits(BITS_PER_LUT * self.luts_per_table)
    }

    fn entries_from_rom(
        &self,
        pipeline: &mut Pipeline,
        constants: &[i64],
        chosen: Net,
    ) -> NewEntries {
        let address = Expr::concat([chosen.expr(), self.counter.beat.low(DIGIT)]);
        let address = pipeline
            .module
            .wire(&pipeline.prefixed("entry_address"), address);
        let mut rom = |name: &str, kind: DigitKind| {
            let name = pipeline.prefixed(name);
            let top_first = constants
                .iter()
                .flat_map(|&constant| kind.multiples(constant).rev());
            let entry = pipeline.module.look_up(
                &name,
                address,
                Lookup::full(self.entry_width(), top_first).holding(Holds::Signed),
            );
            pipeline.module.named(&name, entry)
        };
        NewEntries {
            lower: rom("entry", DigitKind::Lower),
            top: rom("top_entry", DigitKind::Top),
        }
    }

    /// Each pass counts down from 15 times the constant. The top table starts at −1 times it, and
    /// joins the others at 7.
    fn computed_entries(&self, pipeline: &mut Pipeline, port: Net) -> NewEntries {
        let LoadCounter {
            starts, busy, beat, ..
        } = self.counter;
        let width = self.entry_width();
        let clock = pipeline.clock;
        let prefix = pipeline.prefixed("");
        let module = &mut pipeline.module;
        let kept = module.register(
            &format!("{prefix}kept_constant"),
            Register::new(clock, port).when(starts),
        );
        let constant = module.wire(
            &format!("{prefix}loading_constant"),
            busy.select(kept, port),
        );
        let lower = module.declare(&format!("{prefix}entry"), width);
        let top = module.declare(&format!("{prefix}top_entry"), width);

        let restarts = !busy | beat.low(DIGIT).is(ENTRIES - 1);
        let joins = beat.low(DIGIT).is(ENTRIES / 2 - 1);
        let sixteen_times = (Word::new(constant, 0) << DIGIT.offset()).resized(width);
        let counting_down = |from: Expr| Register::new(clock, from - constant.resized(width));
        module.drive(
            lower,
            counting_down(restarts.clone().select(sixteen_times, lower)),
        );
        module.drive(
            top,
            counting_down(restarts.select(Expr::zeros(width), joins.select(lower, top))),
        );
        NewEntries { lower, top }
    }

    fn product(
        &mut self,
        pipeline: &mut Pipeline,
        at_power_up: i64,
        entries: NewEntries,
    ) -> Option<Word> {
        let mut multiples = Vec::new();
        for digit in 0..self.digits {
            let (kind, entry) = if digit + 1 == self.digits {
                (DigitKind::Top, entries.top)
            } else {
                (DigitKind::Lower, entries.lower)
            };
            let contents = kind.multiples(at_power_up).collect_vec();
            multiples
                .push(self.table(pipeline, digit, &contents, entry) << (DIGIT * digit).offset());
        }
        pipeline.positive_sum(multiples)
    }

    fn table(
        &mut self,
        pipeline: &mut Pipeline,
        digit: u32,
        entries: &[i128],
        new_entry: Net,
    ) -> Word {
        let name = format!("digit{digit}");
        let positions = (DIGIT * digit).offset()..(DIGIT * (digit + 1)).offset();
        let address = positions
            .map(|position| Word::new(self.data, 0).bit(position))
            .collect_vec();
        pipeline.module.stage(1, "tables");
        let mut pairs = Vec::new();
        for lut in 0..self.luts_per_table {
            let low = BITS_PER_LUT * lut;
            self.feeds.push(
                self.counter
                    .beat
                    .top_bit()
                    .select(new_entry.bit(low), new_entry.bit(low + 1)),
            );
            pairs.push(self.lut_in_each_bank(
                pipeline,
                &format!("{name}_lut{lut}"),
                cfglut_contents(entries, low),
                &address,
            ));
        }
        pipeline.word(&name, 1, "tables", pipeline.clocked(Expr::packed(pairs)))
    }

    /// For the latest feed. Returns the two bits of the bank that multiplies.
    fn lut_in_each_bank(
        &mut self,
        pipeline: &mut Pipeline,
        name: &str,
        contents: u32,
        address: &[Expr],
    ) -> Expr {
        let LoadCounter { busy, bank, .. } = self.counter;
        let has_shadow = self.chain_ends.len() > 1;
        let feed = &self.feeds[self.feeds.len() - 1];
        let mut by_bank = Vec::new();
        for (number, chain_end) in (0_u32..).zip(&mut self.chain_ends) {
            let name = pipeline.prefixed(&if has_shadow {
                format!("{name}_bank{number}")
            } else {
                name.to_owned()
            });
            let may_load = if has_shadow {
                bank.is(1 - number)
            } else {
                Expr::flag(true)
            };
            let shift = ShiftPins {
                clock: pipeline.clock.expr(),
                enable: busy & may_load,
                data: chain_end.map_or(feed.clone(), Net::expr),
            };
            let outputs = cfglut(&mut pipeline.module, &name, contents, shift, address);
            *chain_end = chain_end.map(|_| outputs.shifted_out);
            by_bank.push(Expr::concat([outputs.upper.expr(), outputs.lower.expr()]));
        }
        Expr::indexed(bank, by_bank)
    }

    /// The input of a chain. What goes in first ends up in the last LUT.
    fn feed_in_turn(&self) -> Expr {
        let in_turn = (0_u32..).zip(self.feeds.iter().rev());
        Expr::any(
            in_turn
                .map(|(link, feed)| self.counter.link.is(link) & feed.clone())
                .collect(),
        )
    }
}
