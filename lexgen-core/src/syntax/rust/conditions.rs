//! Evaluates `cfg` and `cfg_attr`.
//!
//! A macro is not told which options are set. So a reading notes each option that it asks about,
//! and the caller finds out the answers and reads again.

use super::fragments::flattened;
use super::tokens::is_punct;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

pub const CONDITION_HELP: &str =
    "write a condition as in Rust, such as `#[cfg(all(unix, feature = \"name\"))]`";
const MALFORMED: &str = "this condition is malformed";
const MAX_DEPTH: usize = 100;

/// What is known of the options of `cfg`. Each is spelt without blanks, as in `feature="name"`.
#[derive(Default)]
pub struct CfgOptions {
    /// These options are known to be set or unset. Any other is taken to be unset.
    pub known: Vec<(String, bool)>,
    /// The options that were asked about, in order, each with its tokens.
    pub asked: Vec<(String, TokenStream)>,
}

/// Gives an option its one spelling. On a command line its value may lack the quotes.
pub fn without_blanks(option: &str) -> String {
    match option.split_once('=') {
        Some((name, value)) if value.contains('"') => format!("{}={}", name.trim(), value.trim()),
        Some((name, value)) => format!("{}=\"{}\"", name.trim(), value.trim()),
        None => option.trim().to_owned(),
    }
}

impl CfgOptions {
    pub fn value(&self, option: &str) -> Option<bool> {
        let (_, is_set) = self.known.iter().find(|(known, _)| known == option)?;
        Some(*is_set)
    }

    /// Adds to `kept` the attributes that this one stands for. Returns false if it is, or stands
    /// for, a `cfg` that fails.
    pub fn resolve(
        &mut self,
        attribute: Group,
        kept: &mut Vec<Group>,
    ) -> Result<bool, &'static str> {
        let mut is_enabled = true;
        let mut pending = vec![attribute];
        while let Some(attribute) = pending.pop() {
            let trees: Vec<TokenTree> = flattened(attribute.stream()).into_iter().collect();
            match &trees[..] {
                [TokenTree::Ident(name), TokenTree::Group(list)] if name == "cfg" => {
                    let [condition] = &split_at_commas(list)[..] else { return Err(MALFORMED) };
                    is_enabled &= self.holds(condition, 0)?;
                }
                [TokenTree::Ident(name), TokenTree::Group(list)]
                    if name == "cfg_attr" && needs_resolving(list) =>
                {
                    let parts = split_at_commas(list);
                    let (condition, attributes) = parts.split_first().ok_or(MALFORMED)?;
                    if self.holds(condition, 0)? {
                        // The last is pushed first, so that they come off the stack in order.
                        for inner in attributes.iter().rev() {
                            let tokens = inner.iter().cloned().collect();
                            let mut brackets = Group::new(Delimiter::Bracket, tokens);
                            brackets.set_span(attribute.span());
                            pending.push(brackets);
                        }
                    }
                }
                _ => kept.push(attribute),
            }
        }
        Ok(is_enabled)
    }

    fn holds(&mut self, condition: &[TokenTree], depth: usize) -> Result<bool, &'static str> {
        match condition {
            [TokenTree::Ident(word)] if word == "true" || word == "false" => Ok(word == "true"),
            [TokenTree::Ident(operator), TokenTree::Group(list)] if depth < MAX_DEPTH => {
                let mut values = Vec::new();
                for operand in split_at_commas(list) {
                    values.push(self.holds(&operand, depth + 1)?);
                }
                match (operator.to_string().as_str(), &values[..]) {
                    ("all", values) => Ok(!values.contains(&false)),
                    ("any", values) => Ok(values.contains(&true)),
                    ("not", [value]) => Ok(!value),
                    _ => Err(MALFORMED),
                }
            }
            [TokenTree::Ident(_)]
            | [TokenTree::Ident(_), TokenTree::Punct(_), TokenTree::Literal(_)] => {
                Ok(self.ask(condition.iter().cloned().collect()))
            }
            _ => Err(MALFORMED),
        }
    }

    /// Tells whether an option is set, and notes that the answer mattered.
    fn ask(&mut self, tokens: TokenStream) -> bool {
        let option = without_blanks(&tokens.to_string());
        let is_set = self.value(&option).unwrap_or(false);
        if !self.asked.iter().any(|(asked, _)| *asked == option) {
            self.asked.push((option, tokens));
        }
        is_set
    }
}

fn split_at_commas(list: &Group) -> Vec<Vec<TokenTree>> {
    let trees: Vec<TokenTree> = flattened(list.stream()).into_iter().collect();
    let parts = trees.split(|tree| is_punct(tree, ','));
    parts.filter(|part| !part.is_empty()).map(<[TokenTree]>::to_vec).collect()
}

/// Whether a `cfg_attr` holds an attribute that the macro must see. Any other is passed on whole,
/// for the compiler to resolve.
fn needs_resolving(list: &Group) -> bool {
    let parts = split_at_commas(list);
    let mut names = parts.iter().skip(1).map(|attribute| attribute[0].to_string());
    names.any(|name| matches!(name.as_str(), "lexer" | "cfg" | "cfg_attr"))
}
