//! Runs `lexgen`, `rustc` and Cargo in a folder of their own.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const LEXGEN: &str = env!("CARGO_BIN_EXE_lexgen-under-test");

/// With these flags, `rustc` finds the lexgen crates that the suite itself was built with.
pub const EXTERNS: &[&str] = &lexgen_externs::extern_flags!();

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(repository().join("tests/samples").join(name)).unwrap()
}

/// Tells whether a tool can be run. If not, it writes past the test runner's capture that a test is
/// skipped, or fails where `LEXGEN_REQUIRE_TOOLS` is set.
pub fn is_installed(tool: &str) -> bool {
    let is_there = Command::new(tool).arg("--version").output().is_ok();
    if !is_there {
        assert!(std::env::var_os("LEXGEN_REQUIRE_TOOLS").is_none(), "{tool} is required");
        std::io::stderr()
            .write_all(format!("skipped a test: {tool} is not installed\n").as_bytes())
            .unwrap();
    }
    is_there
}

/// What a program that has ended left behind.
#[derive(Debug)]
pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn exits(self, status: i32) -> Ran {
        assert_eq!(self.status, Some(status), "{}{}", self.stdout, self.stderr);
        self
    }

    /// Checks for a success with nothing on standard error, and returns standard output.
    #[track_caller]
    pub fn quietly(self) -> String {
        assert_eq!(self.stderr, "");
        self.exits(0).stdout
    }

    /// Checks that each text is on one of the two streams.
    #[track_caller]
    pub fn says(self, texts: &[&str]) -> Ran {
        for text in texts {
            assert!(
                self.stdout.contains(text) || self.stderr.contains(text),
                "no {text:?} in:\n{}{}",
                self.stdout,
                self.stderr
            );
        }
        self
    }
}

/// A temporary folder, in which programs run.
pub struct Folder {
    directory: tempfile::TempDir,
}

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Folder {
        let folder = Folder { directory: tempfile::tempdir().unwrap() };
        for (name, text) in files {
            folder.write(name, text);
        }
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Prepares a program with all three streams piped. `./name` is a program in this folder.
    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = match program.strip_prefix("./") {
            Some(name) => Command::new(self.path(name)),
            None => Command::new(program),
        };
        command
            .args(arguments)
            .current_dir(&self.directory)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
        let mut child = self.command(program, arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let input = input.as_ref().to_vec();
        // Another thread writes, since the program may fill its output before it has read it all.
        std::thread::spawn(move || stdin.write_all(&input));
        let output = child.wait_with_output().unwrap();
        Ran {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Runs `lexgen` with `words`, split at blanks, as its arguments.
    pub fn lexgen(&self, words: &str) -> Ran {
        self.lexgen_on(words, "")
    }

    pub fn lexgen_on(&self, words: &str, input: impl AsRef<[u8]>) -> Ran {
        self.run(LEXGEN, &words.split_whitespace().collect::<Vec<_>>(), input)
    }

    pub fn rustc(&self, words: &str) -> Ran {
        self.run("rustc", &words.split_whitespace().collect::<Vec<_>>(), "")
    }

    /// Runs `rustc` on a program that uses the macro or another of lexgen's crates.
    pub fn rustc_with_lexgen(&self, words: &str) -> Ran {
        self.compile_with_lexgen("rustc", words)
    }

    pub fn compile_with_lexgen(&self, compiler: &str, words: &str) -> Ran {
        let mut arguments = EXTERNS.to_vec();
        arguments.extend(words.split_whitespace());
        self.run(compiler, &arguments, "")
    }

    /// Makes the folder a crate, with the same versions of dependencies as this workspace.
    pub fn make_crate(&self, name: &str, section: &str, dependency: &str) {
        let path = repository().join(dependency);
        let package =
            format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2021\"");
        self.write(
            "Cargo.toml",
            format!("{package}\n[{section}]\n{dependency} = {{ path = '{}' }}\n", path.display()),
        );
        self.write("Cargo.lock", std::fs::read(repository().join("Cargo.lock")).unwrap());
    }

    /// All such crates share one target folder. Cargo still builds lexgen again there, so only slow
    /// tests use this.
    pub fn cargo(&self, subcommand: &str, input: &str) -> Ran {
        let target = concat!(env!("CARGO_TARGET_TMPDIR"), "/outside");
        self.run(env!("CARGO"), &[subcommand, "--offline", "--target-dir", target], input)
    }
}
