//! Makes a random input with an exact number of matches.
//!
//! The automaton over tokens becomes a grammar in Greibach form, in which each step gives one
//! token. That lets `pushdown` draw a word of any length that the grammar has. Each token of the
//! word is then written by `texts`.

use super::characters::{CharacterPda, Event, Follow};
use super::obligations::Precision;
use super::texts::Texts;
use super::tokens::{Token, over_tokens};
use crate::analysis::modes::{ModeGraph, Trust};
use crate::pushdown::{self, Grammar, Lengths, OneState, TooLarge};
use lexgen_core::internal::compile::Automaton;
use lexgen_core::internal::spec::{ModeId, RuleId, Spec};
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
    texts: Texts,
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
            let using = |worst_trust| {
                Sampler::using(&characters, automaton, &|rule| trust(rule) <= worst_trust, count)
            };
            let mut sampler = using(Trust::Likely)?;
            if sampler.is_none() && worst_trust == Trust::Doubtful {
                sampler = using(Trust::Doubtful)?;
            }
            if let Some(mut sampler) = sampler {
                if fixed.is_some() {
                    sampler.doubtful.clear();
                }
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

    /// Makes a sampler from the rules that are trusted, if those are enough.
    fn using(
        characters: &CharacterPda<'_>,
        automaton: &Automaton,
        is_trusted: &dyn Fn(RuleId) -> bool,
        count: usize,
    ) -> Result<Option<Self>, TooLarge> {
        // A rule without branches is the one for unmatched input.
        let rules = &characters.graph.spec.rules;
        let is_usable = |rule: RuleId| !rules[rule].branches.is_empty() && is_trusted(rule);
        let (pda, tokens) = over_tokens(characters, is_usable)?;
        let grammar = pushdown::to_grammar(&pda, &|_| String::new())?;
        let Some(words) = Words::of_length(&grammar, count)? else { return Ok(None) };

        let used: BTreeSet<RuleId> = tokens.iter().map(|token| token.rule).collect();
        let is_uncertain = |&rule: &RuleId| characters.graph.behaviour(rule).is_uncertain();
        let doubtful = used.into_iter().filter(is_uncertain).collect();
        Ok(Some(Sampler { words, tokens, texts: Texts::new(characters, automaton), doubtful }))
    }

    /// Gives each match's rule and text.
    pub fn matches(&self, seed: u64) -> impl Iterator<Item = (RuleId, Vec<u8>)> {
        let Words { automaton, lengths, length } = &self.words;
        // The texts are chosen by other random numbers than the word is.
        let mut writer = self.texts.writer(!seed);
        pushdown::random_word(automaton, lengths, *length, seed).map(move |terminal| {
            let token = &self.tokens[terminal as usize];
            (token.rule, writer.write(token))
        })
    }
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
