//! A random input with an exact number of matches.
//!
//! The automaton over characters becomes one over tokens, whose states still hold their obligations.
//! So every word of its grammar can be written down with no two tokens running together.

use super::characters::{CHARACTER, Characters};
use super::explore::{Event, Follow};
use super::obligations::Precision;
use crate::analysis::modes::{ModeGraph, Trust};
use crate::pushdown::{
    self, Configuration, Grammar, Lengths, MAX_SYMBOLS, Move, OneState, Operation, Pda, Search,
    TooLarge,
};
use lexgen_core::internal::automata::dfa::Numbering;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
use oorandom::Rand32;
use std::collections::{BTreeMap, BTreeSet};

/// Each search for texts prices the characters differently, and so finds other texts.
const SEARCHES: u32 = 4;
const MAX_WORK: usize = 20 * MAX_SYMBOLS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSample {
    /// It is proved that there is none.
    Impossible,
    /// None was found, but an action or a pattern keeps lexgen from proving it.
    NotFound,
    TooLarge,
}

impl From<TooLarge> for NoSample {
    fn from(_: TooLarge) -> Self {
        NoSample::TooLarge
    }
}

/// A text is a list of terminals of the automaton over characters.
struct Token {
    rule: RuleId,
    texts: Vec<Vec<u32>>,
}

pub struct Sampler {
    automaton: OneState,
    lengths: Lengths,
    tokens: Vec<Token>,
    /// For each terminal over characters, the characters that are fit to choose from.
    characters: Vec<Vec<Vec<u8>>>,
    count: usize,
    /// The rules that it may use after which the built lexer may go on otherwise.
    pub doubtful: Vec<RuleId>,
}

fn analyse(grammar: &Grammar, count: usize) -> Result<(OneState, Lengths), TooLarge> {
    let automaton = OneState::new(&pushdown::greibach_form(grammar)?);
    let lengths = Lengths::new(&automaton, count)?;
    Ok((automaton, lengths))
}

/// For each match that can follow `from`, with the state after it: some short texts.
fn texts_from(
    characters: &Characters<'_>,
    from: u32,
    seed: u64,
    work: &mut usize,
) -> BTreeMap<(RuleId, u32), Vec<Vec<u32>>> {
    let mut texts = BTreeMap::<_, Vec<_>>::new();
    for round in 0..SEARCHES {
        let cost = |state: u32, step: &Move| match characters.event(step) {
            Some(Event::Read(symbols)) if is_plain(characters, symbols[0]) => {
                let key = [from, round, state, step.to]
                    .iter()
                    .fold(seed, |key, &it| key.wrapping_mul(0x9E37_79B9) ^ u64::from(it));
                Some(u64::from(Rand32::new(key).rand_range(1..16)).pow(2))
            }
            Some(Event::Read(symbols)) => Some(CHARACTER + symbols[0] as u64),
            _ => None,
        };
        let mut search =
            Search::new(characters.pda(), Configuration { state: from, stack: Vec::new() }, &cost);
        while let Some(visit) = search.next() {
            for step in
                characters.pda().moves[visit.state as usize].iter().filter(|_| visit.state != from)
            {
                let Some(&Event::Match(rule)) = characters.event(step) else { continue };
                let found = texts.entry((rule, step.to)).or_default();
                if found.len() <= round as usize {
                    found.extend(
                        search
                            .run_to(visit)
                            .map(|run| run.iter().filter_map(|it| it.read).collect()),
                    );
                }
            }
        }
        *work += search.work();
    }
    texts
}

/// Its terminals are the numbers of the tokens.
fn over_tokens(
    characters: &Characters<'_>,
    is_usable: impl Fn(RuleId) -> bool,
    seed: u64,
) -> Result<(Pda, Vec<Token>), TooLarge> {
    let (mut states, mut pda, mut tokens, mut work) =
        (Numbering::beginning_with([0]), Pda::default(), Vec::new(), 0);
    while let Some(&state) = states.values.get(pda.moves.len()) {
        let mut moves = Vec::new();
        if characters.is_between(state) {
            for ((rule, to), texts) in texts_from(characters, state, seed, &mut work) {
                if is_usable(rule) && !texts.is_empty() {
                    moves.push(Move {
                        read: Some(tokens.len() as u32),
                        operation: Operation::Keep,
                        to: states.number(to),
                    });
                    tokens.push(Token { rule, texts });
                }
            }
        } else {
            let changes = characters.pda().moves[state as usize]
                .iter()
                .filter(|it| it.operation != Operation::Empty);
            moves.extend(changes.map(|step| Move { to: states.number(step.to), ..*step }));
        }
        if work > MAX_WORK || 3 * tokens.len() > MAX_SYMBOLS {
            return Err(TooLarge);
        }
        pda.moves.push(moves);
        pda.accepting.push(characters.pda().accepting[state as usize]);
    }
    Ok((pda.joined(), tokens))
}

