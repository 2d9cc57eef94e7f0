//! The vendor's tools, as far as they change a bitstream.

/// The tools differ in what they write around the frames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum ToolVersion {
    /// Vivado 2016.1 and later blank a region before they write it.
    #[default]
    Current,
    VivadoBeforeBlanking,
    Ise,
}

impl ToolVersion {
    /// `2023.2`, `Vivado 2023.2`, or `ise`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        if text == "ise" {
            return Some(Self::Ise);
        }
        let release = text.trim_start_matches("vivado").trim();
        let year = release.split('.').next()?;
        match year.parse::<u32>().ok()? {
            2012..2016 => Some(Self::VivadoBeforeBlanking),
            2016..2100 => Some(Self::Current),
            _ => None,
        }
    }
}

/// The user's choices that change a bitstream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Toolchain {
    pub version: ToolVersion,
    pub reset_after_reconfig: bool,
}
