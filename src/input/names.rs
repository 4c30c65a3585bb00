//! The forms in which names and codes are compared.

use super::text::caseless;

/// A whole number without the ".0" that it gains in a column of floats. Any other text stays as it is.
pub fn without_zero_fraction(text: &str) -> &str {
    let is_made_of = |part: &str, signs: &str| !part.is_empty() && part.chars().all(|sign| signs.contains(sign));
    match text.split_once('.') {
        // Three zeros may be thousands.
        Some((whole, zeros)) if is_made_of(whole, "0123456789") && is_made_of(zeros, "0") && zeros.len() != 3 => whole,
        _ => text,
    }
}

/// A site's name without its case, or its number without the zeros that one sheet may show and another not.
pub fn site_key(name: &str) -> String {
    let name = without_zero_fraction(name);
    if !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_digit()) {
        format!("0{}", name.trim_start_matches('0'))
    } else {
        caseless(name)
    }
}

/// A vehicle identification number has 17 letters and digits, and some of each.
pub fn is_a_vin(text: &str) -> bool {
    let has = |test: fn(&u8) -> bool| text.bytes().any(|byte| test(&byte));
    text.len() == 17
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
        && has(u8::is_ascii_digit)
        && has(u8::is_ascii_alphabetic)
}
