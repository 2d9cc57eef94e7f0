//! A picture of the die with its regions. Lengths are in pixels.

use std::collections::BTreeSet;

use strum::VariantArray;

use super::svg::{Anchor, Colour, Svg, SvgPoint, SvgRect, shortened};
use crate::device::{ClbRect, ColumnKind, Device, DieCell, Extent, Footprint, Hole, Rect};
use crate::report::floorplan::StaticPblockReport;
use crate::report::regions::RegionReport;

/// Sets a label off from the lines that run behind it.
const HALO: &str = r##"paint-order="stroke" stroke="#fff" stroke-width="3" stroke-opacity="0.8""##;

const DIE_WIDTH: f64 = 900.0;
const ROW_HEIGHT: f64 = 120.0;
const MAX_DIE_HEIGHT: f64 = 720.0;
/// The left margin holds the rows' names.
const LEFT_MARGIN: f64 = 30.0;
const MARGIN: f64 = 4.0;
const LEGEND_HEIGHT: f64 = 32.0;
const SWATCH_SIZE: f64 = 12.0;
/// Between a label and what it names.
const LABEL_GAP: f64 = 5.0;
const LEGEND_GAP: f64 = 21.0;
const LINE_HEIGHT: f64 = 16.0;
/// The width allowed for a letter. It is more where text must not overflow.
const LEGEND_LETTER: f64 = 6.5;
const REGION_LETTER: f64 = 7.0;
const ROOMY_REGION_LETTER: f64 = 7.5;
const HOLE_LETTER: f64 = 8.0;
const REGION_STROKE: f64 = 2.0;
const LINE_COLOUR: &str = "#8892a0";

/// `avoid` holds the cells that regions were kept out of.
pub(crate) fn die_picture(
    device: &Device,
    regions: &[RegionReport],
    static_pblocks: &[StaticPblockReport],
    avoid: &BTreeSet<DieCell>,
) -> String {
    let patch = |name: &str, ranges: &[String], footprint: &Footprint, colour| Patch {
        rects: footprint.rects(),
        colour,
        label: name.to_owned(),
        title: format!("{name}: {}", ranges.join(" ")),
    };
    let mut patches = Vec::new();
    for region in regions {
        let colour = Colour::nth(patches.len());
        patches.push(patch(
            &region.name,
            &region.ranges,
            &region.footprint,
            colour,
        ));
    }
    for pblock in static_pblocks {
        let colour = Colour::nth(patches.len());
        let name = format!("{} (static)", pblock.name);
        patches.push(patch(&name, &pblock.ranges, &pblock.footprint, colour));
    }
    let description = format!("Regions on {}", device.part);
    patched_die(device, &patches, avoid, &description)
}

/// A shape that is drawn over the die.
pub(super) struct Patch {
    /// They do not overlap.
    pub rects: Vec<Rect>,
    pub colour: Colour,
    pub label: String,
    /// It shows on hovering.
    pub title: String,
}

pub(super) fn patched_die(
    device: &Device,
    patches: &[Patch],
    avoid: &BTreeSet<DieCell>,
    description: &str,
) -> String {
    let mut picture = DiePicture {
        device,
        die_height: (device.rows().len() as f64 * ROW_HEIGHT).min(MAX_DIE_HEIGHT),
        svg: Svg::default(),
    };
    picture.draw_columns();
    picture.draw_rows();
    for hole in &device.holes {
        picture.draw_hole(hole);
    }
    picture.draw_kept_out(avoid);
    for patch in patches {
        picture.draw_patch(patch);
    }
    picture.draw_legend(&shades_in_use(device, avoid));
    picture.svg.finish(
        LEFT_MARGIN + DIE_WIDTH + MARGIN,
        MARGIN + picture.die_height + LEGEND_HEIGHT,
        description,
    )
}

