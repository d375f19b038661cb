//! Re-lexing after edits equals lexing afresh.

use crate::support::seeds;

macro_rules! on_every_engine {
    ($($engine:ident $name:literal)*) => {$(
        #[test]
        fn $engine() {
            lexgen_macro::lexer! {
                #[lexer(engine = $name, incremental, skip_bom)]
                struct Code<'src>;
                type Token = (usize, &'src str);
                type State = bool;

                r"[ \n]+" => skip,
                r"^a" => |lex| (0, lex.text()),
                r"[abé]+" => |lex| (1 + usize::from(lex.state), lex.text()),
                r"[abé]+" / r" *\(" => |lex| (3, lex.text()),
                r"<[^>]*>" | r"\(\b" | "(((" => |lex| (4, lex.text()),
                "!" => |lex| lex.state = !lex.state,
                "?" => |lex| (1000 * lex.line_column().0 + lex.line_column().1, "place"),
                "%" => |lex| lex.set_line(50),
                "#" => |lex| { lex.emit((5, "")); (lex.rest().len() % 2, "rest") },
                "+" => |lex| lex.more(),
                "\"" => |lex| lex.push(Quoted),
                mode Quoted {
                    r#"[^"]+"# => |lex| (6, lex.text()),
                    "\"" => |lex| lex.pop(),
                    eof => (7, ""),
                }
            }
            let afresh = |text: &str| {
                let mut lexer = Code::new(text);
                std::iter::from_fn(|| Some((lexer.next()?.ok().map(|token| format!("{token:?}")), lexer.span()))).collect::<Vec<_>>()
            };
            let (mut redone, mut total) = (0, 0);
            for (seed, mut rng) in seeds(60) {
                let rare = if seed % 3 == 0 { "?%#<\u{FEFF}" } else { "" };
                let alphabet: Vec<char> = format!("aaabbéê    \n\n(((>!+\"{rare}").chars().collect();
                let (mut text, mut history, mut tokens) = (String::new(), CodeHistory::new(), Vec::new());
                for edit in 0..60 {
                    let start = text.floor_char_boundary(rng.usize(..=text.len()));
                    let edited = start..text.floor_char_boundary(start + rng.usize(..5));
                    let length = if edit == 0 { rng.choice([10, 900]).unwrap() } else { rng.usize(..4) };
                    text.replace_range(edited.clone(), &(0..length).map(|_| rng.choice(&alphabet).unwrap()).collect::<String>());
                    let change = history.edit(&text, edited);
                    (redone, total) = (redone + change.items.len(), total + history.len());
                    tokens.splice(change.replaced, change.items.into_iter().map(|item| item.ok().map(|token| format!("{token:?}"))));
                    let ours: Vec<_> = tokens.iter().cloned().zip((0..).map_while(|index| history.span(index))).collect();
                    assert!(ours == afresh(&text) && tokens.len() == history.len(), "seed {seed}, edit {edit}: {text:?}");
                }
            }
            // A place that is asked for only later must still see what earlier edits did.
            for edits in [
                &[("a a a a a", 0..0), ("%a a a a a", 0..0), ("%a a a a a?", 10..10)][..],
                &[("%a a a a a", 0..0), ("a a a a a", 0..1), ("a a a a a?", 9..9)],
                &[("a a % a a a a", 0..0), ("\na a % a a a a", 0..0), ("\na a % a a a a?", 14..14)],
                &[("\u{FEFF}a a a a a", 0..0), ("\u{FEFF}a a a a a?", 12..12)],
            ] {
                let mut history = CodeHistory::new();
                let mut changes: Vec<_> = edits.iter().map(|(text, edited)| history.edit(text, edited.clone())).collect();
                assert_eq!(changes.pop().unwrap().items.pop(), Code::new(edits[edits.len() - 1].0).last(), "{edits:?}");
            }
            assert!(redone * 2 < total, "{redone} of {total} items were redone");
        }
    )*};
}

on_every_engine!(table "table");
#[cfg(feature = "slow")]
on_every_engine!(direct "direct" compact "compact");

#[test]
fn a_mark_survives_edits() {
    lexgen_macro::lexer! {
        #[lexer(incremental)]
        struct Strings<'src>;
        type Token = usize;
        r"[a ]" => 0,
        "<" => |lex| { lex.mark(); lex.push(Inner) },
        mode Inner: Initial { ">" => |lex| { lex.pop(); lex.span().end - lex.take_mark().unwrap() }, }
    }
    let (mut text, mut history) = (String::from("a a a <a <a> a a a a> a"), StringsHistory::new());
    let mut tokens = history.edit(&text, 0..0).items;
    for at in [0, 21, 12] {
        text.insert_str(at, "aa");
        let change = history.edit(&text, at..at);
        tokens.splice(change.replaced, change.items);
    }
    let lengths: Vec<usize> = tokens.into_iter().flatten().filter(|&it| it > 0).collect();
    assert_eq!(lengths, [5, 19]);
}
