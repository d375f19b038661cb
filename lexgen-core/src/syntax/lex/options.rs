//! `%option` lines, and the settings that come from outside the file.

use super::Reading;
use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Span};
use crate::lint::{LINTS, Level, Lint};
use crate::lint_levels::Levels;
use crate::spec::generics::Generics;
use crate::spec::{Action, Engine, Options, Value};
use proc_macro2::TokenStream;

/// What a file asks of the command that builds it.
#[derive(Clone, Debug, Default)]
pub struct OutputOptions {
    pub output_file: Option<String>,
    pub standard_output: bool,
    pub verbose: bool,
}

/// Settings from a command line or a build script. They win over the file's own.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub engine: Option<Engine>,
    pub max_states: Option<usize>,
    pub safe: bool,
    pub simd: bool,
    pub case_insensitive: bool,
    pub no_default: bool,
    pub debug: bool,
    pub main: bool,
    pub reject: bool,
    pub lex_compat: bool,
    pub posix_compat: bool,
    pub lints: Levels,
    /// The options of `cfg` that are set, as in `feature="name"`.
    pub cfg: Vec<String>,
}

impl Overrides {
    pub fn apply_to(&self, options: &mut Options) {
        options.engine = self.engine.unwrap_or(options.engine);
        options.max_states =
            self.max_states.map_or(options.max_states, Options::usable_state_limit);
        options.safe |= self.safe;
        options.simd |= self.simd;
        options.case_insensitive |= self.case_insensitive;
        options.no_default |= self.no_default;
        options.debug |= self.debug;
        options.main |= self.main;
        options.reject |= self.reject;
        options.lints.extend(&self.lints);
    }

    pub(super) fn apply(&self, reading: &mut Reading) {
        self.apply_to(&mut reading.spec.options);
        reading.declared.lex_compat |= self.lex_compat;
        reading.declared.posix_compat |= self.posix_compat;
    }
}

/// Longer code in an option could nest too deeply to parse.
const LONGEST_CODE: usize = 1000;

/// flex's switches that change something here.
const HONOURED: &[&str] = &[
    "backup",
    "case-insensitive",
    "case-sensitive",
    "caseful",
    "caseless",
    "debug",
    "default",
    "fast",
    "full",
    "lex-compat",
    "main",
    "perf-report",
    "posix-compat",
    "reject",
    "stdout",
    "verbose",
    "warn",
];
/// flex's switches about its C, or for what is always there.
const ACCEPTED: &[&str] = &[
    "7bit",
    "8bit",
    "align",
    "always-interactive",
    "array",
    "batch",
    "bison-bridge",
    "bison-locations",
    "c++",
    "ecs",
    "input",
    "interactive",
    "line",
    "meta-ecs",
    "never-interactive",
    "pointer",
    "read",
    "reentrant",
    "stack",
    "stdinit",
    "tables-verify",
    "unistd",
    "unput",
    "yy_pop_state",
    "yy_push_state",
    "yy_scan_buffer",
    "yy_scan_bytes",
    "yy_scan_string",
    "yy_top_state",
    "yyalloc",
    "yyfree",
    "yyget_column",
    "yyget_debug",
    "yyget_extra",
    "yyget_in",
    "yyget_leng",
    "yyget_lineno",
    "yyget_lloc",
    "yyget_lval",
    "yyget_out",
    "yyget_text",
    "yylineno",
    "yymore",
    "yyrealloc",
    "yyset_column",
    "yyset_debug",
    "yyset_extra",
    "yyset_in",
    "yyset_lineno",
    "yyset_lloc",
    "yyset_lval",
    "yyset_out",
    "yywrap",
];
const ACCEPTED_WITH_VALUE: &[&str] =
    &["extra-type", "header", "header-file", "outfile", "prefix", "tables-file", "yyclass"];
/// Ours that have no counterpart among the macro's options.
const OWN: &[&str] = &["error", "generics", "lexer", "pre-action", "state", "token", "unicode"];

pub(super) fn parse(cursor: &mut Cursor<'_>, reading: &mut Reading) -> Result<(), Diagnostic> {
    while cursor.has_more_on_line()? {
        let start = cursor.at;
        let name = cursor
            .eat_while(|it| it.is_ascii_alphanumeric() || "_-+".contains(it))
            .to_ascii_lowercase();
        if name.is_empty() {
            return Err(Diagnostic::error(
                cursor.next_character(),
                "expected the name of an option",
            )
            .help("separate options with blanks"));
        }
        let span = cursor.since(start);
        cursor.eat_blanks();
        let value = if cursor.eat("=") { Some(value(cursor)?) } else { None };
        let value = value.map(|value| (&cursor.source.text[value.range()], value));
        if let Err(error) = set(reading, &name, span, value) {
            reading.diagnostics.push(error);
        }
    }
    Ok(())
}

