//! Writes files whole or not at all.

use super::paths::{folder_of, resolved};
use crate::cli::terminal::say;
use anyhow::{Context, Result};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError, RwLock};

/// The status that shells give a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// Held for reading while a file is half written.
static WRITING: RwLock<()> = RwLock::new(());
static WRITTEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Makes Ctrl-C wait for the files being written, so that it leaves no scraps behind.
pub fn finish_writes_on_interrupt() {
    // Without the handler an interrupt can only leave a hidden temporary file, never half a program.
    let _ = ctrlc::set_handler(|| {
        let _quiet = WRITING.write();
        for path in WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).iter() {
            say(format_args!("Wrote {}, but did not get to show its warnings.", path.display()));
        }
        say("Interrupted. Any other program is an older one.");
        std::process::exit(INTERRUPTED);
    });
}

/// The warnings of all that was written so far have been shown.
pub fn all_told() {
    WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).clear();
}

/// Writes beside the target, and renames once the bytes are safely on the disk. An older file's permissions stay.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let write = || -> std::io::Result<()> {
        let old = path.metadata().ok();
        // A device or a pipe cannot be replaced.
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return std::fs::write(path, bytes);
        }
        if old.as_ref().is_some_and(|old| old.permissions().readonly()) {
            return Err(std::io::Error::other("the file is read-only"));
        }
        let path = resolved(path);
        let mut file = tempfile::Builder::new()
            .prefix(".dxf2nc-")
            .make_in(folder_of(&path), |name| std::fs::File::create_new(name))?;
        file.as_file_mut().write_all(bytes)?;
        if let Some(old) = old {
            // A memory stick or a share may have no permissions to set, and must still take the program.
            let _ = file.as_file().set_permissions(old.permissions());
        }
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write()
        .map(|()| WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).push(path.into()))
        .map_err(|error| anyhow::anyhow!("{error}. Check that the folder exists, is writable and has room."))
        .with_context(|| format!("cannot write {}", path.display()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn saving_replaces_the_file_and_leaves_no_other() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("job.nc");
        save(&path, b"the older and longer one").and_then(|()| save(&path, b"new")).unwrap();
        assert_eq!((std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (b"new".to_vec(), 1));
    }
}
