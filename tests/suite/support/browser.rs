//! Starts the playground, and drives headless Chromium through `chromedriver`.

use super::tools::{Folder, LEXGEN};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

/// A process that listens on a port of 127.0.0.1 until it is dropped.
pub struct Server {
    process: Child,
    pub port: u16,
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}

impl Server {
    pub fn playground(folder: &Folder, files: &[&str]) -> Server {
        let arguments = [&["play", "--port", "0", "--no-open"], files].concat();
        let (mut process, mut line) =
            (folder.command(LEXGEN, &arguments).spawn().unwrap(), String::new());
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let port = line.strip_prefix("http://127.0.0.1:").and_then(|it| it.strip_suffix("/\n"));
        Server { port: port.expect(&line).parse().unwrap(), process }
    }

    /// Sends the head as it is written, with `PORT` filled in. Returns the status and the body.
    pub fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let head = head.replace("PORT", &self.port.to_string()).replace('\n', "\r\n");
        // A server may refuse before it has read everything.
        _ = stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes());
        let mut reader = BufReader::new(stream);
        let lines: Vec<String> =
            (&mut reader).lines().map(Result::unwrap).take_while(|it| !it.is_empty()).collect();
        let length = lines
            .iter()
            .find_map(|it| it.to_lowercase().strip_prefix("content-length:")?.trim().parse().ok());
        let mut answer = vec![0; length.unwrap_or(0)];
        reader.read_exact(&mut answer).unwrap();
        (lines[0][9..12].parse().unwrap(), String::from_utf8(answer).unwrap())
    }

    pub fn ask(&self, request: &str, body: &str) -> Value {
        let head =
            format!("{request} HTTP/1.1\nHost: 127.0.0.1:PORT\nContent-Length: {}", body.len());
        let (status, answer) = self.send(&head, body);
        assert_eq!(status, 200, "{request}: {answer}");
        answer.parse().unwrap()
    }
}

pub struct Browser {
    driver: Server,
    session: String,
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.driver.send(&format!("DELETE {} HTTP/1.1\nHost: 127.0.0.1:PORT", self.session), "");
    }
}

impl Browser {
    pub fn open(folder: &Folder, playground: &Server) -> Browser {
        let mut process =
            folder.command("chromedriver", &["--port=0"]).stderr(Stdio::null()).spawn().unwrap();
        let mut lines =
            BufReader::new(process.stdout.as_mut().unwrap()).lines().map(Result::unwrap);
        let port = lines.find_map(|it| {
            it.split_once("successfully on port ")?.1.trim_end_matches('.').parse().ok()
        });
        let driver = Server { port: port.unwrap(), process };
        // The sandbox cannot start as root, which CI often is.
        let flags = [
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--window-size=1400,1400",
        ];
        let wanted = json!({ "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "SEVERE" } });
        let made = driver.ask(
            "POST /session",
            &json!({ "capabilities": { "alwaysMatch": wanted } }).to_string(),
        );
        let session = format!("/session/{}", made["value"]["sessionId"].as_str().unwrap());
        let browser = Browser { driver, session };
        browser.post("url", &json!({ "url": format!("http://127.0.0.1:{}/", playground.port) }));
        browser
    }

    pub fn post(&self, command: &str, body: &Value) -> Value {
        self.driver.ask(&format!("POST {}/{command}", self.session), &body.to_string())["value"]
            .take()
    }

    fn element(&self, selector: &str) -> Value {
        self.post("element", &json!({ "using": "css selector", "value": selector }))
    }

    fn act_on(&self, selector: &str, command: &str, body: &Value) {
        let element = self.element(selector);
        let id = element.as_object().unwrap().values().next().unwrap().as_str().unwrap();
        self.post(&format!("element/{id}/{command}"), body);
    }

    pub fn click(&self, selector: &str) {
        self.act_on(selector, "click", &json!({}));
    }

    pub fn press(&self, selector: &str, keys: &str) {
        self.act_on(selector, "value", &json!({ "text": keys }));
    }

    pub fn point_at(&self, selector: &str) {
        let step =
            json!({ "type": "pointerMove", "origin": self.element(selector), "x": 0, "y": 0 });
        self.post(
            "actions",
            &json!({ "actions": [{ "type": "pointer", "id": "mouse", "actions": [step] }] }),
        );
    }

    /// Waits until the texts of the selected elements, joined by `|`, match the whole regex.
    #[track_caller]
    pub fn shows(&self, selector: &str, pattern: &str) {
        let script = "return [...document.querySelectorAll(arguments[0])].map(it => it.textContent).join('|')";
        let (regex, start) =
            (regex::Regex::new(&format!("(?s)^(?:{pattern})$")).unwrap(), Instant::now());
        loop {
            let text = self.post("execute/sync", &json!({ "script": script, "args": [selector] }));
            if regex.is_match(text.as_str().unwrap()) {
                return;
            }
            assert!(
                start.elapsed() < Duration::from_secs(50),
                "{selector} shows {text}, not {pattern}"
            );
            std::thread::sleep(Duration::from_millis(30));
        }
    }
}
