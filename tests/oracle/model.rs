//! Lexers as plain data, and their spelling as `.l` files.

use std::fmt::{self, Write};

#[derive(Clone, Debug)]
pub enum Regex {
    /// This matches one of the characters or, if the flag negates it, any other.
    Class(Vec<char>, bool),
    Concat(Vec<Regex>),
    Choice(Vec<Regex>),
    /// The numbers are the least and the most rounds.
    Repeat(Box<Regex>, u32, Option<u32>),
    And(Box<[Regex; 2]>),
    Minus(Box<[Regex; 2]>),
    Not(Box<Regex>),
}

/// What must hold where a rule's match ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ending {
    Anywhere,
    LineEnd,
    WordBoundary,
}

/// All but `Skip` and `More` yield the rule's line as their token.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    Token,
    Skip,
    Begin(usize),
    Push(usize),
    Pop,
    /// This and those below need compiled code. It acts if the text's length in bytes is even.
    BeginIfEven(usize),
    /// This gives back the last character, if there are several.
    Less,
    More,
    RejectIfOdd,
    NextChar,
    EmitTwice,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub modes: Vec<usize>,
    pub at_line_start: bool,
    pub head: Regex,
    /// The trailing context must follow the head, and is no part of the token.
    pub context: Option<Regex>,
    pub ending: Ending,
    pub action: Action,
}

#[derive(Clone, Debug)]
pub struct Lexer {
    /// If this is false the input is bytes, and each `char` stands for the byte of its number.
    pub text: bool,
    pub rules: Vec<Rule>,
}

pub const MODES: [&str; 3] = ["INITIAL", "B", "C"];
/// In the spec that `to_lex` writes, the first rule stands on this line.
pub const FIRST_LINE: usize = 4;

impl Regex {
    pub fn character(character: char) -> Regex {
        Regex::Class(vec![character], false)
    }

    pub fn repeat(self, min: u32, max: Option<u32>) -> Regex {
        Regex::Repeat(Box::new(self), min, max)
    }
}

impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let join = |parts: &[Regex], between: &str| {
            parts.iter().map(Regex::to_string).collect::<Vec<_>>().join(between)
        };
        match self {
            Regex::Class(members, negated) => {
                let spell = |&member: &char| match member {
                    'a'..='z' | '\u{100}'.. => member.to_string(),
                    _ => format!("\\x{:02x}", u32::from(member)),
                };
                let caret = if *negated { "^" } else { "" };
                let members: String = members.iter().map(spell).collect();
                write!(f, "[{caret}{members}]")
            }
            Regex::Concat(parts) => write!(f, "({})", join(parts, "")),
            Regex::Choice(parts) => write!(f, "({})", join(parts, "|")),
            Regex::Repeat(body, 0, None) => write!(f, "({body}*)"),
            Regex::Repeat(body, min, None) => write!(f, "({body}{{{min},}})"),
            Regex::Repeat(body, min, Some(max)) => write!(f, "({body}{{{min},{max}}})"),
            Regex::And(pair) => write!(f, "({})", join(&**pair, "{&}")),
            Regex::Minus(pair) => write!(f, "({})", join(&**pair, "{-}")),
            Regex::Not(inner) => write!(f, "({{!}}{inner})"),
        }
    }
}

impl Rule {
    pub fn token(head: Regex) -> Rule {
        Rule {
            modes: vec![0],
            at_line_start: false,
            head,
            context: None,
            ending: Ending::Anywhere,
            action: Action::Token,
        }
    }

    pub fn pattern(&self) -> String {
        let modes: Vec<&str> = self.modes.iter().map(|&mode| MODES[mode]).collect();
        let context =
            self.context.as_ref().map(|context| format!("/{context}")).unwrap_or_default();
        let ending = match self.ending {
            Ending::Anywhere => "",
            Ending::LineEnd => "(?r:$)",
            Ending::WordBoundary => "(?r:\\b)",
        };
        let anchor = if self.at_line_start { "^" } else { "" };
        format!("<{}>{anchor}{}{context}{ending}", modes.join(","), self.head)
    }
}

impl Lexer {
    pub fn encode(&self, input: &[char]) -> Vec<u8> {
        if self.text {
            String::from_iter(input).into_bytes()
        } else {
            input.iter().map(|&character| character as u8).collect()
        }
    }

    pub fn decode(&self, input: &[u8]) -> Vec<char> {
        if self.text {
            std::str::from_utf8(input).unwrap().chars().collect()
        } else {
            input.iter().map(|&byte| char::from(byte)).collect()
        }
    }

    pub fn to_lex(&self, options: &str) -> String {
        let unicode = if self.text { "unicode" } else { "" };
        let mut spec = format!("%option token=\"usize\" {unicode} {options}\n%x B C\n%%\n");
        let last_start = if self.text {
            "lex.text().char_indices().last().unwrap().0"
        } else {
            "lex.text().len() - 1"
        };
        for (line, rule) in (FIRST_LINE..).zip(&self.rules) {
            let action = match rule.action {
                Action::Token => line.to_string(),
                Action::Skip => ";".to_owned(),
                Action::Begin(mode) => format!("lex.begin({}); {line}", MODES[mode]),
                Action::Push(mode) => format!("lex.push({}); {line}", MODES[mode]),
                Action::Pop => format!("lex.pop(); {line}"),
                Action::BeginIfEven(mode) => {
                    format!("if lex.text().len() % 2 == 0 {{ lex.begin({}); }} {line}", MODES[mode])
                }
                Action::Less => {
                    format!("let last = {last_start}; if last > 0 {{ lex.less(last); }} {line}")
                }
                Action::More => "lex.more();".to_owned(),
                Action::RejectIfOdd => {
                    format!("if lex.text().len() % 2 == 1 {{ return lex.reject(); }} {line}")
                }
                Action::NextChar => format!("lex.next_char(); {line}"),
                Action::EmitTwice => format!("lex.emit({line}); {line}"),
            };
            writeln!(spec, "{} {action}", rule.pattern()).unwrap();
        }
        spec
    }
}
