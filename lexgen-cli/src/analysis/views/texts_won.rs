//! The texts on which each rule wins, once earlier rules have taken their share.

use super::picture::Picture;
use lexgen_core::internal::automata::dfa::{DEAD, Dfa, Numbering, State};
use lexgen_core::internal::automata::hopcroft;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{Anchor, ModeId, RuleId, Spec};

/// Knows the way back from each state, so that a rule costs only the states that lead to it.
pub struct TextsWon<'t> {
    spec: &'t Spec,
    automaton: &'t Automaton,
    sources: Vec<Vec<State>>,
    /// For each rule, the states in which it can win.
    winning: Vec<Vec<State>>,
}

impl<'t> TextsWon<'t> {
    pub fn new(spec: &'t Spec, automaton: &'t Automaton) -> Self {
        let dfa = &automaton.dfa;
        let mut sources = vec![Vec::new(); dfa.state_count()];
        let mut winning = vec![Vec::new(); spec.rules.len()];
        for state in dfa.states() {
            for &target in dfa.row(state).iter().filter(|&&target| target != DEAD) {
                let known = &mut sources[target as usize];
                known.extend((known.last() != Some(&state)).then_some(state));
            }
            automaton.candidates(state).for_each(|outcome| winning[outcome.rule].push(state));
        }
        TextsWon { spec, automaton, sources, winning }
    }

    /// The smallest automaton for them, context included.
    pub fn picture(&self, rule: RuleId, mode: ModeId) -> Picture {
        let whole = &self.automaton.dfa;
        let mut useful =
            Numbering::beginning_with([DEAD].iter().chain(&self.winning[rule]).copied());
        let accepting = 1..useful.values.len();
        let mut visited = 1;
        while let Some(&state) = useful.values.get(visited) {
            self.sources[state as usize].iter().for_each(|&source| _ = useful.number(source));
            visited += 1;
        }
        // The start is a state of its own, since the empty string is never a match.
        let is_anchored = self.spec.rules[rule].branches.iter().any(|it| it.anchor != Anchor::None);
        let start = self.automaton.start(mode, is_anchored);
        let mut dfa = Dfa::recognizer(whole.classes.clone());
        for &state in useful.values[1..].iter().chain([&start]) {
            dfa.moves
                .extend(whole.row(state).iter().map(|target| useful.get(target).unwrap_or(DEAD)));
            dfa.accepts.push(accepting.contains(&dfa.state_count()).into());
        }
        dfa.starts = vec![useful.values.len() as State; 2];
        let rules = |labels: &[u32]| vec![rule; labels.len()];
        let picture = Picture::of_dfa(&hopcroft::minimize(&dfa), self.spec.text, &[0], rules).0;
        Picture { starts: vec![(mode, picture.starts[0].1)], ..picture }
    }
}

impl Picture {
    /// `TextsWon::picture`, for one rule.
    pub fn of_winnings(spec: &Spec, automaton: &Automaton, rule: RuleId, mode: ModeId) -> Picture {
        TextsWon::new(spec, automaton).picture(rule, mode)
    }
}
