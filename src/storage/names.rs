//! Keeps the names that carhaul makes from the user's within what a file system takes.

use super::checksum::checksum_of;

const LONGEST: usize = 255;

/// Linux counts bytes, of which a Chinese character has three. Windows and macOS count characters of UTF-16.
pub fn fits_file_system(name: &str) -> bool {
    let length = if cfg!(any(windows, target_os = "macos")) { name.encode_utf16().count() } else { name.len() };
    length <= LONGEST
}

/// The stem with its ending. A stem that is too long for that is cut, and a checksum tells it from others that begin alike.
pub fn fitted_name(stem: &str, ending: &str) -> String {
    let whole = format!("{stem}{ending}");
    if fits_file_system(&whole) {
        return whole;
    }
    let ending = format!("-{}{ending}", &checksum_of(stem)[..8]);
    format!("{}{ending}", &stem[..stem.floor_char_boundary(LONGEST.saturating_sub(ending.len()))])
}
