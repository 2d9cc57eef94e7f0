//! An AXI4-Lite slave. Every access is a whole word, and every response is OKAY.

use super::core::Core;
use crate::hardware::ports::AXI_WIDTH;
use crate::netlist::{Expr, Module, Net, Register, pins};
use crate::units::Bits;

/// Of an address: the bits that count a word's bytes, and those above them that count the words.
const BYTE_BITS: Bits = Bits(2);
const WORD_BITS: Bits = Bits(3);
const RESPONSE_WIDTH: Bits = Bits(2);

pins! {
    struct Requests {
        write_address = "s_axi_awaddr",
        write_address_valid = "s_axi_awvalid",
        write_data = "s_axi_wdata",
        write_strobes = "s_axi_wstrb",
        write_data_valid = "s_axi_wvalid",
        read_address = "s_axi_araddr",
        read_address_valid = "s_axi_arvalid",
    }
}
pins! {
    struct WriteResponseTaken { ready = "s_axi_bready" }
}
pins! {
    struct WriteReplies {
        ready = "s_axi_awready",
        valid = "s_axi_bvalid",
        response = "s_axi_bresp",
    }
}
pins! {
    struct ReadResponseTaken { ready = "s_axi_rready" }
}
pins! {
    struct ReadReplies {
        ready = "s_axi_arready",
        valid = "s_axi_rvalid",
        response = "s_axi_rresp",
    }
}
pins! {
    struct WriteDataTaken { ready = "s_axi_wready" }
}
pins! {
    struct ReadData { data = "s_axi_rdata" }
}

/// A request is taken for one clock. Its response is valid from the next until it is taken too.
struct Transfer {
    taking: Net,
    responding: Net,
}

impl Transfer {
    fn new(
        module: &mut Module,
        core: &Core,
        name: &str,
        requested: Expr,
        response_taken: Net,
    ) -> Self {
        let taking = module.declare_flag(&format!("taking_{name}"));
        let responding = module.declare_flag(&format!("answering_{name}"));
        module.drive(taking, core.register(requested & !taking & !responding));
        module.drive(
            responding,
            core.register(taking | (responding & !response_taken)),
        );
        Self { taking, responding }
    }
}

pub(super) struct LiteSlave {
    requests: Requests,
    writing: Net,
    reading: Net,
}

impl LiteSlave {
    pub fn add(module: &mut Module, core: &Core) -> Self {
        module.section("AXI4-Lite");
        let requests = module.inputs(Requests {
            write_address: WORD_BITS + BYTE_BITS,
            write_address_valid: Bits::ONE,
            write_data: AXI_WIDTH,
            write_strobes: Bits(AXI_WIDTH.0 / 8),
            write_data_valid: Bits::ONE,
            read_address: WORD_BITS + BYTE_BITS,
            read_address_valid: Bits::ONE,
        });
        let okay = || Expr::zeros(RESPONSE_WIDTH);

        let taken = module.inputs(WriteResponseTaken { ready: Bits::ONE });
        let write = Transfer::new(
            module,
            core,
            "write",
            requests.write_address_valid & requests.write_data_valid,
            taken.ready,
        );
        module.outputs(WriteReplies {
            ready: write.taking.expr(),
            valid: write.responding.expr(),
            response: okay(),
        });

        let taken = module.inputs(ReadResponseTaken { ready: Bits::ONE });
        let read = Transfer::new(
            module,
            core,
            "read",
            requests.read_address_valid.expr(),
            taken.ready,
        );
        module.outputs(ReadReplies {
            ready: read.taking.expr(),
            valid: read.responding.expr(),
            response: okay(),
        });
        module.outputs(WriteDataTaken {
            ready: write.taking,
        });
        Self {
            requests,
            writing: write.taking,
            reading: read.taking,
        }
    }

    pub fn written_data(&self) -> Net {
        self.requests.write_data
    }

    pub fn writes(&self, word: u8) -> Expr {
        self.writing & self.requests.write_address.above(BYTE_BITS).is(word)
    }

    /// `words` lie from address 0, and zeros follow them.
    pub fn answer_reads(&self, module: &mut Module, clock: Net, mut words: Vec<Expr>) {
        words.resize(1 << WORD_BITS.0, Expr::flag(false));
        let words = words
            .into_iter()
            .map(|word| word.widened(AXI_WIDTH))
            .collect();
        let chosen = module.wire("read_word", self.requests.read_address.above(BYTE_BITS));
        let data = module.register(
            "read_data",
            Register::new(clock, Expr::indexed(chosen, words)).when(self.reading),
        );
        module.outputs(ReadData { data });
    }
}
