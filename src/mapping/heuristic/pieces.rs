//! Cuts two regions into pieces: sets of modes such that no module of either region is in two.
//! The regions can exchange any piece, which is a Kempe chain of the conflict graph.

use std::hint::select_unpredictable;

use index_vec::{IndexSlice, IndexVec, index_vec};
use petgraph::unionfind::UnionFind;

use super::grid::{GridCell, RegionGrid};
use crate::ids::{ModeId, RegionId, id};
use crate::model::module_table::Problem;

id! {
    /// A piece of two regions. There are no more pieces than modes.
    PieceId
}

/// The largest areas that a piece has in the larger and in the smaller of its two regions.
#[derive(Clone, Copy, Default)]
pub(super) struct PiecePeaks {
    pub in_larger: u32,
    pub in_smaller: u32,
}

impl PiecePeaks {
    /// Of one mode.
    fn of_cells(larger: GridCell, smaller: GridCell) -> Self {
        Self {
            in_larger: larger.area,
            in_smaller: smaller.area,
        }
    }

    /// Of two pieces together.
    pub fn max(self, other: Self) -> Self {
        Self {
            in_larger: self.in_larger.max(other.in_larger),
            in_smaller: self.in_smaller.max(other.in_smaller),
        }
    }

    /// The least size that the piece leaves to the smaller region, whichever way it lies.
    pub fn lesser(self) -> u32 {
        self.in_larger.min(self.in_smaller)
    }

    /// The other way round or as it is, without a branch.
    pub fn swapped_if(self, condition: bool) -> Self {
        Self {
            in_larger: select_unpredictable(condition, self.in_smaller, self.in_larger),
            in_smaller: select_unpredictable(condition, self.in_larger, self.in_smaller),
        }
    }

    /// Itself or zeros, without a branch.
    fn kept_if(self, condition: bool) -> Self {
        let mask = u32::from(condition).wrapping_neg();
        Self {
            in_larger: self.in_larger & mask,
            in_smaller: self.in_smaller & mask,
        }
    }
}

/// The latest cut. Its buffers are used again for every move.
pub(super) struct Pieces {
    /// Every module is a run of modes, and so is every piece.
    only_runs: bool,
    of_mode: IndexVec<ModeId, PieceId>,
    peaks: IndexVec<PieceId, PiecePeaks>,
    /// How many of `peaks` belong to the latest measured cut.
    measured: usize,
}

impl Pieces {
    pub fn new(problem: &Problem) -> Self {
        Self {
            only_runs: problem.has_only_runs(),
            of_mode: index_vec![PieceId::new(0); problem.mode_count()],
            peaks: index_vec![PiecePeaks::default(); problem.mode_count()],
            measured: 0,
        }
    }

    /// Each mode's piece.
    pub fn of_mode(&self) -> &IndexSlice<ModeId, [PieceId]> {
        &self.of_mode
    }

    /// Each piece's peaks, after [`Self::cut_and_measure`].
    pub fn peaks(&self) -> &[PiecePeaks] {
        &self.peaks.raw[..self.measured]
    }

    pub fn cut(&mut self, grid: &RegionGrid<'_>, regions: [RegionId; 2]) {
        if self.only_runs {
            self.cut_runs(grid, regions);
        } else {
            self.cut_sets(grid, regions);
        }
    }

    /// `regions` are the larger and then the smaller.
    pub fn cut_and_measure(&mut self, grid: &RegionGrid<'_>, regions: [RegionId; 2]) {
        if self.only_runs {
            return self.cut_and_measure_runs(grid, regions);
        }
        self.cut_sets(grid, regions);
        self.peaks.raw.fill(PiecePeaks::default());
        for ((&larger, &smaller), &piece) in side_by_side(grid, regions).zip(&self.of_mode) {
            self.peaks[piece] = self.peaks[piece].max(PiecePeaks::of_cells(larger, smaller));
        }
        self.measured = self.peaks.len();
    }

    /// A piece ends wherever the modules of both regions do.
    fn cut_runs(&mut self, grid: &RegionGrid<'_>, regions: [RegionId; 2]) {
        let mut piece = 0;
        for ((one, other), of_mode) in side_by_side(grid, regions).zip(&mut self.of_mode) {
            *of_mode = PieceId::from_raw_unchecked(piece);
            let goes_on = one.continues() | other.continues();
            piece += u32::from(!goes_on);
        }
    }

    /// The hot loop of the search: cutting and measuring in one pass, without a branch.
    fn cut_and_measure_runs(&mut self, grid: &RegionGrid<'_>, regions: [RegionId; 2]) {
        let all_peaks = self.peaks.as_raw_slice_mut();
        let mut piece = 0;
        let mut peaks = PiecePeaks::default();
        for ((&larger, &smaller), of_mode) in side_by_side(grid, regions).zip(&mut self.of_mode) {
            peaks = peaks.max(PiecePeaks::of_cells(larger, smaller));
            all_peaks[piece] = peaks;
            *of_mode = PieceId::from_usize_unchecked(piece);
            let goes_on = larger.continues() | smaller.continues();
            piece += usize::from(!goes_on);
            peaks = peaks.kept_if(goes_on);
        }
        self.measured = piece;
    }

    /// Joins all the modes of each module. A piece is numbered after one of its modes.
    fn cut_sets(&mut self, grid: &RegionGrid<'_>, regions: [RegionId; 2]) {
        let mut joined = UnionFind::<u32>::new(grid.mode_count());
        for (mode, (one, other)) in (0..).zip(side_by_side(grid, regions)) {
            for module in [one.module(), other.module()].into_iter().flatten() {
                joined.union(mode, grid.problem.modules[module].first_mode().raw());
            }
        }
        for (of_mode, root) in self.of_mode.iter_mut().zip(joined.into_labeling()) {
            *of_mode = PieceId::from_raw_unchecked(root);
        }
    }
}

/// The two regions' cells, mode by mode.
fn side_by_side<'g>(
    grid: &'g RegionGrid<'_>,
    [one, other]: [RegionId; 2],
) -> impl Iterator<Item = (&'g GridCell, &'g GridCell)> {
    grid.row(one).iter().zip(grid.row(other).iter())
}
