//! Site names, such as `SLICE_X4Y150`, to and from columns and CLB rows.

use std::fmt;
use std::ops::{Range, RangeInclusive};

use super::{Device, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SiteKind {
    Slice,
    Dsp,
    HalfBram,
    Bram,
    Uram,
}

impl SiteKind {
    pub const ALL: [Self; 5] = [
        Self::Slice,
        Self::Dsp,
        Self::HalfBram,
        Self::Bram,
        Self::Uram,
    ];
}

/// A tile is `height` CLBs high and holds `across` × `stacked` sites.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TileShape {
    pub height: usize,
    pub across: usize,
    pub stacked: usize,
}

/// Sites by name, whether or not a part has them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct SiteRange {
    pub prefix: String,
    pub x: RangeInclusive<usize>,
    pub y: RangeInclusive<usize>,
}

impl SiteRange {
    /// `SLICE_X0Y0:SLICE_X3Y49` with its corners in any order, or a single site.
    pub fn parse(text: &str) -> Option<Self> {
        fn site(text: &str) -> Option<(String, usize, usize)> {
            let text = text.trim().to_ascii_uppercase();
            let (prefix, place) = text.rsplit_once("_X")?;
            let (x, y) = place.split_once('Y')?;
            let [x, y] =
                [x, y].map(|digits| digits.parse::<u32>().ok().map(|number| number as usize));
            let named = !prefix.is_empty()
                && prefix
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || c == '_');
            named.then_some((prefix.to_owned(), x?, y?))
        }
        let (from, to) = text.split_once(':').unwrap_or((text, text));
        let (from, to) = (site(from)?, site(to)?);
        (from.0 == to.0).then(|| Self {
            prefix: from.0,
            x: from.1.min(to.1)..=from.1.max(to.1),
            y: from.2.min(to.2)..=from.2.max(to.2),
        })
    }
}

impl fmt::Display for SiteRange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{0}_X{1}Y{2}:{0}_X{3}Y{4}",
            self.prefix,
            self.x.start(),
            self.y.start(),
            self.x.end(),
            self.y.end()
        )
    }
}

/// How one kind of site is numbered. Columns and bottom rows without any such site take no number.
#[derive(Clone, Debug)]
pub(crate) struct Numbering {
    pub prefix: String,
    pub shape: TileShape,
    pub columns: Vec<usize>,
    /// The numbered tiles, counted from the bottom of the die.
    pub tiles: Range<usize>,
}

impl Numbering {
    /// The sites of these columns and CLB rows, which must start and end on tiles.
    pub fn range(&self, columns: &Range<usize>, y: &Range<usize>) -> Option<SiteRange> {
        let [left, right] = [columns.start, columns.end]
            .map(|edge| self.columns.partition_point(|&column| column < edge));
        let [bottom, top] = [y.start, y.end].map(|edge| {
            (edge / self.shape.height).clamp(self.tiles.start, self.tiles.end) - self.tiles.start
        });
        (left < right && bottom < top).then(|| SiteRange {
            prefix: self.prefix.clone(),
            x: left * self.shape.across..=right * self.shape.across - 1,
            y: bottom * self.shape.stacked..=top * self.shape.stacked - 1,
        })
    }

    /// A site's column and CLB rows.
    pub fn locate(&self, x: usize, y: usize) -> Option<(usize, Range<usize>)> {
        let tile = Some(self.tiles.start + y / self.shape.stacked)
            .filter(|tile| self.tiles.contains(tile))?;
        Some((
            *self.columns.get(x / self.shape.across)?,
            tile * self.shape.height..(tile + 1) * self.shape.height,
        ))
    }
}

impl Device {
    pub(super) fn tile_shape(&self, kind: SiteKind) -> TileShape {
        let (slice, height) = (&self.family.slice, self.family.sites.block_height);
        match kind {
            SiteKind::Slice => TileShape {
                height: 1,
                across: slice.across,
                stacked: slice.high,
            },
            SiteKind::Dsp | SiteKind::HalfBram => TileShape {
                height,
                across: 1,
                stacked: 2,
            },
            SiteKind::Bram => TileShape {
                height,
                across: 1,
                stacked: 1,
            },
            SiteKind::Uram => TileShape {
                height: 3 * height,
                across: 1,
                stacked: 4,
            },
        }
    }

    fn site_prefix(&self, kind: SiteKind) -> Option<&str> {
        let names = &self.family.sites;
        match kind {
            SiteKind::Slice => Some("SLICE"),
            SiteKind::Dsp => Some(&names.dsp),
            SiteKind::HalfBram => names.half_bram.as_deref(),
            SiteKind::Bram => Some(&names.bram),
            SiteKind::Uram => names.uram.as_deref(),
        }
    }

    pub fn site_kind(&self, prefix: &str) -> Option<SiteKind> {
        let alias = self
            .family
            .sites
            .aliases
            .iter()
            .any(|alias| alias == prefix)
            .then_some(SiteKind::Bram);
        SiteKind::ALL
            .into_iter()
            .find(|&kind| self.site_prefix(kind) == Some(prefix))
            .or(alias)
    }

    /// `None` if the family has no such sites.
    pub fn numbering(&self, kind: SiteKind) -> Option<Numbering> {
        let shape = self.tile_shape(kind);
        let housed = if kind == SiteKind::HalfBram {
            SiteKind::Bram
        } else {
            kind
        };
        let count = self.height / shape.height;
        let first_tile = |column: usize| {
            (0..count).find(|tile| {
                self.is_present(column, tile * shape.height..(tile + 1) * shape.height)
            })
        };
        let of_kind =
            (0..self.width()).filter(|&column| self.column(column).site_kind() == Some(housed));
        let (columns, firsts): (Vec<usize>, Vec<usize>) = of_kind
            .filter_map(|column| Some((column, first_tile(column)?)))
            .unzip();
        let tiles = firsts.into_iter().min().unwrap_or(0)..count;
        Some(Numbering {
            prefix: self.site_prefix(kind)?.to_owned(),
            shape,
            columns,
            tiles,
        })
    }

    /// One range for each kind of site in these columns and CLB rows.
    pub fn ranges(&self, columns: &Range<usize>, y: &Range<usize>) -> Vec<SiteRange> {
        let listed = SiteKind::ALL
            .into_iter()
            .filter(|&kind| kind != SiteKind::HalfBram || !self.family.sites.halves_implied);
        listed
            .filter_map(|kind| self.numbering(kind)?.range(columns, y))
            .collect()
    }

    pub fn rect_ranges(&self, rect: &Rect) -> Vec<SiteRange> {
        self.ranges(&rect.columns, &self.y_of(&rect.rows))
    }

    /// The rectangle of a `CLOCKREGION` range, if the part has all of it.
    pub fn clock_regions(&self, range: &SiteRange) -> Option<Rect> {
        let starts = &self.clock_region_first_columns;
        let on_die = *range.x.end() < starts.len() && *range.y.end() < self.whole().rows.end;
        on_die.then(|| Rect {
            columns: starts[*range.x.start()]
                ..starts
                    .get(range.x.end() + 1)
                    .copied()
                    .unwrap_or(self.width()),
            rows: *range.y.start()..range.y.end() + 1,
        })
    }
}
