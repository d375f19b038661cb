//! The parts that all the analyses share: what wins at a place, and the bound on their work.

use crate::support::Built;
use lexgen_cli::analysis::comparison::{Correspondence, Difference, Side, diff};
use lexgen_cli::interpret::Interpreter;
use lexgen_core::internal::analysis::winner::{Lookaround, Neighbour, winner};
use lexgen_core::internal::compile::Entry;

/// Gives the one reading of a text's first character that the rest of the text bears out.
fn true_reading(lookaround: &Lookaround<'_>, text: &str) -> Neighbour {
    let Some(first) = text.chars().next() else { return Neighbour::Edge };
    let (character, rest) = text.split_at(first.len_utf8());
    let next = true_reading(lookaround, rest);
    let mut readings = lookaround.readings(character.as_bytes()).to_vec();
    readings.retain(|reading| reading.followers().contains(next));
    assert_eq!(readings.len(), 1, "{text:?} has the readings {readings:?}");
    readings[0]
}

#[test]
fn a_condition_holds_for_the_analyses_where_it_does_for_the_scanner() {
    let characters = ["a", "_", "é", "→", " ", "\n", "\r"];
    let mut rests = vec!["", "\r\n", "\r\r", "\ra"];
    rests.extend(characters);
    for condition in ["$", "(?R:$)", "(?-m:$)", r"\b", r"(?-u:\b)"] {
        let Built { loaded, automaton } =
            Built::new(&format!("%option unicode\n%%\n(?r:(?s:.){condition}) {{}}\n.|\\n {{}}\n"));
        let lookaround = Lookaround::of(&[&automaton]);
        let mut interpreter = Interpreter::for_examples(&loaded.spec, &automaton);
        for character in characters {
            let start = automaton.start_of(Entry::input_start(0));
            let state = automaton.dfa.walk(start, character.as_bytes());
            let last = lookaround.as_last(character.as_bytes());
            for rest in &rests {
                let input = format!("{character}{rest}");
                let item = interpreter.first_item(0, true, input.as_bytes()).unwrap();

                let next = true_reading(&lookaround, rest);
                let label = winner(&automaton, automaton.dfa.labels(state), last, &[next]);
                let rule =
                    label.ok().flatten().map(|label| automaton.outcomes[label as usize].rule);
                assert_eq!(rule, item.rule, "{condition} on {input:?}");
            }
        }
    }
}

#[test]
fn diff_gives_up_on_millions_of_pairs_of_states() {
    // Both lexers give one token for any run of `a`, but they count it modulo 2003 and 2011. Those
    // are primes, so the runs reach all 4,028,033 pairs of states.
    let lexers = [3, 11].map(|rest| {
        let counted = format!("(a{{1000}}a{{1000}}a{{{rest}}})+");
        Built::new(&format!("%option max-states=3000\n%%\n{counted} {{}}\na+ {{}}\n"))
    });
    let sides = lexers
        .each_ref()
        .map(|built| Side { spec: &built.loaded.spec, automaton: &built.automaton });
    let differences = diff(sides, Correspondence::Action);
    assert!(matches!(differences[..], [Difference::Undecided { modes: [0, 0] }]));
}
