//! The way from an older logos: the advice on an enum, and `[patch]` for one that cannot be edited.

use crate::support::seeds;
use crate::support::tools::{Folder, Ran, repository};
use regex::Regex;
use std::fmt::Write;
use std::path::Path;

/// A rule is a regex, and perhaps a priority. Its variant is `V` with the rule's index.
type Rule = (&'static str, Option<usize>);

fn enum_of(rules: &[Rule]) -> Folder {
    let mut variants = String::new();
    for (index, (regex, priority)) in rules.iter().enumerate() {
        let option = priority.map(|number| format!(", priority = {number}")).unwrap_or_default();
        writeln!(variants, "#[regex({regex:?}{option})] V{index},").unwrap();
    }
    Folder::with(&[("a.rs", &format!("#[derive(Logos)] enum Token {{\n{variants}}}"))])
}

/// Sets each priority that the advice names.
fn follow(rules: &[Rule], advice: &str) -> Vec<Rule> {
    let mut rules = rules.to_vec();
    for change in
        Regex::new(r"`priority = (\d+)` on .*? of `V(\d+)`").unwrap().captures_iter(advice)
    {
        let (_, priority) = &mut rules[change[2].parse::<usize>().unwrap()];
        *priority = change[1].parse().ok();
    }
    rules
}

/// Returns the index of the rule that takes the first token.
fn winner(rules: &[Rule], input: &str) -> u64 {
    let output = enum_of(rules).lexgen_on("run a.rs --format json", input).exits(0).stdout;
    let items: serde_json::Value = serde_json::from_str(&output).unwrap();
    items[0]["rule_line"].as_u64().unwrap() - 2
}

#[test]
fn advice_lifts_no_rule_into_another_tie() {
    // If only the first rule rose, it would tie with the last on "a".
    let rules = [("[a-c]", None), ("[a-z]+", None), ("a", Some(3))];
    let advice = enum_of(&rules).lexgen("check a.rs").exits(1).stderr;
    let settled = follow(&rules, &advice);
    assert_eq!(settled, [("[a-c]", Some(3)), ("[a-z]+", None), ("a", Some(4))]);
    assert_eq!(["a", "b", "z"].map(|input| winner(&settled, input)), [2, 0, 1]);
}

#[test]
fn advice_settles_the_ties_of_random_enums_at_once() {
    const REGEXES: [&str; 10] =
        ["a", "b|c", "[ab]", "[a-c]+", "[b-d]*", "ab?", "ab", "[ab][bc]", "a[a-d]+", "[a-d]$"];
    let mut tied_count = 0;
    for (seed, mut random) in seeds(100) {
        let mut rules = Vec::new();
        for _ in 0..6 {
            let priority = if random.bool() { Some(random.usize(2..5)) } else { None };
            rules.push((random.choice(REGEXES).unwrap(), priority));
        }
        let advice = enum_of(&rules).lexgen("check a.rs -A all").stderr;
        tied_count += usize::from(advice.contains("both match"));
        for list in advice.split("or, to keep") {
            let ran = enum_of(&follow(&rules, list)).lexgen("check a.rs -A all");
            assert_eq!(ran.status, Some(0), "seed {seed}: {advice}{}", ran.stderr);
        }
    }
    assert!(tied_count > 3);
}

/// In logos 0.13 these rules had the priorities 1, 2, 2 and 3.
#[test]
fn advice_keeps_the_tokens_of_logos_0_13() {
    let rules = [("[a-z]+", None), ("x|y", None), ("[a-f][0-9]", None), ("[a-f][0-9]+", Some(3))];
    let advice = enum_of(&rules).lexgen("check a.rs").exits(1).stderr;
    let (as_now, as_before) = advice.split_once("logos 0.13").unwrap();
    let winners = |list| ["x", "z", "a1"].map(|input| winner(&follow(&rules, list), input));
    assert_eq!(winners(as_now), [1, 0, 2]);
    assert_eq!(winners(as_before), [1, 0, 3]);
}

fn check(item: &str) -> Ran {
    Folder::with(&[("a.rs", &format!("#[derive(Logos)] {item}"))]).lexgen("check a.rs")
}

#[test]
fn advice_on_the_error_variant_keeps_its_rules() {
    for (attributes, advice) in [
        (r#"#[error] #[regex(" +", logos::skip)]"#, r#"put `#[logos(skip " +")]` on the enum"#),
        (
            r#"#[regex(r"\s", logos::skip)] #[error] #[regex("%.*", |_| logos::Skip)]"#,
            r#"`#[logos(skip r"\s", skip "%.*")]`"#,
        ),
        (r#"#[error] #[token("+", logos::skip)]"#, "remove only `#[error]`"),
        (r#"#[error] #[regex(" ", logos::skip)] #[regex("'a*")]"#, "remove only `#[error]`"),
    ] {
        check(&format!("enum Token {{ {attributes} Bad }}")).exits(1).says(&[advice]);
    }
}

#[test]
fn a_subpattern_inside_a_class_gets_a_warning() {
    for (regex, is_inside) in [
        ("[(?&digit)_]+", true),
        ("(a|[^[:alpha:](?&digit)])", true),
        ("[](?&digit)]", true),
        ("[a](?&digit)[b]", false),
        (r"\[(?&digit)\]", false),
    ] {
        let setting = r#"#[logos(subpattern digit = "[0-9]")]"#;
        let ran = check(&format!("{setting} enum Token {{ #[regex({regex:?})] A }}")).exits(0);
        assert_eq!(ran.stderr.contains("inside a class"), is_inside, "{regex}");
    }
}

/// These messages also list places in our crate and in `alloc`, so `tests/ui` cannot hold them.
#[test]
fn a_type_that_does_not_fit_is_blamed_on_its_attribute() {
    let program = r#"extern crate lexgen_logos as logos;
        #[derive(logos::Logos)]
        #[logos(skip(" ", |_| 1_u8))]
        enum Old {
            #[regex("[0-9]+", |lex| lex.slice().parse())]
            Number(u8),
        }
        #[derive(logos::Logos)]
        #[logos(source = Box<str>)]
        enum Boxed {}"#;
    let flags = "--edition 2021 --crate-type lib --emit metadata --error-format short";
    let folder = Folder::with(&[("a.rs", program)]);
    let messages = folder.rustc_with_lexgen(&format!("{flags} a.rs")).exits(1).stderr;
    for (place, words) in [
        ("a.rs:3:", "a `skip` cannot return `u8`"),
        ("a.rs:5:", "`ParseIntError`, does not convert"),
        ("a.rs:9:", "AsRef<[u8]>"),
    ] {
        let is_reported = |line: &str| line.starts_with(place) && line.contains(words);
        assert!(messages.lines().any(is_reported), "no {words:?} in:\n{messages}");
    }
}

/// Commits the crates that `[patch]` needs to a new repository, and returns its URL. The place and
/// the date are fixed, so that Cargo keeps no further checkout until the sources change.
fn published_copy() -> String {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("patch-repository");
    _ = std::fs::remove_dir_all(&copy);
    for name in ["Cargo.toml", "README.md", "lexgen-core", "lexgen-macro", "lexgen-logos"] {
        copy_sources(&repository().join(name), &copy.join(name));
    }
    write_package(&copy.join("empty"), "empty", "[workspace]", "src/lib.rs", "");
    let identity = "-c user.name=test -c user.email=test@example.com -c commit.gpgsign=false";
    for words in ["init", "add .", "commit --message copy"] {
        let mut git = std::process::Command::new("git");
        git.current_dir(&copy).args(identity.split(' ')).args(words.split(' '));
        git.envs(["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"].map(|name| (name, "@86400 +0000")));
        assert!(git.output().unwrap().status.success(), "git {words}");
    }
    format!("file://{}", copy.display())
}

fn copy_sources(from: &Path, to: &Path) {
    if from.is_file() {
        std::fs::create_dir_all(to.parent().unwrap()).unwrap();
        std::fs::copy(from, to).unwrap();
    } else if !from.ends_with("target") {
        for entry in from.read_dir().unwrap() {
            let name = entry.unwrap().file_name();
            copy_sources(&from.join(&name), &to.join(&name));
        }
    }
}

fn write_package(folder: &Path, name: &str, sections: &str, file: &str, code: &str) {
    std::fs::create_dir_all(folder.join("src")).unwrap();
    let package = format!("[package]\nname = \"{name}\"\nversion = \"0.0.0\"\nedition = \"2021\"");
    std::fs::write(folder.join("Cargo.toml"), format!("{package}\n{sections}\n")).unwrap();
    std::fs::write(folder.join(file), code).unwrap();
}

/// Each library has a version of logos, an enum, and an input with the items that it had there.
const LIBRARIES: [(&str, &str, &str, &str); 4] = [
    (
        "0.13",
        r#"#[token("x")] A, #[regex("[a-z]+")] B,
        #[regex("[a-f][0-9]")] C, #[regex("[a-f][0-9]+", priority = 3)] D"#,
        r#""a1x""#,
        "[Ok(D), Ok(A)]",
    ),
    ("0.14.1", r#"#[token(b"\xFF")] A"#, r#"b"\xFF""#, "[Ok(A)]"),
    ("0.15", r#"#[regex("[a-z]*")] A, #[token("x")] B"#, r#""x""#, "[Ok(B)]"),
    ("0.16.1", r#"#[token(b"a")] A"#, r#""a?""#, "[Ok(A), Err(())]"),
];

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: builds lexgen again through Cargo")]
fn an_application_patches_every_version_from_one_repository() {
    let url = published_copy();

    // A package with no dependencies lets Cargo clone the repository and leave the network alone.
    let fetcher = Folder::with(&[]);
    let dependency = format!("[dependencies]\nempty = {{ git = '{url}' }}");
    write_package(&fetcher.path(""), "fetcher", &dependency, "src/lib.rs", "");
    fetcher.run(env!("CARGO"), &["fetch"], "").exits(0);

    let application = Folder::with(&[]);
    let mut dependencies = String::from("[dependencies]\n");
    let mut patches = String::from("[patch.crates-io]\n");
    let mut calls = String::new();
    let mut expected = String::new();
    for (version, variants, input, items) in LIBRARIES {
        let minor = &version[2..4];
        let name = format!("on{minor}");
        let code = format!(
            "use logos::Logos;
            #[derive(Logos, Debug)] enum Token {{ {variants} }}
            pub fn run() {{ println!(\"{{:?}}\", Token::lexer({input}).collect::<Vec<_>>()); }}"
        );
        let logos = format!("[dependencies]\nlogos = '{version}'");
        write_package(&application.path(&name), &name, &logos, "src/lib.rs", &code);
        writeln!(dependencies, "{name} = {{ path = '{name}' }}").unwrap();
        let patch = format!("package = 'logos', git = '{url}', version = '0.{minor}'");
        writeln!(patches, "logos{minor} = {{ {patch} }}").unwrap();
        writeln!(calls, "{name}::run();").unwrap();
        writeln!(expected, "{items}").unwrap();
    }
    let main = format!("fn main() {{ {calls} }}");
    let sections = dependencies + &patches;
    write_package(&application.path(""), "application", &sections, "src/main.rs", &main);
    application.write("Cargo.lock", std::fs::read(repository().join("Cargo.lock")).unwrap());

    assert_eq!(application.cargo("run", "").exits(0).stdout, expected);
    assert!(!application.read("Cargo.lock").contains("logos-derive"), "logos itself is still used");
}
