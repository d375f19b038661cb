//! What `#[logos(…)]` says about the whole lexer.

use super::arguments::{self, RuleArguments, StringArgument, equals, set_once};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::rust::tokens::{Tokens, check_depth, is_punct, length_of_type};
use proc_macro2::{Delimiter, TokenStream};

#[derive(Default)]
pub struct Settings {
    pub source: Option<Source>,
    pub extras: Option<TokenStream>,
    pub error: Option<TokenStream>,
    pub error_callback: Option<TokenStream>,
    pub library: Option<TokenStream>,
    /// The value is a lifetime, or the word `none`.
    pub lifetime: Option<(TokenStream, Span)>,
    pub types: Vec<ConcreteType>,
    pub subpatterns: Vec<Subpattern>,
    pub skips: Vec<RuleArguments>,
    /// logos writes its graph to this folder. Here the setting is checked, and has no effect.
    export_dir: Option<StringArgument>,
}

/// What the setting `utf8` or `source` asks for.
pub enum Source {
    Text,
    Bytes,
    /// Any other type, as logos allowed before 0.16.
    Custom(TokenStream),
}

/// The setting `type T = u8`, which implements the trait for just one value of a parameter.
pub struct ConcreteType {
    pub parameter: String,
    pub span: Span,
    pub replacement: syn::Type,
}

/// The setting `subpattern name = "regex"`.
pub struct Subpattern {
    pub name: String,
    pub span: Span,
    pub regex: StringArgument,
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

impl Settings {
    /// Adds the settings of one attribute. After a faulty one, it goes on at the next comma.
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
        let help = format!("the settings are {}", NAMES.join(", "));
        let name = tokens.expect_name("a name", &help)?;
        let span = tokens.last;
        match name.as_str() {
            "skip" => self.skips.push(skip(tokens)?),
            "extras" => {
                let (extras, _) = assigned_value(tokens)?;
                set_once(&mut self.extras, extras, &name, span)?;
            }
            "crate" => {
                let (library, _) = assigned_value(tokens)?;
                set_once(&mut self.library, library, &name, span)?;
            }
            "lifetime" => set_once(&mut self.lifetime, assigned_value(tokens)?, &name, span)?,
            "error" => {
                let error = self.error_type(tokens)?;
                set_once(&mut self.error, error, &name, span)?;
            }
            "utf8" => {
                equals(tokens)?;
                let is_text = arguments::switch(tokens)?;
                self.source = Some(if is_text { Source::Text } else { Source::Bytes });
            }
            "source" => self.source = Some(source(tokens)?),
            "type" => self.types.push(concrete_type(tokens)?),
            "subpattern" => self.subpatterns.push(subpattern(tokens)?),
            "export_dir" => {
                equals(tokens)?;
                set_once(&mut self.export_dir, arguments::string(tokens)?, &name, span)?;
            }
            _ => {
                let error = Diagnostic::error(span, format!("no setting is named `{name}`"));
                return Err(error.suggest(&name, NAMES, help));
            }
        }
        Ok(())
    }

    /// Reads `= Type` or `(Type, callback)`, and keeps the callback.
    fn error_type(&mut self, tokens: &mut Tokens<'_>) -> Result<TokenStream, Diagnostic> {
        let Some(group) = tokens.take_group(Delimiter::Parenthesis) else {
            let (error, _) = assigned_value(tokens)?;
            return Ok(error);
        };
        let mut list = tokens.enter_list(&group);
        let (error, _) = value(&mut list)?;
        if list.eat(',') && !list.is_done() {
            // The word `callback` names the option, unless it is a path or the start of one.
            let second = list.rest().get(1);
            let is_path = second.is_none_or(|next| is_punct(next, ':') || is_punct(next, ','));
            if !is_path && list.eat_word("callback") {
                equals(&mut list)?;
            }
            self.error_callback = Some(arguments::callback(&mut list)?.code);
            list.eat(',');
        }
        if !list.is_done() {
            return Err(list.expected("`)`", "write `error(MyError, callback)`"));
        }
        Ok(error)
    }
}

/// Reads a lone regex, or a list like that of `#[regex]`.
fn skip(tokens: &mut Tokens<'_>) -> Result<RuleArguments, Diagnostic> {
    match tokens.take_group(Delimiter::Parenthesis) {
        Some(group) => arguments::rule(&mut tokens.enter_list(&group), true),
        None => Ok(RuleArguments::new(arguments::string(tokens)?, true)),
    }
}

fn source(tokens: &mut Tokens<'_>) -> Result<Source, Diagnostic> {
    let (source, _) = assigned_value(tokens)?;
    Ok(match source.to_string().replace(' ', "").as_str() {
        "str" => Source::Text,
        "[u8]" => Source::Bytes,
        _ => Source::Custom(source),
    })
}

fn concrete_type(tokens: &mut Tokens<'_>) -> Result<ConcreteType, Diagnostic> {
    const HELP: &str = "write `type T = u8`, say";
    let parameter = tokens.expect_name("a name", HELP)?;
    let span = tokens.last;
    let (code, code_span) = assigned_value(tokens)?;
    check_depth(&code, code_span)?;
    let replacement =
        syn::parse2(code).map_err(|error| tokens.rust_error(&error, code_span).help(HELP))?;
    Ok(ConcreteType { parameter, span, replacement })
}

fn subpattern(tokens: &mut Tokens<'_>) -> Result<Subpattern, Diagnostic> {
    let name = tokens.expect_name("a name", "write `subpattern digit = \"[0-9]\"`, say")?;
    let span = tokens.last;
    equals(tokens)?;
    Ok(Subpattern { name, span, regex: arguments::string(tokens)? })
}

fn assigned_value(tokens: &mut Tokens<'_>) -> Result<(TokenStream, Span), Diagnostic> {
    equals(tokens)?;
    value(tokens)
}

/// Takes a type, a path or a lifetime, which is left for the compiler to check.
fn value(tokens: &mut Tokens<'_>) -> Result<(TokenStream, Span), Diagnostic> {
    match length_of_type(tokens.rest()) {
        0 => Err(tokens.expected("a value", "write `name = value`")),
        length => Ok(tokens.take_code(length)),
    }
}
