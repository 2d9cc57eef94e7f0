//! The terminal: the only code that prints or exits.

mod build;
mod check;
mod completions;
mod design;
mod devices;
mod explore;
mod floorplan;
mod init;
mod key_flags;
mod keywords;
mod map;
mod multiplier;
mod profile;
mod schema;
mod signals;
mod study;
mod taps;
mod terminal;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::{Error, ErrorKind, Result};
use terminal::Answer;

/// Multi-mode FIR filters for Xilinx FPGAs: joint design, partial-reconfiguration floorplans, constraints and verified RTL.
#[derive(Parser)]
#[command(
    name = "modeweave",
    version,
    after_help = "Examples:\n  modeweave init\n  modeweave build design.yaml --out out\n  modeweave verify out\n\n\
        Exit status: 0 done; 1 understood, but it does not fit, is illegal or mismatches; 2 bad input or usage; 3 a fault in modeweave."
)]
struct Arguments {
    /// Print one JSON object, and nothing else, on standard output
    #[arg(long, global = true)]
    json: bool,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Start a design, or write out the examples
    Init(init::Arguments),
    /// Coefficients to RTL, constraints, scripts and a report
    Build(Box<build::Arguments>),
    /// Simulate a built folder against exact convolution
    Verify(verify::Arguments),
    /// Every architecture side by side, and a recommendation
    Explore(Box<explore::Arguments>),
    /// Map modules to regions and DSP blocks
    Map(map::Arguments),
    /// Run batches of instances and solvers, with tables and plots
    Study(study::Arguments),
    /// Regions and constraints for your own modules
    Floorplan(floorplan::Arguments),
    /// Legality, resources, bitstream size, time and energy of anyone's pblocks
    Check(check::Arguments),
    /// One reconfigurable constant multiplier
    Multiplier(multiplier::Arguments),
    /// What to specialise in a C kernel, and which multiplications get DSP blocks
    Profile(profile::Arguments),
    /// Show a coefficient file as it was understood
    Taps(taps::Arguments),
    /// List the supported parts, or show one part's geometry
    Devices(devices::Arguments),
    /// Print the JSON Schema of a kind of YAML file
    Schema(schema::Arguments),
    /// Print a shell's completion script
    Completions(completions::Arguments),
}

fn dispatch(command: &Command) -> Result<Answer> {
    match command {
        Command::Build(arguments) => build::run(arguments),
        Command::Verify(arguments) => verify::run(arguments),
        Command::Explore(arguments) => explore::run(arguments),
        Command::Map(arguments) => map::run(arguments),
        Command::Study(arguments) => study::run(arguments),
        Command::Floorplan(arguments) => floorplan::run(arguments),
        Command::Check(arguments) => check::run(arguments),
        Command::Multiplier(arguments) => multiplier::run(arguments),
        Command::Profile(arguments) => profile::run(arguments),
        Command::Taps(arguments) => taps::run(arguments),
        Command::Devices(arguments) => devices::run(arguments),
        Command::Init(arguments) => init::run(arguments),
        Command::Schema(arguments) => Ok(schema::run(arguments)),
        Command::Completions(arguments) => Ok(completions::run(arguments)),
    }
}

/// The `modeweave` command.
pub fn main() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|usage| {
        if usage.use_stderr() && std::env::args_os().any(|argument| argument == "--json") {
            let message = usage.to_string();
            terminal::print_error_json(
                &Error::bad_input(
                    message
                        .lines()
                        .next()
                        .unwrap_or("")
                        .trim_start_matches("error: "),
                )
                .help("see --help"),
            );
        }
        usage.exit()
    });
    let status = match dispatch(&arguments.command) {
        Ok(answer) => {
            terminal::print(if arguments.json {
                &answer.json
            } else {
                &answer.text
            });
            u8::from(!answer.success)
        }
        Err(error) => {
            terminal::print_error(&error);
            if arguments.json {
                terminal::print_error_json(&error);
            }
            match error.kind() {
                ErrorKind::Unmet => 1,
                ErrorKind::BadInput => 2,
                ErrorKind::Internal => 3,
            }
        }
    };
    signals::exit(status)
}
