//! Evaluates the arithmetic in its arguments: `cargo run -p example-calculator -- '2 * (3 + 4)'`.

mod lexer;

use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term;
use lalrpop_util::{ParseError, lalrpop_mod};
use lexer::Calc;
use std::process::ExitCode;

lalrpop_mod!(
    #[allow(clippy::pedantic)]
    grammar
);

/// The value, or an error as it should be shown.
fn evaluate(source: &str) -> Result<f64, String> {
    grammar::SumParser::new().parse(Calc::new(source).spanned()).map_err(|error| {
        let expect = |expected: Vec<String>| format!("expected {}", expected.join(" or "));
        let (span, message) = match error {
            ParseError::User { error } => (error.span(), error.message().to_string()),
            ParseError::UnrecognizedToken { token: (start, _, end), expected } => {
                (start..end, expect(expected))
            }
            ParseError::UnrecognizedEof { location, expected } => {
                (location..location, expect(expected))
            }
            ParseError::ExtraToken { token: (start, _, end) } => {
                (start..end, "expected the end".to_owned())
            }
            ParseError::InvalidToken { location } => {
                (location..location, "invalid token".to_owned())
            }
        };
        let diagnostic =
            Diagnostic::error().with_message(&message).with_label(Label::primary((), span));
        term::emit_into_string(
            &term::Config::default(),
            &SimpleFile::new("input", source),
            &diagnostic,
        )
        .unwrap_or(message)
    })
}

fn main() -> ExitCode {
    match evaluate(&std::env::args().skip(1).collect::<Vec<_>>().join(" ")) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(report) => {
            eprint!("{report}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn evaluates_with_precedence() {
    assert_eq!(evaluate("2 * (3 + 4) - -1.5 / 3"), Ok(14.5));
}

#[test]
fn shows_the_errors_of_both_stages_in_place() {
    let (lexical, syntactic) = (evaluate("1 + €").unwrap_err(), evaluate("1 + * 2").unwrap_err());
    assert!(
        lexical.contains("unexpected character '€'") && lexical.contains("input:1:5"),
        "{lexical}"
    );
    assert!(
        syntactic.contains("expected \"number\"") && syntactic.contains("input:1:5"),
        "{syntactic}"
    );
}
