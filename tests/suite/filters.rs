//! How a `main` program buffers what it writes.

use crate::support::tools::{Folder, is_installed};
use std::io::{Read, Write};

/// This filter writes only through `print!` and `echo`, so it may buffer.
const PLAIN: &str = r#"%option main
%%
p       print!("<p>");
l       println!("<{}>", lex.text().len());
e       { lex.echo(); print!("-"); lex.echo(); }
!       { print!("oh"); panic!("no"); }
"?"\n   print!("name: ");
"#;

/// These rules write or exit past any buffer.
const DIRECT: &str = r#"w       { print!("["); std::io::stdout().write_all(b"w").unwrap(); print!("]"); }
h       direct("<h>");
s       std::print!("<s>");
t       std::thread::spawn(|| print!("<t>")).join().unwrap();
q       { print!("bye"); std::process::exit(3); }
%%
use std::io::Write;
fn direct(text: &str) {
    std::io::stdout().write_all(text.as_bytes()).unwrap();
}
"#;

/// Builds the program `f`.
fn build(spec: &str) -> Folder {
    let folder = Folder::with(&[("f.l", spec)]);
    folder.lexgen("f.l").quietly();
    folder.rustc("--edition 2021 f.rs").quietly();
    folder
}

#[test]
fn output_by_other_ways_stays_in_order_and_is_never_lost() {
    let folder = build(&format!("{PLAIN}{DIRECT}"));
    let run = |input: &str| folder.run("./f", &[], input);
    assert_eq!(run("1p2l3e4w5h6s7t8").quietly(), "1<p>2<1>\n3e-e4[w]5<h>6<s>7<t>8");
    assert_eq!(run(&"1pw".repeat(50_000)).quietly(), "1<p>[w]".repeat(50_000));
    assert_eq!(run("1p\n2q3").exits(3).stdout, "1<p>\n2bye");
    assert_eq!(run("1p\n2!3").exits(101).stdout, "1<p>\n2oh");
    assert_prompt_is_shown(&folder);
}

/// A prompt without a line break is shown before the program waits.
fn assert_prompt_is_shown(folder: &Folder) {
    let mut child = folder.command("./f", &[]).spawn().unwrap();
    let (mut input, mut prompt) = (child.stdin.take().unwrap(), [0; 6]);
    input.write_all(b"?\n").unwrap();
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    assert_eq!(&prompt, b"name: ");
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn plain_output_is_buffered_and_never_lost() {
    let folder = build(PLAIN);
    assert_eq!(folder.run("./f", &[], "1p\n2!3").exits(101).stdout, "1<p>\n2oh");
    assert_prompt_is_shown(&folder);
    if is_installed("strace") {
        folder.write("input", "1 p 2 l 3 e\n".repeat(20_000));
        let command = "strace -o calls -e trace=write,writev ./f < input > output";
        folder.run("sh", &["-c", command], "").exits(0);
        assert_eq!(folder.read("output"), "1 <p> 2 <1>\n 3 e-e\n".repeat(20_000));
        assert!(folder.read("calls").lines().count() < 100, "40,000 lines, written one by one");
    }
}
