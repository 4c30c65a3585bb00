//! The kinds of input: from a value to their texts, to HTML, and from the texts that come back to a value.

use maud::{Markup, html};
use serde_json::Value;
use toml_edit::{Array, InlineTable};

use crate::report::wording::keys::shown;

const ENDS: [&str; 2] = ["from", "to"];
const TICKED: &str = "yes";

pub enum Widget {
    Number,
    /// A factor, shown as a percentage.
    Percent,
    Text,
    /// Left empty, it removes its key.
    OptionalText,
    Flag,
    /// One of some words, each with its description.
    Choice(Vec<[String; 2]>),
    /// Any of some words.
    Choices(Vec<String>),
    /// A list that is typed with commas.
    Words,
    /// A number under each of these labels.
    Numbers(Vec<String>),
    /// Pairs of a start and an end.
    Spans,
}

impl Widget {
    /// Whether it is several inputs.
    pub fn is_group(&self) -> bool {
        matches!(self, Self::Choices(_) | Self::Numbers(_) | Self::Spans)
    }

    pub fn is_numeric(&self) -> bool {
        matches!(self, Self::Number | Self::Percent | Self::Numbers(_))
    }

    pub fn is_wide(&self) -> bool {
        match self {
            Self::Choice(choices) => choices.iter().any(|[_, description]| !description.is_empty()),
            other => matches!(other, Self::Choices(_) | Self::Spans),
        }
    }

    /// As the browser sends them back if nothing is changed.
    pub fn texts(&self, value: &Value) -> Vec<String> {
        let items = || value.as_array().into_iter().flatten();
        match self {
            // Rounded, as 1.1 times 100 is not quite 110.
            Self::Percent => vec![((1e10 * value.as_f64().unwrap_or(1.0)).round() / 1e8).to_string()],
            Self::Flag => (*value == true).then(|| TICKED.into()).into_iter().collect(),
            Self::Choices(choices) => {
                choices.iter().filter(|&choice| items().any(|item| item == choice)).cloned().collect()
            }
            Self::Words => vec![items().map(shown).collect::<Vec<_>>().join(", ")],
            Self::Numbers(_) => items().map(shown).collect(),
            Self::Spans => {
                items().flat_map(|span| ENDS.map(|end| shown(&span[end]))).chain(ENDS.map(|_| String::new())).collect()
            }
            _ if value.is_null() => vec![String::new()],
            _ => vec![shown(value)],
        }
    }

    /// The user's change from `was` to `now`, made to what the file has by this time. A list is changed item by item.
    pub fn merged(&self, was: &[String], now: &[String], file: &[String]) -> Vec<String> {
        let spans =
            |texts: &[String]| texts.chunks(ENDS.len()).filter(|span| is_filled(span)).map(<[_]>::to_vec).collect();
        let words = |texts: &[String]| texts.iter().flat_map(|text| words_in(text)).map(String::from).collect();
        match self {
            _ if was == file => now.into(),
            Self::Numbers(_) if was.len() == now.len() && was.len() == file.len() => {
                (0..was.len()).map(|at| if now[at] == was[at] { &file[at] } else { &now[at] }).cloned().collect()
            }
            Self::Choices(_) => with_changes([was, now, file].map(<[_]>::to_vec)),
            Self::Words => {
                let mut times: Vec<String> = with_changes([was, now, file].map(words));
                times.sort();
                vec![times.join(", ")]
            }
            Self::Spans => with_changes([was, now, file].map(spans)).concat(),
            _ => now.into(),
        }
    }

    /// `id` is for the input's label, if it is one input.
    pub fn inputs(&self, id: &str, name: &str, texts: &[String], is_faulty: bool) -> Markup {
        let invalid = is_faulty.then_some("true");
        let first = texts.first().map_or("", String::as_str);
        html! {
            @match self {
                Self::Number | Self::Percent => input id=(id) name=(name) aria-invalid=[invalid] value=(first) inputmode="decimal";
                Self::Text | Self::OptionalText | Self::Words => input id=(id) name=(name) aria-invalid=[invalid] value=(first);
                Self::Flag => input id=(id) name=(name) aria-invalid=[invalid] type="checkbox" value=(TICKED) checked[first == TICKED];
                Self::Choice(choices) => select id=(id) name=(name) aria-invalid=[invalid] {
                    @for [word, description] in choices {
                        option value=(word) selected[word == first] { (word) @if !description.is_empty() { ": " (description.replace('`', "")) } }
                    }
                },
                Self::Choices(choices) => @for word in choices {
                    label { input name=(name) aria-invalid=[invalid] type="checkbox" value=(word) checked[texts.contains(word)]; (word) }
                },
                Self::Numbers(labels) => @for (label, text) in labels.iter().zip(texts) {
                    label.part { (label) input name=(name) aria-invalid=[invalid] value=(text) inputmode="numeric"; }
                },
                Self::Spans => @for span in texts.chunks(ENDS.len()) {
                    div.span { @for (end, text) in ENDS.iter().zip(span) { label.part { (end) input name=(name) aria-invalid=[invalid] value=(text); } } }
                },
            }
        }
    }

