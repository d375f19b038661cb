//! Unpacks a table while the compiler runs, so that it takes less room in a generated file.

/// `packed` is a list of numbers, each in digits of five bits with the lowest first. A last digit
/// counts from `]`, and any other from `#`. A number below 256 is a byte. Any other is 256 more than
/// a count of bytes to copy, and the next says from how far back.
pub const fn unpack<const N: usize>(packed: &[u8]) -> [u8; N] {
    let mut table = [0; N];
    let mut written = 0;
    let mut read = 0;
    let mut number = 0;
    let mut shift = 0;
    let mut copy_end = 0;
    while read < packed.len() {
        let digit = packed[read];
        read += 1;
        if digit < b']' {
            number |= ((digit - b'#') as usize) << shift;
            shift += 5;
            continue;
        }
        number |= ((digit - b']') as usize) << shift;
        if copy_end > written {
            // The last number was a count, so this one is a distance.
            while written < copy_end {
                table[written] = table[written - number];
                written += 1;
            }
        } else if number < 256 {
            table[written] = number as u8;
            written += 1;
        } else {
            copy_end = written + number - 256;
        }
        number = 0;
        shift = 0;
    }
    table
}
