//! Time, stack and heap stay in bounds on hostile input.

use crate::support::tools::Folder;
use lexgen_macro::lexer;
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::io::Read;

struct Counting;

thread_local! {
    /// This thread's allocations, and the largest.
    static ALLOCATIONS: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
}

// SAFETY: both methods pass their arguments to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set((ALLOCATIONS.get().0 + 1, ALLOCATIONS.get().1.max(layout.size())));
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> (usize, usize) {
    ALLOCATIONS.set((0, 0));
    work();
    ALLOCATIONS.get()
}

lexer! {
    #[lexer(stream)]
    struct Mixed<'src>;
    type Token = u8;
    " " => skip,
    r"[a-z]+" => 1,
    r"[a-z]+" / r" *\(" => 2,
    "(" => |lex| lex.push(Inner),
    mode Inner: Initial { ")" => |lex| lex.pop(), }
}

#[test]
fn allocations_do_not_grow_with_the_tokens() {
    let input = "call (some words) ? ".repeat(100_000);
    let (count, _) = allocations(|| assert_eq!(Mixed::new(&input).count(), 400_000));
    assert!(count < 10, "{count}");
}

#[test]
fn a_stream_holds_little() {
    let input = "some words ".repeat(1_000_000);
    let (_, largest) = allocations(|| {
        assert_eq!(MixedReader::new(input.as_bytes().chain(input.as_bytes())).count(), 4_000_000);
    });
    assert!(largest < 1 << 20, "{largest}");
}

/// Quadratic time would take hours on each of these, so the test would never end.
#[test]
fn unoptimized_on_a_small_stack_and_in_linear_time() {
    let spec = r#"%option token="u8" stream
%%
x+                          1
" "                         ;
"/*"([^*]|"*"+[^*/])*"*"+"/" 2
=+>                         3
(ab)+c                      4
(q{7})+r|(q{11})+s          5
"#;
    let main = r#"mod lexer;
struct Trickle<'a>(&'a [u8]);
impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> { self.0.read(&mut buffer[..1]) }
}
fn main() {
    let counts = std::thread::Builder::new().stack_size(128 << 10).spawn(|| {
        let inputs = [("x", 100_000_000), (" ", 10_000_000), ("/* ", 200_000), ("=", 500_000), ("ab", 250_000), ("q", 200_000)];
        let whole = inputs.map(|(unit, count)| lexer::Lexer::new(unit.repeat(count).as_bytes()).count());
        let mut lexer = lexer::LexerReader::new(Trickle("x".repeat(500_000).leak().as_bytes()));
        (whole, lexer.by_ref().count(), lexer.line_column())
    });
    println!("{:?}", counts.unwrap().join().unwrap());
}"#;
    let folder = Folder::with(&[("lexer.l", spec), ("main.rs", main)]);
    for engine in ["table", "direct", "compact"] {
        folder.lexgen(&format!("lexer.l --engine {engine}")).quietly();
        folder.rustc("--edition 2021 main.rs").quietly();
        assert_eq!(
            folder.run("./main", &[], "").quietly(),
            "([1, 0, 400000, 500000, 500000, 200000], 1, (1, 500001))\n"
        );
    }
}
