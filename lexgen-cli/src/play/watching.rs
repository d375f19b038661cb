//! Loads a spec again whenever its file changes.

use crate::commands::flags::SpecFlags;
use crate::commands::loading::load_contents;
use crate::files;
use crate::terminal::{Failure, Fallible};
use lexgen_core::internal::load::Loaded;
use std::path::Path;
use std::time::{SystemTime, UNIX_EPOCH};

pub struct WatchedSpec<'w> {
    path: &'w Path,
    flags: &'w SpecFlags,
    /// Contents are compared, since editors save in many ways and time stamps are coarse.
    last_contents: Vec<u8>,
    /// This grows by one each time that the spec is loaded again.
    pub version: u128,
    /// This says why the file has not given a lexer since the last version.
    pub problem: Option<String>,
}

impl<'w> WatchedSpec<'w> {
    pub fn load(path: &'w Path, flags: &'w SpecFlags) -> Fallible<(Self, Loaded)> {
        let last_contents = files::read(path)?;
        let loaded = load_contents(path, &last_contents, flags)?;
        // A page left open from an earlier run must not take this run's first version for its own.
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
        let version = now.as_millis();
        Ok((WatchedSpec { path, flags, last_contents, version, problem: None }, loaded))
    }

    /// Returns the spec's next version, if there is one.
    pub fn reload(&mut self) -> Fallible<Option<Loaded>> {
        match self.load_if_changed() {
            Ok(None) => Ok(None),
            Ok(Some(loaded)) => {
                self.version += 1;
                self.problem = None;
                Ok(Some(loaded))
            }
            Err(Failure::Usage(message)) => {
                self.problem = Some(message);
                Ok(None)
            }
            Err(other) => Err(other),
        }
    }

    fn load_if_changed(&mut self) -> Fallible<Option<Loaded>> {
        // A file that goes and comes back counts as changed, so that its problem is cleared.
        let contents = files::read(self.path).inspect_err(|_| self.last_contents.clear())?;
        if contents == self.last_contents {
            return Ok(None);
        }
        self.last_contents = contents;
        load_contents(self.path, &self.last_contents, self.flags).map(Some)
    }
}
