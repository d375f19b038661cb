//! The published crates that are measured.

pub struct Published {
    pub name: &'static str,
    pub version: &'static str,
    /// The extensions of its input files.
    pub extensions: &'static [&'static str],
    pub extent: Extent,
}

/// How much of a crate is built.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    /// The crate has no parser, or takes minutes to build. Its lexer needs these dependencies.
    Lexer(&'static str),
    Parser,
}

impl Published {
    pub fn identifier(&self) -> String {
        self.name.replace('-', "_")
    }
}

const fn published(
    name: &'static str,
    version: &'static str,
    extensions: &'static [&'static str],
    extent: Extent,
) -> Published {
    Published { name, version, extensions, extent }
}

const BEANCOUNT: &str = "beancount-parser-lima = '=0.16.3'\n\
    rust_decimal = '1'\nstrum = '0.27'\ntime = '0.3'\nunescaper = '0.1'";
const OPENUSD: &str = "strum = { version = '0.27', features = ['derive'] }";
const PARTIQL: &str = "partiql-common = '0.15'\nthiserror = '2'";

pub const CRATES: [Published; 14] = [
    published("beancount-parser-lima", "0.16.3", &["beancount"], Extent::Lexer(BEANCOUNT)),
    published("cmark-syntax", "0.7.0", &["rs"], Extent::Parser),
    published("cynic-parser", "0.11.2", &["graphql"], Extent::Parser),
    published("jrsonnet-lexer", "0.5.0-pre98", &["jsonnet", "libsonnet"], Extent::Lexer("")),
    published("lelwel", "0.10.4", &["llw"], Extent::Parser),
    published("nickel-lang-parser", "0.4.0", &["ncl"], Extent::Lexer("malachite = '0.9'")),
    published("openusd", "0.6.0", &["usda"], Extent::Lexer(OPENUSD)),
    published("partiql-parser", "0.15.0", &["sql"], Extent::Lexer(PARTIQL)),
    published("protox-parse", "0.10.0", &["proto"], Extent::Parser),
    published("rustledger-parser", "0.15.0", &["beancount"], Extent::Parser),
    published("vdf-reader", "0.3.4", &["vdf", "vmt"], Extent::Parser),
    published("wac-parser", "0.12.0", &["wac"], Extent::Parser),
    published("wasm-wave", "0.264.0", &["wave", "waves"], Extent::Parser),
    published("yara-x-parser", "1.24.0", &["yar", "yara", "in"], Extent::Parser),
];
