//! Runs each generator on each language, and writes `scanners.rs`, which lists the results.

mod bytes;
mod dialects;
mod languages;

use languages::Language;
use lexgen_core::{Builder, Engine};
use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const HABITS: &str =
    "habits!(lexer: Lexer<'s>, lexer.peek(), saved = lexer.checkpoint(), lexer.restore(&saved));";
const LOGOS_HABITS: &str = "habits!(lexer: logos::Lexer<'s, M0>, lexer.clone().next(), saved = lexer.clone(), lexer = saved);";

fn main() -> Outcome {
    println!("cargo:rerun-if-changed=generate");
    println!("cargo:rerun-if-env-changed=PATH");
    std::env::set_current_dir(std::env::var("OUT_DIR")?)?;
    let mut modules = String::new();
    for language in languages::all() {
        writeln!(modules, "pub mod {} {{\n{}}}", language.name, scanners(&language)?)?;
    }
    if generate("re2c", &[], include_str!("log_line.re"), "log_re2c.c")? {
        cc::Build::new().file("log_re2c.c").opt_level(3).warnings(false).compile("log_re2c");
        modules += "unsafe extern \"C\" { fn log_re2c(text: *const std::ffi::c_char) -> u64; }
            pub const LOG_RE2C: Option<fn(&std::ffi::CStr) -> u64> = Some(|text| unsafe { log_re2c(text.as_ptr()) });";
    } else {
        modules += "pub const LOG_RE2C: Option<fn(&std::ffi::CStr) -> u64> = None;";
    }
    let is_installed = |tool: &str| {
        Command::new(tool)
            .arg("--version")
            .output()
            .map(|it| String::from_utf8_lossy(&it.stdout).trim().to_owned())
    };
    let versions =
        ["flex", "re2c"].map(|tool| is_installed(tool).unwrap_or(format!("{tool} is missing")));
    writeln!(modules, "pub const PEERS: &str = {:?};", versions.join(", "))?;
    fs::write("scanners.rs", modules)?;

    for language in
        [languages::all().remove(0), languages::c_with_unicode_names(), languages::many_keywords()]
    {
        fs::write(format!("{}_logos.txt", language.name), dialects::logos(&language))?;
        fs::write(
            format!("{}_macro.txt", language.name),
            dialects::lexgen_macro(&language, "OPTIONS"),
        )?;
    }
    Ok(())
}

fn module(name: &str, file: &str, more: &str) -> String {
    format!("pub mod {name} {{ include!(concat!(env!(\"OUT_DIR\"), \"/{file}\")); {more} }}\n")
}

fn scanners(language: &Language) -> Outcome<String> {
    let name = language.name;
    let mut text = dialects::token_type(language);
    // A parser calls `next` from several places, so the compiler cannot simply inline it in one.
    let driver = "use super::Token;
        pub fn scan<'s>(input: &'s str, sink: &mut impl crate::sink::Sink<'s>) {
            let mut lexer = Lexer::new(input);
            loop { take!(lexer, sink, input); take!(lexer, sink, input); take!(lexer, sink, input); }
        }";
    let stream_driver =
        "pub fn read(input: impl std::io::Read, sink: &mut impl crate::sink::Sink<'static>) {
            let mut lexer = LexerReader::new(input);
            loop { take!(lexer, sink, \"\"); take!(lexer, sink, \"\"); take!(lexer, sink, \"\"); }
        }";
    for (variant, option, engine) in [
        ("default", "", Engine::Auto),
        ("simd", "%option simd\n", Engine::Auto),
        ("table", "", Engine::Table),
        ("direct", "", Engine::Direct),
        ("compact", "", Engine::Compact),
        ("stream", "%option stream\n", Engine::Auto),
        ("parallel", "%option parallel simd\n", Engine::Auto),
    ] {
        let drivers = match (variant, name) {
            ("stream", "c") => format!("{driver}{stream_driver}"),
            ("parallel", "c" | "json") => "use super::Token;".to_owned(),
            ("default" | "simd", "c_bulk") => "use super::Token; bulk_habit!();".to_owned(),
            ("stream" | "parallel", _) | (_, "c_bulk") => continue,
            (_, "c") => format!("{driver}{HABITS}"),
            (_, "c_sparse") => "use super::Token; error_habit!(Lexer<'s>);".to_owned(),
            _ => driver.to_owned(),
        };
        let bulk = if name == "c_bulk" { "%option bulk\n" } else { "" };
        let spec = std::path::absolute(format!("{name}_{variant}.l"))?;
        fs::write(&spec, [option, bulk, &dialects::lexgen(language)].concat())?;
        // Cargo is told to watch the spec, and would take a fresh one for a change.
        fs::File::options().write(true).open(&spec)?.set_modified(std::time::UNIX_EPOCH)?;
        Builder::new().engine(engine).build(&spec)?;
        text += &module(variant, &format!("{name}_{variant}.rs"), &drivers);
    }
    Ok(text + &derived_scanners(language)? + &peer_scanners(language)?)
}

