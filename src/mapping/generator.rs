//! The random instances of Gholamipour et al. (2011), section 6.3.

use rand::RngExt;

use super::{Module, Problem};
use crate::budget::seeded;
use crate::ids::ModeId;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Generator {
    pub rows: usize,
    pub modes: usize,
    /// The chance that a row is cut between two modes.
    pub split: f64,
    pub max_area: u32,
}

impl Generator {
    /// The report gives no DSP needs; ours are one block for every 5 to 12 units of area.
    pub fn generate(&self, seed: u64) -> Problem {
        let mut random = seeded(seed);
        let mut modules = Vec::new();
        for _ in 0..self.rows {
            let mut first = 0;
            for end in 1..=self.modes {
                if end == self.modes || random.random_bool(self.split) {
                    let area = random.random_range(1..=self.max_area);
                    let dsp = (f64::from(area) / random.random_range(5.0..12.0))
                        .round()
                        .max(1.0) as u32;
                    let name = format!("m{}", modules.len() + 1);
                    modules.push(Module {
                        name,
                        modes: (first..end).map(ModeId::new).collect(),
                        area,
                        dsp: Some(dsp),
                    });
                    first = end;
                }
            }
        }
        Problem::new(modules, self.modes)
    }
}
