//! Expands the macros that a flex file defines.
//!
//! As in C, a macro's arguments are expanded first and then put into its body. The result is read
//! again together with the code after it, and a macro is not expanded within itself. No `#if` is
//! evaluated, so a name may have several definitions. Code is then expanded once for each way to
//! choose among them.
//!
//! A few lines can define a macro of astronomical length, so each token that is made counts against
//! a budget.

use super::FlexName;
use super::preprocessor::Preprocessed;
use crate::diagnostic::Span;
use crate::spec::Budget;
use crate::syntax::code::{Kind, Token};
use std::collections::{BTreeMap, HashMap, HashSet};

/// Calls of macros may nest this deeply within each other's arguments.
const MAX_ARGUMENT_DEPTH: usize = 64;
const MAX_EXPANSIONS: usize = 32;

#[derive(Default)]
pub struct Macros<'t> {
    /// Each name has its directives in the order of the file.
    directives: HashMap<&'t str, Vec<Directive<'t>>>,
    /// These are the results of `##`, which stand nowhere in the file, where they matter.
    known_names: HashSet<&'t str>,
}

struct Directive<'t> {
    start: usize,
    is_conditional: bool,
    /// An `#undef` has no definition.
    definition: Option<Definition<'t>>,
}

struct Definition<'t> {
    parameters: Option<Parameters<'t>>,
    body: Vec<Token<'t>>,
}

struct Parameters<'t> {
    positions: HashMap<&'t str, usize>,
    /// This is the position of the parameter that takes all further arguments.
    variadic: Option<usize>,
}

/// The expansion passed one of its limits.
pub struct TooLarge;

impl<'t> Macros<'t> {
    /// `names` are those beside the macros' own that `##` may put together.
    pub fn new(pieces: &[&Preprocessed<'t>], names: impl Iterator<Item = &'t str>) -> Self {
        let mut macros = Macros { known_names: names.collect(), ..Macros::default() };
        for piece in pieces {
            for tokens in &piece.directives {
                macros.add(tokens, piece);
            }
        }
        for directives in macros.directives.values_mut() {
            directives.sort_by_key(|directive| directive.start);
        }
        macros
    }

    fn add(&mut self, tokens: &[Token<'t>], piece: &Preprocessed<'t>) {
        let [keyword, name, rest @ ..] = tokens else { return };
        // A file that redefines one of flex's names keeps its purpose, as with `yyterminate`.
        if FlexName::find(name.text).is_some() {
            return;
        }
        let definition = match keyword.text {
            "define" => Some(Definition::parse(name, rest)),
            "undef" => None,
            _ => return,
        };
        let is_conditional = piece.is_conditional(name.span, 0);
        let directive = Directive { start: name.span.start, is_conditional, definition };
        self.directives.entry(name.text).or_default().push(directive);
        self.known_names.insert(name.text);
    }

    /// Lists the definitions that a name may have at this offset of the file. It stops once there
    /// are more than could be tried.
    fn definitions(&self, name: &str, at: usize) -> Vec<&Definition<'t>> {
        let Some(directives) = self.directives.get(name) else { return Vec::new() };
        let earlier = &directives[..directives.partition_point(|directive| directive.start < at)];
        let mut definitions = Vec::new();
        for directive in earlier.iter().rev().take(2 * MAX_EXPANSIONS + 2) {
            definitions.extend(&directive.definition);
            if !directive.is_conditional {
                break;
            }
        }
        definitions
    }

    pub fn is_defined(&self, name: &str, at: usize) -> bool {
        !self.definitions(name, at).is_empty()
    }

    /// Gives the code once for each choice of definitions. A token that comes from a macro's body
    /// has the span of the macro's name in the code.
    pub fn expand(
        &self,
        code: &[Token<'t>],
        budget: &Budget,
    ) -> Result<Vec<Vec<Token<'t>>>, TooLarge> {
        let mut expansions = Vec::new();
        let mut untried = vec![Choices::new()];
        while let Some(choices) = untried.pop() {
            if expansions.len() == MAX_EXPANSIONS {
                return Err(TooLarge);
            }
            let mut expander = Expander {
                macros: self,
                budget,
                choices,
                untried: &mut untried,
                active: HashSet::new(),
            };
            expansions.push(expander.expand(code, 0)?);
        }
        Ok(expansions)
    }
}

impl<'t> Definition<'t> {
    fn parse(name: &Token<'t>, rest: &[Token<'t>]) -> Self {
        // After a blank, a parenthesis belongs to the body.
        let has_parameters =
            rest.first().is_some_and(|next| next.text == "(" && next.span.start == name.span.end);
        let list_end = rest.iter().position(|token| token.text == ")");
        let (true, Some(list_end)) = (has_parameters, list_end) else {
            return Definition { parameters: None, body: rest.to_vec() };
        };
        let mut parameters = Parameters { positions: HashMap::new(), variadic: None };
        for (position, words) in rest[1..list_end].split(|token| token.text == ",").enumerate() {
            let [first, ..] = words else { continue };
            let name = if first.text == "." { "__VA_ARGS__" } else { first.text };
            parameters.positions.insert(name, position);
            if words.iter().any(|word| word.text == ".") {
                parameters.variadic = Some(position);
            }
        }
        Definition { parameters: Some(parameters), body: rest[list_end + 1..].to_vec() }
    }

