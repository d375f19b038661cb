//! Bracket classes in flex's syntax.
//!
//! These are simpler than the `regex` crate's, so the same text can mean something else. Classes do
//! not nest: `[` is a member, and the first `]` closes the class unless it comes first. Quotes,
//! `{name}`, `&&` and `--` have no special meaning inside.
//!
//! A class is built as a set of characters. Without `%option unicode`, those up to 255 stand for
//! bytes, and any others are dropped at the end.

mod character;

use super::parser::{Parsed, PatternParser};
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::Pattern;
use character::Symbol;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange};

type Membership = fn(&u8) -> bool;

const POSIX_CLASSES: [(&str, Membership); 12] = [
    ("alnum", u8::is_ascii_alphanumeric),
    ("alpha", u8::is_ascii_alphabetic),
    ("blank", |byte| matches!(byte, b' ' | b'\t')),
    ("cntrl", u8::is_ascii_control),
    ("digit", u8::is_ascii_digit),
    ("graph", u8::is_ascii_graphic),
    ("lower", u8::is_ascii_lowercase),
    ("print", |byte| matches!(byte, b' '..=b'~')),
    ("punct", u8::is_ascii_punctuation),
    ("space", |byte| matches!(byte, b' ' | b'\t'..=b'\r')),
    ("upper", u8::is_ascii_uppercase),
    ("xdigit", u8::is_ascii_hexdigit),
];

pub fn range(low: char, high: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(low, high)])
}

fn other_case(letter: char) -> char {
    if letter.is_ascii_lowercase() {
        letter.to_ascii_uppercase()
    } else {
        letter.to_ascii_lowercase()
    }
}

