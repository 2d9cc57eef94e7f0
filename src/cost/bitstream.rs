//! The size of an uncompressed partial bitstream, without the text header of a `.bit` file.
//!
//! A bitstream is a list of *writes*, each of consecutive frames in one row, a pad frame and some
//! commands. The constants are those of real files, which `docs/cost.md` names.

use serde::Serialize;

use crate::device::{BitstreamModel, ColumnKind, Device, Extent, Footprint, Rect, RowRun};
use crate::model::{ToolVersion, Toolchain};
use crate::units::Bytes;

/// The commands around each write, before UltraScale and from it on.
const WRITE_COMMANDS: Bytes = Bytes(32);
const EXPANDED_WRITE_COMMANDS: Bytes = Bytes(24);

/// The commands at the head and the tail of a file.
const SINGLE_PASS_FRAMING: Bytes = Bytes(524);
const ISE_FRAMING: Bytes = Bytes(584);
const FRAMING_WITH_MASK: Bytes = Bytes(292);
const FRAMING_WITHOUT_MASK: Bytes = Bytes(224);
const EXPANDED_FRAMING: Bytes = Bytes(3808);

/// The pad frames that end each row of the reset mask.
const MASK_PADS_PER_ROW: usize = 2;
/// Expanded routing reaches this many interconnect columns beyond each side of a region.
const EXPANSION_REACH: usize = 2;
/// The vendor's upper figure for a clearing bitstream is a tenth of the partial one.
const CLEARING_DIVISOR: u64 = 10;
const BYTES_PER_WORD: u64 = 4;

/// The bytes of a partial bitstream, by purpose.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BitstreamSize {
    /// The frames of the region's logic and interconnect.
    pub logic: Bytes,
    /// The frames of what its block RAMs hold.
    pub bram_content: Bytes,
    /// Writes that make the region safe before and after it is loaded.
    pub blanking: Bytes,
    /// The die-wide mask of `RESET_AFTER_RECONFIG`.
    pub mask: Bytes,
    /// Interconnect beside the region, which its routes may use.
    pub expansion: Bytes,
    /// Commands and pad frames.
    pub commands: Bytes,
}

impl BitstreamSize {
    pub(crate) fn predict(device: &Device, footprint: &Footprint, toolchain: Toolchain) -> Self {
        if footprint.runs.is_empty() {
            return Self::default();
        }
        let pass = RegionPass::new(device, footprint);
        match device.family.bitstream.model {
            BitstreamModel::SinglePass => Self {
                commands: pass.overhead(WRITE_COMMANDS) + SINGLE_PASS_FRAMING,
                ..pass.payload()
            },
            BitstreamModel::Masked => masked(device, &pass, toolchain),
            BitstreamModel::Expanded => expanded(device, &pass, footprint),
        }
    }

    /// The size of the file.
    pub fn total(&self) -> Bytes {
        self.payload() + self.blanking + self.mask + self.expansion + self.commands
    }

    /// The region's own frames, which is all that most papers count.
    pub fn payload(&self) -> Bytes {
        self.logic + self.bram_content
    }

    /// The clearing bitstream, on a family where one must go first.
    pub(crate) fn clearing(&self, device: &Device) -> Bytes {
        if !device.family.bitstream.clearing {
            return Bytes(0);
        }
        let words = self.total().0.div_ceil(CLEARING_DIVISOR * BYTES_PER_WORD);
        Bytes(words * BYTES_PER_WORD)
    }

    /// All that passes through the port for one load.
    pub(crate) fn with_clearing(&self, device: &Device) -> Bytes {
        self.total() + self.clearing(device)
    }
}

/// One pass over a region: for each run, a write of its logic and one of any block RAM content.
#[derive(Default)]
struct RegionPass {
    frame_size: Bytes,
    logic_frames: u64,
    content_frames: u64,
    pad_frames: u64,
    writes: u64,
}

impl RegionPass {
    fn new(device: &Device, footprint: &Footprint) -> Self {
        let mut pass = Self {
            frame_size: device.family.frame_size(),
            ..Self::default()
        };
        for &run in &footprint.runs {
            pass.add_run(device, run);
        }
        pass
    }

