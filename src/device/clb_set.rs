//! Any shape on a die, as a flag for each column at the height of each CLB.

use std::ops::Range;

use num_integer::Integer;

use super::coordinates::{Clb, ClbRect, ClbRow, DieColumn, Extent};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ClbSet {
    height: usize,
    /// Column after column, each from the bottom.
    flags: Vec<bool>,
}

impl ClbSet {
    /// An empty set, with room for all of `die`.
    pub fn within(die: ClbRect) -> Self {
        Self {
            height: die.y.len(),
            flags: vec![false; die.columns.len() * die.y.len()],
        }
    }

    /// An empty set with the same room as this one.
    pub fn emptied(&self) -> Self {
        Self {
            height: self.height,
            flags: vec![false; self.flags.len()],
        }
    }

    fn position(&self, column: DieColumn, y: ClbRow) -> usize {
        column.index() * self.height + y.index()
    }

    fn positions(&self, column: DieColumn, y: Extent<ClbRow>) -> Range<usize> {
        self.position(column, y.start)..self.position(column, y.end)
    }

    pub fn contains(&self, clb: Clb) -> bool {
        self.flags[self.position(clb.column, clb.y)]
    }

    pub fn contains_any(&self, column: DieColumn, y: Extent<ClbRow>) -> bool {
        self.flags[self.positions(column, y)].contains(&true)
    }

    /// `y` may reach above the die, and is then not all contained.
    pub fn contains_all(&self, column: DieColumn, y: Extent<ClbRow>) -> bool {
        y.end.index() <= self.height && !self.flags[self.positions(column, y)].contains(&false)
    }

    pub fn insert(&mut self, clb: Clb) {
        let position = self.position(clb.column, clb.y);
        self.flags[position] = true;
    }

    pub fn remove(&mut self, clb: Clb) {
        let position = self.position(clb.column, clb.y);
        self.flags[position] = false;
    }

    pub fn insert_rect(&mut self, rect: ClbRect) {
        self.fill(rect, true);
    }

    pub fn remove_rect(&mut self, rect: ClbRect) {
        self.fill(rect, false);
    }

    fn fill(&mut self, rect: ClbRect, flag: bool) {
        for column in rect.columns.iter() {
            let positions = self.positions(column, rect.y);
            self.flags[positions].fill(flag);
        }
    }

    fn clb_at(&self, position: usize) -> Clb {
        let (column, y) = position.div_rem(&self.height);
        Clb {
            column: DieColumn::new(column),
            y: ClbRow::new(y),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Clb> + '_ {
        (0..self.flags.len())
            .filter(|&position| self.flags[position])
            .map(|position| self.clb_at(position))
    }

    /// `None` if the set is empty.
    pub fn bounding_box(&self) -> Option<ClbRect> {
        self.iter()
            .map(|clb| ClbRect::in_column(clb.column, Extent::only(clb.y)))
            .reduce(ClbRect::hull)
    }
}

impl Extend<Clb> for ClbSet {
    fn extend<I: IntoIterator<Item = Clb>>(&mut self, clbs: I) {
        for clb in clbs {
            self.insert(clb);
        }
    }
}
