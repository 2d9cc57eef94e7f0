//! The modes' 2-D masks as small grey pictures, side by side.

use num_integer::Integer;

use crate::model::Image;
use crate::report::build::ModeReport;
use crate::report::html::svg::{Anchor, Svg, SvgPoint, SvgRect, shortened};

const MOST_SHOWN: usize = 20;
const PER_LINE: usize = 10;
const NAME_CHARACTERS: usize = 15;

// In pixels.
const MASK_SIZE: f64 = 96.0;
const TILE_WIDTH: f64 = 108.0;
const TILE_HEIGHT: f64 = 124.0;
const NAME_BELOW_TOP: f64 = 108.0;
/// Cells overlap by this much, or browsers draw seams between them.
const OVERLAP: f64 = 0.3;

/// Each goes from black at its lowest tap to white at its highest. Row 0 weighs the newest line.
pub(super) fn masks(modes: &[ModeReport], image: Image) -> String {
    let shown = &modes[..modes.len().min(MOST_SHOWN)];
    let mut svg = Svg::default();
    for (number, mode) in shown.iter().enumerate() {
        let (line, place) = number.div_rem(&PER_LINE);
        let corner = SvgPoint::new(TILE_WIDTH * place as f64, TILE_HEIGHT * line as f64);
        draw_mask(&mut svg, corner, &mode.taps, image);
        let below = SvgPoint::new(corner.x + MASK_SIZE / 2.0, corner.y + NAME_BELOW_TOP);
        let name = shortened(&mode.name, NAME_CHARACTERS);
        svg.label(below, Anchor::Middle, &name);
    }
    let width = TILE_WIDTH * shown.len().min(PER_LINE) as f64;
    let height = TILE_HEIGHT * shown.len().div_ceil(PER_LINE) as f64;
    svg.finish(width, height, "The masks")
}

fn draw_mask(svg: &mut Svg, corner: SvgPoint, taps: &[i64], image: Image) {
    let cell = MASK_SIZE / f64::from(image.rows.max(image.columns));
    // The scale always takes in 0 and 1, so it is never empty.
    let black = taps.iter().copied().fold(0, i64::min);
    let white = taps.iter().copied().fold(1, i64::max);
    for (row, line) in taps.chunks(image.width as usize).enumerate() {
        for (column, tap) in line.iter().take(image.columns as usize).enumerate() {
            let square = SvgRect {
                x: corner.x + cell * column as f64,
                y: corner.y + cell * row as f64,
                width: cell + OVERLAP,
                height: cell + OVERLAP,
            };
            let grey = i64::from(u8::MAX) * (tap - black) / (white - black);
            svg.rectangle(square, &format!("fill=\"#{grey:02x}{grey:02x}{grey:02x}\""));
        }
    }
}
