//! One path, summed up for people.

use std::fmt;

use super::budget::USUAL_LOADS;
use crate::device::{CellDelays, Nanoseconds};
use crate::units::{counted, grouped, listed};

/// More of the signals on a path would not help to find it.
const MOST_SIGNALS_NAMED: usize = 3;

/// What most limits a clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bottleneck {
    /// Levels of LUTs.
    Logic,
    FanOut,
    CarryChain,
    /// The slow output of a shift register or a memory.
    Memory,
    RatedDsp,
    RatedBlockRam,
    RatedShiftRegister,
    RatedClockNetwork,
}

/// From a register to the output of some cell.
#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// With its kind, as "the shift register `x7`".
    pub start: String,
    /// How much later than a flip-flop's its output comes.
    pub late_start: Nanoseconds,
    pub luts: u32,
    pub carry_cells: u32,
    pub in_carry_chains: Nanoseconds,
    /// The named signals after the start.
    pub passes: Vec<String>,
    pub busiest: Option<BusyNet>,
}

#[derive(Clone, Debug)]
pub(super) struct BusyNet {
    pub name: Option<String>,
    pub loads: u32,
}

impl Route {
    pub fn pass_net(&mut self, name: Option<&str>, loads: u32) {
        if loads > self.most_loads() {
            let name = name.map(str::to_owned);
            self.busiest = Some(BusyNet { name, loads });
        }
    }

    fn most_loads(&self) -> u32 {
        self.busiest.as_ref().map_or(0, |net| net.loads)
    }

    /// What adds the most to the shortest path there is, which is one LUT between flip-flops.
    pub fn bottleneck(&self, delays: &CellDelays) -> Bottleneck {
        let usual_net = delays.net_with(USUAL_LOADS);
        let more_levels = f64::from(self.luts.saturating_sub(1));
        let shares = [
            (Bottleneck::Memory, self.late_start),
            (
                Bottleneck::FanOut,
                delays.net_with(self.most_loads()) - usual_net,
            ),
            (Bottleneck::CarryChain, self.in_carry_chains),
            (Bottleneck::Logic, (delays.lut + usual_net) * more_levels),
        ];
        let largest = shares
            .into_iter()
            .max_by(|first, second| first.1.total_cmp(second.1));
        largest.map_or(Bottleneck::Logic, |(cause, _)| cause)
    }

    /// As "from `a`, through 2 LUTs (`b`), to the enable of `c`; `b` has 300 loads".
    pub fn described(&self, end: &str) -> String {
        let mut line = format!("from {}", self.start);
        let cells = [(self.luts, "LUT"), (self.carry_cells, "carry cell")];
        let present = cells.into_iter().filter(|(count, _)| *count > 0);
        let cells: Vec<String> = present.map(|(count, kind)| counted(count, kind)).collect();
        if !cells.is_empty() {
            line += &format!(", through {}{},", listed(&cells), self.waypoints());
        }
        line += &format!(" to {end}");
        match &self.busiest {
            Some(net) if net.loads > USUAL_LOADS => format!("{line}; {net}"),
            _ => line,
        }
    }

    fn waypoints(&self) -> String {
        let named = &self.passes[..self.passes.len().min(MOST_SIGNALS_NAMED)];
        if named.is_empty() {
            String::new()
        } else {
            format!(" (`{}`)", named.join("`, `"))
        }
    }
}

impl fmt::Display for BusyNet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let loads = grouped(self.loads.into());
        match &self.name {
            Some(name) => write!(formatter, "`{name}` has {loads} loads"),
            None => write!(formatter, "one of its nets has {loads} loads"),
        }
    }
}
