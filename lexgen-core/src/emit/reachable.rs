//! Cuts the runtime's files down to what one lexer can reach.
//!
//! It goes by names, and by the layout that `rustfmt` gives: an item is kept if kept code mentions
//! its name. A function whose body begins `// Only with FEATURE.` is never called, or has nothing to
//! do, without that feature of the template, and loses its body.

use rustc_hash::FxBuildHasher;
use std::collections::{HashMap, HashSet};

const MARK: &str = "// Only with ";

/// An item of a file, or of an `impl` that has no trait.
struct Item {
    text: String,
    /// It is kept once all of these are mentioned.
    needs: Vec<String>,
    /// The number of the `impl` around it, which is an item too.
    owner: Option<usize>,
    is_import: bool,
    is_kept: bool,
}

/// Plain indexing, since the macro runs this unoptimized over the whole runtime.
fn words(text: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut at) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let (mut start, length) = (at, bytes.len());
        while at < length {
            match bytes[at] {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' => {}
                _ if start < at => break,
                _ => start = at + 1,
            }
            at += 1;
        }
        (start < at).then(|| &text[start..at])
    })
}

/// The lines of each item that stands at this indentation, with its attributes.
fn split<'l, 't>(lines: &'l [&'t str], indent: usize) -> Vec<&'l [&'t str]> {
    let (mut starts, mut follows_attribute) = (Vec::new(), false);
    for (index, line) in lines.iter().enumerate() {
        let rest = line.get(indent..).unwrap_or(" ");
        if !rest.starts_with([' ', '}', ')', ']', '{']) && rest != "where" {
            starts.extend((!follows_attribute).then_some(index));
            follows_attribute = rest.starts_with("#[") || rest.starts_with("//");
        }
    }
    starts.push(lines.len());
    starts.windows(2).map(|pair| &lines[pair[0]..pair[1]]).collect()
}

/// An item's keyword, and the word after that.
fn keyword<'t>(lines: &[&'t str]) -> (&'t str, &'t str) {
    const KEYWORDS: [&str; 9] =
        ["fn", "struct", "enum", "trait", "type", "const", "static", "impl", "use"];
    let indent = lines[0].len() - lines[0].trim_start().len();
    let head = lines.iter().find(|line| line[indent..].starts_with(char::is_alphabetic));
    let words: Vec<&str> = words(head.unwrap_or(&"")).take(6).collect();
    let at = (0..words.len())
        .find(|&at| KEYWORDS.contains(&words[at]) && words.get(at + 1) != Some(&"fn"));
    at.map_or(("", ""), |at| (words[at], words.get(at + 1).copied().unwrap_or("")))
}

fn head_length(lines: &[&str]) -> usize {
    lines.iter().position(|line| line.ends_with('{')).map_or(lines.len(), |at| at + 1)
}

/// The function's text, without a body that this lexer has no use for.
fn function(lines: &[&str], has: &dyn Fn(&str) -> bool) -> String {
    let (head, body) = lines.split_at(head_length(lines));
    let feature = body.first().and_then(|line| line.trim_start().strip_prefix(MARK));
    if feature.is_none_or(|feature| has(feature.trim_end_matches('.'))) {
        return lines
            .iter()
            .filter(|line| !line.contains(MARK))
            .flat_map(|line| [line, "\n"])
            .collect();
    }
    let head = head.join("\n").replace(" mut ", " ");
    let signature = &head[head.find("fn ").unwrap_or(0)..];
    let names = signature.match_indices(": ").filter_map(|(at, _)| words(&signature[..at]).last());
    let value = if head.contains(") ->") { " core::unreachable!()" } else { "" };
    format!(
        "{head} let _ = ({});{value} }}\n",
        names.flat_map(|name| [name, ","]).collect::<String>()
    )
}

fn parse(lines: &[&str], has: &dyn Fn(&str) -> bool) -> Vec<Item> {
    let item = |lines: &[&str], needs: Vec<&str>, owner| Item {
        text: function(lines, has),
        needs: needs.into_iter().map(str::to_owned).collect(),
        owner,
        is_import: keyword(lines).0 == "use"
            && !lines.iter().any(|line| line.starts_with("pub use")),
        is_kept: false,
    };
    let mut items = Vec::new();
    for lines in split(lines, 0) {
        let (head, body) = lines.split_at(head_length(lines));
        let types: Vec<&str> =
            head.iter().filter(|it| !it.starts_with(['#', '/'])).flat_map(|it| words(it)).collect();
        match keyword(lines) {
            ("impl", _) if types.contains(&"for") || body.is_empty() => {
                items.push(item(lines, types, None));
            }
            ("impl", _) => {
                let owner = items.len();
                items.push(item(head, Vec::new(), Some(owner)));
                for lines in split(&body[..body.len() - 1], 4) {
                    items.push(item(
                        lines,
                        [&types[..], &[keyword(lines).1]].concat(),
                        Some(owner),
                    ));
                }
                items.push(item(&["}"], Vec::new(), Some(owner)));
            }
            ("use" | "", _) => items.push(item(lines, Vec::new(), None)),
            (_, name) => items.push(item(lines, vec![name], None)),
        }
    }
    items
}

