//! Output folders. New files are written aside and then moved in, so a failure leaves the old ones
//! whole. A manifest lists what we wrote; nothing else is ever replaced or removed.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Component, Path, PathBuf};

use crate::error::{Error, Result};

/// Contents by path, with `/` between folders.
pub(crate) type Files = BTreeMap<String, String>;

const MANIFEST: &str = ".modeweave-files";
const STAGING: &str = ".modeweave-staging-";

/// FNV-1a: tells contents apart, and is the same in every version.
pub(crate) fn digest(bytes: &[u8]) -> String {
    format!(
        "{:016x}",
        bytes
            .iter()
            .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash
                ^ u64::from(byte))
            .wrapping_mul(0x100_0000_01b3))
    )
}

/// All of `text` or none of it.
pub(crate) fn write_file(path: &Path, text: &str) -> Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    let write = || {
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return fs::write(path, text);
        }
        fs::create_dir_all(folder)?;
        let aside = tempfile::Builder::new()
            .prefix(&format!(".{name}."))
            .make_in(folder, |aside| fs::File::create_new(aside))?;
        fs::write(aside.path(), text)?;
        aside.persist(path).map(drop).map_err(|error| error.error)
    };
    write().map_err(|error| Error::io("write", path, &error))
}

/// Files that the user will edit, and so are never replaced. One that is there already must be the same.
pub(crate) fn write_new_files(folder: &Path, files: &Files) -> Result<()> {
    let is_there = |path: &str| folder.join(path).symlink_metadata().is_ok();
    if let Some((path, _)) = files.iter().find(|(path, text)| {
        is_there(path) && fs::read_to_string(folder.join(path)).ok().as_ref() != Some(text)
    }) {
        return Err(
            Error::bad_input(format!("{} exists already", folder.join(path).display()))
                .help("name another folder"),
        );
    }
    files
        .iter()
        .filter(|file| !is_there(file.0))
        .try_for_each(|(path, text)| write_file(&folder.join(path), text))
}

/// Each path with the digests that it may have.
fn read_manifest(folder: &Path) -> BTreeMap<String, Vec<String>> {
    let mut listed: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (digest, path) in fs::read_to_string(folder.join(MANIFEST))
        .unwrap_or_default()
        .lines()
        .filter_map(|line| line.split_once(' '))
    {
        if Path::new(path)
            .components()
            .all(|part| matches!(part, Component::Normal(_)))
        {
            listed
                .entry(path.to_owned())
                .or_default()
                .push(digest.to_owned());
        }
    }
    listed
}

fn manifest_of(files: &Files) -> String {
    files
        .iter()
        .map(|(path, text)| format!("{} {path}\n", digest(text.as_bytes())))
        .collect()
}

pub(crate) fn write_folder(folder: &Path, files: &Files) -> Result<()> {
    let ours = read_manifest(folder);
    let is_foreign = |path: &&String| {
        folder
            .join(path)
            .symlink_metadata()
            .is_ok_and(|found| found.is_dir() || !ours.contains_key(*path))
    };
    if let Some(path) = files.keys().find(is_foreign) {
        let cause = format!(
            "{} exists, and modeweave did not write it",
            folder.join(path).display()
        );
        return Err(Error::bad_input(cause).help("move it away, or choose another --out"));
    }
    // A file that the user has edited since is theirs to remove.
    let unchanged = |path: &String, digests: &Vec<String>| {
        fs::read(folder.join(path)).is_ok_and(|bytes| digests.contains(&digest(&bytes)))
    };
    let stale: Vec<&String> = ours
        .iter()
        .filter(|(path, digests)| !files.contains_key(*path) && unchanged(path, digests))
        .map(|entry| entry.0)
        .collect();
    replace(folder, files, &stale).map_err(|error| Error::io("write to", folder, &error))?;
    for path in stale {
        let _ = Path::new(path)
            .parent()
            .filter(|parent| !parent.as_os_str().is_empty())
            .map(|parent| fs::remove_dir(folder.join(parent)));
    }
    Ok(())
}

