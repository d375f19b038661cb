//! The manual's `.l` files build and compile. Its Rust is tested from `manual.rs`, as doctests.

use crate::support::tools::{Folder, repository};

fn pages() -> Vec<(String, String)> {
    let paths = repository()
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .chain([repository().join("README.md")]);
    let pages = paths.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    pages
        .map(|path| {
            (
                path.file_name().unwrap().to_string_lossy().into_owned(),
                std::fs::read_to_string(path).unwrap(),
            )
        })
        .collect()
}

fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    page.split(&format!("```{language}\n"))
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap())
        .collect()
}

#[test]
fn every_lex_block_builds_and_every_flex_block_checks() {
    let (folder, mut count) = (Folder::with(&[]), 0);
    for (_, page) in pages() {
        for block in blocks(&page, "lex") {
            folder.write("block.l", block);
            folder.lexgen("block.l").quietly();
            folder.rustc("--edition 2021 --crate-type lib --emit metadata block.rs").quietly();
            count += 1;
        }
        for block in blocks(&page, "flex") {
            folder.write("block.l", block);
            folder.lexgen("check block.l").quietly();
        }
    }
    assert!(count >= 3);
}

#[test]
fn every_page_with_rust_is_among_the_doctests() {
    for (name, page) in pages() {
        assert_eq!(
            page.contains("```rust"),
            include_str!("../manual.rs").contains(&format!("/{name}\"")),
            "{name}"
        );
    }
}

#[test]
fn every_lint_is_in_the_manual() {
    let page = include_str!("../../docs/cli.md");
    for lint in lexgen_core::internal::lint::Lint::all() {
        assert!(page.contains(&format!("| `{}` |", lint.name())), "{lint:?}");
    }
}
