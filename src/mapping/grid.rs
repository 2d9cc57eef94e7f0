//! The heuristics' working state: regions × modes, and the DSP blocks left in each mode.

use petgraph::unionfind::UnionFind;

use super::{Assignment, Problem};
use crate::ids::RegionId;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub area: u32,
    /// Twice the module's index plus one, or 0; the low bit says that it goes on into the next mode.
    tag: u32,
}

impl Cell {
    pub fn module(self) -> Option<usize> {
        (self.tag as usize / 2).checked_sub(1)
    }

    pub fn continues(self) -> bool {
        self.tag & 1 == 1
    }
}

#[derive(Clone, Debug)]
pub(super) struct Grid<'a> {
    pub problem: &'a Problem,
    pub modes: usize,
    cells: Vec<Cell>,
    /// The largest area in each row.
    pub sizes: Vec<u32>,
    pub on_dsp: Vec<usize>,
    pub dsp_left: Vec<i64>,
}

impl<'a> Grid<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let dsp_left = problem
            .dsp_budget
            .iter()
            .map(|&blocks| i64::from(blocks))
            .collect();
        Self {
            problem,
            modes: problem.mode_count(),
            cells: Vec::new(),
            sizes: Vec::new(),
            on_dsp: Vec::new(),
            dsp_left,
        }
    }

    pub fn rows(&self) -> usize {
        self.sizes.len()
    }

    pub fn add_row(&mut self) -> usize {
        self.cells
            .resize(self.cells.len() + self.modes, Cell::default());
        self.sizes.push(0);
        self.rows() - 1
    }

    pub fn row(&self, row: usize) -> &[Cell] {
        &self.cells[row * self.modes..][..self.modes]
    }

    pub fn two_rows(&mut self, a: usize, b: usize) -> [&mut [Cell]; 2] {
        let span = |row: usize| row * self.modes..(row + 1) * self.modes;
        let spans = [span(a), span(b)];
        self.cells
            .get_disjoint_mut(spans)
            .expect("two different rows")
    }

    pub fn is_used(&self, row: usize) -> bool {
        self.row(row).iter().any(|cell| cell.module().is_some())
    }

    pub fn used_rows(&self) -> usize {
        (0..self.rows()).filter(|&row| self.is_used(row)).count()
    }

    pub fn is_free(&self, row: usize, module: usize) -> bool {
        let cells = self.row(row);
        self.problem.modules[module]
            .mode_indices()
            .all(|mode| cells[mode].module().is_none())
    }

    pub fn place(&mut self, row: usize, index: usize) {
        let module = &self.problem.modules[index];
        for (position, mode) in module.mode_indices().enumerate() {
            let continues = module
                .modes
                .get(position + 1)
                .is_some_and(|next| next.index() == mode + 1);
            let tag = 2 * (index as u32 + 1) + u32::from(continues);
            self.cells[row * self.modes + mode] = Cell {
                area: module.area,
                tag,
            };
        }
        self.sizes[row] = self.sizes[row].max(module.area);
    }

    pub fn lift(&mut self, row: usize, index: usize) {
        let module = &self.problem.modules[index];
        for mode in module.mode_indices() {
            self.cells[row * self.modes + mode] = Cell::default();
        }
        if module.area == self.sizes[row] {
            self.measure(row);
        }
    }

    pub fn measure(&mut self, row: usize) {
        self.sizes[row] = self
            .row(row)
            .iter()
            .map(|cell| cell.area)
            .max()
            .unwrap_or(0);
    }

    pub fn dsp_has_room(&self, index: usize) -> bool {
        let module = &self.problem.modules[index];
        module.dsp.is_some_and(|need| {
            module
                .mode_indices()
                .all(|mode| self.dsp_left[mode] >= i64::from(need))
        })
    }

    pub fn place_on_dsp(&mut self, index: usize) {
        self.charge(index, -1);
        self.on_dsp.push(index);
    }

    pub fn lift_from_dsp(&mut self, index: usize) {
        self.charge(index, 1);
        if let Some(position) = self.on_dsp.iter().rposition(|&module| module == index) {
            self.on_dsp.swap_remove(position);
        }
    }

    fn charge(&mut self, index: usize, sign: i64) {
        let module = &self.problem.modules[index];
        for mode in module.mode_indices() {
            self.dsp_left[mode] += sign * i64::from(module.dsp.unwrap_or(0));
        }
    }

    /// Labels each mode with a piece, such that no module of either row is in two pieces. The rows can
    /// exchange any piece (a Kempe chain of the conflict graph). Labels are below the number of modes.
    pub fn pieces(&self, a: usize, b: usize, intervals: bool, labels: &mut [u32]) {
        let (a, b) = (self.row(a), self.row(b));
        if intervals {
            let mut piece = 0;
            for ((label, a), b) in labels.iter_mut().zip(a).zip(b) {
                *label = piece;
                piece += u32::from(!(a.continues() | b.continues()));
            }
            return;
        }
        let mut joined = UnionFind::<u32>::new(self.modes);
        for (mode, (a, b)) in a.iter().zip(b).enumerate() {
            for module in [a.module(), b.module()].into_iter().flatten() {
                joined.union(mode as u32, self.problem.modules[module].first() as u32);
            }
        }
        labels.copy_from_slice(&joined.into_labeling());
    }

    /// Leaves the sizes to the caller.
    pub fn exchange(&mut self, a: usize, b: usize, chosen: impl Fn(usize) -> bool) {
        let [a, b] = self.two_rows(a, b);
        for (mode, (a, b)) in a.iter_mut().zip(b).enumerate() {
            // A random choice defeats branch prediction, so select instead.
            (*a, *b) = std::hint::select_unpredictable(chosen(mode), (*b, *a), (*a, *b));
        }
    }

    pub fn area(&self) -> u64 {
        self.sizes.iter().map(|&size| u64::from(size)).sum()
    }

    /// Drops the empty rows, then adds empty ones to make `rows`.
    pub fn resize(&mut self, rows: usize) {
        let used: Vec<usize> = (0..self.rows()).filter(|&row| self.is_used(row)).collect();
        self.cells = used
            .iter()
            .flat_map(|&row| self.row(row))
            .copied()
            .collect();
        self.sizes = used.iter().map(|&row| self.sizes[row]).collect();
        while self.rows() < rows {
            self.add_row();
        }
    }

    pub fn assignment(&self) -> Assignment {
        let mut assignment = vec![None; self.problem.modules.len()];
        for row in 0..self.rows() {
            for module in self.row(row).iter().filter_map(|cell| cell.module()) {
                assignment[module] = Some(RegionId::new(row));
            }
        }
        assignment
    }
}
