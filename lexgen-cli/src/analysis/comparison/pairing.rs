//! Says which modes, rules and actions of two lexers correspond.

use super::diff::Side;
use super::variants::{ERROR, Variants};
use lexgen_core::internal::automata::dfa::Numbering;
use lexgen_core::internal::diagnostic::Span;
use lexgen_core::internal::spec::{Action, ActionId, ModeId, Spec};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Correspondence {
    /// Rules correspond if their actions have the same text.
    Action,
    /// Rules correspond if they stand at the same position.
    Order,
}

/// A number that is the same for rules that correspond.
pub type Key = u32;

/// The keys of everything that can take the input in one mode of one lexer.
#[derive(Clone, Copy)]
pub struct Keys<'k> {
    pub rules: &'k [Key],
    pub unmatched: Key,
}

/// This bit is set in the key of a rule for unmatched input. Such a rule takes a whole run of
/// characters, so it is like no rule that takes one.
const TAKES_A_RUN: Key = 1 << 30;

/// This describes unmatched input in a filter. Like `ERROR`, it can be the text of no action.
const COPIED: &str = "\ncopied";

pub struct Pairing<'p> {
    sides: [Side<'p>; 2],
    by: Correspondence,
    pub mode_pairs: Vec<[ModeId; 2]>,
    /// Each side's modes that have no partner.
    pub lone_modes: [Vec<ModeId>; 2],
    rule_keys: [Vec<Key>; 2],
    /// Each side's key for unmatched input, in a mode that has no rule for that.
    unmatched_keys: [Key; 2],
}

impl<'p> Pairing<'p> {
    pub fn new(sides: [Side<'p>; 2], by: Correspondence) -> Self {
        let specs = sides.map(|side| side.spec);
        let (mode_pairs, lone_modes) = pair_modes(specs, by);
        let mut pairing = Pairing {
            sides,
            by,
            mode_pairs,
            lone_modes,
            rule_keys: Default::default(),
            unmatched_keys: [0; 2],
        };
        // Each rule is described by a text, and equal texts get equal keys.
        let variants = Variants::of_port(specs);
        let mut keys = Numbering::beginning_with([]);
        for (side, spec) in specs.into_iter().enumerate() {
            let texts = match by {
                Correspondence::Action => pairing.describe_rules(side, variants.as_ref()),
                Correspondence::Order => positions(spec),
            };
            pairing.rule_keys[side] = texts.into_iter().map(|text| keys.number(text)).collect();
            let is_copied = by == Correspondence::Action && spec.is_filter();
            let unmatched = if is_copied { COPIED } else { ERROR };
            pairing.unmatched_keys[side] = keys.number(unmatched.to_owned());
        }
        pairing
    }

    pub fn keys(&self, side: usize, mode: ModeId) -> Keys<'_> {
        let rules = &self.rule_keys[side];
        let unmatched = match self.sides[side].spec.modes[mode].unmatched_rule {
            Some(rule) => rules[rule] | TAKES_A_RUN,
            None => self.unmatched_keys[side],
        };
        Keys { rules, unmatched }
    }

    pub fn pre_actions_correspond(&self) -> bool {
        let actions = self.sides.map(|side| side.spec.pre_action.as_ref());
        self.by == Correspondence::Order || self.do_the_same(actions)
    }

    pub fn end_actions_correspond(&self, modes: [ModeId; 2]) -> bool {
        let actions = [0, 1].map(|side| {
            let spec = self.sides[side].spec;
            spec.modes[modes[side]].end_action.map(|action| &spec.actions[action])
        });
        match self.by {
            Correspondence::Action => self.do_the_same(actions),
            Correspondence::Order => actions[0].is_some() == actions[1].is_some(),
        }
    }

    /// A missing action does the same as an empty one.
    fn do_the_same(&self, actions: [Option<&Action>; 2]) -> bool {
        let [old, new] = [0, 1]
            .map(|side| actions[side].map(|action| self.spell(side, action)).unwrap_or_default());
        old == new
    }

    /// Gives an action's text, in which modes that correspond have the same name.
    fn spell(&self, side: usize, action: &Action) -> String {
        action.effects.spelled(|mode| {
            match self.mode_pairs.iter().position(|pair| pair[side] == mode) {
                Some(pair) => format!("\n{pair}"),
                None => format!("\n{}", self.sides[side].spec.modes[mode].name),
            }
        })
    }

    /// Describes each of a side's rules by its action.
    fn describe_rules(&self, side: usize, variants: Option<&Variants>) -> Vec<String> {
        let spec = self.sides[side].spec;
        let mut texts = Vec::new();
        for rule in &spec.rules {
            let action = &spec.actions[rule.action];
            let variant = variants.and_then(|variants| variants.describe(action));
            let text = variant.unwrap_or_else(|| self.spell(side, action));
            texts.push(text + &describe_captures(self.sides[side], rule.action));
        }
        texts
    }
}

/// Two actions with captures are alike only if they find those in the same way.
fn describe_captures(Side { spec, automaton }: Side<'_>, action: ActionId) -> String {
    let Some((_, plan)) = automaton.capture_plans.iter().find(|(owner, _)| *owner == action) else {
        return String::new();
    };
    let captures = spec.actions[action].captures.iter().flat_map(|captures| &captures.list);
    let names: Vec<_> = captures.map(|capture| &capture.name).collect();
    format!("{names:?}{plan:?}")
}

/// Describes each rule by its position in the source, which need not be its priority.
fn positions(spec: &Spec) -> Vec<String> {
    let mut spans: Vec<Span> = spec.rules.iter().map(|rule| rule.span).collect();
    spans.sort_unstable();
    let position = |own: Span| spans.partition_point(|&span| span < own);
    spec.rules.iter().map(|rule| position(rule.span).to_string()).collect()
}

/// Gives the pairs of modes, and each side's modes that are left over.
fn pair_modes([old, new]: [&Spec; 2], by: Correspondence) -> (Vec<[ModeId; 2]>, [Vec<ModeId>; 2]) {
    // The initial modes correspond, whatever their names.
    let mut pairs = vec![[0, 0]];
    let mut lone_old: Vec<ModeId> = (1..old.modes.len()).collect();
    let mut lone_new: Vec<ModeId> = (1..new.modes.len()).collect();

    // The others pair up by name: first exactly, and then in any letter case.
    for is_same in [str::eq, str::eq_ignore_ascii_case] {
        for mode in std::mem::take(&mut lone_old) {
            let name = &old.modes[mode].name;
            match lone_new.iter().position(|&other| is_same(&new.modes[other].name, name)) {
                Some(index) => pairs.push([mode, lone_new.remove(index)]),
                None => lone_old.push(mode),
            }
        }
    }
    pairs.sort_unstable();

    // A port may rename modes, so those that are left pair up by order, as the rules do.
    if by == Correspondence::Order && lone_old.len() == lone_new.len() {
        pairs.extend(lone_old.drain(..).zip(lone_new.drain(..)).map(<[ModeId; 2]>::from));
    }
    (pairs, [lone_old, lone_new])
}
