//! Writes a language's rules for each generator. Every scanner reports each token's rule number,
//! start and end.

use crate::bytes::spell;
use crate::languages::{Language, Rule};
use std::fmt::Write;

/// For each mode, what `line` makes of each of its rules.
fn per_mode(language: &Language, line: impl Fn(usize, &Rule) -> String) -> Vec<String> {
    let lines =
        |mode| language.rules_of(mode).map(|(number, rule)| line(number, rule) + "\n").collect();
    (0..language.mode_count()).map(lines).collect()
}

fn variants(language: &Language) -> String {
    (0..language.rules.len()).fold(String::new(), |text, number| text + &format!("T{number}, "))
}

/// The enum that lexgen's lexers yield.
pub fn token_type(language: &Language) -> String {
    format!("#[derive(Clone, Copy)]\npub enum Token {{ {} }}\n", variants(language))
}

pub fn lexgen(language: &Language) -> String {
    let modes = ["INITIAL", "M1", "M2"];
    let rules = per_mode(language, |number, rule| {
        let begin =
            rule.next_mode.map(|mode| format!("lex.begin({}); ", modes[mode])).unwrap_or_default();
        let value = if rule.is_skipped { String::new() } else { format!("Token::T{number}") };
        format!("<{}>(?r:{}) {{ {begin}{value} }}", modes[rule.mode], rule.regex)
    });
    let declared = modes[1..language.mode_count()].join(" ");
    format!("%option unicode token=\"Token\"\n%x {declared}\n%%\n{}", rules.concat())
}

/// For a language with one mode.
pub fn lexgen_macro(language: &Language, options: &str) -> String {
    let rules = per_mode(language, |number, rule| {
        let value = if rule.is_skipped { "skip".to_owned() } else { format!("Token::T{number}") };
        format!("r###\"{}\"### => {value},", rule.regex)
    });
    let header = format!("#[lexer({options})] pub struct Lexer<'src>; type Token = Token;");
    format!("{}lexgen_macro::lexer! {{\n{header}\n{}}}\n", token_type(language), rules[0])
}

/// One enum per mode, `M0` first. A token's discriminant is its rule's number.
pub fn logos(language: &Language) -> String {
    let mut text = String::new();
    for mode in 0..language.mode_count() {
        let (mut skips, mut tokens) = (String::new(), String::new());
        for (number, rule) in language.rules_of(mode) {
            let pattern = format!(
                "r###\"{}\"###, priority = {}, allow_greedy = true",
                rule.regex,
                1000 - number
            );
            if rule.is_skipped && rule.next_mode.is_none() {
                _ = writeln!(skips, "#[logos(skip({pattern}))]");
            } else {
                _ = writeln!(tokens, "#[regex({pattern})] T{number} = {number},");
            }
        }
        _ = writeln!(
            text,
            "#[derive(logos::Logos, Clone, Copy)]\n#[logos(crate = logos)]\n{skips}pub enum M{mode} {{\n{tokens}}}"
        );
    }
    text
}

/// Modes are entered from the first and return to it, which logos does by morphing.
pub fn logos_driver(language: &Language) -> String {
    let report = |rule: &Rule, lexer: &str| {
        if rule.is_skipped {
            String::new()
        } else {
            format!("sink.token(token as u16, {lexer}.span(), input);")
        }
    };
    let switches = per_mode(language, |number, rule| match (rule.mode, rule.next_mode) {
        (_, None) => String::new(),
        (0, Some(mode)) => format!(
            "M0::T{number} => {{ {} lexer = mode{mode}(lexer.morph(), input, sink).morph(); }}",
            report(rule, "lexer")
        ),
        (mode, Some(_)) => format!("M{mode}::T{number} => {{ {} break; }}", report(rule, "lexer")),
    });
    let mut text = String::new();
    for (mode, switches) in switches.iter().enumerate() {
        _ = writeln!(
            text,
            "#[inline(always)]
            fn mode{mode}<'s>(mut lexer: logos::Lexer<'s, M{mode}>, input: &'s str, sink: &mut impl crate::sink::Sink<'s>) -> logos::Lexer<'s, M{mode}> {{
                loop {{ {} }}
                lexer
            }}",
            format!(
                "let Some(Ok(token)) = lexer.next() else {{ break }};
                match token {{ {switches} _ => sink.token(token as u16, lexer.span(), input), }}"
            )
            .repeat(3)
        );
    }
    text + "pub fn scan<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) { mode0(logos::Lexer::new(input), input, sink); }\n"
}

