//! The tables that describe a lexer, and how to read them.

/// The state that accepts nothing and never leaves.
pub const DEAD: u32 = 0;

pub const BOM: &[u8] = "\u{FEFF}".as_bytes();

// The codes that the scanner returns in place of an action's number.

/// From here on, each code stands for a table of keywords. The scanner never returns one.
pub const FIRST_WORD_TABLE: u16 = 0xFF00;
/// This asks the generated code to run the pre-action. The scanner never returns it.
pub const PRE_ACTION: u16 = 0xFFF9;
/// Nothing is left, or nothing more can be decided until more input arrives.
pub const STOP: u16 = 0xFFFA;
/// The span holds one character that no rule matches.
pub const UNMATCHED: u16 = 0xFFFB;
/// The scanner has an error to report.
pub const FAULT: u16 = 0xFFFC;
/// This is the verdict of a state that accepts nothing, or of a scan that gave up early. The
/// scanner never returns it.
pub const UNFINISHED: u16 = 0xFFFD;
/// A fast engine could not decide; the general matcher must.
pub const BAIL: u16 = 0xFFFE;
/// The match's action does nothing.
pub const SKIP: u16 = 0xFFFF;

/// Actions that have state to count by may give back all that they matched this often in a row.
pub const MAX_EMPTY_MATCHES: usize = 1 << 16;

/// Without an allocator, a list holds this many entries, and a message this many bytes.
pub const INLINE_CAPACITY: usize = 64;

/// Little-endian numbers of one width. Byte strings compile far faster than integer arrays.
#[derive(Clone, Copy)]
pub struct Numbers<'t> {
    pub width: usize,
    pub bytes: &'t [u8],
}

impl Numbers<'_> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> u32 {
        let bytes = &self.bytes[index * self.width..index * self.width + self.width];
        match self.width {
            1 => u32::from(bytes[0]),
            2 => u32::from(u16::from_le_bytes([bytes[0], bytes[1]])),
            _ => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]),
        }
    }
}

/// Where a match's token ends, when trailing context follows it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cut {
    None,
    HeadLength(usize),
    TailLength(usize),
    /// The start states of the head's and the tail's own automata.
    Search(u32, u32),
}

/// What must hold where a match ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    Always,
    LineEnd,
    WordBoundary,
    AsciiWordBoundary,
    /// `(?R)$`: also before a lone CR, and never between CR and LF.
    AnyLineEnd,
    InputEnd,
    Before(Next),
}

/// What a byte, or the end of the input, is to an assertion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Next {
    End,
    LineFeed,
    Return,
    /// An ASCII letter or digit, or `_`.
    Word,
    Other,
}

impl Next {
    pub const ALL: [Next; 5] = [Next::End, Next::LineFeed, Next::Return, Next::Word, Next::Other];

    #[inline]
    pub fn of(byte: Option<u8>) -> Next {
        match byte {
            None => Next::End,
            Some(b'\n') => Next::LineFeed,
            Some(b'\r') => Next::Return,
            Some(b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_') => Next::Word,
            Some(_) => Next::Other,
        }
    }
}

/// What stands before a match, as far as `^` can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Before {
    Text,
    Nothing,
    LineFeed,
    /// A CR that no LF follows.
    Return,
}

impl Before {
    /// Returns the index of a mode's start state. The starts after `Text` and `Nothing` come first,
    /// for all modes. `LineFeed` and `Return` have starts of their own only with
    /// `has_special_anchors`, and otherwise share those of `Nothing` and of `Text`.
    #[inline(always)]
    pub fn entry(self, mode: usize, mode_count: usize, has_special_anchors: bool) -> usize {
        match self {
            Before::LineFeed if has_special_anchors => 2 * (mode_count + mode),
            Before::Return if has_special_anchors => 2 * (mode_count + mode) + 1,
            Before::Text | Before::Return => 2 * mode,
            Before::Nothing | Before::LineFeed => 2 * mode + 1,
        }
    }
}

