//! Where `echo` writes.

use crate::runtime::alloc::rc::Rc;
use crate::runtime::engines::engine::{Engine, Scan};
use crate::runtime::error::ErrorKind;
use crate::runtime::scanner::scan::Scanner;
use crate::runtime::std::{io, process};
use core::cell::RefCell;

pub use crate::runtime::std::io::Write;

/// Standard output, unless another writer was set. Clones of a lexer share it.
#[derive(Clone, Default)]
pub struct Output<'w>(Option<Rc<RefCell<dyn Write + 'w>>>);

impl<'w> Output<'w> {
    pub fn to(writer: impl Write + 'w) -> Self {
        Output(Some(Rc::new(RefCell::new(writer))))
    }

    /// Writes the token's text. In a program of our own, a closed pipe is an ordinary end.
    pub fn echo<G: Scan, E: Engine<G>>(
        &self,
        scanner: &mut Scanner<G, E>,
        input: &[u8],
        is_main: bool,
    ) {
        if !scanner.may_write_output() {
            return;
        }
        let text = &input[scanner.cursor().span()];
        let written = match &self.0 {
            Some(writer) => writer.borrow_mut().write_all(text),
            // Unbuffered here, so that it stays in order with what actions print.
            None => io::stdout().write_all(text),
        };
        if let Err(error) = written {
            if is_main && error.kind() == io::ErrorKind::BrokenPipe {
                process::exit(0);
            }
            scanner.abort(ErrorKind::Io, &format_args!("cannot write the output: {error}"));
        }
    }
}
