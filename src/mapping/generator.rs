//! The random instances of Gholamipour et al. (2011), section 6.3.

use std::ops::Range;

use index_vec::IndexVec;
use rand::RngExt;

use crate::budget::seeded;
use crate::ids::ModeId;
use crate::model::module_table::{Problem, TableModule, counted_from_one};
use crate::model::study::RandomTable;

/// The report gives no DSP needs; ours are one block for every so many units of area.
const AREA_PER_BLOCK: Range<f64> = 5.0..12.0;

pub(crate) fn generate(table: &RandomTable) -> Problem {
    let mut random = seeded(table.seed);
    let mut modules = IndexVec::new();
    for _ in 0..table.rows {
        let mut start = 0;
        for end in 1..=table.modes {
            let is_cut = end == table.modes || random.random_bool(table.split);
            if !is_cut {
                continue;
            }
            let area = random.random_range(1..=table.max_area);
            let blocks = f64::from(area) / random.random_range(AREA_PER_BLOCK);
            modules.push(TableModule {
                name: format!("m{}", counted_from_one(modules.next_idx())),
                modes: (start..end).map(ModeId::new).collect(),
                area,
                dsp: Some(blocks.round().max(1.0) as u32),
            });
            start = end;
        }
    }
    Problem::new(modules, table.modes)
}
