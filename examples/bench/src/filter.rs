//! Filters as whole programs beside flex's, from one file to another.

use crate::Outcome;
use crate::race::{Runner, race};
use std::fmt::Write;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const SIZE: usize = 30_000_000;

/// A pattern, with its action in Rust and in C.
type Rule = [&'static str; 3];

const FILTERS: [(&str, &[Rule]); 3] = [
    (
        "replace two words",
        &[
            ["static", r#"print!("STATIC");"#, r#"fputs("STATIC", yyout);"#],
            ["return", r#"print!("RETURN");"#, r#"fputs("RETURN", yyout);"#],
        ],
    ),
    (
        "strip comments and squeeze blanks",
        &[
            [r#""/*"([^*]|"*"+[^*/])*"*"+"/""#, ";", ";"],
            [r#"\"([^"\\\n]|\\.)*\""#, "lex.echo();", "ECHO;"],
            [r"[ \t]+", r#"print!(" ");"#, "putchar(' ');"],
        ],
    ),
    (
        "print a line for each name",
        &[
            [
                "[A-Za-z_][A-Za-z0-9_]*",
                r#"println!("name {}", lex.text().len());"#,
                r#"printf("name %d\n", yyleng);"#,
            ],
            [r".|\n", ";", ";"],
        ],
    ),
];

fn run(folder: &Path, program: &str, arguments: &[&str]) -> Outcome {
    let output = Command::new(program).args(arguments).current_dir(folder).output();
    match output.map_err(|error| format!("cannot run {program}: {error}"))? {
        output if output.status.success() => Ok(()),
        output => Err(String::from_utf8_lossy(&output.stderr).into()),
    }
}

fn build(folder: &Path, rules: &[Rule]) -> Outcome {
    for (name, language) in [("ours.l", 1), ("theirs.l", 2)] {
        let mut spec = String::from("%option main 8bit\n%%\n");
        for rule in rules {
            writeln!(spec, "{} {}", rule[0], rule[language])?;
        }
        fs::write(folder.join(name), spec)?;
    }
    let manifest = concat!(env!("CARGO_MANIFEST_DIR"), "/../../lexgen-cli/Cargo.toml");
    run(folder, env!("CARGO"), &["run", "--quiet", "--manifest-path", manifest, "ours.l"])?;
    run(folder, "rustc", &["-O", "ours.rs", "-o", "lexgen"])?;
    for (name, tables) in [("flex", "-Cem"), ("flex-Cf", "-Cf")] {
        run(folder, "flex", &[tables, "-o", "theirs.c", "theirs.l"])?;
        run(folder, "cc", &["-O3", "theirs.c", "-o", name])?;
    }
    Ok(())
}

/// Returns the size of the output, or 0 after a failure.
fn filter(folder: &Path, program: &str) -> u64 {
    let attempt = || {
        let output = File::create(folder.join(program).with_extension("out"))?;
        let mut command = Command::new(folder.join(program));
        command.stdin(File::open(folder.join("input"))?).stdout(output.try_clone()?).status()?;
        output.metadata()
    };
    attempt().map_or(0, |metadata| metadata.len())
}

pub fn report(text: &str) -> Outcome {
    if Command::new("flex").arg("--version").output().is_err() || text.is_empty() {
        println!("The filters need flex and some C source.");
        return Ok(());
    }
    let (folder, input) = (tempfile::tempdir()?, text.repeat(SIZE.div_ceil(text.len())));
    let folder = folder.path();
    fs::write(folder.join("input"), &input)?;
    let mut table =
        String::from("| filter | MB/s | times flex | times flex -Cf |\n|---|--:|--:|--:|");
    for (name, rules) in FILTERS {
        build(folder, rules)?;
        let mut runners = ["lexgen", "flex", "flex-Cf"]
            .map(|program| -> Runner<'_> { (program, Box::new(move || filter(folder, program))) });
        let times = race(&mut runners, 9)?;
        if fs::read(folder.join("lexgen.out"))? != fs::read(folder.join("flex.out"))? {
            return Err(format!("{name}: the outputs differ").into());
        }
        let [ours, flex, full] = [0, 1, 2].map(|index| times[index].1.as_secs_f64());
        let speed = input.len() as f64 / 1e6 / ours;
        write!(table, "\n| {name} | {speed:.0} | {:.2} | {:.2} |", flex / ours, full / ours)?;
    }
    println!("{table}");
    Ok(())
}
