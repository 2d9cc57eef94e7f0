//! A core's coefficients, from its vector or its file, and how it is told to quantise them.

use std::path::{Path, PathBuf};

use super::coefficient_file::{self, Found};
use super::parameters::{Author, Instance, Parameters, Written};
use super::vector::read_vector;
use crate::error::{Error, Result};
use crate::input::taps::{Hints, parse_taps};
use crate::input::text::read_bytes;
use crate::model::fir_core::{Coefficients, Quantisation, Structure, WordFormat};
use crate::units::{Bits, counted};

const DEFAULT_VECTOR: &str = "6,0,-4,-3,5,6,-6,-13,7,44,64,44,7,-13,-6,6,5,-3,-4,0,6";
const DEFAULT_WIDTH: u32 = 16;
/// Of the core's samples and coefficients.
const WIDEST: u32 = 53;
const MOST_SETS: u32 = 1024;
const MOST_FRACTION_BITS: u32 = 1000;

const STRUCTURES: [(&str, Structure); 6] = [
    ("Inferred", Structure::Inferred),
    ("Non_Symmetric", Structure::Nothing),
    ("Symmetric", Structure::Even),
    ("Half_Band", Structure::Even),
    ("Negative_Symmetric", Structure::Anti),
    ("Hilbert", Structure::Anti),
];

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Vector,
    File,
}

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Integers,
    QuantiseOnly,
    FullRange,
}

const METHODS: [(&str, Method); 3] = [
    ("Integer_Coefficients", Method::Integers),
    ("Quantize_Only", Method::QuantiseOnly),
    ("Maximize_Dynamic_Range", Method::FullRange),
];

/// `given_file` stands in for the core's own coefficients.
pub(super) fn read_coefficients(
    instance: &mut Instance<'_>,
    given_file: Option<&Path>,
    notes: &mut Vec<String>,
) -> Result<Coefficients> {
    let parameters = &mut instance.parameters;
    let states_width = parameters.has("Coefficient_Width");
    let mut format = word_format(parameters, "Coefficient")?;
    let origins = [("Vector", Origin::Vector), ("COE_File", Origin::File)];
    let origin = parameters.choice("CoefficientSource", &origins)?;
    let file = match (given_file, origin) {
        (Some(path), _) => Some(path.to_owned()),
        (None, Origin::File) => Some(own_file(instance, notes)?),
        (None, Origin::Vector) => None,
    };
    let parameters = &mut instance.parameters;
    let values = match &file {
        Some(path) => file_values(path, format)?,
        None => vector_values(parameters, notes)?,
    };
    parameters.discard(&["CoefficientVector", "Coefficient_File"]);
    let quantisation = quantisation(parameters, instance.author, &values, notes)?;
    if quantisation == Quantisation::Integers && !states_width {
        // The core takes no width that is too narrow for its integers.
        let widths = values.iter().map(|&value| Bits::of_signed(value as i64));
        format.width = widths.fold(format.width, Bits::max);
    }
    Ok(Coefficients {
        quantisation,
        sets: sets(parameters, &values)?,
        structure: parameters.choice("Coefficient_Structure", &STRUCTURES)?,
        are_from_file: file.is_some(),
        format,
    })
}

/// `subject` is `Data` or `Coefficient`.
pub(super) fn word_format(parameters: &mut Parameters<'_>, subject: &str) -> Result<WordFormat> {
    let width = parameters.whole(&format!("{subject}_Width"), 1..=WIDEST)?;
    let signs = [("Signed", true), ("Unsigned", false)];
    Ok(WordFormat {
        width: Bits(width.unwrap_or(DEFAULT_WIDTH)),
        is_signed: parameters.choice(&format!("{subject}_Sign"), &signs)?,
    })
}

