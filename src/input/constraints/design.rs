//! What the files read so far say of one design.

use super::partitions::Partitions;
use crate::error::Result;
use crate::model::constraints::{ConstraintFormat, Constraints};
use crate::model::pblock::Pblock;

#[derive(Default)]
pub(super) struct StatedDesign {
    pub pblocks: Vec<Pblock>,
    pub partitions: Partitions,
    /// It has area groups, or PlanAhead's commands.
    pub is_for_ise: bool,
}

impl StatedDesign {
    pub fn finish(mut self, notes: Vec<String>) -> Result<Constraints> {
        let format = match self.is_for_ise {
            true => ConstraintFormat::Ucf,
            false => ConstraintFormat::Xdc,
        };
        let marks = self.partitions.apply(&mut self.pblocks)?;
        Ok(Constraints {
            format,
            pblocks: self.pblocks,
            marks,
            notes,
        })
    }
}
