//! Lowers the macro's expressions to patterns, and resolves the names of definitions in them.
//!
//! A definition may be used before it is written, so it is lowered at its first use. The result is
//! kept, and all uses share it. Only the flag `i` reaches into a definition, so each is lowered at
//! most twice: with that flag and without.

use super::{Expression, MAX_DEPTH, Operation, Operator, PatternLiteral, too_deep};
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::Lint;
use crate::spec::{Definition, Kind, Pattern, Spec};
use crate::syntax::mistakes;
use crate::syntax::regex::{self, FlagSet, Flags};
use std::collections::HashMap;
use std::ops::Range;

pub struct Definitions {
    list: Vec<NamedExpression>,
    /// Each name's index in `list`.
    indices: HashMap<String, usize>,
    /// The result for each definition's index and each value of the flag `i`.
    lowered: HashMap<(usize, bool), Result<Pattern, Diagnostic>>,
    /// These definitions are being lowered. The innermost is last.
    open: Vec<usize>,
    depth: usize,
    /// The lexer's options set these flags at the start of every literal.
    default_flags: Flags,
    warnings: Vec<Diagnostic>,
}

struct NamedExpression {
    definition: Definition,
    /// A definition with a syntax error has no expression.
    expression: Option<Expression>,
    /// These flags would change the definition's meaning if they reached it.
    depends_on: FlagSet,
}

impl Definitions {
    pub fn new(
        written: Vec<(String, Span, Option<Expression>)>,
        spec: &Spec,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Self {
        let mut list = Vec::new();
        let mut indices = HashMap::new();
        for (name, span, expression) in written {
            if indices.insert(name.clone(), list.len()).is_some() {
                let error = Diagnostic::error(span, format!("`{name}` is defined twice"));
                diagnostics.push(error.help("rename or remove one"));
            }
            let definition = Definition { name, span, is_used: false };
            list.push(NamedExpression { definition, expression, depends_on: FlagSet::default() });
        }
        let default_flags = Flags {
            text: spec.text,
            unicode: spec.text,
            case_insensitive: spec.options.case_insensitive,
            ..Flags::default()
        };
        Definitions {
            list,
            indices,
            lowered: HashMap::new(),
            open: Vec::new(),
            depth: 0,
            default_flags,
            warnings: Vec::new(),
        }
    }

    /// Lowers a rule's head or its trailing context.
    pub fn pattern(&mut self, expression: &Expression) -> Result<Pattern, Diagnostic> {
        self.lower(expression, self.default_flags.case_insensitive)
    }

    /// Checks the definitions that no rule has used, and reports all warnings.
    pub fn finish(mut self, diagnostics: &mut Vec<Diagnostic>) -> Vec<Definition> {
        // Lowering marks a definition as used, so the marks are saved first.
        let is_used: Vec<bool> = self.list.iter().map(|named| named.definition.is_used).collect();
        for (index, &is_used) in is_used.iter().enumerate() {
            if !is_used {
                let span = self.list[index].definition.span;
                diagnostics.extend(self.lower_definition(index, false, span).err());
            }
        }
        diagnostics.append(&mut self.warnings);
        let marked = self.list.into_iter().zip(is_used);
        marked.map(|(named, is_used)| Definition { is_used, ..named.definition }).collect()
    }

    fn lower(
        &mut self,
        expression: &Expression,
        ignores_case: bool,
    ) -> Result<Pattern, Diagnostic> {
        // One group can take two levels here: a chain for each precedence.
        if self.depth > 2 * MAX_DEPTH {
            return Err(too_deep(expression.span()));
        }
        self.depth += 1;
        let pattern = match expression {
            Expression::Literal(literal) => {
                self.lower_literal(literal, ignores_case || literal.ignores_case)
            }
            Expression::Name(name, span) => self.lower_name(name, ignores_case, *span),
            Expression::Complement(span, operand) => self
                .lower(operand, ignores_case)
                .and_then(|operand| operand.complement(self.default_flags.text, *span)),
            Expression::Chain(first, rest) => self.lower_chain(first, rest, ignores_case),
        };
        self.depth -= 1;
        pattern?.within_nesting_limit(expression.span())
    }

    fn lower_chain(
        &mut self,
        first: &Expression,
        rest: &[Operation],
        ignores_case: bool,
    ) -> Result<Pattern, Diagnostic> {
        // A chain has either only `|`, and becomes one flat union, or only `&` and `-`.
        let mut alternatives = Vec::new();
        let mut left = self.lower(first, ignores_case)?;
        for Operation { operator, span, operand } in rest {
            let right = self.lower(operand, ignores_case)?;
            left = match operator {
                Operator::Union => {
                    alternatives.push(left);
                    right
                }
                Operator::Intersection => {
                    Pattern::set_operation(Kind::Intersection([left, right]), *span)?
                }
                Operator::Difference => {
                    Pattern::set_operation(Kind::Difference([left, right]), *span)?
                }
            };
        }
        alternatives.push(left);
        Ok(Pattern::union(alternatives))
    }

    fn lower_literal(
        &mut self,
        literal: &PatternLiteral,
        case_insensitive: bool,
    ) -> Result<Pattern, Diagnostic> {
        let unicode = self.default_flags.unicode && !literal.is_bytes;
        let flags = Flags { unicode, case_insensitive, ..self.default_flags };
        self.warn_if_misquoted(literal);
        match (std::str::from_utf8(&literal.value), literal.regex_offset) {
            (Ok(text), Some(offset)) => {
                let start = literal.span.start + offset;
                regex::parse(text, flags, &mut RegexInLiteral { definitions: self, start })
            }
            (Ok(text), None) if !literal.is_bytes => Ok(regex::literal(text, flags)),
            (Err(_), _) if flags.text => {
                let message = "these bytes are not UTF-8, and the input is text";
                Err(Diagnostic::error(literal.span, message).help("add `type Input = [u8];`"))
            }
            _ if case_insensitive => {
                let bytes = literal.value.iter().copied();
                Ok(Pattern::concat(bytes.map(regex::any_ascii_case).collect()))
            }
            _ => Ok(Pattern::literal(literal.value.clone())),
        }
    }

    /// Warns of a plain string that was probably meant as a regex, and of the reverse.
    fn warn_if_misquoted(&mut self, literal: &PatternLiteral) {
        let text = String::from_utf8_lossy(&literal.value);
        let is_regex = literal.regex_offset.is_some();
        let looks_like_regex = || {
            self.holds_definition_name(&text)
                || mistakes::looks_like_regex(&literal.value)
                || mistakes::has_escaped_signs(&literal.value)
        };
        let warning = |message| Diagnostic::lint(Lint::Misquoted, literal.span, message);
        if !is_regex && looks_like_regex() {
            let message = "this looks like a regex, but a plain string is matched as it is";
            let help = "write a regex as a raw string, as in `r\"[a-z]+\"`";
            self.warnings.push(warning(message).help(help));
        } else if is_regex && text.starts_with("/*") {
            let message = "in a regex, `/*` is any number of slashes";
            let help = "write `/\\*`, or the plain string `\"/*\"`";
            self.warnings.push(warning(message).help(help));
        }
    }

    /// Whether the text has a `{name}` that would refer to a definition in a regex.
    fn holds_definition_name(&self, text: &str) -> bool {
        let mut in_braces = text.split('{').skip(1).filter_map(|rest| rest.split_once('}'));
        in_braces.any(|(name, _)| self.indices.contains_key(name))
    }

    fn lower_name(
        &mut self,
        name: &str,
        ignores_case: bool,
        span: Span,
    ) -> Result<Pattern, Diagnostic> {
        match self.indices.get(name) {
            Some(&index) => self.lower_definition(index, ignores_case, span),
            None => Err(self.undefined(name, span)),
        }
    }

    fn undefined(&self, name: &str, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("`{name}` is not defined"));
        if name == "_" {
            return error.help(
                "input that no rule matches is an error item already; \
                 `r\"(?s).\"` matches any character",
            );
        }
        let looks_like_constant = name.len() > 1 && !name.contains(char::is_lowercase);
        let help = if looks_like_constant {
            format!(
                "`lexer!` cannot see a constant's value: define it in the lexer, with `let {name} = …;`"
            )
        } else {
            format!("define it with `let {name} = …;`, or put text in quotes")
        };
        let known = self.indices.keys().map(String::as_str).chain(["eof", "unmatched"]);
        error.suggest(name, known, help)
    }

