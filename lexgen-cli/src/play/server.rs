//! The playground's HTTP: serves the page, turns other requests into questions, and refuses what
//! does not come from the page.

use super::question::{Query, Question, Topic};
use http_body_util::{BodyExt, Full, Limited};
use hyper::body::{Body, Bytes, Incoming};
use hyper::header::{self, HeaderName, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Request, Response, StatusCode};
use hyper_util::rt::{TokioIo, TokioTimer};
use std::convert::Infallible;
use std::sync::mpsc::Sender;
use std::time::Duration;
use tokio::sync::oneshot;

pub const MAX_BODY_SIZE: usize = 4 << 20;
const MAX_HEAD_SIZE: usize = 64 << 10;

/// This lists the path, the media type and the text of each file of the page.
const FILES: [(&str, &str, &str); 9] = [
    ("/", "text/html", include_str!("page/index.html")),
    ("/page.css", "text/css", include_str!("page/page.css")),
    ("/drawing.css", "text/css", crate::drawing::STYLE),
    ("/main.js", "text/javascript", include_str!("page/main.js")),
    ("/dom.js", "text/javascript", include_str!("page/dom.js")),
    ("/input.js", "text/javascript", include_str!("page/input.js")),
    ("/spec.js", "text/javascript", include_str!("page/spec.js")),
    ("/tokens.js", "text/javascript", include_str!("page/tokens.js")),
    ("/steps.js", "text/javascript", include_str!("page/steps.js")),
];

/// Every response has these headers.
const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

/// The body of a response.
struct Content {
    media_type: &'static str,
    text: String,
}

#[derive(Clone, Copy)]
enum HttpError {
    ForeignPage,
    TooLarge,
    NotFound,
    MalformedQuery,
    Stopping,
}

impl HttpError {
    fn status_and_message(self) -> (StatusCode, &'static str) {
        match self {
            Self::ForeignPage => (StatusCode::FORBIDDEN, "Only the playground's own page may ask."),
            Self::TooLarge => (
                StatusCode::PAYLOAD_TOO_LARGE,
                "The input is over the playground's limit of 4 MiB.",
            ),
            Self::NotFound => (StatusCode::NOT_FOUND, "There is no such page."),
            Self::MalformedQuery => (StatusCode::BAD_REQUEST, "The query is malformed."),
            Self::Stopping => (StatusCode::SERVICE_UNAVAILABLE, "The playground is stopping."),
        }
    }
}

/// Serves on a thread of its own until the process ends.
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
            builder.timer(TokioTimer::new()).max_buf_size(MAX_HEAD_SIZE).half_close(true);
            _ = builder.serve_connection(TokioIo::new(stream), service).await;
        });
    }
}

async fn respond(
    request: Request<Incoming>,
    port: u16,
    questions: &Sender<Question>,
) -> Result<Response<Full<Bytes>>, Infallible> {
    let (status, content) = match route(request, port, questions).await {
        Ok(content) => (StatusCode::OK, content),
        Err(error) => {
            let (status, message) = error.status_and_message();
            (status, Content { media_type: "text/plain", text: message.to_owned() })
        }
    };
    let mut response = Response::new(Full::from(content.text));
    *response.status_mut() = status;
    let headers = response.headers_mut();
    for (name, value) in HEADERS {
        headers.insert(HeaderName::from_static(name), HeaderValue::from_static(value));
    }
    if let Ok(content_type) = format!("{}; charset=utf-8", content.media_type).parse() {
        headers.insert(header::CONTENT_TYPE, content_type);
    }
    Ok(response)
}

async fn route(
    request: Request<Incoming>,
    port: u16,
    questions: &Sender<Question>,
) -> Result<Content, HttpError> {
    if !is_from_the_page(&request, port) {
        return Err(HttpError::ForeignPage);
    }
    if request.body().size_hint().lower() > MAX_BODY_SIZE as u64 {
        return Err(HttpError::TooLarge);
    }
    let topic = match (request.method(), request.uri().path()) {
        (&Method::GET, "/version") => Topic::Version,
        (&Method::GET, "/spec") => Topic::Spec,
        (&Method::POST, "/tokens") => Topic::Tokens,
        (&Method::POST, "/steps") => Topic::Steps,
        (&Method::GET, path) => return find_file(path).ok_or(HttpError::NotFound),
        _ => return Err(HttpError::NotFound),
    };
    let query = request.uri().query().unwrap_or_default();
    let query = Query::parse(query).ok_or(HttpError::MalformedQuery)?;
    // A body need not state its length, so the limit holds while it is read too.
    let body = Limited::new(request.into_body(), MAX_BODY_SIZE).collect().await;
    let input = body.map_err(|_| HttpError::TooLarge)?.to_bytes().into();

    let (reply, answer) = oneshot::channel();
    questions.send(Question { topic, query, input, reply }).map_err(|_| HttpError::Stopping)?;
    let answer = answer.await.map_err(|_| HttpError::Stopping)?;
    Ok(Content { media_type: "application/json", text: answer.to_string() })
}

fn find_file(wanted: &str) -> Option<Content> {
    let (_, media_type, text) = FILES.into_iter().find(|&(path, _, _)| path == wanted)?;
    Some(Content { media_type, text: text.to_owned() })
}

/// Another site can make a browser send a request, and can point its own name at this address. Its
/// name is then the request's host or its origin.
fn is_from_the_page(request: &Request<Incoming>, port: u16) -> bool {
    let is_own_host = |host: &str| {
        let (name, host_port) = host.split_once(':').unwrap_or((host, "80"));
        matches!(name, "127.0.0.1" | "localhost") && host_port == port.to_string()
    };
    let is_own_origin = |origin: &str| origin.strip_prefix("http://").is_some_and(is_own_host);
    let values =
        |name| request.headers().get_all(name).iter().map(|value| value.to_str().unwrap_or(""));
    values(header::HOST).count() == 1
        && values(header::HOST).all(is_own_host)
        && request.uri().authority().is_none_or(|authority| is_own_host(authority.as_str()))
        && values(header::ORIGIN).all(is_own_origin)
}
