//! A draft with nothing left to do gives the same tokens and output as flex's own scanner.

use crate::support::tools::{Folder, is_installed};
use crate::support::{assert_same, seeds};
use fastrand::Rng;
use std::fmt::Write;

const MODES: &[&str] = &["INITIAL", "type", "Some", "LAST"];
const PATTERNS: &[&str] = &[
    "a",
    "b",
    "c",
    "ab",
    "a+",
    "[ab]+",
    "[a-c]{2,3}",
    "b[ac]*",
    "^a",
    "^[bc]+",
    "\\n",
    "a\\n",
    "\\n+",
    "[ab]+/c",
    "c$",
    "[^a]",
    "\\0",
    "\\xe9+",
    "(a|bc)b?",
];
const INPUT: &[u8] = b"aaaabbbccc\n\n d\xe9\0";

/// The stack begins deep, since flex exits where it is empty.
const STACK_DEPTH: usize = 5000;

const PROLOGUE: &str = "%option noyywrap stack 8bit
%s type
%x Some LAST
%{
enum { WORD = 258, ELSE_IF };
#define NUMBER 300
#define ECHO_AND_BEGIN(mode) do { ECHO; BEGIN(mode); } while (0)
%}
%%
";

/// This prints each token as Rust's `Debug` does.
const C_MAIN: &str = r#"%%
int main(void) {
    for (int depth = 0; depth < STACK_DEPTH; depth++) yy_push_state(INITIAL);
    for (int token; (token = yylex()) != 0;) {
        if (token == WORD) printf("<Word ");
        else if (token == ELSE_IF) printf("<ElseIf ");
        else if (token == NUMBER) printf("<Number ");
        else if (token == 999) printf("<Code(999) ");
        else printf("<Char(%d) ", (unsigned char) token);
        if (token != NUMBER) fwrite(yytext, 1, yyleng, stdout);
        printf(">\n");
    }
}
"#;

/// An error item stands for the text that flex copies.
const RUST_MAIN: &str = r#"
use std::io::{Read, Write, stdin, stdout};
macro_rules! scan {
    ($draft:ident, $input:expr) => {{
        let mut lexer = $draft::Lexer::new($input);
        for _ in 0..STACK_DEPTH {
            lexer.push($draft::LexerMode::INITIAL);
        }
        while let Some(item) = lexer.next() {
            let Ok(token) = item else {
                stdout().write_all(lexer.text()).unwrap();
                continue;
            };
            print!("<{token:?} ");
            if format!("{token:?}") != "Number" {
                stdout().write_all(lexer.text()).unwrap();
            }
            println!(">");
        }
    }};
}
fn main() {
    let mut input = Vec::new();
    stdin().read_to_end(&mut input).unwrap();
    match std::env::args().nth(1).unwrap().as_str() {
        ARMS
        _ => unreachable!(),
    }
}
"#;

struct Writer {
    rng: Rng,
    keeps_text: bool,
    returns_tokens: bool,
}