    fn add_run(&mut self, device: &Device, run: RowRun) {
        let frames = device.frames_in(run.rect());
        let pairs = run.columns.len().div_ceil(2) as u64;
        self.logic_frames += frames.logic + pairs * device.family.interconnect_frames;
        self.content_frames += frames.bram_content;

        // In the masked model, a write that nothing of its kind follows in its row takes a
        // second pad frame.
        let pads_row_ends = device.family.bitstream.model == BitstreamModel::Masked;
        let rest_of_row = Rect {
            columns: Extent::new(run.columns.end, device.columns_in(run.row).end),
            rows: Extent::only(run.row),
        };
        self.writes += 1;
        self.pad_frames += 1 + u64::from(pads_row_ends && rest_of_row.columns.is_empty());
        if frames.bram_content > 0 {
            let has_content = |cell| device.frames(cell).bram_content > 0;
            let ends_row = pads_row_ends && !rest_of_row.cells().any(has_content);
            self.writes += 1;
            self.pad_frames += 1 + u64::from(ends_row);
        }
    }

    fn payload(&self) -> BitstreamSize {
        BitstreamSize {
            logic: self.frame_size * self.logic_frames,
            bram_content: self.frame_size * self.content_frames,
            ..BitstreamSize::default()
        }
    }

    fn overhead(&self, commands_per_write: Bytes) -> Bytes {
        self.frame_size * self.pad_frames + commands_per_write * self.writes
    }
}

fn masked(device: &Device, pass: &RegionPass, toolchain: Toolchain) -> BitstreamSize {
    let overhead = pass.overhead(WRITE_COMMANDS);
    let framing = match toolchain.version {
        ToolVersion::Ise => ISE_FRAMING,
        _ if toolchain.reset_after_reconfig => FRAMING_WITH_MASK,
        _ => FRAMING_WITHOUT_MASK,
    };
    let mut size = pass.payload();
    size.commands = overhead + framing;
    if toolchain.version == ToolVersion::Current {
        size.blanking = size.payload() + overhead;
    }
    if toolchain.reset_after_reconfig {
        size.mask = reset_mask(device);
    }
    size
}

/// One write, of a frame for each column of every row of the die.
fn reset_mask(device: &Device) -> Bytes {
    let frames_of = |row| device.columns_in(row).len() + MASK_PADS_PER_ROW;
    let frames: usize = device.die_rows.iter().map(frames_of).sum();
    device.family.frame_size() * frames as u64 + WRITE_COMMANDS
}

fn expanded(device: &Device, pass: &RegionPass, footprint: &Footprint) -> BitstreamSize {
    let padded_write = |frames: u64| pass.frame_size * (frames + 1) + EXPANDED_WRITE_COMMANDS;
    let short_writes: u64 = footprint
        .cells()
        .map(|cell| short_writes(device.kind_of(cell.column)))
        .sum();
    let beside: u64 = footprint
        .runs
        .iter()
        .map(|&run| interconnect_beside(device, run))
        .sum();
    BitstreamSize {
        blanking: padded_write(1) * short_writes,
        expansion: padded_write(device.family.interconnect_frames) * beside,
        commands: pass.overhead(EXPANDED_WRITE_COMMANDS) + EXPANDED_FRAMING,
        ..pass.payload()
    }
}

/// The writes of a single frame that a column takes before and after its own.
fn short_writes(column: ColumnKind) -> u64 {
    match column {
        ColumnKind::Logic | ColumnKind::Memory => 2,
        ColumnKind::Bram | ColumnKind::Dsp => 4,
        _ => 0,
    }
}

/// The interconnect columns that routing expands into. Each pair of columns has one.
fn interconnect_beside(device: &Device, run: RowRun) -> u64 {
    let row = device.columns_in(run.row);
    let left = Extent::new(row.start, run.columns.start);
    let right = Extent::new(run.columns.end, row.end);
    let within_reach = |columns: usize| (columns / 2).min(EXPANSION_REACH) as u64;
    within_reach(left.len()) + within_reach(right.len())
}