/// What the colours stand for, in the legend's order and words.
#[derive(Clone, Copy, PartialEq, Eq, strum::IntoStaticStr, VariantArray)]
enum Shade {
    #[strum(serialize = "logic")]
    Logic,
    #[strum(serialize = "logic with SLICEM")]
    Memory,
    #[strum(serialize = "block RAM")]
    Bram,
    #[strum(serialize = "DSP")]
    Dsp,
    #[strum(serialize = "UltraRAM")]
    Uram,
    #[strum(serialize = "I/O, clocks, hard blocks")]
    Fixed,
    #[strum(serialize = "kept out")]
    KeptOut,
}

impl Shade {
    fn of(column: ColumnKind) -> Self {
        match column {
            ColumnKind::Logic => Self::Logic,
            ColumnKind::Memory => Self::Memory,
            ColumnKind::Bram => Self::Bram,
            ColumnKind::Dsp => Self::Dsp,
            ColumnKind::Uram | ColumnKind::UramEdge => Self::Uram,
            ColumnKind::ClockSpine | ColumnKind::Fixed => Self::Fixed,
        }
    }

    fn fill(self) -> String {
        let colour = match self {
            Self::Logic => "#eef1f5",
            Self::Memory => "#dde3eb",
            Self::Bram => "#f3d9c4",
            Self::Dsp => "#c9e7d5",
            Self::Uram => "#e3d3ee",
            Self::Fixed => "#b4bcc7",
            Self::KeptOut => "#8c5a66",
        };
        format!(r#"fill="{colour}""#)
    }
}

fn shades_in_use(device: &Device, avoid: &BTreeSet<DieCell>) -> Vec<Shade> {
    let is_in_use = |shade: &Shade| match shade {
        Shade::Uram => device.has_column(ColumnKind::Uram, device.columns()),
        Shade::KeptOut => !avoid.is_empty(),
        _ => true,
    };
    Shade::VARIANTS.iter().copied().filter(is_in_use).collect()
}

struct DiePicture<'a> {
    device: &'a Device,
    die_height: f64,
    svg: Svg,
}

