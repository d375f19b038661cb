//! Reads tokens that are no ordinary code: the rules of a macro, or arguments in a macro's own
//! syntax. Their flow is unknown, but each call and each name among them still counts.

use super::{Reader, macro_kind, name_of};
use crate::spec::{Argument, CallKind, Mention, Method, Tree, ValueKind};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

impl Reader<'_> {
    pub(super) fn unparsed(&mut self, tokens: TokenStream) {
        let found = self.subtree(|reader| reader.scan(tokens));
        self.steps.push(Tree::Unknown);
        self.steps.push(found.repeated());
    }

    fn scan(&mut self, tokens: TokenStream) {
        let trees = without_invisible_groups(tokens);
        let mut rest = &trees[..];
        while let [first, after @ ..] = rest {
            rest = match first {
                TokenTree::Ident(name) => self.scan_name(name_of(name), after),
                TokenTree::Punct(sign) if sign.as_char() == '.' => self.scan_member(after),
                TokenTree::Group(group) => {
                    self.scan(group.stream());
                    after
                }
                _ => after,
            };
        }
    }

    /// Reads a name, with the member or the arguments that follow it. Returns the tokens after those.
    fn scan_name<'t>(&mut self, name: String, after: &'t [TokenTree]) -> &'t [TokenTree] {
        if self.lexer_names.contains(&name) {
            return self.scan_lexer(after);
        }
        if let Some(mode) = self.modes.get(&name) {
            self.steps.push(Tree::Mention(Mention::Mode { mode, may_be_pattern: true }));
        }
        if name == "return" {
            self.steps.push(Tree::Return(ValueKind::Nothing));
            return after;
        }
        self.mention_outside(&name);
        let (kind, arguments, rest) = match after {
            [TokenTree::Group(arguments), rest @ ..] if is_parenthesized(arguments) => {
                (CallKind::Function, arguments, rest)
            }
            [sign, TokenTree::Group(arguments), rest @ ..] if is_sign(sign, '!') => {
                (macro_kind(&name), arguments, rest)
            }
            _ => return after,
        };
        self.call(name, kind, |reader| reader.scan(arguments.stream()));
        rest
    }

    /// Reads what follows a name of the lexer.
    fn scan_lexer<'t>(&mut self, after: &'t [TokenTree]) -> &'t [TokenTree] {
        let (name, rest) = match after {
            [dot, TokenTree::Ident(name), rest @ ..] if is_sign(dot, '.') => (name_of(name), rest),
            _ => {
                self.mention_lexer();
                return after;
            }
        };
        let Some(method) = Method::named(&name) else {
            self.call(name, CallKind::Method, Reader::mention_lexer);
            return rest;
        };
        let argument = match rest {
            [TokenTree::Group(arguments), ..] => syn::parse2(arguments.stream()).ok(),
            _ => None,
        };
        let mode = argument.map_or(Argument::Other, |argument| self.argument(&argument));
        self.steps.push(Tree::Method { method, mode });
        rest
    }

    /// Reads what follows a dot on anything but the lexer.
    fn scan_member<'t>(&mut self, after: &'t [TokenTree]) -> &'t [TokenTree] {
        let [TokenTree::Ident(name), TokenTree::Group(arguments), rest @ ..] = after else {
            return after;
        };
        if !is_parenthesized(arguments) {
            return after;
        }
        self.call(name_of(name), CallKind::Method, |reader| reader.scan(arguments.stream()));
        rest
    }
}

/// Each name that follows a `$` in the rules of a macro.
pub fn macro_parameters(rules: TokenStream) -> Vec<String> {
    let mut names = Vec::new();
    let mut follows_dollar = false;
    for tree in rules {
        match &tree {
            TokenTree::Ident(name) if follows_dollar => names.push(name_of(name)),
            TokenTree::Group(group) => names.extend(macro_parameters(group.stream())),
            _ => {}
        }
        follows_dollar = is_sign(&tree, '$');
    }
    names.sort_unstable();
    names.dedup();
    names
}

fn without_invisible_groups(tokens: TokenStream) -> Vec<TokenTree> {
    let mut trees = Vec::new();
    for tree in tokens {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                trees.extend(without_invisible_groups(group.stream()));
            }
            other => trees.push(other),
        }
    }
    trees
}

fn is_parenthesized(group: &Group) -> bool {
    group.delimiter() == Delimiter::Parenthesis
}

fn is_sign(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(sign) if sign.as_char() == character)
}