fn replace(folder: &Path, files: &Files, stale: &[&String]) -> std::io::Result<()> {
    fs::create_dir_all(folder)?;
    for abandoned in fs::read_dir(folder)?
        .flatten()
        .filter(|entry| entry.file_name().to_string_lossy().starts_with(STAGING))
    {
        fs::remove_dir_all(abandoned.path())?;
    }
    let staging = tempfile::Builder::new()
        .prefix(STAGING)
        .tempdir_in(folder)?;
    let mut staged = 0..;
    let mut aside = || staging.path().join(staged.next().unwrap_or(0).to_string());
    // While the files move, the manifest lists old and new alike, so a build that is killed then can be run again.
    let (new, old) = (
        manifest_of(files),
        fs::read_to_string(folder.join(MANIFEST)).unwrap_or_default(),
    );
    let both = old + &new;
    let contents = files
        .iter()
        .map(|(path, text)| (path.as_str(), Some(text)))
        .chain(stale.iter().map(|path| (path.as_str(), None)));
    let mut steps: Vec<(PathBuf, Option<PathBuf>)> = Vec::new();
    for (path, text) in [(MANIFEST, Some(&both))]
        .into_iter()
        .chain(contents)
        .chain([(MANIFEST, Some(&new))])
    {
        let fresh = text
            .map(|text| Some(aside()).map(|fresh| fs::write(&fresh, text).map(|()| fresh)))
            .unwrap_or_default()
            .transpose()?;
        steps.push((folder.join(path), fresh));
    }
    let mut done: Vec<(PathBuf, PathBuf)> = Vec::new();
    let mut shift = |from: &Path, to: &Path| {
        fs::rename(from, to).map(|()| done.push((from.to_owned(), to.to_owned())))
    };
    let moved = steps.iter().try_for_each(|(target, fresh)| {
        target.parent().map_or(Ok(()), fs::create_dir_all)?;
        if target.symlink_metadata().is_ok() {
            shift(target, &aside())?;
        }
        fresh.as_ref().map_or(Ok(()), |fresh| shift(fresh, target))
    });
    if moved.is_err() {
        done.iter()
            .rev()
            .try_for_each(|(from, to)| fs::rename(to, from))?;
    }
    moved
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(entries: &[(&str, &str)]) -> Files {
        entries
            .iter()
            .map(|(path, text)| (path.to_string(), text.to_string()))
            .collect()
    }

    #[test]
    fn only_our_own_files_are_replaced_or_removed() {
        let folder = tempfile::tempdir().unwrap();
        let (out, read) = (folder.path(), |path: &str| {
            fs::read_to_string(folder.path().join(path)).ok()
        });
        write_folder(
            out,
            &files(&[("rtl/a.v", "1"), ("rtl/old.v", "1"), ("rtl/edited.v", "1")]),
        )
        .unwrap();
        fs::write(out.join("rtl/edited.v"), "mine").unwrap();
        fs::write(out.join("rtl/mine.v"), "mine").unwrap();
        write_folder(out, &files(&[("rtl/a.v", "2")])).unwrap();
        assert_eq!(
            ["rtl/a.v", "rtl/old.v", "rtl/edited.v", "rtl/mine.v"].map(read),
            [
                Some("2".into()),
                None,
                Some("mine".into()),
                Some("mine".into())
            ]
        );
        assert!(
            write_folder(out, &files(&[("rtl/a.v", "3"), ("rtl/mine.v", "3")]))
                .unwrap_err()
                .cause()
                .contains("did not write it")
        );
    }

    #[test]
    fn a_failure_half_way_leaves_the_earlier_files() {
        let folder = tempfile::tempdir().unwrap();
        write_folder(folder.path(), &files(&[("a", "1")])).unwrap();
        let manifest = fs::read(folder.path().join(MANIFEST)).unwrap();
        fs::write(folder.path().join("z"), "a file where a folder must go").unwrap();
        write_folder(
            folder.path(),
            &files(&[("a", "2"), ("b", "2"), ("z/c", "2")]),
        )
        .unwrap_err();
        assert_eq!(fs::read_to_string(folder.path().join("a")).unwrap(), "1");
        assert_eq!(
            (
                fs::read_dir(folder.path()).unwrap().count(),
                fs::read(folder.path().join(MANIFEST)).unwrap()
            ),
            (3, manifest)
        );
    }
}