/// One way for a rule to match.
#[derive(Clone, Copy)]
pub struct Branch {
    pub rule: u32,
    pub action: u16,
    /// The action cannot change what matches next.
    pub inert: bool,
    pub condition: Condition,
    pub cut: Cut,
}

/// `Tables::branches` holds this many numbers for each branch.
pub const BRANCH_FIELDS: usize = 7;

/// A lexer's minimal DFA.
#[derive(Clone, Copy)]
pub struct Tables<'t> {
    /// The input is valid UTF-8, and tokens end between characters.
    pub text: bool,
    /// The input may be a window on a longer stream.
    pub streams: bool,
    /// A history may ask how far each item has looked.
    pub has_history: bool,
    /// Actions can call `reject`.
    pub rejects: bool,
    pub skips_bom: bool,
    /// For `line_column`, a CR that no LF follows ends a line too.
    pub has_any_line_ends: bool,
    /// A stream keeps all its input, since an action may ask for it.
    pub keeps_source: bool,
    pub has_line_anchors: bool,
    /// Some `^` has the flag `R` or lacks `m`.
    pub has_special_anchors: bool,
    /// Some rule has trailing context or a condition.
    pub looks_ahead: bool,
    /// Some input makes the lexer back up without bound.
    pub remembers_failures: bool,
    /// An error covers all that was read in vain, and not just one character.
    pub has_long_errors: bool,
    /// Actions may give back all that they matched this often in a row.
    pub max_empty_matches: usize,
    pub mode_count: usize,
    /// The start state of the automaton for one word character.
    pub word_start: u32,
    pub classes: &'t [u8],
    /// Rows of moves, stored column by column: one row per state, unless the table is packed.
    pub rows: Numbers<'t>,
    pub row_count: usize,
    /// In a packed table, each state's nearest row and its place in `exceptions`; else empty.
    pub packing: Numbers<'t>,
    /// Pairs of the state that owns the slot and its target.
    pub exceptions: Numbers<'t>,
    /// The start states, in the order of `Before::entry`.
    pub starts: Numbers<'t>,
    /// Per state: the action to run if the scan ends there, `SKIP`, `BAIL` or `UNFINISHED`.
    pub verdicts: Numbers<'t>,
    /// Per state: where its list in `candidates` begins, or 0 if it accepts nothing.
    pub accepts: Numbers<'t>,
    /// Lists of branch numbers plus one, best first, each closed by 0.
    pub candidates: Numbers<'t>,
    pub branches: Numbers<'t>,
    /// Per mode: the action to run at the end of the input, or `STOP`.
    pub end_actions: Numbers<'t>,
    /// Per mode: the action for a run of unmatched input, or `UNMATCHED`. Empty if no mode has one.
    pub unmatched_actions: Numbers<'t>,
    pub pieces: Pieces<'t>,
    pub actions: Actions<'t>,
}

/// What the scanning code must know about the actions, which it knows by number.
#[derive(Clone, Copy)]
pub struct Actions<'t> {
    /// The actions below this number need nothing but the token's text, and nothing runs around
    /// them.
    pub simple_count: u16,
    /// The actions below this number do not need the text either.
    pub constant_count: u16,
    pub has_pre_action: bool,
    /// Unmatched input is a match like any other, whose action copies it.
    pub is_filter: bool,
    /// In a stream, each action has a `Lookahead` here, which covers the pre-action too. The last one
    /// is for the pre-action alone.
    pub lookahead: &'t [u8],
}

/// What an action's text shows of its reading beyond its match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lookahead {
    /// It provably reads nothing.
    None,
    /// It passes the lexer to code that cannot be seen.
    Unknown,
    /// It lexes ahead.
    Peeks,
    /// It reads ahead, and so runs only once all input has arrived.
    NeedsAll,
    /// It calls `wait_for_input` when it needs more.
    Waits,
}

