//! Finds the name that a misspelt one was meant to be.
//!
//! Names are compared by their optimal string alignment distance, which is the edit distance with
//! a swap of two neighbours counted as one edit. A table holds the distance between each prefix of
//! one name and each prefix of the other, and each cell follows from the cells before it.

/// Longer names are not compared, since the table grows with the square of their length.
const MAX_LENGTH: usize = 64;
const MAX_LENGTH_DIFFERENCE: usize = 8;

/// Returns the nearest of the known names, if it takes at most one edit for every four bytes.
pub fn nearest<'n>(wrong: &str, known: impl IntoIterator<Item = &'n str>) -> Option<&'n str> {
    let distances = known.into_iter().map(|name| (edit_distance(wrong, name), name));
    let (distance, name) = distances.min()?;
    (distance <= wrong.len().div_ceil(4)).then_some(name)
}

/// Counts the edits between two names, ignoring case.
fn edit_distance(left: &str, right: &str) -> usize {
    if left.len().abs_diff(right.len()) > MAX_LENGTH_DIFFERENCE || left.len() > MAX_LENGTH {
        return usize::MAX;
    }
    let left = left.to_ascii_lowercase().into_bytes();
    let right = right.to_ascii_lowercase().into_bytes();
    // `table[i][j]` is the distance between `left[..i]` and `right[..j]`.
    let mut table = vec![vec![0; right.len() + 1]; left.len() + 1];
    for i in 0..=left.len() {
        for j in 0..=right.len() {
            // From an empty prefix, every byte of the other must be inserted.
            if i == 0 || j == 0 {
                table[i][j] = i + j;
                continue;
            }
            // The last edit replaces, deletes or inserts a byte.
            let by_replacing = table[i - 1][j - 1] + usize::from(left[i - 1] != right[j - 1]);
            let by_deleting = table[i - 1][j] + 1;
            let by_inserting = table[i][j - 1] + 1;
            let mut best = by_replacing.min(by_deleting).min(by_inserting);
            // Or it swaps the last two bytes.
            if i > 1 && j > 1 && left[i - 1] == right[j - 2] && left[i - 2] == right[j - 1] {
                best = best.min(table[i - 2][j - 2] + 1);
            }
            table[i][j] = best;
        }
    }
    table[left.len()][right.len()]
}
