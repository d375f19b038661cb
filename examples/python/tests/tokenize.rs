//! Our tokens are those of `CPython`'s `tokenize`.

use example_python::{Python, PythonHistory, Token};
use std::process::Command;

/// Kinds and texts, with each f-string as one string.
fn joined(source: &str) -> Vec<(String, &str)> {
    let (mut tokens, mut starts) = (Vec::new(), Vec::new());
    for item in Python::new(source).spanned() {
        let (start, token, end) = item.unwrap();
        let (kind, text) = match token {
            Token::FStringStart => {
                starts.push(start);
                continue;
            }
            Token::FStringEnd => (Token::String, &source[starts.pop().unwrap()..end]),
            Token::Dedent => (token, ""),
            _ => (token, &source[start..end]),
        };
        if starts.is_empty() {
            tokens.push((format!("{kind:?}").to_uppercase(), text));
        }
    }
    tokens
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs Python")]
fn standard_library() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stdlib_tokens.py");
    let Ok(output) = Command::new("python3").arg(script).output() else {
        assert!(std::env::var_os("LEXGEN_REQUIRE_TOOLS").is_none(), "python3 is required");
        return std::io::Write::write_all(
            &mut std::io::stderr(),
            b"skipped: python3 is not installed\n",
        )
        .unwrap();
    };
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let modules = String::from_utf8(output.stdout).unwrap();
    assert!(modules.lines().count() > 100);
    for line in modules.lines() {
        let (path, source, expected): (String, String, Vec<(String, String)>) =
            serde_json::from_str(line).unwrap();
        let ours = joined(&source);
        for (ours, expected) in ours.iter().zip(&expected) {
            assert_eq!((&ours.0, ours.1), (&expected.0, expected.1.as_str()), "{path}");
        }
        assert_eq!(ours.len(), expected.len(), "{path}");
    }
}

#[test]
fn f_strings_nest() {
    use Token::{
        FStringEnd as End, FStringMiddle as Middle, FStringStart as Start, Name, Newline, Op,
    };
    let tokens: Vec<Token> = Python::new("f'a{f'{x}'!r:>{w}}{{'\n").map(Result::unwrap).collect();
    let expected = [
        Start, Middle, Op, Start, Op, Name, Op, End, Op, Name, Op, Middle, Op, Name, Op, Op,
        Middle, End, Newline,
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn an_edit_in_a_long_file_redoes_a_few_tokens() {
    let mut text = "def f(x):\n    return x\n".repeat(500);
    let mut history = PythonHistory::new();
    let mut tokens = history.edit(&text, 0..0).items;
    let at = text.len() / 2 + 4;
    text.replace_range(at..=at, "longer");
    let change = history.edit(&text, at..at + 1);
    assert!(change.items.len() < 10);
    tokens.splice(change.replaced, change.items);
    assert_eq!(tokens, Python::new(&text).collect::<Vec<_>>());
}
