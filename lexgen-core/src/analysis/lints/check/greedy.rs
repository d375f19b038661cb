//! Patterns such as `"/*".*"*/"`, whose repeat runs past the first closing delimiter.

use super::Subject;
use crate::analysis::ranges::{Ranges, escape_character};
use crate::diagnostic::{Diagnostic, Example};
use crate::interpret::Interpreter;
use crate::lint::Lint;
use crate::runtime::grammar::Condition;
use crate::spec::{Anchor, Branch, Kind, Notation, Pattern, Spec};

/// An opening text, a greedy repeat of nearly any character, and a closing text.
struct Delimited {
    opening: Vec<u32>,
    body: Ranges,
    least: u32,
    closing: Vec<u32>,
}

pub(super) fn overruns(&Subject { spec, automaton, .. }: &Subject<'_>) -> Vec<Diagnostic> {
    let mut interpreter = None;
    let finding = |(number, rule): (usize, &crate::spec::Rule)| {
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
            Diagnostic::lint(
                Lint::GreedyDelimiter,
                rule.span,
                "this pattern runs past its closing delimiter, to the last one in reach",
            )
            .example(Example {
                mode: spec.modes[mode].name.clone(),
                at_line_start: true,
                input,
                repeated: Vec::new(),
            })
            .help(format!(
                "to stop at the first, write `{}`",
                shape.remedy(spec, branch.anchor != Anchor::None)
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
        let (opening, closing, body) = (
            literal(&parts[..middle])?,
            literal(&parts[middle + 1..])?,
            single_characters(body, text),
        );
        let is_wide = (0x20..0x7F).filter(|&character| body.contains(character)).count() > 90;
        (is_wide && closing.iter().all(|&character| body.contains(character)))
            .then_some(Delimited { opening, body, least: *least, closing })
    }

    fn remedy(&self, spec: &Spec, at_line_start: bool) -> String {
        let spell = |characters: &[u32]| {
            characters.iter().map(|&it| escape_character(it, spec.text)).collect::<String>()
        };
        let (opening, closing, repeat) =
            (spell(&self.opening), spell(&self.closing), if self.least == 0 { "*" } else { "+" });
        let anchor = if at_line_start { "^" } else { "" };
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
        match spec.notation {
            Notation::Macro if regex.contains('"') => format!("r#\"{regex}\"#"),
            Notation::Macro => format!("r\"{regex}\""),
            Notation::Lex if is_lazy => format!("(?r:{regex})"),
            Notation::Lex => regex,
        }
    }
}
