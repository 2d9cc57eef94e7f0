//! Runs a simulator in a scratch folder, so that the built one stays as it is.

use std::path::{Path, PathBuf};
use std::process::Command;

use super::Promise;
use super::script::Step;
use crate::error::{Error, Result};
use crate::model::Language;
use crate::output;

/// A simulator.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::EnumMessage, strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Simulator {
    /// Icarus Verilog, which also tracks unknown values
    #[strum(to_string = "icarus", serialize = "iverilog")]
    Icarus,
    /// Verilator 5: faster on large filters, but with random bits for unknown ones
    Verilator,
    /// GHDL, for VHDL
    Ghdl,
}

fn script_line(step: &Step, promise: &Promise) -> String {
    let field = |value: i64, width: u32| (0..width).rev().map(move |bit| value >> bit & 1 == 1);
    let samples = (0..promise.channels).rev().flat_map(|channel| {
        field(
            step.samples
                .as_ref()
                .map_or(0x5555_5555, |samples| samples[channel]),
            promise.input_width,
        )
    });
    let (tap, last) = step.tap.unwrap_or((0x5555_5555, true));
    let flags = [
        step.reset,
        step.mode.is_some(),
        step.samples.is_some(),
        step.tap.is_some(),
        last,
    ];
    let bits = flags
        .into_iter()
        .chain(field(step.mode.unwrap_or(1).into(), 16))
        .chain(field(tap, 32))
        .chain(samples);
    bits.map(|bit| if bit { '1' } else { '0' })
        .chain(['\n'])
        .collect()
}

fn sources(folder: &Path) -> Result<Vec<PathBuf>> {
    let list = folder.join("sim/files.f");
    let text = std::fs::read_to_string(&list)
        .map_err(|error| Error::io("read", &list, &error).help("build the folder again"))?;
    let find = |line: &str| {
        folder.join(line).canonicalize().map_err(|error| {
            Error::io("find", &folder.join(line), &error).help("build the folder again")
        })
    };
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(find)
        .collect()
}

impl Simulator {
    pub(super) fn program(self) -> &'static str {
        match self {
            Self::Icarus => "iverilog",
            Self::Verilator => "verilator",
            Self::Ghdl => "ghdl",
        }
    }

    pub(super) fn find(asked: Option<Self>, language: Language) -> Result<Self> {
        let mut choices = if language == Language::Vhdl {
            vec![Self::Ghdl]
        } else {
            vec![Self::Icarus, Self::Verilator]
        };
        if let Some(asked) = asked.filter(|asked| !choices.contains(asked)) {
            return Err(Error::bad_input(format!(
                "{} cannot read this folder's language",
                asked.program()
            ))
            .help("leave out --simulator"));
        }
        choices.retain(|&choice| asked.is_none_or(|asked| asked == choice));
        let names: Vec<&str> = choices.iter().map(|choice| choice.program()).collect();
        let installed = choices
            .iter()
            .copied()
            .find(|choice| Command::new(choice.program()).arg("-V").output().is_ok());
        installed.ok_or_else(|| {
            Error::bad_input(format!("cannot run {}", names.join(" or "))).help(format!(
                "install it; on Debian, `apt-get install {}`",
                names[0]
            ))
        })
    }

    /// The trace, or else why the RTL did not run.
    pub(super) fn run(
        self,
        folder: &Path,
        promise: &Promise,
        steps: &[Step],
    ) -> Result<std::result::Result<String, String>> {
        let scratch = tempfile::tempdir()
            .map_err(|error| Error::io("write to", &std::env::temp_dir(), &error))?;
        let channels = promise.channels as u32;
        let bench = super::testbench::Bench {
            name: &promise.name,
            input_bits: promise.input_width * channels,
            output_bits: promise.output_width * channels,
            reload_bits: promise.reload.map(|reload| reload.width),
            steps: steps.len(),
            patience: 20_000
                + 400 * promise.regions.len() as u64
                + promise.clocks_per_sample
                + promise
                    .table_loaders
                    .map_or(0, |_| 100 * promise.longest() as u64),
        };
        let (bench, text) = super::testbench::testbench(&bench, promise.language);
        output::folder::write_file(&scratch.path().join(&bench), &text)?;
        output::folder::write_file(
            &scratch.path().join("script.txt"),
            &steps
                .iter()
                .map(|step| script_line(step, promise))
                .collect::<String>(),
        )?;
        // Copies, since simulators choke on paths with quotes or spaces.
        let mut files = Vec::new();
        for (index, source) in sources(folder)?.iter().enumerate() {
            files.push(format!(
                "{index}_{}",
                source.file_name().unwrap_or_default().to_string_lossy()
            ));
            std::fs::copy(source, scratch.path().join(&files[index]))
                .map_err(|error| Error::io("read", source, &error))?;
        }
        files.push(bench);
        let (compile, simulator, simulate) = match self {
            Self::Icarus => (
                "-g2012 -s modeweave_testbench -o simulation",
                "vvp".into(),
                "-n simulation",
            ),
            Self::Verilator => (
                "--binary -j 0 -Wno-fatal -Wno-lint --x-assign unique --top-module modeweave_testbench -o simulation",
                scratch.path().join("obj_dir/simulation"),
                "+verilator+rand+reset+2 +verilator+seed+1",
            ),
            Self::Ghdl => (
                "-a --std=93c",
                "ghdl".into(),
                "--elab-run --std=93c modeweave_testbench --ieee-asserts=disable",
            ),
        };
        let mut commands = [Command::new(self.program()), Command::new(simulator)];
        commands[0].args(compile.split(' ')).args(&files);
        commands[1].args(simulate.split(' '));
        for command in &mut commands {
            let program = PathBuf::from(command.get_program());
            let output = command
                .current_dir(scratch.path())
                .output()
                .map_err(|error| Error::io("run", &program, &error))?;
            if !output.status.success() {
                let said = String::from_utf8_lossy(&output.stderr)
                    + String::from_utf8_lossy(&output.stdout);
                let errors: Vec<&str> = said
                    .lines()
                    .filter(|line| self == Self::Ghdl || line.to_lowercase().contains("error"))
                    .take(5)
                    .collect();
                return Ok(Err(format!(
                    "{} failed ({}):\n{}",
                    program.display(),
                    output.status,
                    errors.join("\n")
                )));
            }
        }
        Ok(std::fs::read_to_string(scratch.path().join("trace.txt"))
            .map_err(|_| "the simulation wrote no trace".into()))
    }
}
