//! What a module needs, from Vivado's `report_utilization` or Yosys's `stat -json`.

use std::path::Path;

use crate::device::Resources;
use crate::error::{Result, quoted};
use crate::input::text::{Decimal, Source, parse_number};

const REMEDY: &str =
    "give the output of Vivado's report_utilization, or of Yosys's `stat -json` after synth_xilinx";

/// LUTs count the places that carry chains take, if those are more.
pub(crate) fn read_utilisation(path: &Path) -> Result<Resources> {
    parse(&Source::read(path)?)
}

fn parse(source: &Source) -> Result<Resources> {
    if source.text.contains("num_cells_by_type") {
        yosys_cells(source).map(|(need, carry)| Resources {
            lut: need.lut.max(carry),
            ..need
        })
    } else {
        vivado(source)
    }
}

fn vivado(source: &Source) -> Result<Resources> {
    let cells = |line: &str| {
        line.split('|')
            .skip(1)
            .map(|cell| cell.trim().trim_end_matches('*').to_lowercase())
            .collect::<Vec<_>>()
    };
    let rows: Vec<(usize, Vec<String>)> = source
        .lines()
        .map(|(offset, line)| (offset, cells(line)))
        .filter(|row| row.1.len() > 2)
        .collect();
    // A hierarchical report has a column for each resource and its total in the first row; a flat one has a row for each.
    let hierarchical = rows
        .iter()
        .position(|row| row.1[0] == "instance")
        .filter(|&header| header + 1 < rows.len());
    let used = |names: &[&str]| {
        let wanted = |name: &String| names.contains(&name.as_str());
        let cell = match hierarchical {
            Some(header) => rows[header]
                .1
                .iter()
                .position(wanted)
                .and_then(|column| Some((rows[header + 1].0, rows[header + 1].1.get(column)?))),
            None => rows
                .iter()
                .find(|row| wanted(&row.1[0]))
                .map(|row| (row.0, &row.1[1])),
        };
        let read = |(offset, text): (usize, &String)| {
            let number = text.split('(').next().unwrap_or("");
            let value = parse_number(number, Decimal::shown_by(number).unwrap_or(Decimal::Point))
                .filter(|value| (0.0..1e9).contains(value));
            value.ok_or_else(|| {
                source
                    .error(offset, format!("{} is not a count", quoted(text)))
                    .help(REMEDY)
            })
        };
        cell.map(read).transpose()
    };
    let count = |names: &[&str]| used(names).map(|value| value.unwrap_or(0.0).ceil() as u64);
    let lut = used(&["slice luts", "clb luts", "total luts"])?.ok_or_else(|| {
        source
            .error(0, "there is no count of LUTs here")
            .help(REMEDY)
    })?;
    let tiles = used(&["block ram tile"])?.map(|tiles| (2.0 * tiles).ceil() as u64);
    Ok(Resources {
        slices: 0,
        lut: (lut as u64).max(4 * count(&["carry4"])? + 8 * count(&["carry8"])?),
        lutram: count(&["lut as memory", "lutrams"])? + count(&["srls"])?,
        ff: count(&["slice registers", "clb registers", "ffs"])?,
        dsp: count(&["dsps", "dsp blocks", "dsp48 blocks"])?,
        half_brams: tiles.unwrap_or(2 * count(&["ramb36"])? + count(&["ramb18"])?),
        uram: count(&["uram"])?,
    })
}

