//! The frame of every page.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use crate::version::VERSION;

/// The page may use what it holds and nothing else.
const OFFLINE: &str = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";
pub const STYLE: &str = include_str!("page.css");

pub fn document(title: &str, body: Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(OFFLINE);
                meta name="generator" content={ "carhaul " (VERSION) };
                link rel="icon" href="data:,";
                title { (title) }
                style { (PreEscaped(STYLE)) }
            }
            (body)
        }
    };
    page.into_string()
}
