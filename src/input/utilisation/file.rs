//! Tells the two tools' reports apart.

use std::path::Path;

use super::vivado::parse_vivado_report;
use super::yosys::{CELLS_KEY, parse_yosys_stat};
use crate::device::Resources;
use crate::error::Result;
use crate::input::text::Source;

/// LUTs count the positions that carry chains take, if those are more.
pub(crate) fn read_utilisation(path: &Path) -> Result<Resources> {
    parse_utilisation(&Source::read(path)?)
}

fn parse_utilisation(source: &Source) -> Result<Resources> {
    let counts = if source.text.contains(CELLS_KEY) {
        parse_yosys_stat(source)?
    } else {
        parse_vivado_report(source)?
    };
    Ok(counts.need())
}

#[cfg(test)]
mod tests {
    use super::*;

    const FLAT: &str = "1. Slice Logic
| Site Type | Used | Fixed |
| Slice LUTs* | 120 | 0 |
|   LUT as Memory | 20 | 0 |
| Slice Registers | 300 | 0 |
| Block RAM Tile | 1.5 | 0 |
|   RAMB18 | 1 | 0 |
| DSPs | 2 | 0 |
| CARRY4 | 10 | CarryLogic |";

    const HIERARCHICAL: &str = "
| Instance | Module | Total LUTs | LUTRAMs | SRLs | FFs | RAMB36 | RAMB18 | DSP Blocks |
| top | (top) | 120(0.23%) | 16 | 4 | 300 | 1 | 1 | 2 |
|  a | b | 5 | 0 | 0 | 5 | 0 | 0 | 0 |";

    const YOSYS: &str = r#"log
{"design": {"num_cells_by_type": {
  "LUT2": 60, "LUT6": 40, "RAM64M": 4, "SRL16E": 4, "FDRE": 300,
  "RAMB36E1": 1, "RAMB18E1": 1, "DSP48E1": 2, "BUFG": 1}}}
End of script."#;

    fn parse(text: &str) -> Result<Resources> {
        parse_utilisation(&Source::new("report", text))
    }

    #[test]
    fn each_kind_of_report_gives_the_same_need() {
        let need = Resources {
            lut: 120,
            lutram: 20,
            ff: 300,
            dsp: 2,
            half_brams: 3,
            ..Resources::default()
        };
        for text in [FLAT, HIERARCHICAL, YOSYS] {
            assert_eq!(parse(text).unwrap(), need, "{text}");
        }
    }

    #[test]
    fn carry_chains_count_where_they_outnumber_the_luts() {
        let flat = FLAT.replace("CARRY4 | 10", "CARRY4 | 50");
        let yosys = YOSYS.replace(r#""BUFG": 1"#, r#""CARRY8": 25"#);
        assert_eq!(parse(&flat).unwrap().lut, 200);
        assert_eq!(parse(&yosys).unwrap().lut, 200);
    }

    #[test]
    fn unmapped_cells_and_other_texts_are_refused() {
        let unmapped = parse(&YOSYS.replace("BUFG", "$add")).unwrap_err();
        assert!(unmapped.cause().contains("not a Xilinx primitive"));
        let other = parse("timing met").unwrap_err();
        assert!(other.cause().contains("no count of LUTs"));
    }
}
