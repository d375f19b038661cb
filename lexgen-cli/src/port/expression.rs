//! Translates the expressions that speak only of the scanner: its mode, its text and constants.
//!
//! An expression is split at its loosest operator, and each side is read in the same way. Nothing
//! here has a side effect, so a value may be written twice.

use super::c_file::CFile;
use super::literals;
use super::shape::Shape;
use lexgen_core::internal::spec::{ModeId, Spec};
use lexgen_core::internal::syntax::code::c::FlexName;
use lexgen_core::internal::syntax::code::closing;

/// This bounds the recursion over an expression.
pub const MAX_WORDS: usize = 400;

/// The tokens of an expression.
pub type Words<'w> = &'w [&'w str];

/// The error says why the code is left to the user. It completes the sentence "this action …",
/// and has no character that is special in the format of a `todo!`.
pub type Translated<T> = Result<T, String>;

pub enum Value {
    Number(i32),
    Character(u8),
    /// A constant's name has its namespaces.
    Constant {
        name: String,
        number: Option<i32>,
    },
    Mode(ModeId),
    CurrentMode,
    TopMode,
    /// This is `yyleng`, less a number that it cannot be below.
    Length {
        minus: usize,
    },
    /// This is a byte of `yytext` that is sure to be there.
    Byte(Index),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Index {
    FromStart(usize),
    /// The last byte is at 1.
    FromEnd(usize),
}

pub struct Condition {
    pub rust: String,
    /// The Rust has an `||` outside all parentheses.
    is_disjunction: bool,
    /// The text has at least this many bytes if the condition holds.
    pub min_length_if_true: usize,
    pub min_length_if_false: usize,
}

/// What is known at one place in an action.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    pub spec: &'s Spec,
    pub file: &'s CFile<'s>,
    /// The text that the action sees, or else why it cannot be used here.
    pub text: Result<Shape, &'static str>,
}

impl Scope<'_> {
    pub fn text(&self) -> Translated<Shape> {
        self.text.map_err(str::to_owned)
    }

    pub fn min_length(&self) -> usize {
        self.text.map_or(0, |text| text.min_length)
    }

    pub fn with_min_length(mut self, min_length: usize) -> Self {
        if let Ok(text) = &mut self.text {
            text.min_length = min_length;
        }
        self
    }

    pub fn value(&self, words: Words<'_>) -> Translated<Value> {
        let words = without_parentheses(words);
        if let Some((left, right)) = split_at_last(words, &["-"]) {
            return match (self.value(left), self.count(right)) {
                (Ok(Value::Length { minus }), Ok(count)) => self.length_minus(minus + count),
                _ => Err(self.obstacle(words)),
            };
        }
        match *words {
            ["YY_START" | "YYSTATE"] => Ok(Value::CurrentMode),
            ["yy_top_state", "(", ")"] | ["yy_top_state", "(", _, ")"] => Ok(Value::TopMode),
            ["yyleng"] | ["YYLeng", "(", ")"] | ["yyget_leng", "(", _, ")"] => self.length_minus(0),
            ["*", ref text @ ..] if is_text(text) => self.byte(&["0"]),
            ["yytext", "[", ref index @ .., "]"] if is_one_group(&words[1..]) => self.byte(index),
            ["YY_NULL" | "YYEOF"] => Ok(Value::Number(0)),
            ["EOF"] => Ok(Value::Number(-1)),
            ["(", "int" | "size_t", ")", ref operand @ ..]
            | ["static_cast", "<", "int" | "size_t", ">", ref operand @ ..] => self.value(operand),
            // A byte is only compared with ASCII or returned, so its sign makes no difference.
            ["(", "char", ")", ref operand @ ..]
            | ["(", "unsigned", "char", ")", ref operand @ ..] => match self.value(operand)? {
                byte @ Value::Byte(_) => Ok(byte),
                _ => Err(self.obstacle(words)),
            },
            _ => self.literal_or_name(words).ok_or_else(|| self.obstacle(words)),
        }
    }

    fn literal_or_name(&self, words: Words<'_>) -> Option<Value> {
        if let [word] = *words {
            let literal = literals::number(word).map(Value::Number);
            let value = literal
                .or_else(|| literals::character(word).map(Value::Character))
                .or_else(|| self.spec.mode_named(word).map(Value::Mode));
            if value.is_some() {
                return value;
            }
        }
        let name = last_of_path(words)?;
        let is_constant = self.file.names.is_constant(name) && !is_flexs(name) && name != "NULL";
        let number = self.file.names.value_of(name);
        is_constant.then(|| Value::Constant { name: words.concat(), number })
    }

    /// Reads a number that is not negative.
    pub fn count(&self, words: Words<'_>) -> Translated<usize> {
        self.value(words)?.as_count().ok_or_else(|| self.obstacle(words))
    }

    fn length_minus(&self, minus: usize) -> Translated<Value> {
        self.require_length(minus)?;
        Ok(Value::Length { minus })
    }

    /// C goes on past the text's ends, where Rust panics or gives an error.
    pub fn require_length(&self, length: usize) -> Translated<()> {
        if self.text()?.min_length < length {
            return Err("may reach past an end of `yytext`".to_owned());
        }
        Ok(())
    }

    fn byte(&self, index: Words<'_>) -> Translated<Value> {
        match self.value(index)? {
            Value::Length { minus } if minus > 0 => Ok(Value::Byte(Index::FromEnd(minus))),
            other => {
                let offset = other.as_count().unwrap_or(usize::MAX - 1);
                self.require_length(offset + 1)?;
                Ok(Value::Byte(Index::FromStart(offset)))
            }
        }
    }

    pub fn byte_in_rust(&self, index: Index) -> String {
        let bytes = if self.spec.text { "lex.text().as_bytes()" } else { "lex.text()" };
        match index {
            Index::FromStart(offset) => format!("{bytes}[{offset}]"),
            Index::FromEnd(minus) => format!("{bytes}[{}]", length_in_rust(minus)),
        }
    }

    /// flex numbers the modes from 0, in the order in which they are declared.
    pub fn as_mode(&self, value: &Value) -> Option<ModeId> {
        match value {
            Value::Mode(mode) => Some(*mode),
            _ => value.as_count().filter(|&number| number < self.spec.modes.len()),
        }
    }

    pub fn condition(&self, words: Words<'_>) -> Translated<Condition> {
        self.condition_or_opposite(words, false)
    }

    /// A `!` is moved inward, where it turns `==` into `!=` and `&&` into `||`.
    fn condition_or_opposite(&self, words: Words<'_>, is_negated: bool) -> Translated<Condition> {
        let words = without_parentheses(words);
        if split_at_last(words, &["?"]).is_some() {
            return Err(self.obstacle(words));
        }
        for (operator, is_or) in [("||", true), ("&&", false)] {
            if let Some((left, right)) = split_at_last(words, &[operator]) {
                return self.junction([left, right], is_or != is_negated, is_negated);
            }
        }
        for comparison in Comparison::LOOSEST_FIRST {
            if let Some((left, right)) = split_at_last(words, comparison.words()) {
                let comparison = if is_negated { comparison.opposite() } else { comparison };
                // In C, `!a == b` compares `!a`, which `value` refuses.
                let left = self.value(left)?;
                let right = self.value(right)?;
                let condition = self
                    .compare(&left, comparison, &right)
                    .or_else(|| self.compare(&right, comparison.mirrored(), &left));
                return condition.ok_or_else(|| self.obstacle(words));
            }
        }
        match *words {
            ["!", ref operand @ ..] if split_at_last(operand, &["-"]).is_none() => {
                self.condition_or_opposite(operand, !is_negated)
            }
            // flex keeps this flag up to date only if some rule needs it.
            ["YY_AT_BOL", "(", ")"] if self.file.has_anchors => {
                let sign = if is_negated { "!" } else { "" };
                Ok(self.plain_condition(format!("{sign}lex.at_line_start()")))
            }
            _ => {
                let comparison = if is_negated { Comparison::Equal } else { Comparison::Unequal };
                let condition = self.compare(&self.value(words)?, comparison, &Value::Number(0));
                condition.ok_or_else(|| self.obstacle(words))
            }
        }
    }

    /// The right side runs only if the left has not decided, and so knows what that has shown.
    fn junction(
        &self,
        [left, right]: [Words<'_>; 2],
        is_or: bool,
        is_negated: bool,
    ) -> Translated<Condition> {
        let left = self.condition_or_opposite(left, is_negated)?;
        let known = if is_or { left.min_length_if_false } else { left.min_length_if_true };
        let right = self.with_min_length(known).condition_or_opposite(right, is_negated)?;
        Ok(if is_or {
            Condition {
                rust: format!("{} || {}", left.rust, right.rust),
                is_disjunction: true,
                min_length_if_true: left.min_length_if_true.min(right.min_length_if_true),
                min_length_if_false: right.min_length_if_false,
            }
        } else {
            Condition {
                rust: format!("{} && {}", left.as_operand(), right.as_operand()),
                is_disjunction: false,
                min_length_if_true: right.min_length_if_true,
                min_length_if_false: left.min_length_if_false.min(right.min_length_if_false),
            }
        })
    }

    /// `left` is the side that varies. Only lengths have an order: that of bytes depends on whether
    /// `char` has a sign.
    pub fn compare(
        &self,
        left: &Value,
        comparison: Comparison,
        right: &Value,
    ) -> Option<Condition> {
        let sign = comparison.words().concat();
        if let Value::Length { minus } = *left {
            let count = right.as_count()?;
            let rust = format!("{} {sign} {count}", length_in_rust(minus));
            let at_least =
                |comparison: Comparison| self.min_length().max(minus + comparison.least(count));
            return Some(Condition {
                min_length_if_true: at_least(comparison),
                min_length_if_false: at_least(comparison.opposite()),
                ..self.plain_condition(rust)
            });
        }
        if !matches!(comparison, Comparison::Equal | Comparison::Unequal) {
            return None;
        }
        let mode = || match right {
            Value::CurrentMode => Some("lex.mode()".to_owned()),
            _ => Some(self.spec.modes[self.as_mode(right)?].identifier()),
        };
        let rust = match *left {
            Value::CurrentMode => format!("lex.mode() {sign} {}", mode()?),
            Value::TopMode => {
                // A mode's name hides any other.
                let some = self.spec.mode_named("Some").map_or("Some", |_| "Option::Some");
                format!("lex.top() {sign} {some}({})", mode()?)
            }
            Value::Byte(index) => {
                let byte = right.as_byte().filter(u8::is_ascii)?;
                format!("{} {sign} {}", self.byte_in_rust(index), literals::byte_in_rust(byte))
            }
            _ => return None,
        };
        Some(self.plain_condition(rust))
    }

    fn plain_condition(&self, rust: String) -> Condition {
        Condition {
            rust,
            is_disjunction: false,
            min_length_if_true: self.min_length(),
            min_length_if_false: self.min_length(),
        }
    }

    /// Names what stands in the way: the first function or variable that has no counterpart.
    pub fn obstacle(&self, words: Words<'_>) -> String {
        for (index, &word) in words.iter().enumerate() {
            let next = words.get(index + 1).copied();
            let is_known = !is_name(word)
                || TRANSLATED_NAMES.contains(&word)
                || self.spec.mode_named(word).is_some()
                || next == Some("::");
            if is_known {
                continue;
            }
            if index == 0 && (next.is_some_and(is_name) || TYPE_WORDS.contains(&word)) {
                return "declares a variable".to_owned();
            }
            if TYPE_WORDS.contains(&word) {
                continue;
            }
            let verb = if next == Some("(") { "calls" } else { "uses" };
            return format!("{verb} `{word}`");
        }
        "has an expression with no exact counterpart".to_owned()
    }
}

const TYPE_WORDS: &[&str] = &["char", "const", "int", "long", "size_t", "static_cast", "unsigned"];

const TRANSLATED_NAMES: &[&str] = &[
    "BEGIN",
    "YY_START",
    "YYSTATE",
    "yy_push_state",
    "yy_top_state",
    "yyleng",
    "yyless",
    "yyscanner",
    "yytext",
];

impl Value {
    pub fn as_count(&self) -> Option<usize> {
        match *self {
            Value::Number(number) | Value::Constant { number: Some(number), .. } => {
                usize::try_from(number).ok()
            }
            _ => None,
        }
    }

    pub fn as_byte(&self) -> Option<u8> {
        match *self {
            Value::Character(byte) => Some(byte),
            _ => u8::try_from(self.as_count()?).ok(),
        }
    }
}

impl Condition {
    fn as_operand(&self) -> String {
        if self.is_disjunction { format!("({})", self.rust) } else { self.rust.clone() }
    }
}

#[derive(Clone, Copy)]
pub enum Comparison {
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Less,
    Greater,
}

impl Comparison {
    /// `<=` also comes before `<`, which is a part of it.
    const LOOSEST_FIRST: [Comparison; 6] =
        [Self::Equal, Self::Unequal, Self::AtMost, Self::AtLeast, Self::Less, Self::Greater];

    fn words(self) -> Words<'static> {
        match self {
            Self::Equal => &["=", "="],
            Self::Unequal => &["!", "="],
            Self::AtMost => &["<", "="],
            Self::AtLeast => &[">", "="],
            Self::Less => &["<"],
            Self::Greater => &[">"],
        }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Equal => Self::Unequal,
            Self::Unequal => Self::Equal,
            Self::AtMost => Self::Greater,
            Self::AtLeast => Self::Less,
            Self::Less => Self::AtLeast,
            Self::Greater => Self::AtMost,
        }
    }

    /// Returns the comparison that says the same with its sides exchanged.
    fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::Unequal => self,
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Less => Self::Greater,
            Self::Greater => Self::Less,
        }
    }

    /// Returns the least count for which the comparison with `bound` can hold.
    fn least(self, bound: usize) -> usize {
        match self {
            Self::Equal | Self::AtLeast => bound,
            Self::Greater => bound + 1,
            Self::Unequal => usize::from(bound == 0),
            Self::AtMost | Self::Less => 0,
        }
    }
}

