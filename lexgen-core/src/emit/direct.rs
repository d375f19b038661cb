//! Writes the states of direct code as Rust.

use super::bytes::{numbers_literal, write_constant};
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::Numbering;
use crate::runtime::grammar::{SKIP, Tables};
use crate::runtime::keyword_table::Keywords;
use crate::tables::direct::{Code, Jump, Place, Verdict};
use std::fmt::Write;

/// A run is skipped with vector compares if it, or what ends it, has at most this many ranges.
const MAX_VECTOR_RANGES: usize = 4;
/// Sets with more ranges are looked up.
const MAX_COMPARED_RANGES: usize = 2;
/// With this many arms the compiler builds a jump table, which needs plain patterns.
const JUMP_TABLE_ARMS: usize = 6;
/// Fewer bytes than this that are tokens by themselves are cheaper to compare than to look up.
const MIN_LONE_ARMS: usize = 3;

/// The parts of the function, in order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// A loop, in which a skipped match goes on to the next and need not be returned.
    Skips,
    Starts,
    OtherRoots,
}

struct Writer<'w> {
    text: &'w mut String,
    sets: Numbering<ByteSet>,
    streams: bool,
    /// The bitmap engine runs first, and leaves this code few tokens of one byte.
    follows_guesses: bool,
    /// For each start state that has one, this holds a table with the action of each lone byte.
    lone_actions: Vec<u8>,
    part: Part,
}

