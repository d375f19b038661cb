//! Unpacks a table while the compiler runs, so that it takes less room in a generated file.

/// `packed` is a list of numbers, each in digits of five bits with the lowest first. A last digit
/// counts from `]`, and any other from `#`. A number below 256 is a byte. Any other is 256 more than
/// a count of bytes to copy, and the next says from how far back.
pub const fn unpack<const N: usize>(packed: &[u8]) -> [u8; N] {
    let (mut table, mut at, mut read) = ([0; N], 0, 0);
    let (mut number, mut shift, mut end) = (0, 0, 0);
    while read < packed.len() {
        let digit = packed[read];
        read += 1;
        if digit < b']' {
            number |= ((digit - b'#') as usize) << shift;
            shift += 5;
            continue;
        }
        number |= ((digit - b']') as usize) << shift;
        if end > at {
            while at < end {
                table[at] = table[at - number];
                at += 1;
            }
        } else if number < 256 {
            table[at] = number as u8;
            at += 1;
        } else {
            end = at + number - 256;
        }
        number = 0;
        shift = 0;
    }
    table
}