pub fn length_in_rust(minus: usize) -> String {
    if minus == 0 { "lex.text().len()".to_owned() } else { format!("lex.text().len() - {minus}") }
}

fn is_text(words: Words<'_>) -> bool {
    matches!(words, ["yytext"] | ["YYText", "(", ")"] | ["yyget_text", "(", _, ")"])
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') && word.is_ascii()
}

/// Tells whether flex defines the name, or keeps it for itself.
fn is_flexs(name: &str) -> bool {
    FlexName::find(name).is_some() || name.starts_with("YY_") || name.starts_with("yy_")
}

/// Returns the `c` of `a::b::c`.
pub fn last_of_path(words: Words<'_>) -> Option<&str> {
    let mut segments = words.split(|&word| word == "::");
    let is_path = segments.all(|segment| matches!(segment, [name] if is_name(name)));
    if is_path { words.last().copied() } else { None }
}

/// Tells whether the first word is a bracket that the last one closes.
pub fn is_one_group(words: Words<'_>) -> bool {
    words.len() >= 2 && closing(words.iter().copied()) == Some(words.len() - 1)
}

pub fn without_parentheses(mut words: Words<'_>) -> Words<'_> {
    while words.first() == Some(&"(") && is_one_group(words) {
        words = &words[1..words.len() - 1];
    }
    words
}

/// Lists the indices of the words that are outside all brackets.
fn outer_indices(words: Words<'_>) -> impl Iterator<Item = usize> {
    let mut depth = 0;
    (0..words.len()).filter(move |&index| {
        match words[index] {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            _ => return depth == 0,
        }
        false
    })
}

/// Returns the two sides of the operator's last use outside all brackets.
pub fn split_at_last<'w>(words: Words<'w>, operator: Words<'_>) -> Option<(Words<'w>, Words<'w>)> {
    let at = outer_indices(words).filter(|&index| words[index..].starts_with(operator)).last()?;
    Some((&words[..at], &words[at + operator.len()..]))
}

/// Returns the three parts of `condition ? then : otherwise`.
pub fn split_choice(words: Words<'_>) -> Option<[Words<'_>; 3]> {
    let words = without_parentheses(words);
    let mut signs = outer_indices(words).filter(|&index| matches!(words[index], "?" | ":"));
    let question = signs.next().filter(|&index| words[index] == "?")?;
    let mut open_count = 1;
    let colon = signs.find(|&index| {
        open_count += if words[index] == "?" { 1 } else { -1 };
        open_count == 0
    })?;
    Some([&words[..question], &words[question + 1..colon], &words[colon + 1..]])
}
