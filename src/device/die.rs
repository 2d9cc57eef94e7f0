//! One part's geometry. Columns count from 0 at the left; rows (clock regions) and `y` (CLBs) from 0 at the bottom.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Family, Resources, SiteKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Column {
    Logic,
    /// CLBs with a SLICEM.
    Memory,
    Bram,
    Dsp,
    Uram,
    /// The right half of an UltraRAM column.
    UramEdge,
    ClockSpine,
    /// I/O, transceivers, clock management, configuration and other hard blocks.
    Fixed,
}

impl Column {
    pub(super) fn from_letter(letter: char) -> Self {
        match letter {
            'L' => Self::Logic,
            'M' => Self::Memory,
            'B' => Self::Bram,
            'D' => Self::Dsp,
            'U' => Self::Uram,
            'u' => Self::UramEdge,
            'K' => Self::ClockSpine,
            _ => Self::Fixed,
        }
    }

    pub fn site_kind(self) -> Option<SiteKind> {
        match self {
            Self::Logic | Self::Memory => Some(SiteKind::Slice),
            Self::Bram => Some(SiteKind::Bram),
            Self::Dsp => Some(SiteKind::Dsp),
            Self::Uram => Some(SiteKind::Uram),
            Self::UramEdge | Self::ClockSpine | Self::Fixed => None,
        }
    }
}

/// Whole columns by whole rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rect {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Rect {
    /// Each (column, row).
    pub fn cells(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.rows
            .clone()
            .flat_map(|row| self.columns.clone().map(move |column| (column, row)))
    }
}

/// A rectangle without slices, DSP blocks or RAM. It keeps its frames.
#[derive(Clone, Debug)]
pub(crate) struct Hole {
    pub kind: String,
    pub columns: Range<usize>,
    pub y: Range<usize>,
}

#[derive(Clone, Debug)]
pub(crate) struct Device {
    pub part: String,
    /// With package and speed grade, as the vendor's tools want it.
    pub full_name: String,
    /// Whether the user gave the package, or `full_name` has the first that the part comes in.
    pub package_stated: bool,
    pub packages: Vec<String>,
    pub die: String,
    pub source: String,
    pub idcode: Option<u32>,
    pub family: &'static Family,
    pub letters: Vec<char>,
    pub rows: usize,
    /// In CLBs; a smaller part may lack the top of its die.
    pub height: usize,
    pub slr_first_rows: Vec<usize>,
    /// Column and `y` of the configuration port.
    pub port: (usize, usize),
    pub clock_region_first_columns: Vec<usize>,
    pub holes: Vec<Hole>,
    /// A smaller part's cap on the whole design.
    pub(super) limit: Option<Resources>,
    pub(super) column_frames: Vec<u64>,
    /// Rows that a transceiver quad ends early, and its column.
    pub(super) transceiver_ends_row: BTreeMap<usize, usize>,
    /// By column, then `y`.
    pub(super) present: Vec<bool>,
}

impl Device {
    pub fn width(&self) -> usize {
        self.letters.len()
    }

    pub fn column(&self, column: usize) -> Column {
        Column::from_letter(self.letters[column])
    }

    pub fn whole(&self) -> Rect {
        Rect {
            columns: 0..self.width(),
            rows: 0..self.height.div_ceil(self.family.row_height),
        }
    }

    pub fn y_of(&self, rows: &Range<usize>) -> Range<usize> {
        rows.start * self.family.row_height..rows.end * self.family.row_height
    }

    pub(super) fn mark_holes(&mut self) {
        let full = self.rows * self.family.row_height;
        self.present = (0..self.width() * full)
            .map(|cell| cell % full < self.height)
            .collect();
        for hole in &self.holes {
            for column in hole.columns.clone() {
                self.present[column * full..][hole.y.clone()].fill(false);
            }
        }
    }

    /// None of these CLB rows of the column is in a hole or off the part.
    pub fn is_present(&self, column: usize, y: Range<usize>) -> bool {
        let full = self.rows * self.family.row_height;
        y.end <= full
            && self.present[column * full..][y]
                .iter()
                .all(|&present| present)
    }

    /// The columns that have frames in this row.
    pub fn row_length(&self, row: usize) -> usize {
        self.transceiver_ends_row
            .get(&row)
            .map_or(self.width(), |last| last + 1)
    }

    /// Frames of logic and of block RAM content, without interconnect that is counted apart.
    pub fn frames(&self, column: usize, row: usize) -> (u64, u64) {
        match self.transceiver_ends_row.get(&row) {
            Some(&last) if column > last => (0, 0),
            Some(&last) if column == last => {
                (self.family.frames.get(&'G').copied().unwrap_or(0), 0)
            }
            _ if self.column(column) == Column::Bram => {
                (self.column_frames[column], self.family.bram_content_frames)
            }
            _ => (self.column_frames[column], 0),
        }
    }

    pub fn total_frames(&self) -> u64 {
        let die = Rect {
            columns: 0..self.width(),
            rows: 0..self.rows,
        };
        let own: u64 = die
            .cells()
            .map(|(column, row)| self.frames(column, row))
            .map(|(logic, content)| logic + content)
            .sum();
        own + (self.rows * self.width() / 2) as u64 * self.family.interconnect_frames
    }

    /// CLBs in the height of this column's tiles.
    pub fn tile_height(&self, column: usize) -> usize {
        self.column(column)
            .site_kind()
            .map_or(1, |kind| self.tile_shape(kind).height)
    }

    /// What one tile of this column holds.
    pub fn tile_resources(&self, column: usize) -> Resources {
        let slice = &self.family.slice;
        let slices = (slice.across * slice.high) as u64;
        let clb = Resources {
            slices,
            lut: slices * slice.luts,
            ff: slices * slice.ffs,
            ..Resources::default()
        };
        match self.column(column) {
            Column::Logic => clb,
            Column::Memory => Resources {
                lutram: slice.high as u64 * slice.luts,
                ..clb
            },
            Column::Bram => Resources {
                half_brams: 2,
                ..Resources::default()
            },
            Column::Dsp => Resources {
                dsp: 2,
                ..Resources::default()
            },
            Column::Uram => Resources {
                uram: 4,
                ..Resources::default()
            },
            Column::UramEdge | Column::ClockSpine | Column::Fixed => Resources::default(),
        }
    }

    /// The resources of the tiles that are there, and whose every CLB row passes `counts`.
    pub fn count(&self, rect: &Rect, counts: impl Fn(usize, usize) -> bool) -> Resources {
        let in_column = |column: usize| {
            let height = self.tile_height(column);
            let whole = |&y: &usize| {
                self.is_present(column, y..y + height) && (y..y + height).all(|y| counts(column, y))
            };
            let tiles = self.y_of(&rect.rows).step_by(height).filter(whole).count() as u64;
            self.tile_resources(column)
                .zip(Resources::default(), |amount, _| amount * tiles)
        };
        rect.columns.clone().map(in_column).sum()
    }

    pub fn resources(&self, rect: &Rect) -> Resources {
        self.count(rect, |_, _| true)
    }

    /// It is a Zynq.
    pub fn has_processor(&self) -> bool {
        self.holes.iter().any(|hole| hole.kind == "ps")
    }

    /// What a whole design may use.
    pub fn usable(&self) -> Resources {
        let die = self.resources(&self.whole());
        self.limit.map_or(die, |limit| die.zip(limit, u64::min))
    }

    /// DSP blocks in one column of one row.
    pub fn dsp_column_height(&self) -> usize {
        2 * self.family.row_height / self.family.sites.block_height
    }
}
