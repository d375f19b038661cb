//! A lexer with generic parameters, with each type that can be made around it.

use crate::support::tools::Folder;
use lexgen_macro::lexer;
use std::cell::RefCell;
use std::str::FromStr;

pub trait Dialect {
    type Token;
    fn word(text: &str) -> Self::Token;
}

/// It implements nothing else, so no generated item may ask more of it.
struct Lengths;

impl Dialect for Lengths {
    type Token = usize;
    fn word(text: &str) -> usize {
        text.len()
    }
}

lexer! {
    #[lexer(stream, incremental, parallel, emit)]
    struct Words<'any, D: Dialect + ?Sized, const MOST: usize = 3>;
    type Token = D::Token;
    " " => skip,
    r"[a-z]+" => |lex| {
        if lex.text().len() > MOST {
            return lex.error("too long");
        }
        D::word(lex.text())
    },
    "!" => Err(()),
}

#[test]
fn type_and_const_parameters_on_every_way_in() {
    let (input, expected) = ("a bcd efgh!", [Some(1), Some(3), None, None]);
    let mut lexer = Words::<Lengths>::new(input);
    let saved: WordsCheckpoint<Lengths, 3> = lexer.checkpoint();
    assert_eq!(lexer.clone().map(Result::ok).collect::<Vec<_>>(), expected);
    assert_eq!((lexer.next(), lexer.peek()), (Some(Ok(1)), Some(Ok(3))));
    lexer.restore(&saved);
    assert!(format!("{:?}", lexer.spanned()).starts_with("WordsSpanned { lexer: Words"));
    assert!(WordsReader::<Lengths, 3, _>::new(input.as_bytes()).map(Result::ok).eq(expected));
    let items = WordsHistory::<Lengths, 3>::new().edit(input, 0..0).items;
    assert!(items.into_iter().map(Result::ok).eq(expected));
    let tokens: WordsTokens<Lengths> = Words::<Lengths, 9>::tokenize_parallel(input, 2);
    assert_eq!(tokens.get(2), Some(Ok(&4)));
}

macro_rules! numbers {
    ($name:ident, $input:lifetime, $other:lifetime, $number:ident: $bound:path, $log:ty, $($more:tt)*) => {
        lexer! {
            struct $name<$input, $other, $number: $bound> where $($more)*;
            type Token = (&$input str, $number);
            type State = &$other $log;
            r"(?<name>[a-z]+)(?<value>[0-9]+)" => |lex, name, value| {
                lex.state.borrow_mut().push(name);
                (name, value.parse::<$number>()?)
            },
        }
    };
}

numbers!(Numbers, 'text, 'log, N: FromStr, RefCell<Vec<&'text str>>, 'text: 'log, N::Err: std::fmt::Display);

#[test]
fn all_of_them_as_fragments() {
    let log = RefCell::default();
    let mut lexer = Numbers::<u8>::with_state("a1b300", &log);
    let saved = lexer.checkpoint();
    assert_eq!(
        (lexer.next(), lexer.next().map(|it| it.is_err())),
        (Some(Ok(("a", 1))), Some(true))
    );
    lexer.restore(&saved);
    assert_eq!((lexer.count(), log.take()), (2, vec!["a", "b", "a", "b"]));
}

#[test]
fn in_a_file() {
    let spec = r#"%option unicode stream generics="'a, T: From<u8>" token=T state="&'a mut usize"
%%
[0-9]   { *lex.state += 1; T::from(lex.text().parse::<u8>()?) }
" "     { return; }
%%
fn main() {
    let mut count = 0;
    let sum: f64 = Lexer::<f64>::with_state("1 2", &mut count).flatten().sum();
    let more: u32 = LexerReader::<u32, _>::with_state(&b"45"[..], &mut count).flatten().sum();
    println!("{} {} {}", sum, more, count);
}
"#;
    let folder = Folder::with(&[("a.l", spec), ("b.l", "%option generics=\"T: \\\"\n%%\n")]);
    folder.lexgen("a.l").quietly();
    folder.rustc("-D warnings a.rs").quietly();
    assert_eq!(folder.run("./a", &[], "").quietly(), "3 9 4\n");
    folder.lexgen("b.l").exits(1).says(&["b.l:1:19", "generic parameters"]);
}
