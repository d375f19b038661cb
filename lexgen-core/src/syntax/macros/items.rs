//! The macro's body: definitions, rules and modes, as written.

use super::action::{CaptureParameter, RULE_SHAPE, action, with_parameters};
use super::header;
use super::pattern::{self, Expression};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{Level, Lint};
use crate::spec::{Action, ActionId, Mode, ModeId, Spec};
use crate::syntax::rust::conditions::CfgOptions;
use crate::syntax::rust::tokens::{Tokens, begins_with_arrow, is_punct};
use proc_macro2::{Delimiter, Group, TokenTree};

/// The rules outside any block belong to this mode.
const INITIAL: ModeId = 0;

/// A rule whose patterns are not lowered yet, since a definition may follow its use.
pub struct WrittenRule {
    pub mode: ModeId,
    pub span: Span,
    pub head: Expression,
    pub context: Option<Expression>,
    pub action: ActionId,
    pub parameters: Vec<CaptureParameter>,
}

/// The parts of the body that can be resolved only once all of it has been read.
#[derive(Default)]
pub struct WrittenBody {
    pub rules: Vec<WrittenRule>,
    /// Each definition's name, place and expression. One with a syntax error has no expression.
    pub definitions: Vec<(String, Span, Option<Expression>)>,
    /// Each mode that inherits, with its parent's name and the place of that name.
    pub parents: Vec<(ModeId, String, Span)>,
    /// The text of the items that are configured out.
    pub left_out: String,
}

/// Reads the body. After a mistake it goes on with the next item.
pub struct Body<'b> {
    spec: &'b mut Spec,
    conditions: &'b mut CfgOptions,
    diagnostics: &'b mut Vec<Diagnostic>,
    pub written: WrittenBody,
}

impl<'b> Body<'b> {
    pub fn new(
        spec: &'b mut Spec,
        conditions: &'b mut CfgOptions,
        diagnostics: &'b mut Vec<Diagnostic>,
    ) -> Self {
        Body { spec, conditions, diagnostics, written: WrittenBody::default() }
    }

    /// Reads the items of a mode's block, or those outside any.
    pub fn parse(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) {
        while !tokens.is_done() {
            tokens.places.begin_item();
            tokens.open_fragment(&["#", "type", "let"]);
            let Some(attributes) = header::attributes(tokens, self.conditions, self.diagnostics)
            else {
                self.skip_item(tokens, block);
                continue;
            };
            let Some(levels) = self.lint_levels(tokens, &attributes) else {
                tokens.skip_past(',');
                continue;
            };
            let start = tokens.last.end;
            self.item(tokens, block);
            let item = Span::new(start, tokens.last.end);
            for (level, lints) in levels {
                self.spec.options.lints.set_within(item, &lints, level);
            }
        }
    }

    /// Reads the levels that an item's attributes give to lints. Returns `None` if the attributes
    /// are those of logos, since what follows them is then a variant and cannot be read.
    fn lint_levels(
        &mut self,
        tokens: &mut Tokens<'_>,
        attributes: &[Group],
    ) -> Option<Vec<(Level, Vec<Lint>)>> {
        let mut levels = Vec::new();
        for attribute in attributes {
            let mut inside = tokens.enter_list(attribute);
            if ["token", "regex", "logos"].iter().any(|name| inside.sees_word(name)) {
                let help = "write `\"+\" => Token::Plus,` or `r\"[a-z]+\" => Token::Name,`; \
                    see docs/from-logos.md";
                let error = inside.expected("a rule, and not an attribute of logos's", help);
                self.diagnostics.push(error);
                return None;
            }
            match header::lint_level(&mut inside) {
                Ok(Some(level)) => levels.push(level),
                Ok(None) if inside.sees_word("doc") => {}
                Ok(None) => {
                    let help = "options go before `struct`";
                    self.diagnostics
                        .push(inside.expected("`cfg`, `allow`, `warn` or `deny`", help));
                }
                Err(error) => self.diagnostics.push(error),
            }
        }
        Some(levels)
    }

    /// Skips an item that is configured out. Only reading it can tell where it ends, so it is read
    /// into a spec that is then thrown away.
    fn skip_item(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) {
        let mut spec = Spec { modes: vec![Mode::new("Initial", tokens.last)], ..Spec::default() };
        let mut conditions = CfgOptions::default();
        let mut diagnostics = Vec::new();
        let block = block.map(|_| INITIAL);
        let start = tokens.position();
        Body::new(&mut spec, &mut conditions, &mut diagnostics).item(tokens, block);
        self.written.left_out.extend(tokens.since(start).iter().map(TokenTree::to_string));
    }