fn value(cursor: &mut Cursor<'_>) -> Result<Span, Diagnostic> {
    cursor.eat_blanks();
    let start = cursor.at;
    if !cursor.eat("\"") {
        cursor.eat_while(|it| !it.is_whitespace());
        return Ok(cursor.since(start));
    }
    let length = cursor.line().find('"').ok_or_else(|| {
        Diagnostic::error(cursor.since(start), "this option's value has no closing quote")
            .help("close it on the same line")
    })?;
    cursor.at += length + 1;
    Ok(Span::new(start + 1, cursor.at - 1))
}

fn names() -> impl Iterator<Item = String> {
    let lists = [HONOURED, ACCEPTED, ACCEPTED_WITH_VALUE, OWN].into_iter().flatten();
    lists
        .map(|&name| name.to_owned())
        .chain(Options::NAMES.iter().map(|name| name.replace('_', "-")))
}

fn set(
    reading: &mut Reading,
    written: &str,
    span: Span,
    value: Option<(&str, Span)>,
) -> Result<(), Diagnostic> {
    let (mut name, mut on) = (written, true);
    while !names().any(|known| known == name) {
        let Some(rest) = name.strip_prefix("no") else {
            let names: Vec<String> = names().flat_map(|name| [format!("no{name}"), name]).collect();
            let error = Diagnostic::error(span, format!("unknown option `{written}`"));
            let spelt = written.replace('_', "-");
            return Err(error.suggest(
                &spelt,
                names.iter().map(String::as_str),
                "docs/lex-files.md lists the options",
            ));
        };
        (name, on) = (rest, !on);
    }
    match value {
        None if HONOURED.contains(&name) => set_flex_switch(reading, name, on),
        None if ACCEPTED.contains(&name) => {}
        Some((file, _)) if name == "outfile" => {
            reading.declared.output_options.output_file = Some(file.to_owned());
        }
        Some(_) if ACCEPTED_WITH_VALUE.contains(&name) => {}
        _ => return set_own(reading, name, on, span, value),
    }
    Ok(())
}

fn set_flex_switch(reading: &mut Reading, name: &str, on: bool) {
    let (options, declared) = (&mut reading.spec.options, &mut reading.declared);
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
            options.lints.set(&LINTS.iter().map(|lint| lint.0).collect::<Vec<_>>(), Level::Allow);
        }
        _ => {}
    }
}

fn set_own(
    reading: &mut Reading,
    name: &str,
    on: bool,
    span: Span,
    value: Option<(&str, Span)>,
) -> Result<(), Diagnostic> {
    let spec = &mut reading.spec;
    let shared = name.replace('-', "_");
    // Lint levels, the state limit and `unicode` serve `run` and `check` on C as well.
    let is_neutral = Level::named(name).is_some() || name == "max-states" || name == "unicode";
    reading.declared.has_rust_option |= !is_neutral;
    match (name, value) {
        _ if Options::NAMES.contains(&shared.as_str()) => {
            let setting = value.map_or(Value::Switch(on), |value| Value::Text(value.0));
            spec.options.set(&shared, setting, value.map_or(span, |value| value.1))?;
        }
        ("unicode", None) => spec.text = on,
        ("token", Some(value)) => spec.token_type = Some(rust::<syn::Type>(value, "type")?),
        ("error", Some(value)) => spec.error_type = Some(rust::<syn::Type>(value, "type")?),
        ("state", Some(value)) => spec.state_type = Some(rust::<syn::Type>(value, "type")?),
        ("generics", Some((text, span))) => {
            let code =
                format!("<'src, {text}>").parse().ok().filter(|_| text.len() <= LONGEST_CODE);
            spec.generics = code.and_then(|code| Generics::parse(code).ok()?).ok_or_else(|| {
                Diagnostic::error(span, "this is not a list of generic parameters")
                    .help("write what follows `'src`, as in `generics=\"'a, T: Clone\"`")
            })?;
        }
        ("lexer", Some(value)) => {
            spec.name = rust::<syn::Ident>(value, "name")?.to_string().replace("r#", "");
        }
        ("pre-action", Some((_, span))) => {
            spec.pre_action = Some(Action { span, ..Action::default() });
        }
        (_, None) => {
            return Err(Diagnostic::error(span, "this option needs a value")
                .help(format!("write `{name}=\"…\"`")));
        }
        (_, Some(_)) => {
            return Err(Diagnostic::error(span, "this option takes no value")
                .help(format!("write just `{name}`")));
        }
    }
    Ok(())
}

fn rust<T: syn::parse::Parse + quote::ToTokens>(
    (text, span): (&str, Span),
    what: &str,
) -> Result<TokenStream, Diagnostic> {
    let parsed = Some(text)
        .filter(|text| text.len() <= LONGEST_CODE)
        .and_then(|text| syn::parse_str::<T>(text).ok());
    parsed.map(T::into_token_stream).ok_or_else(|| {
        Diagnostic::error(span, format!("this is not a Rust {what}"))
            .help("write it as in Rust, within double quotes")
    })
}
