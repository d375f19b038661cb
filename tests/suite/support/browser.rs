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
        let mut process = folder.command(LEXGEN, &arguments).spawn().unwrap();
        let mut address = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut address).unwrap();
        let port = address.strip_prefix("http://127.0.0.1:").expect(&address);
        let port = port.strip_suffix("/\n").expect(&address).parse().unwrap();
        Server { process, port }
    }

    /// Sends the head as it is written, with `PORT` filled in. Returns the status and the body.
    pub fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port)).unwrap();
        let head = head.replace("PORT", &self.port.to_string()).replace('\n', "\r\n");
        // A server may refuse before it has read everything.
        _ = stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes());

        let mut reader = BufReader::new(stream);
        let mut lines = (&mut reader).lines().map(Result::unwrap);
        let status_line = lines.next().unwrap();
        let status = status_line.split(' ').nth(1).unwrap().parse().unwrap();
        let mut length = 0;
        for header in lines.take_while(|line| !line.is_empty()) {
            if let Some(value) = header.to_lowercase().strip_prefix("content-length:") {
                length = value.trim().parse().unwrap();
            }
        }
        let mut answer = vec![0; length];
        reader.read_exact(&mut answer).unwrap();
        (status, String::from_utf8(answer).unwrap())
    }

    /// Sends a request that must succeed, such as `GET /spec`, and returns the JSON of its answer.
    pub fn ask(&self, request: &str, body: &str) -> Value {
        let head =
            format!("{request} HTTP/1.1\nHost: 127.0.0.1:PORT\nContent-Length: {}", body.len());
        let (status, answer) = self.send(&head, body);
        assert_eq!(status, 200, "{request}: {answer}");
        answer.parse().unwrap()
    }
}

/// One window of Chromium, which closes when this is dropped.
pub struct Browser {
    driver: Server,
    /// Each command's path begins with this.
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
        let port = lines.find_map(|line| {
            let (_, port) = line.split_once("successfully on port ")?;
            port.trim_end_matches('.').parse().ok()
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
        let capabilities = json!({ "goog:chromeOptions": { "args": flags }, "goog:loggingPrefs": { "browser": "SEVERE" } });
        let answer = driver.ask(
            "POST /session",
            &json!({ "capabilities": { "alwaysMatch": capabilities } }).to_string(),
        );
        let session = format!("/session/{}", answer["value"]["sessionId"].as_str().unwrap());
        let browser = Browser { driver, session };
        browser.post("url", &json!({ "url": format!("http://127.0.0.1:{}/", playground.port) }));
        browser
    }

    /// Sends a command of the `WebDriver` protocol, and returns its value.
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
        let regex = regex::Regex::new(&format!("(?s)^(?:{pattern})$")).unwrap();
        let start = Instant::now();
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
