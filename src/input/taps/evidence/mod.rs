//! Which of a file's lists of numbers are taps. Readers find *candidates*; their names, their
//! values and their neighbours decide here.

mod candidate;
mod names;
mod partners;
mod verdict;

pub(super) use candidate::{Candidate, Doubt, Finding, ONLY_FIR, iir_error};
pub(super) use names::{rules_out_taps, speaks_of_taps};
pub(super) use partners::require_fir;
pub(super) use verdict::{Setting, doubt_by_file_name, weigh};
