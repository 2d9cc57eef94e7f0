//! Text files in whatever encoding and line ends an editor or spreadsheet left them.

use std::io::Read;
use std::path::{Path, PathBuf};

use crate::error::{Error, Place, Result};

pub(crate) const MAX_FILE_BYTES: u64 = 8 << 20;

/// A reader takes a few hundred bytes for each.
pub(crate) const MAX_WORDS: usize = 500_000;

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub path: PathBuf,
    /// Lines end in `\n` alone.
    pub text: String,
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)
        .and_then(|file| file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|error| Error::io("read", path, &error))?;
    if bytes.len() as u64 > MAX_FILE_BYTES {
        let cause = format!(
            "{} is over the limit of {} MiB",
            path.display(),
            MAX_FILE_BYTES >> 20
        );
        return Err(Error::bad_input(cause).help("check that this is the right file"));
    }
    Ok(bytes)
}

impl Source {
    pub fn read(path: &Path) -> Result<Self> {
        Self::decode(path, &read_bytes(path)?)
    }

    pub fn new(path: impl Into<PathBuf>, text: &str) -> Self {
        let text = text
            .trim_end_matches(['\u{1a}', '\0'])
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n");
        let plain = |c: char| match c {
            '\r' | '\u{2028}' | '\u{85}' => Some('\n'),
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
            '\u{a0}' | '\u{202f}' | '\u{2009}' => Some(' '),
            '\u{2212}' => Some('-'),
            // Full-width digits, signs and marks.
            '\u{ff0b}'..='\u{ff19}' => char::from_u32(u32::from(c) - 0xfee0),
            other => Some(other),
        };
        Self {
            path: path.into(),
            text: text.chars().filter_map(plain).collect(),
        }
    }

    pub fn decode(path: &Path, bytes: &[u8]) -> Result<Self> {
        let utf16 = |unit: fn([u8; 2]) -> u16| {
            String::from_utf16_lossy(
                &bytes
                    .chunks_exact(2)
                    .map(|pair| unit([pair[0], pair[1]]))
                    .collect::<Vec<_>>(),
            )
        };
        let text = match bytes {
            [0xff, 0xfe, ..] | [1..0x80, 0, _, 0, ..] => utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [0, 1..0x80, 0, _, ..] => utf16(u16::from_be_bytes),
            _ => match std::str::from_utf8(bytes) {
                Ok(text) => text.to_owned(),
                // Windows' Western code page, whose dashes may be minus signs.
                Err(_) => bytes
                    .iter()
                    .map(|&byte| {
                        if byte == 0x96 {
                            '\u{2013}'
                        } else {
                            char::from(byte)
                        }
                    })
                    .collect(),
            },
        };
        let source = Self::new(path, &text);
        if source.text.contains('\0') {
            let cause = format!("{} is not a text file", path.display());
            return Err(Error::bad_input(cause).help("export it as CSV or plain text"));
        }
        Ok(source)
    }

    /// Refuses, before anything is built from it, a file of more words, values and lines than any real one has.
    pub fn limit_words(&self) -> Result<()> {
        let parts = |byte: u8| {
            matches!(
                byte,
                b',' | b';' | b':' | b'\n' | b'[' | b'{' | b'(' | b'$' | b'='
            )
        };
        let is_blank = |byte: u8| byte == b' ' || byte == b'\t';
        let ends_word = |pair: &[u8]| {
            parts(pair[1]) || (is_blank(pair[1]) && !is_blank(pair[0]) && !parts(pair[0]))
        };
        self.text
            .as_bytes()
            .windows(2)
            .enumerate()
            .filter(|pair| ends_word(pair.1))
            .nth(MAX_WORDS)
            .map_or(Ok(()), |(offset, _)| {
                Err(self
                    .error(
                        offset,
                        format!("the file has over {MAX_WORDS} words and values"),
                    )
                    .help("check that it is the right file, or split it"))
            })
    }

