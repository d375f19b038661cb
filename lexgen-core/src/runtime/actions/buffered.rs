//! Standard output for a `main` program, buffered as C does it: in blocks unless it is a terminal,
//! and flushed before a read.

use super::super::alloc::boxed::Box;
use super::super::alloc::string::String;
use super::super::alloc::vec::Vec;
use super::super::core::cell::{Cell, RefCell};
use super::super::core::fmt;
use super::super::std::io::{self, IsTerminal, Read, Write};
use super::super::std::{self, panic, process};

const CAPACITY: usize = 64 << 10;

std::thread_local! {
    static PENDING: RefCell<Vec<u8>> = const { RefCell::new(Vec::new()) };
    static IS_BUFFERING: Cell<bool> = const { Cell::new(false) };
}

/// Ends the program if a write failed. For a filter, a closed pipe is an ordinary end.
fn exit_on_error(written: io::Result<()>) {
    if let Err(error) = written {
        if error.kind() == io::ErrorKind::BrokenPipe {
            process::exit(0);
        }
        std::eprintln!("cannot write the output: {error}");
        process::exit(1);
    }
}

/// Hands what is pending to `std`, which keeps it in order with all else and writes it on `exit`.
fn hand_over() {
    let _ = PENDING.try_with(|pending| {
        // The panic hook may get here while the buffer is borrowed.
        let Ok(mut pending) = pending.try_borrow_mut() else { return };
        if !pending.is_empty() {
            exit_on_error(io::stdout().write_all(&pending));
            pending.clear();
        }
    });
}

pub fn flush() {
    hand_over();
    exit_on_error(io::stdout().flush());
}

/// Sets up the buffer, and a panic hook that writes it out before the panic's message.
pub fn begin(may_buffer: bool) {
    IS_BUFFERING.set(may_buffer && !io::stdout().is_terminal());
    let report_panic = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        // `print!` panics when its reader has gone.
        let message = panic.payload().downcast_ref::<String>();
        if message.is_some_and(|text| {
            text.starts_with("failed printing to stdout") && text.contains("pipe")
        }) {
            process::exit(0);
        }
        hand_over();
        IS_BUFFERING.set(false);
        report_panic(panic);
    }));
}

/// This never fails, but has the signature of `output::unbuffered`, for which it stands in.
#[inline]
#[allow(clippy::unnecessary_wraps)]
pub fn write(bytes: &[u8]) -> io::Result<()> {
    let is_buffered = IS_BUFFERING.get()
        && PENDING.with_borrow_mut(|pending| {
            if pending.len() + bytes.len() > CAPACITY {
                return false;
            }
            match bytes {
                // Filters often write one byte, which is not worth a call to `memcpy`.
                &[byte] => pending.push(byte),
                _ => pending.extend_from_slice(bytes),
            }
            true
        });
    if !is_buffered {
        hand_over();
        exit_on_error(io::stdout().write_all(bytes));
    }
    Ok(())
}

struct Printer;

impl fmt::Write for Printer {
    #[inline]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        write(text.as_bytes()).map_err(|_| fmt::Error)
    }
}

/// Stands in for `print!`.
#[inline]
pub fn print(text: fmt::Arguments<'_>) {
    if !IS_BUFFERING.get() {
        return std::print!("{text}");
    }
    match text.as_str() {
        Some(text) => drop(write(text.as_bytes())),
        None => fmt::write(&mut Printer, text).expect("a formatting trait failed"),
    }
}

/// Standard input. A read may wait, so a prompt is shown first.
pub struct Input;

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        flush();
        io::stdin().read(buffer)
    }
}
