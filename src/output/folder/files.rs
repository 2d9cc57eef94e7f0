//! Files that stand alone, outside any manifest.

use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use crate::error::{Error, Result};

/// Contents by path, with `/` between folders.
pub(crate) type Files = BTreeMap<String, String>;

/// Writes all of `text` or none of it.
pub(crate) fn write_file(path: &Path, text: &str) -> Result<()> {
    // A pipe or a device, like /dev/stdout, must be written to and not replaced.
    let is_special = path.metadata().is_ok_and(|found| !found.is_file());
    let written = if is_special {
        fs::write(path, text)
    } else {
        write_aside_and_rename(path, text)
    };
    written.map_err(|error| Error::io("write", path, &error))
}

fn write_aside_and_rename(path: &Path, text: &str) -> io::Result<()> {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let folder = folder_of(path).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made by us, since `tempfile` would let only its owner read it.
    let aside = tempfile::Builder::new()
        .prefix(&format!(".{name}."))
        .make_in(folder, |aside| fs::File::create_new(aside))?;
    fs::write(aside.path(), text)?;
    aside.persist(path)?;
    Ok(())
}

/// Writes files that the user will edit, and that are therefore never replaced. If one is there
/// already with other contents, nothing is written.
pub(crate) fn write_new_files(folder: &Path, files: &Files) -> Result<()> {
    let mut missing = Vec::new();
    for (name, text) in files {
        let path = folder.join(name);
        if !is_taken(&path) {
            missing.push((path, text));
        } else if !fs::read_to_string(&path).is_ok_and(|found| found == *text) {
            let cause = format!("{} exists already", path.display());
            return Err(Error::bad_input(cause).help("name another folder"));
        }
    }
    for (path, text) in missing {
        write_file(&path, text)?;
    }
    Ok(())
}

/// Whether anything has this name, be it a link that leads nowhere.
pub(super) fn is_taken(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// `None` for a bare name.
pub(super) fn folder_of(path: &Path) -> Option<&Path> {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
}
