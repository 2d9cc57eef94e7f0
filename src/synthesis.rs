//! Runs Yosys, so that its counts can stand in for the estimates.

use std::path::Path;
use std::process::Command;

use crate::device::Family;
use crate::error::{Error, Result};
use crate::input::text::Source;
use crate::input::utilisation::parse_yosys_stat;
use crate::memo::Memo;
use crate::netlist::{Module, Usage, verilog};
use crate::output::folder::write_file;

const PROGRAM: &str = "yosys";
/// Every top level gets this name, so that equal circuits have equal text.
const TOP: &str = "unit";
/// These two are in a scratch folder.
const SOURCE_FILE: &str = "unit.v";
const COUNTS_FILE: &str = "stat.json";

pub(crate) struct Yosys {
    family: &'static Family,
    /// By the Verilog that was synthesised.
    counted: Memo<String, Result<Usage>>,
}

impl Yosys {
    pub fn find(family: &'static Family) -> Result<Self> {
        if Command::new(PROGRAM).arg("-V").output().is_err() {
            let remedy = "install it (on Debian, `apt-get install yosys`), or leave out --synth";
            return Err(Error::bad_input("cannot run yosys").help(remedy));
        }
        Ok(Self {
            family,
            counted: Memo::default(),
        })
    }

    /// `top` with everything that it instantiates, which must be among `below`.
    pub fn count(&self, top: &Module, below: &[Module]) -> Result<Usage> {
        let mut nameless = top.clone();
        nameless.name = TOP.into();
        nameless.summary.clear();
        let source: String = [&nameless].into_iter().chain(below).map(verilog).collect();
        let counted = self.counted.get(&source, || self.synthesise(&source));
        Result::clone(&counted)
    }

    fn synthesise(&self, source: &str) -> Result<Usage> {
        let scratch = tempfile::tempdir()
            .map_err(|error| Error::io("write to", &std::env::temp_dir(), &error))?;
        write_file(&scratch.path().join(SOURCE_FILE), source)?;
        run_script(scratch.path(), &self.script())?;
        read_counts(&scratch.path().join(COUNTS_FILE))
    }

    fn script(&self) -> String {
        let family = &self.family.yosys;
        [
            format!("read_verilog {SOURCE_FILE}"),
            format!("synth_xilinx -family {family} -flatten -noiopad -top {TOP}"),
            format!("tee -q -o {COUNTS_FILE} stat -json"),
        ]
        .join("; ")
    }
}

fn run_script(folder: &Path, script: &str) -> Result<()> {
    let output = Command::new(PROGRAM)
        .args(["-q", "-p", script])
        .current_dir(folder)
        .output()
        .map_err(|error| Error::io("run", Path::new(PROGRAM), &error))?;
    if output.status.success() {
        return Ok(());
    }
    let log = String::from_utf8_lossy(&output.stderr);
    let last_error = log.lines().rfind(|line| line.contains("ERROR"));
    let cause = format!(
        "yosys failed: {}",
        last_error.unwrap_or("it gave no reason")
    );
    Err(Error::bad_input(cause).help("use Yosys 0.23 or later, or leave out --synth"))
}

fn read_counts(path: &Path) -> Result<Usage> {
    let counts = parse_yosys_stat(&Source::read(path)?)?;
    let cells = counts.resources;
    Ok(Usage {
        lut: cells.lut,
        memory_luts: cells.lutram,
        ff: cells.ff,
        carry: counts.carry_luts,
        dsp: cells.dsp,
        half_brams: cells.half_brams,
    })
}
