//! The header of NumPy's `.npy`, for taps and for samples.

use std::io::{self, Read};

use npyz::NpyHeader;

use crate::error::{Error, Result};

pub(super) const NPY_MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself reads no longer one.
const MAX_HEADER_BYTES: usize = 10_000;
/// That of the header, and that of its shape. The parser takes exponential time in their depth.
const HEADER_BRACKETS: usize = 2;

/// Leaves `file` at the first value.
pub(super) fn read_header(file: &mut impl Read) -> Result<NpyHeader> {
    let (opening, description) = header_bytes(file).map_err(|_| damaged())?;
    check_description(&String::from_utf8_lossy(&description))?;
    NpyHeader::from_reader(opening.as_slice().chain(&description[..])).map_err(|_| damaged())
}

/// Lets the parser see only what describes an array of numbers.
fn check_description(description: &str) -> Result<()> {
    if description.contains("'descr': [") {
        return Err(unsupported("records"));
    }
    let brackets = description.matches(['(', '[', '{']).count();
    match value_count(description) {
        Some(_) if brackets == HEADER_BRACKETS => Ok(()),
        _ => Err(damaged()),
    }
}

/// `None` if it overflows, as it would in the parser. An empty axis counts as 1, since the parser
/// multiplies the others first.
fn value_count(description: &str) -> Option<u64> {
    let (_, from_shape) = description.split_once(['(', '['])?;
    let (shape, _) = from_shape.split_once([')', ']'])?;
    let mut count: u64 = 1;
    for length in shape.trim_end().split_terminator(',') {
        let length: u64 = length.trim().parse().ok()?;
        count = count.checked_mul(length.max(1))?;
    }
    Some(count)
}

/// The magic with a version and the length of the description; and the description.
fn header_bytes(file: &mut impl Read) -> io::Result<(Vec<u8>, Vec<u8>)> {
    let mut opening = [0; NPY_MAGIC.len() + 2];
    file.read_exact(&mut opening)?;
    let major_version = opening[NPY_MAGIC.len()];
    let length_bytes = if major_version == 1 { 2 } else { 4 };
    let mut length = [0; 4];
    file.read_exact(&mut length[..length_bytes])?;

    let stated = u32::from_le_bytes(length) as usize;
    let mut description = vec![0; stated.min(MAX_HEADER_BYTES)];
    file.read_exact(&mut description)?;
    if stated > MAX_HEADER_BYTES {
        return Err(io::ErrorKind::InvalidData.into());
    }
    Ok(([&opening, &length[..length_bytes]].concat(), description))
}

pub(super) fn damaged() -> Error {
    Error::bad_input("the .npy file is cut short or damaged").help("save it again with numpy.save")
}

pub(super) fn unsupported(what: &str) -> Error {
    Error::bad_input(format!("{what} are not supported")).help("save real floats or integers")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shape_of(element: &str, shape: &str) -> Result<Vec<u64>> {
        let text = format!("{{'descr': {element}, 'fortran_order': False, 'shape': {shape}, }}\n");
        let length = u16::try_from(text.len()).unwrap().to_le_bytes();
        let file = [NPY_MAGIC, &[1, 0], &length, text.as_bytes()].concat();
        Ok(read_header(&mut &file[..])?.shape().to_vec())
    }

    #[test]
    fn only_the_header_of_an_array_of_numbers_is_parsed() {
        assert!(shape_of("'<f8'", "()").unwrap().is_empty());
        assert_eq!(shape_of("'<f8'", "(3,)").unwrap(), [3]);
        assert_eq!(shape_of("'<f8'", "(0, 2)").unwrap(), [0, 2]);
        let nested = "{".repeat(6) + &"1,".repeat(4000);
        for (element, shape, cause) in [
            ("'<f8'", "(4294967296, 4294967296)", "damaged"),
            ("'<f8'", "(0, 4294967296, 4294967296)", "damaged"),
            (&nested, "(3,)", "damaged"),
            ("[('i', '<i2'), ('q', '<i2')]", "(3,)", "records"),
        ] {
            let error = shape_of(element, shape).unwrap_err();
            assert!(error.cause().contains(cause), "{shape}: {error}");
        }
    }
}
