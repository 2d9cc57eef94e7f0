//! A multiplier's constants: in each configuration, a matrix with a row for each output and a
//! column for each input.

use std::fmt;

use index_vec::{IndexVec, index_vec};
use itertools::Itertools;

use crate::error::{Error, Result};
use crate::ids::id;
use crate::units::counted;

id! {
    /// One of the sets of constants that a multiplier switches between, from 0.
    ConfigurationId
}

impl ConfigurationId {
    pub const FIRST: Self = Self::from_raw_unchecked(0);

    /// The ids of so many configurations.
    pub fn up_to(count: usize) -> impl Iterator<Item = Self> + Clone {
        (0..count).map(Self::new)
    }
}

/// By output, then input.
type ConstantMatrix = Vec<Vec<i64>>;

/// All configurations have the same shape.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct MultiplierConstants {
    matrices: IndexVec<ConfigurationId, ConstantMatrix>,
}

impl MultiplierConstants {
    /// One matrix for each configuration.
    pub fn new(matrices: Vec<ConstantMatrix>) -> Result<Self> {
        let constants = Self {
            matrices: IndexVec::from_vec(matrices),
        };
        let outputs = constants.outputs();
        let inputs = constants.inputs();
        let is_misshapen = |matrix: &ConstantMatrix| {
            matrix.len() != outputs || matrix.iter().any(|row| row.len() != inputs)
        };
        let Some(misshapen) = constants.matrices.position(is_misshapen) else {
            return Ok(constants);
        };
        let cause = format!(
            "configuration {} does not have {} of {}",
            misshapen.index(),
            counted(outputs, "output"),
            counted(inputs, "input")
        );
        Err(Error::bad_input(cause)
            .help("give every configuration the same shape; 0 is a constant too"))
    }

    /// One input and one output, with a constant for each configuration.
    pub fn switched(constants: &[i64]) -> Self {
        let matrices = constants.iter().map(|&constant| vec![vec![constant]]);
        Self {
            matrices: matrices.collect(),
        }
    }

    /// One input and one configuration, with a constant for each output.
    pub fn side_by_side(constants: &[i64]) -> Self {
        let matrix = constants.iter().map(|&constant| vec![constant]).collect();
        Self {
            matrices: index_vec![matrix],
        }
    }

    pub fn configurations(&self) -> usize {
        self.matrices.len()
    }

    pub fn outputs(&self) -> usize {
        self.matrices.first().map_or(0, Vec::len)
    }

    pub fn inputs(&self) -> usize {
        self.rows().next().map_or(1, <[i64]>::len)
    }

    /// Of all constants.
    pub fn count(&self) -> usize {
        self.configurations() * self.outputs() * self.inputs()
    }

    /// Every output's constants, one configuration after the other.
    pub fn rows(&self) -> impl Iterator<Item = &[i64]> {
        self.matrices.iter().flatten().map(Vec::as_slice)
    }

    /// For each output, its row in every configuration.
    pub fn by_output(&self) -> impl Iterator<Item = impl Iterator<Item = &[i64]>> {
        let rows_of = |output: usize| self.matrices.iter().map(move |matrix| &matrix[output][..]);
        (0..self.outputs()).map(rows_of)
    }

    /// For each output, the constants that it switches between; `None` with several inputs.
    pub fn switched_by_output(&self) -> Option<Vec<Vec<i64>>> {
        let outputs = self.by_output();
        let constants = outputs.map(|rows| rows.flatten().copied().collect());
        (self.inputs() == 1).then(|| constants.collect())
    }
}

/// As users type them.
impl fmt::Display for MultiplierConstants {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |row: &Vec<i64>| row.iter().join(":");
        let matrix = |matrix: &ConstantMatrix| matrix.iter().map(row).join(",");
        self.matrices.iter().map(matrix).format(";").fmt(formatter)
    }
}
