//! Single characters and escapes in flex's syntax.
//!
//! flex knows few escapes, and takes any other escaped letter for the letter itself: `\d` is `d`.
//! A file must mean here what it means to flex, so those get a warning and no new meaning, unless
//! the file has `%option unicode`, which flex would refuse.

use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Kind, Pattern};
use crate::syntax::lex::parser::{Parsed, PatternParser};
use crate::syntax::regex;
use regex_syntax::hir::{Class, ClassUnicode};

/// What a character or an escape stands for.
pub enum Symbol {
    /// Without `%option unicode`, the character's number is a byte.
    Character(char),
    /// Only an escape from the `regex` crate, such as `\d`, gives a class.
    Class(ClassUnicode),
}

impl PatternParser<'_> {
    /// Reads one character or one escape, as a pattern of its own.
    pub fn character(&mut self) -> Parsed {
        Ok(match self.symbol()? {
            Symbol::Class(class) => self.class_pattern(class),
            Symbol::Character(character) if self.is_unicode() => {
                regex::literal(character.encode_utf8(&mut [0; 4]), self.regex_flags())
            }
            Symbol::Character(byte) if self.flags.case_insensitive => {
                regex::any_ascii_case(byte as u8)
            }
            Symbol::Character(byte) => Pattern::literal([byte as u8]),
        })
    }

    pub(super) fn symbol(&mut self) -> Parsed<Symbol> {
        // A pattern never continues on the next line, so a backslash at the end of one is itself.
        if self.input.peek(0) == b'\\' && self.input.peek(1) != b'\n' {
            return self.escape();
        }
        self.raw_character().map(Symbol::Character)
    }

    /// Takes one byte, as flex does, or a whole character with `%option unicode`.
    fn raw_character(&mut self) -> Parsed<char> {
        let place = self.input.here();
        if self.source.is_undecodable(place.start) {
            let byte = self.input.peek(0);
            let message = format!("this pattern holds the byte {byte:#04x}, which is not UTF-8");
            let help =
                "the file may be in Latin-1: save it as UTF-8, or write the byte as a `\\x` escape";
            if self.is_unicode() {
                return Err(Diagnostic::error(place, message).help(help));
            }
            self.warn(place, message, help);
        }
        match self.source.text.get(place.start..).and_then(|rest| rest.chars().next()) {
            Some(character) if self.is_unicode() && !character.is_ascii() => {
                self.input.skip(character.len_utf8());
                Ok(character)
            }
            _ => Ok(char::from(self.input.take())),
        }
    }

    fn escape(&mut self) -> Parsed<Symbol> {
        let start = self.input.here();
        let letter = self.input.peek(1);
        let is_regex_escape = b"dswDSWpPuU".contains(&letter) || self.input.sees("\\x{");
        if is_regex_escape && self.is_unicode() {
            return self.regex_escape(letter);
        }
        self.input.take();
        if is_octal_digit(letter) {
            return Ok(Symbol::Character(self.octal_escape()));
        }
        let character = self.raw_character()?;
        if is_regex_escape && character != 'x' || "AzZBe".contains(character) {
            self.warn_of_plain_letter(start, character, is_regex_escape);
        }
        Ok(Symbol::Character(match character {
            'x' => self.hex_escape(start),
            'a' => '\x07',
            'b' => {
                self.warn_if_meant_as_word_boundary(start);
                '\x08'
            }
            't' => '\t',
            'n' => '\n',
            'v' => '\x0B',
            'f' => '\x0C',
            'r' => '\r',
            other => other,
        }))
    }

    /// Reads one to three digits. flex keeps the value in a byte, so `\501` is `\101`.
    fn octal_escape(&mut self) -> char {
        let digits = self.input.take_up_to(3, is_octal_digit);
        let value = u32::from_str_radix(&digits, 8).unwrap_or(0);
        char::from(value as u8)
    }

    /// Reads up to two digits after `\x`.
    fn hex_escape(&mut self, start: Span) -> char {
        let digits = self.input.take_up_to(2, |byte| byte.is_ascii_hexdigit());
        if digits.is_empty() {
            let help = "write two hex digits, as in `\\x41`";
            self.warn(self.input.since(start), "`\\x` without digits is the NUL byte", help);
        }
        char::from(u8::from_str_radix(&digits, 16).unwrap_or(0))
    }

    /// Warns of an escape that has a meaning in other dialects, and none in flex's.
    fn warn_of_plain_letter(&mut self, start: Span, letter: char, is_regex_escape: bool) {
        let message = format!("`\\{letter}` is just the letter `{letter}` here, as in flex");
        let help = match letter {
            'd' => "write `[0-9]`, or set `%option unicode`",
            's' => "write `[[:space:]]`, or set `%option unicode`",
            'w' => "write `[[:alnum:]_]`, or set `%option unicode`",
            'e' => "write `\\x1b` for the escape character",
            _ if is_regex_escape => {
                "set `%option unicode` to give it its meaning in the `regex` crate"
            }
            _ => "drop the backslash if the letter is meant",
        };
        self.warn(self.input.since(start), message, help);
    }

    /// Real files use `\b` for a backspace, so the warning is only for one that ends a pattern and
    /// follows something like a word.
    fn warn_if_meant_as_word_boundary(&mut self, start: Span) {
        let [.., before_last, last] = self.source.bytes()[..start.start] else { return };
        let follows_word =
            before_last != b'\\' && (last.is_ascii_alphabetic() || b")+*\"".contains(&last));
        if follows_word && self.input.peek(0).is_ascii_whitespace() {
            let help = "the longest match keeps words whole; for a word boundary write `(?r:\\b)`";
            self.warn(self.input.since(start), "`\\b` is a backspace here, as in flex", help);
        }
    }

    /// Finds where an escape such as `\p{L}` ends, and has `regex-syntax` read it.
    fn regex_escape(&mut self, letter: u8) -> Parsed<Symbol> {
        let line = || self.input.bytes_ahead().take_while(|&byte| byte != b'\n');
        let length = match letter {
            b'd' | b's' | b'w' | b'D' | b'S' | b'W' => "\\d".len(),
            _ if self.input.peek(2) == b'{' => match line().position(|byte| byte == b'}') {
                Some(closing) => closing + 1,
                None => "\\p{".len(),
            },
            b'u' => "\\u0041".len(),
            b'U' => "\\U00000041".len(),
            _ => "\\pL".len(),
        };
        let length = line().take(length).count();
        Ok(match &self.embedded_regex(length)?.kind {
            Kind::Class(Class::Unicode(class)) => Symbol::Class(class.clone()),
            Kind::Literal(bytes) => {
                Symbol::Character(String::from_utf8_lossy(bytes).chars().next().unwrap_or('\0'))
            }
            _ => Symbol::Class(ClassUnicode::empty()),
        })
    }
}

fn is_octal_digit(byte: u8) -> bool {
    matches!(byte, b'0'..=b'7')
}
