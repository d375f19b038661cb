//! Rust that nests deeply is refused or read, wherever it stands, and never overflows the stack.

use lexgen_cli::load::SpecFile;
use lexgen_core::internal::syntax::lex::Overrides;
use std::path::Path;

/// This is the stack that rustc gives to a macro.
const STACK_SIZE: usize = 8 << 20;

/// Loads the code as an action and as a helper, in each kind of file that has those. Tells for each
/// whether it was refused as too deep.
fn refusals(code: &str) -> [bool; 3] {
    let files = [
        ("a.l", format!("%option token=u8\n%%\na {{ {code} }}\n")),
        ("a.l", format!("%option token=u8\n%%\na 1\n%%\nfn f() {{ {code} }}\n")),
        ("a.rs", format!("lexer! {{ struct L<'src>; 'a' => {{ {code} }}, }}")),
    ];
    let is_refused = |(name, text): (&str, String)| {
        let file = SpecFile::parse(Path::new(name), text.as_bytes(), &Overrides::default());
        file.lexers[0].diagnostics.iter().any(|error| error.message.contains("nests too deeply"))
    };
    let thread = std::thread::Builder::new().stack_size(STACK_SIZE);
    thread.spawn(move || files.map(is_refused)).unwrap().join().unwrap()
}

/// Each of these has what comes first, a level, the innermost part, and the end of a level.
const SHAPES: [[&str; 4]; 13] = [
    ["let x: ", "A<B, ", "C", ">"],
    ["let x: ", "A<fn() -> B, ", "C", ">"],
    ["let x: ", "A<{ 1 }, ", "C", ">"],
    ["let x: ", "&", "C", ""],
    ["let x: ", "& ", "C", ""],
    ["let x: ", "[", "C", "]"],
    ["let x: ", "fn() -> ", "C", ""],
    ["let x = ", "|| ", "c", ""],
    ["let x = ", "return ", "c", ""],
    ["let x: ", "<", "C", ">::D"],
    ["let x = ", "|a, b| ", "c", ""],
    ["let x = ", "|a, b|", "c", ""],
    ["let x = ", "for S {} in ", "c", " {}"],
];

#[test]
fn deep_types_and_closures_are_refused() {
    for [first, level, innermost, end] in SHAPES {
        let nested =
            |depth| format!("{first}{}{innermost}{};", level.repeat(depth), end.repeat(depth));
        assert_eq!(refusals(&nested(1900)), [true; 3], "{level}");
        assert_eq!(refusals(&nested(30)), [false; 3], "{level}");
    }
}

#[test]
fn the_deepest_code_that_passes_fits_the_stack() {
    for [first, level, innermost, end] in SHAPES {
        let mut depth = 1000;
        while refusals(&format!("{first}{}{innermost}{};", level.repeat(depth), end.repeat(depth)))
            .contains(&true)
        {
            depth = depth * 4 / 5;
        }
        assert!(depth >= 50, "{level}");
    }
}

#[test]
fn long_lists_are_not_deep() {
    for (first, element, end) in [
        ("[", "1 << n, n << 1, a << b, a <= b, a | b, ", "]"),
        ("[", "f::<A, B>(|a, b| &a), ", "]"),
        ("match x { ", "| A | B if a < b => c, ", "}"),
        ("", "let x = a < b; ", ""),
        ("[", "a < b && c < d || e, ", "]"),
    ] {
        assert_eq!(
            refusals(&format!("{first}{}{end}", element.repeat(700))),
            [false; 3],
            "{element}"
        );
    }
}

#[test]
fn deep_code_beside_a_macro_is_left_unread() {
    let lexer = "lexer! { struct L<'src>; 'a' => |lex| f(lex), }";
    let text = format!("{lexer} type T = {}u8;", "&".repeat(100_000));
    let file = SpecFile::parse(Path::new("a.rs"), text.as_bytes(), &Overrides::default());
    assert!(!file.lexers[0].has_errors());
}