    /// `offset` is in bytes.
    pub fn place(&self, offset: usize) -> Place {
        let offset = (0..=offset.min(self.text.len()))
            .rev()
            .find(|&at| self.text.is_char_boundary(at))
            .unwrap_or(0);
        let before = &self.text[..offset];
        let start = before.rfind('\n').map_or(0, |at| at + 1);
        Place {
            file: self.path.clone(),
            line: before.matches('\n').count() + 1,
            column: before[start..].chars().count() + 1,
            line_text: self.text[start..]
                .lines()
                .next()
                .unwrap_or("")
                .chars()
                .take(400)
                .collect(),
        }
    }

    pub fn error(&self, offset: usize, cause: impl Into<String>) -> Error {
        Error::bad_input(cause).at(self.place(offset))
    }

    /// Each line with its offset.
    pub fn lines(&self) -> impl Iterator<Item = (usize, &str)> + Clone {
        self.text.lines().map(|line| (self.offset_of(line), line))
    }

    /// Where `part`, a slice of this text, starts.
    pub fn offset_of(&self, part: &str) -> usize {
        (part.as_ptr() as usize).saturating_sub(self.text.as_ptr() as usize)
    }

    /// A path in this file is relative to it.
    pub fn resolve(&self, path: &str) -> PathBuf {
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let typed = folder.join(path);
        if typed.exists() {
            typed
        } else {
            folder.join(path.replace('\\', "/"))
        }
    }

    /// The same file without whatever follows one of `marks` on a line, or lies within `/* */`.
    pub fn without_comments(&self, marks: &[&str]) -> Self {
        let (text, mut ranges, mut at) = (self.text.as_bytes(), Vec::new(), 0);
        while at < text.len() {
            let until = |end: &str| {
                self.text[at..]
                    .find(end)
                    .map_or(text.len(), |found| at + found + end.len())
            };
            let end = match &text[at..] {
                // In a path such as `top/*` it is a wildcard.
                [b'/', b'*', ..]
                    if !self.text[..at]
                        .ends_with(|c: char| c.is_alphabetic() || "_*\"".contains(c)) =>
                {
                    until("*/")
                }
                rest if marks.iter().any(|mark| rest.starts_with(mark.as_bytes())) => until("\n"),
                _ => at,
            };
            ranges.extend((end > at).then_some(at..end));
            at = end.max(at + 1);
        }
        self.blanked(ranges)
    }

    /// The same file with the given byte ranges turned to spaces, so that places stay true.
    pub fn blanked(&self, ranges: impl IntoIterator<Item = std::ops::Range<usize>>) -> Self {
        let mut bytes = self.text.clone().into_bytes();
        for range in ranges {
            bytes[range]
                .iter_mut()
                .filter(|byte| **byte != b'\n')
                .for_each(|byte| *byte = b' ');
        }
        Self {
            path: self.path.clone(),
            text: String::from_utf8_lossy(&bytes).into_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn encodings_and_line_ends_give_the_same_text() {
        let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(unit).collect::<Vec<u8>>()
        };
        for bytes in [
            "\u{feff}é -1\r\n2\r\n".as_bytes().to_vec(),
            "é\u{a0}\u{2212}1\r2\r".as_bytes().to_vec(),
            b"\xe9 -1\n2\n\x1a".to_vec(),
            utf16("\u{feff}é -1\r\n2\r\n", u16::to_le_bytes),
            utf16("\u{feff}é -1\n2\n", u16::to_be_bytes),
        ] {
            assert_eq!(
                Source::decode(Path::new("f"), &bytes).unwrap().text,
                "é -1\n2\n"
            );
        }
        assert!(Source::decode(Path::new("f"), b"PK\x03\x04\x00\x00x").is_err());
    }

    #[test]
    fn places_count_lines_and_characters_from_one() {
        let place = Source::new("f", "a\néb c\n").place(6);
        assert_eq!(
            (place.line, place.column, place.line_text.as_str()),
            (2, 4, "éb c")
        );
    }
}
