//! Streams one bitstream from the [image](super::image) in memory to the ICAP, on the port's own
//! clock.

use super::configuration_port::ConfigurationPort;
use super::image::{BURST_WORDS, ENTRY_WORDS, EntryWord, IMAGE_MAGIC, WORD_BYTES};
use super::link::{LoadEntry, LoadKind, LoadReply, LoadRequest, OwnClock, synchronised};
use crate::hardware::ports::{AXI_WIDTH, ImageAddress, ReadReply, ReadRequest};
use crate::hardware::state_machine::StateMachine;
use crate::netlist::{Expr, Module, Net, Register};
use crate::units::{Bits, Bytes};

const SUMMARY: &str =
    "Looks a bitstream up in the image, and streams it from AXI memory to the configuration port.";
/// The port gets 2^`PAUSE` clocks to act on the last words before its status is believed.
const PAUSE: Bits = Bits(4);
/// With its blanking pass and its reset mask, a partial bitstream is at most three times the die.
const LONGEST_IN_DIES: u64 = 4;
const BURST_LENGTH_WIDTH: Bits = Bits(8);
/// Of an AXI response: set for both kinds of error.
const ERROR_BIT: u32 = 1;

#[derive(Clone, Copy, PartialEq, strum::VariantArray, strum::IntoStaticStr)]
#[strum(serialize_all = "SCREAMING_SNAKE_CASE")]
enum Phase {
    Idle,
    /// Reading the bitstream's entry in the image's table.
    LookingUp,
    Streaming,
    Finishing,
}
use Phase::{Finishing, Idle, LookingUp, Streaming};

pub(super) fn icap_loader(
    name: &str,
    port: &ConfigurationPort<'_>,
    entry_width: Bits,
    die: Bytes,
) -> Module {
    let mut module = Module::new(name);
    module.summary = vec![SUMMARY.into()];
    let clock = module.inputs(OwnClock { clock: Bits::ONE }).clock;
    let request = module.inputs(LoadRequest { toggle: Bits::ONE }).toggle;
    let entry = module
        .inputs(LoadEntry {
            number: entry_width,
        })
        .number;
    let clears = match port.family.bitstream.clearing {
        true => module.inputs(LoadKind { clears: Bits::ONE }).clears.expr(),
        false => Expr::flag(false),
    };
    let image = module.inputs(ImageAddress { address: AXI_WIDTH }).address;
    let reply = module.inputs(ReadReply::WIDTHS);

    let mut loader = IcapLoader {
        clock,
        reply,
        length_width: length_width(die),
        phase: StateMachine::declare(&mut module, "phase"),
        start: module.declare_flag("start"),
        entry_word: module.declare("entry_word", Bits::to_number(ENTRY_WORDS as usize)),
        faulty: module.declare_flag("faulty"),
        word_arrives: module.declare_flag("word_arrives"),
        module,
    };
    let found = loader.look_up_entry();
    let all_taken = loader.read_memory(image, entry, found);
    let finish = loader.write_port(port, clears);
    loader.sequence(request, found, all_taken, finish);
    loader.module.pruned()
}

/// Of the longest bitstream's length, in bursts.
fn length_width(die: Bytes) -> Bits {
    Bits::to_count(LONGEST_IN_DIES * die.0 / u64::from(WORD_BYTES * BURST_WORDS))
}

struct IcapLoader {
    module: Module,
    clock: Net,
    reply: ReadReply,
    length_width: Bits,
    phase: StateMachine<Phase>,
    start: Net,
    /// Counts the words of the table's entry as they arrive.
    entry_word: Net,
    faulty: Net,
    /// Of the bitstream.
    word_arrives: Net,
}

impl IcapLoader {
    fn clocked(&self, next: impl Into<Expr>) -> Register {
        Register::new(self.clock, next)
    }

    fn arrives(&self, word: EntryWord) -> Expr {
        self.phase.is(LookingUp) & self.reply.valid & self.entry_word.is(word as u8)
    }

    fn read_fails(&self) -> Expr {
        self.reply.valid & self.reply.response.bit(ERROR_BIT)
    }

    /// Returns the pulse that ends a sound entry.
    fn look_up_entry(&mut self) -> Net {
        self.module.section("Looking the bitstream up");
        let counter = self
            .clocked(self.entry_word.plus(1))
            .when(self.reply.valid)
            .reset_by(self.start);
        self.module.drive(self.entry_word, counter);
        let is_sound = self.arrives(EntryWord::Zero) & !self.faulty & !self.read_fails();
        self.module.wire("found", is_sound)
    }

