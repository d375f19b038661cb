//! The rules of each language, written once for all generators.

pub struct Language {
    pub name: &'static str,
    pub rules: Vec<Rule>,
}

pub struct Rule {
    pub mode: usize,
    /// In the `regex` crate's syntax.
    pub regex: String,
    pub is_skipped: bool,
    pub next_mode: Option<usize>,
}

impl Language {
    pub fn mode_count(&self) -> usize {
        1 + self.rules.iter().map(|rule| rule.mode).max().unwrap_or(0)
    }

    /// Each rule with its number, which is also its token's.
    pub fn rules_of(&self, mode: usize) -> impl Iterator<Item = (usize, &Rule)> {
        self.rules.iter().enumerate().filter(move |(_, rule)| rule.mode == mode)
    }
}

fn token(regex: &str) -> Rule {
    Rule { mode: 0, regex: regex.to_owned(), is_skipped: false, next_mode: None }
}

fn skip(regex: &str) -> Rule {
    Rule { is_skipped: true, ..token(regex) }
}

fn literals(words: &str) -> impl Iterator<Item = Rule> {
    words.split_whitespace().map(|word| token(&regex_syntax::escape(word)))
}

/// With a last rule for any character, the generators' ways with errors do not matter.
fn language(name: &'static str, rules: impl IntoIterator<Item = Rule>) -> Language {
    Language { name, rules: rules.into_iter().chain([token("(?s:.)")]).collect() }
}

const BLOCK_COMMENT: &str = r"/\*[^*]*\*+([^/*][^*]*\*+)*/";
const ASCII_NAME: &str = "[A-Za-z_][A-Za-z0-9_]*";
const UNICODE_NAME: &str = r"[\p{XID_Start}_]\p{XID_Continue}*";

const C_WORDS: &str = "auto break case char const continue default do double else enum extern float for goto \
    if inline int long register restrict return short signed sizeof static struct switch typedef union unsigned \
    void volatile while _Alignas _Alignof _Atomic _Bool _Complex _Generic _Imaginary _Noreturn _Static_assert \
    _Thread_local";
const C_SIGNS: &str = "( ) { } [ ] ; , . -> ++ -- & * + - ~ ! / % << >> < > <= >= == != ^ | && || ? : ... = \
    *= /= %= += -= <<= >>= &= ^= |= # ##";

fn c(name: &'static str, identifier: &str) -> Language {
    let rest = [
        token(identifier),
        token("(0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*"),
        token(r"(([0-9]*\.[0-9]+|[0-9]+\.)([eE][+-]?[0-9]+)?|[0-9]+[eE][+-]?[0-9]+)[fFlL]?"),
        token(r#"(u8|[uUL])?"([^"\\\n]|\\(?s:.))*""#),
        token(r"[uUL]?'([^'\\\n]|\\.)+'"),
        skip(r"[ \t\r\n\x0B\x0C]+"),
        skip(r"\\\n"),
        skip(BLOCK_COMMENT),
        skip(r"//[^\n]*"),
    ];
    language(name, literals(C_SIGNS).chain(literals(C_WORDS)).chain(rest))
}

/// As a formatter or an editor lexes it.
fn c_with_blanks() -> Language {
    let mut language = c("c_kept", ASCII_NAME);
    language.rules.iter_mut().for_each(|rule| rule.is_skipped = false);
    language
}

/// Leaves most characters unmatched, as a highlighter does.
fn c_with_names_only() -> Language {
    Language { name: "c_sparse", rules: vec![token(ASCII_NAME), token("[0-9]+")] }
}

fn rust() -> Language {
    let words = "as async await break const continue crate dyn else enum extern false fn for if impl in let loop \
        match mod move mut pub ref return self Self static struct super trait true type unsafe use where while";
    let signs = "( ) { } [ ] ; , . .. ... ..= : :: -> => = == != < > <= >= << >> + - * / % ^ ! & | && || += -= *= \
        /= %= ^= &= |= <<= >>= @ # $ ? ~";
    let rest = [
        token(UNICODE_NAME),
        token(&format!("'{ASCII_NAME}")),
        token("[0-9][0-9A-Za-z_]*"),
        token(r"[0-9][0-9_]*\.[0-9][0-9A-Za-z_]*"),
        token(r#"[bc]?"([^"\\]|\\(?s:.))*""#),
        token(r##"b?r"[^"]*"|b?r#"[^"]*"+([^"#][^"]*"+)*#"##),
        token(r"b?'([^'\\\n]|\\.[^'\n]*)'"),
        skip(r"[ \t\r\n]+"),
        skip(BLOCK_COMMENT),
        skip(r"//[^\n]*"),
    ];
    language("rust", literals(signs).chain(literals(words)).chain(rest))
}

fn json() -> Language {
    let rest = [
        token(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?"),
        token(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#),
        skip(r"[ \t\r\n]+"),
    ];
    language("json", literals("{ } [ ] : , true false null").chain(rest))
}

fn sql() -> Language {
    const STRING: usize = 1;
    const COMMENT: usize = 2;
    let keywords = include_str!("sql_keywords.txt")
        .split_whitespace()
        .map(|word| token(&format!("(?i-u:{word})")));
    let rest = [
        token("[A-Za-z_][A-Za-z0-9_$]*"),
        token(r#""[^"]*""#),
        token(r"[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?"),
        skip(r"[ \t\r\n]+"),
        skip(r"--[^\n]*"),
        Rule { next_mode: Some(STRING), ..token("'") },
        Rule { mode: STRING, ..token("[^']+") },
        Rule { mode: STRING, ..token("''") },
        Rule { mode: STRING, next_mode: Some(0), ..token("'") },
        Rule { next_mode: Some(COMMENT), ..skip(r"/\*") },
        Rule { mode: COMMENT, ..skip(r"[^*]+|\*") },
        Rule { mode: COMMENT, next_mode: Some(0), ..skip(r"\*/") },
    ];
    language(
        "sql",
        literals("( ) [ ] , ; . : :: = <> != < > <= >= + - * / % ||").chain(keywords).chain(rest),
    )
}

pub fn all() -> Vec<Language> {
    let words = [token(UNICODE_NAME), token("[0-9]+"), skip(r"\s+")];
    let plain = |name, regexes: &[&str]| {
        language(name, regexes.iter().map(|regex| token(regex)).collect::<Vec<_>>())
    };
    vec![
        c("c", ASCII_NAME),
        c_with_blanks(),
        c_with_names_only(),
        c("c_bulk", ASCII_NAME),
        rust(),
        json(),
        sql(),
        language("words", words),
        plain("comments", &[BLOCK_COMMENT]),
        plain("arrows", &["=+>"]),
        plain("pairs", &["(ab)+c"]),
    ]
}

/// The first mode of `sql`, built only to be timed.
pub fn many_keywords() -> Language {
    let rules = sql().rules.into_iter().filter(|rule| rule.mode == 0 && rule.next_mode.is_none());
    Language { name: "keywords", rules: [token("while")].into_iter().chain(rules).collect() }
}

/// Built only to be timed.
pub fn c_with_unicode_names() -> Language {
    c("c_unicode", UNICODE_NAME)
}
