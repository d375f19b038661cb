//! Our tokens are those of `proc-macro2`.

use example_rust::{Rust, Token};
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;
use std::path::Path;

fn flatten(source: &str, stream: TokenStream, tokens: &mut Vec<(Token, Range<usize>)>) {
    for tree in stream {
        let range = tree.span().byte_range();
        let text = &source[range.clone()];
        // It turns a doc comment into an attribute, all of whose tokens have the comment's span.
        if text.starts_with("//") || text.starts_with("/*") {
            let range = range.start..range.start + text.trim_end_matches('\r').len();
            if tokens.last() != Some(&(Token::DocComment, range.clone())) {
                tokens.push((Token::DocComment, range));
            }
            continue;
        }
        let kind = match (&tree, tokens.last_mut()) {
            (TokenTree::Group(group), _) => {
                tokens.push((Token::Open, range.start..range.start + 1));
                flatten(source, group.stream(), tokens);
                tokens.push((Token::Close, range.end - 1..range.end));
                continue;
            }
            (TokenTree::Ident(_), Some((Token::Lifetime, quote))) if quote.len() == 1 => {
                quote.end = range.end;
                continue;
            }
            (TokenTree::Ident(_), _) => Token::Name,
            (TokenTree::Punct(_), _) if text == "'" => Token::Lifetime,
            (TokenTree::Punct(_), _) => Token::Punctuation,
            _ if text.starts_with(|first: char| first.is_ascii_digit()) => Token::Number,
            _ if text.trim_start_matches('b').starts_with('\'') => Token::Character,
            _ => Token::String,
        };
        tokens.push((kind, range));
    }
}

fn assert_agrees(name: &str, source: &str) {
    let mut expected = Vec::new();
    flatten(source, source.parse().unwrap(), &mut expected);
    let ours: Vec<_> = Rust::new(source)
        .spanned()
        .map(|item| item.map(|(start, token, end)| (token, start..end)))
        .collect();
    for (ours, expected) in ours.iter().zip(&expected) {
        assert_eq!(ours.as_ref(), Ok(expected), "{name}: {:?}", &source[expected.1.clone()]);
    }
    assert_eq!(ours.len(), expected.len(), "{name}");
}

fn check_folder(folder: &Path) -> usize {
    let check = |path: &Path| match path.extension() {
        _ if path.is_dir() => check_folder(path),
        Some(extension) if extension == "rs" => {
            assert_agrees(&path.to_string_lossy(), &std::fs::read_to_string(path).unwrap());
            1
        }
        _ => 0,
    };
    folder.read_dir().unwrap().map(|entry| check(&entry.unwrap().path())).sum()
}

/// `RUST_FOLDERS` may name more folders, separated as in `PATH`.
#[test]
fn real_files() {
    assert!(
        check_folder(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../lexgen-core/src")) > 50
    );
    for folder in std::env::var_os("RUST_FOLDERS").iter().flat_map(std::env::split_paths) {
        assert!(check_folder(&folder) > 0);
    }
}

#[test]
fn hard_cases() {
    let source = r###"/* a /* b */ */ /** doc /* x */ */ /**/ /***/ //// no
        'a' 'a '\'' b'\x41' '\u{1F980}' 'r#a r#type größe 語 r##"a "# b"## br"\" c"x"suffix
        1..2 1.max(2) 1.0e-3f64 0xFFu8 1. x.0.1 1e5 1."###;
    assert_agrees("hard cases", source);
}
