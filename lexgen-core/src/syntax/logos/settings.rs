//! What `#[logos(…)]` says about the whole lexer.

use super::arguments::{self, Literal, Written, count_until_comma, equals, set_once};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::tokens::Tokens;
use proc_macro2::{Delimiter, TokenStream};

#[derive(Default)]
pub struct Settings {
    pub is_bytes: bool,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<TokenStream>,
    pub library: Option<TokenStream>,
    /// A lifetime, or `none`.
    pub lifetime: Option<(TokenStream, Span)>,
    /// The type that each parameter stands for.
    pub types: Vec<(String, Span, TokenStream)>,
    pub subpatterns: Vec<(String, Span, Literal)>,
    pub skips: Vec<Written>,
    export_dir: Option<Literal>,
}

const NAMES: [&str; 10] = [
    "skip",
    "extras",
    "error",
    "subpattern",
    "utf8",
    "lifetime",
    "type",
    "crate",
    "source",
    "export_dir",
];

fn take_type(tokens: &mut Tokens<'_>) -> Result<(TokenStream, Span), Diagnostic> {
    match count_until_comma(tokens.rest()) {
        0 => Err(tokens.expected("a value", "write `name = value`")),
        length => Ok(tokens.take_code(length)),
    }
}

fn value(tokens: &mut Tokens<'_>) -> Result<(TokenStream, Span), Diagnostic> {
    equals(tokens)?;
    take_type(tokens)
}

fn name(tokens: &mut Tokens<'_>, help: &str) -> Result<(String, Span), Diagnostic> {
    let name = tokens.take_name().ok_or_else(|| tokens.expected("a name", help))?;
    Ok((name, tokens.last))
}

impl Settings {
    pub fn parse(&mut self, tokens: &mut Tokens<'_>, diagnostics: &mut Vec<Diagnostic>) {
        while !tokens.is_done() {
            tokens.places.begin_item();
            if let Err(error) = self.setting(tokens) {
                diagnostics.push(error);
            } else if tokens.count_until(',') > 0 {
                diagnostics.push(tokens.expected("`,`", "put a comma between settings"));
            }
            tokens.skip_past(',');
        }
    }

    fn setting(&mut self, tokens: &mut Tokens<'_>) -> Result<(), Diagnostic> {
        let list = format!("the settings are {}", NAMES.join(", "));
        let (setting, span) = name(tokens, &list)?;
        match setting.as_str() {
            "skip" => self.skips.push(match tokens.take_group(Delimiter::Parenthesis) {
                Some(group) => arguments::rule(&mut tokens.enter_list(&group), true)?,
                None => Written::new(arguments::string(tokens)?, true),
            }),
            "extras" => set_once(&mut self.extras, value(tokens)?.0, &setting, span)?,
            "crate" => set_once(&mut self.library, value(tokens)?.0, &setting, span)?,
            "lifetime" => set_once(&mut self.lifetime, value(tokens)?, &setting, span)?,
            "error" => {
                let error = match tokens.take_group(Delimiter::Parenthesis) {
                    Some(group) => self.error_with_callback(&mut tokens.enter_list(&group))?,
                    None => value(tokens)?.0,
                };
                set_once(&mut self.error, error, &setting, span)?;
            }
            "utf8" => self.is_bytes = !equals(tokens).and_then(|()| arguments::switch(tokens))?,
            "source" => self.is_bytes = is_bytes(value(tokens)?)?,
            "type" => {
                let (parameter, span) = name(tokens, "write `type T = u8`, say")?;
                self.types.push((parameter, span, value(tokens)?.0));
            }
            "subpattern" => {
                let (name, span) = name(tokens, "write `subpattern digit = \"[0-9]\"`, say")?;
                equals(tokens)?;
                self.subpatterns.push((name, span, arguments::string(tokens)?));
            }
            "export_dir" => {
                equals(tokens)?;
                set_once(&mut self.export_dir, arguments::string(tokens)?, &setting, span)?;
            }
            _ => {
                let error = Diagnostic::error(span, format!("no setting is named `{setting}`"));
                return Err(error.suggest(&setting, NAMES, list));
            }
        }
        Ok(())
    }

    fn error_with_callback(&mut self, tokens: &mut Tokens<'_>) -> Result<TokenStream, Diagnostic> {
        let error = take_type(tokens)?.0;
        if tokens.eat(',') && !tokens.is_done() {
            if matches!(tokens.rest(), [_, _, ..]) && tokens.eat_word("callback") {
                equals(tokens)?;
            }
            self.error_callback = Some(arguments::callback(tokens)?.0);
            tokens.eat(',');
        }
        if tokens.is_done() {
            Ok(error)
        } else {
            Err(tokens.expected("`)`", "write `error(MyError, callback)`"))
        }
    }
}

fn is_bytes((source, span): (TokenStream, Span)) -> Result<bool, Diagnostic> {
    match source.to_string().replace(' ', "").as_str() {
        "str" => Ok(false),
        "[u8]" => Ok(true),
        _ => Err(Diagnostic::error(span, "the source is `str` or `[u8]`")
            .help("lex a slice of your type, with `#[logos(utf8 = false)]` for bytes")),
    }
}
