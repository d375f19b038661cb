//! `tokenize` beside the iterator, and `tokenize_parallel` beside `tokenize`.

use crate::Outcome;
use crate::inputs::{self, Input};
use crate::race::{Runner, race};
use crate::scanners::{c, json};

const SIZE: usize = 50_000_000;

lexgen_macro::lexer! {
    #[lexer(parallel, simd)]
    struct Csv<'src>;
    type Token = u8;
    "," => 0,
    r"\r?\n" => 1,
    r#"[^,"\r\n]+"# => 2,
    r#""([^"]|"")*""# => 3,
}

/// A record for each few lines of a text, which stand in a quoted field.
fn as_csv(text: &str) -> String {
    let record = |(number, lines): (usize, &str)| {
        let word = lines.split(|it: char| !it.is_alphabetic()).max_by_key(|it| it.len());
        let quoted = lines.replace('"', "\"\"");
        format!("{number},{},{},\"{quoted}\",{}\n", word.unwrap_or(""), lines.len(), number % 7)
    };
    inputs::cut(text, "\n", &[10, 0, 120, 40]).into_iter().enumerate().map(record).collect()
}

macro_rules! row {
    ($name:expr, $lexer:ty, $text:expr) => {{
        let text: &str = $text;
        let tokens = <$lexer>::tokenize(text);
        let threaded = <$lexer>::tokenize_parallel(text, 0);
        if !tokens.spans().eq(threaded.spans()) {
            return Err(format!("{}: the threads give other tokens", $name).into());
        }
        drop((tokens, threaded));
        let collect = || {
            let (mut lexer, mut items) = (<$lexer>::new(text), Vec::new());
            while let Some(item) = lexer.next() {
                items.push((item, lexer.span()));
            }
            std::hint::black_box(items).len() as u64
        };
        let mut runners: [Runner<'_>; 3] = [
            ("tokenize", Box::new(|| <$lexer>::tokenize(text).len() as u64)),
            ("parallel", Box::new(|| <$lexer>::tokenize_parallel(text, 0).len() as u64)),
            ("collect", Box::new(collect)),
        ];
        let times = race(&mut runners, (SIZE / text.len()).clamp(15, 2001))?;
        let [bulk, parallel, collect] = [0, 1, 2].map(|index| times[index].1.as_secs_f64());
        println!(
            "| {} | {:.0} | {:.2} | {:.2} |",
            $name,
            text.len() as f64 / 1e6 / bulk,
            collect / bulk,
            bulk / parallel,
        );
    }};
}

pub fn report(inputs: &[Input]) -> Outcome {
    println!(
        "| input | `tokenize`, MB/s | over a `Vec` | `tokenize_parallel` over that |\n|---|--:|--:|--:|"
    );
    let large = |text: &str| text.repeat(SIZE.div_ceil(text.len()));
    for Input { kind, name, text } in inputs.iter().filter(|input| !input.text.is_empty()) {
        if kind == "c" {
            row!("C", c::parallel::Lexer<'_>, &large(text));
            row!("CSV with C in quoted fields", Csv<'_>, &large(&as_csv(text)));
            let middle = inputs::cut(text, "\n}\n", &[text.len() / 2, 10_000]);
            row!("C, 10 KB", c::parallel::Lexer<'_>, middle.get(1).unwrap_or(&middle[0]));
            let comment = format!("/*{}*/", large(&text.replace("*/", "* ")));
            row!("C, one comment", c::parallel::Lexer<'_>, &comment);
        } else if kind == "json" {
            row!(name, json::parallel::Lexer<'_>, &large(text));
            row!(
                format!("{name}, minified"),
                json::parallel::Lexer<'_>,
                &large(&inputs::minified(text))
            );
        }
    }
    Ok(())
}
