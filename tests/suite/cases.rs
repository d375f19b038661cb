//! Worked examples: flex's answers on its dialect, and faults known from other generators.

use crate::support::{Built, Match};
use serde_json::Value;

fn cases(json: &str) -> Vec<Value> {
    serde_json::from_str(json).unwrap()
}

fn expected(case: &Value) -> Vec<Match> {
    serde_json::from_value(case["matches"].clone()).unwrap()
}

#[test]
fn every_binding_case_of_the_flex_dialect() {
    let cases = cases(include_str!("../cases/flex-dialect.json"));
    let binding: Vec<&Value> = cases.iter().filter(|case| case["binding"] == true).collect();
    assert!(binding.len() > 100);
    for case in binding {
        let (spec, hex) =
            (case["spec"].as_str().unwrap(), case["input_hex"].as_str().unwrap_or(""));
        let input: Vec<u8> = (0..hex.len())
            .step_by(2)
            .map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap())
            .collect();
        let (mut ours, mut expected) =
            (Built::new(spec).split(case["mode"].as_str().unwrap(), &input), expected(case));
        // At an empty match flex is stuck, and we give an error and go on.
        if let Some((_, start, _)) = expected.pop_if(|last| last.1 == last.2) {
            assert_eq!(ours[expected.len()], (0, start, start + 1), "{spec}");
            ours.truncate(expected.len());
        }
        assert_eq!(ours, expected, "{spec}");
    }
}

#[test]
fn every_matching_case() {
    for case in cases(include_str!("../cases/matching.json")) {
        let (spec, input) = (case["spec"].as_str().unwrap(), case["input"].as_str().unwrap());
        assert_eq!(Built::new(spec).split("INITIAL", input.as_bytes()), expected(&case), "{spec}");
    }
}

#[test]
fn where_flex_is_wrong_we_are_right() {
    let errors = |from: usize, to: usize| (from..to).map(|at| (0, at, at + 1));
    for (pattern, input, length) in [
        ("a+/ab+", "aaab", 2),
        ("a+/a{2}", "aaaa", 2),
        ("(a|ab)/(bc|bd)", "abc", 1),
        ("[^a]{+}[b]", "ca", 1),
    ] {
        let expected: Vec<Match> =
            [(2, 0, length)].into_iter().chain(errors(length, input.len())).collect();
        assert_eq!(
            Built::new(&format!("%%\n{pattern} ;\n")).split("INITIAL", input.as_bytes()),
            expected,
            "{pattern}"
        );
    }
}
