fn next_match<G: StaticGrammar, const IS_FIRST: bool>(scanner: &mut Scanner, input: &[u8]) -> u16 {
    match crate::tape::play() {
        Some((span, action)) => {
            scanner.set_span(span);
            action
        }
        None => record_match::<G>(scanner, input),
    }
}

#[cold]
#[inline(never)]
fn record_match<G: StaticGrammar>(scanner: &mut Scanner, input: &[u8]) -> u16 {
    let action = NextMatch::<G>::next(scanner, input);
    crate::tape::note(scanner.span(), action);
    action
}
