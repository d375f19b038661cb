//! A cursor over the macro's tokens that can recover from an error.

mod depth;

pub use depth::check_depth;

use super::fragments::flattened;
use super::places::Places;
use crate::diagnostic::{Diagnostic, Span};
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};

pub struct Tokens<'p> {
    trees: Vec<TokenTree>,
    at: usize,
    pub places: &'p mut dyn Places,
    /// The place of the last token taken.
    pub last: Span,
    /// The number of groups around these tokens.
    pub depth: usize,
}

pub fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// Whether `=>` comes first.
pub fn begins_with_arrow(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Punct(first), second, ..]
        if first.as_char() == '=' && first.spacing() == Spacing::Joint && is_punct(second, '>'))
}

/// Counts the tokens before the first comma that is outside angle brackets.
#[cfg(feature = "logos")]
pub fn length_of_type(trees: &[TokenTree]) -> usize {
    let mut depth = 0_usize;
    for (at, tree) in trees.iter().enumerate() {
        let ends_arrow = at > 0 && is_punct(&trees[at - 1], '-');
        if is_punct(tree, ',') && depth == 0 {
            return at;
        } else if is_punct(tree, '<') {
            depth += 1;
        } else if is_punct(tree, '>') && !ends_arrow {
            depth = depth.saturating_sub(1);
        }
    }
    trees.len()
}

/// Opens the invisible groups that `macro_rules!` puts around a lone token. An empty one, such as
/// a `$vis` that matched nothing, gives `None`.
fn open_lone_fragment(tree: TokenTree) -> Option<TokenTree> {
    let TokenTree::Group(group) = &tree else { return Some(tree) };
    let mut inner = group.stream().into_iter();
    match (group.delimiter(), inner.next(), inner.next()) {
        (Delimiter::None, None, _) => None,
        (Delimiter::None, Some(only), None) => open_lone_fragment(only),
        _ => Some(tree),
    }
}

impl<'p> Tokens<'p> {
    pub fn new(stream: TokenStream, places: &'p mut dyn Places) -> Self {
        let trees = stream.into_iter().filter_map(open_lone_fragment).collect();
        Tokens { trees, at: 0, places, last: Span::default(), depth: 0 }
    }

    /// Returns a cursor over a group that has just been taken.
    pub fn enter(&mut self, group: &Group) -> Tokens<'_> {
        let inside = Tokens::new(group.stream(), self.places);
        Tokens { last: self.last, depth: self.depth + 1, ..inside }
    }

    /// Enters an attribute or a list of options, where fragments need not stay whole.
    pub fn enter_list(&mut self, group: &Group) -> Tokens<'_> {
        self.enter(&Group::new(group.delimiter(), flattened(group.stream())))
    }

    pub fn rest(&self) -> &[TokenTree] {
        &self.trees[self.at..]
    }

    pub fn position(&self) -> usize {
        self.at
    }

    /// The tokens taken since a `position`.
    pub fn since(&self, position: usize) -> &[TokenTree] {
        &self.trees[position..self.at]
    }

    pub fn is_done(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn take(&mut self) -> Option<TokenTree> {
        let tree = self.rest().first()?.clone();
        self.last = self.places.place_tree(&tree);
        self.at += 1;
        Some(tree)
    }

    /// Takes Rust code, whose inside no diagnostic of ours points into.
    pub fn take_code(&mut self, count: usize) -> (TokenStream, Span) {
        let code: TokenStream = self.rest()[..count].iter().cloned().collect();
        let end = self.at + count;
        // Only the first and the last token need a place.
        if count > 0 {
            self.take();
        }
        let first = self.last;
        if count > 1 {
            self.at = end - 1;
            self.take();
        }
        (code, first.to(self.last))
    }

    /// Opens the invisible group around a fragment that comes next and begins with one of `firsts`.
    pub fn open_fragment(&mut self, firsts: &[&str]) {
        let [TokenTree::Group(group), ..] = self.rest() else { return };
        if group.delimiter() == Delimiter::None {
            let inner: Vec<TokenTree> =
                group.stream().into_iter().filter_map(open_lone_fragment).collect();
            if inner.first().is_some_and(|first| firsts.contains(&first.to_string().as_str())) {
                self.trees.splice(self.at..=self.at, inner);
            }
        }
    }

    pub fn eat(&mut self, character: char) -> bool {
        self.rest().first().is_some_and(|tree| is_punct(tree, character)) && self.take().is_some()
    }

    pub fn sees_word(&self, word: &str) -> bool {
        matches!(self.rest(), [TokenTree::Ident(next), ..] if next == word)
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.sees_word(word) && self.take().is_some()
    }

    /// Takes an identifier, and drops any `r#`.
    pub fn take_name(&mut self) -> Option<String> {
        let [TokenTree::Ident(_), ..] = self.rest() else { return None };
        self.take().map(|name| name.to_string().replace("r#", ""))
    }

    /// Takes a name, or fails with "expected `what`".
    pub fn expect_name(&mut self, what: &str, help: &str) -> Result<String, Diagnostic> {
        self.take_name().ok_or_else(|| self.expected(what, help))
    }

    pub fn take_group(&mut self, delimiter: Delimiter) -> Option<Group> {
        let [TokenTree::Group(group), ..] = self.rest() else { return None };
        if group.delimiter() != delimiter {
            return None;
        }
        let group = group.clone();
        self.take();
        Some(group)
    }

    /// Counts the tokens before the next `separator`, or all that are left.
    pub fn count_until(&self, separator: char) -> usize {
        self.rest().iter().take_while(|tree| !is_punct(tree, separator)).count()
    }

    pub fn skip_past(&mut self, separator: char) {
        self.at += self.count_until(separator);
        self.eat(separator);
    }

    /// Makes an error at the next token, or at the last if there is none. The cursor stays.
    pub fn expected(&mut self, what: &str, help: &str) -> Diagnostic {
        let at = self.at;
        self.take();
        self.at = at;
        Diagnostic::error(self.last, format!("expected {what}")).help(help)
    }

    pub fn rust_error(&mut self, error: &syn::Error, fallback: Span) -> Diagnostic {
        self.places.rust_error(error, fallback)
    }
}
