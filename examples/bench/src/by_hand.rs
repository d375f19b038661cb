//! lexgen beside lexers that were written by hand.

use crate::Outcome;
use crate::inputs::Input;
use crate::race::{Runner, race};
use crate::sink::{Checksum, Sink};
use ra_ap_rustc_lexer::{FrontmatterAllowed, TokenKind as Rustc};
use toml_parser::lexer::TokenKind;

macro_rules! toml_lexer {
    ($name:ident $($option:ident)?) => {
        lexgen_macro::lexer! {
            #[lexer($($option)?)]
            struct $name<'src>;
            type Token = TokenKind;

            "." => TokenKind::Dot,
            "=" => TokenKind::Equals,
            "," => TokenKind::Comma,
            "[" => TokenKind::LeftSquareBracket,
            "]" => TokenKind::RightSquareBracket,
            "{" => TokenKind::LeftCurlyBracket,
            "}" => TokenKind::RightCurlyBracket,
            r"[ \t]+" => TokenKind::Whitespace,
            r"#[^\r\n]*" => TokenKind::Comment,
            r"\r?\n" => TokenKind::Newline,
            r"'[^'\n]*'" => TokenKind::LiteralString,
            r#""([^"\\\n]|\\.)*""# => TokenKind::BasicString,
            r"'{3}('?'?[^'])*'{3,5}" => TokenKind::MlLiteralString,
            r#""{3}("?"?([^"\\]|\\(?s:.)))*"{3,5}"# => TokenKind::MlBasicString,
            r#"[^.=,\[\]{} \t#\r\n'"]+"# => TokenKind::Atom,
        }
    };
}

toml_lexer!(Toml);
toml_lexer!(TomlWithSimd simd);

/// A run of one of our lexers. `$kind` makes a number of a token.
macro_rules! ours {
    ($lexer:ty, $text:expr, $kind:expr) => {
        Box::new(|| {
            let (mut lexer, mut sum) = (<$lexer>::new($text), Checksum::default());
            while let Some(Ok(token)) = lexer.next() {
                sum.token($kind(token), lexer.span(), $text);
            }
            sum.0
        })
    };
}

fn toml_parser(text: &str) -> u64 {
    let mut sum = Checksum::default();
    for token in toml_parser::Source::new(text).lex().filter(|it| it.kind() != TokenKind::Eof) {
        sum.token(token.kind() as u16, token.span().start()..token.span().end(), text);
    }
    sum.0
}

/// The two have other kinds of token, so only whether a token is a name is compared, and its span.
fn rustc_lexer(text: &str) -> u64 {
    let (mut sum, mut end) = (Checksum::default(), 0);
    for token in ra_ap_rustc_lexer::tokenize(text, FrontmatterAllowed::No) {
        let span = end..end + token.len as usize;
        end = span.end;
        match token.kind {
            Rustc::Whitespace
            | Rustc::LineComment { doc_style: None }
            | Rustc::BlockComment { doc_style: None, .. } => {}
            kind => sum.token(matches!(kind, Rustc::Ident | Rustc::RawIdent).into(), span, text),
        }
    }
    sum.0
}

pub fn report(inputs: &[Input]) -> Outcome {
    println!("| written by hand | MB | its MB/s | lexgen, as a multiple |\n|---|--:|--:|---|");
    for Input { kind, text, .. } in inputs {
        let is_name = |token| u16::from(token == example_rust::Token::Name);
        let number = |kind: TokenKind| kind as u16;
        let mut runners: Vec<Runner<'_>> = match kind.as_str() {
            "rs" => vec![
                ("ra-ap-rustc_lexer", Box::new(|| rustc_lexer(text))),
                ("default", ours!(example_rust::Rust<'_>, text, is_name)),
            ],
            "toml" => vec![
                ("toml_parser", Box::new(|| toml_parser(text))),
                ("default", ours!(Toml<'_>, text, number)),
                ("simd", ours!(TomlWithSimd<'_>, text, number)),
            ],
            _ => continue,
        };
        let times = race(&mut runners, 51)?;
        let ((peer, time), megabytes) = (times[0], text.len() as f64 / 1e6);
        let ratios: Vec<String> = times[1..]
            .iter()
            .map(|it| format!("{} {:.2}", it.0, time.div_duration_f64(it.1)))
            .collect();
        let speed = megabytes / time.as_secs_f64();
        println!("| {peer} | {megabytes:.1} | {speed:.0} | {} |", ratios.join(", "));
    }
    Ok(())
}
