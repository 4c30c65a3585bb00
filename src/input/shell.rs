//! Words of a command line, quoted so that a shell passes users' text on as it is.

use std::fmt::Display;

const SET: &str = "--set ";

pub fn shell_word(word: &str) -> String {
    if !word.is_empty() && word.chars().all(is_safe) {
        word.into()
    } else if !word.contains(['"', '$', '`', '\\', '!']) {
        // Windows knows no other quotes.
        format!("\"{word}\"")
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}

fn is_safe(sign: char) -> bool {
    sign.is_alphanumeric() || "._-=/,".contains(sign)
}

/// The flag that sets a key.
pub fn set_flag(key: &str, value: impl Display) -> String {
    format!("{SET}{}", shell_word(&format!("{key}={value}")))
}

/// The `KEY=VALUE` of each flag that a message offers as its mend, unless the user must fill something in.
pub fn flags_in(message: &str) -> Vec<String> {
    const BLANKS: [&str; 4] = ["HEADER", "NAME", "KEY", "SITE"];
    let has_blank = |pair: &str| pair.split(['.', '=']).any(|part| BLANKS.contains(&part));
    let pairs = message.split(SET).skip(1).filter_map(first_word);
    pairs.filter(|pair| pair.contains('=') && !has_blank(pair)).collect()
}

fn first_word(text: &str) -> Option<String> {
    if let Some(quoted) = text.strip_prefix('"') {
        return Some(quoted.split_once('"')?.0.into());
    }
    if let Some(quoted) = text.strip_prefix('\'') {
        return Some(quoted.replace(r"'\''", "\0").split_once('\'')?.0.replace('\0', "'"));
    }
    let (word, rest) = text.split_at(text.find(|sign| !is_safe(sign)).unwrap_or(text.len()));
    // The place of a problem reads `--set KEY=VALUE: …`, and is no mend.
    let word = Some(word).filter(|_| rest.is_empty() || rest.starts_with([' ', ';', '\n']))?;
    // A point or a comma at the end is the sentence's, unless it is the whole value.
    Some(word.strip_suffix(['.', ',']).filter(|word| !word.ends_with('=')).unwrap_or(word).into())
}

#[cfg(test)]
mod tests {
    use super::{flags_in, set_flag};

    #[test]
    fn a_flag_is_found_again_in_a_sentence() {
        for value in ["dmy", ",", ".", "Ship to", "it's $5", "\"x\"", "1.5"] {
            for ending in ["", ".", ", or mend it", "; then go on"] {
                let message = format!("is odd; add {}{ending}", set_flag("a.b", value));
                assert_eq!(flags_in(&message), [format!("a.b={value}")], "{message}");
            }
        }
        assert!(flags_in("--set a=b: is wrong; add --set a.columns.to=HEADER or --set KEY.sheet=x").is_empty());
    }
}
