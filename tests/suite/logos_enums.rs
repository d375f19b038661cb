//! The tools on an enum that derives `Logos`. `tests/logos` compares the derive with logos itself.

use crate::support::tools::{Folder, Ran};

fn token(attributes: &str, variants: &str) -> String {
    format!("#[derive(Debug, logos::Logos)]\n{attributes}\npub enum Token {{\n{variants}\n}}\n")
}

fn diff(variants: &str, input: &str, rules: &str) -> Ran {
    let attributes = format!("#[logos(utf8 = {})]", input == "str");
    let port = format!(
        "lexer! {{ struct Port<'src>; type Input = {input}; type Token = Token; {rules} }}"
    );
    Folder::with(&[("a.rs", &(token(&attributes, variants) + &port))])
        .lexgen("diff a.rs a.rs --lexer Token,Port")
}

#[test]
fn run_follows_priorities_and_the_extent_of_errors() {
    let variants = "#[regex(\"[a-z]+\")] Name,\n#[token(\"if\")] If,\n#[regex(\"'[a-z]*'\")] Text,";
    let folder = Folder::with(&[("a.rs", &token("#[logos(skip \" \")]", variants))]);
    let ran = folder.lexgen_on("run a.rs --format json", "if iff 'drop x").exits(1);
    let describe = |item: &serde_json::Value| {
        (
            item["text"].as_str().unwrap().to_owned(),
            item["rule_line"].as_u64().filter(|&line| line > 0),
        )
    };
    let items: Vec<serde_json::Value> = serde_json::from_str(&ran.stdout).unwrap();
    let items: Vec<_> = items.iter().map(describe).filter(|it| it.0 != " ").collect();
    let expected = [("if", Some(5)), ("iff", Some(4)), ("'drop", None), ("x", Some(4))];
    assert_eq!(items, expected.map(|(text, line)| (text.to_owned(), line)));
    assert!(folder.lexgen("show a.rs --format dot").quietly().starts_with("digraph"));
}

#[test]
fn check_advises_in_the_enums_own_terms() {
    let variants = r#"#[regex("[a-z]+", priority = 9)] Name, #[token("if")] If, #[regex(r"/\*.*\*/")] Comment"#;
    let folder =
        Folder::with(&[("a.rs", &token("#[logos(subpattern digit = \"[0-9]\")]", variants))]);
    let ran =
        folder.lexgen("check a.rs").says(&["`priority` over 9", "`(?&digit)`", "greedy-delimiter"]);
    assert!(!ran.stderr.contains("*?"), "a lazy repeat would change nothing");
}

#[test]
fn mistakes_name_their_cause_and_place() {
    let deep = format!("#[regex(\"{}a{}\")] A", "(".repeat(9999), ")".repeat(9999));
    for (attributes, variants, says) in [
        (
            "",
            "#[regex(\"[a-c]x\")] A,\n#[regex(\"[c-e]x\")] B",
            &["a.rs:5:", "\"cx\"", "priority = 5"][..],
        ),
        ("", "#[regex(\"a{0}\")] A", &["a.rs:4:9", "only the empty string"]),
        ("", "#[regex(r\"a(b\")] A", &["a.rs:4:12", "unclosed group"]),
        ("", "#[regex(\"^a\")] A", &["before its token"]),
        ("", "#[token(b\"\\xFF\")] A", &["utf8 = false"]),
        ("", "#[error] Error", &["0.12", "remove this variant"]),
        ("", "#[token(\"a\", priorty = 1)] A", &["did you mean `priority`?"]),
        ("", "#[token(\"a\")] A(u8, u8)", &["one unnamed field"]),
        ("#[logos(subpattern digit = \"1\")]", "#[regex(\"(?&digt)\")] A", &["`digit`?"]),
        ("#[logos(lifetime = 'a)]", "", &["a.rs:2:", "no lifetime"]),
        ("", "#[regex(\"[ab]*a[ab]{40}\")] A", &["a.rs:4:", "over its limit"]),
        ("", &deep, &["a.rs:4:", "nested"]),
    ] {
        let folder = Folder::with(&[("a.rs", &token(attributes, variants))]);
        folder.lexgen("check a.rs --max-states 2000").exits(1).says(says);
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs into a limit")]
fn subpatterns_that_double_sixty_times_are_refused() {
    let doubling = (1..=60).map(|it| format!("subpattern s{it} = \"(?&s{0})(?&s{0})\",", it - 1));
    let doubling = format!("#[logos(subpattern s0 = \"a\", {})]", doubling.collect::<String>());
    let folder = Folder::with(&[("a.rs", &token(&doubling, ""))]);
    folder.lexgen("check a.rs --max-states 2000").exits(1).says(&["a.rs:2:", "bytes long"]);
}

#[test]
fn diff_shows_each_trap_of_a_port_and_proves_its_remedy() {
    for (variants, input, wrong, example, right) in [
        (
            r#"#[regex("[a-z0-9]+")] Name, #[regex("[0-9]+", priority = 3)] Number"#,
            "str",
            r#"r"[a-z0-9]+" => Token::Name, r"[0-9]+" => Token::Number,"#,
            r#""0""#,
            r#"r"[0-9]+" => Token::Number, r"[a-z0-9]+" => |lex| Token::Name(lex.text()),"#,
        ),
        (
            r#"#[regex("/a*?")] A"#,
            "str",
            r#"r"/a*?" => Token::A,"#,
            r#""/a""#,
            r#"r"/a*" => Token::A,"#,
        ),
        (
            r#"#[regex("'a*'")] A"#,
            "str",
            r#"r"'a*'" => Token::A,"#,
            r#""'a""#,
            r#"r"'a*'" => Token::A, r"'a*" => |lex| lex.error("unclosed"),"#,
        ),
        (
            r#"#[token("s", ignore(ascii_case))] A"#,
            "str",
            r#""s"i => Token::A,"#,
            "\"ſ\"",
            r#"r"(?i-u)s" => Token::A,"#,
        ),
        (
            r#"#[regex("a$")] A"#,
            "str",
            r#"r"a$" => Token::A,"#,
            r#""a\n""#,
            r#"r"(?-m)a$" => Token::A,"#,
        ),
    ] {
        let shown = diff(variants, input, wrong).exits(1).stdout;
        assert!(shown.starts_with(&format!("they differ on {example}")), "{shown}");
        assert_eq!(shown.contains("only the length of errors"), variants.contains('\''), "{shown}");
        assert!(diff(variants, input, right).quietly().contains("same matches"), "{right}");
    }
    let digits = diff(r#"#[regex(r"\d")] A"#, "[u8]", r#"r"\d" => Token::A,"#).exits(1).stdout;
    assert!(digits.contains("which gives `A`") && digits.contains("is an error"), "{digits}");
}

#[test]
fn a_macro_is_chosen_over_an_enum_beside_it() {
    let port = "lexer! { struct Port<'src>; type Token = u8; \"b\" => 1, }";
    let folder = Folder::with(&[("a.rs", &(token("", "#[token(\"a\")] A") + port))]);
    folder.lexgen_on("run a.rs", "b").exits(0);
    folder.lexgen_on("run a.rs --lexer Token", "b").exits(1);
}
