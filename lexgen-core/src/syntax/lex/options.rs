//! `%option` lines.

mod flex_names;
mod overrides;

pub use overrides::Overrides;

use super::Reading;
use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{Level, Lint};
use crate::spec::generics::Generics;
use crate::spec::{Action, Engine, Options, Value};
use flex_names::{HONOURED, IGNORED, WITH_VALUE};
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::parse::Parse;

/// What a file asks of the command that builds it.
#[derive(Clone, Debug, Default)]
pub struct OutputOptions {
    pub output_file: Option<String>,
    pub standard_output: bool,
    pub verbose: bool,
}

/// Longer code in an option could nest too deeply to parse.
const MAX_CODE_LENGTH: usize = 1000;

/// These options are ours, and have no counterpart among the macro's.
const OWN: &[&str] = &["error", "generics", "lexer", "pre-action", "state", "token", "unicode"];

/// The text after an option's `=`, without its quotes.
#[derive(Clone, Copy)]
struct OptionValue<'s> {
    text: &'s str,
    span: Span,
}

/// Reads the options that follow `%option`, to the end of the line.
pub(super) fn parse(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    while cursor.has_more_on_line()? {
        let start = cursor.at;
        let name = cursor.eat_while(|next| next.is_ascii_alphanumeric() || "_-+".contains(next));
        if name.is_empty() {
            let error =
                Diagnostic::error(cursor.next_character(), "expected the name of an option");
            return Err(error.help("separate options with blanks"));
        }
        let span = cursor.since(start);
        cursor.eat_blanks();
        let value = if cursor.eat("=") { Some(value(cursor)?) } else { None };
        let whole = cursor.since(start);
        if let Err(error) = set(reading, &name.to_ascii_lowercase(), span, whole, value) {
            reading.diagnostics.push(error);
        }
    }
    Ok(())
}

/// Reads a word, or a text in quotes, in which there are no escapes.
fn value<'s>(cursor: &mut Cursor<'s>) -> Result<OptionValue<'s>, Diagnostic> {
    cursor.eat_blanks();
    let start = cursor.at;
    if !cursor.eat("\"") {
        let text = cursor.eat_while(|next| !next.is_whitespace());
        return Ok(OptionValue { text, span: cursor.since(start) });
    }
    let Some((text, _)) = cursor.line().split_once('"') else {
        let message = "this option's value has no closing quote";
        let error = Diagnostic::error(cursor.since(start), message);
        return Err(error.help("close it on the same line"));
    };
    let span = cursor.ahead(text.len());
    cursor.at = span.end + 1;
    Ok(OptionValue { text, span })
}

fn known_names() -> impl Iterator<Item = String> {
    let listed = [HONOURED, IGNORED, WITH_VALUE, OWN].into_iter().flatten();
    let shared = Options::NAMES.iter().map(|name| name.replace('_', "-"));
    listed.map(|&name| name.to_owned()).chain(shared)
}

/// `span` covers the option's name, and `whole` its value too.
fn set(
    reading: &mut Reading,
    written: &str,
    span: Span,
    whole: Span,
    value: Option<OptionValue<'_>>,
) -> Result<(), Diagnostic> {
    // In flex each `no` before a name flips the option, so `nonocaseless` is `caseless`.
    let mut name = written;
    let mut on = true;
    while !known_names().any(|known| known == name) {
        name = name.strip_prefix("no").ok_or_else(|| unknown_option(written, span))?;
        on = !on;
    }
    if IGNORED.contains(&name) || WITH_VALUE.contains(&name) {
        reading.layout.options_for_c.push(whole);
    }
    if matches!(name, "array" | "pointer") {
        reading.layout.has_text_array = on == (name == "array");
    }
    match value {
        None if HONOURED.contains(&name) => set_flex_switch(reading, name, on),
        None if IGNORED.contains(&name) => {}
        Some(file) if name == "outfile" => {
            reading.declared.output_options.output_file = Some(file.text.to_owned());
        }
        Some(_) if WITH_VALUE.contains(&name) => {}
        _ => return set_own(reading, name, on, span, value),
    }
    Ok(())
}

fn unknown_option(written: &str, span: Span) -> Diagnostic {
    let names: Vec<String> = known_names().flat_map(|name| [format!("no{name}"), name]).collect();
    let error = Diagnostic::error(span, format!("unknown option `{written}`"));
    let help = "docs/lex-files.md lists the options";
    error.suggest(&written.replace('_', "-"), names.iter().map(String::as_str), help)
}

