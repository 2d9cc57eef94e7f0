//! Multipliers in the interpreter, against the `*` of integers.

use itertools::iproduct;

use super::{KcmStyle, kcm_multiplier};
use crate::hardware::test_bench::interpret;
use crate::input::device::find;
use crate::netlist::validate;
use crate::units::Bits;

#[test]
fn every_style_of_kcm_multiplies_by_the_constant_that_it_loaded() {
    let family = find("xc7z020", "".as_ref()).unwrap().family;
    let constants = [vec![19, -128, 77]];
    for (online, serial, shadow) in iproduct!([false, true], [false, true], [false, true]) {
        let style = KcmStyle {
            online,
            serial,
            shadow,
        };
        let kcm = kcm_multiplier(&constants, "kcm", Bits(6), family, style);
        let netlist = kcm.netlist.pruned();
        validate([&netlist]).unwrap();
        let mut running = interpret(&netlist, std::iter::empty());

        for (configuration, &constant) in (0..).zip(&constants[0]).skip(1) {
            if online {
                running.set("constant", constant)
            } else {
                running.set("select", configuration)
            }
            running.set("load", true);
            running.tick("clk");
            running.set("load", false);
            for _ in 0..kcm.load_clocks.unwrap() {
                assert!(!running.is_high("ready"), "{style:?}");
                running.tick("clk");
            }
            assert!(running.is_high("ready"), "{style:?}");
            for input in -32..32 {
                running.set("x", input);
                (0..kcm.latency).for_each(|_| running.tick("clk"));
                assert_eq!(
                    running.get_words("y", 1),
                    [i128::from(input * constant)],
                    "{style:?}"
                );
            }
        }
    }
}
