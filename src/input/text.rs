//! Bytes to text.
//!
//! Statistical detectors always name an encoding and are unreliable on a few place names. Here an
//! unmarked file is read as Windows-1252 or GBK only if it makes sense in exactly one of the two.

use encoding_rs::{Encoding, GB18030, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::UnicodeNormalization;

/// Text in lower case, and the same whether an accent is stored apart (as on a Mac) or a letter is full-width.
pub fn caseless(text: &str) -> String {
    if text.is_ascii() { text.to_ascii_lowercase() } else { text.nfkc().flat_map(char::to_lowercase).collect() }
}

pub struct Decoded {
    pub text: String,
    /// The legacy encoding, if one had to be inferred.
    pub inferred: Option<&'static str>,
}

pub fn decode(bytes: &[u8], stated: Option<&str>) -> Result<Decoded, String> {
    let known =
        |label: &str| Encoding::for_label(label.as_bytes()).ok_or_else(|| format!("{label:?} is no known encoding"));
    let stated = stated.map(known).transpose()?;
    let (encoding, bytes) = match Encoding::for_bom(bytes) {
        Some((marked, length)) => (Some(marked), &bytes[length..]),
        None => (stated.or_else(|| unicode_encoding(bytes)), bytes),
    };
    let (encoding, inferred) = match encoding {
        Some(encoding) => (encoding, None),
        None => legacy_encoding(bytes).map(|encoding| (encoding, Some(encoding.name())))?,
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
    Ok(Decoded { text: if has_only_returns { trimmed.replace('\r', "\n") } else { trimmed.into() }, inferred })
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

fn legacy_encoding(bytes: &[u8]) -> Result<&'static Encoding, String> {
    let runs: Vec<&[u8]> = bytes.split(u8::is_ascii).filter(|run| !run.is_empty()).collect();
    let is_partly_utf8 = runs.iter().filter(|run| std::str::from_utf8(run).is_ok()).count() * 2 > runs.len();
    // Western words have an accent or two in a row; common Chinese characters are two high bytes.
    let is_western = |run: &&[u8]| {
        let text = WINDOWS_1252.decode_without_bom_handling(run).0;
        run.len() <= 3
            && text.chars().all(|letter| {
                letter >= 'À' && letter.is_alphabetic() || "’‘“”„–—…€£°§®©·²³×ºª«»\u{a0}".contains(letter)
            })
    };
    let is_chinese = |run: &&&[u8]| run.len().is_multiple_of(2) && run.iter().all(|&byte| byte >= 0xa1);
    let western = runs.iter().all(is_western);
    let chinese = runs.iter().filter(is_chinese).count() * 3 >= runs.len() * 2
        && GB18030.decode_without_bom_handling_and_without_replacement(bytes).is_some();
    match (western, chinese) {
        (true, false) if !is_partly_utf8 => Ok(WINDOWS_1252),
        (false, true) if !is_partly_utf8 => Ok(GBK),
        _ => {
            let valid = std::str::from_utf8(bytes).err().map_or(0, |error| error.valid_up_to());
            let line = bytes[..valid].iter().filter(|&&byte| byte == b'\n').count() + 1;
            Err(format!("line {line} is not UTF-8, and the file does not show which encoding it has"))
        }
    }
}