/// The same enum, on logos and on `lexgen-logos`.
fn derived_scanners(language: &Language) -> Outcome<String> {
    let name = language.name;
    if name == "c_bulk" {
        // logos has only its iterator.
        return Ok("pub mod logos { pub use super::super::c::logos::scan as listed; }".to_owned());
    }
    let file = format!("{name}_logos.rs");
    fs::write(&file, dialects::logos(language) + &dialects::logos_driver(language))?;
    let habits = match name {
        "c" => LOGOS_HABITS,
        "c_sparse" => "error_habit!(logos::Lexer<'s, M0>);",
        _ => "",
    };
    let on_ours = module("derive", &file, &format!("use lexgen_logos as logos; {habits}"));
    Ok(module("logos", &file, &format!("use ::logos; {habits}")) + &on_ours)
}

/// The scanners of flex and re2c, which take part only where a whole input goes into a checksum.
fn peer_scanners(language: &Language) -> Outcome<String> {
    let name = language.name;
    let mut text = String::new();
    if matches!(name, "c_bulk" | "c_sparse") {
        return Ok(text);
    }
    let mut peers = String::new();
    for (peer, label, flags, source) in [
        ("flex", "flex -Cf", &["-Cf", "-Ca"][..], dialects::flex(language)),
        ("re2c", "re2c C", &[][..], dialects::re2c_c(language)),
    ] {
        let file = format!("{name}_{peer}.c");
        if generate(peer, flags, &source, &file)? {
            cc::Build::new()
                .file(&file)
                .opt_level(3)
                .warnings(false)
                .compile(&format!("{name}_{peer}"));
            writeln!(
                text,
                "unsafe extern \"C\" {{ fn {name}_{peer}(padded: *mut u8, length: usize) -> u64; }}"
            )?;
            writeln!(
                peers,
                "({label:?}, |padded| unsafe {{ {name}_{peer}(padded.as_mut_ptr(), padded.len() - 2) }}),"
            )?;
        }
    }
    if generate(
        "re2c",
        &["--lang", "rust"],
        &dialects::re2c_rust(language),
        &format!("{name}_re2c.rs"),
    )? {
        text += &module("re2c", &format!("{name}_re2c.rs"), "");
        peers += "(\"re2c Rust\", re2c::scan),\n";
    }
    Ok(text + &format!("pub const PADDED: &[(&str, fn(&mut [u8]) -> u64)] = &[{peers}];\n"))
}

/// Runs a peer, and tells whether it is installed.
fn generate(tool: &str, flags: &[&str], source: &str, output: &str) -> Outcome<bool> {
    let input = Path::new(output).with_extension(format!("{tool}.in"));
    fs::write(&input, source)?;
    match Command::new(tool).args(flags).args(["-o", output]).arg(&input).output() {
        Err(_) => Ok(false),
        Ok(result) if result.status.success() => Ok(true),
        Ok(result) => Err(format!(
            "{tool} failed on {}: {}",
            input.display(),
            String::from_utf8_lossy(&result.stderr)
        )
        .into()),
    }
}