    fn position_of(&self, parameter: &str) -> Option<usize> {
        self.parameters.as_ref()?.positions.get(parameter).copied()
    }
}

/// This says which of its definitions each name has, among the names that have several.
type Choices<'t> = BTreeMap<&'t str, usize>;

/// What is still to be read.
enum Unread<'t> {
    Token(Token<'t>),
    /// The expansion of this macro ends here.
    EndOf(&'t str),
}

struct Expander<'e, 't> {
    macros: &'e Macros<'t>,
    budget: &'e Budget,
    choices: Choices<'t>,
    untried: &'e mut Vec<Choices<'t>>,
    /// The expansions of these macros are being read.
    active: HashSet<&'t str>,
}

impl<'e, 't> Expander<'e, 't> {
    fn expand(&mut self, code: &[Token<'t>], depth: usize) -> Result<Vec<Token<'t>>, TooLarge> {
        if depth > MAX_ARGUMENT_DEPTH {
            return Err(TooLarge);
        }
        // The next token is last, so that an expansion can be put before the rest.
        let mut unread: Vec<Unread<'t>> = code.iter().rev().copied().map(Unread::Token).collect();
        let mut expanded = Vec::new();
        while let Some(token) = self.next_token(&mut unread) {
            let Some(definition) = self.definition_of(&token) else {
                expanded.push(token);
                continue;
            };
            let arguments = match &definition.parameters {
                None => Vec::new(),
                Some(parameters) if begins_with_parenthesis(&unread) => {
                    self.take_arguments(&mut unread, parameters)?
                }
                Some(_) => {
                    expanded.push(token);
                    continue;
                }
            };
            let body = self.substitute(definition, &arguments, token.span, depth)?;
            self.active.insert(token.text);
            unread.push(Unread::EndOf(token.text));
            unread.extend(body.into_iter().rev().map(Unread::Token));
        }
        Ok(expanded)
    }

    fn next_token(&mut self, unread: &mut Vec<Unread<'t>>) -> Option<Token<'t>> {
        loop {
            match unread.pop()? {
                Unread::Token(token) => return Some(token),
                Unread::EndOf(name) => _ = self.active.remove(name),
            }
        }
    }

    /// On meeting a name with several definitions, this takes the first and notes the others.
    fn definition_of(&mut self, token: &Token<'t>) -> Option<&'e Definition<'t>> {
        if token.kind != Kind::Word || self.active.contains(token.text) {
            return None;
        }
        let definitions = self.macros.definitions(token.text, token.span.start);
        if definitions.len() > 1 && !self.choices.contains_key(token.text) {
            // Any more could not be tried, and one too many is enough to show that.
            let room = (MAX_EXPANSIONS + 1).saturating_sub(self.untried.len());
            for other in (1..definitions.len()).take(room) {
                let mut choices = self.choices.clone();
                choices.insert(token.text, other);
                self.untried.push(choices);
            }
            self.choices.insert(token.text, 0);
        }
        let chosen = self.choices.get(token.text).copied().unwrap_or(0);
        definitions.get(chosen).or(definitions.last()).copied()
    }

    /// Takes the parentheses that come next, and splits what they hold at its own commas.
    fn take_arguments(
        &mut self,
        unread: &mut Vec<Unread<'t>>,
        parameters: &Parameters<'t>,
    ) -> Result<Vec<Vec<Token<'t>>>, TooLarge> {
        self.next_token(unread);
        let mut arguments = Vec::new();
        let mut current = Vec::new();
        let mut depth = 0;
        while let Some(token) = self.next_token(unread) {
            self.charge(1)?;
            match token.text {
                ")" if depth == 0 => break,
                "," if depth == 0 && parameters.variadic != Some(arguments.len()) => {
                    arguments.push(std::mem::take(&mut current));
                    continue;
                }
                "(" => depth += 1,
                ")" => depth -= 1,
                _ => {}
            }
            current.push(token);
        }
        arguments.push(current);
        Ok(arguments)
    }

    /// Gives a macro's body with the arguments in place of the parameters.
    fn substitute(
        &mut self,
        definition: &Definition<'t>,
        arguments: &[Vec<Token<'t>>],
        span: Span,
        depth: usize,
    ) -> Result<Vec<Token<'t>>, TooLarge> {
        self.charge(1 + definition.body.len())?;
        let mut result: Vec<Token<'t>> = Vec::new();
        let mut rest = &definition.body[..];
        while !rest.is_empty() {
            let unexpanded = |token: &Token<'t>| match definition.position_of(token.text) {
                Some(position) => arguments.get(position).cloned().unwrap_or_default(),
                None => vec![Token { span, ..*token }],
            };
            let tokens;
            match rest {
                // `##` joins its operands as they were written.
                [first, second, right, after @ ..] if first.text == "#" && second.text == "#" => {
                    let mut joined = unexpanded(right);
                    if let Some(name) = self.paste(result.last(), joined.first()) {
                        result.pop();
                        joined[0] = Token { kind: Kind::Word, text: name, span };
                    }
                    tokens = joined;
                    rest = after;
                }
                // `#` makes a string of its operand, and no string's contents matter.
                [sign, _, after @ ..] if sign.text == "#" => {
                    tokens = vec![Token { kind: Kind::Literal, text: "\"\"", span }];
                    rest = after;
                }
                [token, after @ ..] => {
                    let is_pasted = matches!(after, [a, b, ..] if a.text == "#" && b.text == "#");
                    tokens = if definition.position_of(token.text).is_some() && !is_pasted {
                        self.expand(&unexpanded(token), depth + 1)?
                    } else {
                        unexpanded(token)
                    };
                    rest = after;
                }
                [] => break,
            }
            self.charge(tokens.len())?;
            result.extend(tokens);
        }
        Ok(result)
    }

    /// Gives the name that two words make together. One that means nothing here has a stand-in.
    fn paste(&self, left: Option<&Token<'t>>, right: Option<&Token<'t>>) -> Option<&'t str> {
        let (left, right) = left.zip(right)?;
        if left.kind != Kind::Word || right.kind == Kind::Punctuation {
            return None;
        }
        let name = [left.text, right.text].concat();
        let known = self.macros.known_names.get(name.as_str()).copied();
        Some(known.unwrap_or("unknown_name"))
    }

    fn charge(&self, tokens: usize) -> Result<(), TooLarge> {
        if self.budget.spend(tokens) { Ok(()) } else { Err(TooLarge) }
    }
}

fn begins_with_parenthesis(unread: &[Unread<'_>]) -> bool {
    let next = unread.iter().rev().find_map(|item| match item {
        Unread::Token(token) => Some(token.text),
        Unread::EndOf(_) => None,
    });
    next == Some("(")
}
