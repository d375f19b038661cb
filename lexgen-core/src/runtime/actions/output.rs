//! Where `echo` writes.

use super::super::alloc::rc::Rc;
use super::super::core::cell::RefCell;
use super::super::engines::engine::Scan;
use super::super::error::ErrorKind;
use super::super::scanner::scan::Scanner;
use super::super::std::io;

pub use super::super::std::io::Write;

/// Standard output, unless another writer was set. Clones of a lexer share it.
#[derive(Clone, Default)]
pub struct Output<'w>(Option<Rc<RefCell<dyn Write + 'w>>>);

/// Writes to standard output with no buffer of its own, and so in order with what actions print.
pub fn unbuffered(text: &[u8]) -> io::Result<()> {
    io::stdout().write_all(text)
}

impl<'w> Output<'w> {
    pub fn to(writer: impl Write + 'w) -> Self {
        Output(Some(Rc::new(RefCell::new(writer))))
    }

    /// Writes the token's text. `standard` writes to standard output.
    #[inline]
    pub fn echo<G: Scan>(
        &self,
        scanner: &mut Scanner<G>,
        input: &[u8],
        standard: impl FnOnce(&[u8]) -> io::Result<()>,
    ) {
        if !scanner.may_write_output() {
            return;
        }
        let text = &input[scanner.cursor().span()];
        let written = match &self.0 {
            Some(writer) => writer.borrow_mut().write_all(text),
            None => standard(text),
        };
        if let Err(error) = written {
            scanner.abort(ErrorKind::Io, &core::format_args!("cannot write the output: {error}"));
        }
    }
}