    /// Asks for the entry, and then for the bitstream's bursts, without waiting for their data.
    /// Returns the pulse of the last word.
    fn read_memory(&mut self, image: Net, entry: Net, found: Net) -> Expr {
        self.module.section("Reading memory");
        self.module.drive(
            self.word_arrives,
            self.phase.is(Streaming) & self.reply.valid,
        );
        let asking = self.module.declare_flag("asking");
        let burst_asked = self.module.wire(
            "burst_asked",
            self.phase.is(Streaming) & asking & self.reply.accepted,
        );
        let burst_taken = self.word_arrives & self.reply.last;
        let to_ask = self.burst_counter("bursts_to_ask", burst_asked.expr());
        let to_take = self.burst_counter("bursts_to_take", burst_taken.clone());
        let last_ask = self.reply.accepted & (self.phase.is(LookingUp) | to_ask.is(1));
        self.module.drive(
            asking,
            self.clocked(self.start | found | (asking & !last_ask)),
        );

        let address = self.address(image, entry, burst_asked);
        // AXI counts a burst's words from 0.
        let length_of = |words: u32| Expr::constant(words - 1, BURST_LENGTH_WIDTH);
        let length = self
            .phase
            .is(LookingUp)
            .select(length_of(ENTRY_WORDS), length_of(BURST_WORDS));
        self.module.outputs(ReadRequest {
            address: address.expr(),
            length,
            valid: asking.expr(),
        });
        burst_taken & to_take.is(1)
    }

    /// Counts down from the entry's length.
    fn burst_counter(&mut self, name: &str, counted: Expr) -> Net {
        let left = self.module.declare(name, self.length_width);
        let next = self
            .phase
            .is(LookingUp)
            .select(self.reply.data.low(self.length_width), left.plus(-1));
        self.module.drive(
            left,
            self.clocked(next)
                .when(self.arrives(EntryWord::Length) | counted),
        );
        left
    }

    /// One adder gives the entry's address, then the bitstream's, and then each further burst's.
    fn address(&mut self, image: Net, entry: Net, burst_asked: Net) -> Net {
        let address = self.module.declare("address", AXI_WIDTH);
        let within_entry = Bits((WORD_BYTES * ENTRY_WORDS).ilog2());
        let entry_offset =
            Expr::concat([entry.expr(), Expr::zeros(within_entry)]).widened(AXI_WIDTH);
        let burst_bytes = Expr::constant(WORD_BYTES * BURST_WORDS, AXI_WIDTH);
        let from_image = self.phase.is(Idle).select(entry_offset, self.reply.data);
        let base = self.phase.is(Streaming).select(address, image);
        let offset = self.phase.is(Streaming).select(burst_bytes, from_image);
        let moves = self.start | self.arrives(EntryWord::Offset) | burst_asked;
        self.module
            .drive(address, self.clocked(base + offset).when(moves));
        address
    }

    /// Returns the pulse that ends a load.
    fn write_port(&mut self, port: &ConfigurationPort<'_>, clears: Expr) -> Net {
        self.module.section("The configuration port");

        let status = port.build(
            &mut self.module,
            self.clock,
            self.word_arrives,
            self.reply.data,
        );

        self.module.section("The outcome");
        let finishing = self.phase.is(Finishing);
        let pause = self.module.declare("pause", PAUSE + Bits::ONE);
        self.module.drive(
            pause,
            self.clocked(pause.plus(1))
                .when(!pause.top_bit())
                .reset_by(!finishing.clone()),
        );
        let wrong_magic = self.arrives(EntryWord::Magic) & !self.reply.data.is(IMAGE_MAGIC);
        let empty = self.arrives(EntryWord::Length) & self.reply.data.is(0);
        let fails =
            wrong_magic | empty | self.read_fails() | (finishing.clone() & status.saw_error);
        self.module.drive(
            self.faulty,
            self.clocked(self.faulty | fails).reset_by(self.start),
        );
        // After a clearing bitstream, the region stays shut down until the next one.
        let nothing_to_await = status.has_started | clears | self.faulty;
        self.module
            .wire("finish", finishing & pause.top_bit() & nothing_to_await)
    }

    fn sequence(&mut self, request: Net, found: Net, all_taken: Expr, finish: Net) {
        self.module
            .section("From the controller's request to the reply");
        let request = synchronised(&mut self.module, self.clock, request, "request");
        let acknowledged = self
            .module
            .register("acknowledged", self.clocked(request).when(finish));
        self.module.drive(
            self.start,
            self.phase.is(Idle) & !request.expr().equals(acknowledged),
        );
        let moves = [
            (self.start.expr(), LookingUp),
            (found.expr(), Streaming),
            (self.arrives(EntryWord::Zero) | all_taken, Finishing),
            (finish.expr(), Idle),
        ];
        self.phase.drive(&mut self.module, self.clock, moves);
        self.module.outputs(LoadReply {
            done: acknowledged,
            fault: self.faulty,
        });
    }
}
