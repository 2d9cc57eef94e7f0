//! The size of an uncompressed partial bitstream, without the text header of a `.bit` file.

use std::collections::BTreeSet;
use std::ops::Range;

use serde::Serialize;

use crate::device::{BitstreamModel, Column, Device, Rect};
use crate::model::{ToolVersion, Toolchain};

/// The frames that a region owns, as runs of columns in rows.
#[derive(Clone, Debug, Default)]
pub(crate) struct Footprint(Vec<(usize, Range<usize>)>);

impl Footprint {
    pub fn of_rect(rect: &Rect) -> Self {
        Self(
            rect.rows
                .clone()
                .map(|row| (row, rect.columns.clone()))
                .collect(),
        )
    }

    /// From each (row, column).
    pub fn of_cells(cells: &BTreeSet<(usize, usize)>) -> Self {
        let mut runs: Vec<(usize, Range<usize>)> = Vec::new();
        for &(row, column) in cells {
            match runs.last_mut() {
                Some((last_row, run)) if *last_row == row && run.end == column => run.end += 1,
                _ => runs.push((row, column..column + 1)),
            }
        }
        Self(runs)
    }

    pub fn rects(&self) -> impl Iterator<Item = Rect> + '_ {
        self.0.iter().map(|(row, columns)| Rect {
            columns: columns.clone(),
            rows: *row..row + 1,
        })
    }
}

/// Bytes by purpose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Bitstream {
    pub logic: u64,
    pub bram_content: u64,
    pub blanking: u64,
    pub mask: u64,
    /// Interconnect beside the region, which its routes may use.
    pub expansion: u64,
    /// Commands and pad frames.
    pub commands: u64,
}

impl Bitstream {
    pub fn predict(device: &Device, footprint: &Footprint, flow: Toolchain) -> Self {
        let family = device.family;
        let frame = 4 * family.words_per_frame;
        let (mut logic, mut content, mut pads, mut runs, mut short_writes, mut beside) =
            (0, 0, 0, 0, 0, 0);
        for (row, columns) in &footprint.0 {
            let length = device.row_length(*row);
            let (own, ram) = columns
                .clone()
                .map(|column| device.frames(column, *row))
                .fold((0, 0), |a, b| (a.0 + b.0, a.1 + b.1));
            logic += own + columns.len().div_ceil(2) as u64 * family.interconnect_frames;
            content += ram;
            // A run that ends its row takes a second pad frame.
            let ends_row = |ends: bool| {
                1 + u64::from(ends && family.bitstream.model == BitstreamModel::Masked)
            };
            (runs, pads) = (runs + 1, pads + ends_row(columns.end >= length));
            if ram > 0 {
                (runs, pads) = (
                    runs + 1,
                    pads + ends_row(
                        (columns.end..length).all(|column| device.frames(column, *row).1 == 0),
                    ),
                );
            }
            if family.bitstream.model == BitstreamModel::Expanded {
                let writes = |column: usize| match device.column(column) {
                    Column::Logic | Column::Memory => 2,
                    Column::Bram | Column::Dsp => 4,
                    _ => 0,
                };
                short_writes += columns.clone().map(writes).sum::<u64>();
                beside += ((columns.start / 2).min(2)
                    + (length.saturating_sub(columns.end) / 2).min(2))
                    as u64;
            }
        }
        let plain = Self {
            logic: frame * logic,
            bram_content: frame * content,
            ..Self::default()
        };
        match family.bitstream.model {
            _ if runs == 0 => Self::default(),
            BitstreamModel::SinglePass => Self {
                commands: frame * pads + 32 * runs + 524,
                ..plain
            },
            BitstreamModel::Masked => {
                let one_pass = frame * pads + 32 * runs;
                let blanking = if flow.version == ToolVersion::Current {
                    frame * (logic + content) + one_pass
                } else {
                    0
                };
                let mask_frames: usize =
                    (0..device.rows).map(|row| device.row_length(row) + 2).sum();
                let mask = if flow.reset_after_reconfig {
                    frame * mask_frames as u64 + 32
                } else {
                    0
                };
                let fixed = match (flow.version, flow.reset_after_reconfig) {
                    (ToolVersion::Ise, _) => 584,
                    (_, true) => 292,
                    (_, false) => 224,
                };
                Self {
                    blanking,
                    mask,
                    commands: one_pass + fixed,
                    ..plain
                }
            }
            BitstreamModel::Expanded => Self {
                blanking: short_writes * (2 * frame + 24),
                expansion: beside * (frame * (family.interconnect_frames + 1) + 24),
                commands: frame * pads + 24 * runs + 3808,
                ..plain
            },
        }
    }

    pub fn bytes(&self) -> u64 {
        self.payload() + self.blanking + self.mask + self.expansion + self.commands
    }

    /// The region's own frames, which is all that most papers count.
    pub fn payload(&self) -> u64 {
        self.logic + self.bram_content
    }

    pub fn frames(&self, device: &Device) -> u64 {
        self.payload() / (4 * device.family.words_per_frame)
    }

    /// The clearing bitstream that must go first, at the vendor's upper figure of a tenth.
    pub fn clearing_bytes(&self, device: &Device) -> u64 {
        if device.family.bitstream.clearing {
            self.bytes().div_ceil(40) * 4
        } else {
            0
        }
    }

    /// All that passes through the port for one load.
    pub fn load_bytes(&self, device: &Device) -> u64 {
        self.bytes() + self.clearing_bytes(device)
    }
}
