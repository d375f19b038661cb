//! The playground's HTTP: serves the page, turns other requests into questions, and refuses what
//! does not come from the page.

use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use serde_json::Value;
use std::convert::Infallible;
use std::sync::mpsc::Sender;
use std::time::Duration;
use tokio::sync::oneshot;

pub const LARGEST_BODY: usize = 4 << 20;
const LARGEST_HEAD: usize = 64 << 10;

const FILES: [(&str, &str, &str); 8] = [
    ("/", "text/html", include_str!("page/index.html")),
    ("/page.css", "text/css", include_str!("page/page.css")),
    ("/drawing.css", "text/css", crate::drawing::STYLE),
    ("/main.js", "text/javascript", include_str!("page/main.js")),
    ("/dom.js", "text/javascript", include_str!("page/dom.js")),
    ("/spec.js", "text/javascript", include_str!("page/spec.js")),
    ("/tokens.js", "text/javascript", include_str!("page/tokens.js")),
    ("/steps.js", "text/javascript", include_str!("page/steps.js")),
];

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    Version,
    Spec,
    Tokens,
    Steps,
}

/// Where to begin lexing the body, and which of its matches is meant.
#[derive(Default)]
pub struct Place {
    pub mode: usize,
    pub is_within_line: bool,
    /// The match of this number, or else the one at this offset.
    pub index: Option<usize>,
    pub offset: usize,
    /// Automata are to be drawn whole where possible.
    pub wants_all: bool,
}

pub struct Question {
    pub topic: Topic,
    pub place: Place,
    pub body: Bytes,
    pub reply: oneshot::Sender<Value>,
}

type Refusal = (StatusCode, &'static str);

pub fn start(listener: std::net::TcpListener, questions: Sender<Question>) -> std::io::Result<()> {
    let port = listener.local_addr()?.port();
    listener.set_nonblocking(true)?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
    std::thread::Builder::new()
        .spawn(move || runtime.block_on(accept(listener, port, questions)))?;
    Ok(())
}

async fn accept(listener: tokio::net::TcpListener, port: u16, questions: Sender<Question>) {
    loop {
        let Ok((stream, _)) = listener.accept().await else {
            // File descriptors have run out, until some connection closes.
            tokio::time::sleep(Duration::from_millis(100)).await;
            continue;
        };
        _ = stream.set_nodelay(true);
        let questions = questions.clone();
        tokio::spawn(async move {
            let service = service_fn(|request| respond(request, port, &questions));
            let mut builder = http1::Builder::new();
            builder.timer(TokioTimer::new()).max_buf_size(LARGEST_HEAD).half_close(true);
            _ = builder.serve_connection(TokioIo::new(stream), service).await;
        });
    }
}

async fn respond(
    request: Request<Incoming>,
    port: u16,
    questions: &Sender<Question>,
) -> Result<Response<Full<Bytes>>, Infallible> {
    let (status, kind, text) = match route(request, port, questions).await {
        Ok((kind, text)) => (StatusCode::OK, kind, text),
        Err((status, message)) => (status, "text/plain", message.to_owned()),
    };
    let mut response = Response::new(Full::from(text));
    *response.status_mut() = status;
    let headers = response.headers_mut();
    headers.extend(
        HEADERS
            .map(|(name, value)| (HeaderName::from_static(name), HeaderValue::from_static(value))),
    );
    headers.extend(format!("{kind}; charset=utf-8").parse().map(|it| (header::CONTENT_TYPE, it)));
    Ok(response)
}

/// Another site can make a browser ask, and can point its own name at this address. Its name is
/// then in one of these headers.
fn is_from_the_page(request: &Request<Incoming>, port: u16) -> bool {
    let is_own = |host: &str| {
        let (name, own_port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && own_port == port.to_string()
    };
    let values = |name| request.headers().get_all(name).iter().map(|it| it.to_str().unwrap_or(""));
    values(header::HOST).count() == 1
        && values(header::HOST).chain(request.uri().authority().map(AsRef::as_ref)).all(is_own)
        && values(header::ORIGIN).all(|origin| origin.strip_prefix("http://").is_some_and(is_own))
}

fn place(query: &str) -> Option<Place> {
    let mut place = Place::default();
    for pair in query.split_terminator('&') {
        let (name, value) = pair.split_once('=')?;
        let value: usize = value.parse().ok()?;
        match name {
            "mode" => place.mode = value,
            "within" => place.is_within_line = value != 0,
            "all" => place.wants_all = value != 0,
            "index" => place.index = Some(value),
            "offset" => place.offset = value,
            _ => return None,
        }
    }
    Some(place)
}

/// A media type and a text.
async fn route(
    request: Request<Incoming>,
    port: u16,
    questions: &Sender<Question>,
) -> Result<(&'static str, String), Refusal> {
    const TOO_LARGE: Refusal =
        (StatusCode::PAYLOAD_TOO_LARGE, "The input is over the playground's limit of 4 MiB.");
    const STOPPED: Refusal = (StatusCode::SERVICE_UNAVAILABLE, "The playground is stopping.");
    if !is_from_the_page(&request, port) {
        return Err((StatusCode::FORBIDDEN, "Only the playground's own page may ask."));
    }
    if request.body().size_hint().lower() > LARGEST_BODY as u64 {
        return Err(TOO_LARGE);
    }
    let topic = match (request.method(), request.uri().path()) {
        (&Method::GET, "/version") => Topic::Version,
        (&Method::GET, "/spec") => Topic::Spec,
        (&Method::POST, "/tokens") => Topic::Tokens,
        (&Method::POST, "/steps") => Topic::Steps,
        (method, path) => {
            let file = FILES.iter().find(|file| file.0 == path && method == Method::GET);
            let (_, kind, text) = *file.ok_or((StatusCode::NOT_FOUND, "There is no such page."))?;
            return Ok((kind, text.to_owned()));
        }
    };
    let place = place(request.uri().query().unwrap_or_default());
    let place = place.ok_or((StatusCode::BAD_REQUEST, "The query is malformed."))?;
    let body = Limited::new(request.into_body(), LARGEST_BODY).collect().await;
    let (body, (reply, answer)) = (body.map_err(|_| TOO_LARGE)?.to_bytes(), oneshot::channel());
    questions.send(Question { topic, place, body, reply }).map_err(|_| STOPPED)?;
    Ok(("application/json", answer.await.map_err(|_| STOPPED)?.to_string()))
}
