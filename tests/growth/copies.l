/* `habits NAME COUNT` practises one habit on a text of COUNT lines. See `suite/repeated_work.rs`. */
%option unicode incremental token=usize
%%
[ \n]       ;
[a-z]+      1
"#"         { lex.line_column().0 + usize::from(lex.rest().starts_with('!')) }
"@"         { let mut ahead = lex.clone(); ahead.next(); ahead.line_column().0 }
%%

/// Long lines make the counting of lines outweigh the rest.
fn lines(first: &str, count: usize) -> String {
    format!("{first}{}\n", "a".repeat(1000)).repeat(count)
}

fn ask_clones_for_the_line(count: usize) {
    let text = lines("", count);
    let mut lexer = Lexer::new(&text);
    for line in 1..=count {
        let mut ahead = lexer.clone();
        ahead.next();
        assert_eq!(ahead.line_column(), (line, 1));
        lexer.next();
    }
}

fn jump_between_the_ends(count: usize) {
    let text = lines("", count);
    let mut lexer = Lexer::new(&text);
    let first = lexer.checkpoint();
    lexer.nth(count - 2);
    let last = lexer.checkpoint();
    for _ in 0..count {
        for (checkpoint, line) in [(&first, 1), (&last, count)] {
            lexer.restore(checkpoint);
            lexer.next();
            assert_eq!(lexer.line_column(), (line, 1));
        }
    }
}

fn edit_the_end(first: &str, count: usize) {
    let text = lines(first, count);
    let mut history = LexerHistory::new();
    history.edit(&text, 0..0);
    let change = history.edit(&format!("{text}x"), text.len()..text.len());
    assert!(change.items.len() <= 3, "{}", change.items.len());
    assert_eq!(history.len(), 2 * count + 1);
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let count = arguments[2].parse().unwrap();
    match arguments[1].as_str() {
        "clone" => ask_clones_for_the_line(count),
        "jump" => jump_between_the_ends(count),
        "edit-after-rest" => edit_the_end("#", count),
        "edit-after-clone" => edit_the_end("@", count),
        other => panic!("no habit is called {other}"),
    }
}