impl Writer {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        self.rng.choice(choices).unwrap()
    }

    fn condition(&mut self, depth: u32) -> String {
        let mode = self.pick(MODES);
        let sign = self.pick(&["==", "!="]);
        match self.rng.u32(..if depth == 0 { 6 } else { 9 }) {
            0 => format!("YY_START {sign} {mode}"),
            1 => format!("{mode} {sign} yy_top_state()"),
            2 => format!("yyleng {} 2", self.pick(&["<", "<=", "==", "!=", ">=", ">"])),
            3 => format!("{} {sign} 'a'", self.pick(&["*yytext", "yytext[yyleng - 1]"])),
            4 => "(yyleng > 1 && yytext[1] == 'b')".to_owned(),
            5 => self.pick(&["YY_START", "YY_AT_BOL()", "2 < yyleng"]).to_owned(),
            6 => format!("!({})", self.condition(depth - 1)),
            7 => format!("{} && {}", self.condition(depth - 1), self.condition(depth - 1)),
            _ => format!("{} || {}", self.condition(depth - 1), self.condition(depth - 1)),
        }
    }

    /// Writes a statement that goes on to the next, and leaves the text as it is.
    fn step(&mut self) -> String {
        let mode = self.pick(MODES);
        match self.rng.u32(..9) {
            0 => format!("BEGIN({mode});"),
            1 => format!("BEGIN {};", self.pick(&["0", "type", "2"])),
            2 => format!("yy_push_state({});", self.pick(&["Some", "type", "YY_START"])),
            3 => "yy_pop_state();".to_owned(),
            4 => format!("BEGIN({} ? {mode} : yy_top_state());", self.condition(0)),
            5 => format!("ECHO_AND_BEGIN({mode});"),
            6 => format!("yy_set_bol({});", self.rng.u32(..2)),
            _ => "ECHO;".to_owned(),
        }
    }

    /// Only a `NUMBER` is printed without its text, which `unput` and the input's end leave undefined.
    fn ending(&mut self, may_reject: bool) -> String {
        let values = &["WORD", "(ELSE_IF)", "'+'", "'\\n'", "999", "yytext[0]", "*yytext"];
        match self.rng.u32(..40) {
            0 => format!("if (yyleng > 2) {}", self.pick(&["return 0;", "yyterminate();"])),
            1..=5 if may_reject => "REJECT;".to_owned(),
            6..=8 => "break;".to_owned(),
            9..=12 if self.returns_tokens => {
                format!("return {} ? WORD : {};", self.condition(1), self.pick(values))
            }
            13..=29 if self.returns_tokens => format!("return {};", self.pick(values)),
            _ => ";".to_owned(),
        }
    }

    /// One way through an action moves the text at most once, so that the scan cannot loop.
    fn statements(&mut self, depth: u32) -> String {
        let steps: String = (0..self.rng.u32(..3)).map(|_| self.step() + " ").collect();
        let rest = match self.rng.u32(..10) {
            0 | 1 if depth > 0 => {
                let condition = self.condition(2);
                let then = self.statements(depth - 1);
                format!(
                    "if ({condition}) {{\n {then} }} /* else */ else {{ {} }}",
                    self.statements(0)
                )
            }
            2 if depth > 0 => format!(
                "switch (YY_START) {{ case type: case LAST: {} break; default: {} }}",
                self.step(),
                self.step()
            ),
            3 | 4 if self.keeps_text => format!("yymore(); {}", self.ending(false)),
            5 => {
                let length = self.pick(&["1", "yyleng - 1"]);
                format!("if (yyleng >= 2) yyless({length}); {}", self.ending(false))
            }
            _ => self.ending(true),
        };
        steps + &rest
    }

    fn spec(&mut self) -> String {
        let mut spec = PROLOGUE.to_owned();
        // No rule of `LAST` gives all its text back, so these two cannot loop either.
        if !self.keeps_text {
            spec += "<INITIAL>c\\n?b { yyless(0); BEGIN(LAST); }\n";
            spec += "<Some>b?\\n { unput('\\n'); BEGIN(LAST); }\n";
        }
        for _ in 0..self.rng.usize(8..16) {
            let prefix = self.pick(&["", "", "<*>", "<*>", "<Some>", "<type,LAST>"]);
            let pattern = self.pick(PATTERNS);
            if self.rng.u32(..6) == 0 && !pattern.contains(['/', '$']) {
                writeln!(spec, "{prefix}{} |", self.pick(PATTERNS)).unwrap();
            }
            writeln!(spec, "{prefix}{pattern} {{ {} }}", self.statements(2)).unwrap();
        }
        spec += "<*>^d BEGIN(INITIAL);\n<type><<EOF>> { BEGIN(INITIAL); }\n";
        if self.returns_tokens {
            spec += "<Some><<EOF>> { BEGIN(INITIAL); return NUMBER; }\n";
        }
        spec + &C_MAIN.replace("STACK_DEPTH", &STACK_DEPTH.to_string())
    }
}

#[test]
fn finished_drafts_give_the_tokens_that_flex_gives() {
    if !is_installed("flex") {
        return;
    }
    let folder = Folder::with(&[]);
    let mut modules = format!("const STACK_DEPTH: usize = {STACK_DEPTH};\n");
    let mut arms = String::new();
    let mut writers = Vec::new();
    for (seed, rng) in seeds(30) {
        let mut writer = Writer { rng, keeps_text: seed % 2 == 0, returns_tokens: seed % 3 != 2 };
        let spec = writer.spec();
        folder.write(&format!("c{seed}.l"), &spec);
        folder.run("flex", &["-w", &format!("c{seed}.l")], "").exits(0);
        folder.run("cc", &["-w", "lex.yy.c", "-o", &format!("c{seed}")], "").quietly();

        let draft = folder.lexgen(&format!("port c{seed}.l")).exits(0).stdout;
        assert!(!draft.contains("todo!"), "seed {seed}\n{draft}");
        // A filter's own `main` could not fill the stack.
        folder.write(&format!("draft{seed}.l"), draft.replace("%option main\n", ""));
        folder.lexgen(&format!("diff --by order c{seed}.l draft{seed}.l")).quietly();
        folder.lexgen(&format!("build -w --engine compact draft{seed}.l")).quietly();
        writeln!(modules, "mod draft{seed};").unwrap();
        writeln!(arms, "\"{seed}\" => scan!(draft{seed}, &input),").unwrap();
        writers.push((seed, writer));
    }
    folder.write("main.rs", modules + &RUST_MAIN.replace("ARMS", &arms));
    folder.rustc("--edition 2021 -A warnings main.rs").quietly();

    for (seed, mut writer) in writers {
        let sampled =
            folder.lexgen(&format!("sample c{seed}.l --matches 200 --seed {seed}")).stdout;
        let mut inputs = vec![sampled.into_bytes()];
        for _ in 0..20 {
            let length = writer.rng.usize(..60);
            inputs.push((0..length).map(|_| *writer.rng.choice(INPUT).unwrap()).collect());
        }
        for input in inputs {
            let in_flex = folder.run(&format!("./c{seed}"), &[], &input);
            // flex's scanner breaks down if it meets the input's end twice after `yymore()`.
            if writer.keeps_text && in_flex.stderr.contains("end of buffer missed") {
                continue;
            }
            let expected = in_flex.quietly();
            let ours = folder.run("./main", &[&seed.to_string()], &input).quietly();
            let [ours, expected] = [&ours, &expected].map(|text| text.lines().collect::<Vec<_>>());
            assert_same(&ours, &expected, &|| {
                let [spec, draft] =
                    ["c", "draft"].map(|name| folder.read(&format!("{name}{seed}.l")));
                format!("seed {seed}, input \"{}\"\n{spec}\n{draft}", input.escape_ascii())
            });
        }
    }
}
