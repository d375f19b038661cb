//! Captures divide a match as the `regex` crate does.

use crate::support::tools::{Folder, Ran};
use crate::support::ways_in::on_every_way_in;
use crate::support::{scaled, seeds};
use fastrand::Rng;
use lexgen_cli::interpret::{Interpreter, Modes};
use lexgen_cli::load::SpecFile;
use lexgen_core::internal::syntax::lex::Overrides;
use lexgen_macro::lexer;

/// `groups` counts the named groups. None is put within a repeat.
fn pattern(rng: &mut Rng, depth: u32, mut groups: Option<&mut usize>) -> String {
    const ATOMS: [&str; 10] = ["a", "b", "é", "ab", "[ab]", "[^a]", ".", r"\w", "[aé]", " "];
    let mut part = |rng: &mut Rng| pattern(rng, depth - 1, groups.as_deref_mut());
    let text = match if depth == 0 { 0 } else { rng.u8(..9) } {
        0 => rng.choice(ATOMS).unwrap().to_owned(),
        1..=3 => (0..rng.usize(2..4)).map(|_| part(rng)).collect(),
        4 | 5 => format!("(?:{}|{})", part(rng), part(rng)),
        6 => format!("(?:{}){}", part(rng), rng.choice(["?", "?", "??"]).unwrap()),
        _ => {
            let repeat = rng.choice(["*", "+", "*", "+", "*?", "+?", "{2}", "{1,3}"]).unwrap();
            format!("(?:{}){repeat}", pattern(rng, depth - 1, None))
        }
    };
    let Some(count) = groups.filter(|_| rng.bool()) else { return text };
    *count += 1;
    format!("(?<g{}>{text})", *count - 1)
}

#[test]
fn random_patterns_divide_as_the_regex_crate_does() {
    let mut compared = 0;
    for (seed, mut rng) in seeds(1200) {
        let mut count = 0;
        let pattern = pattern(&mut rng, 3, Some(&mut count));
        // `\w` is there for its many states, so a few such patterns will do.
        let pattern = if seed % 20 == 0 { pattern } else { pattern.replace(r"\w", "[abé語]") };
        let names: Vec<String> = (0..count).map(|number| format!("g{number}")).collect();
        let file = format!(
            "lexer! {{ struct L<'src>; type Token = u8; r\"{pattern}\" => |_, {}| 1, }}",
            names.join(",")
        );
        let mut loaded = SpecFile::parse("a.rs".as_ref(), file.as_bytes(), &Overrides::default())
            .lexers
            .remove(0);
        let automaton = loaded.compile(&|_| {}).expect(&file);
        let interpreter = Interpreter::new(&loaded.spec, &automaton, Modes::Follow, false);
        let oracle = regex::Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
        let input: String =
            (0..150).map(|_| rng.choice(['a', 'a', 'b', 'b', 'é', ' ', '語']).unwrap()).collect();
        for item in interpreter.scan(input.as_bytes()).iter().filter(|item| item.rule.is_some()) {
            let (start, text) = (item.span.start, &input[item.span.clone()]);
            let found = oracle.captures(text).unwrap();
            let span =
                |name: &String| found.name(name).map(|it| start + it.start()..start + it.end());
            let ours = interpreter.captures(&automaton, input.as_bytes(), item);
            assert_eq!(ours, names.iter().map(span).collect::<Vec<_>>(), "{pattern} on {text:?}");
            compared += count;
        }
    }
    assert!(compared > scaled(20_000), "{compared}");
}

lexer! {
    #[lexer(feed, incremental, parallel)]
    struct Parts<'src>;
    type Token = String;

    let number = r"(?<sign>-)?(?<digits>[0-9]+)";
    let lower = r"(?<first>[a-z]*)(?<second>[a-z]*)";
    let not_abc = lower - r"a+b+c+";

    pre_action => |lex| if lex.text().ends_with("!!") { lex.less(1) },
    r"\s" => skip,
    r"(?<key>\w+)={number}" => |_, digits, key: &str, sign| format!("{key} {sign:?} {digits}"),
    r"<(?<inner>.*?)>" | r"\[(?<inner>[^\]]*)\]" => |_, inner| inner.to_owned(),
    r"^(?<at_start>%)|(?<elsewhere>%)" => |_, at_start, elsewhere| format!("{at_start:?} {elsewhere:?}"),
    r"@(?<run>x*)(?:xy|y$)" => |_, run| format!("run {run}"),
    r"~{not_abc}(?<tail>c*)~" => |_, first, second, tail| format!("{first}/{second}/{tail}"),
    r"\$(?<type>[a-z]+)" / r"\(" => |_, r#type| format!("call {type}", type = r#type),
    r"(?<unused>[()])+" => skip,
    "&" => |lex| lex.more(),
    r"!(?<word>[a-z]+)!!" => |lex, mut word| { word = &word[1..]; format!("{word} {}", lex.text()) },
}

