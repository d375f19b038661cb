//! A list of numbers, stored as the scanner reads it.

use crate::runtime::grammar::Numbers;

/// Owns the bytes behind `Numbers`.
#[derive(Default)]
pub struct Array {
    width: usize,
    bytes: Vec<u8>,
}

impl Array {
    /// Stores the numbers in the narrowest width that holds them all.
    pub fn of(numbers: &[u32]) -> Self {
        let all_bits = numbers.iter().fold(0, |bits, number| bits | number);
        match all_bits {
            0..=0xFF => {
                let bytes = numbers.iter().map(|&number| number as u8);
                Array { width: 1, bytes: bytes.collect() }
            }
            0x100..=0xFFFF => {
                let bytes = numbers.iter().flat_map(|&number| (number as u16).to_le_bytes());
                Array { width: 2, bytes: bytes.collect() }
            }
            _ => {
                let bytes = numbers.iter().flat_map(|number| number.to_le_bytes());
                Array { width: 4, bytes: bytes.collect() }
            }
        }
    }

    pub fn of_actions(actions: &[u16]) -> Self {
        let numbers: Vec<u32> = actions.iter().map(|&action| action.into()).collect();
        Array::of(&numbers)
    }

    pub fn size_in_bytes(&self) -> usize {
        self.bytes.len()
    }

    pub fn view(&self) -> Numbers<'_> {
        Numbers { width: self.width.max(1), bytes: &self.bytes }
    }
}
