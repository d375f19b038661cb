//! Sets of bytes, and the classes of bytes that no set tells apart.

/// Each byte has one bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ByteSet([u64; 4]);

impl ByteSet {
    pub fn range(low: u8, high: u8) -> Self {
        let mut set = ByteSet::default();
        set.insert_range(low, high);
        set
    }

    pub fn single(byte: u8) -> Self {
        let mut set = ByteSet::default();
        set.insert(byte);
        set
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte / 64)] |= 1 << (byte % 64);
    }

    pub fn insert_range(&mut self, low: u8, high: u8) {
        for word in low / 64..=high / 64 {
            let from = if word == low / 64 { low % 64 } else { 0 };
            let to = if word == high / 64 { high % 64 } else { 63 };
            self.0[usize::from(word)] |= (u64::MAX << from) & (u64::MAX >> (63 - to));
        }
    }

    pub fn contains(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 64)] >> (byte % 64) & 1 == 1
    }

    pub fn union(self, other: ByteSet) -> Self {
        ByteSet(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn intersection(self, other: ByteSet) -> Self {
        ByteSet(std::array::from_fn(|word| self.0[word] & other.0[word]))
    }

    pub fn complement(self) -> Self {
        ByteSet(self.0.map(|word| !word))
    }

    pub fn without(self, other: ByteSet) -> Self {
        ByteSet(std::array::from_fn(|word| self.0[word] & !other.0[word]))
    }

    pub fn overlaps(self, other: ByteSet) -> bool {
        !self.intersection(other).is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.0 == [0; 4]
    }

    /// The bytes of the set, in order.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        (0..=u8::MAX).filter(move |&byte| self.contains(byte))
    }

    pub fn count(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The fewest inclusive ranges that make up the set, in order.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for byte in self.bytes() {
            match ranges.last_mut() {
                Some((_, high)) if *high + 1 == byte => *high = byte,
                _ => ranges.push((byte, byte)),
            }
        }
        ranges
    }
}

/// A partition of the bytes. The classes are numbered in the order of their lowest bytes.
#[derive(Clone, Debug)]
pub struct ByteClasses {
    /// The class of each byte.
    pub of: [u8; 256],
    /// The lowest byte of each class.
    pub representatives: Vec<u8>,
}

impl ByteClasses {
    /// Gives two bytes one class if their keys, which are below 512, are equal.
    pub fn by_key(key: impl Fn(u8) -> usize) -> Self {
        let mut classes = ByteClasses { of: [0; 256], representatives: Vec::new() };
        let mut numbers = [None; 512];
        for byte in 0..=u8::MAX {
            classes.of[usize::from(byte)] = *numbers[key(byte)].get_or_insert_with(|| {
                classes.representatives.push(byte);
                (classes.representatives.len() - 1) as u8
            });
        }
        classes
    }

    /// Makes the fewest classes such that each lies wholly inside or outside of each set.
    pub fn separating(sets: &[ByteSet]) -> Self {
        let mut classes = ByteClasses::by_key(|_| 0);
        for set in sets {
            // Split each class into its bytes inside this set and those outside.
            let key = |byte| 2 * classes.class(byte) + usize::from(set.contains(byte));
            classes = ByteClasses::by_key(key);
        }
        classes
    }

    /// Lists the classes that make up a set, which must not split any.
    pub fn within(&self, set: &ByteSet) -> Vec<u8> {
        let inside = self.representatives.iter().filter(|&&byte| set.contains(byte));
        inside.map(|&byte| self.of[byte as usize]).collect()
    }

    pub fn class(&self, byte: u8) -> usize {
        self.of[byte as usize] as usize
    }

    pub fn count(&self) -> usize {
        self.representatives.len()
    }

    /// The bytes of each class.
    pub fn members(&self) -> Vec<ByteSet> {
        let mut members = vec![ByteSet::default(); self.count()];
        for byte in 0..=u8::MAX {
            members[self.class(byte)].insert(byte);
        }
        members
    }
}
