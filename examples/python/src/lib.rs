//! A lexer for Python, with the tokens of the `tokenize` module.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Name,
    Number,
    String,
    FStringStart,
    /// A piece of an f-string's text.
    FStringMiddle,
    FStringEnd,
    Op,
    Comment,
    /// The end of a statement.
    Newline,
    /// Any other line break.
    Nl,
    Indent,
    Dedent,
}

#[derive(Clone, Default, PartialEq)]
pub struct Nesting {
    /// The columns of the open blocks.
    indents: Vec<usize>,
    brackets: Vec<Bracket>,
    f_strings: Vec<FString>,
}

#[derive(Clone, Copy, PartialEq)]
enum Bracket {
    Plain,
    /// The braces around an expression in an f-string.
    Field,
}

#[derive(Clone, PartialEq)]
struct FString {
    quote: String,
    is_raw: bool,
}

lexgen_macro::lexer! {
    /// Splits Python into tokens. The rules outside any block apply at the start of a statement.
    #[lexer(emit, skip_bom, incremental)]
    pub struct Python<'src>;
    type Token = Token;
    type State = Nesting;

    let blank = r"[ \t\x0C]";
    let newline = r"\r?\n";
    let comment = r"#[^\r\n]*";
    let digits = r"[0-9](_?[0-9])*";
    let quote = "\"" | "'" | "\"\"\"" | "'''";
    let escape = r"\\(\r\n|(?s:.))";
    let short_string = r#""([^"\\\n]|{escape})*""# | r"'([^'\\\n]|{escape})*'";
    let long_string = r#""""("{0,2}([^"\\]|{escape}))*""""# | r"'''('{0,2}([^'\\]|{escape}))*'''";

    r"{blank}+" => skip,
    comment => Token::Comment,
    newline => Token::Nl,
    r"{blank}*" / r"[^ \t\x0C#\r\n]" => |lex| {
        lex.begin(Code);
        indent(lex)
    },
    eof => |lex| dedent_to(lex, 0),

    mode Code {
        r"{blank}+" | r"\\{newline}" => skip,
        comment => Token::Comment,
        newline => |lex| if lex.state.brackets.is_empty() {
            lex.begin(Initial);
            Token::Newline
        } else {
            Token::Nl
        },

        r"[\p{XID_Start}_]\p{XID_Continue}*" => Token::Name,
        r"0(x(_?[0-9a-f])+|o(_?[0-7])+|b(_?[01])+)"i => Token::Number,
        r"({digits}(\.{digits}?)?|\.{digits})(e[+-]?{digits})?j?"i => Token::Number,
        r"(?i:[rub]|br|rb)?({short_string}|{long_string})" => Token::String,
        r"(?<prefix>(?i:f|fr|rf))(?<quote>{quote})" => |lex, prefix, quote| {
            lex.state.f_strings.push(FString { quote: quote.to_owned(), is_raw: prefix.len() == 2 });
            lex.push(Text);
            Token::FStringStart
        },

        r"[(\[{]" => |lex| {
            lex.state.brackets.push(Bracket::Plain);
            Token::Op
        },
        r"[)\]}]" => |lex| close_bracket(lex),
        ":" | ":=" => |lex| {
            if lex.state.brackets.last() == Some(&Bracket::Field) {
                lex.less(1);
                lex.begin(Format);
            }
            Token::Op
        },
        r"([-+*/%&|^@<>=!]|\*\*|//|<<|>>)=?" | r"[~,;.]" | "->" | "..." => Token::Op,
        eof => |lex| {
            if !lex.state.brackets.is_empty() {
                return lex.error("a bracket is never closed");
            }
            lex.emit(Token::Newline);
            dedent_to(lex, 0);
        },
    }

    mode Text {
        r#"[^{}\\"']+"# | "{{" | "}}" | r"\\[^{}]?" => Token::FStringMiddle,
        r"\\N\{[^{}]*\}" => |lex| {
            if lex.state.f_strings.last().is_some_and(|string| string.is_raw) {
                lex.less(2);
            }
            Token::FStringMiddle
        },
        "{" => |lex| open_field(lex),
        quote => |lex| {
            let text = lex.text();
            let Some(string) = lex.state.f_strings.last().filter(|string| text.starts_with(&string.quote)) else {
                return Token::FStringMiddle;
            };
            lex.less(string.quote.len());
            lex.state.f_strings.pop();
            lex.pop();
            Token::FStringEnd
        },
        eof => |lex| lex.error("an f-string is never closed"),
    }

    mode Format {
        r"[^{}]+" => Token::FStringMiddle,
        "{" => |lex| open_field(lex),
        "}" => |lex| close_bracket(lex),
        eof => |lex| lex.error("an f-string is never closed"),
    }
}

fn indent(lex: &mut Python<'_>) -> Result<Option<Token>, PythonError> {
    let column = lex.text().chars().fold(0, |column, blank| match blank {
        ' ' => column + 1,
        '\t' => column / 8 * 8 + 8,
        _ => 0,
    });
    let innermost = |lex: &Python<'_>| lex.state.indents.last().copied().unwrap_or(0);
    if column > innermost(lex) {
        lex.state.indents.push(column);
        return Ok(Some(Token::Indent));
    }
    dedent_to(lex, column);
    if column == innermost(lex) {
        Ok(None)
    } else {
        Err(lex.error("this line is indented like no block around it"))
    }
}

fn dedent_to(lex: &mut Python<'_>, column: usize) {
    while lex.state.indents.last().is_some_and(|&open| open > column) {
        lex.state.indents.pop();
        lex.emit(Token::Dedent);
    }
}

fn open_field(lex: &mut Python<'_>) -> Token {
    lex.state.brackets.push(Bracket::Field);
    lex.push(PythonMode::Code);
    Token::Op
}

fn close_bracket(lex: &mut Python<'_>) -> Token {
    if lex.state.brackets.pop() == Some(Bracket::Field) {
        lex.pop();
    }
    Token::Op
}
