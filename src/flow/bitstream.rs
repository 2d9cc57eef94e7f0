//! Tells what a real bitstream writes, and prices its load.

use std::collections::BTreeSet;
use std::path::Path;

use crate::device::{Device, DieCell, Footprint, Rect};
use crate::model::Port;
use crate::model::bitstream::Bitstream;
use crate::model::pblock::ranges_of;
use crate::report::bitstream::{AreaRole, BitstreamReport, WrittenArea};
use crate::units::counted;

/// `wanted` is the part that the user named, if any.
pub(crate) fn describe(
    file: &Path,
    bitstream: &Bitstream,
    wanted: Option<&Device>,
    port: Port,
) -> BitstreamReport {
    let frames = &bitstream.frames;
    let mut notes = bitstream.notes.clone();
    notes.extend(doubts(bitstream).map(|doubt| format!("It {doubt}.")));
    notes.extend(port.overclocking(&bitstream.device));
    let problems = problems(bitstream, wanted);
    BitstreamReport {
        file: file.display().to_string(),
        part: bitstream.device.part.clone(),
        idcode: bitstream.idcode.map(|code| format!("{code:#010x}")),
        kind: bitstream.kind,
        wrapping: bitstream.wrapping,
        byte_order: bitstream.order,
        compressed: frames.copied > 0,
        header: bitstream.header.clone(),
        bytes: bitstream.bytes,
        frames: frames.logic + frames.bram_content,
        bram_content_frames: frames.bram_content,
        mask_frames: frames.mask,
        frames_written: frames.total,
        crc_ok: bitstream.crcs.verdict(),
        crcs: bitstream.crcs.passed + bitstream.crcs.failed,
        port,
        seconds: port.load_time(bitstream.bytes),
        joules: port.load_energy(bitstream.bytes),
        areas: areas(bitstream),
        problems: problems.map(|problem| format!("It {problem}.")).collect(),
        notes,
    }
}

/// Why it must not be loaded. Each follows the file's name.
pub(super) fn problems(
    bitstream: &Bitstream,
    wanted: Option<&Device>,
) -> impl Iterator<Item = String> {
    let part = &bitstream.device.part;
    let other_part = wanted.filter(|wanted| wanted.part != *part);
    let other_part = other_part.map(|wanted| format!("is for {part}, not {}", wanted.part));
    let off_die = (bitstream.frames.off_die > 0).then(|| {
        let frames = counted(bitstream.frames.off_die, "frame");
        format!("writes {frames} at addresses that {part} does not have")
    });
    [bitstream.crcs.damage(), other_part, off_die]
        .into_iter()
        .flatten()
}

/// What could not be told of it. Each follows the file's name.
pub(super) fn doubts(bitstream: &Bitstream) -> impl Iterator<Item = String> {
    let family = bitstream.device.family;
    let title = &family.title;
    let unchecked = bitstream.crcs.verdict().is_none().then(|| {
        if family.bitstream.has_other_crc {
            format!("has the CRC of {title}, which modeweave cannot check")
        } else {
            "has frames that no CRC covers, so damage to them would not show".to_owned()
        }
    });
    let unplaced = bitstream.frames.cells.is_none().then(|| {
        format!("has the frame addresses of {title}, which modeweave cannot place on the die")
    });
    unchecked.into_iter().chain(unplaced)
}

fn areas(bitstream: &Bitstream) -> Vec<WrittenArea> {
    let module = bitstream.module_cells();
    let written = bitstream.cells().map(|(cell, _)| cell);
    let routing = written.filter(|cell| !module.contains(cell)).collect();
    let mut areas = Vec::new();
    for (role, cells) in [(AreaRole::Module, module), (AreaRole::Routing, routing)] {
        let area = |rect| written_area(&bitstream.device, role, rect);
        areas.extend(rectangles(&cells).into_iter().map(area));
    }
    areas
}

fn written_area(device: &Device, role: AreaRole, rect: Rect) -> WrittenArea {
    let ranges = ranges_of(device, &rect.cells().collect());
    WrittenArea {
        role,
        columns: [rect.columns.start.index(), rect.columns.last().index()],
        rows: [rect.rows.start.index(), rect.rows.last().index()],
        ranges: ranges.iter().map(ToString::to_string).collect(),
        rect,
    }
}

/// The runs of each row, each joined to one of the same columns right below it.
pub(super) fn rectangles(cells: &BTreeSet<DieCell>) -> Vec<Rect> {
    let mut rects: Vec<Rect> = Vec::new();
    for run in Footprint::of_cells(cells).runs {
        let is_below = |rect: &&mut Rect| rect.columns == run.columns && rect.rows.end == run.row;
        match rects.iter_mut().find(is_below) {
            Some(below) => below.rows.end += 1,
            None => rects.push(run.rect()),
        }
    }
    rects
}
