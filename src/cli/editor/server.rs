//! The editor's HTTP: what each request does, and when the server ends.

use super::fields::fields;
use super::guard::Guard;
use super::restarts::{self, RestartAt};
use super::session::Session;
use crate::cli::disk::all_told;
use crate::report::Preview;
use anyhow::{Context, Result};
use oxhttp::model::header::{CONNECTION, CONTENT_TYPE};
use oxhttp::model::{Body, HeaderValue, Method, Request, Response, StatusCode};
use serde::Deserialize;
use serde_json::{Value, json};
use std::io::Read;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// The longest request is one edit, of a few hundred bytes.
const LONGEST_BODY: u64 = 16 * 1024;
const MOST_CONNECTIONS: usize = 64;
/// A connection that is idle for so long is dropped.
const IDLE: Duration = Duration::from_secs(600);
/// The page calls each second. The server ends after so many seconds with no call; or with no page at all.
/// They are counted, not read from the clock, so that a computer may sleep with the editor open.
const SILENT_SECONDS: u32 = 6;
const UNOPENED_SECONDS: u32 = 300;
/// The page loads nothing, speaks only to us, and cannot be shown inside another.
const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; \
         connect-src 'self'; worker-src blob:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'",
    ),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
    ("x-content-type-options", "nosniff"),
];

/// Serves on threads of its own until the process ends.
pub struct Server {
    guard: Guard,
    session: Session,
    /// The page has called since this was last looked at.
    has_called: AtomicBool,
}

/// Names what is on the screen, so that nothing else is written.
#[derive(Deserialize)]
struct Shown {
    plan: u64,
}

/// Marks a sheet of the planning on the screen, by its number.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Marking {
    plan: u64,
    number: usize,
    is_cut: bool,
}

/// Names a program that was written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Picked {
    kept: String,
}

/// A restart of a program that was written; or else of a sheet on the screen, by its place among them from 0.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct RestartRequest {
    kept: Option<String>,
    #[serde(default)]
    plan: u64,
    #[serde(default)]
    sheet: usize,
    cut: usize,
    at: Option<[f64; 2]>,
}

impl Server {
    /// Listens on a free port of 127.0.0.1.
    pub fn start(session: Session) -> Result<Arc<Self>> {
        let cannot = "cannot listen on 127.0.0.1";
        // The library does not tell which port it was given, so a free one is found first.
        let address = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).and_then(|free| free.local_addr()).context(cannot)?;
        let server = Arc::new(Self { guard: Guard::new(address.port())?, session, has_called: false.into() });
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
        self.session.close();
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
        let (body, session) = (body_of(request)?, &self.session);
        let shown = || parsed::<Shown>(&body);
        let answer = match (request.method(), request.uri().path()) {
            (&Method::GET, "/") => return Ok(("text/html; charset=utf-8", page())),
            (&Method::POST, "/alive") => {
                self.has_called.store(true, Ordering::Relaxed);
                Ok(Value::Null)
            }
            (&Method::POST, "/change") => session.change(parsed(&body)?),
            (&Method::POST, "/view") => session.view(shown()?.plan),
            (&Method::POST, "/save") => session.save(shown()?.plan),
            (&Method::POST, "/state") => session.state(shown()?.plan),
            (&Method::POST, "/mark") => {
                let Marking { plan, number, is_cut } = parsed(&body)?;
                session.mark(plan, number, is_cut)
            }
            (&Method::POST, "/written") => session.current_draft().and_then(|draft| restarts::list(&draft)),
            (&Method::POST, "/show") => {
                let Picked { kept } = parsed(&body)?;
                session.current_draft().and_then(|draft| restarts::show(&draft, &kept))
            }
            (&Method::POST, "/restart") => self.restart(parsed(&body)?),
            _ => return Err(StatusCode::NOT_FOUND),
        };
        all_told();
        let answer = answer.unwrap_or_else(|error| json!({ "problem": format!("{error:#}") }));
        Ok(("application/json", answer.to_string()))
    }

    fn restart(&self, RestartRequest { kept, plan, sheet, cut, at }: RestartRequest) -> Result<Value> {
        let begin = RestartAt { cut, at };
        match kept {
            Some(id) => restarts::of_kept(&self.session.current_draft()?, &id, begin),
            None => self.session.restart(plan, sheet, begin),
        }
    }
}

fn body_of(request: &mut Request<Body>) -> Result<Vec<u8>, StatusCode> {
    let mut body = Vec::new();
    if request.body().len().is_none_or(|stated| stated <= LONGEST_BODY) {
        request.body_mut().take(LONGEST_BODY + 1).read_to_end(&mut body).or(Err(StatusCode::BAD_REQUEST))?;
        if body.len() as u64 <= LONGEST_BODY {
            return Ok(body);
        }
    }
    Err(StatusCode::PAYLOAD_TOO_LARGE)
}

fn parsed<'a, T: Deserialize<'a>>(body: &'a [u8]) -> Result<T, StatusCode> {
    serde_json::from_slice(body).or(Err(StatusCode::BAD_REQUEST))
}

/// The preview's page with no job in it, and the editor's panel, which asks for one.
fn page() -> String {
    let style = include_str!("page/editor.css");
    let script = [include_str!("page/editor.js"), include_str!("page/restart.js")].concat();
    let panel = include_str!("page/editor.html")
        .replace("<!--MACHINE-->", &fields(&["Options", "Process"]))
        .replace("<!--LAYOUT-->", &fields(&["Layout"]));
    let editor = format!("<style>{style}</style>{panel}<script>{script}</script></body>");
    Preview::default().to_html().replacen("</body>", &editor, 1)
}
