//! Changes to a folder's files that happen together or not at all.
//!
//! New contents are first written into a staging folder on the same file system. After that there
//! are only renames: each old file goes into the staging folder, and the new one takes its name.
//! If a rename fails, those before it are undone.

use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use super::files::is_taken;

const STAGING_PREFIX: &str = ".modeweave-staging-";

/// `fs::rename`, but for tests, which make it fail.
pub(super) type Rename<'a> = &'a mut dyn FnMut(&Path, &Path) -> io::Result<()>;

pub(super) struct Transaction<'a> {
    folder: &'a Path,
    /// Goes when the transaction does, with the old files in it.
    staging: TempDir,
    changes: Vec<Change>,
}

struct Change {
    target: PathBuf,
    /// The staged file that takes the target's name; `None` only removes the target.
    new: Option<PathBuf>,
    /// Where the target's present file is kept meanwhile.
    old: PathBuf,
}

struct Renamed<'a> {
    from: &'a Path,
    to: &'a Path,
}

impl<'a> Transaction<'a> {
    /// Makes `folder` if it is not there.
    pub fn begin(folder: &'a Path) -> io::Result<Self> {
        fs::create_dir_all(folder)?;
        remove_abandoned_staging(folder)?;
        let staging = tempfile::Builder::new()
            .prefix(STAGING_PREFIX)
            .tempdir_in(folder)?;
        Ok(Self {
            folder,
            staging,
            changes: Vec::new(),
        })
    }

    pub fn write(&mut self, path: &str, text: &str) -> io::Result<()> {
        let new = self.staged_path("new");
        fs::write(&new, text)?;
        self.add_change(path, Some(new));
        Ok(())
    }

    pub fn remove(&mut self, path: &str) {
        self.add_change(path, None);
    }

    fn add_change(&mut self, path: &str, new: Option<PathBuf>) {
        self.changes.push(Change {
            target: self.folder.join(path),
            new,
            old: self.staged_path("old"),
        });
    }

    /// A name in the staging folder for the change that is being added.
    fn staged_path(&self, role: &str) -> PathBuf {
        let number = self.changes.len();
        self.staging.path().join(format!("{number}.{role}"))
    }

    /// Makes the changes in the order that they were added.
    pub fn commit(self, rename: Rename<'_>) -> io::Result<()> {
        let mut done = Vec::new();
        for change in &self.changes {
            if let Err(error) = change.make(rename, &mut done) {
                undo(&done)?;
                return Err(error);
            }
        }
        Ok(())
    }
}

impl Change {
    fn make<'a>(&'a self, rename: Rename<'_>, done: &mut Vec<Renamed<'a>>) -> io::Result<()> {
        let mut rename_and_record = |from: &'a Path, to: &'a Path| {
            rename(from, to)?;
            done.push(Renamed { from, to });
            io::Result::Ok(())
        };
        if let Some(folder) = self.target.parent() {
            fs::create_dir_all(folder)?;
        }
        if is_taken(&self.target) {
            rename_and_record(&self.target, &self.old)?;
        }
        if let Some(new) = &self.new {
            rename_and_record(new, &self.target)?;
        }
        Ok(())
    }
}

fn undo(done: &[Renamed<'_>]) -> io::Result<()> {
    for renamed in done.iter().rev() {
        fs::rename(renamed.to, renamed.from)?;
    }
    Ok(())
}

/// A run that was killed leaves its staging folder behind.
fn remove_abandoned_staging(folder: &Path) -> io::Result<()> {
    for entry in fs::read_dir(folder)?.flatten() {
        let name = entry.file_name();
        if name.to_string_lossy().starts_with(STAGING_PREFIX) {
            fs::remove_dir_all(entry.path())?;
        }
    }
    Ok(())
}
