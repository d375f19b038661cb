//! Replaces a file without ever leaving it half written.

use crate::emit::file::MARK;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

/// Whether a file's first line marks it as lexgen's output.
pub fn is_generated(contents: &[u8]) -> bool {
    let first_line = contents.split(|&byte| byte == b'\n').next().unwrap_or_default();
    String::from_utf8_lossy(first_line).contains(&format!("{MARK} by lexgen"))
}

/// Writes beside `path` and renames. A file that is already right keeps its time stamp.
pub fn write_whole(path: &Path, text: &str) -> io::Result<()> {
    // Through a symbolic link, the file that it names is meant.
    let path = &fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return fs::write(path, text);
    }
    if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
        return Ok(());
    }
    let draft = path.with_file_name(format!(
        ".lexgen-{}-{:?}.tmp",
        std::process::id(),
        std::thread::current().id()
    ));
    // One left by a killed process of the same number would be in the way.
    _ = fs::remove_file(&draft);
    let written = fs::File::create_new(&draft).and_then(|mut file| {
        file.write_all(text.as_bytes())?;
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))?;
        file.sync_all()
    });
    written.and_then(|()| fs::rename(&draft, path)).inspect_err(|_| _ = fs::remove_file(&draft))
}