impl DiePicture<'_> {
    /// What lies above the top of the part is cut off.
    fn box_of(&self, area: ClbRect) -> SvgRect {
        let column_width = DIE_WIDTH / self.device.columns().len() as f64;
        let clb_height = self.die_height / self.device.height.len() as f64;
        let y = Extent::new(area.y.start, area.y.end.min(self.device.height.end));
        SvgRect {
            x: LEFT_MARGIN + area.columns.start.index() as f64 * column_width,
            y: MARGIN + self.die_height - y.end.index() as f64 * clb_height,
            width: area.columns.len() as f64 * column_width,
            height: y.len() as f64 * clb_height,
        }
    }

    fn box_of_rect(&self, rect: Rect) -> SvgRect {
        self.box_of(self.device.clbs_of(rect))
    }

    fn draw_columns(&mut self) {
        for column in self.device.columns().iter() {
            let area = self.box_of(ClbRect::in_column(column, self.device.height));
            let shade = Shade::of(self.device.kind_of(column));
            self.svg.rectangle(area, &shade.fill());
        }
    }

    fn draw_hole(&mut self, hole: &Hole) {
        let area = self.box_of(hole.area);
        self.svg
            .titled_rectangle(area, &Shade::Fixed.fill(), &hole.kind);
        if area.width > HOLE_LETTER * hole.kind.len() as f64 && area.height > LINE_HEIGHT {
            self.svg.label(area.centre(), Anchor::Middle, &hole.kind);
        }
    }

    fn draw_kept_out(&mut self, cells: &BTreeSet<DieCell>) {
        let style = format!(r#"{} fill-opacity="0.6""#, Shade::KeptOut.fill());
        for &cell in cells {
            let area = self.box_of_rect(Rect::of_cell(cell));
            self.svg.rectangle(area, &style);
        }
    }

    fn draw_rows(&mut self) {
        let style = format!(r#"fill="none" stroke="{LINE_COLOUR}" stroke-width="0.6""#);
        for row in self.device.rows().iter() {
            let area = self.box_of_rect(Rect {
                columns: self.device.columns(),
                rows: Extent::only(row),
            });
            self.svg.rectangle(area, &style);
            let beside = SvgPoint::new(area.x - LABEL_GAP, area.centre().y);
            let name = format!("Y{}", row.index());
            self.svg.label(beside, Anchor::End, &name);
        }
    }

    fn draw_patch(&mut self, patch: &Patch) {
        let border_style = format!(r#"fill="{}""#, patch.colour);
        let style = format!(r#"{border_style} fill-opacity="0.4""#);
        for &rect in &patch.rects {
            self.svg
                .titled_rectangle(self.box_of_rect(rect), &style, &patch.title);
            for border in self.borders(rect, &patch.rects) {
                self.svg.rectangle(border, &border_style);
            }
        }
        let cell_count = |rect: &&Rect| rect.columns.len() * rect.rows.len();
        if let Some(&largest) = patch.rects.iter().max_by_key(cell_count) {
            self.label_region(&patch.label, self.box_of_rect(largest));
        }
    }

    /// Lines along the sides of `rect`, except where its shape goes on in one of the `others`. They
    /// lie within it, so that neighbours' outlines do not cover each other.
    fn borders(&self, rect: Rect, others: &[Rect]) -> Vec<SvgRect> {
        let uncovered = |lies_beside: &dyn Fn(&Rect) -> bool| {
            let beside = others.iter().filter(|other| lies_beside(other));
            let is_covered = |column| beside.clone().any(|other| other.columns.overlaps(column));
            let columns = rect.columns.pieces(1).filter(|&column| !is_covered(column));
            let cells = columns.flat_map(|columns| Rect { columns, ..rect }.cells());
            let stretches = Footprint::of_cells(&cells.collect()).rects().into_iter();
            stretches.map(|stretch| self.box_of_rect(stretch))
        };
        let area = self.box_of_rect(rect);
        let (width, height) = (REGION_STROKE, REGION_STROKE);
        let right = area.x + area.width - width;
        let bottom = area.y + area.height - height;
        let sides = [area.x, right].map(|x| SvgRect { x, width, ..area });
        let tops = uncovered(&|other| other.rows.start == rect.rows.end);
        let bottoms = uncovered(&|other| other.rows.end == rect.rows.start);
        let mut borders = sides.to_vec();
        borders.extend(tops.map(|top| SvgRect { height, ..top }));
        borders.extend(bottoms.map(|edge| SvgRect {
            y: bottom,
            height,
            ..edge
        }));
        borders
    }

    /// Upright if the name is too long for the width and the height is more, and cut to fit.
    fn label_region(&mut self, name: &str, area: SvgRect) {
        let SvgPoint { x, y } = area.centre();
        let mut style = format!(r#"font-weight="600" {HALO}"#);
        let mut room = area.width;
        if room < ROOMY_REGION_LETTER * name.chars().count() as f64 && area.height > room {
            style += &format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#);
            room = area.height;
        }
        let label = shortened(name, (room / REGION_LETTER) as usize);
        self.svg
            .styled_label(area.centre(), Anchor::Middle, &style, &label);
    }

    fn draw_legend(&mut self, shades: &[Shade]) {
        let mut swatch = SvgRect {
            x: LEFT_MARGIN,
            y: self.die_height + LINE_HEIGHT,
            width: SWATCH_SIZE,
            height: SWATCH_SIZE,
        };
        for &shade in shades {
            let style = format!(
                r#"{} stroke="{LINE_COLOUR}" stroke-width="0.5""#,
                shade.fill()
            );
            self.svg.rectangle(swatch, &style);
            let label: &str = shade.into();
            let left = swatch.x + SWATCH_SIZE + LABEL_GAP;
            let beside = SvgPoint::new(left, swatch.centre().y);
            self.svg.label(beside, Anchor::Start, label);
            swatch.x = left + LEGEND_LETTER * label.len() as f64 + LEGEND_GAP;
        }
    }
}
