//! Writes the icon that drawings are dropped on.

use crate::cli::disk::save;
use crate::cli::terminal::icon::TRAILER;
use anyhow::Result;
use std::path::{Path, PathBuf};

/// Writes an icon that converts with `settings`, and gives its path.
pub fn write(folder: &Path, label: &str, settings: &Path) -> Result<PathBuf> {
    let executable = std::env::current_exe()?;
    let icon = folder.join(format!("Cut with {label}.{}", if cfg!(windows) { "exe" } else { "desktop" }));
    if cfg!(windows) {
        save(&icon, &[std::fs::read(executable)?, format!("{TRAILER}{}", settings.display()).into_bytes()].concat())?;
    } else {
        save(&icon, desktop_entry(label, &executable, settings).as_bytes())?;
        #[cfg(unix)]
        std::fs::set_permissions(&icon, std::os::unix::fs::PermissionsExt::from_mode(0o755))?;
    }
    Ok(icon)
}

fn desktop_entry(label: &str, executable: &Path, settings: &Path) -> String {
    // Quoted for the Exec key, and then escaped again as a desktop file's string.
    let argument = |path: &Path| {
        let quoted = ['\\', '"', '`', '$']
            .into_iter()
            .fold(path.display().to_string(), |text, c| text.replace(c, &format!("\\{c}")));
        format!("\"{}\"", quoted.replace('\\', "\\\\").replace('%', "%%").replace('\n', "\\n").replace('\r', "\\r"))
    };
    format!(
        "[Desktop Entry]\nType=Application\nName=Cut with {label}\nComment=Drop DXF files here\nIcon=applications-engineering\n\
         Terminal=true\nMimeType=image/vnd.dxf;\nExec={} --drop --config {} %F\n",
        argument(executable),
        argument(settings)
    )
}
