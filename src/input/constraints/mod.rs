//! The pblocks of an XDC or UCF file. Nothing in the file is ever executed.

mod tcl;
#[cfg(test)]
mod tests;
mod ucf;
mod xdc;

use std::path::Path;

use crate::error::{Result, quoted};
use crate::input::text::Source;
use crate::model::pblock::Pblock;

const MAX_PBLOCKS: usize = 1000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Constraints {
    pub pblocks: Vec<Pblock>,
    /// What the file does that we could not follow, but that names no pblock.
    pub notes: Vec<String>,
    /// It is for ISE.
    pub is_ucf: bool,
}

pub(crate) fn read_constraints(path: &Path) -> Result<Constraints> {
    parse_constraints(&Source::read(path)?)
}

pub(crate) fn parse_constraints(source: &Source) -> Result<Constraints> {
    source.limit_words()?;
    let extension = source
        .path
        .extension()
        .unwrap_or_default()
        .to_ascii_lowercase();
    let lower = source.text.to_ascii_lowercase();
    let is_ucf = extension == "ucf"
        || (extension != "xdc" && lower.contains("area_group") && !lower.contains("create_pblock"));
    if is_ucf {
        ucf::read(source)
    } else {
        xdc::read(source)
    }
}

fn site_range(source: &Source, offset: usize, text: &str) -> Result<crate::device::SiteRange> {
    crate::device::SiteRange::parse(text).ok_or_else(|| {
        source
            .error(offset, format!("{} is not a range of sites", quoted(text)))
            .help("write one like SLICE_X0Y0:SLICE_X7Y49, with one kind of site")
    })
}

impl Constraints {
    fn create(&mut self, source: &Source, offset: usize, name: &str) -> Result<&mut Pblock> {
        if self.pblocks.len() == MAX_PBLOCKS {
            return Err(source
                .error(offset, format!("there are over {MAX_PBLOCKS} pblocks"))
                .help("split the file"));
        }
        self.pblocks.push(Pblock {
            name: name.to_owned(),
            ..Pblock::default()
        });
        let last = self.pblocks.len() - 1;
        Ok(&mut self.pblocks[last])
    }
}
