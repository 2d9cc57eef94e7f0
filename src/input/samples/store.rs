//! Samples in memory.

use super::format::{Orientation, SampleFormat};
use crate::error::{Error, Result};
use crate::units::{counted, grouped};

/// Of all channels together: a gibibyte.
pub(super) const MAX_SAMPLES: usize = 1 << 28;

/// At least one frame, which is a sample of each channel.
#[derive(Debug)]
pub(crate) struct Samples {
    channels: usize,
    lowest: i64,
    /// Frame after frame, each as its distance from `lowest`.
    codes: Vec<u32>,
    /// What was left out of the file, or might have been meant otherwise.
    pub notes: Vec<String>,
}

impl Samples {
    /// `codes` are a table's, row after row.
    pub(super) fn new(
        codes: Vec<u32>,
        orientation: Orientation,
        format: &SampleFormat,
    ) -> Result<Self> {
        let channels = format.channels;
        if codes.is_empty() {
            return Err(no_samples());
        }
        if !codes.len().is_multiple_of(channels) {
            let samples = counted(codes.len(), "sample");
            let cause = format!("{samples} cannot be shared out among {channels} channels");
            return Err(Error::bad_input(cause).help("end with a sample of the last channel"));
        }
        let is_turned = orientation == Orientation::RowForEachChannel && channels > 1;
        let note = is_turned.then(|| "each row was read as a channel".to_owned());
        Ok(Self {
            channels,
            lowest: format.range.low as i64,
            codes: match orientation {
                Orientation::RowAfterRow => codes,
                Orientation::RowForEachChannel => transposed(&codes, channels),
            },
            notes: Vec::from_iter(note),
        })
    }

    pub fn frames(&self) -> usize {
        self.codes.len() / self.channels
    }

    pub fn get(&self, frame: usize, channel: usize) -> i64 {
        self.lowest + i64::from(self.codes[frame * self.channels + channel])
    }

    pub fn frame(&self, frame: usize) -> impl Iterator<Item = i64> {
        (0..self.channels).map(move |channel| self.get(frame, channel))
    }
}

fn transposed(codes: &[u32], rows: usize) -> Vec<u32> {
    let columns = codes.len() / rows;
    let column = |column: usize| codes[column..].iter().step_by(columns).copied();
    (0..columns).flat_map(column).collect()
}

pub(super) fn no_samples() -> Error {
    Error::bad_input("there are no samples")
        .help("give decimal integers, with a row for each moment and a column for each channel")
}

pub(super) fn too_many_samples() -> Error {
    let limit = grouped(MAX_SAMPLES as u64);
    Error::bad_input(format!("there are over {limit} samples")).help("split the file")
}
