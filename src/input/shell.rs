//! Words of a command line, quoted so that a shell passes users' text on as it is.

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
