//! Who may speak to the workbench: its own page, and nothing else that can reach this computer's ports.

use anyhow::{Result, anyhow};
use oxhttp::model::header::{HOST, HeaderName, ORIGIN};
use oxhttp::model::{Body, Request};

/// Random bytes in the token.
const TOKEN_BYTES: usize = 24;

pub struct Guard {
    host: String,
    query: String,
}

impl Guard {
    /// With a new token, for a port of 127.0.0.1.
    pub fn new(port: u16) -> Result<Self> {
        let mut bytes = [0; TOKEN_BYTES];
        getrandom::fill(&mut bytes).map_err(|error| anyhow!("the system gave no random numbers: {error}"))?;
        let token: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(Self { host: format!("127.0.0.1:{port}"), query: format!("token={token}") })
    }

    /// The page's address, with the token.
    pub fn address(&self) -> String {
        format!("http://{}/?{}", self.host, self.query)
    }

    /// Another Host is a web site whose name has been pointed here, and another Origin is a web site's script.
    pub fn admits(&self, request: &Request<Body>) -> bool {
        let all_are = |name: HeaderName, own: &str| request.headers().get_all(name).iter().all(|value| value == own);
        let is_for_us = request.uri().authority().is_some_and(|named| named.as_str() == self.host);
        is_for_us
            && all_are(HOST, &self.host)
            && all_are(ORIGIN, &format!("http://{}", self.host))
            && is_same(request.uri().query().unwrap_or_default(), &self.query)
    }
}

/// Looks at every byte, so that the time taken does not tell how many were right.
fn is_same(given: &str, secret: &str) -> bool {
    given.len() == secret.len() && given.bytes().zip(secret.bytes()).fold(0, |differ, (a, b)| differ | (a ^ b)) == 0
}
