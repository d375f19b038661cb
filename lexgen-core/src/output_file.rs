//! Replaces a file without ever leaving it half written.

use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::Path;

/// Writes a draft beside `path` and renames it. A file that is already right keeps its time stamp.
pub fn write_whole(path: &Path, text: impl AsRef<[u8]>) -> io::Result<()> {
    let text = text.as_ref();
    // If the path is a symbolic link, the file that it names is meant.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old_metadata = fs::metadata(path).ok();
    // A device or a pipe is written to, and must not be replaced.
    if old_metadata.as_ref().is_some_and(|metadata| !metadata.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text) {
        return Ok(());
    }

    let process = std::process::id();
    let thread = std::thread::current().id();
    let draft = path.with_file_name(format!(".lexgen-{process}-{thread:?}.tmp"));
    // A draft left by a killed process of the same number would be in the way.
    _ = fs::remove_file(&draft);
    let result = write_draft(&draft, text, old_metadata).and_then(|()| fs::rename(&draft, path));
    if result.is_err() {
        _ = fs::remove_file(&draft);
    }
    result
}

fn write_draft(draft: &Path, text: &[u8], old_metadata: Option<Metadata>) -> io::Result<()> {
    let mut file = File::create_new(draft)?;
    file.write_all(text)?;
    if let Some(metadata) = old_metadata {
        file.set_permissions(metadata.permissions())?;
    }
    file.sync_all()
}
