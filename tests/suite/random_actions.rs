//! Random actions, drawn from every method, compiled and compared with a simple model. Each calls
//! its methods directly, through an alias or through helpers that the generator cannot see.

use crate::support::scripts::{Call, Spec, Step};
use crate::support::tools::Folder;
use crate::support::{IS_SLOW, assert_same, seeds};
use std::fmt::Write;

/// Every way in prints one line for each input: each item as its token or error, with its span.
const DRIVERS: &str = r#"
mod support { pub mod pieces; }
pub struct Pieces<'a>(&'a [u8], usize);
impl std::io::Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1 += 1;
        self.0.read(&mut buffer[..[1, 2, 1, 5, 900, 1, 3][self.1 % 7]])
    }
}
macro_rules! drive {
    ($module:ident, $input:expr) => {{
        use $module::*;
        let input: &str = $input;
        let show = |item: Result<u32, LexerError>, span: std::ops::Range<usize>| match item {
            Ok(token) => format!("{token}@{span:?} "),
            Err(error) => format!("{:?}@{span:?} ", error.kind()),
        };
        let mut lexer = Lexer::new(input);
        while let Some(item) = lexer.next() {
            print!("{}", show(item, lexer.span()));
            if lexer.span().end % 5 == 0 { lexer.peek(); }
        }
        println!();
        let mut reader = LexerReader::new(Pieces(input.as_bytes(), 0));
        while let Some(item) = reader.next() { print!("{}", show(item, reader.span())); }
        println!();
        let (mut feed, mut chunks) = (LexerFeed::new(), input.as_bytes().chunks(1));
        while !feed.is_finished() {
            match feed.next() {
                Some(item) => print!("{}", show(item, feed.span())),
                None => match chunks.next() { Some(chunk) => feed.feed(chunk), None => feed.finish() },
            }
        }
        println!();
        // Begins with another text, and edits that into the input.
        let (mut history, mut items) = (LexerHistory::new(), Vec::new());
        let cut = |part: usize| (0..=input.len() * part / 7).rfind(|&at| input.is_char_boundary(at)).unwrap();
        let mut text = [&input[..cut(1)], "b\n", &input[cut(2)..cut(4)], &input[cut(5)..cut(6)], "(a"].concat();
        let mut edit = |range: std::ops::Range<usize>, new: &str| {
            text.replace_range(range.clone(), new);
            let change = history.edit(&text, range);
            items.splice(change.replaced, change.items);
        };
        edit(0..0, "");
        edit(cut(1)..cut(1) + 2, &input[cut(1)..cut(2)]);
        let end = cut(4) + cut(6) - cut(5);
        edit(end..end + 2, &input[cut(6)..]);
        edit(cut(4)..cut(4), &input[cut(4)..cut(5)]);
        assert_eq!(text, input);
        for (index, item) in items.into_iter().enumerate() { print!("{}", show(item, history.span(index).unwrap())); }
        println!();
        for tokens in [Lexer::tokenize(input), tokenize_in_pieces(input, input.len() / 13 + 2)] {
            for (item, span) in tokens.iter().zip(tokens.spans()) { print!("{}", show(item.copied().map_err(Clone::clone), span)); }
            println!();
        }
    }};
}
"#;

/// This stands in each lexer's module, since it needs items that are private to it.
const IN_PIECES: &str = "pub fn tokenize_in_pieces(input: &str, count: usize) -> LexerTokens {
    crate::support::pieces::in_pieces!(__lexgen_lexer Lexer, input, count)
}";

const WAYS_IN: [&str; 6] = ["slice", "reader", "feed", "history", "bulk", "pieces"];
const ENGINES: [&str; 4] = ["engine=table", "engine=direct", "engine=compact", "simd"];
const SPECS_PER_BATCH: usize = if IS_SLOW { 12 } else { ENGINES.len() };

#[test]
fn every_way_in_and_every_engine_gives_the_models_items() {
    let mut steps_run = std::collections::BTreeSet::new();
    for (batch, mut rng) in seeds(4) {
        let (folder, mut main, mut calls) =
            (Folder::with(&[]), String::from(DRIVERS), String::new());
        let mut expected = Vec::new();
        for index in 0..SPECS_PER_BATCH {
            let spec = Spec::random(&mut rng);
            let text = spec.to_lex(ENGINES[index % 4]);
            folder.write(&format!("m{index}.l"), &text);
            folder.lexgen(&format!("-w m{index}.l")).quietly();
            let helpers = Spec::helpers() + IN_PIECES;
            writeln!(main, "mod m{index} {{ include!(\"m{index}.rs\"); {helpers} }}").unwrap();
            let inputs =
                [0, 2, 9, 30, 30, 80, 80, 1500].map(|length| Spec::input(&mut rng, length));
            writeln!(calls, "for input in {inputs:?} {{ drive!(m{index}, input); }}").unwrap();
            for input in inputs {
                let context = format!("batch {batch}, {input:?}\n{text}");
                expected.push((spec.lex(&input, &mut steps_run), context));
            }
        }
        folder.write("support/pieces.rs", include_str!("support/pieces.rs"));
        folder.write("main.rs", format!("{main}\nfn main() {{\n{calls}}}\n"));
        let is_debug = batch > 0;
        folder
            .rustc(&format!("--edition 2021 -A warnings -C debug-assertions={is_debug} main.rs"))
            .quietly();
        let printed = folder.run("./main", &[], "").quietly();
        let lines: Vec<&str> = printed.lines().collect();
        assert_eq!(lines.len(), WAYS_IN.len() * expected.len());
        for (lines, (items, context)) in lines.chunks(WAYS_IN.len()).zip(&expected) {
            for (line, way) in lines.iter().zip(WAYS_IN) {
                let ours: Vec<String> = line.split_whitespace().map(str::to_owned).collect();
                assert_same(&ours, items, &|| format!("{way}, {context}"));
            }
        }
    }
    // In the slow run, every step has run in every way, from a rule's action or a pre-action.
    if IS_SLOW {
        let all = Step::ALL.iter().flat_map(|&step| Call::ALL.map(|call| (step, call)));
        assert_eq!(all.filter(|it| !steps_run.contains(it)).collect::<Vec<_>>(), []);
    }
}
