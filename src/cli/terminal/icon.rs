//! Being a drop target: knowing that files were dropped, showing the preview, and keeping the window open.

use super::say::say;
use std::io::{IsTerminal, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};

/// A Windows icon is a copy of the executable that ends with this and the path of its settings, so it can be
/// renamed or moved. A shortcut to a script would not do: cmd mangles names such as `R&D.dxf`.
pub const TRAILER: &str = "\0dxf2nc icon for\0";

/// How far from its end a copy may have its trailer: room for a long path.
const TAIL: i64 = 2048;

static IS_DISMISSED: AtomicBool = AtomicBool::new(false);

/// The settings file of this executable, if it is a Windows icon.
pub fn own_settings() -> Option<PathBuf> {
    let executable = std::env::current_exe().ok().filter(|_| cfg!(windows))?;
    let (mut file, mut tail) = (std::fs::File::open(&executable).ok()?, Vec::new());
    file.seek(SeekFrom::End(-TAIL)).and_then(|_| file.read_to_end(&mut tail)).ok()?;
    let path = PathBuf::from(String::from_utf8_lossy(&tail).rsplit_once(TRAILER)?.1);
    // The whole folder may have been moved, or copied to another PC.
    let beside = executable.with_file_name(path.file_name()?);
    Some(if !path.exists() && beside.exists() { beside } else { path })
}

/// Whether Windows opened a console just for this process, as it does for a drop or a double click.
#[cfg(windows)]
#[allow(unsafe_code)]
fn has_own_window() -> bool {
    let mut processes = [0_u32; 2];
    // SAFETY: the call writes at most the stated two entries. The standard library has no way to ask this.
    unsafe { windows_sys::Win32::System::Console::GetConsoleProcessList(processes.as_mut_ptr(), 2) == 1 }
}

#[cfg(not(windows))]
fn has_own_window() -> bool {
    false
}

/// Whether a person is looking at a window that closes when we exit. A script's streams are redirected.
pub fn is_watched(launched: bool) -> bool {
    (launched || has_own_window()) && std::io::stdin().is_terminal() && std::io::stderr().is_terminal()
}

/// Whether the drawings were dropped on an icon. `launched` is the flag that the Linux launcher gives.
pub fn is_drop(launched: bool) -> bool {
    launched || own_settings().is_some() || is_watched(false)
}

/// Shows the preview, if a person is watching.
pub fn open_preview(launched: bool, preview: &Path) {
    if is_watched(launched) && open::that_detached(std::path::absolute(preview).as_deref().unwrap_or(preview)).is_err()
    {
        say(format_args!("Open {} to see the route.", preview.display()));
    }
}

/// The person has closed the workbench, and so is done with this window too.
pub fn dismiss() {
    IS_DISMISSED.store(true, Ordering::Relaxed);
}

/// Keeps a window that a person is watching open until they have read it.
pub fn wait_for_key(launched: bool) {
    if is_watched(launched) && !IS_DISMISSED.load(Ordering::Relaxed) {
        say("\nPress a key to close this window.");
        let _ = console::Term::stderr().read_key();
    }
}
