//! The controller and the ICAP loader, each by itself.

use super::configuration_port::ConfigurationPort;
use super::controller::{ControllerSpec, RegionModules};
use super::icap_loader::icap_loader;
use crate::hardware::test_bench::{ImageMemory, interpret};
use crate::ids::MemberId;
use crate::input::device::find;
use crate::netlist::Interpreter;
use crate::units::Bits;

/// Mode 1 needs another module in both regions; mode 2 does without the first region.
fn controller(clears: bool) -> Interpreter {
    let region = |modules: usize, wanted: [Option<usize>; 3]| RegionModules {
        modules,
        wanted: wanted
            .iter()
            .map(|wanted| wanted.map(MemberId::new))
            .collect(),
        at_power_up: MemberId::new(0),
    };
    let regions = vec![
        region(2, [Some(0), Some(1), None]),
        region(3, [Some(0), Some(1), Some(2)]),
    ];
    let spec = ControllerSpec {
        regions,
        clears,
        timeout: Some(Bits(5)),
    };
    let mut running = Interpreter::of(&spec.build("controller"));
    running.set("quiet", true);
    running
}

/// Answers every request at once, and returns the entries that were asked for.
fn switch(controller: &mut Interpreter, mode: u8) -> Vec<u128> {
    let mut entries = Vec::new();
    controller.set("mode", mode);
    controller.set("switching", true);
    controller.tick("clk");
    controller.set("switching", false);
    while !controller.is_high("ready") {
        let request = controller.is_high("request");
        if request != controller.is_high("done") {
            entries.push(controller.get("entry"));
            controller.set("done", request);
        }
        controller.tick("clk");
    }
    entries
}

#[test]
fn the_controller_asks_only_for_what_the_mode_lacks() {
    let mut controller = controller(false);
    assert_eq!(switch(&mut controller, 0), []);
    assert_eq!(switch(&mut controller, 1), [1, 3]);
    assert_eq!(switch(&mut controller, 2), [4]);
    assert_eq!(switch(&mut controller, 1), [3]);
}

#[test]
fn the_old_module_is_cleared_first_where_the_family_needs_it() {
    assert_eq!(switch(&mut controller(true), 1), [5, 1, 7, 3]);
}

#[test]
fn after_a_fault_the_region_is_unknown_and_is_loaded_again() {
    let mut controller = controller(false);
    controller.set("fault", true);
    assert_eq!(switch(&mut controller, 1), [1]);
    assert!(controller.is_high("failed"));
    controller.set("fault", false);
    assert_eq!(switch(&mut controller, 0), [0]);
    assert!(!controller.is_high("failed"));
}

#[test]
fn no_load_starts_before_the_regions_are_quiet_and_one_without_an_answer_times_out() {
    let mut controller = controller(false);
    let run = |controller: &mut Interpreter, clocks: u32| {
        (0..clocks).for_each(|_| controller.tick("clk"))
    };
    controller.set("quiet", false);
    controller.set("mode", 1);
    run(&mut controller, 50);
    assert!(!controller.is_high("request"));
    controller.set("quiet", true);
    run(&mut controller, 30);
    assert!(controller.is_high("request") && !controller.is_high("failed"));
    run(&mut controller, 5);
    assert!(controller.is_high("failed"));
}

/// Loads entry 1. Returns the words that reached the port, and whether the loader saw a fault.
fn load(part: &str, memory: &mut ImageMemory) -> (Vec<u32>, bool) {
    let device = find(part, part.as_ref()).unwrap();
    let port = ConfigurationPort {
        family: device.family,
        awaits_startup: false,
    };
    let netlist = icap_loader("loader", &port, Bits(2), device.configuration_size());
    let mut loader = interpret(&netlist, std::iter::empty());
    loader.set("entry", 1);
    loader.set("request", true);
    let mut written = Vec::new();
    for _ in 0..100 {
        memory.serve(&mut loader);
        loader.tick("clk");
        if loader.is_high("writing") {
            written.push(loader.get("port_word") as u32);
        }
    }
    assert!(loader.is_high("done"));
    (written, loader.is_high("fault"))
}

fn two_bitstreams() -> Vec<Vec<u32>> {
    vec![
        vec![7; 16],
        (0..32).map(|index| 0x6655_99aa + index).collect(),
    ]
}

#[test]
fn the_loader_writes_a_whole_bitstream_in_the_ports_order() {
    let bitstreams = two_bitstreams();
    let (written, failed) = load("xc7a35t", &mut ImageMemory::new(&bitstreams));
    // UG470 gives the sync word at the port's pins as 5599AA66.
    assert_eq!(written[0], 0x5599_aa66);
    assert_eq!(
        written,
        bitstreams[1]
            .iter()
            .map(|word| word.reverse_bits())
            .collect::<Vec<_>>()
    );
    assert!(!failed);
}

#[test]
fn an_entry_without_its_magic_or_a_length_is_a_fault_and_writes_nothing() {
    for word_of_second_entry in [4, 6] {
        let mut memory = ImageMemory::new(&two_bitstreams());
        memory.words[word_of_second_entry] = 0;
        assert_eq!(load("xc7a35t", &mut memory), (Vec::new(), true));
    }
}
