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
    /// `2023.2`, or `ise`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_lowercase();
        match text
            .trim_start_matches("vivado")
            .trim()
            .split('.')
            .next()?
            .parse::<u32>()
        {
            Ok(2012..2016) => Some(Self::VivadoBeforeBlanking),
            Ok(2016..2100) => Some(Self::Current),
            _ => (text == "ise").then_some(Self::Ise),
        }
    }
}

/// The user's choices that change a bitstream.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Toolchain {
    pub version: ToolVersion,
    pub reset_after_reconfig: bool,
}
