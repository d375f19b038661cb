//! What only a stream, a history or a worker thread needs of its scanner: where the input lies
//! within a longer one, and how much of it the actions have looked at.

use super::super::store::{List, Shared};
use super::lines::Position;
use super::sync_cell::SyncCell;

/// How the input that the scanner is given ends.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum WindowEnd {
    #[default]
    InputEnd,
    /// More input may follow.
    Open,
    /// Bytes follow that no token can span, and then more input.
    Barrier,
}

/// What a result depends on, other than the modes and the state.
#[derive(Clone, Copy, Default)]
pub struct Reads {
    /// One past the furthest byte looked at. `usize::MAX` stands for all that may ever follow.
    pub reach: usize,
    /// A line or a column was asked for, which depends on all earlier input.
    pub looked_back: bool,
}

impl Reads {
    pub const EVERYTHING: Reads = Reads { reach: usize::MAX, looked_back: true };
}

/// What an action has done in its current run, in a stream that is still open.
#[derive(Clone, Copy, Default)]
pub struct Observations {
    /// This is set beforehand, and makes `rest()` empty. `input::lookahead` says why.
    pub hides_rest: bool,
    /// It called a method that reads beyond the match.
    pub looked_ahead: bool,
    /// One of those calls ran into the end of what has arrived.
    pub met_end: bool,
    /// It called `rest`, or made a clone, so there is no telling how far it read.
    pub took_rest: bool,
    pub waited: bool,
    pub wrote_output: bool,
}

impl Observations {
    /// The bits begin with a 1, which leaves 0 for no observations.
    #[inline]
    fn to_bits(self) -> usize {
        let Observations { hides_rest, looked_ahead, met_end, took_rest, waited, wrote_output } =
            self;
        let flags = [hides_rest, looked_ahead, met_end, took_rest, waited, wrote_output];
        flags.iter().fold(1, |bits, &flag| (bits << 1) | usize::from(flag))
    }

    #[inline]
    fn from_bits(bits: usize) -> Option<Self> {
        let [hides_rest, looked_ahead, met_end, took_rest, waited, wrote_output] =
            [5, 4, 3, 2, 1, 0].map(|bit| (bits >> bit) & 1 == 1);
        (bits != 0).then_some(Observations {
            hides_rest,
            looked_ahead,
            met_end,
            took_rest,
            waited,
            wrote_output,
        })
    }

    pub fn saw_empty_rest(self) -> bool {
        self.took_rest && self.hides_rest
    }

    /// Tells whether the run saw less than it wanted. It is then undone, unless the action waits.
    pub fn lacked_input(self) -> bool {
        self.met_end || self.saw_empty_rest()
    }
}

/// Holds the bits of a `Observations`, or 0 while no action is being watched. Clones share them, so the
/// record outlives a scanner that the action replaces.
#[derive(Clone, Default)]
pub struct Record(Shared<SyncCell>);

impl Record {
    /// Begins or ends the watch on an action, and returns what was seen since the last call.
    #[inline]
    pub fn replace(&self, observations: Option<Observations>) -> Option<Observations> {
        let bits = self.0.get()?;
        let old = Observations::from_bits(bits.get());
        bits.set(observations.map_or(0, Observations::to_bits));
        old
    }
}

/// What earlier runs have shown of an action whose text does not tell how it reads ahead.
#[derive(Clone, Copy, Default)]
pub struct ActionProfile {
    pub runs: u32,
    pub looks_ahead: bool,
    pub needs_all: bool,
    pub waits: bool,
}

/// Where the input of a stream's or a history's scanner lies within the whole.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The offset in the stream of the scanner's input, and the line and the column there.
    pub base: usize,
    pub first_position: Option<Position>,
    pub window_end: WindowEnd,
    /// A stream or a history has set this scanner up. It has not if an action has replaced its lexer.
    pub is_attached: bool,
}

#[derive(Clone, Default)]
pub struct Tracking {
    pub frame: Frame,
    /// These two hold a `Reads`.
    reach: SyncCell,
    looked_back: SyncCell,
    /// These are two handles on one record. The second is lent to whoever watches an action, which
    /// spares that the atomic operations of a clone.
    record: Record,
    spare_record: Option<Record>,
    /// This is 1 if an action has asked for the whole input after its start was dropped.
    pub lacked_source: SyncCell,
    /// The index is `Actions::index`, and the list grows as needed.
    pub profiles: List<ActionProfile>,
    /// A worker of `tokenize_parallel` lexes up to this offset, which another thread may lower.
    pub worker_until: Shared<SyncCell>,
}

impl Tracking {
    #[inline]
    pub fn note_reads(&self, change: impl FnOnce(&mut Reads)) {
        let mut reads = Reads { reach: self.reach.get(), looked_back: self.looked_back.get() == 1 };
        change(&mut reads);
        self.reach.set(reads.reach);
        self.looked_back.set(reads.looked_back.into());
    }

    #[inline]
    pub fn lend_record(&mut self) -> Record {
        if let Some(spare) = self.spare_record.take() {
            return spare;
        }
        if self.record.0.get().is_none() {
            self.record.0.force();
        }
        self.record.clone()
    }

    #[inline]
    pub fn return_record(&mut self, record: Record) {
        // A scanner that was reset meanwhile has lost its own handle.
        if self.record.0.get().is_none() {
            self.record = record.clone();
        }
        self.spare_record = Some(record);
    }

    #[inline]
    pub fn observe(&self, change: impl FnOnce(&mut Observations)) {
        let Some(bits) = self.record.0.get() else { return };
        if let Some(mut observations) = Observations::from_bits(bits.get()) {
            change(&mut observations);
            bits.set(observations.to_bits());
        }
    }
}
