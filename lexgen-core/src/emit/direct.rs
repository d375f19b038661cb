//! Writes the `direct` engine's states as Rust.

use super::bytes::write_bytes;
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::Numbering;
use crate::runtime::grammar::{BAIL, SKIP, Tables};
use crate::tables::direct::{Code, Jump, Place};
use std::fmt::Write;

/// A run is skipped with vector compares if it, or what ends it, has at most this many ranges.
const MOST_VECTOR_RANGES: usize = 4;
/// Sets with more ranges are looked up.
const MOST_COMPARED_RANGES: usize = 2;
/// With this many arms the compiler builds a jump table, which needs plain patterns.
const JUMP_TABLE_ARMS: usize = 6;

struct Writer<'w> {
    text: &'w mut String,
    depth: usize,
    sets: Numbering<ByteSet>,
    streams: bool,
}

pub fn write(text: &mut String, code: &Code, tables: &Tables<'_>) {
    let mut writer =
        Writer { text, depth: 1, sets: Numbering::beginning_with([]), streams: tables.streams };
    writer.text.push('\n');
    writer.open("impl engines::serial::Scan for Rules");
    writer.line("#[inline(always)]");
    writer.open(
        "fn scan(&self, input: &[u8], mode: u16, mut start: usize) -> engines::engine::Match",
    );
    // Not every automaton has a use for these, or for each label.
    writer.line("let _ = (runs::skip, input, mode, &mut start);");
    writer.open("'token: loop");
    writer.line("if false { continue 'token; }");
    writer.line("let mut at = start;");
    writer.line("let _ = &mut at;");
    if let [root] = &code.roots[..] {
        writer.place(root);
    } else {
        writer
            .line(&format!("let mut root = {:?}[TABLES.entry(mode, input, start)];", code.entries));
        writer.line("let _ = &mut root;");
        writer.open("'_root: loop");
        writer.open("match root");
        for (number, root) in code.roots.iter().enumerate() {
            writer.open(&if number + 1 == code.roots.len() {
                "_ =>".to_owned()
            } else {
                format!("{number} =>")
            });
            writer.place(root);
            writer.close();
        }
    }
    while writer.depth > 1 {
        writer.close();
    }
    // Eight sets share each table of 256 bytes.
    let bits = |sets: &[ByteSet], byte: u8| {
        sets.iter().rev().fold(0, |bits, set| bits << 1 | u8::from(set.contains(byte)))
    };
    let table: Vec<u8> = writer
        .sets
        .values
        .chunks(8)
        .flat_map(|sets| (0..=u8::MAX).map(move |byte| bits(sets, byte)))
        .collect();
    write_bytes(text, "SETS", &table);
}

fn pattern(set: &ByteSet) -> String {
    let range = |&(low, high): &(u8, u8)| {
        if low == high {
            format!("b'{}'", low.escape_ascii())
        } else {
            format!("b'{}'..=b'{}'", low.escape_ascii(), high.escape_ascii())
        }
    };
    set.ranges().iter().map(range).collect::<Vec<_>>().join(" | ")
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        _ = writeln!(self.text, "{}{line}", "    ".repeat(self.depth));
    }

    fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
        self.depth += 1;
    }

    fn close(&mut self) {
        self.depth -= 1;
        self.line("}");
    }

    /// A pattern for `input.get(at)`.
    fn test(&mut self, set: &ByteSet, may_look_up: bool) -> String {
        if !may_look_up || set.ranges().len() <= MOST_COMPARED_RANGES {
            return format!("Some({})", pattern(set));
        }
        let number = self.sets.number(*set);
        format!(
            "Some(&byte) if SETS[{} + usize::from(byte)] & {} != 0",
            number / 8 * 256,
            1 << (number % 8)
        )
    }

    fn place(&mut self, place: &Place) {
        if place.is_loop {
            self.open(&format!("'_loop{}: loop", place.label));
        }
        for join in place.joins.iter().rev() {
            self.open(&format!("'_before{}:", join.label));
        }
        self.run(&place.run);
        self.choice(place);
        for join in &place.joins {
            self.close();
            self.place(join);
        }
        if place.is_loop {
            self.close();
        }
    }

    fn run(&mut self, run: &ByteSet) {
        if run.count() == 0 {
            return;
        }
        let (inside, outside) = (run.ranges(), run.complement().ranges());
        let is_inside =
            inside.len() <= outside.len() && run.count() < 128 || inside.len() < outside.len();
        let ranges = if is_inside { inside } else { outside };
        let test = self.test(run, true);
        let skip = |module| format!("at = {module}::skip(input, at, &{ranges:?}, {is_inside});");
        if ranges.len() > MOST_VECTOR_RANGES {
            self.line(&format!("while matches!(input.get(at), {test}) {{ at += 1; }}"));
        } else if run.count() > 128 {
            self.line(&skip("runs"));
        } else {
            // Runs of a narrow set are mostly short. A predicted branch has no latency, and a word
            // has less than a vector.
            for _ in 0..2 {
                self.open(&format!("if matches!(input.get(at), {test})"));
                self.line("at += 1;");
            }
            self.line(&skip("engines::runs_portable"));
            self.close();
            self.close();
        }
    }

    fn choice(&mut self, place: &Place) {
        let stop = match place.verdict {
            BAIL => "return engines::engine::Match::bail(start);".to_owned(),
            SKIP => "start = at; continue 'token;".to_owned(),
            action => {
                format!("return engines::engine::Match {{ start, end: at, action: {action} }};")
            }
        };
        if place.arms.is_empty() && (place.run.count() == 0 || !self.streams) {
            return self.line(&stop);
        }
        self.open("match input.get(at)");
        let mut arms: Vec<&(ByteSet, Jump)> = place.arms.iter().collect();
        arms.sort_by_key(|arm| arm.0.count());
        let mut handled = ByteSet::default();
        for (bytes, jump) in &arms {
            // With the bytes of earlier arms added, the states of keywords all share one set.
            handled = handled.union(*bytes);
            let simpler =
                if handled.ranges().len() < bytes.ranges().len() { &handled } else { bytes };
            let test = self.test(simpler, arms.len() < JUMP_TABLE_ARMS);
            self.arm(&test, jump);
        }
        if self.streams {
            self.line("None => return engines::engine::Match::bail(start),");
        }
        if !self.streams || handled.count() < 256 {
            self.line(&format!("_ => {{ {stop} }}"));
        }
        self.close();
    }

    fn arm(&mut self, test: &str, jump: &Jump) {
        let action = match jump {
            Jump::Into(place) => {
                self.open(&format!("{test} =>"));
                self.line("at += 1;");
                self.place(place);
                return self.close();
            }
            Jump::Forward(label) => format!("at += 1; break '_before{label};"),
            Jump::Back(label) => format!("at += 1; continue '_loop{label};"),
            Jump::Root(root) => format!("at += 1; root = {root}; continue '_root;"),
            Jump::Bail => "return engines::engine::Match::bail(start);".to_owned(),
        };
        self.line(&format!("{test} => {{ {action} }}"));
    }
}
