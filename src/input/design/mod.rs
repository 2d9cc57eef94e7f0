//! Design files, read into a [`DesignDraft`](crate::model::draft::DesignDraft).

mod beats;
mod document;
mod file;
mod given_taps;
mod mask;
mod mask_bands;
mod mode_keys;
mod modes;
mod options;
mod rates;
mod recipe;
mod stages;
mod tap_files;

pub(crate) use document::document_of;
pub(crate) use file::{DesignFile, read_draft};
