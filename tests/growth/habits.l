/* `habits NAME COUNT` practises one habit on a text of COUNT units. See `suite/growth.rs`. */
%option unicode token=u8
%s INNER
%%
[ \n]                           ;
[a-z]+|"/"|"*"                  1
"/*"([^*]|"*"+[^*/])*"*"+"/"    2
"("                             { lex.push(INNER); 3 }
<INNER>")"                      { lex.pop(); 4 }
%%

fn peek_under_a_deep_stack(count: usize) {
    let text = "(".repeat(count);
    let mut lexer = Lexer::new(&text);
    for _ in 0..count {
        assert_eq!(lexer.peek(), Some(Ok(3)));
        assert_eq!(lexer.next(), Some(Ok(3)));
    }
}

fn restore_backwards_over_an_unclosed_comment(count: usize) {
    let text = "/* a ".repeat(count);
    let mut lexer = Lexer::new(&text);
    let mut checkpoints = Vec::new();
    while lexer.nth(9).is_some() {
        checkpoints.push(lexer.checkpoint());
    }
    for checkpoint in checkpoints.iter().rev().skip(1) {
        lexer.restore(checkpoint);
        assert_eq!(lexer.nth(2), Some(Ok(1)));
    }
}

fn resume_and_ask_for_the_line(count: usize) {
    let text = format!("{}\n", "a".repeat(499)).repeat(count);
    let mut lexer = Lexer::new(&text);
    for line in 1..=count {
        let checkpoint = lexer.checkpoint();
        let mut resumed = Lexer::resume(&text, checkpoint.offset(), &checkpoint);
        assert_eq!(resumed.next(), Some(Ok(1)));
        assert_eq!(resumed.line_column(), (line, 1));
        lexer.next();
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let count = arguments[2].parse().unwrap();
    match arguments[1].as_str() {
        "peek" => peek_under_a_deep_stack(count),
        "restore" => restore_backwards_over_an_unclosed_comment(count),
        "resume" => resume_and_ask_for_the_line(count),
        other => panic!("no habit is called {other}"),
    }
}
