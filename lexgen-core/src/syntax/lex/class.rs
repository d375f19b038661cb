//! Characters, escapes and bracket classes in flex's syntax.

use super::parser::Parser;
use crate::diagnostic::{Diagnostic, Span};
use crate::spec::{Kind, Pattern};
use crate::syntax::regex;
use regex_syntax::hir::{Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange};

/// What an escape stands for. Without `%option unicode`, a character is a byte's number.
pub enum Item {
    Character(char),
    Class(ClassUnicode),
}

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

impl Parser<'_> {
    pub(super) fn class_pattern(&self, class: ClassUnicode) -> Pattern {
        if self.is_unicode() {
            return Pattern::class(Class::Unicode(class));
        }
        let bytes = class.iter().filter_map(|range| {
            Some(ClassBytesRange::new(
                u8::try_from(range.start()).ok()?,
                u8::try_from(range.end()).unwrap_or(u8::MAX),
            ))
        });
        Pattern::class(Class::Bytes(ClassBytes::new(bytes)))
    }

    pub(super) fn item_pattern(&mut self, item: Item) -> Pattern {
        match item {
            Item::Class(class) => self.class_pattern(class),
            Item::Character(character) if self.is_unicode() => {
                regex::literal(character.encode_utf8(&mut [0; 4]), self.regex_flags())
            }
            Item::Character(byte) if self.flags.case_insensitive => {
                regex::any_ascii_case(byte as u8)
            }
            Item::Character(byte) => Pattern::literal([byte as u8]),
        }
    }

    /// One character as it stands, or one escape.
    pub(super) fn item(&mut self) -> Result<Item, Diagnostic> {
        // A backslash at the end of a line is a backslash.
        if self.input.peek(0) == b'\\' && self.input.peek(1) != b'\n' {
            return self.escape();
        }
        self.raw_character().map(Item::Character)
    }

    fn raw_character(&mut self) -> Result<char, Diagnostic> {
        let place = self.input.here();
        if self.source.is_undecodable(place.start) {
            let message = format!(
                "this pattern holds the byte {:#04x}, which is not UTF-8",
                self.input.peek(0)
            );
            let help =
                "the file may be in Latin-1: save it as UTF-8, or write the byte as a `\\x` escape";
            if self.is_unicode() {
                return Err(Diagnostic::error(place, message).help(help));
            }
            self.warn(place, message, help);
        }
        let decoded = self.source.text.get(place.start..).and_then(|rest| rest.chars().next());
        if let Some(character) = decoded.filter(|it| self.is_unicode() && !it.is_ascii()) {
            self.input.skip(character.len_utf8());
            return Ok(character);
        }
        Ok(char::from(self.input.take()))
    }

    fn escape(&mut self) -> Result<Item, Diagnostic> {
        let start = self.input.here();
        let (letter, after) = (self.input.peek(1), self.input.peek(2));
        let is_regex_escape = b"dswDSWpPuU".contains(&letter) || (letter, after) == (b'x', b'{');
        if self.is_unicode() && is_regex_escape {
            return self.unicode_escape(letter, after);
        }
        self.input.take();
        if matches!(letter, b'0'..=b'7') {
            let digits = self.input.take_while(3, |byte| matches!(byte, b'0'..=b'7'));
            return Ok(Item::Character(char::from(
                u32::from_str_radix(&digits, 8).unwrap_or(0) as u8
            )));
        }
        let character = self.raw_character()?;
        if letter == b'x' {
            let digits = self.input.take_while(2, |byte| byte.is_ascii_hexdigit());
            if digits.is_empty() {
                self.warn(
                    self.input.since(start),
                    "`\\x` without digits is the NUL byte",
                    "write two hex digits, as in `\\x41`",
                );
            }
            return Ok(Item::Character(char::from(u8::from_str_radix(&digits, 16).unwrap_or(0))));
        }
        if is_regex_escape || b"AzZBe".contains(&letter) {
            let help = match letter {
                b'd' => "write `[0-9]`, or set `%option unicode`",
                b's' => "write `[[:space:]]`, or set `%option unicode`",
                b'w' => "write `[[:alnum:]_]`, or set `%option unicode`",
                b'e' => "write `\\x1b` for the escape character",
                _ if is_regex_escape => {
                    "set `%option unicode` to give it its meaning in the `regex` crate"
                }
                _ => "drop the backslash if the letter is meant",
            };
            self.warn(
                self.input.since(start),
                format!("`\\{character}` is just the letter `{character}` here, as in flex"),
                help,
            );
        }
        let follows_word = matches!(self.source.bytes()[..start.start],
            [.., before, last] if before != b'\\' && (last.is_ascii_alphabetic() || b")+*\"".contains(&last)));
        if letter == b'b' && follows_word && after.is_ascii_whitespace() {
            let help = "the longest match keeps words whole; for a word boundary write `(?r:\\b)`";
            self.warn(self.input.since(start), "`\\b` is a backspace here, as in flex", help);
        }
        let control = "abtnvfr".find(character).map(|index| char::from(7 + index as u8));
        Ok(Item::Character(control.unwrap_or(character)))
    }

    fn unicode_escape(&mut self, letter: u8, after: u8) -> Result<Item, Diagnostic> {
        let line = || self.input.ahead().take_while(|next| next.0 != b'\n');
        let length = match (letter, after) {
            (b'd' | b's' | b'w' | b'D' | b'S' | b'W', _) => 2,
            (_, b'{') => line().position(|next| next.0 == b'}').map_or(3, |at| at + 1),
            (b'u', _) => 6,
            (b'U', _) => 10,
            _ => 3,
        };
        match &self.embedded_regex(length.min(line().take(length).count()))?.kind {
            Kind::Class(Class::Unicode(class)) => Ok(Item::Class(class.clone())),
            Kind::Literal(bytes) => {
                Ok(Item::Character(String::from_utf8_lossy(bytes).chars().next().unwrap_or('\0')))
            }
            _ => Ok(Item::Class(ClassUnicode::empty())),
        }
    }

    /// A class from its `[` through its `]`.
    pub(super) fn bracket_class(&mut self) -> Result<Pattern, Diagnostic> {
        let opening = self.input.here();
        self.input.take();
        let negated = self.input.eat("^");
        let (mut class, mut is_first) = (ClassUnicode::empty(), true);
        if !negated && self.input.sees(":") {
            self.warn_of_bare_posix_class(opening);
        }
        while is_first || !self.input.eat("]") {
            if self.input.peek(0) == b'\n' {
                return Err(Diagnostic::error(opening, "this class has no closing `]`")
                    .help("close it on the same line, or write `\\[` for a bracket; a `]` right after `[` or `[^` is a member"));
            }
            if !is_first && self.sees_range_dash() {
                return Err(Diagnostic::error(
                    self.input.here(),
                    "this `-` has no character before it to begin a range",
                )
                .help("write `\\-`, or put the hyphen first or last in the class"));
            }
            class.union(&self.member()?);
            is_first = false;
        }
        let span = self.input.since(opening);
        if !self.is_unicode() && self.source.text.get(span.range()).is_some_and(|it| !it.is_ascii())
        {
            let help =
                "set `%option unicode`, or write the characters as alternatives, as in `(ä|ö)`";
            self.warn(
                span,
                "this class takes one byte, as in flex, and so splits its characters",
                help,
            );
        }
        if negated {
            class.negate();
        }
        Ok(self.class_pattern(class))
    }

    fn warn_of_bare_posix_class(&mut self, opening: Span) {
        if let Some((name, _)) =
            POSIX_CLASSES.iter().find(|class| self.input.sees(&format!(":{}:]", class.0)))
        {
            let message = format!("`[:{name}:]` is a class of the letters in its name");
            self.warn(opening, message, format!("write `[[:{name}:]]`"));
        }
    }

    fn sees_range_dash(&self) -> bool {
        self.input.peek(0) == b'-' && !matches!(self.input.peek(1), b']' | b'\n')
    }

    fn member(&mut self) -> Result<ClassUnicode, Diagnostic> {
        let start = self.input.here();
        if let Some(class) = self.posix_class()? {
            return Ok(class);
        }
        let low = match self.item()? {
            Item::Character(low) => low,
            Item::Class(class) => return Ok(class),
        };
        let mut high = low;
        if self.sees_range_dash() {
            self.input.take();
            high = match self.item()? {
                Item::Character(high) if low <= high => high,
                _ => {
                    return Err(Diagnostic::error(
                        self.input.since(start),
                        "this range does not run from a lower character to a higher one",
                    )
                    .help("put the lower end first, or write `\\-` for a hyphen"));
                }
            };
        }
        let mut class = range(low, high);
        if self.flags.case_insensitive && self.is_unicode() {
            class.case_fold_simple();
        } else if self.flags.case_insensitive {
            self.fold_as_flex(&mut class, low, high, self.input.since(start));
        }
        Ok(class)
    }

    /// flex folds a range by folding its two ends.
    fn fold_as_flex(&mut self, class: &mut ClassUnicode, low: char, high: char, span: Span) {
        if low.is_ascii_alphabetic()
            && high.is_ascii_alphabetic()
            && other_case(low) <= other_case(high)
        {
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

    fn posix_class(&mut self) -> Result<Option<ClassUnicode>, Diagnostic> {
        if !self.input.sees("[:") {
            return Ok(None);
        }
        let (start, negated) = (self.input.here(), self.input.peek(2) == b'^');
        let letters = self.input.ahead().skip(2 + usize::from(negated)).map(|next| next.0);
        let name: String = letters
            .take_while(u8::is_ascii_alphabetic)
            .map(|it| char::from(it.to_ascii_lowercase()))
            .collect();
        let length = 2 + usize::from(negated) + name.len();
        if name.is_empty() || [self.input.peek(length), self.input.peek(length + 1)] != *b":]" {
            return Ok(None);
        }
        self.input.skip(length + 2);
        let span = self.input.since(start);
        let is_folded = self.flags.case_insensitive && matches!(name.as_str(), "lower" | "upper");
        if is_folded && negated {
            self.warn(
                span,
                "this adds nothing when case is ignored, as in flex",
                "write `[:^alpha:]`",
            );
            return Ok(Some(ClassUnicode::empty()));
        }
        let wanted = if is_folded { "alpha" } else { &name };
        let Some((_, holds)) = POSIX_CLASSES.iter().find(|class| class.0 == wanted) else {
            let names = POSIX_CLASSES.map(|class| class.0);
            let error = Diagnostic::error(span, format!("no class is named `{name}`"));
            return Err(error.suggest(
                &name,
                names,
                format!("the classes are: {}", names.join(", ")),
            ));
        };
        let mut class = ClassUnicode::new(
            (0..0x80).filter(holds).map(char::from).map(|it| ClassUnicodeRange::new(it, it)),
        );
        if negated {
            class.negate();
        }
        Ok(Some(class))
    }
}
