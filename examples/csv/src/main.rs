//! Checks that each record of a CSV file has as many fields as the first, and sums each column.

use std::process::ExitCode;

#[derive(Clone, Copy)]
enum Token {
    Comma,
    EndOfRecord,
    Number(f64),
    Text,
}

lexgen_macro::lexer! {
    #[lexer(parallel, simd, skip_bom)]
    struct Csv<'src>;
    type Token = Token;

    "," => Token::Comma,
    r"\r?\n" => Token::EndOfRecord,
    // Actions run on all cores too, so this is the place for costly work.
    r"-?[0-9]+(\.[0-9]+)?" => |lex| Token::Number(lex.text().parse()?),
    r#"[^,"\r\n]+|"([^"]|"")*""# => Token::Text,
}

/// The number of records and the sum of each column, or an offset and what is wrong there.
fn summarize(text: &str) -> Result<(usize, Vec<f64>), (usize, String)> {
    let tokens = Csv::tokenize_parallel(text, 0);
    let last_break = (!text.ends_with('\n')).then_some((Ok(&Token::EndOfRecord), text.len()..0));
    let (mut records, mut column, mut sums) = (0, 0, vec![0.0]);
    for (item, span) in tokens.iter().zip(tokens.spans()).chain(last_break) {
        match item.map_err(|error| (span.start, error.message().to_string()))? {
            Token::Comma => {
                column += 1;
                sums.extend((records == 0).then_some(0.0));
            }
            Token::Number(value) if column < sums.len() => sums[column] += value,
            Token::Number(_) | Token::Text => {}
            Token::EndOfRecord if column + 1 == sums.len() => (records, column) = (records + 1, 0),
            Token::EndOfRecord => {
                return Err((span.start, format!("{} fields, not {}", column + 1, sums.len())));
            }
        }
    }
    Ok((records, sums))
}

fn run() -> Result<(), String> {
    let path = std::env::args().nth(1).ok_or("usage: example-csv FILE")?;
    let text = std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))?;
    let (records, sums) = summarize(&text).map_err(|(at, cause)| {
        format!("{path}:{}: {cause}", text[..at].matches('\n').count() + 1)
    })?;
    println!("{records} records; the columns sum to {sums:?}");
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn sums_columns_and_finds_a_short_record() {
    let text = "\"a,\nb\",1.5,2\n".repeat(100_000);
    assert_eq!(summarize(&text), Ok((100_000, vec![0.0, 150_000.0, 200_000.0])));
    assert_eq!(summarize("a,b\n1"), Err((5, "1 fields, not 2".to_owned())));
}