impl Actions<'_> {
    /// Calls `make` for a simple action's value. A large value is built in memory, and the compiler
    /// takes the constants among those from a table only if they have a call of their own.
    #[inline(always)]
    #[allow(clippy::if_same_then_else)]
    pub fn simple_value<T>(&self, action: u16, make: impl FnOnce(u16) -> T) -> T {
        if core::mem::size_of::<T>() > 24 && action < self.constant_count {
            make(action)
        } else {
            make(action)
        }
    }

    /// Returns the index into `lookahead` for an action or for `UNMATCHED`.
    #[inline(always)]
    pub fn index(&self, action: u16) -> usize {
        usize::from(action).min(self.lookahead.len() - 1)
    }

    #[inline(always)]
    pub fn lookahead(&self, action: u16) -> Lookahead {
        match self.lookahead[self.index(action)] {
            0 => Lookahead::None,
            1 => Lookahead::Unknown,
            2 => Lookahead::Peeks,
            3 => Lookahead::NeedsAll,
            _ => Lookahead::Waits,
        }
    }
}

/// The tables by which `engines::boundaries` finds pieces of the input, and confirms them as tokens.
#[derive(Clone, Copy)]
pub struct Pieces<'t> {
    /// The ranges of the bytes in a name, and in a run of blanks.
    pub name: &'t [(u8, u8)],
    pub blank: &'t [(u8, u8)],
    pub skips_blanks: bool,
    /// A match of skipped blanks can go on with some other byte.
    pub has_open_blanks: bool,
    pub word_table_count: u16,
    /// Per mode: the number of its table in `cells`, which it may lack. Empty if all have the first.
    pub modes: Numbers<'t>,
    /// Tables of `CELLS_LENGTH` bytes. Empty if the lexer makes no guesses.
    pub cells: &'t [u8],
}

pub const CELLS_LENGTH: usize = 3 * 256 * 2;

/// One mode's table, which is three lists with a number of sixteen bits for each byte. The first
/// has the action of a piece that begins with the byte. The bytes that may continue a piece are
/// sorted into groups: the second list has a bit for the group of such a piece, and the third has
/// the bits of all groups that hold the byte.
#[derive(Clone, Copy)]
pub struct Cells<'t>(&'t [u8; CELLS_LENGTH]);

impl<'t> Pieces<'t> {
    pub const NONE: Self = Pieces {
        name: &[],
        blank: &[],
        skips_blanks: false,
        has_open_blanks: false,
        word_table_count: 0,
        modes: Numbers { width: 1, bytes: &[] },
        cells: &[],
    };

    #[inline(always)]
    pub fn are_used(&self) -> bool {
        !self.cells.is_empty()
    }

    #[inline(always)]
    pub fn cells_of(&self, mode: u16) -> Option<Cells<'t>> {
        let table = if self.modes.bytes.is_empty() { 0 } else { self.modes.get(mode.into()) };
        self.cells.get(table as usize * CELLS_LENGTH..)?.first_chunk().map(Cells)
    }
}

impl Cells<'_> {
    #[inline(always)]
    fn get(self, list: usize, byte: u8) -> u16 {
        let at = 2 * (256 * list + usize::from(byte));
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    /// An action's number, a code, or `FIRST_WORD_TABLE` plus the number of a table of keywords.
    #[inline(always)]
    pub fn action(self, first: u8) -> u16 {
        self.get(0, first)
    }

    /// Whether the token that begins with `first` may be other than the piece before `next`.
    #[inline(always)]
    pub fn may_continue(self, first: u8, next: u8) -> bool {
        self.get(1, first) & self.get(2, next) != 0
    }

    /// Whether the byte may belong to the match of the blanks before it.
    #[inline(always)]
    pub fn extends_blanks(self, first: u8) -> bool {
        self.action(first) == UNFINISHED
    }
}

/// Gives the scanner its tables. Generated lexers return a constant.
pub trait Grammar {
    fn tables(&self) -> &Tables<'_>;
}

#[inline(always)]
pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

