//! What each action may do to the modes, and how sure that is.

use super::flow;
use lexgen_core::internal::spec::{ActionId, Effects, Method, MethodKind, ModeChange, Spec, Word};
use lexgen_core::internal::syntax::code::Language;
use lexgen_core::internal::syntax::effects::{Reader, is_among};

/// After these no more input is lexed, or other input is.
const STOPS: &str = "panic unreachable todo unimplemented exit abort YY_FATAL_ERROR";
const C_INPUT: &str = "input yyrestart yy_switch_to_buffer yypush_buffer_state yypop_buffer_state \
    yy_scan_string yy_scan_bytes yy_scan_buffer yy_flush_buffer YY_FLUSH_BUFFER";

/// How sure it is that the built lexer goes on as `lexgen run` does. The surest is least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Trust {
    Certain,
    /// It does, unless code that lexgen cannot see changes the mode or moves the cursor.
    Likely,
    /// The action's own text shows that it may not.
    Doubtful,
}

#[derive(Clone, Debug)]
pub struct Behaviour {
    /// Each sequence of changes that the action's text shows it can make.
    pub choices: Vec<Vec<ModeChange>>,
    /// It may make others: it names no mode in a change, or calls code that lexgen cannot see.
    pub is_unknown: bool,
    /// It may move the cursor, reject its match, or stop the lexer.
    pub may_interfere: bool,
    pub trust: Trust,
}

impl Behaviour {
    /// For each action.
    pub fn of_all(spec: &Spec) -> Vec<Behaviour> {
        let language = if spec.c_evidence.is_some() { Language::C } else { Language::Rust };
        let reader = Reader::new(language, &spec.modes);
        let names: Vec<String> =
            spec.modes.iter().map(|it| it.identifier().replace("r#", "")).collect();
        let read = |effects| Behaviour::of(effects, &words(effects, &names), &reader, language);
        let mut all: Vec<Behaviour> =
            spec.actions.iter().map(|action| read(&action.effects)).collect();
        if let Some(effects) = spec.pre_action.as_ref().map(|action| &action.effects) {
            let (before, words) = (read(effects), words(effects, &names));
            let may_give_value = words.iter().any(|word| is_among(word, "return else match ?"));
            for action in rule_actions(spec) {
                all[action].follow(&before, may_give_value);
            }
        }
        for (rule, _) in spec.rejecting_rules().into_iter().enumerate().filter(|it| it.1) {
            let own = &mut all[spec.rules[rule].action];
            own.may_interfere = true;
            own.trust = own.trust.max(Trust::Likely);
        }
        all
    }

    fn of(effects: &Effects, words: &[&str], reader: &Reader, language: Language) -> Self {
        let (choices, is_unclear) = if effects.calls_any(MethodKind::ChangesMode) {
            flow::sequences(words, reader, language)
        } else {
            (vec![Vec::new()], false)
        };
        let mut methods = effects.methods.union(&effects.helpers_methods);
        let is_hidden = match language {
            Language::Rust => effects.is_opaque(),
            // A mode that is passed to something may well be entered there.
            Language::C => {
                effects.uses_macros
                    || !effects.mentioned_modes.is_empty()
                        && !methods.clone().any(|it| {
                            it.kind() == MethodKind::ChangesMode
                                || matches!(it, Method::Mode | Method::Top)
                        })
            }
        };
        let helpers_change =
            effects.helpers_methods.iter().any(|it| it.kind() == MethodKind::ChangesMode);
        let stops = |word: &&str| {
            is_among(word, STOPS) || language == Language::C && is_among(word, C_INPUT)
        };
        let may_interfere = words.iter().any(stops)
            || methods.any(|&it| match it.kind() {
                MethodKind::Extends | MethodKind::Rewinds | MethodKind::RunsActions => {
                    it != Method::More
                }
                _ => matches!(it, Method::Terminate | Method::SetLineStart),
            });
        let is_as_run = choices == [effects.mode_changes.clone()];
        let trust = if is_unclear || helpers_change || may_interfere || !is_as_run {
            Trust::Doubtful
        } else if is_hidden {
            Trust::Likely
        } else {
            Trust::Certain
        };
        Behaviour {
            choices,
            is_unknown: is_unclear || helpers_change || is_hidden,
            may_interfere,
            trust,
        }
    }

    /// Takes the pre-action into account. If that gives a value, this action does not run.
    fn follow(&mut self, before: &Behaviour, may_be_skipped: bool) {
        if may_be_skipped && !self.choices.contains(&Vec::new()) {
            self.choices.push(Vec::new());
            self.trust = Trust::Doubtful;
        }
        self.is_unknown |= before.is_unknown || before.choices != [[]];
        self.may_interfere |= before.may_interfere;
        self.trust =
            if before.choices == [[]] { self.trust.max(before.trust) } else { Trust::Doubtful };
    }

    /// The changes that it makes every time, if it makes no others.
    pub fn certain_changes(&self) -> Option<&[ModeChange]> {
        match &self.choices[..] {
            [only] if !self.is_unknown => Some(only),
            _ => None,
        }
    }
}

fn rule_actions(spec: &Spec) -> std::collections::BTreeSet<ActionId> {
    spec.rules.iter().map(|rule| rule.action).collect()
}

fn words<'w>(effects: &'w Effects, mode_names: &'w [String]) -> Vec<&'w str> {
    let word = |word: &'w Word| match word {
        Word::Mode(mode) => mode_names[*mode].as_str(),
        Word::Other(text) => text,
    };
    effects.canonical.iter().map(word).collect()
}
