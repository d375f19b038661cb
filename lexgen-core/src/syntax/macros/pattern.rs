//! The macro's patterns: literals and names, joined by `|`, `&`, `-` and `!`.

use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::{Definition, Kind, Pattern, Spec};
use crate::syntax::mistakes;
use crate::syntax::regex::{self, FlagSet, Flags};
use crate::syntax::rust::tokens::Tokens;
use proc_macro2::{Delimiter, TokenTree};
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

/// The macro runs on the compiler's stack, so its own nesting is kept well below a pattern's.
const MAX_DEPTH: usize = 100;

const SHARING_HELP: &str = "define the parts in the lexer, as in `let digit = r\"[0-9]\";`, and join them as `r\"{digit}+\"`";

#[derive(Clone)]
pub enum Expression {
    Literal(Rc<Literal>),
    Name(String, Span),
    Complement(Span, Rc<Expression>),
    /// The first operand, then each operator with its place and its right operand.
    Chain(Rc<Expression>, Vec<(char, Span, Expression)>),
}

pub struct Literal {
    span: Span,
    value: Vec<u8>,
    is_bytes: bool,
    /// For a regex, where its text begins within the token.
    regex_offset: Option<usize>,
    any_case: bool,
}

impl Expression {
    /// The place of its first token.
    pub fn span(&self) -> Span {
        match self {
            Expression::Literal(literal) => literal.span,
            Expression::Name(_, span) | Expression::Complement(span, _) => *span,
            Expression::Chain(first, _) => first.span(),
        }
    }
}

fn too_deep(span: Span) -> Diagnostic {
    Diagnostic::error(
        span,
        format!("this pattern nests more than {MAX_DEPTH} groups and definitions"),
    )
    .help("flatten it")
}

pub fn parse(tokens: &mut Tokens<'_>) -> Result<Expression, Diagnostic> {
    chain(tokens, &['|'], |tokens| chain(tokens, &['&', '-'], operand))
}