impl Tables<'_> {
    #[inline(always)]
    pub fn step(&self, state: u32, byte: u8) -> u32 {
        let class = usize::from(self.classes[usize::from(byte)]);
        let mut row = state as usize;
        if !self.packing.bytes.is_empty() {
            let slot = 2 * (self.packing.get(2 * row + 1) as usize + class);
            if self.exceptions.get(slot) == state {
                return self.exceptions.get(slot + 1);
            }
            row = self.packing.get(2 * row) as usize;
        }
        self.rows.get(class * self.row_count + row)
    }

    /// Returns the index into `starts` for a token that begins at `at`.
    #[inline(always)]
    pub fn entry(&self, mode: u16, input: &[u8], at: usize) -> usize {
        let before = if self.has_line_anchors { self.before(input, at) } else { Before::Text };
        self.entry_after(mode, before)
    }

    #[inline(always)]
    pub fn entry_after(&self, mode: u16, before: Before) -> usize {
        let mode = if self.mode_count == 1 { 0 } else { usize::from(mode) };
        before.entry(mode, self.mode_count, self.has_special_anchors)
    }

    /// A stream keeps more than a byte-order mark's length before its token, so that `Nothing` is
    /// found only at its true start.
    #[inline(always)]
    pub fn before(&self, input: &[u8], at: usize) -> Before {
        match input[..at] {
            [] => Before::Nothing,
            [.., b'\n'] => Before::LineFeed,
            [.., b'\r'] if self.has_special_anchors && input.get(at) != Some(&b'\n') => {
                Before::Return
            }
            _ if self.skips_bom && input[..at] == *BOM => Before::Nothing,
            _ => Before::Text,
        }
    }

    #[inline(always)]
    pub fn unmatched_action(&self, mode: u16) -> Option<u16> {
        if self.unmatched_actions.bytes.is_empty() {
            return None;
        }
        let action = self.unmatched_actions.get(usize::from(mode)) as u16;
        if action == UNMATCHED { None } else { Some(action) }
    }

    /// Tells whether a token may end at `at`.
    #[inline(always)]
    pub fn is_boundary(&self, input: &[u8], at: usize) -> bool {
        match input.get(at) {
            Some(&byte) => !(self.text && is_continuation(byte)),
            None => at == input.len(),
        }
    }

    /// Returns where the character at `at` ends.
    #[inline(always)]
    pub fn character_end(&self, input: &[u8], at: usize) -> usize {
        let mut end = at + 1;
        while self.text && input.get(end).is_some_and(|&byte| is_continuation(byte)) {
            end += 1;
        }
        end.min(input.len())
    }

    /// Returns where the error ends if nothing matches at `from` in `state`.
    #[inline]
    pub fn unmatched_end(&self, input: &[u8], from: usize, mut state: u32) -> usize {
        let is_read = |&&byte: &&u8| {
            state = self.step(state, byte);
            self.has_long_errors && state != DEAD
        };
        let length = input[from..].iter().take_while(is_read).count();
        self.character_end(input, from + length.saturating_sub(1))
    }

    /// Decodes a branch. Its last three numbers are the kind of its cut and that cut's values.
    #[inline]
    pub fn branch(&self, number: u32) -> Branch {
        let field = |index| self.branches.get(number as usize * BRANCH_FIELDS + index);
        Branch {
            rule: field(0),
            action: field(1) as u16,
            inert: field(2) == 1,
            condition: match field(3) {
                0 => Condition::Always,
                1 => Condition::LineEnd,
                2 => Condition::WordBoundary,
                3 => Condition::AsciiWordBoundary,
                4 => Condition::AnyLineEnd,
                5 => Condition::InputEnd,
                number => Condition::Before(Next::ALL[number as usize - 6]),
            },
            cut: match field(4) {
                0 => Cut::None,
                1 => Cut::HeadLength(field(5) as usize),
                2 => Cut::TailLength(field(5) as usize),
                _ => Cut::Search(field(5), field(6)),
            },
        }
    }
}
