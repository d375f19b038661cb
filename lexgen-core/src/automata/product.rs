//! The product construction, for intersection, difference and complement.

use super::dfa::{DEAD, Dfa, Numbering};
use super::limits::{Budget, Overflow};

/// Runs the two starts of `operands` side by side. The result accepts where the first does and
/// the second does too or, without `second_must_match`, does not: its complement, which the dead
/// state makes complete.
pub fn combine(
    operands: &Dfa,
    second_must_match: bool,
    budget: &Budget<'_>,
) -> Result<Dfa, Overflow> {
    let mut product = Dfa::recognizer(operands.classes.clone());
    let mut pairs = Numbering::beginning_with([(DEAD, DEAD)]);
    product.starts.push(pairs.number((operands.starts[0], operands.starts[1])));
    let accepts = |state| !operands.labels(state).is_empty();
    while let Some(&(first, second)) = pairs.values.get(product.state_count()) {
        product.accepts.push(u32::from(accepts(first) && accepts(second) == second_must_match));
        for (&first, &second) in operands.row(first).iter().zip(operands.row(second)) {
            product.moves.push(if first == DEAD { DEAD } else { pairs.number((first, second)) });
        }
        budget.spend(16 * product.classes.count() as u64)?;
        budget.check_dfa(pairs.values.len(), product.classes.count(), 0)?;
    }
    Ok(product)
}
