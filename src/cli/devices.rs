//! `modeweave devices`.

use std::path::Path;

use serde_json::{Value, json};

use super::check::amounts;
use super::terminal::{Answer, table};
use crate::device::Device;
use crate::error::Result;
use crate::input;
use crate::units::grouped;

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  modeweave devices\n  modeweave devices xc7z020clg400-1")]
pub(super) struct Arguments {
    /// A part, a board, or a device file
    part: Option<String>,
}

fn overview(device: &Device) -> Value {
    let mut entry = json!({"name": device.part, "die": device.die, "family": device.family.title, "frames": device.total_frames()});
    json!(device.usable())
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(key, amount)| entry[key] = amount.clone());
    entry
}

/// One letter for each column: `.` in a hole, `*` if part of the row is, and a space where the row has ended.
fn row_letters(device: &Device, row: usize) -> String {
    let y = device.y_of(&(row..row + 1));
    let letter = |column: usize| match y
        .clone()
        .filter(|&y| device.is_present(column, y..y + 1))
        .count()
    {
        _ if column >= device.row_length(row) => ' ',
        0 => '.',
        present if present < y.len() => '*',
        _ => device.letters[column],
    };
    (0..device.width()).map(letter).collect()
}

pub(super) fn run(arguments: &Arguments) -> Result<Answer> {
    let Some(part) = &arguments.part else {
        let all = input::device::all();
        let row = |device: &Device| {
            let usable = device.usable();
            [
                device.part.clone(),
                device.family.title.clone(),
                device.die.clone(),
            ]
            .into_iter()
            .chain([usable.lut, usable.dsp, usable.half_brams / 2].map(grouped))
            .collect()
        };
        return Ok(Answer::new(
            &json!({"devices": all.iter().map(overview).collect::<Vec<_>>()}),
            &[table(
                &["part", "family", "die", "LUTs", "DSP", "block RAM"],
                all.iter().map(row),
            )],
        ));
    };
    let device = input::device::find(part, Path::new(part))?;
    let (die, family) = (device.resources(&device.whole()), device.family);
    let sites: Vec<String> = device
        .rect_ranges(&device.whole())
        .iter()
        .map(ToString::to_string)
        .collect();
    let grid: Vec<String> = device
        .whole()
        .rows
        .map(|row| row_letters(&device, row))
        .collect();
    let mut lines = vec![
        format!("{} ({}, die {})", device.part, family.title, device.die),
        format!("  usable    {}", amounts(device.usable())),
    ];
    lines.extend((die != device.usable()).then(|| format!("  on die    {}", amounts(die))));
    lines.push(format!(
        "  frames    {} of {} words; {} rows of {} CLBs",
        grouped(device.total_frames()),
        family.words_per_frame,
        grid.len(),
        family.row_height
    ));
    lines.extend([
        format!("  sites     {}", sites.join(" ")),
        format!("  packages  {}", device.packages.join(" ")),
        format!("  source    {}\n", device.source),
    ]);
    lines.push(format!(
        "      {}",
        (0..device.width())
            .step_by(10)
            .map(|column| format!("{column:<10}"))
            .collect::<String>()
            .trim_end()
    ));
    lines.extend(
        grid.iter()
            .enumerate()
            .rev()
            .map(|(row, letters)| format!("  Y{row:<2} {}", letters.trim_end())),
    );
    lines.push("\nL logic, M logic with SLICEM, B block RAM, D DSP, U UltraRAM, I I/O, G transceivers, C configuration,\nK clock spine, T clock management, H and F hard blocks, . hole, * part hole".into());
    let mut report = overview(&device);
    let holes: Vec<Value> = device
        .holes
        .iter()
        .map(|hole| json!({"kind": hole.kind, "columns": [hole.columns.start, hole.columns.end - 1], "y": [hole.y.start, hole.y.end - 1]}))
        .collect();
    let details = json!({"part": device.full_name, "packages": device.packages, "source": device.source, "idcode": device.idcode, "on_die": die, "rows": grid.len(), "row_height": family.row_height,
        "words_per_frame": family.words_per_frame, "columns": String::from_iter(&device.letters), "grid": grid, "holes": holes, "sites": sites});
    details
        .as_object()
        .into_iter()
        .flatten()
        .for_each(|(key, value)| report[key] = value.clone());
    Ok(Answer::new(&report, &lines))
}
