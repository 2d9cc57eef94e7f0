//! A mode's `taps:`: a list of numbers, or the rows of a mask.

use itertools::Itertools;
use schemars::{Schema, SchemaGenerator};

use crate::error::{Error, Result};
use crate::input::yaml::node::Node;
use crate::input::yaml::{Field, OneOrMany, Value, field};
use crate::model::draft::GivenTaps;
use crate::units::counted;

#[derive(Clone)]
pub(super) struct TapList {
    list: Node,
    /// Taps or rows.
    items: Vec<Node>,
}
field!(TapList);

impl Field for TapList {
    fn read(node: &Node) -> Result<Self> {
        Ok(Self {
            list: node.clone(),
            items: node.list()?,
        })
    }

    fn schema(generator: &mut SchemaGenerator) -> Schema {
        generator.subschema_for::<Vec<OneOrMany<f64>>>()
    }
}

impl TapList {
    fn has_rows(&self) -> bool {
        self.items.iter().any(Node::is_list)
    }

    pub fn require_flat(&self) -> Result<()> {
        if self.has_rows() {
            let error = self
                .list
                .error("`taps` has rows, and the design has no `image_width`");
            return Err(error.help("add it for a 2-D mask, or write one flat list"));
        }
        Ok(())
    }

    pub fn taps(&self) -> Result<GivenTaps> {
        let rows: Vec<Vec<Node>> = if self.has_rows() {
            self.items.iter().map(Node::list).try_collect()?
        } else {
            vec![self.items.clone()]
        };
        let columns = common_length(&rows.iter().map(Vec::len).collect_vec(), &self.list)?;
        if columns == 0 {
            return Err(self.list.error("`taps` is empty").help("list at least one"));
        }
        let taps = || rows.iter().flatten();
        Ok(GivenTaps {
            values: taps().map(Node::number).try_collect()?,
            columns,
            is_complex: false,
            written_real: taps().any(|tap| matches!(tap.value(), Value::Real(_))),
        })
    }

    /// As the imaginary parts of `real`.
    pub fn beside(&self, real: &Self) -> Result<GivenTaps> {
        if self.has_rows() || real.has_rows() {
            let error = self.list.error("a 2-D mask cannot have complex taps");
            return Err(error.help("write `taps` and `imaginary_taps` as flat lists"));
        }
        let taps = real.taps()?.with_imaginary(self.taps()?);
        taps.map_err(|error| self.list.blame(error))
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// `tap` counts through the rows.
    pub fn blame_tap(&self, tap: usize, error: Error) -> Error {
        match self.items.iter().flat_map(Node::one_or_more).nth(tap) {
            Some(tap) => tap.blame(error),
            None => self.list.blame(error),
        }
    }
}

/// The length that all the rows of a mask have. There is at least one row.
pub(super) fn common_length(rows: &[usize], mask: &Node) -> Result<usize> {
    let first = rows[0];
    match rows.iter().zip(1..).find(|&(&length, _)| length != first) {
        None => Ok(first),
        Some((length, row)) => Err(mask
            .error(format!(
                "row {row} of the mask has {}, and row 1 has {first}",
                counted(length, "tap")
            ))
            .help("fill the rows with zeros")),
    }
}
