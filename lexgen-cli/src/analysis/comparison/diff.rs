//! Compares two lexers by searching the product of their automata, shortest inputs first.
//!
//! If every input has the same first match in every mode, then all matches are the same.

use super::lockstep::in_lockstep;
use super::variants::{ERROR, Variants};
use super::verdict::{Mark, Neighbour, Track, Tracker};
use lexgen_core::internal::analysis::alphabet::{self, Symbol};
use lexgen_core::internal::automata::dfa::{DEAD, Numbering};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::diagnostic::{Example, Span};
use lexgen_core::internal::runtime::grammar::{Before, Condition, Cut};
use lexgen_core::internal::spec::{Action, Effects, ModeId, Rule, Spec};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Correspondence {
    /// Rules with the same action text.
    Action,
    /// Rules at the same position.
    Order,
}

#[derive(Clone, Copy)]
pub struct Side<'s> {
    pub spec: &'s Spec,
    pub automaton: &'s Automaton,
}

pub enum Difference {
    /// A mode that the other side lacks. The side is 0 for the old.
    OnlyIn {
        side: usize,
        mode: ModeId,
    },
    /// An empty input shows a difference in the end-of-input rules.
    Input {
        modes: [ModeId; 2],
        before: Before,
        example: Example,
    },
    PreAction,
    /// The search passed its limit.
    Undecided {
        modes: [ModeId; 2],
    },
}

const NEIGHBOURS: [Neighbour; 7] = {
    use Neighbour::{
        AsciiWord, End, LineFeed, Other, OtherReturn, OtherWord, ReturnBeforeLineFeed,
    };
    [End, LineFeed, ReturnBeforeLineFeed, OtherReturn, AsciiWord, OtherWord, Other]
};
/// A set of neighbours, as bits.
type Neighbours = u8;
const ANY: Neighbours = 0x7F;

fn bit(neighbour: Neighbour) -> Neighbours {
    1 << neighbour as u8
}