fn chain(
    tokens: &mut Tokens<'_>,
    operators: &[char],
    operand: fn(&mut Tokens<'_>) -> Result<Expression, Diagnostic>,
) -> Result<Expression, Diagnostic> {
    let (first, mut rest) = (operand(tokens)?, Vec::new());
    while let Some(&operator) = operators.iter().find(|&&operator| tokens.eat(operator)) {
        rest.push((operator, tokens.last, operand(tokens)?));
    }
    Ok(if rest.is_empty() { first } else { Expression::Chain(Rc::new(first), rest) })
}

fn operand(tokens: &mut Tokens<'_>) -> Result<Expression, Diagnostic> {
    const HELP: &str = "a pattern is \"text\", r\"regex\" or the name of a definition, joined by `|`, `&`, `-` and `!`";
    if tokens.depth > MAX_DEPTH {
        return Err(too_deep(tokens.last));
    }
    if tokens.eat('!') {
        let span = tokens.last;
        tokens.depth += 1;
        let inner = operand(tokens);
        tokens.depth -= 1;
        return Ok(Expression::Complement(span, Rc::new(inner?)));
    }
    if let Some(group) =
        tokens.take_group(Delimiter::Parenthesis).or_else(|| tokens.take_group(Delimiter::None))
    {
        let mut inside = tokens.enter(&group);
        let expression = parse(&mut inside)?;
        if !inside.is_done() {
            return Err(inside.expected(
                "`|`, `&`, `-` or `)`",
                "trailing context cannot begin inside parentheses",
            ));
        }
        let last = inside.last;
        tokens.last = tokens.last.to(last);
        return Ok(expression);
    }
    if let [TokenTree::Ident(_), TokenTree::Punct(sign), after, ..] = tokens.rest() {
        let is_call = sign.as_char() == '!' && matches!(after, TokenTree::Group(_));
        if is_call || sign.as_char() == ':' {
            let what = if is_call { "another macro's output" } else { "a constant's value" };
            let span = tokens.take_code(3).1;
            return Err(Diagnostic::error(
                span,
                format!("a pattern must be written out: `lexer!` cannot see {what}"),
            )
            .help(SHARING_HELP));
        }
    }
    if let Some(name) = tokens.take_name() {
        return Ok(Expression::Name(name, tokens.last));
    }
    let [TokenTree::Literal(token), ..] = tokens.rest() else {
        return Err(tokens.expected("a pattern", HELP));
    };
    let (written, parsed) = (token.to_string(), syn::Lit::new(token.clone()));
    let (value, is_bytes) = match &parsed {
        syn::Lit::Str(text) => (text.value().into_bytes(), false),
        syn::Lit::Char(character) => (character.value().to_string().into_bytes(), false),
        syn::Lit::ByteStr(bytes) => (bytes.value(), true),
        syn::Lit::Byte(byte) => (vec![byte.value()], true),
        _ => return Err(tokens.expected("a pattern", HELP)),
    };
    tokens.take();
    if !matches!(parsed.suffix(), "" | "i") {
        let error = Diagnostic::error(tokens.last, format!("unknown suffix `{}`", parsed.suffix()));
        return Err(error.help("the one suffix is `i`, which ignores case"));
    }
    let is_raw = written.starts_with('r') || written.starts_with("br");
    let regex_offset = written.find('"').filter(|_| is_raw).map(|quote| quote + 1);
    Ok(Expression::Literal(Rc::new(Literal {
        span: tokens.last,
        value,
        is_bytes,
        regex_offset,
        any_case: parsed.suffix() == "i",
    })))
}

/// Turns expressions into patterns, each definition once for either way to treat case.
pub struct Definitions {
    list: Vec<(Definition, Option<Expression>)>,
    numbers: HashMap<String, usize>,
    known: HashMap<(usize, bool), Result<Pattern, Diagnostic>>,
    /// For each definition, the flags that would change its meaning if they reached it.
    deciding_flags: Vec<FlagSet>,
    open: Vec<usize>,
    depth: usize,
    flags: Flags,
    warnings: Vec<Diagnostic>,
}

impl Definitions {
    pub fn new(
        written: Vec<(String, Span, Option<Expression>)>,
        spec: &Spec,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let (mut list, mut numbers) = (Vec::new(), HashMap::new());
        for (name, span, expression) in written {
            if numbers.insert(name.clone(), list.len()).is_some() {
                diagnostics.push(
                    Diagnostic::error(span, format!("`{name}` is defined twice"))
                        .help("rename or remove one"),
                );
            }
            list.push((Definition { name, span, is_used: false }, expression));
        }
        let flags = Flags {
            text: spec.text,
            unicode: spec.text,
            case_insensitive: spec.options.case_insensitive,
            ..Flags::default()
        };
        Definitions {
            deciding_flags: vec![FlagSet::default(); list.len()],
            list,
            numbers,
            known: HashMap::new(),
            open: Vec::new(),
            depth: 0,
            flags,
            warnings: Vec::new(),
        }
    }

    pub fn pattern(&mut self, expression: &Expression) -> Result<Pattern, Diagnostic> {
        self.lower(expression, self.flags.case_insensitive)
    }

    /// Checks the definitions that no rule has used.
    pub fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Definition> {
        let used: Vec<bool> = self.list.iter().map(|entry| entry.0.is_used).collect();
        for number in (0..used.len()).filter(|&number| !used[number]) {
            diagnostics.extend(self.numbered(number, false, self.list[number].0.span).err());
        }
        diagnostics.append(&mut self.warnings);
        self.list
            .into_iter()
            .zip(used)
            .map(|(entry, is_used)| Definition { is_used, ..entry.0 })
            .collect()
    }

    fn lower(&mut self, expression: &Expression, any_case: bool) -> Result<Pattern, Diagnostic> {
        if self.depth > 2 * MAX_DEPTH {
            return Err(too_deep(expression.span()));
        }
        self.depth += 1;
        let pattern = match expression {
            Expression::Literal(literal) => self.literal(literal, any_case || literal.any_case),
            Expression::Name(name, span) => self.named(name, any_case, *span),
            Expression::Complement(span, inner) => self.lower(inner, any_case).and_then(|inner| {
                Pattern::set_operation(
                    Kind::Difference([Pattern::anything(self.flags.text), inner]),
                    *span,
                )
            }),
            Expression::Chain(first, rest) => self.chain(first, rest, any_case),
        };
        self.depth -= 1;
        pattern?.within_nesting_limit(expression.span())
    }

    fn chain(
        &mut self,
        first: &Expression,
        rest: &[(char, Span, Expression)],
        any_case: bool,
    ) -> Result<Pattern, Diagnostic> {
        let mut alternatives = vec![self.lower(first, any_case)?];
        for (operator, span, right) in rest {
            let right = self.lower(right, any_case)?;
            match operator {
                '|' => alternatives.push(right),
                '&' => {
                    alternatives[0] = Pattern::set_operation(
                        Kind::Intersection([alternatives[0].clone(), right]),
                        *span,
                    )?;
                }
                _ => {
                    alternatives[0] = Pattern::set_operation(
                        Kind::Difference([alternatives[0].clone(), right]),
                        *span,
                    )?;
                }
            }
        }
        Ok(Pattern::union(alternatives))
    }

    fn literal(
        &mut self,
        literal: &Literal,
        case_insensitive: bool,
    ) -> Result<Pattern, Diagnostic> {
        let flags = Flags {
            case_insensitive,
            unicode: self.flags.unicode && !literal.is_bytes,
            ..self.flags
        };
        self.warnings.extend(self.misquoted(literal));
        match (std::str::from_utf8(&literal.value), literal.regex_offset) {
            (Ok(text), Some(offset)) => regex::parse(
                text,
                flags,
                &mut InLiteral { definitions: self, start: literal.span.start + offset },
            ),
            (Ok(text), None) if !literal.is_bytes => Ok(regex::literal(text, flags)),
            (Err(_), _) if flags.text => Err(Diagnostic::error(
                literal.span,
                "these bytes are not UTF-8, and the input is text",
            )
            .help("add `type Input = [u8];`")),
            _ if case_insensitive => Ok(Pattern::concat(
                literal.value.iter().copied().map(regex::any_ascii_case).collect(),
            )),
            _ => Ok(Pattern::literal(literal.value.clone())),
        }
    }

    fn misquoted(&self, literal: &Literal) -> Option<Diagnostic> {
        let text = String::from_utf8_lossy(&literal.value);
        let names_definition = text.split('{').skip(1).any(|rest| {
            rest.split_once('}').is_some_and(|(name, _)| self.numbers.contains_key(name))
        });
        let (message, help) = match literal.regex_offset {
            None if names_definition
                || mistakes::looks_like_regex(&literal.value)
                || mistakes::has_escaped_signs(&literal.value) =>
            {
                (
                    "this looks like a regex, but a plain string is matched as it is",
                    "write a regex as a raw string, as in `r\"[a-z]+\"`",
                )
            }
            Some(_) if text.starts_with("/*") => (
                "in a regex, `/*` is any number of slashes",
                "write `/\\*`, or the plain string `\"/*\"`",
            ),
            _ => return None,
        };
        Some(Diagnostic::lint(Lint::Misquoted, literal.span, message).help(help))
    }

    fn named(&mut self, name: &str, any_case: bool, span: Span) -> Result<Pattern, Diagnostic> {
        let Some(&number) = self.numbers.get(name) else {
            let error = Diagnostic::error(span, format!("`{name}` is not defined"));
            let known = self.numbers.keys().map(String::as_str).chain(["eof", "unmatched"]);
            if name == "_" {
                return Err(error.help("input that no rule matches is an error item already; `r\"(?s).\"` matches any character"));
            }
            let help = if name.len() > 1 && !name.contains(char::is_lowercase) {
                format!(
                    "`lexer!` cannot see a constant's value: define it in the lexer, with `let {name} = …;`"
                )
            } else {
                format!("define it with `let {name} = …;`, or put text in quotes")
            };
            return Err(error.suggest(name, known, help));
        };
        self.numbered(number, any_case, span)
    }

    fn numbered(
        &mut self,
        number: usize,
        any_case: bool,
        span: Span,
    ) -> Result<Pattern, Diagnostic> {
        let (definition, expression) = &mut self.list[number];
        definition.is_used = true;
        if self.open.contains(&number) {
            return Err(Diagnostic::error(
                span,
                format!("`{}` is defined in terms of itself", definition.name),
            )
            .help("a pattern cannot nest; use `*` to repeat, or a mode with `push` and `pop`"));
        }
        // A faulty definition has been reported already.
        let Some(expression) = expression.clone() else { return Ok(Pattern::literal([])) };
        if !self.known.contains_key(&(number, any_case)) {
            self.open.push(number);
            let pattern = self.lower(&expression, any_case);
            self.open.pop();
            self.known.insert((number, any_case), pattern);
        }
        self.note_deciding_flags(self.deciding_flags[number]);
        self.known[&(number, any_case)].clone()
    }

    fn note_deciding_flags(&mut self, flags: FlagSet) {
        if let Some(&open) = self.open.last() {
            self.deciding_flags[open].add(flags);
        }
    }

    /// Warns if a flag around `{name}` would have changed it, since only `i` reaches it.
    fn check_flags(&mut self, name: &str, flags: Flags, span: Span) {
        let deciding = self.numbers.get(name).map(|&number| self.deciding_flags[number]);
        if let Some(flag) = deciding.and_then(|among| flags.first_difference(self.flags, among)) {
            let message = format!("the flag `{flag}` does not reach into the definition `{name}`");
            let help =
                format!("write `(?{flag})` in the definition, or end the flag before `{{{name}}}`");
            self.warnings.push(Diagnostic::lint(Lint::StoppedFlag, span, message).help(help));
        }
    }
}

struct InLiteral<'d> {
    definitions: &'d mut Definitions,
    start: usize,
}

impl regex::Host for InLiteral<'_> {
    fn locate(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start, self.start + range.end)
    }

    fn definition(&mut self, name: &str, flags: Flags, span: Span) -> Result<Pattern, Diagnostic> {
        let pattern = self.definitions.named(name, flags.case_insensitive, span)?;
        self.definitions.check_flags(name, flags, span);
        Ok(pattern)
    }

    fn depends_on(&mut self, flags: FlagSet) {
        self.definitions.note_deciding_flags(flags);
    }
}
