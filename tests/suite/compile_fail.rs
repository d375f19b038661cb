//! The compiler's messages for mistakes in a `lexer!` or a derive. Each program in `tests/ui` must
//! fail with the messages in the `.stderr` file beside it. `LEXGEN_OVERWRITE=1` rewrites those
//! files, which must then be read.

use crate::support::tools::{EXTERNS, repository};
use regex::Regex;
use std::fs;
use std::process::Command;

/// Removes the compiler's summary, and the places in our own crates, which move with each change.
fn normalize(output: &str) -> String {
    let (messages, _) = output.rsplit_once("\nerror: aborting due to").expect(output);
    let place = Regex::new(r"(--> lexgen-\S+\.rs):\d+:\d+").unwrap();
    place.replace_all(messages, "$1").into_owned()
}

#[test]
fn mistakes_are_shown_on_the_users_own_tokens() {
    let tests = repository().join("tests");
    let output_folder = tempfile::tempdir().unwrap();
    let mut count = 0;
    for entry in tests.join("ui").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() != "rs" {
            continue;
        }
        let output = Command::new("rustc")
            .current_dir(&tests)
            .args(["--edition=2024", "--emit=metadata", "--verbose", "-Adead_code"])
            .args(EXTERNS)
            .arg("--out-dir")
            .arg(output_folder.path())
            .arg(path.strip_prefix(&tests).unwrap())
            .output()
            .unwrap();
        assert!(!output.status.success(), "{} compiles", path.display());

        let messages = normalize(&String::from_utf8_lossy(&output.stderr));
        let expected_path = path.with_extension("stderr");
        if std::env::var_os("LEXGEN_OVERWRITE").is_some() {
            fs::write(&expected_path, &messages).unwrap();
        }
        let expected = fs::read_to_string(&expected_path).unwrap();
        assert!(messages == expected, "{} differs from:\n{messages}", expected_path.display());
        count += 1;
    }
    assert!(count > 0);
}