    /// None if a number or an optional text is left empty. The error is the mend. Whether a value is allowed is for the reader to say.
    pub fn value(&self, texts: &[String]) -> Result<Option<toml_edit::Value>, String> {
        let first = texts.first().map_or("", |text| text.trim());
        let list = |items: Vec<toml_edit::Value>| Array::from_iter(items).into();
        Ok(Some(match self {
            Self::Number | Self::OptionalText if first.is_empty() => return Ok(None),
            Self::Number => as_toml(number(first)?),
            Self::Percent => as_toml(factor(first)?),
            Self::Text | Self::OptionalText | Self::Choice(_) => first.into(),
            Self::Flag => (first == TICKED).into(),
            Self::Choices(_) => list(texts.iter().map(Into::into).collect()),
            Self::Words => list(words_in(first).map(Into::into).collect()),
            Self::Numbers(_) => {
                list(texts.iter().map(|text| number(text.trim()).map(as_toml)).collect::<Result<_, _>>()?)
            }
            Self::Spans => {
                let filled = texts.chunks(ENDS.len()).filter(|span| is_filled(span));
                let table =
                    |span: &[String]| InlineTable::from_iter(ENDS.into_iter().zip(span.iter().map(|text| text.trim())));
                list(filled.map(|span| table(span).into()).collect())
            }
        }))
    }
}

fn words_in(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', ';', ' ', '-', '–']).filter(|word| !word.is_empty())
}

fn is_filled(span: &[String]) -> bool {
    span.iter().any(|text| !text.trim().is_empty())
}

/// The file's items without those that the user has removed, and with those that they have added.
fn with_changes<T: PartialEq>([was, mut now, mut file]: [Vec<T>; 3]) -> Vec<T> {
    file.retain(|item| now.contains(item) || !was.contains(item));
    now.retain(|item| !was.contains(item) && !file.contains(item));
    file.extend(now);
    file
}

/// From a percentage of the usual. One that looks like a factor or a change is asked about.
fn factor(text: &str) -> Result<f64, String> {
    const LEAST_LIKELY: f64 = 5.0;
    if text.is_empty() {
        return Err("is empty; write 100 for no change".into());
    }
    match number(text.trim_end_matches(['%', ' ']))? {
        less if less < 0.0 => Err(format!("is below 0%; for {}% less, write {}", -less, (100.0 + less).max(0.0))),
        tiny if tiny > 0.0 && tiny < LEAST_LIKELY => {
            Err(format!("{tiny}% is next to nothing; for {tiny} times as much, write {}", (100.0 * tiny).round()))
        }
        percentage => Ok(fraction(percentage)),
    }
}

/// Refuses a typed number that may well mean something else than it says.
pub fn check_meaning(text: &str) -> Result<(), String> {
    let text = text.trim();
    if text.starts_with('+') {
        return Err(format!("{text:?} looks like a change; write the whole new figure"));
    }
    let are_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    match text.split_once('.') {
        Some((whole, rest))
            if (1..=3).contains(&whole.len())
                && rest.len() == 3
                && are_digits(whole)
                && are_digits(rest)
                && !whole.starts_with('0') =>
        {
            Err(format!("the point in {text} may mark thousands; write {whole}{rest}, or {text}0 for the fraction"))
        }
        _ => Ok(()),
    }
}

/// A comma is refused, as 1,200 may be twelve hundred or one and a fifth.
pub fn number(text: &str) -> Result<f64, String> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("{text:?} is no number; write one like 1200.5, with a point and no other sign"))
}

/// By way of text, so that 110.1 gives 1.101 and not a hair less.
pub fn fraction(percentage: f64) -> f64 {
    format!("{percentage}e-2").parse().unwrap_or(percentage / 100.0)
}

fn as_toml(number: f64) -> toml_edit::Value {
    if number.fract() == 0.0 && number.abs() < 1e15 { (number as i64).into() } else { number.into() }
}