/// `Checksum::token`, for the peers in C.
const FOLD: &str = "#include <stdint.h>\n#include <stddef.h>\n\
    #define FOLD(kind, start, end) sum = ((sum << 5) | (sum >> 59)) ^ ((kind) + ((uint64_t)(start) << 10) + ((uint64_t)(end) << 36))\n";

pub fn flex(language: &Language) -> String {
    let (name, modes) = (language.name, ["INITIAL", "M1", "M2"]);
    let rules = per_mode(language, |number, rule| {
        let begin =
            rule.next_mode.map(|mode| format!("BEGIN({}); ", modes[mode])).unwrap_or_default();
        let fold = if rule.is_skipped {
            String::new()
        } else {
            format!("FOLD({number}, yytext - base, yytext - base + yyleng);")
        };
        format!("<{}>{} {{ {begin}{fold} }}", modes[rule.mode], spell(&rule.regex))
    });
    let declared = if language.mode_count() > 1 { "%x M1 M2\n" } else { "" };
    format!(
        "%option noyywrap nounput noinput never-interactive 8bit prefix=\"{name}_yy\"\n{declared}\
        %{{\n{FOLD}#define YY_DECL static uint64_t scan(char *base)\n%}}\n%%\n  uint64_t sum = 0;\n{}<<EOF>> return sum;\n%%\n\
        uint64_t {name}_flex(char *base, size_t length) {{\n\
          YY_BUFFER_STATE buffer = yy_scan_buffer(base, length + 2);\n  BEGIN(INITIAL);\n\
          uint64_t sum = scan(base);\n  yy_delete_buffer(buffer);\n  return sum;\n}}\n",
        rules.concat()
    )
}

pub fn re2c_c(language: &Language) -> String {
    let blocks = per_mode(language, |number, rule| {
        let fold = if rule.is_skipped {
            String::new()
        } else {
            format!("FOLD({number}, start - base, YYCURSOR - base);")
        };
        format!(
            "{} {{ {fold} goto mode{}; }}",
            spell(&rule.regex),
            rule.next_mode.unwrap_or(rule.mode)
        )
    });
    let mut text = format!(
        "{FOLD}uint64_t {}_re2c(const unsigned char *base, size_t length) {{\n\
        const unsigned char *YYCURSOR = base, *YYLIMIT = base + length, *YYMARKER, *start;\nuint64_t sum = 0;\n",
        language.name
    );
    for (mode, rules) in blocks.iter().enumerate() {
        let settings =
            "re2c:define:YYCTYPE = \"unsigned char\"; re2c:yyfill:enable = 0; re2c:eof = 0;";
        _ = writeln!(
            text,
            "mode{mode}: start = YYCURSOR;\n/*!re2c\n{settings}\n{rules}$ {{ return sum; }}\n* {{ return 0; }}\n*/"
        );
    }
    text + "}\n"
}

pub fn re2c_rust(language: &Language) -> String {
    let blocks = per_mode(language, |number, rule| {
        let report = if rule.is_skipped {
            String::new()
        } else {
            format!("sum.token({number}, start..cursor, \"\");")
        };
        let switch = rule.next_mode.map(|mode| format!("mode = {mode};")).unwrap_or_default();
        format!("{} {{ {report} {switch} continue 'token; }}", spell(&rule.regex))
    });
    let settings = "re2c:api:style = free-form; re2c:define:YYCTYPE = u8; re2c:yyfill:enable = 0; re2c:eof = 0;\n\
        re2c:define:YYPEEK = \"*padded.get_unchecked(cursor)\"; re2c:define:YYSKIP = \"cursor += 1;\";\n\
        re2c:define:YYBACKUP = \"marker = cursor;\"; re2c:define:YYRESTORE = \"cursor = marker;\";\n\
        re2c:define:YYLESSTHAN = \"limit <= cursor\";";
    let mut text = String::from(
        "use crate::sink::{Checksum, Sink};\npub fn scan(padded: &mut [u8]) -> u64 {\n\
        let (mut sum, mut cursor, mut marker, mut mode, limit) = (Checksum::default(), 0, 0, 0, padded.len() - 2);\n\
        'token: loop { let start = cursor; match mode {\n",
    );
    for (mode, rules) in blocks.iter().enumerate() {
        _ = writeln!(
            text,
            "{mode} => {{\n/*!re2c\n{settings}\n{rules}$ {{ return sum.0; }}\n* {{ return 0; }}\n*/\n}}"
        );
    }
    text + "_ => return 0 } } }\n"
}
