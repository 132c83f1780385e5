//! The workbench's HTTP: who is answered, and when the server ends.

use super::flagless::reword_messages;
use super::guard::Guard;
use super::html;
use super::routes::{self, Unanswerable};
use super::workbench::Workbench;
use crate::cli::disk::all_told;
use anyhow::{Context, Result};
use oxhttp::model::header::{CONNECTION, CONTENT_TYPE};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use serde_json::{Value, json};
use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The header in which the page gives the number of its order.
const ORDER: &str = "x-order";
const MOST_CONNECTIONS: usize = 64;
/// A connection that is idle for so long is dropped.
const IDLE: Duration = Duration::from_secs(600);
/// The page calls each second. The server ends after so many seconds with no call; or with no page at all.
/// They are counted, not read from the clock, so that a computer may sleep with the workbench open.
const SILENT_SECONDS: u32 = 6;
const UNOPENED_SECONDS: u32 = 300;
/// The page loads nothing, speaks only to us, and cannot be shown inside another.
const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'unsafe-inline' data:; style-src 'unsafe-inline'; img-src data:; \
         connect-src 'self'; worker-src blob:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'",
    ),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
    ("x-content-type-options", "nosniff"),
];

/// Serves on threads of its own until the process ends.
pub struct Server {
    guard: Guard,
    workbench: Workbench,
    /// The page has called since this was last looked at.
    has_called: AtomicBool,
}

impl Server {
    /// Listens on a free port of 127.0.0.1.
    pub fn start(workbench: Workbench) -> Result<Arc<Self>> {
        let cannot = "cannot listen on 127.0.0.1";
        // The library does not tell which port it was given, so a free one is found first.
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).and_then(|free| free.local_addr()).context(cannot)?;
        let server = Arc::new(Self { guard: Guard::new(address.port())?, workbench, has_called: false.into() });
        let serving = server.clone();
        let http = oxhttp::Server::new(move |request| serving.serve(request)).bind(address);
        http.with_global_timeout(IDLE).with_max_concurrent_connections(MOST_CONNECTIONS).spawn().context(cannot)?;
        Ok(server)
    }

    /// Where its page is.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Returns once the page has been closed, and says whether it ever was open.
    pub fn wait_for_its_page(&self) -> bool {
        let calls_within = |seconds: u32| {
            (0..seconds).any(|_| {
                std::thread::sleep(Duration::from_secs(1));
                self.has_called.swap(false, Ordering::Relaxed)
            })
        };
        let was_opened = calls_within(UNOPENED_SECONDS);
        while was_opened && calls_within(SILENT_SECONDS) {}
        self.workbench.close();
        was_opened
    }

    fn serve(&self, request: &mut Request<Body>) -> Response<Body> {
        let answer = if self.guard.admits(request) { self.route(request) } else { Err(StatusCode::FORBIDDEN) };
        let (status, (kind, text)) = match answer {
            Ok(content) => (StatusCode::OK, content),
            Err(status) => {
                // Otherwise the library would read all the rest of the request.
                *request.body_mut() = Body::empty();
                request.headers_mut().insert(CONNECTION, HeaderValue::from_static("close"));
                (status, ("text/plain", status.to_string()))
            }
        };
        let mut response = Response::new(Body::from(text));
        *response.status_mut() = status;
        response.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(kind));
        for (name, value) in HEADERS {
            response.headers_mut().insert(name, HeaderValue::from_static(value));
        }
        response
    }

    /// The type and the text of the answer.
    fn route(&self, request: &mut Request<Body>) -> Result<(&'static str, String), StatusCode> {
        let body = body_of(request, routes::longest_body(request.uri().path()))?;
        let answer = match (request.method(), request.uri().path()) {
            (&Method::GET, "/") => return Ok(("text/html; charset=utf-8", html::page())),
            (&Method::POST, "/alive") => {
                self.has_called.store(true, Ordering::Relaxed);
                Ok(Value::Null)
            }
            (&Method::POST, path) => {
                let order = request.headers().get(ORDER).and_then(|number| number.to_str().ok()?.parse().ok());
                routes::answer(&self.workbench, order, path, &body)
            }
            _ => return Err(StatusCode::NOT_FOUND),
        };
        all_told();
        let mut answer = match answer {
            Ok(answer) => answer,
            Err(error) => match error.downcast_ref() {
                Some(&Unanswerable(status)) => return Err(status),
                None => json!({ "problem": format!("{error:#}") }),
            },
        };
        reword_messages(&mut answer);
        Ok(("application/json", answer.to_string()))
    }
}

/// One that states a greater length than the `longest` is refused before any of it is read.
fn body_of(request: &mut Request<Body>, longest: u64) -> Result<Vec<u8>, StatusCode> {
    let mut body = Vec::new();
    if request.body().len().is_none_or(|stated| stated <= longest) {
        request.body_mut().take(longest + 1).read_to_end(&mut body).or(Err(StatusCode::BAD_REQUEST))?;
        if body.len() as u64 <= longest {
            return Ok(body);
        }
    }
    Err(StatusCode::PAYLOAD_TOO_LARGE)
}
