//! Every engine gives the oracle's tokens, on inputs that cross many windows.

use crate::support::languages::Language;
use crate::support::model::{Lexer, Regex, Rule};
use crate::support::random::{Features, Generator};
use crate::support::{Built, assert_same, seeds};
use lexgen_cli::interpret::Modes;

fn agree_with_the_oracle(count: usize, features: Features, lengths: &[usize]) {
    for (seed, mut rng) in seeds(count) {
        let mut generator = Generator::new(&mut rng, features);
        let lexer = generator.lexer();
        let spec = lexer.to_lex("");
        let mut built = Built::new(&spec);
        for &length in lengths {
            let input = generator.input(&lexer, length);
            let (expected, bytes) = (lexer.lex(&input, false), lexer.encode(&input));
            built.on_every_engine(|built, engine| {
                let ours = built.matches(&built.interpreter(Modes::Follow, true).scan(&bytes));
                assert_same(&ours, &expected, &|| {
                    format!("seed {seed}, {engine:?}, length {length}\n{spec}")
                });
            });
        }
    }
}

#[test]
fn plain_rules() {
    agree_with_the_oracle(100, Features::default(), &[20, 700, 18_000]);
}

#[test]
fn modes() {
    agree_with_the_oracle(
        100,
        Features { modes: true, ..Features::default() },
        &[20, 2500, 12_000],
    );
}

#[test]
fn anchors_context_and_word_boundaries() {
    agree_with_the_oracle(
        150,
        Features { modes: true, context: true, endings: true, ..Features::default() },
        &[30, 9000],
    );
}

#[test]
fn set_operations() {
    agree_with_the_oracle(
        500,
        Features { context: true, set_operations: true, ..Features::default() },
        &[5, 12, 25],
    );
}

#[test]
fn names_keywords_strings_and_comments() {
    for (seed, mut rng) in seeds(30) {
        let language = Language::random(&mut rng);
        let (spec, oracle) = (language.to_lex(""), language.oracle());
        let inputs = [1, 15, 40, 8000].map(|length| language.input(&mut rng, length));
        let expected = inputs.each_ref().map(|input| oracle(input));
        Built::new(&spec).on_every_engine(|built, engine| {
            let interpreter = built.interpreter(Modes::Follow, true);
            for (input, expected) in inputs.iter().zip(&expected) {
                let ours = built.matches(&interpreter.scan(input.as_bytes()));
                assert_same(&ours, expected, &|| format!("seed {seed}, {engine:?}\n{spec}"));
            }
        });
    }
}

/// Tokens that span whole windows, with an edge at every place in the closer.
#[test]
fn long_comments_and_strings_at_every_alignment() {
    let mut built = Built::new(
        "%option unicode\n%%\n\"/*\"([^*]|\"*\"+[^*/])*\"*\"+\"/\" 1\n\\\"([^\"\\\\]|\\\\.)*\\\" 2\n[a-z]+ 3\n\" \" 4\n",
    );
    for padding in (0..70).chain(1400..1440).chain(5900..5960) {
        let pieces = [
            (5, "x".repeat(padding + 1)),
            (6, " ".to_owned()),
            (3, format!("/* {} **/", "é \" * a/b ".repeat(padding % 7 * 400))),
            (
                4,
                format!(
                    "\"{}\"",
                    "/* \\\" 語 the quick brown fox jumps over the lazy dog "
                        .repeat(padding % 5 * 90)
                ),
            ),
        ];
        let (mut input, mut expected) = (String::new(), Vec::new());
        for (line, piece) in pieces.iter().cycle().take(12) {
            expected.push((*line, input.len(), input.len() + piece.len()));
            input += piece;
        }
        assert_eq!(built.split("INITIAL", input.as_bytes()), expected, "{padding}");
    }
}

/// Letters stand outside strings too, and some strings have none.
#[test]
fn misleading_signs_of_a_string_change_no_token() {
    for stray in [(0, ""), (6, ". 4\n")] {
        let spec = format!("%option unicode\n%%\n\\\"[^\"]*\\\" 1\n[0-9] 2\n[,:] 3\n{}", stray.1);
        let mut built = Built::new(&spec);
        for (seed, mut rng) in seeds(20) {
            let pieces = [
                (3, "\"key é\""),
                (3, "\"12,3:4\""),
                (3, "\",\""),
                (4, "7"),
                (5, ","),
                (stray.0, "q"),
            ];
            let (mut input, mut expected) = (String::new(), Vec::new());
            let kinds = rng.usize(2..=pieces.len());
            let pieces = rng.choose_multiple(pieces, kinds);
            for _ in 0..5000 {
                let &(line, piece) = rng.choice(&pieces).unwrap();
                expected.push((line, input.len(), input.len() + piece.len()));
                input += piece;
            }
            assert_same(&built.split("INITIAL", input.as_bytes()), &expected, &|| {
                format!("seed {seed}\n{spec}")
            });
        }
    }
}

/// Long runs that fail, and later ones that join them or get past them.
#[test]
fn remembered_failures_change_no_token() {
    let [a, b, c] = ['a', 'b', 'c'].map(Regex::character);
    for (seed, mut rng) in seeds(40) {
        let mut rule = |last: &Regex| {
            let unit = Regex::Concat(
                (0..rng.usize(1..5))
                    .map(|_| Regex::Class(vec!['a', rng.choice(['a', 'b']).unwrap()], false))
                    .collect(),
            );
            Rule::token(Regex::Concat(vec![unit.repeat(1, None), last.clone()]))
        };
        let lexer = Lexer {
            text: false,
            rules: vec![rule(&c), rule(&b), rule(&c), Rule::token(a.clone().repeat(1, Some(2)))],
        };
        let input: Vec<char> = (0..1200)
            .map(|_| if rng.u32(..200) > 0 { 'a' } else { rng.choice(['b', 'c', 'd']).unwrap() })
            .collect();
        let ours = Built::new(&lexer.to_lex("")).split("INITIAL", &lexer.encode(&input));
        assert_same(&ours, &lexer.lex(&input, false), &|| {
            format!("seed {seed}\n{}", lexer.to_lex(""))
        });
    }
}

/// Too many states for the fast table, for dense rows and for 16 bits.
#[test]
fn a_huge_automaton() {
    let either = || Regex::Class(vec!['a', 'b'], false);
    let head = Regex::Concat(vec![
        either().repeat(0, None),
        Regex::character('a'),
        either().repeat(16, Some(16)),
    ]);
    let lexer = Lexer { text: false, rules: vec![Rule::token(head), Rule::token(either())] };
    let mut built = Built::new(&lexer.to_lex(""));
    assert!(built.automaton.dfa.state_count() > 1 << 17);
    let mut rng = fastrand::Rng::with_seed(1);
    let input: Vec<char> = (0..8000)
        .map(|_| if rng.u32(..25) == 0 { ' ' } else { rng.choice(['a', 'b']).unwrap() })
        .collect();
    assert_same(
        &built.split("INITIAL", &lexer.encode(&input)),
        &lexer.lex(&input, false),
        &String::new,
    );
}
