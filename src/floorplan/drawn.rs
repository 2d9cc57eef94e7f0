//! The sites that a pblock lists, before any snapping.

use std::ops::Range;

use crate::device::{Device, Ownership, Resources, SiteKind, SiteRange};
use crate::model::pblock::{Edit, Pblock};

/// Beginnings of the names of sites other than slices, DSP blocks and RAM.
const HARD_SITES: &[&str] = &[
    "IOB",
    "IPAD",
    "OPAD",
    "ILOGIC",
    "OLOGIC",
    "IDELAY",
    "ODELAY",
    "IODELAY",
    "IN_FIFO",
    "OUT_FIFO",
    "PHASER",
    "PHY_",
    "BUF",
    "MMCM",
    "PLL",
    "DCM",
    "GT",
    "IBUFDS",
    "PCIE",
    "CMAC",
    "ILKN",
    "ICAP",
    "BSCAN",
    "STARTUP",
    "CAPTURE",
    "FRAME_ECC",
    "DNA",
    "EFUSE",
    "USR_ACCESS",
    "DCI",
    "XADC",
    "SYSMON",
    "CONFIG",
    "CFGIO",
    "PS",
    "PMV",
    "BITSLICE",
    "HPIO",
    "HDIO",
    "HRIO",
    "XIPHY",
    "RIU",
    "LAGUNA",
    "HARD_SYNC",
    "BIAS",
    "MTBF",
    "ABUS",
    "FE",
    "HSADC",
    "HSDAC",
    "RFADC",
    "RFDAC",
    "VCU",
    "TEMAC",
    "EMAC",
    "PPC",
    "TIEOFF",
    "AMS",
];

/// One flag for each column and CLB row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Cells {
    height: usize,
    flags: Vec<bool>,
}

impl Cells {
    pub fn none(device: &Device) -> Self {
        let height = device.rows * device.family.row_height;
        Self {
            height,
            flags: vec![false; device.width() * height],
        }
    }

    pub fn get(&self, column: usize, y: usize) -> bool {
        self.flags[column * self.height + y]
    }

    pub fn any(&self, column: usize, y: Range<usize>) -> bool {
        self.flags[column * self.height..][y].contains(&true)
    }

    pub fn set(&mut self, column: usize, y: Range<usize>, flag: bool) {
        self.flags[column * self.height..][y].fill(flag);
    }

    /// Each flagged (column, y).
    pub fn iter(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        (0..self.flags.len())
            .filter(|&cell| self.flags[cell])
            .map(|cell| (cell / self.height, cell % self.height))
    }

    /// The columns and CLB rows of the bounding box.
    pub fn bounds(&self) -> Option<(Range<usize>, Range<usize>)> {
        let cell = |(column, y): (usize, usize)| (column..column + 1, y..y + 1);
        let hull = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        self.iter()
            .map(cell)
            .reduce(|a, b| (hull(a.0, b.0), hull(a.1, b.1)))
    }

    pub fn resources(&self, device: &Device) -> Resources {
        device.count(&device.whole(), |column, y| self.get(column, y))
    }
}

pub(super) struct Drawn {
    /// Tiles with every site listed, and with any.
    pub whole: Cells,
    pub touched: Cells,
    pub resources: Resources,
    /// I/O, clocking or hard blocks are listed. We do not know their places.
    pub hard_sites: bool,
    pub problems: Vec<String>,
    pub warnings: Vec<String>,
}

impl Drawn {
    pub fn new(device: &Device, pblock: &Pblock) -> Self {
        let none = Cells::none(device);
        let mut drawn = Self {
            whole: none.clone(),
            touched: none,
            resources: Resources::default(),
            hard_sites: false,
            problems: Vec::new(),
            warnings: Vec::new(),
        };
        let mut edits: Vec<(bool, SiteRange)> = Vec::new();
        for edit in &pblock.edits {
            let (Edit::Add(range) | Edit::Remove(range)) = edit;
            let add = matches!(edit, Edit::Add(_));
            let ranges = drawn.expand(device, range, add);
            edits.retain(|(_, earlier)| {
                add || device.site_kind(&earlier.prefix).is_some() || !contains(range, earlier)
            });
            edits.extend(ranges.into_iter().map(|range| (add, range)));
        }
        for (_, range) in edits
            .iter()
            .filter(|(add, range)| *add && device.site_kind(&range.prefix).is_none())
        {
            drawn.judge_other_site(device, range);
        }
        for kind in SiteKind::ALL {
            drawn.paint(device, kind, &edits);
        }
        drawn
    }

