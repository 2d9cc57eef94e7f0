//! What is checked of XML before it is parsed.

use super::source::Source;
use crate::error::Result;

/// The parser takes cubic time in them, and a real file has a handful.
const MAX_NAMESPACES: usize = 200;

pub(crate) fn limit_namespaces(source: &Source) -> Result<()> {
    let Some((offset, _)) = source.text.match_indices("xmlns").nth(MAX_NAMESPACES) else {
        return Ok(());
    };
    let cause = format!("the file declares over {MAX_NAMESPACES} XML namespaces");
    let remedy = "use the file as the vendor's tool wrote it";
    Err(source.error(offset, cause).help(remedy))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_namespace_too_many_is_refused() {
        let file = |count| Source::new("f", &"<a xmlns:b='c'/>\n".repeat(count));
        assert!(limit_namespaces(&file(MAX_NAMESPACES)).is_ok());
        let error = limit_namespaces(&file(1000)).unwrap_err();
        assert_eq!(error.place().unwrap().line, MAX_NAMESPACES + 1);
    }
}