/// Also returns the LUT positions that carry chains take.
pub(crate) fn yosys_cells(source: &Source) -> Result<(Resources, u64)> {
    // The JSON may stand in the middle of a log.
    let start = source
        .lines()
        .find(|line| line.1.starts_with('{'))
        .map_or(0, |line| line.0);
    let json = serde_json::Deserializer::from_str(&source.text[start..])
        .into_iter::<serde_json::Value>()
        .next();
    let json = json
        .and_then(std::result::Result::ok)
        .ok_or_else(|| source.error(start, "this is not valid JSON").help(REMEDY))?;
    let only_module = json["modules"]
        .as_object()
        .filter(|modules| modules.len() == 1)
        .and_then(|modules| modules.values().next());
    let cells = json
        .get("design")
        .or(only_module)
        .and_then(|design| design["num_cells_by_type"].as_object());
    let cells = cells.ok_or_else(|| {
        source
            .error(start, "the file has no totals for the design")
            .help("name the top module to synth_xilinx, or flatten it")
    })?;
    let (mut need, mut carry) = (Resources::default(), 0);
    for (cell, count) in cells {
        let (count, is) = (count.as_u64().unwrap_or(0).min(1 << 32), |start: &str| {
            cell.starts_with(start)
        });
        match cell.as_str() {
            _ if is("$") && !is("$paramod") && cell != "$scopeinfo" => {
                return Err(source
                    .error(
                        source.text.find(cell.as_str()).unwrap_or(0),
                        format!("{} is not a Xilinx primitive", quoted(cell)),
                    )
                    .help(REMEDY));
            }
            "CARRY4" => carry += 4 * count,
            "CARRY8" => carry += 8 * count,
            "MUXCY" => carry += count,
            _ if is("LUT") => need.lut += count,
            _ if is("FD") || is("LD") => need.ff += count,
            _ if is("DSP48") => need.dsp += count,
            _ if is("RAMB18") || is("FIFO18") => need.half_brams += count,
            _ if is("RAMB") || is("FIFO") => need.half_brams += 2 * count,
            _ if is("URAM") => need.uram += count,
            "RAM32M16" | "RAM64M8" | "RAM256X1D" | "RAM512X1S" | "RAM32X16DR8" | "RAM64X8SW" => {
                need.lutram += 8 * count
            }
            "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => need.lutram += 4 * count,
            "RAM16X1D" | "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => need.lutram += 2 * count,
            _ if is("SRL") || is("RAM") || is("CFGLUT") => need.lutram += count,
            _ => {}
        }
    }
    Ok((
        Resources {
            lut: need.lut + need.lutram,
            ..need
        },
        carry,
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_report_gives_the_same_need() {
        let flat = "1. Slice Logic\n| Site Type | Used | Fixed |\n| Slice LUTs* | 120 | 0 |\n|   LUT as Memory | 20 | 0 |\n| Slice Registers | 300 | 0 |\n| Block RAM Tile | 1.5 | 0 |\n|   RAMB18 | 1 | 0 |\n| DSPs | 2 | 0 |\n| CARRY4 | 10 | CarryLogic |";
        let hierarchical = "| Instance | Module | Total LUTs | LUTRAMs | SRLs | FFs | RAMB36 | RAMB18 | DSP Blocks |\n| top | (top) | 120(0.23%) | 16 | 4 | 300 | 1 | 1 | 2 |\n|  a | b | 5 | 0 | 0 | 5 | 0 | 0 | 0 |";
        let yosys = "log\n{\"design\": {\"num_cells_by_type\": {\"LUT2\": 60, \"LUT6\": 40, \"RAM64M\": 4, \"SRL16E\": 4, \"FDRE\": 300, \"RAMB36E1\": 1, \"RAMB18E1\": 1, \"DSP48E1\": 2, \"BUFG\": 1}}}\nEnd of script.";
        for text in [flat, hierarchical, yosys] {
            assert_eq!(
                parse(&Source::new("r", text)).unwrap(),
                Resources {
                    lut: 120,
                    lutram: 20,
                    ff: 300,
                    dsp: 2,
                    half_brams: 3,
                    ..Resources::default()
                }
            );
        }
        assert!(
            parse(&Source::new("r", &yosys.replace("BUFG", "$add")))
                .unwrap_err()
                .cause()
                .contains("not a Xilinx primitive")
        );
        assert!(parse(&Source::new("r", "timing met")).is_err());
    }
}
