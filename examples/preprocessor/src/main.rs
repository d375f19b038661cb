//! Expands `#include "file"` and `#define NAME text` in the file that its argument names.
//!
//! This is the job of flex's `unput` and buffer switching. A lexer is a cheap value, so each
//! text gets its own, on a stack, and an arena keeps the texts alive for the tokens.

use std::collections::HashMap;
use std::io;
use typed_arena::Arena;

const MOST_NESTING: usize = 100;

pub enum Token<'src> {
    Include(&'src str),
    Define(&'src str, &'src str),
    Name(&'src str),
    Other(&'src str),
}

lexgen_macro::lexer! {
    pub struct Pieces<'src>;
    type Token = Token<'src>;

    let name = r"[A-Za-z_][A-Za-z0-9_]*";

    r#"^#include +"(?<path>[^"\n]+)"\r?\n?"# => |_, path| Token::Include(path),
    r"^#define +(?<name>{name}) (?<text>.*)\n?" => |_, name, text| Token::Define(name, text.trim()),
    name => |lex| Token::Name(lex.text()),
    r#""[^"\n]*"|(?s:.)"# => |lex| Token::Other(lex.text()),
}

fn expand(path: &str, read: impl Fn(&str) -> io::Result<String>) -> io::Result<String> {
    let files = Arena::new();
    let (mut output, mut macros) = (String::new(), HashMap::new());
    // Each lexer is paired with the macro that it expands, which it must not expand again.
    let mut stack = vec![(Pieces::new(files.alloc(read(path)?)), None)];
    while let Some((lexer, _)) = stack.last_mut() {
        match lexer.next().transpose().map_err(io::Error::other)? {
            None => _ = stack.pop(),
            Some(Token::Include(path)) if stack.len() >= MOST_NESTING => {
                return Err(io::Error::other(format!("includes nest too deeply at {path}")));
            }
            Some(Token::Include(path)) => stack.push((Pieces::new(files.alloc(read(path)?)), None)),
            Some(Token::Define(name, text)) => _ = macros.insert(name, text),
            Some(Token::Name(name))
                if macros.contains_key(name) && stack.iter().all(|open| open.1 != Some(name)) =>
            {
                stack.push((Pieces::new(macros[name]), Some(name)));
            }
            Some(Token::Name(text) | Token::Other(text)) => output.push_str(text),
        }
    }
    Ok(output)
}

fn main() -> io::Result<()> {
    let path = std::env::args().nth(1).ok_or_else(|| io::Error::other("name a file"))?;
    print!("{}", expand(&path, |path| std::fs::read_to_string(path))?);
    Ok(())
}

#[test]
fn includes_and_macros_nest() {
    let files = HashMap::from([
        ("main", "#include \"sizes\"\nint a[AREA]; \"SIDE\" SELF\n"),
        ("sizes", "#define SIDE 3\n#define AREA SIDE*SIDE\n#define SELF (SELF)\n"),
        ("loop", "#include \"loop\"\n"),
    ]);
    let read = |path: &str| Ok(files[path].to_owned());
    assert_eq!(expand("main", read).unwrap(), "int a[3*3]; \"SIDE\" (SELF)\n");
    assert_eq!(expand("loop", read).unwrap_err().to_string(), "includes nest too deeply at loop");
}
