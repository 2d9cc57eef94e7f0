//! The CFGLUT5 primitive: a LUT whose 32 bits shift in at run time, top bit first.

use num_integer::Integer;

use crate::netlist::{Expr, Module, Net, Pins, Primitive, pins};
use crate::units::Bits;

pub(crate) const CFGLUT: &str = "CFGLUT5";
/// A load takes a clock for each.
pub(in crate::hardware) const CFGLUT_BITS: u32 = 32;
pub(in crate::hardware) const CFGLUT_PINS: u32 = 5;

pins! {
    pub(in crate::hardware) struct ShiftPins {
        clock = "CLK",
        enable = "CE",
        data = "CDI",
    }
}
pins! {
    struct AddressPins {
        bit0 = "I0",
        bit1 = "I1",
        bit2 = "I2",
        bit3 = "I3",
        bit4 = "I4",
    }
}
pins! {
    pub(in crate::hardware) struct CfglutOutputs {
        /// Reads the lower half, by four pins.
        lower = "O5",
        /// Reads all of it by five pins, or else the upper half by four.
        upper = "O6",
        shifted_out = "CDO",
    }
}

/// What one LUT holds of a table: bit `low` of every entry and, if there are only 16 entries, the
/// next bit in its upper half.
pub(in crate::hardware) fn cfglut_contents(entries: &[i128], low: u32) -> u32 {
    let mut contents = 0;
    for position in 0..CFGLUT_BITS {
        let (half, address) = position.div_rem(&(entries.len() as u32));
        let bit = (entries[address as usize] >> (low + half)) & 1;
        contents |= (bit as u32) << position;
    }
    contents
}

/// `address` has four or five bits, lowest first.
pub(in crate::hardware) fn cfglut(
    module: &mut Module,
    name: &str,
    contents: u32,
    shift: ShiftPins<Expr>,
    address: &[Expr],
) -> CfglutOutputs<Net> {
    let instance = module.place(
        CFGLUT,
        name,
        Primitive {
            contents: Some(contents),
            ..Primitive::default()
        },
    );
    let mut address = address.iter().cloned();
    module.connect(instance, shift);
    module.connect(
        instance,
        AddressPins::from_fn(|_| address.next().unwrap_or(Expr::flag(true))),
    );
    module.primitive_outputs(instance, CfglutOutputs::from_fn(|_| Bits::ONE))
}

/// The primitive as a netlist, for the interpreter.
#[cfg(test)]
pub(in crate::hardware) fn cfglut_model(contents: u32) -> Module {
    use crate::netlist::Register;

    let mut module = Module::new(CFGLUT);
    let shift = module.inputs(ShiftPins::from_fn(|_| Bits::ONE));
    let address = module.inputs(AddressPins::from_fn(|_| Bits::ONE));
    let stored = module.declare("contents", Bits(CFGLUT_BITS));
    let shifted = Expr::concat([stored.low(Bits(CFGLUT_BITS - 1)), shift.data.expr()]);
    module.drive(
        stored,
        Register::new(shift.clock, shifted)
            .when(shift.enable)
            .starting_at(contents),
    );
    let low_pins = [address.bit0, address.bit1, address.bit2, address.bit3];
    let place = module.wire("place", Expr::packed(low_pins.map(Net::expr)));
    let half = |first: u32| {
        Expr::indexed(
            place,
            (first..first + 16).map(|bit| stored.bit(bit)).collect(),
        )
    };
    module.outputs(CfglutOutputs {
        lower: half(0),
        upper: address.bit4.select(half(16), half(0)),
        shifted_out: stored.top_bit(),
    });
    module
}
