fn next_match<G: Scan + Copy>(scanner: &mut Scanner, grammar: G, input: &[u8]) -> u16 {
    match crate::tape::play() {
        Some((span, action)) => {
            scanner.set_span(span);
            action
        }
        None => record_match(scanner, grammar, input),
    }
}

#[cold]
#[inline(never)]
fn record_match<G: Scan + Copy>(scanner: &mut Scanner, grammar: G, input: &[u8]) -> u16 {
    let action = scanner.next(grammar, input);
    crate::tape::note(scanner.span(), action);
    action
}
