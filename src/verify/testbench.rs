//! The testbench that a simulator plays.

use serde::Serialize;
use serde_json::json;

use crate::model::Language;
use crate::output::rtl::extension;
use crate::template::render;

/// Plays `steps` lines of `script.txt` into `<name>_sim`, and logs to `trace.txt`.
#[derive(Serialize)]
pub(crate) struct Bench<'a> {
    pub name: &'a str,
    pub input_bits: u32,
    pub output_bits: u32,
    pub reload_bits: Option<u32>,
    pub steps: usize,
    /// Clocks that a step may wait.
    pub patience: u64,
}

/// The file's name and its text.
pub(crate) fn testbench(bench: &Bench<'_>, language: Language) -> (String, String) {
    let file = format!("testbench.{}", extension(language));
    (file.clone(), render(&file, &json!(bench)))
}
