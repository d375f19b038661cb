//! Where `echo` writes.

use crate::runtime::alloc::rc::Rc;
use crate::runtime::std::io;
use core::cell::RefCell;

pub use crate::runtime::std::io::Write;

/// Standard output, unless another writer was set. Clones of a lexer share it.
#[derive(Clone, Default)]
pub struct Output<'w>(Option<Rc<RefCell<dyn Write + 'w>>>);

impl<'w> Output<'w> {
    pub fn to(writer: impl Write + 'w) -> Self {
        Output(Some(Rc::new(RefCell::new(writer))))
    }

    pub fn write(&self, bytes: &[u8]) -> io::Result<()> {
        match &self.0 {
            Some(writer) => writer.borrow_mut().write_all(bytes),
            // Unbuffered here, so that it stays in order with what actions print.
            None => io::stdout().write_all(bytes),
        }
    }
}
