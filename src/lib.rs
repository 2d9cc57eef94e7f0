//! Multi-mode FIR filters for Xilinx FPGAs: joint design, mapping to reconfigurable regions,
//! floorplans, constraints and verified RTL.
//!
//! ```no_run
//! use std::path::Path;
//!
//! let design = modeweave::Design::read(Path::new("design.yaml"), &[("reuse", "0.5")])?;
//! modeweave::build(&design)?.write(Path::new("out"))?;
//! assert!(modeweave::verify(Path::new("out"), None, 0)?.passed);
//!
//! let problem = modeweave::read_module_table(Path::new("modules.csv"), false)?.with_dsp(20);
//! let solved = modeweave::map(&problem, &modeweave::MapOptions::default())?;
//! println!("area {}, bound {}", solved.mapping.area(), solved.lower_bound);
//! # Ok::<(), modeweave::Error>(())
//! ```
#![warn(missing_docs)]

// Links the embedded solver.
extern crate cbc_src;

mod adders;
mod api;
mod bits;
mod budget;
mod cli;
mod cost;
mod device;
mod error;
mod filter;
mod floorplan;
mod flow;
mod hardware;
mod identifier;
mod ids;
mod ilp;
mod input;
mod kernel;
mod keyword;
mod mapping;
mod memo;
mod model;
mod netlist;
mod output;
mod report;
mod study;
mod synthesis;
mod template;
mod units;
mod verify;

pub use api::designs::*;
pub use api::filters::*;
pub use api::floorplans::*;
pub use api::mappings::*;
pub use api::multipliers::*;
pub use budget::{Budget, Stop};
#[doc(hidden)]
pub use cli::main as cli_main;
pub use error::{Error, ErrorKind, Place, Result};
pub use units::{Bits, Bytes, Hertz, Joules, Seconds};
