//! The crates that read Parquet and workbooks panic on some damaged files. This makes that an error.

use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering};

/// Not per thread, as polars reads on threads of its own.
static READERS: AtomicUsize = AtomicUsize::new(0);

/// None if the reader panics.
pub fn guarded<T>(read: impl FnOnce() -> T) -> Option<T> {
    READERS.fetch_add(1, Ordering::SeqCst);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    READERS.fetch_sub(1, Ordering::SeqCst);
    result.ok()
}

/// Keeps those panics off the terminal. The hook is the whole process's, so a user's Rust program is left without it.
pub fn hide_readers_panics() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if READERS.load(Ordering::SeqCst) == 0 {
            usual(info);
        }
    }));
}
