//! Lexes one input as a slice, through a feed, through a history and in pieces. All must agree.

/// Returns the items, with `None` for an error. The lexer needs `feed`, `incremental` and
/// `parallel`. `$module` is its generated module, and `$show` makes an owned value of a token.
macro_rules! on_every_way_in {
    ($module:ident $lexer:ident $feed:ident $history:ident, $input:expr, $show:expr) => {{
        let input: &str = $input;
        let whole: Vec<_> = $lexer::new(input).map(|item| item.ok().map($show)).collect();

        for size in [1, 3] {
            let mut feed = $feed::new();
            let mut chunks = input.as_bytes().chunks(size);
            let mut items = Vec::new();
            while !feed.is_finished() {
                match feed.next() {
                    Some(item) => items.push(item.ok().map($show)),
                    None => match chunks.next() {
                        Some(chunk) => feed.feed(chunk),
                        None => feed.finish(),
                    },
                }
            }
            assert_eq!(items, whole, "a feed of {input:?}");
        }

        // A history begins with the input less one character, which an edit then puts back.
        for (at, character) in input.char_indices().take(60) {
            let shorter = [&input[..at], &input[at + character.len_utf8()..]].concat();
            let mut history = $history::new();
            let mut items = Vec::new();
            for (text, edited) in [(&shorter[..], 0..0), (input, at..at)] {
                let change = history.edit(text, edited);
                let new_items = change.items.into_iter().map(|item| item.ok().map($show));
                items.splice(change.replaced, new_items);
            }
            assert_eq!(items, whole, "an edit at {at} of {input:?}");
        }

        let tokens = $crate::support::pieces::in_pieces!($module $lexer, input, 5);
        let items: Vec<_> = tokens.into_iter().map(|item| item.ok().map($show)).collect();
        assert_eq!(items, whole, "pieces of {input:?}");
        whole
    }};
}

pub(crate) use on_every_way_in;
