//! Runs Yosys, so that its counts can stand in for the estimates.

use std::process::Command;

use crate::device::Family;
use crate::error::{Error, Result};
use crate::input::text::Source;
use crate::input::utilisation::yosys_cells;
use crate::memo::Memo;
use crate::netlist;
use crate::netlist::{Module, Usage};
use crate::output;

pub(crate) struct Yosys {
    family: &'static Family,
    /// By the sources' text, without the top's name.
    counted: Memo<String, Result<Usage>>,
}

impl Yosys {
    pub fn find(family: &'static Family) -> Result<Self> {
        match Command::new("yosys").arg("-V").output() {
            Ok(_) => Ok(Self {
                family,
                counted: Memo::default(),
            }),
            Err(_) => Err(Error::bad_input("cannot run yosys")
                .help("install it (on Debian, `apt-get install yosys`), or leave out --synth")),
        }
    }

    /// `top` with everything that it instantiates, which must be among `below`.
    pub fn count<'a>(
        &self,
        top: &Module,
        below: impl Iterator<Item = &'a Module>,
    ) -> Result<Usage> {
        let mut unit = top.clone();
        (unit.name, unit.summary) = ("unit".into(), Vec::new());
        let text: String = [netlist::verilog(&unit)]
            .into_iter()
            .chain(below.map(netlist::verilog))
            .collect();
        Result::clone(&self.counted.get(&text, || self.run(&text)))
    }

    fn run(&self, text: &str) -> Result<Usage> {
        let scratch = tempfile::tempdir()
            .map_err(|error| Error::io("write to", &std::env::temp_dir(), &error))?;
        output::folder::write_file(&scratch.path().join("unit.v"), text)?;
        let script = format!(
            "read_verilog unit.v; synth_xilinx -family {} -flatten -noiopad -top unit; tee -q -o stat.json stat -json",
            self.family.yosys
        );
        let output = Command::new("yosys")
            .args(["-q", "-p", &script])
            .current_dir(scratch.path())
            .output();
        let output = output.map_err(|error| Error::io("run", "yosys".as_ref(), &error))?;
        if !output.status.success() {
            let said = String::from_utf8_lossy(&output.stderr);
            let cause = format!(
                "yosys failed: {}",
                said.lines()
                    .rfind(|line| line.contains("ERROR"))
                    .unwrap_or("it gave no reason")
            );
            return Err(
                Error::bad_input(cause).help("use Yosys 0.23 or later, or leave out --synth")
            );
        }
        let (cells, carry) = yosys_cells(&Source::read(&scratch.path().join("stat.json"))?)?;
        Ok(Usage {
            lut: cells.lut,
            memory_luts: cells.lutram,
            ff: cells.ff,
            carry,
            dsp: cells.dsp,
            half_brams: cells.half_brams,
        })
    }
}
