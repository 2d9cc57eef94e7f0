//! The command as users run it, held against simulators, Yosys, `tclsh` and GLPK.
//! A program that is missing fails its test; `.ci/test` installs them all.

mod axi;
mod bitstream;
mod build;
mod chains;
mod check;
mod check_designs;
mod clock;
mod crossings;
mod explore;
mod failed_loads;
mod floorplan;
mod flows;
mod fuzz;
mod import;
mod install;
mod kernel_rtl;
mod linux;
mod made_bitstream;
mod manual;
mod map;
mod masks;
mod matrix;
mod multiplier;
mod names;
mod packing;
mod parts;
mod profile;
mod projects;
mod resampling;
mod score;
mod scripts;
mod simulate;
mod simulation;
#[path = "../../benches/targets/slices.rs"]
mod slices;
mod study;
mod study_cluster;
#[cfg(unix)]
mod study_commands;
mod study_plans;
mod study_sweeps;
mod support;
mod synthesis;
mod taps;
mod timing;
mod utilisation;
mod verify;
mod wording;
mod writes;
