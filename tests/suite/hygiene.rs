//! A lexer's code compiles whatever the user has named their own items.
//!
//! The names come from the generator's output, so a new variable in a template is tested at once.

use crate::support::tools::Folder;
use lexgen_core::internal::expand::expand;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;
use std::fmt::Write;

/// Between them, these have every option. All that the user names here begins with `own`.
const MACROS: [&str; 2] = [
    r#"#[lexer(stream, incremental, parallel, emit, reject, simd, engine = "direct")]
    pub struct OwnText<'src>;
    type Token = OwnToken;
    pre_action => |lex| { lex.text(); },
    " " => skip,
    "if" | "else" | "while" | "for" | "return" | "break" | "match" | "loop" | "let" => OwnToken,
    r"[a-z]+" => |lex| { lex.push(OwnInner); OwnToken },
    r"(?<own_digits>[0-9]+)(?<own_dot>\.)?" => |_, own_digits, own_dot| {
        own_digits.parse::<::core::primitive::u8>()?;
    },
    mode OwnInner { r"[^']+" => lex.pop(), unmatched => lex.error("?"), eof => { return; }, }"#,
    r#"#[lexer(no_alloc, skip_bom, line_ends = "any", case_insensitive, engine = "compact")]
    pub struct OwnBytes<'src, OwnType: ::core::default::Default>;
    type Token = OwnType;
    type Error = OwnFailure;
    type Input = [u8];
    "a" / "b" => OwnType::default(),"#,
];

const RULES: &str = "%x OWN_INNER\n%%\n\" \"+ ;\nif|else|while|for|return|match|loop|let OwnToken\n\
    [a-z]+ { lex.push(OWN_INNER); OwnToken }\n<OWN_INNER>(?<own_digits>[0-9]+)x lex.pop();\n";

/// Each file has these options, and its rules may begin with local variables.
const FILES: [(&str, &str); 2] = [
    ("unicode stream incremental bulk emit echo reject debug pre-action=\"lex.text();\"", ""),
    ("main engine=table error=OwnFailure", "  let own_local = ();\n"),
];

/// A program reads all its input first if it has local variables, and streams otherwise.
const FILTER: &str = "%option main lexer=OwnFilter\n%%\na println!(\"b\");\n";

const OWN_ITEMS: &str = "
    pub struct OwnToken;
    #[derive(Debug)] pub struct OwnFailure;
    impl<T: ::core::error::Error> From<T> for OwnFailure { fn from(_: T) -> Self { OwnFailure } }";

const KEYWORDS: &str = "_ as async await break const continue crate dyn else enum extern false fn \
    for if impl in let loop match mod move mut pub ref return self Self static struct super trait \
    true type unsafe use where while";

fn add_names(code: TokenStream, names: &mut BTreeSet<String>) {
    for tree in code {
        match tree {
            TokenTree::Group(group) => add_names(group.stream(), names),
            TokenTree::Ident(name) => _ = names.insert(name.to_string()),
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}

/// The lexers, and every name in their code that a user may take.
struct Lexers {
    folder: Folder,
    macros: Vec<String>,
    files: Vec<String>,
    names: BTreeSet<String>,
}

impl Lexers {
    fn generate() -> Self {
        let mut names = BTreeSet::new();
        let mut macros = Vec::new();
        for input in MACROS {
            add_names(expand(input.parse().unwrap()), &mut names);
            macros.push(format!("::lexgen_macro::lexer! {{ {input} }}"));
        }

        let mut specs = vec![FILTER.to_owned()];
        for (options, locals) in FILES {
            let rules = RULES.replace("%%\n", &format!("%%\n{locals}"));
            specs.push(format!("%option lexer=OwnFile token=OwnToken {options}\n{rules}"));
        }
        let folder = Folder::with(&[]);
        let mut files = Vec::new();
        for (index, spec) in specs.iter().enumerate() {
            folder.write(&format!("l{index}.l"), spec);
            folder.lexgen(&format!("l{index}.l")).exits(0);
            add_names(folder.read(&format!("l{index}.rs")).parse().unwrap(), &mut names);
            files.push(format!("::core::include!(\"l{index}.rs\");"));
        }

        // The user has asked for a function named `main`.
        for name in KEYWORDS.split_whitespace().chain(["main"]) {
            names.remove(name);
        }
        names.retain(|name| !name.starts_with("__") && !name.starts_with("Own"));
        names.retain(|name| !name.starts_with("own_") && !name.starts_with("OWN_"));
        for name in ["start", "input", "lex", "u16", "str", "Some", "Option", "matches", "std"] {
            assert!(names.contains(name), "{name}");
        }
        Lexers { folder, macros, files, names }
    }

    /// Writes `item` once for each name, which takes the place of `NAME`.
    fn for_each_name(&self, item: &str) -> String {
        self.names.iter().map(|name| item.replace("NAME", name) + "\n").collect()
    }

    /// Compiles each lexer in a scope of its own, which `opening` begins, beside `items`.
    fn compile(&self, lexers: &[String], opening: &str, items: &str) {
        let mut program = format!("#![allow(warnings)]\n{OWN_ITEMS}\n");
        for (index, lexer) in lexers.iter().enumerate() {
            let opening = opening.replace("NAME", &format!("own{index}"));
            writeln!(program, "{opening} use crate::{{OwnFailure, OwnToken}};\n{items}{lexer} }}")
                .unwrap();
        }
        self.folder.write("lib.rs", program);
        // Without debug assertions, the direct code is compiled too.
        let flags = "--edition 2021 --crate-type lib --emit metadata -Cdebug-assertions=off";
        self.folder.rustc_with_lexgen(&format!("{flags} lib.rs")).exits(0);
    }

    fn compile_all_beside(&self, items: &str) {
        self.compile(&[&self.macros[..], &self.files[..]].concat(), "mod NAME {", items);
    }
}

/// A unit struct takes a name both as a type and as a constant.
#[test]
fn each_generated_name_may_be_a_unit_struct_and_a_macro() {
    let lexers = Lexers::generate();
    lexers.compile_all_beside(
        &lexers.for_each_name("struct NAME; macro_rules! NAME { (never) => {}; }"),
    );
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: checks seventeen large lexers")]
fn each_generated_name_may_be_any_other_kind_of_item() {
    let lexers = Lexers::generate();
    lexers.compile_all_beside(&lexers.for_each_name("const NAME: () = (); trait NAME {}"));
    lexers.compile_all_beside(&lexers.for_each_name("static NAME: () = (); mod NAME {}"));
    let variants =
        format!("enum OwnNames {{ {} }} use OwnNames::*;", lexers.for_each_name("NAME,"));
    lexers.compile_all_beside(&variants);
    lexers.compile(&lexers.macros, "fn NAME() {", &variants);
}

#[test]
#[allow(non_camel_case_types, non_upper_case_globals)]
fn actions_and_types_still_see_the_users_items() {
    #[derive(Debug, PartialEq)]
    enum Word {
        input,
        Counted([u8; length]),
    }
    use Word::input;
    const length: usize = 2;
    fn line() -> u8 {
        7
    }
    fn lex(text: &str) -> Word {
        Word::Counted([line(), text.len() as u8])
    }

    lexgen_macro::lexer! {
        struct Words<'src>;
        type Token = Word;
        type State = [u8; length];
        "input" => input,
        r"x+" => |words| lex(words.text()),
        "y" => |words| Word::Counted([line(), words.state[1]]),
    }
    let words: Vec<Word> = Words::with_state("inputxxxy", [0, 9]).flatten().collect();
    assert_eq!(words, [input, Word::Counted([7, 3]), Word::Counted([7, 9])]);
}
