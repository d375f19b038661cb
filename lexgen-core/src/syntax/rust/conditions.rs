//! `cfg` and `cfg_attr`. A macro is not told which options are set, so it must be given each.

use super::fragments::flattened;
use super::tokens::is_punct;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

pub const CONDITION_HELP: &str =
    "write a condition as in Rust, such as `#[cfg(all(unix, feature = \"name\"))]`";
const MALFORMED: &str = "this condition is malformed";
const MAX_DEPTH: usize = 100;

/// The options that are known to be set or unset, each without blanks, as in `feature="name"`.
#[derive(Default)]
pub struct Conditions {
    pub known: Vec<(String, bool)>,
    /// Those that were asked about, in order. One that is not known is taken to be unset.
    pub asked: Vec<(String, TokenStream)>,
}

pub fn without_blanks(option: &str) -> String {
    match option.split_once('=') {
        Some((name, value)) if value.contains('"') => format!("{}={}", name.trim(), value.trim()),
        Some((name, value)) => format!("{}=\"{}\"", name.trim(), value.trim()),
        None => option.trim().to_owned(),
    }
}

fn split(list: &Group) -> Vec<Vec<TokenTree>> {
    let trees: Vec<TokenTree> = flattened(list.stream()).into_iter().collect();
    let parts = trees.split(|tree| is_punct(tree, ','));
    parts.filter(|part| !part.is_empty()).map(<[TokenTree]>::to_vec).collect()
}

/// Whether a `cfg_attr` holds an attribute that the compiler would not know what to do with.
fn concerns_us(list: &Group) -> bool {
    let is_ours =
        |part: &Vec<TokenTree>| ["lexer", "cfg", "cfg_attr"].contains(&&*part[0].to_string());
    split(list).iter().skip(1).any(is_ours)
}

impl Conditions {
    pub fn value(&self, option: &str) -> Option<bool> {
        self.known.iter().find(|known| known.0 == option).map(|known| known.1)
    }

    /// Adds to `kept` the attributes that this one stands for. False if it is a `cfg` that fails.
    pub fn resolve(
        &mut self,
        attribute: Group,
        kept: &mut Vec<Group>,
    ) -> Result<bool, &'static str> {
        let (mut pending, mut holds) = (vec![attribute], true);
        while let Some(attribute) = pending.pop() {
            match &flattened(attribute.stream()).into_iter().collect::<Vec<_>>()[..] {
                [TokenTree::Ident(name), TokenTree::Group(list)] if name == "cfg" => {
                    let [condition] = &split(list)[..] else { return Err(MALFORMED) };
                    holds &= self.holds(condition, 0)?;
                }
                [TokenTree::Ident(name), TokenTree::Group(list)]
                    if name == "cfg_attr" && concerns_us(list) =>
                {
                    let parts = split(list);
                    let (condition, attributes) = parts.split_first().ok_or(MALFORMED)?;
                    let bracketed = |part: &Vec<TokenTree>| {
                        let mut group =
                            Group::new(Delimiter::Bracket, part.iter().cloned().collect());
                        group.set_span(attribute.span());
                        group
                    };
                    if self.holds(condition, 0)? {
                        pending.extend(attributes.iter().rev().map(bracketed));
                    }
                }
                _ => kept.push(attribute),
            }
        }
        Ok(holds)
    }

    fn holds(&mut self, condition: &[TokenTree], depth: usize) -> Result<bool, &'static str> {
        match condition {
            [TokenTree::Ident(word)] if word == "true" || word == "false" => Ok(word == "true"),
            [TokenTree::Ident(word), TokenTree::Group(list)] if depth < MAX_DEPTH => {
                let values = split(list).into_iter().map(|part| self.holds(&part, depth + 1));
                match (word.to_string().as_str(), &values.collect::<Result<Vec<_>, _>>()?[..]) {
                    ("all", values) => Ok(!values.contains(&false)),
                    ("any", values) => Ok(values.contains(&true)),
                    ("not", [value]) => Ok(!value),
                    _ => Err(MALFORMED),
                }
            }
            [TokenTree::Ident(_)]
            | [TokenTree::Ident(_), TokenTree::Punct(_), TokenTree::Literal(_)] => {
                let tokens: TokenStream = condition.iter().cloned().collect();
                let option = without_blanks(&tokens.to_string());
                let value = self.value(&option).unwrap_or(false);
                if self.asked.iter().all(|asked| asked.0 != option) {
                    self.asked.push((option, tokens));
                }
                Ok(value)
            }
            _ => Err(MALFORMED),
        }
    }
}
