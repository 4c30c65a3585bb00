//! Fingerprints the source, so that stored runs and cluster workers are told apart by the code
//! that they came from even when the version number is the same.

use std::path::Path;
use std::{fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=src");
    println!("cargo::rerun-if-changed=Cargo.lock");
    let source = fingerprint(Path::new("src"), 0xcbf2_9ce4_8422_2325)?;
    println!("cargo::rustc-env=CARHAUL_SOURCE={:016x}", fingerprint(Path::new("Cargo.lock"), source)?);
    Ok(())
}

/// FNV-1a over the Rust and lock files in order of name. Line ends may differ between checkouts, and do not count.
fn fingerprint(path: &Path, hash: u64) -> io::Result<u64> {
    if path.is_dir() {
        let mut entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
        entries.sort();
        return entries.iter().try_fold(hash, |hash, entry| fingerprint(entry, hash));
    }
    let bytes = if path.is_file() && path.extension().is_some_and(|end| end == "rs" || end == "lock") {
        fs::read(path)?
    } else {
        Vec::new()
    };
    let bytes = bytes.into_iter().filter(|&byte| byte != b'\r');
    Ok(bytes.fold(hash, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3)))
}
