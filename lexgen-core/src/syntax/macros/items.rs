//! The macro's body: definitions, rules and modes, as written.

use super::action::{Parameter, RULE_SHAPE, action, with_parameters};
use super::header;
use super::pattern::{self, Expression};
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Action, ActionId, Mode, ModeId, Spec};
use crate::syntax::rust::conditions::Conditions;
use crate::syntax::rust::tokens::{Tokens, begins_with_arrow, is_punct};
use proc_macro2::{Delimiter, TokenTree};

pub struct WrittenRule {
    pub mode: ModeId,
    pub span: Span,
    pub head: Expression,
    pub context: Option<Expression>,
    pub action: ActionId,
    pub parameters: Vec<Parameter>,
}

/// What can be resolved only once the whole body has been read.
#[derive(Default)]
pub struct Written {
    pub rules: Vec<WrittenRule>,
    /// A definition with a fault of its own has no expression.
    pub definitions: Vec<(String, Span, Option<Expression>)>,
    pub parents: Vec<(ModeId, String, Span)>,
    /// The text of the items that are configured out.
    pub left_out: String,
}

pub struct Body<'b> {
    spec: &'b mut Spec,
    conditions: &'b mut Conditions,
    diagnostics: &'b mut Vec<Diagnostic>,
    pub written: Written,
}

impl<'b> Body<'b> {
    pub fn new(
        spec: &'b mut Spec,
        conditions: &'b mut Conditions,
        diagnostics: &'b mut Vec<Diagnostic>,
    ) -> Self {
        Body { spec, conditions, diagnostics, written: Written::default() }
    }

