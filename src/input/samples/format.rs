//! What a filter takes: which values, and in tables of which shapes.

use crate::error::{Error, Result};
use crate::units::{ValueRange, counted};

#[derive(Clone, Debug)]
pub(crate) struct SampleFormat {
    pub channels: usize,
    /// Of at most 32 bits.
    pub range: ValueRange,
    /// The channels take turns on one port, so they may do so in one column.
    pub interleaved: bool,
    /// The samples in a line of an image, which a row may hold.
    pub line: Option<usize>,
    /// The columns to read, by heading or by number from 1. If empty, all that hold samples.
    pub columns: Vec<String>,
}

/// How a table's values follow each other in time.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Orientation {
    RowAfterRow,
    RowForEachChannel,
}

impl SampleFormat {
    /// `rows` is `None` if a row cannot be a channel.
    pub(super) fn orientation(&self, rows: Option<usize>, columns: usize) -> Result<Orientation> {
        let channels = self.channels;
        let is_stream = self.interleaved && (columns == 1 || rows == Some(1));
        let is_image = channels == 1 && self.line == Some(columns);
        if columns == channels || is_stream || is_image {
            return Ok(Orientation::RowAfterRow);
        }
        if rows == Some(channels) && columns > channels {
            return Ok(Orientation::RowForEachChannel);
        }
        let cause = format!(
            "there are samples in {}, and the filter has {}",
            counted(columns, "column"),
            counted(channels, "channel")
        );
        let remedy = if columns > channels {
            "choose one for each channel with --columns, by heading or by number from 1"
        } else {
            "give each channel a column, and each moment a row"
        };
        Err(Error::bad_input(cause).help(remedy))
    }

    /// How far a sample lies above the lowest; `None` if the filter cannot take the value.
    pub(super) fn code_of(&self, value: f64) -> Option<u32> {
        let whole = value as i64;
        let fits = (self.range.low..=self.range.high).contains(&whole.into());
        (fits && whole as f64 == value).then(|| (whole - self.range.low as i64) as u32)
    }

    /// Why a value has no code. `shown` is the value as the file has it.
    pub(super) fn refusal(&self, value: f64, shown: &str) -> Error {
        let ValueRange { low, high } = self.range;
        if !value.is_finite() {
            return Error::bad_input(format!("{shown} is not a finite number"))
                .help("remove or replace such values");
        }
        if value.fract() != 0.0 {
            return Error::bad_input(format!("{shown} is not a whole number")).help(format!(
                "samples are never rescaled: scale them to between {low} and {high}, and round them"
            ));
        }
        let would_fit_unsigned = low < 0 && (0.0..=(high - low) as f64).contains(&value);
        let remedy = if value < 0.0 && low == 0 {
            "add an offset to the samples, or build with `input_signed: true`"
        } else if would_fit_unsigned {
            "clip the samples or raise `input_width`; words of two's complement need their sign"
        } else {
            "scale or clip the samples, or raise `input_width`"
        };
        let cause = format!("{shown} is outside the input's range, {low} to {high}");
        Error::bad_input(cause).help(remedy)
    }
}

/// The column that `--columns` names by its number, counted from 0.
pub(super) fn numbered_column(name: &str, columns: usize) -> Option<usize> {
    let number: usize = name.trim().parse().ok()?;
    (1..=columns).contains(&number).then(|| number - 1)
}