/// Writes the function `Scan::scan`, whose first line is `head`.
pub fn write(text: &mut String, head: &str, code: &Code, tables: &Tables<'_>) {
    let mut writer = Writer {
        text,
        sets: Numbering::beginning_with([]),
        streams: tables.streams,
        follows_guesses: tables.pieces.are_used(),
        lone_actions: Vec::new(),
        part: Part::Skips,
    };
    writer.open(head);
    writer.line("type Match = engines::engine::Match;");
    writer.line("let mut start = start;");
    // Not every automaton has a use for these, or for each label.
    writer.line("let _ = (runs::skip, input, mode, &mut start);");
    let (starts, others) = code.roots.split_at(code.roots.partition_point(|root| root.is_start));
    let entry = format!("{:?}[TABLES.entry(mode, input, start)]", code.entries);
    // The compiler sets up all that a loop needs before it. So the first loop has only plain skips,
    // and the second only the few states that cannot be nested.
    writer.begin_token();
    writer.each_root(&entry, starts, 0, Writer::plain_skips);
    writer.close();
    writer.part = Part::Starts;
    writer.declare_cursor();
    if others.is_empty() {
        writer.each_root(&entry, starts, 0, Writer::place);
    } else {
        writer.line("let mut root: usize;");
        writer.open("'starts:");
        writer.each_root(&entry, starts, 0, Writer::place);
        writer.close();
        writer.line("let _ = &mut root;");
        writer.part = Part::OtherRoots;
        writer.open("'_root: loop");
        writer.each_root("root", others, starts.len(), Writer::place);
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
    let lone_actions = writer.lone_actions;
    write_constant(text, "SETS", &table);
    if !lone_actions.is_empty() {
        write_constant(text, "LONE", &lone_actions);
    }
    for (number, table) in code.keywords.iter().enumerate() {
        write_keywords(text, &format!("KEYWORDS{number}"), &table.view());
    }
    text.push_str("        }\n");
}

/// Declares a constant with this name, and its tables.
pub fn write_keywords(text: &mut String, name: &str, keywords: &Keywords<'_>) {
    let mut bytes = |part: &str, bytes| write_constant(text, &format!("{name}_{part}"), bytes);
    let (words, case_bits) =
        (bytes("WORDS", keywords.words), bytes("CASE_BITS", keywords.case_bits));
    let [displacements, actions] =
        [("DISPLACEMENTS", keywords.displacements), ("ACTIONS", keywords.actions)]
            .map(|(name, numbers)| numbers_literal(numbers, |own| bytes(name, own)));
    let Keywords { multiplier, ignores_case, hashes_all, slot_count, .. } = keywords;
    _ = writeln!(
        text,
        "
    const {name}: keyword_table::Keywords<'static> = keyword_table::Keywords {{
        multiplier: {multiplier:#X},
        ignores_case: {ignores_case},
        hashes_all: {hashes_all},
        slot_count: {slot_count},
        words: {words},
        case_bits: {case_bits},
        displacements: {displacements},
        actions: {actions},
    }};"
    );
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

/// The compiler tests ranges one after another, outside its jump table. That will do beyond ASCII.
fn single_bytes(set: &ByteSet) -> String {
    let ascii = (0..0x80).filter(|&byte| set.contains(byte)).map(|byte: u8| byte.to_string());
    let others = pattern(&set.intersection(ByteSet::range(0x80, 0xFF)));
    ascii.chain(Some(others).filter(|it| !it.is_empty())).collect::<Vec<_>>().join(" | ")
}

/// The compiler warns of a range in a pattern if earlier arms have taken all of it.
fn reachable_part(handled: ByteSet, new: ByteSet) -> ByteSet {
    if handled.ranges().len() > MAX_COMPARED_RANGES {
        return handled;
    }
    let ranges = handled.ranges().into_iter().map(|(first, last)| ByteSet::range(first, last));
    let reachable = ranges.filter(|range| range.intersection(new).count() > 0);
    reachable.fold(ByteSet::default(), ByteSet::union)
}

/// The action of a byte that is a token whatever follows it, if its number fits a table of bytes.
fn lone_action(jump: &Jump) -> Option<u8> {
    let Jump::Into(target) = jump else { return None };
    let Verdict::Action(action) = target.verdict else { return None };
    let is_final = target.arms.is_empty() && target.run.is_empty();
    (is_final && action < u8::MAX.into()).then_some(action as u8)
}

fn is_plain_skip(jump: &Jump) -> bool {
    matches!(jump, Jump::Into(it) if it.arms.is_empty() && it.verdict == Verdict::Action(SKIP))
}

impl Writer<'_> {
    fn line(&mut self, line: &str) {
        // States nest deeply, and indentation would be most of the text.
        _ = writeln!(self.text, "{line}");
    }

    fn open(&mut self, head: &str) {
        self.line(&format!("{head} {{"));
    }

    fn close(&mut self) {
        self.line("}");
    }

    fn begin_token(&mut self) {
        self.open("'token: loop");
        self.line("if false { continue 'token; }");
        self.declare_cursor();
    }

    fn declare_cursor(&mut self) {
        self.line("let (mut at, mut last) = (start, (start, grammar::UNMATCHED));");
        self.line("let _ = (&mut at, &mut last);");
    }

    /// Chooses among roots by the value of `number`, which is `first` for the first of them.
    fn each_root(
        &mut self,
        number: &str,
        roots: &[Place],
        first: usize,
        write: fn(&mut Self, &Place),
    ) {
        if let [root] = roots {
            return write(self, root);
        }
        self.open(&format!("match {number}"));
        for (index, root) in roots.iter().enumerate() {
            let is_last = index + 1 == roots.len();
            self.open(&if is_last { "_ =>".to_owned() } else { format!("{} =>", first + index) });
            write(self, root);
            self.close();
        }
        self.close();
    }

    /// The root's arms that only pass blanks or the like.
    fn plain_skips(&mut self, root: &Place) {
        self.open("match input.get(at)");
        for (bytes, jump) in root.arms.iter().filter(|arm| is_plain_skip(&arm.1)) {
            let test = self.guard(bytes);
            self.arm(&test, "", jump);
        }
        self.line("_ => break 'token,");
        self.close();
    }

    /// A pattern for `input.get(at)`.
    fn test(&mut self, set: &ByteSet) -> String {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            format!("Some({})", pattern(set))
        } else {
            self.guard(set)
        }
    }

    /// The same, as a test that the compiler does not merge into a jump table.
    fn guard(&mut self, set: &ByteSet) -> String {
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
        self.run(&place.run, place.stops);
        self.choice(place);
        for join in &place.joins {
            self.close();
            self.place(join);
        }
        if place.is_loop {
            self.close();
        }
    }

    fn run(&mut self, run: &ByteSet, stops: Option<ByteSet>) {
        if run.count() == 0 {
            return;
        }
        let (inside, outside) = (run.ranges(), run.complement().ranges());
        let stays =
            format!("#[inline(always)] |byte| core::matches!(Some(&byte), {})", self.test(run));
        // With blanks and letters, it is the body of a string or a comment.
        let is_long = run.contains(b' ') && run.contains(b'e');
        let call = if let Some(stops) = stops {
            let skip = format!(
                "#[inline(always)] |at| runs::skip(input, at, &{:?}, false)",
                stops.ranges()
            );
            format!("engines::runs_portable::skip_quiet(input, at, {skip}, {stays})")
        } else if is_long && inside.len().min(outside.len()) <= MAX_VECTOR_RANGES {
            let is_inside = inside.len() < outside.len();
            format!(
                "runs::skip(input, at, &{:?}, {is_inside})",
                if is_inside { inside } else { outside }
            )
        } else if inside.len() > MAX_VECTOR_RANGES
            || run.intersection(ByteSet::range(0, 0x7F)).count() == 0
        {
            format!("engines::runs_portable::skip_while(input, at, {stays})")
        } else if run.contains(b'k') {
            format!("runs::skip(input, at, &{inside:?}, true)")
        } else {
            let skip = format!("#[inline(always)] |at| runs::skip(input, at, &{inside:?}, true)");
            format!("engines::runs_portable::skip_short(input, at, {skip}, {stays})")
        };
        self.line(&format!("at = {call};"));
    }

    fn choice(&mut self, place: &Place) {
        let action = match place.verdict {
            Verdict::Unfinished => String::new(),
            Verdict::Action(action) => action.to_string(),
            Verdict::Word(table) => {
                format!("engines::keywords::action(&KEYWORDS{table}, input, start, at)")
            }
        };
        let stop = match place.verdict {
            Verdict::Unfinished => "return Match::backed_up(&TABLES, start, at, last);".to_owned(),
            Verdict::Action(SKIP) if self.part == Part::Skips => {
                "start = at; continue 'token;".to_owned()
            }
            _ => format!("return Match {{ start, end: at, action: {action} }};"),
        };
        let note =
            if place.may_back_up { format!("last = (at, {action}); ") } else { String::new() };
        if place.arms.is_empty() && (place.run.count() == 0 || !self.streams) {
            return self.line(&stop);
        }
        self.open("match input.get(at)");
        let mut arms: Vec<&(ByteSet, Jump)> = place.arms.iter().collect();
        // `plain_skips` has taken these.
        arms.retain(|arm| !(place.is_start && is_plain_skip(&arm.1)));
        if place.is_start && !self.follows_guesses {
            self.take_lone_bytes(&mut arms);
        }
        arms.sort_by_key(|arm| arm.0.count());
        let mut handled = ByteSet::default();
        if arms.len() >= JUMP_TABLE_ARMS {
            // Names and blanks are most of any input, and a branch is cheaper than a table's jump.
            for probe in [b' ', b'k'] {
                let is_common = |arm: &&(ByteSet, Jump)| {
                    arm.0.contains(probe)
                        && (probe == b' ' || arm.0.count() >= 26)
                        && arm.0.count() < 100
                };
                if let Some((bytes, jump)) =
                    arms.iter().position(is_common).map(|at| arms.remove(at))
                {
                    let test = self.guard(bytes);
                    self.arm(&test, &note, jump);
                    handled = handled.union(*bytes);
                }
            }
        }
        for (bytes, jump) in &arms {
            // With the bytes of earlier arms added, the states of keywords all share one set.
            handled = handled.union(*bytes);
            let test = if place.arms.len() >= JUMP_TABLE_ARMS {
                format!("Some({})", single_bytes(bytes))
            } else if handled.ranges().len() < bytes.ranges().len() {
                self.test(&reachable_part(handled, *bytes))
            } else {
                self.test(bytes)
            };
            self.arm(&test, &note, jump);
        }
        if self.streams {
            // With a guard, the last arm is reachable to the compiler even if all bytes have one.
            self.line("None if TABLES.streams => return Match::bail(start),");
        }
        self.line(&format!("_ => {{ {stop} }}"));
        self.close();
    }

    /// Replaces the arms for the bytes that are tokens by themselves with one arm, which finds the
    /// action in a table. One branch is cheaper than a jump to each byte's code.
    fn take_lone_bytes(&mut self, arms: &mut Vec<&(ByteSet, Jump)>) {
        if arms.iter().filter(|(_, jump)| lone_action(jump).is_some()).count() < MIN_LONE_ARMS {
            return;
        }
        let offset = self.lone_actions.len();
        self.lone_actions.resize(offset + 256, u8::MAX);
        for (bytes, jump) in arms.iter() {
            let Some(action) = lone_action(jump) else { continue };
            for byte in bytes.bytes() {
                self.lone_actions[offset + usize::from(byte)] = action;
            }
        }
        arms.retain(|(_, jump)| lone_action(jump).is_none());
        let action = format!("LONE[{offset} + usize::from(byte)]");
        let found = format!("Match {{ start, end: at + 1, action: {action}.into() }}");
        self.line(&format!("Some(&byte) if {action} != 255 => return {found},"));
    }

    fn arm(&mut self, test: &str, note: &str, jump: &Jump) {
        let action = match jump {
            Jump::Into(place) => {
                self.open(&format!("{test} =>"));
                self.line(&format!("{note}at += 1;"));
                self.place(place);
                return self.close();
            }
            Jump::Forward(label) => format!("at += 1; break '_before{label};"),
            Jump::Back(label) => format!("at += 1; continue '_loop{label};"),
            Jump::Root(root) if self.part == Part::Starts => {
                format!("at += 1; root = {root}; break 'starts;")
            }
            Jump::Root(root) => format!("at += 1; root = {root}; continue '_root;"),
            Jump::Bail => {
                return self.line(&format!("{test} => return Match::unfinished(start),"));
            }
        };
        self.line(&format!("{test} => {{ {note}{action} }}"));
    }
}