    /// Reads the items of a mode's block, or those outside any.
    pub fn parse(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) {
        'items: while !tokens.is_done() {
            tokens.places.begin_item();
            tokens.open_fragment(&["#", "type", "let"]);
            let mut levels = Vec::new();
            let Some(attributes) = header::attributes(tokens, self.conditions, self.diagnostics)
            else {
                self.pass_item(tokens, block);
                continue;
            };
            for attribute in attributes {
                let mut inside = tokens.enter_list(&attribute);
                match header::lint_level(&mut inside) {
                    Ok(Some(level)) => levels.push(level),
                    Ok(None) if inside.sees_word("doc") => {}
                    Ok(None)
                        if ["token", "regex", "logos"].iter().any(|it| inside.sees_word(it)) =>
                    {
                        let help = "write `\"+\" => Token::Plus,` or `r\"[a-z]+\" => Token::Name,`; see docs/from-logos.md";
                        self.diagnostics
                            .push(inside.expected("a rule, and not an attribute of logos's", help));
                        tokens.skip_past(',');
                        continue 'items;
                    }
                    Ok(None) => self.diagnostics.push(inside.expected(
                        "`cfg`, `allow`, `warn` or `deny`",
                        "options go before `struct`",
                    )),
                    Err(error) => self.diagnostics.push(error),
                }
            }
            let start = tokens.last.end;
            self.item(tokens, block);
            for (level, lints) in levels {
                self.spec.options.lints.set_within(
                    Span::new(start, tokens.last.end),
                    &lints,
                    level,
                );
            }
        }
    }

    /// Reads an item only to find where it ends.
    fn pass_item(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) {
        let mut spec = Spec { modes: vec![Mode::new("Initial", tokens.last)], ..Spec::default() };
        let start = tokens.position();
        Body::new(&mut spec, &mut Conditions::default(), &mut Vec::new())
            .item(tokens, block.map(|_| 0));
        self.written.left_out.extend(tokens.since(start).iter().map(TokenTree::to_string));
    }

    fn item(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) {
        let names_something = matches!(tokens.rest(), [_, TokenTree::Ident(_), ..]);
        let (outcome, separator) = if tokens.eat_word("type") {
            (header::type_line(tokens, self.spec), Some(';'))
        } else if tokens.eat_word("let") {
            (self.definition(tokens), Some(';'))
        } else if names_something && tokens.eat_word("mode") {
            (self.mode(tokens, block), None)
        } else {
            (self.rule(tokens, block.unwrap_or(0)), None)
        };
        self.diagnostics.extend(outcome.err());
        if let Some(separator) = separator {
            tokens.skip_past(separator);
        }
    }

    fn definition(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Diagnostic> {
        const SHAPE: &str = "a definition is `let name = PATTERN;`";
        let name = tokens.take_name().ok_or_else(|| tokens.expected("a name", SHAPE))?;
        let span = tokens.last;
        let expression = if tokens.eat('=') {
            pattern::parse(tokens)
        } else {
            Err(tokens.expected("`=`", SHAPE))
        };
        self.written.definitions.push((name, span, expression.as_ref().ok().cloned()));
        expression?;
        if tokens.count_until(';') > 0 {
            return Err(tokens.expected(
                "`;`",
                "trailing context belongs to a rule, and a regex joins patterns: `r\"{a}{b}\"`",
            ));
        }
        Ok(())
    }

    fn mode(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) -> Result<(), Diagnostic> {
        const SHAPE: &str =
            "a mode is `mode Name { … }`, or `mode Name: Parent { … }` with one parent";
        let (name, span) = (tokens.take_name().unwrap_or_default(), tokens.last);
        if block.is_some() {
            let error = Diagnostic::error(span, "modes cannot nest");
            self.diagnostics.push(
                error.help("write `mode Name: Parent { … }` to take over another mode's rules"),
            );
        }
        let mode = self.spec.mode_named(&name).unwrap_or(self.spec.modes.len());
        if mode == self.spec.modes.len() {
            self.spec.modes.push(Mode::new(name, span));
        } else if mode > 0 {
            let error = Diagnostic::error(span, format!("the mode `{name}` is declared twice"));
            self.diagnostics.push(error.help("put its rules in one block"));
        }
        if let Some(parent) = tokens.eat(':').then(|| tokens.take_name()).flatten() {
            self.written.parents.push((mode, parent, tokens.last));
        }
        let mut error = None;
        let rules = loop {
            if let Some(rules) = tokens.take_group(Delimiter::Brace) {
                break rules;
            }
            let first = error.take().unwrap_or_else(|| tokens.expected("`{`", SHAPE));
            if tokens.take().is_none() {
                return Err(first);
            }
            error = Some(first);
        };
        if block.is_none() {
            self.parse(&mut tokens.enter(&rules), Some(mode));
        }
        tokens.eat(',');
        error.map_or(Ok(()), Err)
    }

    fn rule(&mut self, tokens: &mut Tokens<'_>, mode: ModeId) -> Result<(), Diagnostic> {
        let is_keyword = begins_with_arrow(tokens.rest().get(1..).unwrap_or_default());
        if is_keyword && tokens.eat_word("eof") {
            let span = tokens.last;
            let action = action(tokens)?;
            self.spec.actions.push(action);
            return once(
                self.spec.modes[mode].end_action.replace(self.spec.actions.len() - 1).is_some(),
                span,
                "mode",
            );
        }
        if is_keyword && tokens.eat_word("pre_action") {
            let span = tokens.last;
            return once(self.spec.pre_action.replace(action(tokens)?).is_some(), span, "lexer");
        }
        let patterns = pattern::parse(tokens).and_then(|head| {
            let context = tokens.eat('/').then(|| pattern::parse(tokens)).transpose()?;
            if !begins_with_arrow(tokens.rest()) {
                let help = advice_after_pattern(tokens.rest());
                return Err(tokens.expected("`=>`", help));
            }
            Ok((head, context))
        });
        let (head, context) = patterns.inspect_err(|_| tokens.skip_past(','))?;
        let span = head.span().to(tokens.last);
        // A rule with a faulty action still takes part, so that its pattern is checked.
        let (action, parameters) = with_parameters(tokens).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            (Action::default(), Vec::new())
        });
        self.written.rules.push(WrittenRule {
            mode,
            span,
            head,
            context,
            action: self.spec.actions.len(),
            parameters,
        });
        self.spec.actions.push(action);
        Ok(())
    }
}

fn advice_after_pattern(rest: &[TokenTree]) -> &'static str {
    const JOIN: &str = "sequences and repeats go inside a regex, as in `r\"{name}+\\.\"`";
    match rest.first() {
        Some(TokenTree::Ident(word)) if word == "if" => {
            "a rule has no guard: test in the action, or use a mode"
        }
        Some(TokenTree::Literal(_) | TokenTree::Ident(_)) => JOIN,
        Some(sign) if is_punct(sign, '*') || is_punct(sign, '+') => JOIN,
        Some(sign) if is_punct(sign, '.') => "a range goes inside a regex, as in `r\"[a-z]\"`",
        _ => RULE_SHAPE,
    }
}

pub fn once(is_second: bool, span: Span, owner: &str) -> Result<(), Diagnostic> {
    if is_second {
        Err(Diagnostic::error(span, format!("a {owner} can have only one such rule"))
            .help("join the two actions"))
    } else {
        Ok(())
    }
}
