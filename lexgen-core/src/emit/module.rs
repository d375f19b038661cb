//! Writes a lexer's private module: the runtime files that it needs, and its tables.

use super::bytes::{Declare, numbers_literal, write_bytes, write_packed};
use super::features::Feature;
use super::template::Template;
use super::{captures, direct, runtime_files};
use crate::runtime::grammar::{Actions, Numbers, Pieces, Tables};
use crate::spec::ActionId;
use crate::tables::keywords::KeywordTable;
use crate::tables::{Program, captures::OwnedCaptureTable};
use std::fmt::Write;

pub fn write(
    program: &Program,
    capture_tables: &[(ActionId, OwnedCaptureTable)],
    template: &Template,
) -> String {
    let mut text = template.fill(include_str!("templates/module.rs.in"));
    text += &runtime_files::for_lexer(&template.features);
    let declare = if template.features.has(Feature::File) { write_packed } else { write_bytes };
    write_grammar(&mut text, program, declare);
    for (action, table) in capture_tables {
        captures::write_table(&mut text, *action, table, declare);
    }
    text + "}\n"
}

/// Writes the tables and the code of the automaton, for a type named `Rules`.
pub fn write_grammar(text: &mut String, program: &Program, declare: Declare) {
    text.push_str(GRAMMAR);
    // Unoptimized, the fast engines are no faster than the table, and take longer to compile.
    let is_optional = !program.is_engine_named();
    write_tables(text, &program.tables(), is_optional, declare);
    text.push_str("\n    impl engines::engine::Scan for Rules {\n");
    write_scan(text, program, is_optional);
    if let Some(pieces) = program.pieces.as_ref().filter(|pieces| !pieces.words.is_empty()) {
        write_word_action(text, &pieces.words);
    }
    text.push_str("    }\n");
}

/// With `is_optional`, the table stands in for direct code while debug assertions are on.
fn write_scan(text: &mut String, program: &Program, is_optional: bool) {
    let head = "fn scan(&self, input: &[u8], mode: u16, start: usize) -> engines::engine::Match";
    let by_table = format!(
        "        #[inline(always)]
        {head} {{
            engines::textbook::textbook(&TABLES, input, mode, start)
        }}\n"
    );
    let Some(code) = &program.code else { return text.push_str(&by_table) };
    if is_optional {
        _ = writeln!(text, "        #[cfg(debug_assertions)]\n{by_table}");
        _ = writeln!(text, "        #[cfg(not(debug_assertions))]");
    }
    // Unoptimized, each inlined copy of direct code would take tens of kilobytes of stack.
    _ = writeln!(text, "        #[cfg_attr(not(debug_assertions), inline(always))]");
    direct::write(text, head, code, &program.tables());
}

/// Writes the method with which the bitmap engine tells a keyword from any other name.
fn write_word_action(text: &mut String, tables: &[KeywordTable]) {
    text.push_str(
        "
        #[inline(always)]
        fn word_action(&self, table: u16, bytes: u128, length: usize) -> u16 {",
    );
    let mut arms = String::new();
    for (number, table) in tables.iter().enumerate() {
        direct::write_keywords(text, &format!("WORDS{number}"), &table.view());
        let is_last = number + 1 == tables.len();
        let pattern = if is_last { "_".to_owned() } else { number.to_string() };
        let call = format!("engines::keywords::look_up(&WORDS{number}, bytes, length)");
        _ = writeln!(arms, "                {pattern} => {call},");
    }
    _ = writeln!(text, "            match table {{\n{arms}            }}\n        }}");
}

const GRAMMAR: &str = "
    impl grammar::Grammar for Rules {
        #[inline(always)]
        fn tables(&self) -> &grammar::Tables<'_> {
            &TABLES
        }
    }
";

fn scalar_fields(tables: &Tables<'_>) -> String {
    macro_rules! fields {
        ($($name:ident)*) => {
            [$(format!("        {}: {},\n", stringify!($name), tables.$name)),*].concat()
        };
    }
    fields!(text streams has_history rejects skips_bom has_any_line_ends keeps_source
        has_line_anchors has_special_anchors looks_ahead remembers_failures has_long_errors
        max_empty_matches mode_count word_start row_count)
}

/// With `is_optional`, the bitmap engine is off while debug assertions are on.
fn write_tables(text: &mut String, tables: &Tables<'_>, is_optional: bool, declare: Declare) {
    let mut statics = String::new();
    let mut bytes = |name: &str, bytes: &[u8]| declare(&mut statics, &name.to_uppercase(), bytes);
    let classes = bytes("classes", tables.classes);
    let lookahead = bytes("lookahead", tables.actions.lookahead);
    let mut cells = bytes("cells", tables.pieces.cells);
    if is_optional && tables.pieces.are_used() {
        cells = format!("if core::cfg!(debug_assertions) {{ &[] }} else {{ {cells} }}");
    }
    let mut numbers =
        |name: &str, numbers: Numbers<'_>| numbers_literal(numbers, |own| bytes(name, own));
    let modes = numbers("modes", tables.pieces.modes);
    let mut fields = scalar_fields(tables);
    for (name, array) in [
        ("rows", tables.rows),
        ("packing", tables.packing),
        ("exceptions", tables.exceptions),
        ("starts", tables.starts),
        ("verdicts", tables.verdicts),
        ("accepts", tables.accepts),
        ("candidates", tables.candidates),
        ("branches", tables.branches),
        ("end_actions", tables.end_actions),
        ("unmatched_actions", tables.unmatched_actions),
    ] {
        _ = writeln!(fields, "        {name}: {},", numbers(name, array));
    }
    let Pieces { name, blank, skips_blanks, has_open_blanks, word_table_count, .. } = tables.pieces;
    let Actions { simple_count, constant_count, has_pre_action, is_filter, .. } = tables.actions;
    _ = write!(
        text,
        "
    const TABLES: grammar::Tables<'static> = grammar::Tables {{
{fields}        classes: {classes},
        pieces: grammar::Pieces {{
            name: &{name:?},
            blank: &{blank:?},
            skips_blanks: {skips_blanks},
            has_open_blanks: {has_open_blanks},
            word_table_count: {word_table_count},
            modes: {modes},
            cells: {cells},
        }},
        actions: grammar::Actions {{
            simple_count: {simple_count},
            constant_count: {constant_count},
            has_pre_action: {has_pre_action},
            is_filter: {is_filter},
            lookahead: {lookahead},
        }},
    }};
{statics}"
    );
}
