//! Runs a simulator in a scratch folder, so that the built one stays as it is.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::Promise;
use super::script::Step;
use crate::emit;
use crate::error::{Error, Result};

/// A Verilog simulator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Simulator {
    /// Icarus Verilog, which also tracks unknown values
    #[value(alias = "iverilog")]
    Icarus,
    /// Verilator 5: faster on large filters, but with random bits for unknown ones
    Verilator,
}

fn hex_line(step: &Step, promise: &Promise) -> String {
    let field = |value: i64, width: u32| (0..width).rev().map(move |bit| value >> bit & 1 == 1);
    let samples = (0..promise.channels)
        .rev()
        .flat_map(|channel| field(step.samples.as_ref().map_or(0x5555_5555, |samples| samples[channel]), promise.input_width));
    let bits: Vec<bool> = [step.reset, step.mode.is_some(), step.samples.is_some()]
        .into_iter()
        .chain(field(step.mode.unwrap_or(1).into(), 16))
        .chain(samples)
        .collect();
    bits.rchunks(4).rev().map(|digit| format!("{:x}", digit.iter().fold(0, |value, &bit| value << 1 | u8::from(bit)))).collect::<String>()
        + "\n"
}

fn sources(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = folder.join("sim/files.f");
    let text = std::fs::read_to_string(&list).map_err(|error| Error::io("read", &list, &error).help("build the folder again"))?;
    let find = |line: &str| {
        folder.join(line).canonicalize().map_err(|error| Error::io("find", &folder.join(line), &error).help("build the folder again"))
    };
    text.lines().map(str::trim).filter(|line| !line.is_empty()).map(find).collect()
}

impl Simulator {
    pub(super) fn program(self) -> &'static str {
        match self {
            Self::Icarus => "iverilog",
            Self::Verilator => "verilator",
        }
    }

    pub(super) fn find(asked: Option<Self>) -> Result<Self> {
        let choices = asked.map_or(vec![Self::Icarus, Self::Verilator], |asked| vec![asked]);
        let names: Vec<&str> = choices.iter().map(|choice| choice.program()).collect();
        let installed = choices.iter().copied().find(|choice| Command::new(choice.program()).arg("-V").output().is_ok());
        installed.ok_or_else(|| {
            Error::bad_input(format!("cannot run {}", names.join(" or ")))
                .help(format!("install it; on Debian, `apt-get install {}`", names[0]))
        })
    }

    /// The trace, or else why the RTL did not run.
    pub(super) fn run(self, folder: &Path, promise: &Promise, steps: &[Step]) -> Result<std::result::Result<String, String>> {
        let scratch = tempfile::tempdir().map_err(|error| Error::io("write to", &std::env::temp_dir(), &error))?;
        let channels = promise.channels as u32;
        let patience = 20_000 + 400 * promise.regions.len() as u64 + promise.clocks_per_sample;
        emit::write_file(&scratch.path().join("script.hex"), &steps.iter().map(|step| hex_line(step, promise)).collect::<String>())?;
        emit::write_file(
            &scratch.path().join("testbench.v"),
            &emit::testbench(&promise.name, promise.input_width * channels, promise.output_width * channels, steps.len(), patience),
        )?;
        // Copies, since simulators choke on paths with quotes or spaces.
        let mut files = Vec::new();
        for (index, source) in sources(folder)?.iter().enumerate() {
            files.push(format!("{index}_{}", source.file_name().unwrap_or_default().to_string_lossy()));
            std::fs::copy(source, scratch.path().join(&files[index])).map_err(|error| Error::io("read", source, &error))?;
        }
        let (mut compile, mut simulate) = (
            Command::new(self.program()),
            Command::new(if self == Self::Icarus { "vvp".into() } else { scratch.path().join("obj_dir/simulation") }),
        );
        match self {
            Self::Icarus => {
                compile.args(["-g2012", "-s", "modeweave_testbench", "-o", "simulation"]);
                simulate.args(["-n", "simulation"]);
            }
            Self::Verilator => {
                compile.args([
                    "--binary",
                    "-j",
                    "0",
                    "-Wno-fatal",
                    "-Wno-lint",
                    "--x-assign",
                    "unique",
                    "--top-module",
                    "modeweave_testbench",
                    "-o",
                    "simulation",
                ]);
                simulate.args(["+verilator+rand+reset+2", "+verilator+seed+1"]);
            }
        }
        for command in [compile.args(&files).arg("testbench.v"), &mut simulate] {
            let program = PathBuf::from(command.get_program());
            let output = command.current_dir(scratch.path()).output().map_err(|error| Error::io("run", &program, &error))?;
            if !output.status.success() {
                let said = String::from_utf8_lossy(&output.stderr);
                let errors: Vec<&str> = said.lines().filter(|line| line.to_lowercase().contains("error")).take(5).collect();
                return Ok(Err(format!("{} failed ({}):\n{}", program.display(), output.status, errors.join("\n"))));
            }
        }
        Ok(std::fs::read_to_string(scratch.path().join("trace.txt")).map_err(|_| "the simulation wrote no trace".into()))
    }
}
