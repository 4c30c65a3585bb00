//! Follows long work from outside, and stops it.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Hears how a piece of work gets on, and can stop it from any thread. Its clones are the same monitor.
#[derive(Clone, Default)]
pub struct Monitor {
    pub(super) halt: Arc<AtomicBool>,
    listener: Option<Arc<dyn Fn(Event) + Send + Sync>>,
}

/// What work tells its [`Monitor`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// How far it has come.
    Progress(Progress),
    /// Something to know now, such as that a cluster has no workers.
    Warning(String),
    /// Something of interest, such as how many runs were resumed.
    Remark(String),
}

/// How far one stage of the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, such as "Simulating".
    pub stage: &'static str,
    /// How many units are done.
    pub done: usize,
    /// How many there are, as far as is known. A study that decides as it goes may raise this.
    pub total: usize,
    /// How many more were done earlier, and are taken over. They are in neither of the other two.
    pub kept: usize,
    /// What is counted, such as "days" or "runs".
    pub unit: &'static str,
}

impl Monitor {
    /// The listener is called on the threads that do the work, so it should be quick.
    pub fn new(listener: impl Fn(Event) + Send + Sync + 'static) -> Self {
        Self { halt: Arc::default(), listener: Some(Arc::new(listener)) }
    }

    /// Asks the work to stop, which a simulation does at the end of its day. The work then fails as
    /// [`Interrupted`](crate::ErrorKind::Interrupted), and so does any that is given this monitor later.
    /// A study that has an answer so far gives it in that error, and saves it in the folder `so-far` of its results.
    pub fn stop(&self) {
        self.halt.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::stop`] has been called.
    pub fn is_stopped(&self) -> bool {
        self.halt.load(Ordering::Relaxed)
    }

    pub(super) fn tell(&self, event: Event) {
        if let Some(listener) = &self.listener {
            listener(event);
        }
    }

    /// Reports progress, and says whether to go on.
    pub(super) fn pass(&self, progress: Progress) -> ControlFlow<()> {
        self.tell(Event::Progress(progress));
        if self.is_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("Monitor").field("is_stopped", &self.is_stopped()).finish_non_exhaustive()
    }
}
