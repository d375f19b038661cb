//! `lexgen play`: what its server answers and refuses, and its page in a browser.

use crate::support::browser::{Browser, Server};
use crate::support::tools::{Folder, is_installed};
use serde_json::{Value, json};

const SPEC: &str = r#"%x STR
%%
[a-z]+              1
if                  2
[0-9]+              3
[0-9]+"."[0-9]+     4
" "                 ;
\"                  lex.push(STR);
<STR>[^"]+          5 // </div><img src=x>
<STR>\"             lex.pop();
"#;

const LEFT: &str = "\u{E012}";
const RIGHT: &str = "\u{E014}";
const HOME: &str = "\u{E011}";
const END: &str = "\u{E010}";

fn column(list: &Value, name: &str) -> Value {
    list.as_array().unwrap().iter().map(|it| it[name].clone()).collect()
}

#[test]
fn all_three_kinds_of_spec_are_served() {
    let folder = Folder::with(&[
        ("a.l", "%%\n[a-z]+ 1\n[0-9] 2\n"),
        (
            "macro.rs",
            r#"lexer! { struct A<'src>; type Token = u8; r"[a-z]+" => 1, r"[0-9]" => 2, }"#,
        ),
        ("logos.rs", r#"#[derive(Logos)] enum T { #[regex("[a-z]+")] A, #[regex("[0-9]")] B }"#),
    ]);
    for spec in ["a.l", "macro.rs", "logos.rs"] {
        let page = Server::playground(&folder, &[spec]).ask("POST /tokens", "ab1?");
        assert_eq!(column(&page["tokens"], "text"), json!(["ab", "1", "?"]), "{spec}");
        assert_eq!(column(&page["tokens"], "rule"), json!([0, 1, null]), "{spec}");
    }
    assert_eq!(folder.path("").read_dir().unwrap().count(), 3);
    folder.lexgen("play none.l --no-open").exits(2).says(&["cannot read none.l"]);
    let server = Server::playground(&folder, &["a.l"]);
    folder.lexgen(&format!("play a.l --no-open --port {}", server.port)).exits(2).says(&["--port"]);
}

#[test]
fn only_the_page_is_answered_and_within_limits() {
    let folder = Folder::with(&[("a.l", SPEC), ("secret", "x")]);
    let server = Server::playground(&folder, &["a.l"]);
    let large = format!("500000\r\n{}\r\n0\r\n\r\n", "x".repeat(0x50_0000));
    for (request, headers, body, status) in [
        ("GET /", "Host: localhost:PORT", "", 200),
        ("GET /spec", "Host: 127.0.0.1:PORT\nOrigin: http://127.0.0.1:PORT", "", 200),
        ("GET /spec", "Host: other.test:PORT", "", 403),
        ("GET /spec", "Host: 127.0.0.1.other.test:PORT", "", 403),
        ("GET /spec", "Accept: */*", "", 403),
        ("GET /spec", "Host: 127.0.0.1:PORT\nOrigin: null", "", 403),
        ("POST /tokens", "Host: 127.0.0.1:PORT\nOrigin: http://127.0.0.1:1", "", 403),
        ("GET /secret", "Host: 127.0.0.1:PORT", "", 404),
        ("GET /../secret", "Host: 127.0.0.1:PORT", "", 404),
        ("POST /steps?index=x", "Host: 127.0.0.1:PORT", "", 400),
        ("POST /steps?index=99&mode=99", "Host: 127.0.0.1:PORT", "", 200),
        ("POST /tokens", "Host: 127.0.0.1:PORT\nContent-Length: 5000000", "", 413),
        ("POST /tokens", "Host: 127.0.0.1:PORT\nTransfer-Encoding: chunked", &large, 413),
    ] {
        assert_eq!(
            server.send(&format!("{request} HTTP/1.1\n{headers}"), body).0,
            status,
            "{request} {headers}"
        );
    }
}

#[test]
fn a_large_automaton_and_a_long_input_come_in_parts() {
    let words = (0..2000).map(|it| format!("w{}x {it}\n", it * 7919));
    let spec = format!("%%\n{}\"<\"[^>]*\">\" 0\n", words.collect::<String>());
    let folder = Folder::with(&[("a.l", &spec)]);
    let server = Server::playground(&folder, &["a.l"]);
    let page = server.ask("POST /tokens?offset=60000", &"w7919x".repeat(20_000));
    assert_eq!(
        (&page["count"], &page["chosen"], &page["first"]),
        (&json!(20_000), &json!(9999), &json!(8000))
    );
    for input in ["w7919x".to_owned(), format!("<{}>", "a".repeat(50_000))] {
        let run = server.ask("POST /steps", &input);
        assert!(run["steps"].as_array().unwrap().len() <= 120);
        for stage in run["stages"].as_array().unwrap() {
            assert!(stage["drawn"].as_u64() <= Some(24) && stage["total"].as_u64() > Some(1000));
            let last = stage["lit"].as_array().unwrap().last().unwrap().as_array().unwrap();
            let is_drawn = |state: &Value| {
                stage["svg"]
                    .as_str()
                    .unwrap()
                    .contains(&format!("accepting\" data-state=\"{state}\""))
            };
            assert!(last.iter().any(is_drawn));
        }
    }
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs Chromium")]
fn the_page_works_in_a_browser() {
    if !is_installed("chromedriver") {
        return;
    }
    let folder = Folder::with(&[("a.l", SPEC), ("input", "12.x")]);
    let server = Server::playground(&folder, &["a.l", "input"]);
    let browser = Browser::open(&folder, &server);
    browser.shows(".token", r"12\|\.\|x");
    browser.shows(".unmatched", r"\.");
    browser.shows("#story", r#"Back up over "\."\. Then "12" goes to line 5 .*"#);
    browser.shows(
        "#stages .accepting.lit",
        r"[^|]*5: \[0-9\]\+\|[^|]*5: \[0-9\]\+\|[^|]*5: \[0-9\]\+",
    );
    browser.press("#step", LEFT);
    browser.shows("#story", "No state has a move on “x”.*");
    browser.shows("#stages .state.lit", "");
    browser.press("#step", &format!("{HOME}{RIGHT}"));
    browser.shows("#story", "Read “1”. The rule on line 5 matches so far.*");

    browser.press("#input", " \"<b>\"");
    browser.shows(".token", r#"12\|\.\|x\| \|"\|<b>\|""#);
    browser.point_at("#match-5");
    browser.shows("#about", "Line 9: .* in mode STR · bytes 6..9");
    browser.press("#tokens", &format!("{HOME}{END}{LEFT}"));
    browser.shows("#story", r#".*"<b>" goes to line 9 .*"#);
    browser.shows("#modes .state.lit", "STR");
    browser.shows(".line.current", ".*</div><img src=x>");
    browser.shows("img, #tokens b", "");

    browser.shows("#findings b", r"missing-eof\|dead-rule");
    browser.click("#findings li:last-child .try");
    browser.shows("#story", r#".*"if" goes to line 3 .* comes before line 4\."#);

    // Many editors save by renaming a new file over the old.
    folder.write("new", "%%\n( 1\n");
    std::fs::rename(folder.path("new"), folder.path("a.l")).unwrap();
    browser.shows("#findings b", "error");
    browser.shows("#about", "The spec has errors.*");
    std::fs::remove_file(folder.path("a.l")).unwrap();
    browser.shows("#status", "cannot read a.l.*");
    folder.write("a.l", "%%\n. 1\n");
    browser.shows(".token", r"i\|f");
    browser.shows("#status", "");
    assert_eq!(browser.post("se/log", &json!({ "type": "browser" })), json!([]));
}

#[test]
fn the_matches_are_those_of_run_and_say_where_they_are_unsure() {
    let spec = "%option unicode\n%x A\n%%\na ;\nb elsewhere(lex);\n";
    let folder = Folder::with(&[("a.l", spec)]);
    let page = Server::playground(&folder, &["a.l"]).ask("POST /tokens", "\u{FEFF}aba");
    assert_eq!(column(&page["tokens"], "start"), json!([3, 4, 5]));
    assert_eq!((&page["unmatched"], &page["first_unsure"]), (&json!(0), &json!(1)));
}

#[test]
#[cfg_attr(not(feature = "slow"), ignore = "slow: runs Chromium")]
fn typing_keeps_the_line_breaks_of_the_input() {
    if !is_installed("chromedriver") {
        return;
    }
    let spec = "%option unicode\n%%\n[a-zé] ;\n\\r\\n ;\n";
    let folder = Folder::with(&[("a.l", spec), ("input", "\u{FEFF}é\r\nb")]);
    let server = Server::playground(&folder, &["a.l", "input"]);
    let browser = Browser::open(&folder, &server);
    browser.shows("#count", "3");
    browser.press("#input", "c\nd");
    browser.shows("#count", "6");
    browser.point_at("#match-5");
    browser.shows("#about", ".* bytes 11..12.*");
}