/// None, if the two lex alike.
pub fn diff(sides: [Side<'_>; 2], by: Correspondence) -> Vec<Difference> {
    let mut names = Numbering::beginning_with([]);
    let (pairs, mut differences) = pair_modes(sides.map(|side| side.spec), by);
    // Two actions are alike only if the modes that they name correspond.
    let spell = |side: usize, effects: &Effects| {
        effects.spelled(|mode| match pairs.iter().position(|pair| pair[side] == mode) {
            Some(pair) => format!("\n{pair}"),
            None => format!("\n{}", sides[side].spec.modes[mode].name),
        })
    };
    let variants = Variants::of_port(sides.map(|side| side.spec));
    let mut keys = [0, 1].map(|side| {
        let keys = rule_keys(sides[side], by, variants.as_ref(), &|effects| spell(side, effects));
        keys.into_iter().map(|key| names.number(key)).collect::<Vec<u32>>()
    });
    let symbols = alphabet::symbols(
        &sides.map(|side| &side.automaton.dfa),
        sides.iter().any(|side| side.spec.text),
    );
    let describe = |side: usize, action: Option<&Action>| match by {
        Correspondence::Action => {
            action.map(|action| spell(side, &action.effects)).filter(|text| !text.is_empty())
        }
        Correspondence::Order => action.map(|_| String::new()),
    };

    if by == Correspondence::Action
        && describe(0, sides[0].spec.pre_action.as_ref())
            != describe(1, sides[1].spec.pre_action.as_ref())
    {
        differences.push(Difference::PreAction);
    }
    let errors_end_alike = sides[0].spec.has_long_errors == sides[1].spec.has_long_errors;
    let failures = keys.each_ref().map(|keys| keys[keys.len() - 1]);
    for &modes in &pairs {
        for (side, keys) in keys.iter_mut().enumerate() {
            // Such a rule takes a whole run, so it is like no rule that takes one character.
            let own = sides[side].spec.modes[modes[side]].unmatched_rule;
            let key = own.map_or(failures[side], |rule| keys[rule] | 1 << 30);
            keys.pop();
            keys.push(key);
        }
        let fail_alike = errors_end_alike
            && sides[0].spec.text == sides[1].spec.text
            && keys[0].last() == keys[1].last();
        let ends = [0, 1].map(|side| {
            describe(
                side,
                sides[side].spec.modes[modes[side]]
                    .end_action
                    .map(|it| &sides[side].spec.actions[it]),
            )
        });
        let trackers = [0, 1].map(|side| {
            Tracker::new(sides[side].spec, sides[side].automaton, &keys[side], modes[side])
        });
        let found = if ends[0] != ends[1] {
            Ok(Some((Vec::new(), Before::Nothing)))
        } else if modes == [0, 0]
            && sides[0].spec.options.skip_bom != sides[1].spec.options.skip_bom
        {
            Ok(Some(("\u{FEFF}".into(), Before::Nothing)))
        } else if fail_alike && in_lockstep(sides.map(|side| side.automaton), &keys, modes) {
            Ok(None)
        } else {
            let limit = 4 * sides[0].spec.options.max_states.max(sides[1].spec.options.max_states);
            let product = Product::new(trackers, &symbols);
            // A wrong token matters more than an error's length, which may well be shorter to show.
            match (!errors_end_alike).then(|| product.search(modes, limit, Errors::Ignore)) {
                None | Some(Ok(None)) => product.search(modes, limit, Errors::Count),
                Some(found) => found,
            }
        };
        let mode = &sides[0].spec.modes[modes[0]].name;
        differences.extend(found.map_or(Some(Difference::Undecided { modes }), |found| {
            found.map(|(input, before)| Difference::Input {
                modes,
                before,
                example: Example {
                    at_line_start: before != Before::Text,
                    ..Example::new(mode, input)
                },
            })
        }));
    }
    differences
}

/// For each rule, and then for unmatched input, a text that is the same for those that correspond.
fn rule_keys(
    Side { spec, automaton }: Side<'_>,
    by: Correspondence,
    variants: Option<&Variants>,
    spell: &dyn Fn(&Effects) -> String,
) -> Vec<String> {
    let mut order: Vec<Span> = spec.rules.iter().map(|rule| rule.span).collect();
    order.sort_unstable();
    let key = |rule: &Rule| match by {
        Correspondence::Action => {
            let action = &spec.actions[rule.action];
            let division = automaton.capture_plans.iter().find(|it| it.0 == rule.action);
            let names: Vec<_> =
                action.captures.iter().flat_map(|it| &it.list).map(|it| &it.name).collect();
            // Two actions with captures are alike only if they find those in the same way.
            let captures = division.map(|it| format!("{names:?}{:?}", it.1));
            variants.and_then(|it| it.key(action)).unwrap_or_else(|| spell(&action.effects))
                + &captures.unwrap_or_default()
        }
        Correspondence::Order => order.partition_point(|&span| span < rule.span).to_string(),
    };
    let unmatched =
        if by == Correspondence::Action && spec.is_filter() { "\ncopied" } else { ERROR };
    spec.rules.iter().map(key).chain([unmatched.to_owned()]).collect()
}

/// By name, in any letter case. A port may rename modes, so by order those left over pair up too.
fn pair_modes([old, new]: [&Spec; 2], by: Correspondence) -> (Vec<[ModeId; 2]>, Vec<Difference>) {
    let mut pairs = vec![[0, 0]];
    let [mut lone_old, mut lone_new]: [Vec<ModeId>; 2] =
        [old, new].map(|it| (1..it.modes.len()).collect());
    for is_same in [str::eq, str::eq_ignore_ascii_case] {
        lone_old.retain(|&mode| {
            let is_partner =
                |&other: &ModeId| is_same(&new.modes[other].name, &old.modes[mode].name);
            let partner = lone_new.iter().position(is_partner).map(|index| lone_new.remove(index));
            pairs.extend(partner.map(|partner| [mode, partner]));
            partner.is_none()
        });
    }
    pairs.sort_unstable();
    if by == Correspondence::Order && lone_old.len() == lone_new.len() {
        pairs.extend(lone_old.drain(..).zip(lone_new.drain(..)).map(<[ModeId; 2]>::from));
    }
    let lone = lone_old
        .into_iter()
        .map(|mode| (0, mode))
        .chain(lone_new.into_iter().map(|mode| (1, mode)));
    (pairs, lone.map(|(side, mode)| Difference::OnlyIn { side, mode }).collect())
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node {
    tracks: [Track; 2],
    mark: Mark,
    /// What the verdicts assume comes next.
    next: Neighbours,
    is_start: bool,
}

struct Product<'p> {
    trackers: [Tracker<'p>; 2],
    symbols: &'p [Symbol],
    /// How far a mark's two distances are counted.
    horizon: Mark,
    has_context: bool,
    has_conditions: bool,
}

struct TooLarge;

/// Whether two errors of different lengths are a difference.
#[derive(Clone, Copy)]
enum Errors {
    Count,
    Ignore,
}

impl<'p> Product<'p> {
    fn new(trackers: [Tracker<'p>; 2], symbols: &'p [Symbol]) -> Self {
        let outcomes = || trackers.iter().flat_map(|tracker| &tracker.automaton.outcomes);
        let heads = outcomes().filter_map(|it| {
            if let Cut::HeadLength(length) = it.cut { Some(length + 1) } else { None }
        });
        let tails = outcomes().filter_map(|it| {
            if let Cut::TailLength(length) = it.cut { Some(length + 1) } else { None }
        });
        Product {
            horizon: Mark { before: heads.max().unwrap_or(0), since: tails.max().or(Some(1)) },
            has_context: outcomes().any(|outcome| !matches!(outcome.cut, Cut::None)),
            has_conditions: outcomes().any(|outcome| outcome.condition != Condition::Always)
                || trackers.iter().any(|tracker| tracker.automaton.has_special_anchors()),
            trackers,
            symbols,
        }
    }

    /// A shortest input with different first matches, and what stands before it.
    fn search(
        &self,
        modes: [ModeId; 2],
        limit: usize,
        errors: Errors,
    ) -> Result<Option<(Vec<u8>, Before)>, TooLarge> {
        let mut nodes = Numbering::beginning_with([]);
        // For each node: the one before with the symbol between, or else which start it is.
        let mut origins: Vec<Result<(usize, usize), Before>> = Vec::new();
        let is_special = self.trackers.iter().any(|it| it.automaton.has_special_anchors());
        let befores = [Before::Nothing, Before::Text, Before::LineFeed, Before::Return];
        for &before in &befores[..if is_special { 4 } else { 2 }] {
            // A CR that an LF follows begins no line.
            let next = if before == Before::Return { ANY & !bit(Neighbour::LineFeed) } else { ANY };
            let tracks = [0, 1].map(|side| {
                self.trackers[side]
                    .start(self.trackers[side].automaton.start_after(modes[side], before))
            });
            self.with_marks(&Node { tracks, mark: Mark::default(), next, is_start: true })
                .for_each(|node| _ = nodes.number(node));
            origins.resize(nodes.values.len(), Err(before));
        }
        let mut visited = 0;
        while let Some(node) = nodes.values.get(visited).cloned() {
            let [old, new] = [0, 1].map(|side| match errors {
                Errors::Count => node.tracks[side].verdict.as_deref(),
                Errors::Ignore => self.trackers[side].token(&node.tracks[side]),
            });
            if old != new && node.next & bit(Neighbour::End) != 0 {
                let mut backwards = Vec::new();
                while let Ok((before, symbol)) = origins[visited] {
                    backwards.push(&self.symbols[symbol][..]);
                    visited = before;
                }
                backwards.reverse();
                return Ok(Some((
                    backwards.concat(),
                    origins[visited].err().unwrap_or(Before::Nothing),
                )));
            }
            for (index, symbol) in
                self.symbols.iter().enumerate().filter(|_| self.can_differ(&node))
            {
                self.successors(&node, symbol, &mut |next| _ = nodes.number(next));
                origins.resize(nodes.values.len(), Ok((visited, index)));
            }
            visited += 1;
            if nodes.values.len() > limit {
                return Err(TooLarge);
            }
        }
        Ok(None)
    }

    fn can_differ(&self, node: &Node) -> bool {
        let [old, new] = &node.tracks;
        let is_running = node.is_start || old.state != DEAD || new.state != DEAD;
        let mark_matters = node.mark.since.is_none() || self.has_context || old.verdict.is_some();
        old.verdict != new.verdict || is_running && mark_matters
    }

    /// The node as it is, and with the mark put here.
    fn with_marks(&self, node: &Node) -> impl Iterator<Item = Node> {
        let marked = node.mark.since.is_none().then_some(Mark { since: Some(0), ..node.mark });
        [node.mark].into_iter().chain(marked).map(|mark| {
            let mut node = Node { mark, ..node.clone() };
            self.trackers
                .iter()
                .zip(&mut node.tracks)
                .for_each(|(tracker, track)| tracker.arrive(track, mark));
            node
        })
    }

    /// What a symbol can be to `$` and `\b`, each with what must then follow it.
    fn readings(&self, symbol: &[u8]) -> Vec<(Neighbour, Neighbours)> {
        let is_word = |tracker: &Tracker<'_>| {
            let dfa = &tracker.automaton.dfa;
            tracker
                .automaton
                .word_start
                .is_some_and(|start| !dfa.labels(dfa.walk(dfa.starts[start], symbol)).is_empty())
        };
        let line_feed = bit(Neighbour::LineFeed);
        match symbol {
            _ if !self.has_conditions => vec![(Neighbour::Other, ANY)],
            b"\n" => vec![(Neighbour::LineFeed, ANY)],
            b"\r" => vec![
                (Neighbour::ReturnBeforeLineFeed, line_feed),
                (Neighbour::OtherReturn, ANY & !line_feed),
            ],
            [byte] if byte.is_ascii_alphanumeric() || *byte == b'_' => {
                vec![(Neighbour::AsciiWord, ANY)]
            }
            _ if self.trackers.iter().any(is_word) => vec![(Neighbour::OtherWord, ANY)],
            _ => vec![(Neighbour::Other, ANY)],
        }
    }

    fn successors(&self, node: &Node, symbol: &[u8], add: &mut dyn FnMut(Node)) {
        let mut moved = Node { is_start: false, ..node.clone() };
        self.trackers
            .iter()
            .zip(&mut moved.tracks)
            .for_each(|(tracker, track)| tracker.step(track, symbol));
        match &mut moved.mark.since {
            Some(since) => *since = (*since + symbol.len()).min(self.horizon.since.unwrap_or(1)),
            None => moved.mark.before = (moved.mark.before + symbol.len()).min(self.horizon.before),
        }
        for (last, possible) in
            self.readings(symbol).into_iter().filter(|reading| node.next & bit(reading.0) != 0)
        {
            for arrived in self.with_marks(&moved) {
                // Neighbours that lead to the same verdicts share a node.
                let mut groups: Vec<Node> = Vec::new();
                let nexts = NEIGHBOURS.iter().filter(|&&next| possible & bit(next) != 0);
                for &next in nexts.take(if self.has_conditions { NEIGHBOURS.len() } else { 1 }) {
                    let mut settled = Node {
                        next: if self.has_conditions { bit(next) } else { ANY },
                        ..arrived.clone()
                    };
                    for (side, track) in settled.tracks.iter_mut().enumerate() {
                        let (tracker, before) = (&self.trackers[side], node.tracks[side].state);
                        tracker.fail(track, before, symbol, node.is_start, arrived.mark);
                        tracker.settle(track, arrived.mark, last, next);
                    }
                    match groups.iter_mut().find(|group| group.tracks == settled.tracks) {
                        Some(group) => group.next |= settled.next,
                        None => groups.push(settled),
                    }
                }
                groups.into_iter().for_each(&mut *add);
            }
        }
    }
}
