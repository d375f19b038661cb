//! Generics in every form compile with every option, and give no warning.

use crate::support::tools::Folder;
use std::fmt::Write;

const PRELUDE: &str = "#![deny(warnings)]
pub trait Build { type Word; fn word() -> Self::Word; }
pub trait Make<T> { type Made; fn make() -> Self::Made; }
pub trait Read<'a> { type Text; fn read(text: &'a str) -> Self::Text; }
#[derive(Clone, Debug)] pub struct Failure;
impl<T: std::error::Error> From<T> for Failure { fn from(_: T) -> Self { Failure } }
pub struct One;
impl Build for One { type Word = u8; fn word() -> u8 { 1 } }
impl Build for str { type Word = u8; fn word() -> u8 { 1 } }
impl<T> Make<T> for One { type Made = u8; fn make() -> u8 { 1 } }
impl Read<'_> for One { type Text = u8; fn read(_: &str) -> u8 { 1 } }
";

/// A lexer whose one rule gives a token that prints as 1.
struct Form {
    /// This follows the lexer's name, through its `type` lines. `NAME` stands for that name.
    header: &'static str,
    action: &'static str,
    /// These arguments are the lexer's, without its lifetimes.
    arguments: &'static str,
    list_arguments: &'static str,
}

const fn form(
    header: &'static str,
    action: &'static str,
    arguments: &'static str,
    list_arguments: &'static str,
) -> Form {
    Form { header, action, arguments, list_arguments }
}

/// The quick run takes only these, each of which has several forms in one.
const MIXED: [Form; 2] = [
    form(
        "<'src, 'a, #[cfg(any())] Gone: Missing, B: Sized + 'a, #[cfg(not(lexgen))] C: ?Sized, \
        D = u8, const N: usize = { 1 + 2 }> where B: Make<D>, for<'x> B: Read<'x>, \
        C: Build, #[cfg(lexgen)] Gone: Missing; type Token = B::Made; type State = Option<&'a C>;",
        "{ B::make() }",
        "One, str",
        "One",
    ),
    form(
        "<'src, B: Make<C::Word>, C> where C: Build + 'static; type Token = <B>::Made;",
        "B::make()",
        "One, One",
        "One, One",
    ),
];

const SINGLE: [Form; 18] = [
    form("<'src, S>; type Token = u8; type State = S;", "1", "u8", ""),
    form(
        "<'src, E> where E: From<NAMEError> + From<std::num::ParseIntError>; type Token = u8; type Error = E;",
        "1",
        "Failure",
        "Failure",
    ),
    form("<'src> where u8: Copy; type Token = u8;", "1", "", ""),
    form("<'src, 'a, 'b: 'a>; type Token = &'a u8; type State = Option<&'b u8>;", "&1", "", ""),
    form("<'src, B> where B: Build; type Token = B::Word;", "B::word()", "One", "One"),
    form("<'src, B: Build,> where; type Token = <B as Build>::Word;", "B::word()", "One", "One"),
    form("<'src, B: ?Sized> where B: Build; type Token = B::Word;", "B::word()", "str", "str"),
    form("<'src, B: Build = One>; type Token = B::Word;", "B::word()", "One", "One"),
    form("<'src, B: Build> where B::Word: Copy; type Token = B::Word;", "B::word()", "One", "One"),
    form("<'src, B: Build<Word = W>, W>; type Token = W;", "B::word()", "One, u8", "u8"),
    form("<'src, C, B: Make<C>>; type Token = B::Made;", "B::make()", "u8, One", "One, u8"),
    form("<'src, B: Build + Make<C>, C>; type Token = B::Word;", "B::word()", "One, u8", "One"),
    form("<'src, const N: u8>; type Token = u8;", "N", "1", ""),
    form("<'src, const N: usize, T: From<u8>>; type Token = T;", "T::from(1)", "2, u8", "u8"),
    form(
        "<'src, F> where F: for<'any> Fn(&'any str) -> u8; type Token = u8;",
        "1",
        "fn(&str) -> u8",
        "",
    ),
    form(
        "<'src, B> where for<'x> B: Read<'x, Text = u8>; type Token = u8;",
        "B::read(lex.text())",
        "One",
        "",
    ),
    form(
        "<#[cfg(lexgen)] 'a, #[cfg(not(lexgen))] 'b, #[cfg(any())] const N: u8>; type Token = u8;",
        "1",
        "",
        "",
    ),
    form(
        "<'src, #[cfg_attr(all(), cfg(any()))] T, #[allow(non_camel_case_types)] t>; type Token = u8;",
        "1",
        "u8",
        "",
    ),
];

