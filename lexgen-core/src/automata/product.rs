//! The product construction, for intersection, difference and complement.
//!
//! Two DFAs run side by side, so a state of the product is a pair of their states. Only the pairs
//! that some input leads to are built.

use super::dfa::{DEAD, Dfa, Numbering};
use super::limits::{Budget, Overflow};

/// `operands` has a start for each operand. The result accepts where the left one does, and the
/// right one does too or, without `right_must_match`, does not.
pub fn combine(
    operands: &Dfa,
    right_must_match: bool,
    budget: &Budget<'_>,
) -> Result<Dfa, Overflow> {
    let mut product = Dfa::recognizer(operands.classes.clone());
    let mut pairs = Numbering::beginning_with([(DEAD, DEAD)]);
    product.starts.push(pairs.number((operands.starts[0], operands.starts[1])));
    while let Some(&(left, right)) = pairs.values.get(product.state_count()) {
        let accepts =
            operands.is_accepting(left) && operands.is_accepting(right) == right_must_match;
        product.accepts.push(u32::from(accepts));

        // A pair dies with its left side. It outlives its right side, whose complement accepts
        // everything from there on.
        for (&left, &right) in operands.row(left).iter().zip(operands.row(right)) {
            product.moves.push(if left == DEAD { DEAD } else { pairs.number((left, right)) });
        }
        budget.spend(16 * product.classes.count() as u64)?;
        budget.check_dfa(pairs.values.len(), product.classes.count(), 0)?;
    }
    Ok(product)
}
