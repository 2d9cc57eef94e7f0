//! A multiplier's constants as text: `;` parts configurations, `,` outputs, and `:` the inputs of a
//! matrix.

use super::limits::{MAX_CONFIGURATIONS, MAX_INPUTS};
use crate::error::{Error, Result, quoted};
use crate::model::multiplier::MultiplierConstants;

const MAX_CONSTANTS: usize = 512;
const MAX_MAGNITUDE: u64 = 1 << 32;

/// As typesetters print it, and so as it is pasted from papers.
const MINUS_SIGN: char = '\u{2212}';

pub(crate) fn parse_constants(text: &str) -> Result<MultiplierConstants> {
    let list = text.trim().trim_matches(['[', ']']).trim_end_matches(';');
    let matrices = list.split(';').map(parse_matrix).collect::<Result<_>>()?;
    let constants = MultiplierConstants::new(matrices)?;
    if constants.configurations() > MAX_CONFIGURATIONS
        || constants.inputs() > MAX_INPUTS
        || constants.count() > MAX_CONSTANTS
    {
        let cause = format!(
            "the limits are {MAX_CONFIGURATIONS} configurations, {MAX_INPUTS} inputs and \
             {MAX_CONSTANTS} constants in all"
        );
        return Err(Error::bad_input(cause).help("split the multiplier"));
    }
    Ok(constants)
}

fn parse_matrix(configuration: &str) -> Result<Vec<Vec<i64>>> {
    configuration
        .split(',')
        .map(|output| output.split(':').map(parse_constant).collect())
        .collect()
}

fn parse_constant(word: &str) -> Result<i64> {
    let word = word.trim();
    match word.replace(MINUS_SIGN, "-").parse::<i64>() {
        Ok(value) if value.unsigned_abs() <= MAX_MAGNITUDE => Ok(value),
        _ => {
            let cause = format!("{} is not a whole number within ±2^32", quoted(word));
            let remedy = r#"write constants like "1912;1111;1331", or "3,5;7,9" for two outputs"#;
            Err(Error::bad_input(cause).help(remedy))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_display_as_they_are_read() {
        let constants = parse_constants(" [3:5, 7:\u{2212}1; 0:1,2:3;] ").unwrap();
        assert_eq!(constants.to_string(), "3:5,7:-1;0:1,2:3");
    }
}
