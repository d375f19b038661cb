//! Writes a lexer's private module: the runtime files that it needs, and its tables.

use super::direct;
use super::template::Template;
use crate::runtime::tables::{Folded, Numbers, Tables};
use crate::spec::{Notation, Spec};
use crate::tables::Program;
use std::fmt::Write;

macro_rules! runtime_files {
    ($($name:literal $($feature:literal)?,)*) => {
        /// Each file's name, its text, and the feature that needs it unless all lexers do.
        const RUNTIME: &[(&str, &str, &[&str])] =
            &[$(($name, include_str!(concat!("../runtime/", $name, ".rs")), &[$($feature)?]),)*];
    };
}

runtime_files! {
    "context",
    "engine",
    "error",
    "failures",
    "heap" "alloc",
    "history" "history",
    "inline" "no_alloc",
    "lanes" "table",
    "lines",
    "longest",
    "outcome",
    "output" "echo",
    "pace" "table",
    "position",
    "queue" "table",
    "reader" "reader",
    "runs_portable" "direct",
    "runs_sse2" "sse2",
    "scanner",
    "serial" "serial",
    "steer",
    "stream" "streams",
    "table" "table",
    "tables",
    "textbook",
    "trace" "debug",
}

const HAS_SSE2: &str = r#"all(target_arch = "x86_64", target_feature = "sse2")"#;

pub fn write(spec: &Spec, program: &Program, template: &Template) -> String {
    let mut text = template.fill(include_str!("templates/module.rs.in"));
    // Nobody reads the macro's output, so it is spared the layout.
    let is_read = spec.notation == Notation::Lex;
    for (name, file, _) in
        RUNTIME.iter().filter(|file| file.2.iter().all(|feature| template.has(feature)))
    {
        let condition =
            if *name == "runs_sse2" { format!("    #[cfg({HAS_SSE2})]\n") } else { String::new() };
        _ = writeln!(text, "\n{condition}    pub mod {name} {{");
        if is_read {
            // In edition 2015 a `use` path begins at the crate's root.
            let file = file
                .replace("use core::", "use super::core::")
                .replace("use std::", "use self::std::");
            text.extend(
                file.lines()
                    .flat_map(|line| [if line.is_empty() { "" } else { "        " }, line, "\n"]),
            );
        } else {
            text.push_str(file);
        }
        text.push_str("    }\n");
    }
    write_tables(&mut text, &program.tables());
    if let Some(code) = &program.code {
        direct::write(&mut text, code, &program.tables());
    }
    text + "}\n"
}

fn write_tables(text: &mut String, tables: &Tables<'_>) {
    let Tables {
        text: is_text,
        streams,
        skips_bom,
        has_line_anchors,
        looks_ahead,
        remembers_failures,
        ..
    } = tables;
    let Tables { patience, mode_count, word_start, row_count, folded, .. } = tables;
    let mut statics = String::new();
    let mut bytes =
        |name: &str, bytes: &[u8]| write_bytes(&mut statics, &name.to_uppercase(), bytes);
    let (classes, cells) = (bytes("classes", tables.classes), bytes("cells", folded.cells));
    let mut numbers = |name: &str, numbers: Numbers<'_>| {
        format!(
            "tables::Numbers {{ width: {}, bytes: {} }}",
            numbers.width,
            bytes(name, numbers.bytes)
        )
    };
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
    let Folded { first_limit, column_length, undecided, .. } = folded;
    _ = write!(
        text,
        "
    const TABLES: tables::Tables<'static> = tables::Tables {{
        text: {is_text},
        streams: {streams},
        skips_bom: {skips_bom},
        has_line_anchors: {has_line_anchors},
        looks_ahead: {looks_ahead},
        remembers_failures: {remembers_failures},
        patience: {patience},
        mode_count: {mode_count},
        word_start: {word_start},
        classes: {classes},
        row_count: {row_count},
{fields}        folded: tables::Folded {{
            columns: &COLUMNS,
            cells: {cells},
            column_length: {column_length},
            first_limit: {first_limit},
            undecided: {undecided:?},
            starts: {folded_starts},
        }},
    }};

    static COLUMNS: [u32; 256] = [{columns}];
{statics}"
    );
}

/// Declares the bytes, unless they are few, and returns an expression for them.
pub fn write_bytes(text: &mut String, name: &str, bytes: &[u8]) -> String {
    const HEX: &[u8; 16] = b"0123456789abcdef";
    const PER_LINE: usize = 22;
    // The compiler folds a short literal into the code that reads it.
    if bytes.len() <= 16 {
        return format!("&{bytes:?}");
    }
    let mut escaped = Vec::with_capacity(5 * bytes.len());
    for line in bytes.chunks(PER_LINE) {
        escaped.extend_from_slice(b"\\\n        ");
        let start = escaped.len();
        escaped.resize(start + 4 * line.len(), b'x');
        let (slots, mut index) = (&mut escaped[start..], 0);
        // Plain indexing, since the macro runs this unoptimized over the largest tables.
        while index < line.len() {
            let byte = line[index] as usize;
            (slots[4 * index], slots[4 * index + 2], slots[4 * index + 3]) =
                (b'\\', HEX[byte / 16], HEX[byte % 16]);
            index += 1;
        }
    }
    let escaped = String::from_utf8(escaped).unwrap_or_default();
    _ = write!(text, "\n    static {name}: [u8; {}] = *b\"{escaped}\";\n", bytes.len());
    format!("&{name}")
}
