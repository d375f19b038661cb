//! The derive's code compiles whatever the user has named their own items.

use crate::support::tools::{Folder, repository};
use lexgen_core::internal::expand;
use regex::Regex;
use std::collections::BTreeSet;
use std::fmt::Write;

/// These enums have keywords, long runs, fields, and each kind of callback and source.
const ENUMS: &str = r#"
    #[derive(::lexgen_logos::Logos)]
    #[logos(crate = ::lexgen_logos, error((), own_unit), skip " +", skip("_", own_unit))]
    pub enum OwnText<'s> {
        #[regex("[a-z]+")] OwnName(&'s ::core::primitive::str),
        #[regex("if|else|while|for|return|break|continue|match|loop|let|fn", priority = 9)] OwnWord,
        #[regex(r"'([^'\\]|\\.)*'", |_| ())] OwnString,
        #[regex(r"/\*([^*]|\*+[^*/])*\*+/", ::lexgen_logos::skip)] OwnComment,
        #[regex(r"[0-9]+(\.[0-9]+)?", |_| 1.5)] OwnNumber(::core::primitive::f32),
    }

    #[derive(::lexgen_logos::Logos)]
    #[logos(crate = ::lexgen_logos, utf8 = false)]
    pub enum OwnBytes { #[regex("a+$")] OwnEnd }

    #[derive(::lexgen_logos::Logos)]
    #[logos(crate = ::lexgen_logos, source = ::std::string::String)]
    pub enum OwnCustom { #[token("a", own_unit)] OwnLetter }
"#;

const KEYWORDS: &str = "_ as async await break const continue crate dyn else enum extern false fn \
    for if impl in let loop match mod move mut pub ref return self Self static struct super trait \
    true type unsafe use where while";

/// Lists the words in the derive's output and in the library's macro, apart from the enums' own.
fn generated_names() -> BTreeSet<String> {
    let mut code = std::fs::read_to_string(repository().join("lexgen-logos/src/rules.rs")).unwrap();
    for item in ENUMS.split("\n\n") {
        code += &expand::derive(item.parse().unwrap()).to_string();
    }
    let word = Regex::new(r"\b[A-Za-z_][A-Za-z0-9_]*").unwrap();
    let mut names: BTreeSet<String> =
        word.find_iter(&code).map(|name| name.as_str().to_owned()).collect();
    for keyword in KEYWORDS.split_whitespace() {
        names.remove(keyword);
    }
    names.retain(|name| !name.to_lowercase().starts_with("own"));
    names
}

#[test]
fn each_generated_name_may_be_the_users_too() {
    let names = generated_names();
    assert!(["start", "input", "u16", "str", "TABLES"].iter().all(|name| names.contains(*name)));

    // Each name is a type and a constant in a module, and then an imported variant in a function.
    let mut structs = String::new();
    let mut variants = String::new();
    for name in &names {
        writeln!(structs, "struct {name};").unwrap();
        writeln!(variants, "{name},").unwrap();
    }
    let program = format!(
        "#![allow(warnings)]
        #![forbid(unsafe_code)]
        fn own_unit<T>(_: T) {{}}
        mod in_module {{ use super::own_unit; {structs} {ENUMS} }}
        fn in_function() {{ enum OwnNames {{ {variants} }} use OwnNames::*; {ENUMS} }}"
    );

    // Without debug assertions, the direct code is compiled too.
    let folder = Folder::with(&[("a.rs", &program)]);
    let flags = "--edition 2021 --crate-type lib --emit metadata -Cdebug-assertions=off";
    folder.rustc_with_lexgen(&format!("{flags} a.rs")).exits(0);
}

#[test]
fn the_library_may_have_a_name_that_only_a_function_knows() {
    use lexgen_logos as local;

    #[derive(local::Logos, Debug, PartialEq)]
    #[logos(crate = local)]
    #[allow(non_camel_case_types)]
    enum Word {
        #[token("start")]
        start,
        #[token("stop")]
        stop,
    }
    use Word::{start, stop};

    let items: Vec<_> = local::Lexer::<Word>::new("startstop").collect();
    assert_eq!(items, [Ok(start), Ok(stop)]);
}