    fn item(&mut self, tokens: &mut Tokens<'_>, block: Option<ModeId>) {
        // Unless a name follows it, `mode` is the name of a definition that begins a rule.
        let name_is_second = matches!(tokens.rest(), [_, TokenTree::Ident(_), ..]);
        let outcome;
        if tokens.eat_word("type") {
            outcome = header::type_line(tokens, self.spec);
            tokens.skip_past(';');
        } else if tokens.eat_word("let") {
            outcome = self.definition(tokens);
            tokens.skip_past(';');
        } else if name_is_second && tokens.eat_word("mode") {
            outcome = self.mode(tokens, block);
        } else {
            outcome = self.rule(tokens, block.unwrap_or(INITIAL));
        }
        if let Err(error) = outcome {
            self.diagnostics.push(error);
        }
    }

    fn definition(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Diagnostic> {
        const SHAPE: &str = "a definition is `let name = PATTERN;`";
        let name = tokens.expect_name("a name", SHAPE)?;
        let span = tokens.last;
        let expression = if tokens.eat('=') {
            pattern::parse(tokens)
        } else {
            Err(tokens.expected("`=`", SHAPE))
        };
        // A faulty definition is kept too, so that its uses get no errors of their own.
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
        let name = tokens.take_name().unwrap_or_default();
        let span = tokens.last;
        if block.is_some() {
            let help = "write `mode Name: Parent { … }` to take over another mode's rules";
            self.diagnostics.push(Diagnostic::error(span, "modes cannot nest").help(help));
        }
        let mode = self.declare_mode(name, span);
        if tokens.eat(':') {
            if let Some(parent) = tokens.take_name() {
                self.written.parents.push((mode, parent, tokens.last));
            }
        }

        // If other tokens stand before the block, the first is reported and the block is still read.
        let mut outcome = Ok(());
        let rules = loop {
            if let Some(rules) = tokens.take_group(Delimiter::Brace) {
                break rules;
            }
            if outcome.is_ok() {
                outcome = Err(tokens.expected("`{`", SHAPE));
            }
            if tokens.take().is_none() {
                return outcome;
            }
        };
        if block.is_none() {
            self.parse(&mut tokens.enter(&rules), Some(mode));
        }
        tokens.eat(',');
        outcome
    }

    fn declare_mode(&mut self, name: String, span: Span) -> ModeId {
        let Some(mode) = self.spec.mode_named(&name) else {
            self.spec.modes.push(Mode::new(name, span));
            return self.spec.modes.len() - 1;
        };
        // The initial mode exists from the start, and may have a block all the same.
        if mode != INITIAL {
            let error = Diagnostic::error(span, format!("the mode `{name}` is declared twice"));
            self.diagnostics.push(error.help("put its rules in one block"));
        }
        mode
    }

    fn rule(&mut self, tokens: &mut Tokens<'_>, mode: ModeId) -> Result<(), Diagnostic> {
        // `eof` and `pre_action` are keywords only where they stand alone before `=>`.
        let is_one_token = begins_with_arrow(tokens.rest().get(1..).unwrap_or_default());
        if is_one_token && tokens.eat_word("eof") {
            let span = tokens.last;
            let id = self.spec.actions.len();
            self.spec.actions.push(action(tokens)?);
            let earlier = self.spec.modes[mode].end_action.replace(id);
            return once(earlier.is_some(), span, "mode");
        }
        if is_one_token && tokens.eat_word("pre_action") {
            let span = tokens.last;
            let earlier = self.spec.pre_action.replace(action(tokens)?);
            return once(earlier.is_some(), span, "lexer");
        }
        let (head, context) = head_and_context(tokens).inspect_err(|_| tokens.skip_past(','))?;
        let span = head.span().to(tokens.last);
        // A rule with a faulty action still takes part, so that its pattern is checked.
        let (body, parameters) = with_parameters(tokens).unwrap_or_else(|error| {
            self.diagnostics.push(error);
            (Action::default(), Vec::new())
        });
        let action = self.spec.actions.len();
        self.spec.actions.push(body);
        self.written.rules.push(WrittenRule { mode, span, head, context, action, parameters });
        Ok(())
    }
}

/// Reads a rule's pattern and any trailing context, up to the `=>`.
fn head_and_context(
    tokens: &mut Tokens<'_>,
) -> Result<(Expression, Option<Expression>), Diagnostic> {
    let head = pattern::parse(tokens)?;
    let context = if tokens.eat('/') { Some(pattern::parse(tokens)?) } else { None };
    if !begins_with_arrow(tokens.rest()) {
        let help = advice_after_pattern(tokens.rest());
        return Err(tokens.expected("`=>`", help));
    }
    Ok((head, context))
}

/// Guesses what the user meant by the tokens that stand where `=>` should.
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

/// Refuses a second rule of a kind that its `owner`, a mode or a lexer, can have only once.
pub fn once(is_second: bool, span: Span, owner: &str) -> Result<(), Diagnostic> {
    if is_second {
        Err(Diagnostic::error(span, format!("a {owner} can have only one such rule"))
            .help("join the two actions"))
    } else {
        Ok(())
    }
}