fn own_file(instance: &mut Instance<'_>, notes: &mut Vec<String>) -> Result<PathBuf> {
    let source = instance.parameters.source;
    let Some(named) = instance.parameters.take_as_written("Coefficient_File") else {
        let cause = "CoefficientSource is COE_File, but no Coefficient_File is given";
        return Err(source
            .error(0, cause)
            .help("use the core's .coe by itself, or with `import --coefficients`"));
    };
    match coefficient_file::find(source, &named, instance.output_folder.as_deref())? {
        Found::AsNamed(path) => Ok(path),
        Found::Elsewhere(path) => {
            notes.push(format!(
                "Coefficient_File leads nowhere, so the taps are from {}, which has the same name.",
                path.display()
            ));
            Ok(path)
        }
    }
}

fn file_values(path: &Path, format: WordFormat) -> Result<Vec<f64>> {
    // With a bit to spare, no unsigned word is taken for a negative one.
    let hints = Hints {
        width: Some(format.range().width()),
        ..Hints::default()
    };
    let sets = parse_taps(path, &read_bytes(path)?, hints)?.evident()?;
    if sets.iter().any(|one| one.set.imaginary_parts().is_some()) {
        let cause = format!(
            "{} has complex taps, and a FIR Compiler's are real",
            path.display()
        );
        return Err(Error::bad_input(cause).help("give the file as a mode's `file` in a design"));
    }
    Ok(sets.iter().flat_map(|one| one.set.values()).collect())
}

fn vector_values(parameters: &mut Parameters<'_>, notes: &mut Vec<String>) -> Result<Vec<f64>> {
    let vector = parameters.take("CoefficientVector")?.unwrap_or_else(|| {
        notes.push("No CoefficientVector is given, so the taps are the core's default.".into());
        Written::known(DEFAULT_VECTOR, 0)
    });
    read_vector(parameters.source, &vector)
}

fn sets(parameters: &mut Parameters<'_>, values: &[f64]) -> Result<Vec<Vec<f64>>> {
    let count = parameters.whole("Coefficient_Sets", 1..=MOST_SETS)?;
    let count = count.unwrap_or(1) as usize;
    if values.is_empty() || !values.len().is_multiple_of(count) {
        let cause = format!(
            "{} cannot make the {} of Coefficient_Sets",
            counted(values.len(), "coefficient"),
            counted(count, "equal set")
        );
        let error = Error::bad_input(cause).context(parameters.source.path.display());
        return Err(error.help("check that the coefficients are this core's, and are complete"));
    }
    let sets = values.chunks(values.len() / count);
    Ok(sets.map(<[f64]>::to_vec).collect())
}

fn quantisation(
    parameters: &mut Parameters<'_>,
    author: Author,
    values: &[f64],
    notes: &mut Vec<String>,
) -> Result<Quantisation> {
    let method = parameters.choice("Quantization", &METHODS)?;
    let wants_best = parameters.flag("BestPrecision")?.unwrap_or(false);
    let mut fraction = parameters.whole("Coefficient_Fractional_Bits", 0..=MOST_FRACTION_BITS)?;
    let are_whole = values.iter().all(|value| value.fract() == 0.0);
    match method {
        Method::FullRange => return Ok(Quantisation::FullRange),
        Method::Integers if are_whole => return Ok(Quantisation::Integers),
        // The core offers it only for whole coefficients.
        Method::Integers => {
            notes.push("The coefficients have fractions, so Quantization is Quantize_Only.".into());
            fraction = fraction.filter(|&bits| bits > 0);
        }
        Method::QuantiseOnly => {}
    }
    if wants_best && author == Author::Script {
        fraction = None;
    }
    Ok(match fraction {
        Some(bits) => Quantisation::Fraction(bits as i32),
        None if wants_best => Quantisation::BestPrecision,
        None if are_whole => Quantisation::Integers,
        None => {
            notes.push("Coefficient_Fractional_Bits is taken to be the most that fit.".into());
            Quantisation::BestPrecision
        }
    })
}
