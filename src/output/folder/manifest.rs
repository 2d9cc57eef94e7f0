//! The list of the files that we wrote into a folder: a digest and a path on each line.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path};

use super::files::Files;

/// Its name in the folder.
pub(super) const MANIFEST: &str = ".modeweave-files";

/// FNV-1a: tells contents apart, and is the same in every version.
pub(crate) fn digest(bytes: &[u8]) -> String {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = OFFSET_BASIS;
    for &byte in bytes {
        hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
    }
    format!("{hash:016x}")
}

#[derive(Clone, Default)]
pub(super) struct Manifest {
    /// A path has two digests while it is being replaced, and so after a build that was killed.
    digests: BTreeMap<String, Vec<String>>,
}

impl Manifest {
    /// A folder without a manifest that can be read holds nothing of ours.
    pub fn read(folder: &Path) -> Self {
        let text = fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default();
        let mut manifest = Self::default();
        for (digest, path) in text.lines().filter_map(|line| line.split_once(' ')) {
            if stays_inside(path) {
                manifest.add(path, digest.to_owned());
            }
        }
        manifest
    }

    /// Lists `files` as well.
    pub fn with(mut self, files: &Files) -> Self {
        for (path, text) in files {
            self.add(path, digest(text.as_bytes()));
        }
        self
    }

    fn add(&mut self, path: &str, digest: String) {
        let digests = self.digests.entry(path.to_owned()).or_default();
        digests.push(digest);
    }

    pub fn paths(&self) -> impl Iterator<Item = &str> {
        self.digests.keys().map(String::as_str)
    }

    pub fn lists(&self, path: &str) -> bool {
        self.digests.contains_key(path)
    }

    /// Whether the file still holds what we wrote.
    pub fn is_unedited(&self, folder: &Path, path: &str) -> bool {
        let Ok(bytes) = fs::read(folder.join(path)) else {
            return false;
        };
        let written = self.digests.get(path);
        written.is_some_and(|digests| digests.contains(&digest(&bytes)))
    }

    pub fn to_text(&self) -> String {
        let mut text = String::new();
        for (path, digests) in &self.digests {
            for digest in digests {
                text += &format!("{digest} {path}\n");
            }
        }
        text
    }
}

/// A damaged manifest must not make us remove files outside its folder.
fn stays_inside(path: &str) -> bool {
    let mut parts = Path::new(path).components();
    parts.all(|part| matches!(part, Component::Normal(_)))
}
