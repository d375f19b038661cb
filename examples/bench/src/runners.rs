//! The scanners that take part in a row.

/// The runners of one language's module on each of `$pieces` in turn.
#[macro_export]
macro_rules! runners {
    ($language:ident, $pieces:expr) => {{
        let mut runners = $crate::runners!($language, $pieces, scan, $crate::sink::Checksum, 0);
        for &(name, scan) in $crate::scanners::$language::PADDED.iter().filter(|_| $pieces.len() == 1) {
            // These want NULs after the text, and flex writes into it.
            let mut padded = [$pieces[0].as_bytes(), &[0, 0]].concat();
            runners.push((name, Box::new(move || scan(&mut padded))));
        }
        runners
    }};
    ($language:ident, $pieces:expr, $habit:ident, $sink:ty, $sum:tt) => {
        $crate::runners!($language, $pieces, $habit, $sink, $sum, [logos default simd derive table direct compact])
    };
    ($language:ident, $pieces:expr, $habit:ident, $sink:ty, $sum:tt, [$($scanner:ident)*]) => {
        Vec::<$crate::race::Runner<'_>>::from([$((
            stringify!($scanner),
            Box::new(|| {
                let mut sink = <$sink>::default();
                for piece in &$pieces {
                    $crate::scanners::$language::$scanner::$habit(piece, &mut sink);
                }
                sink.$sum
            }) as Box<dyn FnMut() -> u64>,
        )),*])
    };
}