    /// `span` is the place where the definition is used.
    fn lower_definition(
        &mut self,
        index: usize,
        ignores_case: bool,
        span: Span,
    ) -> Result<Pattern, Diagnostic> {
        let NamedExpression { definition, expression, .. } = &mut self.list[index];
        definition.is_used = true;
        if self.open.contains(&index) {
            let message = format!("`{}` is defined in terms of itself", definition.name);
            let help = "a pattern cannot nest; use `*` to repeat, or a mode with `push` and `pop`";
            return Err(Diagnostic::error(span, message).help(help));
        }
        // A faulty definition has been reported already.
        let Some(expression) = expression.clone() else { return Ok(Pattern::literal([])) };
        let key = (index, ignores_case);
        if !self.lowered.contains_key(&key) {
            self.open.push(index);
            let pattern = self.lower(&expression, ignores_case);
            self.open.pop();
            self.lowered.insert(key, pattern);
        }
        // A definition that uses this one depends on the same flags.
        self.note_dependence(self.list[index].depends_on);
        self.lowered[&key].clone()
    }

    /// Notes that the definition that is being lowered, if any, depends on these flags.
    fn note_dependence(&mut self, flags: FlagSet) {
        if let Some(&innermost) = self.open.last() {
            self.list[innermost].depends_on.add(flags);
        }
    }

    /// Warns if a flag around `{name}` would have changed the definition, had it reached it.
    fn warn_of_stopped_flag(&mut self, name: &str, flags: Flags, span: Span) {
        let Some(&index) = self.indices.get(name) else { return };
        if let Some(flag) = flags.first_difference(self.default_flags, self.list[index].depends_on)
        {
            let message = format!("the flag `{flag}` does not reach into the definition `{name}`");
            let help =
                format!("write `(?{flag})` in the definition, or end the flag before `{{{name}}}`");
            self.warnings.push(Diagnostic::lint(Lint::StoppedFlag, span, message).help(help));
        }
    }
}

struct RegexInLiteral<'d> {
    definitions: &'d mut Definitions,
    /// The offset in the spec at which the regex's text begins.
    start: usize,
}

impl regex::Host for RegexInLiteral<'_> {
    fn locate(&self, range: Range<usize>) -> Span {
        Span::new(self.start + range.start, self.start + range.end)
    }

    fn definition(&mut self, name: &str, flags: Flags, span: Span) -> Result<Pattern, Diagnostic> {
        let pattern = self.definitions.lower_name(name, flags.case_insensitive, span)?;
        self.definitions.warn_of_stopped_flag(name, flags, span);
        Ok(pattern)
    }

    fn depends_on(&mut self, flags: FlagSet) {
        self.definitions.note_dependence(flags);
    }
}
