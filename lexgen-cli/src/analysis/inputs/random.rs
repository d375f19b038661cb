//! Makes a random input with an exact number of matches.
//!
//! The automaton over tokens becomes a grammar in Greibach form, in which each step gives one
//! token. That lets `pushdown` draw a word of any length that the grammar has. Each token of the
//! word is then written with one of its texts.

use super::characters::{CharacterPda, Event, Follow};
use super::obligations::Precision;
use super::tokens::{Token, is_plain, over_tokens};
use crate::analysis::modes::{ModeGraph, Trust};
use crate::pushdown::{self, Grammar, Lengths, OneState, TooLarge};
use lexgen_core::internal::analysis::alphabet::Symbol;
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
use oorandom::Rand32;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoSample {
    /// It is proved that there is none.
    Impossible,
    /// None was found, but an action or a pattern keeps lexgen from proving that there is none.
    NotFound,
    TooLarge,
}

impl From<TooLarge> for NoSample {
    fn from(_: TooLarge) -> Self {
        NoSample::TooLarge
    }
}

pub struct Sampler {
    words: Words,
    tokens: Vec<Token>,
    /// Each terminal of the automaton over characters has the symbols to choose from.
    symbols: Vec<Vec<Symbol>>,
    /// After these of the rules that it may use, the built lexer may go on otherwise than
    /// `lexgen run` does.
    pub doubtful: Vec<RuleId>,
}

/// The words of one length in a grammar, of which there is at least one.
struct Words {
    automaton: OneState,
    lengths: Lengths,
    length: usize,
}

impl Words {
    fn of_length(grammar: &Grammar, length: usize) -> Result<Option<Words>, TooLarge> {
        let automaton = OneState::new(&pushdown::greibach_form(grammar)?);
        let lengths = Lengths::new(&automaton, length)?;
        Ok(lengths.has_word(length).then_some(Words { automaton, lengths, length }))
    }
}

impl Sampler {
    /// Prepares for inputs of `count` matches. With `fixed`, they are for a lexer that stays in that
    /// mode.
    pub fn new(
        spec: &Spec,
        automaton: &Automaton,
        fixed: Option<ModeId>,
        count: usize,
        seed: u64,
    ) -> Result<Self, NoSample> {
        let graph = ModeGraph::new(spec, automaton);
        let follow = fixed.map_or(Follow::Run, Follow::Nothing);
        let trust = |rule| match fixed {
            Some(_) => Trust::Certain,
            None => graph.behaviour(rule).trust,
        };
        for precision in [Precision::ShortestContexts, Precision::Exact] {
            let Some(characters) = CharacterPda::new(&graph, automaton, follow, precision) else {
                break;
            };
            let mut worst_trust = Trust::Certain;
            for event in &characters.events {
                if let Event::Match(rule) = *event {
                    worst_trust = worst_trust.max(trust(rule));
                }
            }

            // Doubtful rules are used only if there is no input without them.
            let mut sampler = Sampler::using(&characters, &trust, Trust::Likely, count, seed)?;
            if sampler.is_none() && worst_trust == Trust::Doubtful {
                sampler = Sampler::using(&characters, &trust, Trust::Doubtful, count, seed)?;
            }
            if let Some(sampler) = sampler {
                return Ok(sampler);
            }

            if characters.is_complete && worst_trust == Trust::Certain {
                return Err(NoSample::Impossible);
            }
            if characters.is_complete {
                break;
            }
        }
        if fixed.is_none() && modes_rule_out(&graph, count)? {
            return Err(NoSample::Impossible);
        }
        Err(NoSample::NotFound)
    }

    /// Makes a sampler from the rules that are no worse than `worst_trust`, if those are enough.
    fn using(
        characters: &CharacterPda<'_>,
        trust: &dyn Fn(RuleId) -> Trust,
        worst_trust: Trust,
        count: usize,
        seed: u64,
    ) -> Result<Option<Self>, TooLarge> {
        // A rule without branches is the one for unmatched input.
        let rules = &characters.graph.spec.rules;
        let is_usable =
            |rule: RuleId| !rules[rule].branches.is_empty() && trust(rule) <= worst_trust;
        let (pda, tokens) = over_tokens(characters, is_usable, seed)?;
        let grammar = pushdown::to_grammar(&pda, &|_| String::new())?;
        let Some(words) = Words::of_length(&grammar, count)? else { return Ok(None) };

        let used: BTreeSet<RuleId> = tokens.iter().map(|token| token.rule).collect();
        let doubtful = used.into_iter().filter(|&rule| trust(rule) == Trust::Doubtful).collect();
        let symbols =
            characters.events.iter().map(|event| symbols_for(characters, event)).collect();
        Ok(Some(Sampler { words, tokens, symbols, doubtful }))
    }

    /// Gives each match's rule and text.
    pub fn matches(&self, seed: u64) -> impl Iterator<Item = (RuleId, Vec<u8>)> {
        let Words { automaton, lengths, length } = &self.words;
        // The texts are chosen by other random numbers than the word is.
        let mut random = Rand32::new(!seed);
        pushdown::random_word(automaton, lengths, *length, seed).map(move |terminal| {
            let token = &self.tokens[terminal as usize];
            let mut text = Vec::new();
            for &read in choose(&mut random, &token.texts) {
                let symbol: &Symbol = choose(&mut random, &self.symbols[read as usize]);
                text.extend_from_slice(symbol);
            }
            (token.rule, text)
        })
    }
}

fn choose<'i, T>(random: &mut Rand32, items: &'i [T]) -> &'i T {
    &items[random.rand_range(0..items.len() as u32) as usize]
}

/// Tells whether the pushes and pops alone leave no input of `count` matches, whatever the texts.
fn modes_rule_out(graph: &ModeGraph<'_>, count: usize) -> Result<bool, TooLarge> {
    for rule in graph.live_rules() {
        let behaviour = graph.behaviour(rule);
        if behaviour.is_unknown || behaviour.may_interfere {
            return Ok(false);
        }
    }
    Ok(Words::of_length(&graph.grammar()?, count)?.is_none())
}

/// Lists the most readable symbol of a move, and all its plain ones.
fn symbols_for(characters: &CharacterPda<'_>, event: &Event) -> Vec<Symbol> {
    let Event::Read(symbols) = event else { return Vec::new() };
    symbols
        .iter()
        .filter(|&&symbol| symbol == symbols[0] || is_plain(characters, symbol))
        .map(|&symbol| characters.symbols[symbol].clone())
        .collect()
}
