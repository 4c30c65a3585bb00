//! Ctrl-C asks the work to stop at the end of a simulated day. A second one ends the process.

use std::sync::atomic::{AtomicBool, Ordering};

use tokio::runtime::Runtime;

use crate::api::{Error, ErrorKind, Monitor};

static REQUESTED: AtomicBool = AtomicBool::new(false);

pub fn is_requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// A runtime that listens for Ctrl-C for as long as it lives, and then stops the monitor's work.
pub fn listen(monitor: Monitor) -> Result<Runtime, Error> {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build();
    let runtime = runtime.map_err(|error| Error::new(ErrorKind::Other, format!("cannot start threads: {error}")))?;
    runtime.spawn(async move {
        while tokio::signal::ctrl_c().await.is_ok() {
            if REQUESTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
            monitor.stop();
        }
    });
    Ok(runtime)
}
