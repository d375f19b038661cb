//! Expands `(?&name)` in a regex.
//!
//! logos puts a subpattern into a regex as text, so the flags around a use apply within it. That
//! is why subpatterns are not shared between their uses, as the other front ends' definitions are.

use super::arguments::{Case, StringArgument};
use super::pattern::{parse_regex, regex_text};
use super::settings::Subpattern;
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::Definition;
use regex_syntax::ast::{self, Ast};
use std::collections::HashMap;

/// A regex may have this many bytes once its subpatterns are written out.
const MAX_REGEX_LENGTH: usize = 1 << 20;

/// This class is empty. It stands in for a faulty subpattern, whose uses then get no errors of
/// their own.
const MATCHES_NOTHING: &str = "[a&&b]";

#[derive(Default)]
pub struct Subpatterns {
    pub definitions: Vec<Definition>,
    pub warnings: Vec<Diagnostic>,
    by_name: HashMap<String, Replacement>,
}

struct Replacement {
    /// The subpattern's index among the definitions.
    definition: usize,
    /// The subpattern's regex, expanded and put in a group.
    text: String,
}

/// A `(?&name)` in a regex.
struct Use<'r> {
    name: &'r str,
    offset: usize,
}

impl Subpatterns {
    /// Each subpattern may use those that come before it.
    pub fn new(written: Vec<Subpattern>, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut known = Subpatterns::default();
        for Subpattern { name, span, regex } in written {
            let text = known.as_group(&regex).unwrap_or_else(|error| {
                diagnostics.push(error);
                MATCHES_NOTHING.to_owned()
            });
            let replacement = Replacement { definition: known.definitions.len(), text };
            if known.by_name.insert(name.clone(), replacement).is_some() {
                let message = format!("the subpattern `{name}` is defined twice");
                diagnostics.push(Diagnostic::error(span, message).help("rename one"));
            }
            known.definitions.push(Definition { name, span, is_used: false });
        }
        known
    }

    /// Checks a subpattern, and puts it in a group that keeps it Unicode or bytes wherever it is used.
    fn as_group(&mut self, written: &StringArgument) -> Result<String, Diagnostic> {
        let regex = self.expand(written)?;
        parse_regex(&regex, written, Case::Exact)?;
        let flag = if written.is_byte_string { "-u" } else { "u" };
        Ok(format!("(?{flag}:{regex})"))
    }

    /// Returns the regex with each `(?&name)` replaced.
    pub fn expand(&mut self, written: &StringArgument) -> Result<String, Diagnostic> {
        let source = regex_text(written, str::to_owned);
        let mut regex = String::new();
        let mut uses = Vec::new();
        let mut rest = source.as_str();
        while let Some((before, after)) = rest.split_once("(?&") {
            regex.push_str(before);
            let backslashes = before.len() - before.trim_end_matches('\\').len();
            let is_escaped = backslashes % 2 == 1;
            match split_name(after) {
                Some((name, after_use)) if !is_escaped => {
                    regex.push_str(self.replacement(name, written.span)?);
                    check_length(&regex, written.span)?;
                    uses.push(Use { name, offset: source.len() - rest.len() + before.len() });
                    rest = after_use;
                }
                _ => {
                    regex.push_str("(?&");
                    rest = after;
                }
            }
        }
        if let Some(name) = first_in_class(&source, &uses) {
            self.warnings.push(in_class_warning(name, written.span));
        }
        Ok(regex + rest)
    }

    fn replacement(&mut self, name: &str, span: Span) -> Result<&str, Diagnostic> {
        let Some(replacement) = self.by_name.get(name) else {
            let message = format!("no subpattern named `{name}` comes before this");
            let known = self.by_name.keys().map(String::as_str);
            let help = format!("define it with `#[logos(subpattern {name} = \"…\")]`");
            return Err(Diagnostic::error(span, message).suggest(name, known, help));
        };
        self.definitions[replacement.definition].is_used = true;
        Ok(&replacement.text)
    }
}

/// Returns the name of the first use that stands inside a class.
fn first_in_class<'r>(regex: &str, uses: &[Use<'r>]) -> Option<&'r str> {
    if uses.is_empty() {
        return None;
    }
    // As a plain group, each use keeps its offset, and the regex's own parser finds the classes.
    let ast = ast::parse::Parser::new().parse(&regex.replace("(?&", "(?:")).ok()?;
    let mut classes = Vec::new();
    collect_classes(&ast, &mut classes);
    let is_in_class = |offset: usize| {
        let later = classes.partition_point(|class| class.start.offset < offset);
        classes[..later].last().is_some_and(|class| offset < class.end.offset)
    };
    uses.iter().find(|used| is_in_class(used.offset)).map(|used| used.name)
}

/// Lists the outermost classes in brackets, from left to right.
fn collect_classes(ast: &Ast, classes: &mut Vec<ast::Span>) {
    let parts = match ast {
        Ast::ClassBracketed(class) => return classes.push(class.span),
        Ast::Repetition(repeat) => std::slice::from_ref(&*repeat.ast),
        Ast::Group(group) => std::slice::from_ref(&*group.ast),
        Ast::Alternation(choice) => &choice.asts,
        Ast::Concat(concat) => &concat.asts,
        _ => &[],
    };
    for part in parts {
        collect_classes(part, classes);
    }
}

fn in_class_warning(name: &str, span: Span) -> Diagnostic {
    let message = format!(
        "`(?&{name})` stands inside a class, which gains each character of the subpattern's text \
        and of the `(?u:` and `)` around it"
    );
    let help = format!(
        "write `(?:(?&{name})|[…])`; in a class that begins with `^`, write the characters out"
    );
    Diagnostic::lint(Lint::Misquoted, span, message).help(help)
}

/// Splits a text that begins with `name)` into the name and what follows the parenthesis.
fn split_name(text: &str) -> Option<(&str, &str)> {
    let length = text.find(|next: char| !next.is_alphanumeric() && next != '_')?;
    let rest = text[length..].strip_prefix(')')?;
    (length > 0).then_some((&text[..length], rest))
}

fn check_length(regex: &str, span: Span) -> Result<(), Diagnostic> {
    if regex.len() > MAX_REGEX_LENGTH {
        let message = format!("with its subpatterns this is over {MAX_REGEX_LENGTH} bytes long");
        return Err(Diagnostic::error(span, message).help("use fewer of them"));
    }
    Ok(())
}
