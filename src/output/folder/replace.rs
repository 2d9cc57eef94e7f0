//! Puts a new set of our files in place of the earlier set, and spares the user's own.

use std::path::Path;
use std::{fs, io};

use super::files::{Files, folder_of};
use super::manifest::{MANIFEST, Manifest};
use super::transaction::{Rename, Transaction};
use crate::error::{Error, Result};

/// After an error, every file of the folder is as it was.
pub(crate) fn write_folder(folder: &Path, files: &Files) -> Result<()> {
    write_folder_by(folder, files, &mut |from, to| fs::rename(from, to))
}

fn write_folder_by(folder: &Path, files: &Files, rename: Rename<'_>) -> Result<()> {
    let earlier = Manifest::read(folder);
    refuse_foreign_files(folder, files, &earlier)?;
    // A file that the user has edited since is theirs to remove.
    let stale: Vec<&str> = earlier
        .paths()
        .filter(|&path| !files.contains_key(path) && earlier.is_unedited(folder, path))
        .collect();
    stage(folder, files, &earlier, &stale)
        .and_then(|transaction| transaction.commit(rename))
        .map_err(|error| Error::io("write to", folder, &error))?;
    remove_emptied_folders(folder, &stale);
    Ok(())
}

fn refuse_foreign_files(folder: &Path, files: &Files, earlier: &Manifest) -> Result<()> {
    for name in files.keys() {
        let path = folder.join(name);
        let Ok(found) = path.symlink_metadata() else {
            continue;
        };
        if found.is_dir() || !earlier.lists(name) {
            let cause = format!("{} exists, and modeweave did not write it", path.display());
            return Err(Error::bad_input(cause).help("move it away, or choose another --out"));
        }
    }
    Ok(())
}

/// While the files move, the manifest lists old and new alike, so a build that is killed then can
/// be run again.
fn stage<'a>(
    folder: &'a Path,
    files: &Files,
    earlier: &Manifest,
    stale: &[&str],
) -> io::Result<Transaction<'a>> {
    let mut transaction = Transaction::begin(folder)?;
    transaction.write(MANIFEST, &earlier.clone().with(files).to_text())?;
    for (path, text) in files {
        transaction.write(path, text)?;
    }
    for path in stale {
        transaction.remove(path);
    }
    transaction.write(MANIFEST, &Manifest::default().with(files).to_text())?;
    Ok(transaction)
}

fn remove_emptied_folders(folder: &Path, removed: &[&str]) {
    for inner in removed.iter().filter_map(|path| folder_of(Path::new(path))) {
        // This fails for a folder that still holds something, as it should.
        let _ = fs::remove_dir(folder.join(inner));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn files(entries: &[(&str, &str)]) -> Files {
        let owned = |&(path, text): &(&str, &str)| (path.to_owned(), text.to_owned());
        entries.iter().map(owned).collect()
    }

    /// Every file under `folder`, hidden ones too.
    fn contents(folder: &Path) -> Files {
        let mut found = Files::new();
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.file_name().unwrap().to_string_lossy().into_owned();
            if path.is_dir() {
                for (inner, text) in contents(&path) {
                    found.insert(format!("{name}/{inner}"), text);
                }
            } else {
                found.insert(name, fs::read_to_string(&path).unwrap());
            }
        }
        found
    }

    fn contents_without_manifest(folder: &Path) -> Files {
        let mut found = contents(folder);
        found.remove(MANIFEST);
        found
    }

    #[test]
    fn only_our_own_files_are_replaced_or_removed() {
        let scratch = tempfile::tempdir().unwrap();
        let out = scratch.path();
        let first = files(&[("rtl/a.v", "1"), ("rtl/old.v", "1"), ("rtl/edited.v", "1")]);
        write_folder(out, &first).unwrap();
        fs::write(out.join("rtl/edited.v"), "mine").unwrap();
        fs::write(out.join("rtl/mine.v"), "mine").unwrap();

        write_folder(out, &files(&[("rtl/a.v", "2")])).unwrap();
        let expected = files(&[
            ("rtl/a.v", "2"),
            ("rtl/edited.v", "mine"),
            ("rtl/mine.v", "mine"),
        ]);
        assert_eq!(contents_without_manifest(out), expected);

        let clashing = files(&[("rtl/a.v", "3"), ("rtl/mine.v", "3")]);
        let refusal = write_folder(out, &clashing).unwrap_err();
        assert!(refusal.cause().contains("did not write it"));
        assert_eq!(contents_without_manifest(out), expected);
    }

    #[test]
    fn a_file_where_a_folder_must_go_leaves_the_earlier_files() {
        let scratch = tempfile::tempdir().unwrap();
        let out = scratch.path();
        write_folder(out, &files(&[("a", "1")])).unwrap();
        fs::write(out.join("z"), "mine").unwrap();
        let before = contents(out);

        write_folder(out, &files(&[("a", "2"), ("b", "2"), ("z/c", "2")])).unwrap_err();
        assert_eq!(contents(out), before);
        assert_eq!(fs::read_dir(out).unwrap().count(), before.len());
    }

    /// Lets so many renames through, and fails the next.
    fn failing_after(mut allowed: usize) -> impl FnMut(&Path, &Path) -> io::Result<()> {
        move |from, to| {
            let left = allowed.checked_sub(1);
            allowed = left.ok_or_else(|| io::Error::other("the disk is full"))?;
            fs::rename(from, to)
        }
    }

    #[test]
    fn a_failure_at_any_step_leaves_the_earlier_files() {
        // Two for the replaced file and for each of the two manifests; one to add, one to remove.
        const RENAMES: usize = 8;
        let scratch = tempfile::tempdir().unwrap();
        let out = scratch.path();
        write_folder(
            out,
            &files(&[("rtl/replaced.v", "1"), ("old/removed.v", "1")]),
        )
        .unwrap();
        let before = contents(out);
        let new = files(&[("rtl/replaced.v", "2"), ("sim/added.v", "2")]);

        for allowed in 0..RENAMES {
            write_folder_by(out, &new, &mut failing_after(allowed)).unwrap_err();
            assert_eq!(contents(out), before, "after {allowed} renames");
        }
        write_folder_by(out, &new, &mut failing_after(RENAMES)).unwrap();
        assert_eq!(contents_without_manifest(out), new);
        assert!(!out.join("old").exists());
    }
}