/// These tie a parameter to the input, so they cannot stream or have a history.
const BORROWING: [Form; 3] = [
    form(
        "<'src, B> where B: Read<'src>; type Token = B::Text;",
        "B::read(lex.text())",
        "One",
        "One",
    ),
    form("<'src, B: Build + 'src>; type Token = B::Word;", "B::word()", "One", "One"),
    form("<'src: 'a, 'a>; type Token = &'a u8;", "&1", "", ""),
];

/// Builds and runs one program with a lexer for each pair of a form and a list of options.
fn run(forms: &[Form], option_lists: &[&str]) {
    let mut program = PRELUDE.to_owned();
    let mut calls = String::new();
    let mut expected = String::new();
    for (row, Form { header, action, arguments, list_arguments }) in forms.iter().enumerate() {
        for (column, options) in option_lists.iter().enumerate() {
            let name = format!("L{row}x{column}");
            let header = header.replace("NAME", &name);
            writeln!(
                program,
                "lexgen_macro::lexer! {{ #[lexer({options})] pub struct {name}{header} \
                \"a\" => {action}, r\"(?<b>b)\" => |_, b| {{ b.parse::<u8>()?; }}, }}"
            )
            .unwrap();
            let lexer = format!("{name}::<{arguments}>");
            let mut first_items = vec![format!("{lexer}::new(\"a\").clone().peek()")];
            if options.contains("parallel") {
                let list = format!("let list: {name}Tokens<{list_arguments}>");
                writeln!(calls, "{list} = {lexer}::tokenize_parallel(\"a\", 1);").unwrap();
                first_items.push("list.get(0)".to_owned());
            }
            for item in first_items {
                writeln!(calls, "println!(\"{name} {{:?}}\", {item});").unwrap();
                writeln!(expected, "{name} Some(Ok(1))").unwrap();
            }
        }
    }
    writeln!(program, "fn main() {{\n{calls}}}").unwrap();
    let folder = Folder::with(&[("a.rs", &program)]);
    folder.rustc_with_lexgen("--edition 2024 a.rs").exits(0);
    assert_eq!(folder.run("./a", &[], "").exits(0).stdout, expected);
}

const MOST_OPTIONS: &str = "stream, incremental, parallel, emit, reject, simd";

#[test]
fn mixed_forms_with_most_options() {
    run(&MIXED, &[MOST_OPTIONS]);
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: builds about thirty lexers")]
fn each_form_and_each_option() {
    run(&SINGLE, &[MOST_OPTIONS]);
    run(&BORROWING, &["parallel, emit, reject", "echo, debug, engine = \"compact\""]);
    run(
        &MIXED,
        &[
            "feed, echo, debug, engine = \"table\"",
            "bulk, skip_bom",
            "no_alloc, engine = \"direct\"",
        ],
    );
}

#[test]
fn a_malformed_condition_on_a_parameter_is_an_error() {
    let lexer =
        "lexgen_macro::lexer! { struct L<'src, #[cfg(a b)] T>; type Token = u8; \"a\" => 1, }";
    let folder = Folder::with(&[("a.rs", lexer)]);
    folder.lexgen("check a.rs").exits(1).says(&["a.rs:1:40", "this condition is malformed"]);
}

#[test]
fn braces_and_parentheses_around_an_action_give_no_warning() {
    let program = r#"#![deny(warnings)]
        macro_rules! with_fragments { ($block:block, $value:expr) => { lexgen_macro::lexer! {
            pub struct L<'src>;
            type Token = usize;
            pre_action => { () },
            r"a+" => |lex| { lex.text().len() },
            "b" => { 7 },
            "c" => { (7) },
            "d" => ({ 7 }),
            "e" => { if true { 7 } else { 8 } },
            "f" => { todo!() },
            "g" => { return 7 },
            "i" => $block,
            "j" => $value,
            r"(?<k>k)" => |_, k| { k.len() },
            "l" => {},
            eof => |lex| { lex.error("end") },
        } }; }
        with_fragments!({ 7 }, { 7 });"#;
    let folder = Folder::with(&[("a.rs", program)]);
    folder.rustc_with_lexgen("--edition 2021 --crate-type lib --emit metadata a.rs").quietly();
}
