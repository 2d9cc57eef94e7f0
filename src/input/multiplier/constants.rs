//! A multiplier's constants as text: `;` parts configurations, `,` outputs, and `:` the inputs of a matrix.

use crate::error::{Error, Result, quoted};

const MAX_CONFIGURATIONS: usize = 64;
const MAX_INPUTS: usize = 16;
const MAX_CONSTANTS: usize = 512;
const MAX_MAGNITUDE: u64 = 1 << 32;

/// By configuration, output, then input.
pub(crate) fn parse_constants(text: &str) -> Result<Vec<Vec<Vec<i64>>>> {
    let constant = |word: &str| {
        let value = word
            .trim()
            .replace('\u{2212}', "-")
            .parse()
            .ok()
            .filter(|value: &i64| value.unsigned_abs() <= MAX_MAGNITUDE);
        value.ok_or_else(|| {
            Error::bad_input(format!(
                "{} is not a whole number within ±2^32",
                quoted(word.trim())
            ))
            .help("write constants like \"1912;1111;1331\", or \"3,5;7,9\" for two outputs")
        })
    };
    let configuration = |text: &str| {
        text.split(',')
            .map(|output| output.split(':').map(constant).collect())
            .collect::<Result<Vec<Vec<i64>>>>()
    };
    let constants = text
        .trim()
        .trim_matches(['[', ']'])
        .trim_end_matches(';')
        .split(';')
        .map(configuration)
        .collect::<Result<Vec<_>>>()?;
    let (outputs, inputs) = (constants[0].len(), constants[0][0].len());
    if let Some(odd) = constants
        .iter()
        .position(|rows| rows.len() != outputs || rows.iter().any(|row| row.len() != inputs))
    {
        return Err(Error::bad_input(format!(
            "configuration {odd} does not have {outputs} outputs of {inputs} inputs each"
        ))
        .help("give every configuration the same shape; 0 is a constant too"));
    }
    if constants.len() > MAX_CONFIGURATIONS
        || inputs > MAX_INPUTS
        || constants.len() * outputs * inputs > MAX_CONSTANTS
    {
        let cause = format!(
            "the limits are {MAX_CONFIGURATIONS} configurations, {MAX_INPUTS} inputs and {MAX_CONSTANTS} constants in all"
        );
        return Err(Error::bad_input(cause).help("split the multiplier"));
    }
    Ok(constants)
}