    fn expand(&mut self, device: &Device, range: &SiteRange, add: bool) -> Vec<SiteRange> {
        if range.prefix != "CLOCKREGION" {
            return vec![range.clone()];
        }
        let Some(rect) = device.clock_regions(range) else {
            let (x, y) = (
                device.clock_region_first_columns.len() - 1,
                device.whole().rows.end - 1,
            );
            self.problems.push(format!(
                "{range} leaves the die, which ends at CLOCKREGION_X{x}Y{y}"
            ));
            return Vec::new();
        };
        self.hard_sites |= add;
        if add && device.family.ownership != Ownership::Units {
            self.warnings.push(format!(
                "{range} takes in I/O and clock sites, which must stay static on {}; only its slices, DSP blocks and RAM are counted",
                device.family.title
            ));
        }
        device.rect_ranges(&rect)
    }

    fn judge_other_site(&mut self, device: &Device, range: &SiteRange) {
        let title = &device.family.title;
        if !HARD_SITES.iter().any(|name| range.prefix.starts_with(name)) {
            let names: Vec<String> = SiteKind::ALL
                .iter()
                .filter_map(|&kind| Some(device.numbering(kind)?.prefix))
                .collect();
            self.problems.push(format!(
                "{range}: {title} has no {} sites; it has {}",
                range.prefix,
                names.join(", ")
            ));
        } else if device.family.ownership == Ownership::Units {
            self.hard_sites = true;
        } else {
            self.problems.push(format!("{range} cannot be reconfigured: on {title} only slices, DSP blocks and block RAM can"));
        }
    }

    fn paint(&mut self, device: &Device, kind: SiteKind, edits: &[(bool, SiteRange)]) {
        let Some(numbering) = device.numbering(kind) else {
            return;
        };
        let shape = numbering.shape;
        let (width, height) = (
            numbering.columns.len() * shape.across,
            numbering.tiles.len() * shape.stacked,
        );
        let mut listed = vec![false; width * height];
        for (add, range) in edits
            .iter()
            .filter(|edit| device.site_kind(&edit.1.prefix) == Some(kind))
        {
            if *range.x.end() >= width || *range.y.end() >= height {
                let all = numbering.range(&(0..device.width()), &(0..device.height));
                self.problems.push(format!(
                    "{range} leaves the die, which has {}",
                    all.map_or("no such sites".into(), |all| all.to_string())
                ));
            }
            for x in *range.x.start()..width.min(range.x.end() + 1) {
                listed[x * height..][height.min(*range.y.start())..height.min(range.y.end() + 1)]
                    .fill(*add);
            }
        }
        let mut halves = 0;
        for (x, y) in (0..width)
            .step_by(shape.across)
            .flat_map(|x| (0..height).step_by(shape.stacked).map(move |y| (x, y)))
        {
            let count = |x: usize| {
                listed[x * height + y..][..shape.stacked]
                    .iter()
                    .filter(|&&listed| listed)
                    .count() as u64
            };
            let (sites, all) = (
                (x..x + shape.across).map(count).sum::<u64>(),
                (shape.across * shape.stacked) as u64,
            );
            let Some((column, rows)) = numbering
                .locate(x, y)
                .filter(|(column, rows)| sites > 0 && device.is_present(*column, rows.clone()))
            else {
                continue;
            };
            let tile = device.tile_resources(column);
            // Both names of a block RAM list the same tile, and its halves are painted first.
            if kind != SiteKind::Bram || !self.whole.get(column, rows.start) {
                halves += u64::from(kind == SiteKind::Bram && self.touched.get(column, rows.start));
                let lutram = tile.lutram * count(x) / shape.stacked as u64;
                self.resources += Resources {
                    lutram,
                    ..tile.zip(tile, |amount, _| amount * sites / all)
                };
            }
            self.touched.set(column, rows.clone(), true);
            if sites == all {
                self.whole.set(column, rows, true);
            }
        }
        self.resources.half_brams -= halves;
    }
}

fn contains(outer: &SiteRange, inner: &SiteRange) -> bool {
    let within = |outer: &std::ops::RangeInclusive<usize>,
                  inner: &std::ops::RangeInclusive<usize>| {
        outer.contains(inner.start()) && outer.contains(inner.end())
    };
    outer.prefix == inner.prefix && within(&outer.x, &inner.x) && within(&outer.y, &inner.y)
}
