//! Patterns such as `"/*".*"*/"`, whose repeat runs past the first closing delimiter.

use super::Subject;
use crate::analysis::ranges::{Ranges, escape_character};
use crate::interpret::Interpreter;
use crate::load::lone_regex;
use lexgen_core::internal::compile::compile;
use lexgen_core::internal::diagnostic::{Diagnostic, Example};
use lexgen_core::internal::lint::Lint;
use lexgen_core::internal::runtime::grammar::Condition;
use lexgen_core::internal::spec::{Anchor, Branch, Kind, Notation, Pattern, Rule, Spec};
use lexgen_core::internal::syntax::lex::Overrides;

/// An opening text, a greedy repeat of nearly any character, and a closing text.
struct Delimited {
    opening: Vec<u32>,
    body: Ranges,
    /// The repeat also takes longer pieces, such as escapes, which a rewrite would lose.
    has_pieces: bool,
    least: u32,
    closing: Vec<u32>,
}

pub(super) fn overruns(&Subject { spec, automaton, .. }: &Subject<'_>) -> Vec<Diagnostic> {
    let mut interpreter = None;
    let finding = |(number, rule): (usize, &Rule)| {
        let is_unanchored =
            |it: &&Branch| it.context.is_none() && it.condition == Condition::Always;
        let branch = rule.branches.iter().find(is_unanchored)?;
        let shape = Delimited::of(&branch.head, spec.text)?;
        let filler = vec![u32::from('a'); shape.least as usize];
        let characters = [&shape.opening[..], &filler, &shape.closing, &shape.closing].concat();
        let input: Vec<u8> =
            characters.iter().flat_map(|&character| Ranges::encode(character, spec.text)).collect();
        let mode = *rule.modes.first()?;
        let item = interpreter
            .get_or_insert_with(|| Interpreter::for_examples(spec, automaton))
            .first_item(mode, true, &input)?;
        (item.rule == Some(number) && item.span.end == input.len()).then(|| {
            let remedy = shape.remedy(spec, branch, &input).filter(|_| rule.branches.len() == 1);
            Diagnostic::lint(
                Lint::GreedyDelimiter,
                rule.span,
                "this pattern runs past its closing delimiter, to the last one in reach",
            )
            .example(Example::new(&spec.modes[mode].name, input))
            .help(remedy.map_or(
                "to stop at the first, leave it out of what the repeat takes".to_owned(),
                |remedy| format!("to stop at the first, write `{remedy}`"),
            ))
        })
    };
    spec.rules.iter().enumerate().filter_map(finding).collect()
}

/// Appends the pattern's parts in order, unless they are too many to be of this shape.
fn flatten<'p>(
    pattern: &'p Pattern,
    parts: &mut Vec<&'p Pattern>,
    budget: &mut usize,
) -> Option<()> {
    *budget = budget.checked_sub(1)?;
    if let Kind::Concat(inner) = &pattern.kind {
        return inner.iter().try_for_each(|part| flatten(part, parts, budget));
    }
    parts.push(pattern);
    Some(())
}

fn characters(bytes: &[u8], text: bool) -> Vec<u32> {
    if text {
        String::from_utf8_lossy(bytes).chars().map(u32::from).collect()
    } else {
        bytes.iter().map(|&byte| byte.into()).collect()
    }
}

/// The characters that the pattern plainly matches alone.
fn single_characters(pattern: &Pattern, text: bool) -> Ranges {
    match &pattern.kind {
        Kind::Class(class) => Ranges::of_class(class),
        Kind::Literal(bytes) => Ranges::new(
            characters(bytes, text).into_iter().filter(|_| bytes.len() == 1).map(|it| (it, it)),
        ),
        Kind::Alternation(parts) | Kind::Union(parts) if pattern.depth < 6 => {
            Ranges::new(parts.iter().flat_map(|part| single_characters(part, text).0))
        }
        _ => Ranges::default(),
    }
}

fn is_one_character(pattern: &Pattern) -> bool {
    match &pattern.kind {
        Kind::Class(_) => true,
        Kind::Literal(bytes) => bytes.len() == 1,
        Kind::Alternation(parts) | Kind::Union(parts) => {
            pattern.depth < 6 && parts.iter().all(is_one_character)
        }
        _ => false,
    }
}

