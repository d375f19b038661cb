//! Writes the states of direct code as Rust.
//!
//! `tables::direct` has decided how the states nest. Each state becomes a call that passes over its
//! run, and then a `match` on the next byte with an arm for each way on. A jump back is a `continue`,
//! and a jump forward is a `break` out of a labelled block that ends just before its target.

use super::bytes::{numbers_literal, write_constant};
use crate::automata::byte_set::ByteSet;
use crate::automata::dfa::Numbering;
use crate::runtime::grammar::{SKIP, Tables};
use crate::runtime::keyword_table::Keywords;
use crate::tables::direct::{Code, Jump, StateCode, Verdict};
use std::fmt::Write;

/// A run is skipped with vector compares if it, or what ends it, has at most this many ranges.
const MAX_VECTOR_RANGES: usize = 4;
/// Sets with more ranges are looked up.
const MAX_COMPARED_RANGES: usize = 2;
/// With this many arms the compiler builds a jump table, which needs plain patterns.
const JUMP_TABLE_ARMS: usize = 6;
/// Fewer bytes than this that are tokens by themselves are cheaper to compare than to look up.
const MIN_LONE_ARMS: usize = 3;
/// A set of this many bytes stands for any text, and not for one kind of character.
const MIN_TEXT_BYTES: u32 = 100;

/// These are the parts of the function, in order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    /// This is a loop, in which a skipped match goes on to the next and need not be returned.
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
    writer.body(code);

    // The tables stand within the function, after the code that has asked for them.
    let Writer { sets, lone_actions, .. } = writer;
    write_constant(text, "SETS", &set_tables(&sets.values));
    if !lone_actions.is_empty() {
        write_constant(text, "LONE", &lone_actions);
    }
    for (number, table) in code.keywords.iter().enumerate() {
        write_keywords(text, &format!("KEYWORDS{number}"), &table.view());
    }
    text.push_str("        }\n");
}

/// Eight sets share each table of 256 bytes, with one bit each.
fn set_tables(sets: &[ByteSet]) -> Vec<u8> {
    let mut tables = Vec::new();
    for sharing in sets.chunks(8) {
        for byte in 0..=u8::MAX {
            let mut bits = 0;
            for (bit, set) in sharing.iter().enumerate() {
                bits |= u8::from(set.contains(byte)) << bit;
            }
            tables.push(bits);
        }
    }
    tables
}

/// Declares a constant with this name, and its tables.
pub fn write_keywords(text: &mut String, name: &str, keywords: &Keywords<'_>) {
    let mut bytes = |part: &str, bytes| write_constant(text, &format!("{name}_{part}"), bytes);
    let words = bytes("WORDS", keywords.words);
    let case_bits = bytes("CASE_BITS", keywords.case_bits);
    let displacements = numbers_literal(keywords.displacements, |own| bytes("DISPLACEMENTS", own));
    let actions = numbers_literal(keywords.actions, |own| bytes("ACTIONS", own));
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
    let ascii = (0..0x80).filter(|&byte| set.contains(byte));
    let mut alternatives: Vec<String> = ascii.map(|byte: u8| byte.to_string()).collect();
    let others = set.intersection(ByteSet::range(0x80, 0xFF));
    if !others.is_empty() {
        alternatives.push(pattern(&others));
    }
    alternatives.join(" | ")
}

/// The compiler warns of a range in a pattern if earlier arms have taken all of it.
fn reachable_part(handled: ByteSet, new: ByteSet) -> ByteSet {
    if handled.ranges().len() > MAX_COMPARED_RANGES {
        return handled;
    }
    let ranges = handled.ranges().into_iter().map(|(first, last)| ByteSet::range(first, last));
    let reachable = ranges.filter(|range| !range.intersection(new).is_empty());
    reachable.fold(ByteSet::default(), ByteSet::union)
}

/// Returns the action of a byte that is a token whatever follows it, if its number fits a table of bytes.
fn lone_action(jump: &Jump) -> Option<u8> {
    let Jump::Into(target) = jump else { return None };
    let Verdict::Action(action) = target.verdict else { return None };
    let is_final = target.arms.is_empty() && target.run.is_empty();
    (is_final && action < u8::MAX.into()).then_some(action as u8)
}

fn is_plain_skip(jump: &Jump) -> bool {
    let Jump::Into(target) = jump else { return false };
    target.arms.is_empty() && target.verdict == Verdict::Action(SKIP)
}

/// A set with a blank and few other bytes is taken for white space.
fn is_blanks(bytes: &ByteSet) -> bool {
    bytes.contains(b' ') && bytes.count() < MIN_TEXT_BYTES
}