impl PatternParser<'_> {
    pub fn class_pattern(&self, class: ClassUnicode) -> Pattern {
        if self.is_unicode() {
            return Pattern::class(Class::Unicode(class));
        }
        let bytes = class.iter().filter_map(|range| {
            let start = u8::try_from(range.start()).ok()?;
            let end = u8::try_from(range.end()).unwrap_or(u8::MAX);
            Some(ClassBytesRange::new(start, end))
        });
        Pattern::class(Class::Bytes(ClassBytes::new(bytes)))
    }

    /// Reads a class from its `[` through its `]`.
    pub fn bracket_class(&mut self) -> Parsed {
        let opening = self.input.here();
        self.input.take();
        let is_negated = self.input.eat("^");
        if !is_negated && self.input.sees(":") {
            self.warn_of_bare_posix_class(opening);
        }
        let mut class = ClassUnicode::empty();
        let mut is_first = true;
        while is_first || !self.input.eat("]") {
            if self.input.peek(0) == b'\n' {
                let help = "close it on the same line, or write `\\[` for a bracket; \
                    a `]` right after `[` or `[^` is a member";
                return Err(Diagnostic::error(opening, "this class has no closing `]`").help(help));
            }
            // flex refuses a `-` after a finished range, as in `[a-c-e]`.
            if !is_first && self.sees_range_dash() {
                let message = "this `-` has no character before it to begin a range";
                let help = "write `\\-`, or put the hyphen first or last in the class";
                return Err(Diagnostic::error(self.input.here(), message).help(help));
            }
            class.union(&self.member()?);
            is_first = false;
        }
        self.warn_of_split_characters(self.input.since(opening));
        // The members have been folded already, so a caseless `[^d]` leaves out `D` too.
        if is_negated {
            class.negate();
        }
        Ok(self.class_pattern(class))
    }

    /// `[:digit:]` has its meaning only inside another pair of brackets.
    fn warn_of_bare_posix_class(&mut self, opening: Span) {
        for (name, _) in POSIX_CLASSES {
            if self.input.sees(&format!(":{name}:]")) {
                let message = format!("`[:{name}:]` is a class of the letters in its name");
                self.warn(opening, message, format!("write `[[:{name}:]]`"));
            }
        }
    }

    /// To flex, `[é]` is a class of that character's two bytes.
    fn warn_of_split_characters(&mut self, class: Span) {
        let text = self.source.text.get(class.range()).unwrap_or_default();
        if !self.is_unicode() && !text.is_ascii() {
            let message = "this class takes one byte, as in flex, and so splits its characters";
            let help =
                "set `%option unicode`, or write the characters as alternatives, as in `(ä|ö)`";
            self.warn(class, message, help);
        }
    }

    /// A `-` that comes last in its class is a member.
    fn sees_range_dash(&self) -> bool {
        self.input.peek(0) == b'-' && !matches!(self.input.peek(1), b']' | b'\n')
    }

    /// Reads a character, a range or a named class, and adds the other case if case is ignored.
    fn member(&mut self) -> Parsed<ClassUnicode> {
        let start = self.input.here();
        if let Some(class) = self.posix_class()? {
            return Ok(class);
        }
        let low = match self.symbol()? {
            Symbol::Character(low) => low,
            Symbol::Class(class) => return Ok(class),
        };
        let high = if self.sees_range_dash() { self.range_end(low, start)? } else { low };
        let mut class = range(low, high);
        if self.flags.case_insensitive && self.is_unicode() {
            class.case_fold_simple();
        } else if self.flags.case_insensitive {
            self.fold_as_flex(&mut class, low, high, self.input.since(start));
        }
        Ok(class)
    }

    /// Reads the `-` and the upper end of the range that begins at `start`.
    fn range_end(&mut self, low: char, start: Span) -> Parsed<char> {
        self.input.take();
        match self.symbol()? {
            Symbol::Character(high) if low <= high => Ok(high),
            _ => {
                let message = "this range does not run from a lower character to a higher one";
                let help = "put the lower end first, or write `\\-` for a hyphen";
                Err(Diagnostic::error(self.input.since(start), message).help(help))
            }
        }
    }

    /// flex folds a range by changing the case of its two ends. So a range such as `[@-C]`, whose
    /// ends are not letters of one case, stays as it is written.
    fn fold_as_flex(&mut self, class: &mut ClassUnicode, low: char, high: char, span: Span) {
        let ends_are_letters = low.is_ascii_alphabetic() && high.is_ascii_alphabetic();
        if ends_are_letters && other_case(low) <= other_case(high) {
            class.union(&range(other_case(low), other_case(high)));
        }
        let holds = |letter: char| {
            class.iter().any(|range| (range.start()..=range.end()).contains(&letter))
        };
        if ('a'..='z').any(|letter| holds(letter) != holds(other_case(letter))) {
            let message =
                "this range keeps its letters' case, because its ends are not letters of one case";
            self.warn(span, message, "give the letters a range of their own");
        }
    }

    /// Reads `[:name:]` or `[:^name:]`, if one comes next. The name may be in any letter case.
    fn posix_class(&mut self) -> Parsed<Option<ClassUnicode>> {
        if !self.input.sees("[:") {
            return Ok(None);
        }
        // Look ahead for the name and the `:]`. Without them, the `[` is a plain member.
        let start = self.input.here();
        let is_negated = self.input.peek(2) == b'^';
        let name_start = if is_negated { "[:^".len() } else { "[:".len() };
        let letters = self.input.bytes_ahead().skip(name_start).take_while(u8::is_ascii_alphabetic);
        let name: String = letters.map(|letter| char::from(letter.to_ascii_lowercase())).collect();
        let name_end = name_start + name.len();
        let is_closed = self.input.peek(name_end) == b':' && self.input.peek(name_end + 1) == b']';
        if name.is_empty() || !is_closed {
            return Ok(None);
        }
        self.input.skip(name_end + 2);
        let span = self.input.since(start);

        // When case is ignored, flex takes `lower` and `upper` for `alpha`, and skips their negations.
        let is_folded = self.flags.case_insensitive && matches!(name.as_str(), "lower" | "upper");
        if is_folded && is_negated {
            let message = "this adds nothing when case is ignored, as in flex";
            self.warn(span, message, "write `[:^alpha:]`");
            return Ok(Some(ClassUnicode::empty()));
        }
        let mut class = named_class(if is_folded { "alpha" } else { &name }, span)?;
        if is_negated {
            class.negate();
        }
        Ok(Some(class))
    }
}

fn named_class(name: &str, span: Span) -> Parsed<ClassUnicode> {
    let Some((_, is_member)) = POSIX_CLASSES.iter().find(|(known, _)| *known == name) else {
        let names = POSIX_CLASSES.map(|(known, _)| known);
        let error = Diagnostic::error(span, format!("no class is named `{name}`"));
        return Err(error.suggest(name, names, format!("the classes are: {}", names.join(", "))));
    };
    let members = (0..0x80).filter(is_member).map(char::from);
    Ok(ClassUnicode::new(members.map(|member| ClassUnicodeRange::new(member, member))))
}