/// Checks that a rewrite matches nothing that the branch did not, and `length` bytes of `example`.
fn stops_early(
    spec: &Spec,
    branch: &Branch,
    regex: &str,
    example: &[u8],
    length: usize,
) -> Option<()> {
    let (mut trial, error) = lone_regex::parse(regex, spec.text, &Overrides::default());
    let alone = compile(&trial, &|_| {}).ok().filter(|_| error.is_none())?;
    let item = Interpreter::for_examples(&trial, &alone).first_item(0, true, example)?;
    let (span, branches) = (trial.rules[0].span, vec![branch.clone()]);
    trial
        .rules
        .insert(0, Rule { span, line: 1, modes: vec![0], branches, action: 0, priority: None });
    let both = compile(&trial, &|_| {}).ok()?;
    let ever_wins = both.dfa.states().any(|state| both.candidates(state).any(|it| it.rule == 1));
    (item.rule.is_some() && item.span.end == length && !ever_wins).then_some(())
}

impl Delimited {
    fn of(pattern: &Pattern, text: bool) -> Option<Self> {
        let mut parts = Vec::new();
        flatten(pattern, &mut parts, &mut 100)?;
        let middle = parts.iter().position(|part| matches!(part.kind, Kind::Repeat { .. }))?;
        let Kind::Repeat { body, min: least @ 0..=1, max: None, greedy: true } =
            &parts[middle].kind
        else {
            return None;
        };
        let literal = |parts: &[&Pattern]| {
            let pieces =
                parts.iter().map(|part| match (&part.kind, &single_characters(part, text).0[..]) {
                    (Kind::Literal(bytes), _) => Some(characters(bytes, text)),
                    (Kind::Class(_), &[(low, high)]) if low == high => Some(vec![low]),
                    _ => None,
                });
            pieces
                .collect::<Option<Vec<_>>>()
                .map(|pieces| pieces.concat())
                .filter(|whole| !whole.is_empty())
        };
        let has_pieces = !is_one_character(body);
        let (opening, closing, body) = (
            literal(&parts[..middle])?,
            literal(&parts[middle + 1..])?,
            single_characters(body, text),
        );
        let is_wide = (0x20..0x7F).filter(|&character| body.contains(character)).count() > 90;
        (is_wide && closing.iter().all(|&character| body.contains(character)))
            .then_some(Delimited { opening, body, has_pieces, least: *least, closing })
    }

    /// `example` has two closing texts at its end.
    fn remedy(&self, spec: &Spec, branch: &Branch, example: &[u8]) -> Option<String> {
        let spell = |characters: &[u32]| {
            characters.iter().map(|&it| escape_character(it, spec.text)).collect::<String>()
        };
        let (opening, closing, repeat) =
            (spell(&self.opening), spell(&self.closing), if self.least == 0 { "*" } else { "+" });
        let anchor = match branch.anchor {
            _ if self.has_pieces => return None,
            Anchor::None => "",
            Anchor::Line => "^",
            Anchor::AnyLine | Anchor::Input => return None,
        };
        let (regex, is_lazy) = match self.closing[..] {
            [only] => (
                format!(
                    "{anchor}{opening}{}{repeat}{closing}",
                    self.body.without(only).to_pattern(spec.text)
                ),
                false,
            ),
            _ => (
                format!("{anchor}{opening}{}{repeat}?{closing}", self.body.to_pattern(spec.text)),
                true,
            ),
        };
        let closer: usize =
            self.closing.iter().map(|&it| Ranges::encode(it, spec.text).len()).sum();
        stops_early(spec, branch, &regex, example, example.len() - closer)?;
        Some(match spec.notation {
            Notation::Logos if is_lazy => return None,
            Notation::Macro | Notation::Logos if regex.contains('"') => format!("r#\"{regex}\"#"),
            Notation::Macro | Notation::Logos => format!("r\"{regex}\""),
            Notation::Lex if is_lazy => format!("(?r:{regex})"),
            Notation::Lex => regex,
        })
    }
}
