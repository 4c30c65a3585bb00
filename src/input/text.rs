//! Bytes to text.
//!
//! `chardetng` names the code page of a file that has no mark. A few place names are little to go by, so the names of
//! known sites come first, and the caller shows the user how a word was read.

use std::collections::HashSet;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{
    BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252,
    WINDOWS_1254,
};
use unicode_normalization::UnicodeNormalization;

static LATIN: [&Encoding; 3] = [WINDOWS_1252, WINDOWS_1250, WINDOWS_1254];
static OTHERS: [&Encoding; 5] = [GBK, WINDOWS_1251, SHIFT_JIS, EUC_KR, BIG5];

/// Text in lower case, and the same whether an accent is stored apart (as on a Mac) or a letter is full-width.
pub fn caseless(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.nfkc().flat_map(char::to_lowercase).collect() }
}

/// A code page, and a word of the file as it reads in that.
#[derive(Clone)]
pub struct Alternative {
    pub encoding: &'static str,
    pub sample: String,
}

pub struct Decoded {
    pub text: String,
    /// The legacy encoding, if one had to be inferred.
    pub inferred: Option<Alternative>,
    /// Those that would make sense too, and give other words.
    pub others: Vec<Alternative>,
}

/// `names` are [`caseless`] words that the text is likely to have.
pub fn decode(bytes: &[u8], stated: Option<&str>, names: &HashSet<String>) -> Result<Decoded, String> {
    let known =
        |label: &str| Encoding::for_label(label.as_bytes()).ok_or_else(|| format!("{label:?} is no known encoding"));
    let stated = stated.map(known).transpose()?;
    let (sure, bytes) = match Encoding::for_bom(bytes) {
        Some((marked, length)) => (Some(marked), &bytes[length..]),
        None => (stated.or_else(|| unicode_encoding(bytes)), bytes),
    };
    let (encoding, inferred, others) = match sure {
        Some(encoding) => (encoding, None, Vec::new()),
        None => {
            let (encoding, mut readings) = code_page(bytes, names)?;
            let own = readings.iter().position(|own| own.encoding == encoding.name()).map(|own| readings.remove(own));
            (encoding, own.or(Some(Alternative { encoding: encoding.name(), sample: String::new() })), readings)
        }
    };
    let (text, is_damaged) = encoding.decode_without_bom_handling(bytes);
    let line_of = |bad: char| text.split(bad).next().unwrap_or_default().matches('\n').count() + 1;
    if is_damaged {
        return Err(format!("line {} is not valid {}", line_of(char::REPLACEMENT_CHARACTER), encoding.name()));
    }
    // Old DOS tools end a file with Ctrl-Z, and some exports pad it with zeros.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if trimmed.contains('\0') {
        return Err(format!("line {} has a zero byte, so this is not text", line_of('\0')));
    }
    let has_only_returns = trimmed.contains('\r') && !trimmed.contains('\n');
    Ok(Decoded { text: if has_only_returns { trimmed.replace('\r', "\n") } else { trimmed.into() }, inferred, others })
}

fn unicode_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    // Digits and commas put a zero in every other byte of UTF-16.
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity: usize| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0), zeros(1)) {
        (even, odd) if odd > start.len() / 8 && odd > 4 * even => Some(UTF_16LE),
        (even, odd) if even > start.len() / 8 && even > 4 * odd => Some(UTF_16BE),
        _ => std::str::from_utf8(bytes).is_ok().then_some(UTF_8),
    }
}

/// The likeliest code page, and how a word reads in it and in its rivals.
fn code_page(bytes: &[u8], names: &HashSet<String>) -> Result<(&'static Encoding, Vec<Alternative>), String> {
    let words = beyond_ascii(bytes, b",;|\t\r\n\"");
    if 2 * words.iter().filter(|word| std::str::from_utf8(word).is_ok()).count() > words.len() {
        let valid = std::str::from_utf8(bytes).err().map_or(0, |error| error.valid_up_to());
        let line = bytes[..valid].iter().filter(|&&byte| byte == b'\n').count() + 1;
        return Err(format!("line {line} is not UTF-8, though most of the file is"));
    }
    if let Some(encoding) = by_names(&words, names) {
        return Ok((encoding, alternatives(&words, &[encoding])));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&beyond_ascii(bytes, b"\r\n").join(&b'\n'), true);
    let guess = |country: Option<&str>| detector.guess(country.map(str::as_bytes), Utf8Detection::Deny);
    // Without a country to expect, it misreads up to a third of short Western and Chinese lists.
    let usual = [("de", WINDOWS_1252), ("cn", GBK)].into_iter().find(|&(country, usual)| guess(Some(country)) == usual);
    let encoding = usual.map_or(guess(None), |usual| usual.1);
    let family = if LATIN.contains(&encoding) { &LATIN[..] } else { &OTHERS };
    Ok((encoding, alternatives(&words, &[&[encoding], family, &[guess(None)]].concat())))
}

/// The first different pieces between these separators that are not plain ASCII.
fn beyond_ascii<'b>(bytes: &'b [u8], separators: &[u8]) -> Vec<&'b [u8]> {
    const ENOUGH: usize = 500;
    let mut seen = HashSet::new();
    let pieces = bytes.split(|byte| separators.contains(byte)).map(<[u8]>::trim_ascii);
    pieces.filter(|piece| !piece.is_ascii() && seen.insert(*piece)).take(ENOUGH).collect()
}

fn in_encoding(word: &[u8], encoding: &'static Encoding) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(word).map(String::from)
}

/// The code page in which the most words are known names. Of equals, the most usual.
fn by_names(words: &[&[u8]], names: &HashSet<String>) -> Option<&'static Encoding> {
    let hits = |encoding: &'static Encoding| {
        let read = words.iter().map(|word| in_encoding(word, encoding)).collect::<Option<Vec<_>>>()?;
        Some((read.iter().filter(|word| names.contains(&caseless(word))).count(), encoding))
    };
    let best = LATIN.iter().chain(&OTHERS).rev().filter_map(|&encoding| hits(encoding)).max_by_key(|hits| hits.0);
    best.filter(|best| best.0 > 0).map(|best| best.1)
}

/// How one word reads in those of the encodings that can read all. The word is one on which they differ, if any is.
fn alternatives(words: &[&[u8]], encodings: &[&'static Encoding]) -> Vec<Alternative> {
    let reads_all = |encoding: &&'static Encoding| words.iter().all(|word| in_encoding(word, encoding).is_some());
    let encodings: Vec<&'static Encoding> = encodings.iter().copied().filter(reads_all).collect();
    let readings = |word: &&[u8]| {
        let mut seen = HashSet::new();
        let sample = |encoding| in_encoding(word, encoding).unwrap_or_default().chars().take(30).collect::<String>();
        let all = encodings.iter().map(|&encoding| Alternative { encoding: encoding.name(), sample: sample(encoding) });
        all.filter(|reading| seen.insert(reading.sample.clone())).collect::<Vec<_>>()
    };
    words.iter().rev().map(readings).max_by_key(Vec::len).unwrap_or_default()
}
