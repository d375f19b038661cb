//! The rule for unmatched input.

use crate::support::random::{Features, Generator};
use crate::support::tools::Folder;
use crate::support::ways_in::on_every_way_in;
use crate::support::{Built, Match, assert_same, scaled, seeds};
use lexgen_cli::interpret::Modes;
use lexgen_macro::lexer;

#[test]
fn it_takes_the_runs_that_the_oracle_finds_no_match_in() {
    for (seed, mut rng) in seeds(60) {
        let features =
            Features { modes: true, context: true, endings: true, ..Features::default() };
        let mut generator = Generator::new(&mut rng, features);
        let lexer = generator.lexer();
        let (input, spec) = (generator.input(&lexer, 3000), lexer.to_lex("") + "<<UNMATCHED>> 0\n");
        let (line, bytes) = (spec.lines().count(), lexer.encode(&input));
        // A stuck lexer's error is no unmatched input, and the oracle does not tell the two apart.
        let plain = Built::new(&lexer.to_lex(""));
        if plain.interpreter(Modes::Follow, true).scan(&bytes).iter().any(|it| it.fault.is_some()) {
            continue;
        }
        let mut expected: Vec<Match> = Vec::new();
        for (own, start, end) in lexer.lex(&input, false) {
            match expected.last_mut() {
                Some(last) if own == 0 && (last.0, last.2) == (line, start) => last.2 = end,
                _ => expected.push((if own == 0 { line } else { own }, start, end)),
            }
        }
        Built::new(&spec).on_every_engine(|built, engine| {
            let ours = built.matches(&built.interpreter(Modes::Follow, true).scan(&bytes));
            assert_same(&ours, &expected, &|| format!("seed {seed}, {engine:?}\n{spec}"));
        });
    }
}

lexer! {
    #[lexer(feed, incremental, parallel)]
    struct Junk<'src>;
    type Token = String;
    "abc" | r"^#" => |lex| lex.text().to_uppercase(),
    "&" => |lex| lex.more(),
    "(" => |lex| lex.push(Inherits),
    "[" => |lex| lex.push(Skips),
    "{" => |lex| lex.push(Plain),
    unmatched => |lex| format!("<{}>", lex.text()),
    mode Inherits: Initial { ")" => |lex| lex.pop(), }
    mode Skips: Initial { "]" => |lex| lex.pop(), unmatched => skip, }
    mode Plain { "}" => |lex| lex.pop(), }
}

#[test]
fn with_modes_and_on_every_way_in() {
    let items = on_every_way_in!(__lexgen_junk Junk JunkFeed JunkHistory, "é#ababc?\n#&!!(x y)[zzabc]{12}ab", |it| it);
    let items: Vec<&str> = items.iter().map(|it| it.as_deref().unwrap_or("error")).collect();
    assert_eq!(
        items,
        ["<é#ab>", "ABC", "<?\n>", "#", "<&!!>", "<x y>", "ABC", "error", "error", "<ab>"]
    );
}

/// In the slow run, quadratic time would take an hour.
#[test]
fn a_long_run_that_arrives_byte_by_byte_takes_linear_time() {
    let mut feed = JunkFeed::new();
    let length = scaled(500_000);
    for _ in 0..length {
        feed.feed("a");
        assert!(feed.next().is_none());
    }
    feed.finish();
    assert_eq!(feed.next().map(|it| it.unwrap().len()), Some(length + 2));
}

#[test]
fn a_definition_of_that_name_comes_first() {
    lexer! {
        struct Old<'src>;
        type Token = u8;
        unmatched => 1,
        let unmatched = "x";
    }
    assert_eq!(Old::new("x??").map(Result::ok).collect::<Vec<_>>(), [Some(1), None, None]);
}

#[test]
fn the_commands_know_of_it() {
    let spec = |rule: &str| format!("%option token=u8 nodefault\n%%\na 1\n{rule}\n");
    let folder = Folder::with(&[("a.l", &spec("<<UNMATCHED>> 2")), ("b.l", &spec(".|\\n 2"))]);
    assert_eq!(
        folder.lexgen_on("run a.l --format tsv", "??a").quietly(),
        "4\t0\t2\t??\n3\t2\t3\ta\n"
    );
    folder.lexgen_on("run a.l --trace", "??").exits(0).says(&["goes to line 4"]);
    folder.lexgen("check a.l").quietly();
    folder.lexgen("show a.l --format regex").quietly();
    folder.lexgen("diff a.l a.l").exits(0);
    folder.lexgen("diff a.l b.l").exits(1).says(&["is unmatched, and goes to line 4"]);
}
