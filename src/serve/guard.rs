//! Lets in only the user who started the server, and no page of another site that their browser shows.

use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::header::{COOKIE, HOST, ORIGIN, SET_COOKIE};
use axum::http::{HeaderMap, HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use sha2::{Digest, Sha256};

const NO_TOKEN: &str = "Open the whole address that `carhaul serve` printed, with its token. Each start has a new one.";
const FOREIGN: &str = "This request came by another name or from another site, and is refused. If you forward the \
    port, use the same number at both ends, as with `carhaul serve --port 8000` and `ssh -L 8000:127.0.0.1:8000`.";

/// For every answer that does not set its own.
const HEADERS: [(&str, &str); 5] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; connect-src 'self'; frame-src 'self'; \
         form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("cross-origin-resource-policy", "same-origin"),
    // With no referrer at all, browsers would send our own forms with the origin "null".
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("cache-control", "no-store"),
];

pub struct Guard {
    port: u16,
    token: String,
}

/// How a request has shown that it is the user's.
#[derive(PartialEq)]
enum Proof {
    Token,
    Cookie,
}

impl Guard {
    pub fn new(port: u16) -> Self {
        // This generator is a cryptographic one, seeded by the system.
        Self { port, token: format!("{:032x}", rand::random::<u128>()) }
    }

    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/?token={}", self.port, self.token)
    }

    /// Browsers share cookies between ports, so each server needs a name of its own.
    fn cookie_name(&self) -> String {
        format!("carhaul-{}", self.port)
    }

    /// By their digests, so that the time taken says nothing of the token.
    fn is_token(&self, offered: &str) -> bool {
        Sha256::digest(offered) == Sha256::digest(&self.token)
    }

    /// Another name for this address is a site that has pointed its name here.
    fn is_own(&self, host: &str) -> bool {
        let (name, port) = host.split_once(':').unwrap_or((host, "80"));
        ["127.0.0.1", "localhost"].contains(&name) && port == self.port.to_string()
    }

    fn admit(&self, headers: &HeaderMap, query: &str) -> Result<Proof, &'static str> {
        let all = |name: &str| headers.get_all(name).iter().map(|value| value.to_str().unwrap_or_default());
        let hosts: Vec<&str> = all(HOST.as_str()).collect();
        let [host] = hosts[..] else { return Err(FOREIGN) };
        if !self.is_own(host) || all(ORIGIN.as_str()).any(|origin| origin.strip_prefix("http://") != Some(host)) {
            return Err(FOREIGN);
        }
        if query.split('&').filter_map(|pair| pair.strip_prefix("token=")).any(|token| self.is_token(token)) {
            return Ok(Proof::Token);
        }
        // A page on another port of this machine counts as the same site, and its requests would carry the cookie.
        if all("sec-fetch-site").any(|site| !["same-origin", "none"].contains(&site)) {
            return Err(FOREIGN);
        }
        let name = self.cookie_name();
        let mut cookies =
            all(COOKIE.as_str()).flat_map(|line| line.split(';')).filter_map(|pair| pair.trim().split_once('='));
        cookies.any(|(key, value)| key == name && self.is_token(value)).then_some(Proof::Cookie).ok_or(NO_TOKEN)
    }
}

/// Stands before every route.
pub async fn check(State(guard): State<Arc<Guard>>, request: Request, next: Next) -> Response {
    let proof = guard.admit(request.headers(), request.uri().query().unwrap_or_default());
    let mut response = match proof {
        Ok(_) => next.run(request).await,
        Err(why) => (StatusCode::FORBIDDEN, why).into_response(),
    };
    let headers = response.headers_mut();
    if proof == Ok(Proof::Token) {
        let cookie = format!("{}={}; Path=/; HttpOnly; SameSite=Strict", guard.cookie_name(), guard.token);
        headers.extend(HeaderValue::from_str(&cookie).map(|cookie| (SET_COOKIE, cookie)));
    }
    for (name, value) in HEADERS {
        headers.entry(name).or_insert(HeaderValue::from_static(value));
    }
    response
}