/// A set with an alphabet and few other bytes is taken for the start of a name.
fn is_letters(bytes: &ByteSet) -> bool {
    bytes.contains(b'k') && (26..MIN_TEXT_BYTES).contains(&bytes.count())
}

/// Writes the expression for the action that a state gives if the match ends there.
fn action_of(state: &StateCode) -> String {
    match state.verdict {
        Verdict::Unfinished => String::new(),
        Verdict::Action(action) => action.to_string(),
        Verdict::Word(table) => {
            format!("engines::keywords::action(&KEYWORDS{table}, input, start, at)")
        }
    }
}

/// Writes a call that passes over the bytes within the ranges, or outside them, by vector compares.
fn vector_skip(ranges: &[(u8, u8)], is_inside: bool) -> String {
    format!("runs::skip(input, at, &{ranges:?}, {is_inside})")
}

/// Chooses how to pass over a run, by how long it is likely to be. `stays` is a closure that tests
/// one byte.
fn skipping_call(state: &StateCode, stays: &str) -> String {
    const PORTABLE: &str = "engines::runs_portable";
    let run = &state.run;
    let inside = run.ranges();
    let outside = run.complement().ranges();

    // A quiet state searches for its few stops.
    if let Some(stops) = state.stops {
        let skip = vector_skip(&stops.ranges(), false);
        return format!(
            "{PORTABLE}::skip_quiet(input, at, #[inline(always)] |at| {skip}, {stays})"
        );
    }

    // With blanks and letters, the run is the body of a string or a comment, and so is long.
    let is_long = run.contains(b' ') && run.contains(b'e');
    if is_long && inside.len().min(outside.len()) <= MAX_VECTOR_RANGES {
        let is_inside = inside.len() < outside.len();
        return vector_skip(if is_inside { &inside } else { &outside }, is_inside);
    }

    // Vectors do not pay for many ranges, nor for the rest of one character.
    let has_ascii = !run.intersection(ByteSet::range(0, 0x7F)).is_empty();
    if inside.len() > MAX_VECTOR_RANGES || !has_ascii {
        return format!("{PORTABLE}::skip_while(input, at, {stays})");
    }

    // Names are long enough for vectors. Any other run, as of digits or blanks, is mostly short.
    let skip = vector_skip(&inside, true);
    if run.contains(b'k') {
        return skip;
    }
    format!("{PORTABLE}::skip_short(input, at, #[inline(always)] |at| {skip}, {stays})")
}