fn set_flex_switch(reading: &mut Reading, name: &str, on: bool) {
    let options = &mut reading.spec.options;
    let declared = &mut reading.declared;
    match name {
        "caseless" | "case-insensitive" => options.case_insensitive = on,
        "caseful" | "case-sensitive" => options.case_insensitive = !on,
        "debug" => options.debug = on,
        "default" => options.no_default = !on,
        "main" => options.main = on,
        "reject" => options.reject = on,
        "lex-compat" => declared.lex_compat = on,
        "posix-compat" => declared.posix_compat = on,
        "stdout" => declared.output_options.standard_output = on,
        "verbose" => declared.output_options.verbose = on,
        "fast" | "full" if on => options.engine = Engine::Auto,
        "backup" if on => options.lints.set(&[Lint::BackingUp], Level::Warn),
        "perf-report" if on => options.lints.set(&[Lint::UnboundedBackingUp], Level::Warn),
        "warn" if !on => {
            let all: Vec<Lint> = Lint::all().collect();
            options.lints.set(&all, Level::Allow);
        }
        _ => {}
    }
}

/// Sets an option that flex lacks. Also refuses one of flex's that has a value and should not, or
/// the reverse.
fn set_own(
    reading: &mut Reading,
    name: &str,
    on: bool,
    span: Span,
    value: Option<OptionValue<'_>>,
) -> Result<(), Diagnostic> {
    // Lint levels, the state limit and `unicode` serve `run` and `check` on C as well.
    let is_neutral = Level::named(name).is_some() || name == "max-states" || name == "unicode";
    reading.declared.has_rust_option |= !is_neutral;

    let spec = &mut reading.spec;
    let shared_name = name.replace('-', "_");
    if Options::NAMES.contains(&shared_name.as_str()) {
        return match value {
            Some(value) => spec.options.set(&shared_name, Value::Text(value.text), value.span),
            None => spec.options.set(&shared_name, Value::Switch(on), span),
        };
    }
    match (name, value) {
        ("unicode", None) => spec.text = on,
        ("token", Some(value)) => spec.token_type = Some(value.rust::<syn::Type>("type")?),
        ("error", Some(value)) => spec.error_type = Some(value.rust::<syn::Type>("type")?),
        ("state", Some(value)) => spec.state_type = Some(value.rust::<syn::Type>("type")?),
        ("generics", Some(value)) => spec.generics = value.generics()?,
        ("lexer", Some(value)) => {
            spec.name = value.rust::<syn::Ident>("name")?.to_string().replace("r#", "");
        }
        ("pre-action", Some(value)) => {
            spec.pre_action = Some(Action { span: value.span, ..Action::default() });
        }
        (_, None) => {
            let error = Diagnostic::error(span, "this option needs a value");
            return Err(error.help(format!("write `{name}=\"…\"`")));
        }
        (_, Some(_)) => {
            let error = Diagnostic::error(span, "this option takes no value");
            return Err(error.help(format!("write just `{name}`")));
        }
    }
    Ok(())
}

impl OptionValue<'_> {
    /// Checks that the value is a `T`, which the error calls `what`, and gives its tokens.
    fn rust<T: Parse + ToTokens>(self, what: &str) -> Result<TokenStream, Diagnostic> {
        if self.text.len() <= MAX_CODE_LENGTH {
            if let Ok(parsed) = syn::parse_str::<T>(self.text) {
                return Ok(parsed.into_token_stream());
            }
        }
        let error = Diagnostic::error(self.span, format!("this is not a Rust {what}"));
        Err(error.help("write it as in Rust, within double quotes"))
    }

    /// Reads the generic parameters that follow the input's lifetime.
    fn generics(self) -> Result<Generics, Diagnostic> {
        if self.text.len() <= MAX_CODE_LENGTH {
            let code = format!("<'src, {}>", self.text).parse::<TokenStream>();
            if let Ok(Ok(Some(generics))) = code.map(Generics::parse) {
                return Ok(generics);
            }
        }
        let error = Diagnostic::error(self.span, "this is not a list of generic parameters");
        Err(error.help("write what follows `'src`, as in `generics=\"'a, T: Clone\"`"))
    }
}
