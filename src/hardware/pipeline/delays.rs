//! Copies of signals that arrive later. `slot_d3` is `slot`, three clocks on.

use std::collections::BTreeMap;

use crate::netlist::{Expr, Module, Net};

pub(in crate::hardware) struct Delays {
    clock: Net,
    /// By the signal that is delayed, and by how many clocks.
    copies: BTreeMap<(Net, u32), Net>,
    /// For each copy, the signal that it started as, and its whole delay.
    origins: BTreeMap<Net, (Net, u32)>,
}

impl Delays {
    pub fn new(clock: Net) -> Self {
        Self {
            clock,
            copies: BTreeMap::new(),
            origins: BTreeMap::new(),
        }
    }

    /// Takes `net` from stage `from` to stage `to`, carrying on from the longest delay of it that
    /// there is already.
    pub fn carry(&mut self, module: &mut Module, net: Net, from: u32, to: u32) -> Net {
        let clocks = to - from;
        let nearest = self.copies.range((net, 0)..=(net, clocks)).next_back();
        let (had, source) = nearest.map_or((0, net), |(&(_, had), &copy)| (had, copy));
        if had == clocks {
            return source;
        }
        let (origin, earlier) = self.origins.get(&source).copied().unwrap_or((source, 0));
        let base = module.signal(origin).name.clone();
        let name = |delay: u32| format!("{base}_d{}", earlier + delay);
        module.stage(to, "delays");
        let copy = module.delayed(name, self.clock, source, &Expr::flag(true), clocks - had);
        self.copies.insert((net, clocks), copy);
        self.origins.insert(copy, (origin, earlier + clocks - had));
        copy
    }

    /// The signal that `net` is a late copy of, or else itself.
    pub fn origin(&self, net: Net) -> Net {
        self.origins.get(&net).map_or(net, |&(origin, _)| origin)
    }
}