impl Writer<'_> {
    /// The compiler sets up all that a loop needs before it. So the first loop has only plain skips,
    /// and the second only the few states that cannot be nested.
    fn body(&mut self, code: &Code) {
        self.line("type Match = engines::engine::Match;");
        self.line("let mut start = start;");
        // Not every automaton has a use for these, or for each label.
        self.line("let _ = (runs::skip, input, mode, &mut start);");
        let (starts, others) =
            code.roots.split_at(code.roots.partition_point(|root| root.is_start));
        let entry = format!("{:?}[TABLES.entry(mode, input, start)]", code.entries);

        // Pass over what is skipped before the token.
        self.begin_token();
        self.each_root(&entry, starts, 0, Writer::plain_skips);
        self.close();

        // Match the token from its start state.
        self.part = Part::Starts;
        self.declare_cursor();
        if others.is_empty() {
            self.each_root(&entry, starts, 0, Writer::state);
            return;
        }
        self.line("let mut root: usize;");
        self.open("'starts:");
        self.each_root(&entry, starts, 0, Writer::state);
        self.close();

        // Go on from root to root.
        self.line("let _ = &mut root;");
        self.part = Part::OtherRoots;
        self.open("'_root: loop");
        self.each_root("root", others, starts.len(), Writer::state);
        self.close();
    }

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
        roots: &[StateCode],
        first: usize,
        write: fn(&mut Self, &StateCode),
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

    /// Writes the root's arms that only pass blanks or the like.
    fn plain_skips(&mut self, root: &StateCode) {
        self.open("match input.get(at)");
        for (bytes, jump) in root.arms.iter().filter(|(_, jump)| is_plain_skip(jump)) {
            let test = self.guard(bytes);
            self.arm(&test, "", jump);
        }
        self.line("_ => break 'token,");
        self.close();
    }

    /// Returns a pattern for `input.get(at)`.
    fn test(&mut self, set: &ByteSet) -> String {
        if set.ranges().len() <= MAX_COMPARED_RANGES {
            format!("Some({})", pattern(set))
        } else {
            self.guard(set)
        }
    }

    /// Returns the same as a test that the compiler does not merge into a jump table.
    fn guard(&mut self, set: &ByteSet) -> String {
        let number = self.sets.number(*set);
        format!(
            "Some(&byte) if SETS[{} + usize::from(byte)] & {} != 0",
            number / 8 * 256,
            1 << (number % 8)
        )
    }

    /// Writes a state, and after it those that its jumps forward lead to.
    fn state(&mut self, state: &StateCode) {
        if state.is_loop {
            self.open(&format!("'_loop{}: loop", state.label));
        }
        for join in state.joins.iter().rev() {
            self.open(&format!("'_before{}:", join.label));
        }
        self.run(state);
        self.choice(state);
        for join in &state.joins {
            self.close();
            self.state(join);
        }
        if state.is_loop {
            self.close();
        }
    }

    fn run(&mut self, state: &StateCode) {
        if state.run.is_empty() {
            return;
        }
        let test = self.test(&state.run);
        let stays = format!("#[inline(always)] |byte| core::matches!(Some(&byte), {test})");
        self.line(&format!("at = {};", skipping_call(state, &stays)));
    }

    /// Writes the `match` on the byte after the run.
    fn choice(&mut self, state: &StateCode) {
        let stop = self.stop(state);
        // In a stream, a run may go on in input that has not arrived.
        let may_go_on = self.streams && !state.run.is_empty();
        if state.arms.is_empty() && !may_go_on {
            return self.line(&stop);
        }
        self.open("match input.get(at)");
        self.arms(state);
        if self.streams {
            // With a guard, the last arm is reachable to the compiler even if all bytes have one.
            self.line("None if TABLES.streams => return Match::bail(start),");
        }
        self.line(&format!("_ => {{ {stop} }}"));
        self.close();
    }

    /// Returns the statements that end the match in this state.
    fn stop(&self, state: &StateCode) -> String {
        match state.verdict {
            Verdict::Unfinished => "return Match::backed_up(&TABLES, start, at, last);".to_owned(),
            Verdict::Action(SKIP) if self.part == Part::Skips => {
                "start = at; continue 'token;".to_owned()
            }
            _ => format!("return Match {{ start, end: at, action: {} }};", action_of(state)),
        }
    }

    /// Writes the arms for all the ways on.
    fn arms(&mut self, state: &StateCode) {
        let mut arms: Vec<&(ByteSet, Jump)> = state.arms.iter().collect();
        if state.is_start {
            // `plain_skips` has taken these.
            arms.retain(|(_, jump)| !is_plain_skip(jump));
            if !self.follows_guesses {
                self.take_lone_bytes(&mut arms);
            }
        }
        arms.sort_by_key(|(bytes, _)| bytes.count());

        let mut note = String::new();
        if state.may_back_up {
            note = format!("last = (at, {}); ", action_of(state));
        }
        let mut handled = ByteSet::default();
        if arms.len() >= JUMP_TABLE_ARMS {
            handled = self.take_common_arms(&mut arms, &note);
        }
        for (bytes, jump) in arms {
            // With the bytes of earlier arms added, the states of keywords all share one set.
            handled = handled.union(*bytes);
            let test = if state.arms.len() >= JUMP_TABLE_ARMS {
                format!("Some({})", single_bytes(bytes))
            } else if handled.ranges().len() < bytes.ranges().len() {
                self.test(&reachable_part(handled, *bytes))
            } else {
                self.test(bytes)
            };
            self.arm(&test, &note, jump);
        }
    }

    /// Writes the arms for blanks and for names first, and returns their bytes. They are most of any
    /// input, and a branch is cheaper than a table's jump.
    fn take_common_arms(&mut self, arms: &mut Vec<&(ByteSet, Jump)>, note: &str) -> ByteSet {
        let mut taken = ByteSet::default();
        for is_common in [is_blanks, is_letters] {
            let Some(index) = arms.iter().position(|(bytes, _)| is_common(bytes)) else { continue };
            let (bytes, jump) = arms.remove(index);
            let test = self.guard(bytes);
            self.arm(&test, note, jump);
            taken = taken.union(*bytes);
        }
        taken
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

    /// Writes one arm. `note` saves the verdict, if the match may have to back up to it.
    fn arm(&mut self, test: &str, note: &str, jump: &Jump) {
        let action = match jump {
            Jump::Into(state) => {
                self.open(&format!("{test} =>"));
                self.line(&format!("{note}at += 1;"));
                self.state(state);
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
