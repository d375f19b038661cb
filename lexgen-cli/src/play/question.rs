//! What the page may ask about a spec and an input.

use serde_json::Value;
use tokio::sync::oneshot;

pub struct Question {
    pub topic: Topic,
    pub query: Query,
    pub input: Vec<u8>,
    pub reply: oneshot::Sender<Value>,
}

#[derive(Clone, Copy)]
pub enum Topic {
    /// The page asks for a number that changes whenever the spec's file does.
    Version,
    /// The page asks for the spec's text, rules and findings.
    Spec,
    /// The page asks how the input splits into matches.
    Tokens,
    /// The page asks for one match's way through the automata.
    Steps,
}

/// Where to begin lexing the input, and which of its matches is meant.
#[derive(Default)]
pub struct Query {
    pub mode: usize,
    pub is_within_line: bool,
    /// The match of this number is meant, or else the one at `offset`.
    pub index: Option<usize>,
    pub offset: usize,
    /// Automata are to be drawn whole where possible.
    pub wants_all: bool,
}

impl Query {
    /// Reads the part of an address after its `?`, in which every value is a number.
    pub fn parse(text: &str) -> Option<Query> {
        let mut query = Query::default();
        for pair in text.split_terminator('&') {
            let (name, value) = pair.split_once('=')?;
            let value: usize = value.parse().ok()?;
            match name {
                "mode" => query.mode = value,
                "within" => query.is_within_line = value != 0,
                "all" => query.wants_all = value != 0,
                "index" => query.index = Some(value),
                "offset" => query.offset = value,
                _ => return None,
            }
        }
        Some(query)
    }
}
