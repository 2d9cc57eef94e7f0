//! Keeps the record of what each region holds, and asks the loader for whatever the mode lacks.
//! Reset touches neither that record nor a running load: it cannot undo what the port has written.

use crate::bits::unsigned_width;
use crate::netlist::{Expr, Module, Net, Register};

pub(super) struct RegionTable {
    /// For each mode, the module that it needs here, counted within the region.
    pub wanted: Vec<Option<usize>>,
    /// The image entry of the region's first module, and how many it has.
    pub first_entry: usize,
    pub modules: usize,
    /// What the full bitstream puts here.
    pub at_power_up: usize,
}

/// `clearing` is the distance in the image from a module's bitstream to its clearing bitstream, if it
/// has one. A load that takes 2^`timeout_bits` clocks has failed.
pub(super) fn controller(
    name: &str,
    regions: &[RegionTable],
    clearing: Option<usize>,
    timeout_bits: Option<u32>,
) -> Module {
    let mut module = Module::new(name);
    module.summary = vec!["Loads the regions that the mode needs, one by one, once no sample is on its way through them.".into()];
    let [clock, reset, switching, quiet, done, fault] =
        ["clk", "reset", "switching", "quiet", "done", "fault"].map(|name| module.input(name, 1));
    let mode = module.input("mode", unsigned_width(regions[0].wanted.len() as u64 - 1));
    let register = |next: Expr| Register::new(clock, next);
    let entries =
        regions.iter().map(|region| region.modules).sum::<usize>() + clearing.unwrap_or(0);
    let entry_width = unsigned_width(entries as u64 - 1);

    let [request, busy, failed, start] =
        ["requested", "busy", "has_failed", "start"].map(|name| module.declare(name, 1));
    let done = synchronised(&mut module, clock, done, "done");
    let finished = module.wire("finished", busy.expr() & request.expr().equals(done.expr()));
    // `fault` settled before `done` changed, so it needs no synchroniser.
    let faulted = module.wire("faulted", finished.expr() & fault.expr());

    let (mut earlier, mut entries, mut clears) = (Expr::flag(false), Vec::new(), Vec::new());
    for (number, region) in regions.iter().enumerate() {
        // 0 is "none wanted", and "contents unknown".
        let held = module.declare(
            &format!("held{number}"),
            unsigned_width(region.modules as u64),
        );
        let codes: Vec<Option<i128>> = region
            .wanted
            .iter()
            .map(|wanted| Some(wanted.map_or(0, |index| index as i128 + 1)))
            .collect();
        let wanted = module.table(&format!("wanted{number}"), mode, held.width, &codes);
        let stale = module.wire(
            &format!("stale{number}"),
            !wanted.clone().equals(Expr::constant(0, held.width))
                & !wanted.clone().equals(held.expr()),
        );
        let next_up = module.wire(&format!("next_up{number}"), stale.expr() & !earlier.clone());
        earlier = module
            .wire(&format!("stale_to{number}"), earlier | stale.expr())
            .expr();

        let loads: Vec<Option<i128>> = region
            .wanted
            .iter()
            .map(|wanted| wanted.map(|index| (region.first_entry + index) as i128))
            .collect();
        let mut entry = module.table(&format!("load_entry{number}"), mode, entry_width, &loads);
        let must_clear = clearing.map_or(Expr::flag(false), |_| !held.is(0));
        if let Some(distance) = clearing {
            let by_held: Vec<Option<i128>> = (0..=region.modules)
                .map(|code| Some((distance + region.first_entry + code.checked_sub(1)?) as i128))
                .collect();
            entry = must_clear.clone().select(
                module.table(&format!("clear_entry{number}"), held, entry_width, &by_held),
                entry,
            );
        }
        entries.push(entry & next_up.expr().repeat(entry_width));
        clears.push(must_clear.clone() & next_up.expr());
        let loading = module.register(
            &format!("loading{number}"),
            register(next_up.expr()).when(start.expr()),
        );
        let next = (faulted.expr() | must_clear).select(Expr::constant(0, held.width), wanted);
        let changes = (start.expr() & next_up.expr()) | (faulted.expr() & loading.expr());
        module.drive(
            held,
            Register {
                initial: region.at_power_up as u64 + 1,
                ..register(next).when(changes)
            },
        );
    }

    let timed_out = timeout_bits.map_or(Expr::flag(false), |bits| {
        let waited = module.declare("waited", bits + 1);
        module.drive(
            waited,
            register(waited.plus(1)).reset_by(!busy.expr() | failed.expr()),
        );
        waited.bit(bits)
    });
    module.drive_wire(
        start,
        earlier.clone() & quiet.expr() & !busy.expr() & !failed.expr(),
    );
    module.drive(request, register(!request.expr()).when(start.expr()));
    module.drive(
        busy,
        register(start.expr() | (busy.expr() & !finished.expr())),
    );
    module.drive(
        failed,
        register(failed.expr() | faulted.expr() | timed_out)
            .reset_by(reset.expr() | switching.expr()),
    );
    let entry = module.register(
        "requested_entry",
        register(Expr::any(entries)).when(start.expr()),
    );
    let is_clear = module.register(
        "requested_clear",
        register(Expr::any(clears)).when(start.expr()),
    );
    module.output("ready", failed.expr() | (!busy.expr() & !earlier));
    for (name, net) in [
        ("failed", failed),
        ("request", request),
        ("entry", entry),
        ("clears", is_clear),
    ] {
        module.output(name, net.expr());
    }
    module
}

/// Two registers against metastability.
pub(super) fn synchronised(module: &mut Module, clock: Net, foreign: Net, name: &str) -> Net {
    ["meta", "synced"].iter().fold(foreign, |net, stage| {
        module.register(
            &format!("{name}_{stage}"),
            Register {
                crossing: true,
                ..Register::new(clock, net.expr())
            },
        )
    })
}
