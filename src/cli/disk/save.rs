//! Writes files whole or not at all, and a set of them all or none.

use super::paths::{folder_of, resolved};
use crate::cli::terminal::say;
use anyhow::{Result, anyhow};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError, RwLock};
use tempfile::TempPath;

/// The status that shells give a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

/// Held for reading while a set of files is half written.
static WRITING: RwLock<()> = RwLock::new(());
static WRITTEN: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Makes Ctrl-C, or the closing of the window, wait for the files being written, so that it leaves no set half done.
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

/// Writes one file. An older file's permissions stay.
pub fn save(path: &Path, bytes: &[u8]) -> Result<()> {
    save_all(&[(path, bytes)])
}

/// Writes each file beside its target, and renames them only once all are safely on the disk. If a rename fails even
/// so, those before it are taken back.
pub fn save_all(files: &[(&Path, &[u8])]) -> Result<()> {
    let _writing = WRITING.read().unwrap_or_else(PoisonError::into_inner);
    let mut staged = Vec::new();
    for &(path, bytes) in files {
        staged.push(stage(path, bytes).map_err(|error| failure(path, &error))?);
    }
    let mut replaced: Vec<(&Path, Option<Vec<u8>>)> = Vec::new();
    for (&(path, bytes), staged) in files.iter().zip(staged) {
        let older = if files.len() > 1 && path.is_file() { std::fs::read(path).ok() } else { None };
        let outcome = match staged {
            Some(whole) => whole.persist(resolved(path)).map_err(|failure| failure.error),
            None => std::fs::write(path, bytes),
        };
        if let Err(error) = outcome {
            replaced.into_iter().for_each(|(path, older)| take_back(path, older));
            return Err(failure(path, &error));
        }
        replaced.push((path, older));
    }
    WRITTEN.lock().unwrap_or_else(PoisonError::into_inner).extend(files.iter().map(|(path, _)| path.to_path_buf()));
    Ok(())
}

/// The bytes in a hidden file beside `path`. A device or a pipe cannot be replaced, and gets none.
fn stage(path: &Path, bytes: &[u8]) -> std::io::Result<Option<TempPath>> {
    let old = path.metadata().ok();
    match &old {
        Some(old) if old.is_dir() => return Err(std::io::Error::other("a folder has that name")),
        Some(old) if !old.is_file() => return Ok(None),
        Some(old) if old.permissions().readonly() => return Err(std::io::Error::other("the file is read-only")),
        _ => {}
    }
    let target = resolved(path);
    let mut file = tempfile::Builder::new()
        .prefix(".dxf2nc-")
        .make_in(folder_of(&target), |name| std::fs::File::create_new(name))?;
    file.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        // A memory stick or a share may have no permissions to set, and must still take the program.
        let _ = file.as_file().set_permissions(old.permissions());
    }
    file.as_file().sync_all()?;
    Ok(Some(file.into_temp_path()))
}

/// Puts an older file back, or takes a new one away. No file is better than one of half a set.
fn take_back(path: &Path, older: Option<Vec<u8>>) {
    let staged = older.and_then(|older| stage(path, &older).ok().flatten());
    if staged.is_none_or(|whole| whole.persist(resolved(path)).is_err()) && path.is_file() {
        let _ = std::fs::remove_file(path);
    }
}

fn failure(path: &Path, error: &std::io::Error) -> anyhow::Error {
    anyhow!("cannot write {}: {error}. Check that the folder exists, is writable and has room.", path.display())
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

    /// The device takes no bytes, which is known only once the files before it have been renamed.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_late_failure_takes_the_whole_set_back() {
        let folder = tempfile::tempdir().unwrap();
        let [old, new] = ["old.nc", "new.nc"].map(|name| folder.path().join(name));
        save(&old, b"older").unwrap();
        assert!(save_all(&[(&old, b"1"), (&new, b"2"), (Path::new("/dev/full"), b"3")]).is_err());
        assert_eq!((std::fs::read(&old).unwrap(), folder.path().read_dir().unwrap().count()), (b"older".to_vec(), 1));
    }
}
