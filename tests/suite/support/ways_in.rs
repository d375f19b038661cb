//! One lexer's items as a slice, a feed, a history and in pieces, which must all agree.

/// The lexer needs `feed`, `incremental` and `parallel`. `$show` makes an owned value of a token.
macro_rules! on_every_way_in {
    ($lexer:ident $feed:ident $history:ident, $input:expr, $show:expr) => {{
        let input: &str = $input;
        let whole: Vec<_> = $lexer::new(input).map(|it| it.ok().map($show)).collect();
        for size in [1, 3] {
            let (mut feed, mut chunks, mut fed) =
                ($feed::new(), input.as_bytes().chunks(size), Vec::new());
            while !feed.is_finished() {
                match feed.next() {
                    Some(item) => fed.push(item.ok().map($show)),
                    None => match chunks.next() {
                        Some(chunk) => feed.feed(chunk),
                        None => feed.finish(),
                    },
                }
            }
            assert_eq!(fed, whole, "a feed of {input:?}");
        }
        for (at, character) in input.char_indices().take(60) {
            let shorter = [&input[..at], &input[at + character.len_utf8()..]].concat();
            let (mut history, mut items) = ($history::new(), Vec::new());
            for (text, edited) in [(&shorter[..], 0..0), (input, at..at)] {
                let change = history.edit(text, edited);
                items
                    .splice(change.replaced, change.items.into_iter().map(|it| it.ok().map($show)));
            }
            assert_eq!(items, whole, "an edit at {at} of {input:?}");
        }
        let pieces = $lexer::__tokenize_in_pieces(input, 5).0.into_iter();
        assert_eq!(
            pieces.map(|it| it.ok().map($show)).collect::<Vec<_>>(),
            whole,
            "pieces of {input:?}"
        );
        whole
    }};
}

pub(crate) use on_every_way_in;
