//! The macro's patterns, and the `regex` crate's meaning of a regex.

use crate::support::{Built, seeds};
use fastrand::Rng;
use lexgen_macro::lexer;

fn random_regex(rng: &mut Rng, depth: u32) -> String {
    const LEAVES: [&str; 10] = ["a", "a", "b", "b", "é", ".", "[ab]", "[^a]", "(?i:É)", r"\p{Ll}"];
    const REPEATS: [&str; 10] = ["*?", "*?", "+?", "??", "{1,3}?", "{2,}?", "*", "+", "?", "{0,2}"];
    match if depth == 0 { 0 } else { rng.u32(..7) } {
        0 => rng.choice(LEAVES).unwrap().to_owned(),
        1..=3 => random_regex(rng, depth - 1) + &random_regex(rng, depth - 1),
        4 => format!("(?:{}|{})", random_regex(rng, depth - 1), random_regex(rng, depth - 1)),
        _ => format!("(?:{}){}", random_regex(rng, depth - 1), rng.choice(REPEATS).unwrap()),
    }
}

#[test]
fn lazy_rules_match_what_the_regex_crate_does() {
    for (_, mut rng) in seeds(600) {
        let pattern = format!(
            "{}(?:{})*?{}",
            random_regex(&mut rng, 2),
            random_regex(&mut rng, 2),
            random_regex(&mut rng, 3)
        );
        let regex = regex::Regex::new(&format!("^(?:{pattern})")).unwrap();
        let input: String =
            (0..60).map(|_| rng.choice(['a', 'a', 'b', 'b', 'é', 'É', '\n']).unwrap()).collect();
        let (mut expected, mut at) = (Vec::new(), 0);
        while let Some(next) = input[at..].chars().next() {
            // The lazy rule's length competes with that of `ab`.
            let lazy = regex.find(&input[at..]).map_or(0, |found| found.end());
            let (line, length) = match lazy {
                0..=1 if input[at..].starts_with("ab") => (4, 2),
                0 => (0, next.len_utf8()),
                _ => (3, lazy),
            };
            expected.push((line, at, at + length));
            at += length;
        }
        let mut built = Built::new(&format!("%option unicode\n%%\n(?r:{pattern}) ;\nab ;\n"));
        assert_eq!(built.split("INITIAL", input.as_bytes()), expected, "{pattern} on {input:?}");
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: lexes every character")]
fn unicode_classes_hold_the_regex_crates_characters() {
    let every_character: String = ('\0'..=char::MAX).collect();
    for class in [r"\w", r"\p{XID_Start}", r"[^\p{Han}\d]", r"(?i:[k-ß])"] {
        let matches = Built::new(&format!("%option unicode\n%%\n(?r:{class}+) ;\n"))
            .split("INITIAL", every_character.as_bytes());
        let ours: Vec<_> =
            matches.into_iter().filter(|it| it.0 != 0).map(|it| it.1..it.2).collect();
        let expected: Vec<_> = regex::Regex::new(&format!("{class}+"))
            .unwrap()
            .find_iter(&every_character)
            .map(|it| it.range())
            .collect();
        assert!(ours == expected, "{class}");
    }
}

/// Checks that the rules split each input into these tokens and texts. The quick run has only
/// direct code, which is the engine that the interpreter cannot test.
macro_rules! splits {
    ($name:ident { $($rules:tt)* } $($input:expr => $expected:expr;)*) => {
        #[test]
        fn $name() {
            #[cfg(feature = "slow")]
            splits!(@on "table" { $($rules)* } $($input => $expected;)*);
            splits!(@on "direct" { $($rules)* } $($input => $expected;)*);
            #[cfg(feature = "slow")]
            splits!(@on "compact" { $($rules)* } $($input => $expected;)*);
        }
    };
    (@on $engine:literal { $($rules:tt)* } $($input:expr => $expected:expr;)*) => {{
        lexer! { #[lexer(engine = $engine)] struct Rules<'src>; type Token = u8; $($rules)* }
        $(
            let tokens: Vec<_> = Rules::new($input).spanned().flatten().map(|(start, token, end)| (token, &$input[start..end])).collect();
            assert_eq!(tokens, $expected, "{}", $engine);
        )*
    }};
}

splits! {
    strings_are_text_and_raw_strings_are_regexes {
        let digit = r"[0-9]";
        let sign = '+' | "-";
        ".*" => 1, r"{sign}?{digit}{2,3}" => 2, r"\u{e9}\p{Greek}[{digit}]" => 3, "select"i => 4, r"(?i){word}!" => 5,
        let word = "ok";
    }
    ".* -1234 éλ{ SeLeCt OK!" => [(1, ".*"), (2, "-123"), (3, "éλ{"), (4, "SeLeCt"), (5, "OK!")];
}

splits! {
    set_operations_combine_whole_patterns {
        let word = r"[a-zé]+";
        let body = !r"(?s).*\*/.*";
        word & r".*x.*" => 1, word - ("if" | "i") => 2, r"/\*{body}\*/" => 3, "if" => 4,
    }
    "axb if iffy /* é */ */" => [(1, "axb"), (4, "if"), (2, "iffy"), (3, "/* é */")];
}

splits! {
    anchors_hold_at_line_ends_of_every_kind {
        r"^#" => 1, r"a$" => 2, r"b$|^c" => 3, r"//.*?;" => 4, r"-(\.|$)" => 5,
    }
    "#a#a\n#a\r\na\ra" => [(1, "#"), (2, "a"), (1, "#"), (2, "a"), (2, "a")];
    "cbc b\n//x;y; --.-" => [(3, "c"), (3, "b"), (4, "//x;"), (5, "-."), (5, "-")];
}

splits! {
    a_word_boundary_has_no_width {
        r"in\b" => 1, r"[0-9]+(?-u:\b)" => 2, "in(" => 3,
    }
    "in iné int in( 12é 12x in" => [(1, "in"), (3, "in("), (2, "12"), (1, "in")];
}

splits! {
    trailing_context_counts_toward_the_length {
        r"[0-9]+\." => 1, r"[0-9]+" / ".." => 2, ".." => 3, r"[a-z]+" / r"\s*\(" => 4, r"[a-z]+" => 5,
    }
    "1..2. f (g)" => [(2, "1"), (3, ".."), (1, "2."), (4, "f"), (5, "g")];
}

splits! {
    a_mode_has_its_own_rules_before_those_it_inherits {
        r"[a-z]" => 1,
        "<" => |lex| lex.begin(Inner),
        mode Inner: Middle { "a" => 3, }
        mode Middle: Initial { r"[ab]" => 2, }
    }
    "ab<abc" => [(1, "a"), (1, "b"), (3, "a"), (2, "b"), (1, "c")];
}

splits! {
    byte_input_is_matched_by_bytes {
        type Input = [u8];
        r"\xFF[^a]" => 1, b"\x80" => 2, "é" => 3, r"\p{Greek}" => 4, r"(?u)!." => 5,
    }
    b"\xFF\xFE\x80\xC3\xA9\xCE\xBB!\xC3\xA9" => [(1, &b"\xFF\xFE"[..]), (2, b"\x80"), (3, b"\xC3\xA9"), (4, b"\xCE\xBB"), (5, b"!\xC3\xA9")];
}

splits! {
    a_union_takes_the_longest_match_beside_a_lazy_repeat {
        let quote = "'" | "'''";
        let comment = r"/\*.*?\*/" | "/";
        "<" | r"<!.*?>" | "<=" => 1, r"{quote}.*?;" => 2, comment | "/=" => 3, (r"a.*?b" | "ac") / "!" => 4,
    }
    "<=<!a>>/**/*//=" => [(1, "<="), (1, "<!a>"), (3, "/**/"), (3, "/"), (3, "/=")];
    "''';;ac!\nabb!" => [(2, "''';"), (4, "ac"), (4, "abb")];
}

splits! {
    a_verbose_regex_finds_names_outside_its_comments {
        let digit = r"[0-9]";
        r"(?x) a # no [ here, and no {nothing}
          [ # nor ] {nothing}
            b ] {digit} (?-x: #{digit}) \p {Greek}" => 1,
        r"(?x: c )#{digit}" => 2,
    }
    "ab1 #2λ c#3" => [(1, "ab1 #2λ"), (2, "c#3")];
}

/// Our plain `$` is no flag's of the `regex` crate: it also holds before CR LF.
#[test]
fn flagged_anchors_hold_where_the_regex_crates_do() {
    let starts = ["", "(?m:^)", "(?mR:^)", "(?-m:^)"];
    let ends = ["", "(?mR:$)", "(?-m:$)"];
    for (seed, mut rng) in seeds(150) {
        let mut pattern = |_| {
            let middle = rng.choice(["a", r"[a\r]", r"[a\n]", r"(?s:.)"]).unwrap();
            format!("{}{middle}{}", rng.choice(starts).unwrap(), rng.choice(ends).unwrap())
        };
        let patterns: Vec<String> = (0..3).map(&mut pattern).collect();
        let regexes: Vec<_> = patterns.iter().map(|it| regex::Regex::new(it).unwrap()).collect();
        let length = rng.choice([1, 6, 1500]).unwrap();
        let input: String = (0..length).map(|_| rng.choice(['a', '\r', '\n']).unwrap()).collect();
        let line = |at| {
            let holds =
                |it: &regex::Regex| it.find_at(&input, at).is_some_and(|it| it.start() == at);
            regexes.iter().position(holds).map_or(0, |rule| rule + 2)
        };
        let expected: Vec<_> = (0..input.len()).map(|at| (line(at), at, at + 1)).collect();
        let spec = format!("%%\n(?r:{}) ;\n", patterns.join(") ;\n(?r:"));
        assert!(Built::new(&spec).split("INITIAL", input.as_bytes()) == expected, "{seed}\n{spec}");
    }
}