impl Sampler {
    /// For inputs of `count` matches. With `fixed`, for a lexer that stays in that mode.
    pub fn new(
        spec: &Spec,
        automaton: &Automaton,
        fixed: Option<ModeId>,
        count: usize,
        seed: u64,
    ) -> Result<Self, NoSample> {
        let graph = ModeGraph::new(spec, automaton);
        let (live, follow) = (graph.live_rules(), fixed.map_or(Follow::Run, Follow::Nothing));
        let trust =
            |rule| if fixed.is_some() { Trust::Certain } else { graph.behaviour(rule).trust };
        let mut is_proved = false;
        for precision in [Precision::Hasty, Precision::Exact] {
            let Some(characters) = Characters::new(&graph, automaton, follow, precision) else {
                break;
            };
            let trusts = characters.events.iter().map(|event| match *event {
                Event::Match(rule) => trust(rule),
                _ => Trust::Certain,
            });
            let least_trust = trusts.max().unwrap_or(Trust::Certain);
            for is_doubtful in
                [false, true].into_iter().filter(|&it| !it || least_trust == Trust::Doubtful)
            {
                let is_usable = |rule: RuleId| {
                    !spec.rules[rule].branches.is_empty()
                        && (is_doubtful || trust(rule) != Trust::Doubtful)
                };
                let (pda, tokens) = over_tokens(&characters, is_usable, seed)?;
                let (automaton, lengths) =
                    analyse(&pushdown::to_grammar(&pda, &|_| String::new())?, count)?;
                if lengths.has_word(count) {
                    let used: BTreeSet<RuleId> = tokens.iter().map(|token| token.rule).collect();
                    let doubtful =
                        used.into_iter().filter(|&it| trust(it) == Trust::Doubtful).collect();
                    let characters =
                        characters.events.iter().map(|it| choices(&characters, it)).collect();
                    return Ok(Sampler { automaton, lengths, tokens, characters, count, doubtful });
                }
            }
            is_proved = characters.is_complete && least_trust == Trust::Certain;
            if characters.is_complete {
                break;
            }
        }
        let is_visible = |&rule: &RuleId| {
            !graph.behaviour(rule).is_unknown && !graph.behaviour(rule).may_interfere
        };
        let is_proved = is_proved
            || fixed.is_none()
                && live.iter().all(is_visible)
                && !analyse(&graph.grammar()?, count)?.1.has_word(count);
        Err(if is_proved { NoSample::Impossible } else { NoSample::NotFound })
    }

    /// Each match's rule and text.
    pub fn matches(&self, seed: u64) -> impl Iterator<Item = (RuleId, Vec<u8>)> {
        let mut random = Rand32::new(!seed);
        let mut below = move |count: usize| random.rand_range(0..count as u32) as usize;
        pushdown::random_word(&self.automaton, &self.lengths, self.count, seed).map(
            move |terminal| {
                let Token { rule, texts } = &self.tokens[terminal as usize];
                let choices =
                    texts[below(texts.len())].iter().map(|&read| &self.characters[read as usize]);
                (*rule, choices.flat_map(|all| &all[below(all.len())]).copied().collect())
            },
        )
    }
}

fn is_plain(characters: &Characters<'_>, symbol: usize) -> bool {
    characters.is_readable(symbol) && characters.symbols[symbol].is_ascii()
}

/// The plain characters of a move, or its first if it has none.
fn choices(characters: &Characters<'_>, event: &Event) -> Vec<Vec<u8>> {
    let Event::Read(symbols) = event else { return Vec::new() };
    let fit = symbols.iter().filter(|&&it| it == symbols[0] || is_plain(characters, it));
    fit.map(|&symbol| characters.symbols[symbol].clone()).collect()
}
