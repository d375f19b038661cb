//! What only a stream or a history needs of its scanner: where the input lies within a longer
//! one, and how much of it the actions have looked at.

use super::super::store::List;
use super::lines::Place;
use super::word::Word;

/// What comes after the input that the scanner is given.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Beyond {
    #[default]
    Nothing,
    /// More input, perhaps.
    Unknown,
    /// Bytes that no token can span, and then more input.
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

/// What an action has done in its current run, in a stream that is still open.
#[derive(Clone, Copy, Default)]
pub struct Conduct {
    /// Set beforehand: `rest()` is empty, to find out whether the action then waits.
    pub is_probed: bool,
    /// It called a method that reads beyond the match.
    pub looked_ahead: bool,
    /// One of those calls ran into the end of what has arrived.
    pub met_end: bool,
    /// It called `rest`, or made a clone, so there is no telling how far it read.
    pub took_rest: bool,
    pub waited: bool,
    pub wrote_output: bool,
}

impl Conduct {
    #[inline]
    fn to_bits(self) -> usize {
        let Conduct { is_probed, looked_ahead, met_end, took_rest, waited, wrote_output } = self;
        let flags = [is_probed, looked_ahead, met_end, took_rest, waited, wrote_output];
        flags.iter().fold(1, |bits, &flag| bits << 1 | usize::from(flag))
    }

    #[inline]
    fn from_bits(bits: usize) -> Option<Self> {
        let [is_probed, looked_ahead, met_end, took_rest, waited, wrote_output] =
            [5, 4, 3, 2, 1, 0].map(|bit| bits >> bit & 1 == 1);
        (bits != 0).then_some(Conduct {
            is_probed,
            looked_ahead,
            met_end,
            took_rest,
            waited,
            wrote_output,
        })
    }

    /// Whether the run is sure to be undone, unless the action goes on to wait by itself.
    pub fn is_void(self) -> bool {
        self.met_end || self.took_rest && self.is_probed
    }
}

/// What earlier runs have shown of an action whose text does not tell how it reads ahead.
#[derive(Clone, Copy, Default)]
pub struct Record {
    pub runs: u32,
    pub looks_ahead: bool,
    pub needs_all: bool,
    pub waits: bool,
}

#[derive(Clone, Default)]
pub struct Tracking {
    /// The offset in the stream of the scanner's input, and the line and the column there.
    pub base: usize,
    pub first_place: Option<Place>,
    pub beyond: Beyond,
    /// The two fields of `Reads`.
    reach: Word,
    looked_back: Word,
    /// As bits, or 0 while no action is being watched.
    conduct: Word,
    /// 1 if an action has asked for the whole input, after the start of that was dropped.
    pub lacked_source: Word,
    /// By `Actions::index`, as far as needed.
    pub records: List<Record>,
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
    pub fn replace_conduct(&self, conduct: Option<Conduct>) -> Option<Conduct> {
        let old = Conduct::from_bits(self.conduct.get());
        self.conduct.set(conduct.map_or(0, Conduct::to_bits));
        old
    }

    #[inline]
    pub fn note_conduct(&self, change: impl FnOnce(&mut Conduct)) {
        if let Some(mut conduct) = Conduct::from_bits(self.conduct.get()) {
            change(&mut conduct);
            self.conduct.set(conduct.to_bits());
        }
    }
}