/// The import without the names that `before` mentions and `after` does not. One that neither does
/// is of a trait.
fn import(text: &str, [before, after]: [&HashSet<&str, FxBuildHasher>; 2]) -> String {
    let is_used = |name: &str| after.contains(name) || !before.contains(name);
    let Some((path, list)) = text.split_once("::{") else {
        return if words(text).last().is_some_and(is_used) {
            text.to_owned()
        } else {
            String::new()
        };
    };
    let module = words(path).last().unwrap_or_default();
    let names = list
        .trim_end_matches(['}', ';', '\n'])
        .split(',')
        .map(str::trim)
        .filter(|it| !it.is_empty());
    let kept: Vec<&str> = names
        .filter(|&it| is_used(if it == "self" { module } else { words(it).last().unwrap_or(it) }))
        .collect();
    match kept[..] {
        [] => String::new(),
        ["self"] => format!("{path};\n"),
        [name] => format!("{path}::{name};\n"),
        _ => format!("{path}::{{{}}};\n", kept.join(", ")),
    }
}

/// Each file's text, or nothing for one that is not reached. `files` has each one's lines, and
/// whether users can call all that is in it. `roots` is the code that uses them.
pub fn reachable(
    files: &[(Vec<&str>, bool)],
    roots: &[&str],
    has: &dyn Fn(&str) -> bool,
) -> Vec<String> {
    let mut parsed: Vec<Vec<Item>> = files.iter().map(|file| parse(&file.0, has)).collect();
    // Only the runtime's own names can be missing.
    let mut is_mentioned = HashMap::<&str, bool, FxBuildHasher>::default();
    for (lines, is_public) in files {
        let functions = lines.iter().filter_map(|line| words(line.split_once("fn ")?.1).next());
        let names =
            split(lines, 0).into_iter().map(keyword).filter(|it| !matches!(it.0, "impl" | "use"));
        for name in names.map(|it| it.1).chain(functions) {
            *is_mentioned.entry(name).or_default() |= is_public;
        }
    }
    let mut fresh: Vec<String> = roots.iter().map(|&text| text.to_owned()).collect();
    // No other code mentions the first name of a renamed import.
    let imports = parsed.iter().flatten().filter(|item| item.is_import);
    let renamed = imports.filter_map(|item| words(item.text.split_once(" as ")?.0).last());
    fresh.extend(renamed.map(str::to_owned));
    while !fresh.is_empty() {
        for text in std::mem::take(&mut fresh) {
            words(&text)
                .for_each(|word| is_mentioned.get_mut(word).into_iter().for_each(|it| *it = true));
        }
        for item in parsed.iter_mut().flatten() {
            let is_frame = item.owner.is_some() && item.needs.is_empty();
            let is_needed =
                || item.needs.iter().all(|name| is_mentioned.get(&**name) != Some(&false));
            if !item.is_kept && !item.is_import && !is_frame && is_needed() {
                item.is_kept = true;
                fresh.push(item.text.clone());
            }
        }
    }
    parsed.iter().zip(files).map(|(items, file)| assemble(items, &file.0)).collect()
}

fn assemble(items: &[Item], lines: &[&str]) -> String {
    let owners: HashSet<usize> =
        items.iter().filter(|it| it.is_kept).filter_map(|it| it.owner).collect();
    let is_kept = |it: &&Item| {
        it.is_kept || it.needs.is_empty() && it.owner.is_some_and(|it| owners.contains(&it))
    };
    let code: String = items.iter().filter(is_kept).map(|item| &item.text[..]).collect();
    let whole = split(lines, 0).into_iter().filter(|lines| keyword(lines).0 != "use").flatten();
    let used = [&whole.flat_map(|line| words(line)).collect(), &words(&code).collect()];
    let imports = items.iter().filter(|item| item.is_import && !code.is_empty());
    imports.map(|item| import(&item.text, used)).collect::<String>() + &code
}
