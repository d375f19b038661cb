//! Writes the tables that find captures, and the statements that bind them.

use super::Splice;
use super::bytes::{Declare, numbers_literal};
use crate::runtime::capture_table::Assertion;
use crate::spec::ActionId;
use crate::spec::captures::Captures;
use crate::tables::captures::OwnedCaptureTable;
use std::fmt::Write;

/// The function `find_capturesN` and the constant `CAPTURESN`, for the private module.
pub fn write_table(
    text: &mut String,
    action: ActionId,
    table: &OwnedCaptureTable,
    declare: Declare,
) {
    let (view, count, mut statics) = (table.view(), table.register_count, String::new());
    let mut bytes =
        |name: &str, bytes| declare(&mut statics, &format!("CAPTURES{action}_{name}"), bytes);
    let classes = bytes("CLASSES", view.classes);
    let [starts, rows, assignments] =
        [("STARTS", view.starts), ("ROWS", view.rows), ("ASSIGNMENTS", view.assignments)]
            .map(|(name, numbers)| numbers_literal(numbers, |own| bytes(name, own)));
    let offsets = view.offsets.iter().map(|offset| format!("capture_table::Offset::{offset:?}"));
    let assertions = view.assertions.iter().map(|assertion| match assertion {
        Assertion::Start(befores) => format!("capture_table::Assertion::Start({befores})"),
        Assertion::End(condition) => {
            format!("capture_table::Assertion::End(grammar::Condition::{condition:?})")
        }
    });
    let [offsets, assertions] =
        [offsets.collect::<Vec<_>>(), assertions.collect()].map(|it| it.join(", "));
    let step = |step| {
        format!(
            "matcher::captures::take_step(capture_table::TagStep::{step:?}, input, &mut matched, &mut registers);"
        )
    };
    let rest = format!(
        "matcher::captures::find_captures(&CAPTURES{action}, input, matched, &mut registers, &mut [0; {count}]);"
    );
    let statements = table.steps.iter().map(step).chain((!table.has_only_steps).then_some(rest));
    let statements = statements.collect::<Vec<_>>().join("\n        ");
    let moves = if table.steps.is_empty() { "" } else { "mut " };
    _ = write!(
        text,
        "
    pub const CAPTURES{action}: capture_table::CaptureTable<'static> = capture_table::CaptureTable {{
        offsets: &[{offsets}],
        assertions: &[{assertions}],
        starts: {starts},
        classes: {classes},
        rows: {rows},
        assignments: {assignments},
    }};

    #[inline]
    pub fn find_captures{action}(input: &[u8], {moves}matched: matcher::captures::Matched) -> [usize; {count}] {{
        let mut registers = [matcher::captures::UNSET; {count}];
        {statements}
        registers
    }}
{statics}"
    );
}

/// Statements for the start of an action's closure. `lexer` names the lexer, and `module` is `$rt`.
pub(super) fn bindings(
    captures: &Captures,
    action: ActionId,
    (lexer, module): (&str, &str),
    splice: &mut dyn Splice,
) -> String {
    let mut text = format!(
        " let __input = {lexer}.input; let __tags = {module}::find_captures{action}({module}::AsRef::as_ref(__input), __matched);"
    );
    for (number, capture) in captures.list.iter().enumerate() {
        let span = format!("{module}::matcher::captures::span(&__tags, {number})");
        let piece = format!("{module}::driver::Source::piece(__input, ");
        let value = if capture.is_optional {
            format!("{span}.map(|__span| {piece}__span))")
        } else {
            format!("{piece}{span}.unwrap_or_default())")
        };
        _ = write!(
            text,
            " let {} = {value};{}",
            splice.tokens(&capture.binding),
            splice.mention(capture)
        );
    }
    text
}