#[test]
fn captures_work_with_the_other_features() {
    let input = "%% größe=-12 &n=3 <a>[b>]\n% @xxy @xxy\n~aabcc~ ~aacc~ $f() !xy!!";
    let items = on_every_way_in!(__lexgen_parts Parts PartsFeed PartsHistory, input, |it| it);
    let expected = [
        "Some(\"%\") None",
        "None Some(\"%\")",
        "größe Some(\"-\") 12",
        "n None 3",
        "a",
        "b>",
        "Some(\"%\") None",
        "run x",
        "run xx",
        "aab//cc",
        "aacc//",
        "call f",
        "y !",
    ];
    assert_eq!(items.into_iter().flatten().take(13).collect::<Vec<_>>(), expected);
}

#[test]
fn finding_them_allocates_nothing() {
    lexer! {
        struct Pairs<'src>;
        type Token = (&'src [u8], &'src [u8]);
        type Input = [u8];
        r"(?<a>[a-z ]*) (?<b>[a-z ]*);" => |_, a, b| (a, b),
    }
    let usage = crate::support::heap::usage(|| {
        assert_eq!(Pairs::new(b"x y z;").next(), Some(Ok((&b"x y"[..], &b"z"[..]))));
    });
    assert_eq!(usage.allocations, 0);
}

#[test]
fn in_a_file_an_action_gets_the_groups_that_it_names() {
    let spec = r#"%option unicode token=String
%{
fn word(text: &str) -> String { text.to_uppercase() }
%}
PAIR    (?<key>[a-z]+)=(?<value>[0-9]+)
%%
{PAIR}                      |
(?<value>[0-9]+)            format!("{key:?}:{value}")
(?r:<(?<word>[a-z]+)>)      Some(lex.text()).map(word)
(?r:\((?<inner>[a-z]+)\))   inner.to_owned()
(?r:(?<n>!)+)               { let n = lex.text().len(); n.to_string() }
((?<each>"-"))+             ;
%%
fn main() { println!("{:?}", Lexer::new("a=1-2<b>(c)!!").flatten().collect::<Vec<_>>()); }
"#;
    let folder = Folder::with(&[("a.l", spec)]);
    folder.lexgen("a.l").quietly();
    folder.rustc("--edition 2021 -D warnings a.rs").quietly();
    let expected = ["Some(\"a\"):1", "None:2", "<B>", "c", "2"];
    assert_eq!(folder.run("./a", &[], "").quietly(), format!("{expected:?}\n"));
    folder.write("a.l", "%option token=usize\n%%\n((?<x>a))+ x.len()\n");
    folder.lexgen("a.l").exits(1).says(&["a.l:3:12", "inside a repeat"]);
}

fn with_rules(command: &str, [old, new]: [&str; 2]) -> Ran {
    let file = |rules| format!("lexer! {{ struct A<'src>; type Token = T;\n{rules} }}");
    Folder::with(&[("a.rs", &file(old)), ("b.rs", &file(new))]).lexgen(command)
}

#[test]
fn a_group_that_cannot_be_captured_is_explained() {
    for (pattern, advice) in [
        (r#"r"((?<x>a)b)+""#, "around the whole repeat"),
        (r#"!r"(?<x>a)""#, "inside a complement"),
        (r#""a" / r"(?<x>b)""#, "trailing context"),
        (r#"r"(?<xx>a)""#, "did you mean `xx`"),
        (r#"r"{d}{d}""#, "twice"),
        ("eof", "no pattern"),
    ] {
        let rules = |parameters| format!("let d = r\"(?<x>a)\"; {pattern} => |{parameters}| f(),");
        with_rules("check a.rs", [&rules("_, x"), ""]).exits(1).says(&[advice]);
        with_rules("check a.rs", [&rules("_"), ""]).exits(0);
    }
}

#[test]
fn diff_tells_two_divisions_apart() {
    let [old, new] = [r#"r"(?<x>a+)b+" => |_, x| f(x),"#, r#"r"a+(?<x>b+)" => |_, x| f(x),"#];
    with_rules("diff a.rs b.rs", [old, old]).exits(0);
    with_rules("diff a.rs b.rs", [old, new]).exits(1);
}
