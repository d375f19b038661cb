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

/// For a filter, a closed pipe is an ordinary end.
fn check(written: io::Result<()>) {
    if let Err(error) = written {
        let is_closed = error.kind() == io::ErrorKind::BrokenPipe;
        if !is_closed {
            std::eprintln!("cannot write the output: {error}");
        }
        process::exit((!is_closed).into());
    }
}

/// Hands what is pending to `std`, which keeps it in order with all else and writes it on `exit`.
fn hand_over() {
    let _ = PENDING.try_with(|pending| {
        if let Some(mut pending) = pending.try_borrow_mut().ok().filter(|it| !it.is_empty()) {
            check(io::stdout().write_all(&pending));
            pending.clear();
        }
    });
}

pub fn flush() {
    hand_over();
    check(io::stdout().flush());
}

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

#[inline]
#[allow(clippy::unnecessary_wraps)]
pub fn write(bytes: &[u8]) -> io::Result<()> {
    let is_buffered = IS_BUFFERING.get()
        && PENDING.with_borrow_mut(|pending| {
            let fits = pending.len() + bytes.len() <= CAPACITY;
            match bytes {
                _ if !fits => {}
                &[byte] => pending.push(byte),
                _ => pending.extend_from_slice(bytes),
            }
            fits
        });
    if !is_buffered {
        hand_over();
        check(io::stdout().write_all(bytes));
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
