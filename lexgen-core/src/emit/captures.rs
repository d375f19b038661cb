//! Writes the tables that find captures, and the statements that bind them.

use super::Splice;
use super::bytes::{Declare, numbers_literal};
use crate::runtime::capture_table::{Assertion, Offset};
use crate::spec::ActionId;
use crate::spec::captures::Captures;
use crate::tables::captures::OwnedCaptureTable;
use std::fmt::Write;

/// Writes the constant `CAPTURESN` and the function `find_capturesN` into the private module.
pub fn write_table(
    text: &mut String,
    action: ActionId,
    table: &OwnedCaptureTable,
    declare: Declare,
) {
    let view = table.view();
    let mut statics = String::new();
    let mut declare_part =
        |name: &str, bytes| declare(&mut statics, &format!("CAPTURES{action}_{name}"), bytes);
    let classes = declare_part("CLASSES", view.classes);
    let starts = numbers_literal(view.starts, |bytes| declare_part("STARTS", bytes));
    let rows = numbers_literal(view.rows, |bytes| declare_part("ROWS", bytes));
    let assignments = numbers_literal(view.assignments, |bytes| declare_part("ASSIGNMENTS", bytes));
    let offsets = view.offsets.iter().map(offset_literal).collect::<Vec<_>>().join(", ");
    let assertions =
        view.assertions.iter().copied().map(assertion_literal).collect::<Vec<_>>().join(", ");

    let count = table.register_count;
    let statements = search_statements(action, table).join("\n        ");
    let mutability = if table.steps.is_empty() { "" } else { "mut " };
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
    pub fn find_captures{action}(input: &[u8], {mutability}matched: matcher::captures::Matched) -> [usize; {count}] {{
        let mut registers = [matcher::captures::UNSET; {count}];
        {statements}
        registers
    }}
{statics}"
    );
}

fn offset_literal(offset: &Offset) -> String {
    format!("capture_table::Offset::{offset:?}")
}

fn assertion_literal(assertion: Assertion) -> String {
    match assertion {
        Assertion::Start(befores) => format!("capture_table::Assertion::Start({befores})"),
        Assertion::End(condition) => {
            format!("capture_table::Assertion::End(grammar::Condition::{condition:?})")
        }
    }
}

/// Each step is a call of its own with a constant, which the compiler reduces to that step's code.
fn search_statements(action: ActionId, table: &OwnedCaptureTable) -> Vec<String> {
    let mut statements = Vec::new();
    for step in &table.steps {
        statements.push(format!(
            "matcher::captures::take_step(capture_table::TagStep::{step:?}, input, &mut matched, &mut registers);"
        ));
    }
    if !table.has_only_steps {
        let count = table.register_count;
        statements.push(format!(
            "matcher::captures::find_captures(&CAPTURES{action}, input, matched, &mut registers, &mut [0; {count}]);"
        ));
    }
    statements
}

/// Writes the statements that bind the captures at the start of an action. `lexer` is the action's
/// name for the lexer, and `module` is the name of the private module.
pub(super) fn bindings(
    captures: &Captures,
    action: ActionId,
    lexer: &str,
    module: &str,
    splice: &mut dyn Splice,
) -> String {
    let mut text = format!(
        " let __input = {lexer}.input; let __tags = {module}::find_captures{action}({module}::AsRef::as_ref(__input), __matched);"
    );
    let piece = format!("{module}::driver::Slice::piece");
    for (number, capture) in captures.list.iter().enumerate() {
        let span = format!("{module}::matcher::captures::span(&__tags, {number})");
        let value = if capture.is_optional {
            format!("{span}.map(|__span| {piece}(__input, __span))")
        } else {
            format!("{piece}(__input, {span}.unwrap_or_default())")
        };
        let binding = splice.tokens(&capture.binding);
        _ = write!(text, " let {binding} = {value};{}", splice.mention(capture));
    }
    text
}
