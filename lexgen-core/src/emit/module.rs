//! Writes a lexer's private module: the runtime files that it needs, and its tables.

use super::bytes::{Declare, numbers_literal, write_bytes, write_packed};
use super::features::Feature;
use super::template::Template;
use super::{captures, direct, runtime_files};
use crate::runtime::grammar::{Actions, Folded, Numbers, Tables};
use crate::spec::ActionId;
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

/// The tables and the code of the automaton, for a type named `Rules`.
pub fn write_grammar(text: &mut String, program: &Program, declare: Declare) {
    text.push_str(GRAMMAR);
    write_tables(text, &program.tables(), declare);
    let function = if program.tables().has_blocks() { "one_lane" } else { "textbook" };
    let signature = "(&self, input: &[u8], mode: u16, start: usize) -> engines::engine::Match";
    let call = format!(
        "{{\n            engines::{function}::{function}(&TABLES, input, mode, start)\n        }}"
    );
    let scan = format!("#[inline(always)]\n        fn scan{signature}");
    // Unoptimized, each inlined copy of direct code would take tens of kilobytes of stack.
    let direct_scan =
        scan.replacen("inline(always)", "cfg_attr(not(debug_assertions), inline(always))", 1);
    _ = writeln!(text, "\n    impl engines::engine::Scan for Rules {{");
    _ = writeln!(text, "        #[inline(always)]\n        fn scan_by_table{signature} {call}\n");
    match &program.code {
        None => _ = writeln!(text, "        {scan} {call}"),
        Some(code) => {
            // Unoptimized, states as code are no faster than a table, and take longer to compile.
            if !program.is_engine_named() {
                let call = call.replacen('{', "{\n            let _ = runs::skip;", 1);
                _ = writeln!(text, "        #[cfg(debug_assertions)]\n        {scan} {call}\n");
                _ = writeln!(text, "        #[cfg(not(debug_assertions))]");
            }
            direct::write(text, &direct_scan, code, &program.tables());
        }
    }
    text.push_str("    }\n");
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
        has_small_code max_empty_matches mode_count word_start row_count)
}

fn write_tables(text: &mut String, tables: &Tables<'_>, declare: Declare) {
    let (folded, scalars) = (&tables.folded, scalar_fields(tables));
    let mut statics = String::new();
    let mut bytes = |name: &str, bytes: &[u8]| declare(&mut statics, &name.to_uppercase(), bytes);
    let (classes, cells) = (bytes("classes", tables.classes), bytes("cells", folded.cells));
    let one_byte_actions = bytes("one_byte_actions", tables.one_byte_actions);
    let lookahead = bytes("lookahead", tables.actions.lookahead);
    let mut numbers =
        |name: &str, numbers: Numbers<'_>| numbers_literal(numbers, |own| bytes(name, own));
    let folded_starts = numbers("folded_starts", folded.starts);
    let mut fields = String::new();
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
    let row = |offsets: &[u32]| {
        format!("\n        {},", offsets.iter().map(u32::to_string).collect::<Vec<_>>().join(", "))
    };
    let columns = if folded.cells.is_empty() {
        "0; 256".to_owned()
    } else {
        folded.columns.chunks(8).map(row).collect::<String>() + "\n    "
    };
    let Folded {
        first_limit,
        column_length,
        skipped,
        shortest_input,
        has_direct_code,
        undecided,
        ..
    } = folded;
    let Actions {
        simple_count,
        constant_count,
        first_changing_mode,
        has_pre_action,
        is_filter,
        ..
    } = tables.actions;
    _ = write!(
        text,
        "
    const TABLES: grammar::Tables<'static> = grammar::Tables {{
{scalars}        classes: {classes},
        one_byte_actions: {one_byte_actions},
{fields}        folded: grammar::Folded {{
            columns: &COLUMNS,
            cells: {cells},
            column_length: {column_length},
            first_limit: {first_limit},
            skipped: {skipped:?},
            shortest_input: {shortest_input},
            has_direct_code: {has_direct_code},
            undecided: {undecided:?},
            starts: {folded_starts},
        }},
        actions: grammar::Actions {{
            simple_count: {simple_count},
            constant_count: {constant_count},
            first_changing_mode: {first_changing_mode},
            has_pre_action: {has_pre_action},
            is_filter: {is_filter},
            lookahead: {lookahead},
        }},
    }};

    static COLUMNS: [u32; 256] = [{columns}];
{statics}"
    );
}
