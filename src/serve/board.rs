//! All that has been asked, and how each request stands. One is worked on at a time, as a study takes every core.
//!
//! The board is kept in a file, so that what was unfinished goes on after a restart.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use super::job::{Course, perform};
use super::request::Request;
use super::workspace::{PRIVATE, Workspace};
use crate::api::{ErrorKind, Monitor};
use crate::input::InputError;
use crate::input::scenario::RESULTS;
use crate::storage::{checksum_of, fitted_name};
use crate::study::locked;

/// Once may be a power cut. More often, it is the work that brings carhaul down.
const MOST_UNENDED_STARTS: usize = 2;

#[derive(Clone, Serialize, Deserialize)]
pub struct Entry {
    /// Of its folder of results. No two entries share one.
    pub name: String,
    pub request: Request,
    pub state: State,
    /// The fingerprint of the summary that its folder had when it was asked.
    #[serde(default)]
    earlier_summary: Option<String>,
    /// How often in a row its work has been begun, and has not come to an orderly end.
    #[serde(default)]
    unended_starts: usize,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum State {
    /// It waits for its turn, or is under way.
    Open,
    Cancelled,
    Failed(String),
    /// With the fingerprints of what was read, and of the summary that was written.
    Done {
        input: Option<String>,
        summary: Option<String>,
    },
}

struct UnderWay {
    name: String,
    monitor: Monitor,
    course: Arc<Mutex<Course>>,
}

#[derive(Default)]
struct Contents {
    entries: Vec<Entry>,
    under_way: Option<UnderWay>,
    is_closed: bool,
}

impl Contents {
    /// No question may overwrite the answer to another.
    fn with_own_name(&self, mut request: Request) -> Request {
        let is_taken = |name: &str| self.entries.iter().any(|entry| entry.name == name);
        if let Some(earlier) = self.entries.iter().find(|entry| entry.request.asks_the_same_as(&request)) {
            request.own_name.clone_from(&earlier.request.own_name);
        } else if is_taken(&request.name()) {
            let mut names = (2..).map(|number| fitted_name(&request.name(), &format!("-{number}")));
            request.own_name = names.find(|name| !is_taken(name) && !Path::new(RESULTS).join(name).exists());
        }
        request
    }
}

pub struct Board {
    workspace: Workspace,
    contents: Mutex<Contents>,
    has_changed: Condvar,
}

fn file() -> String {
    format!("{PRIVATE}/asked.json")
}

impl Board {
    /// A file that cannot be read costs only the memory of what was asked, and no result.
    pub fn open(workspace: Workspace) -> Self {
        let stored = workspace.files().read(Path::new(&file())).ok();
        let mut entries: Vec<Entry> = stored.and_then(|bytes| serde_json::from_slice(&bytes).ok()).unwrap_or_default();
        // A scenario's results are named after its folder, which may have been renamed.
        entries.retain(|entry| entry.name == entry.request.name());
        for entry in entries.iter_mut().filter(|entry| entry.unended_starts >= MOST_UNENDED_STARTS) {
            let why = "carhaul has twice been brought down during this work, perhaps for lack of memory. Try a smaller scenario";
            (entry.state, entry.unended_starts) = (State::Failed(why.into()), 0);
        }
        Self {
            workspace,
            contents: Mutex::new(Contents { entries, ..Contents::default() }),
            has_changed: Condvar::new(),
        }
    }

    pub fn entries(&self) -> Vec<Entry> {
        locked(&self.contents).entries.clone()
    }

    /// None if nothing was asked, or if a command has since put other results in that folder.
    pub fn entry(&self, name: &str) -> Option<Entry> {
        let entry = self.entries().into_iter().find(|entry| entry.name == name)?;
        let is_replaced = match &entry.state {
            State::Open => false,
            State::Done { summary, .. } => *summary != self.summary_fingerprint(name),
            State::Cancelled | State::Failed(_) => {
                self.summary_fingerprint(name).is_some_and(|now| Some(now) != entry.earlier_summary)
            }
        };
        (!is_replaced).then_some(entry)
    }

    /// None unless it is under way.
    pub fn course(&self, name: &str) -> Option<Course> {
        let contents = locked(&self.contents);
        contents.under_way.as_ref().filter(|job| job.name == name).map(|job| locked(&job.course).clone())
    }

    /// Where the results of such a request are, or would go.
    pub fn name_for(&self, request: Request) -> String {
        locked(&self.contents).with_own_name(request).name()
    }

    /// Returns the name of its results.
    pub fn ask(&self, request: Request) -> Result<String, InputError> {
        let mut contents = locked(&self.contents);
        let request = contents.with_own_name(request);
        let name = request.name();
        match contents.entries.iter().find(|entry| entry.name == name && entry.state == State::Open) {
            Some(open) if open.request == request => return Ok(name),
            Some(open) => {
                let mend = "is still at work on the same folder of results; wait for it, or cancel it";
                return Err(InputError::new(open.request.command(), mend));
            }
            None => contents.entries.retain(|entry| entry.name != name),
        }
        let earlier_summary = self.summary_fingerprint(&name);
        contents.entries.push(Entry {
            name: name.clone(),
            request,
            state: State::Open,
            earlier_summary,
            unended_starts: 0,
        });
        self.publish(&contents);
        Ok(name)
    }

    pub fn cancel(&self, name: &str) {
        let mut contents = locked(&self.contents);
        contents.under_way.take_if(|job| job.name == name).inspect(|job| job.monitor.stop());
        self.conclude(&mut contents, name, State::Cancelled);
    }

    pub fn forget(&self, name: &str) {
        let mut contents = locked(&self.contents);
        contents.entries.retain(|entry| entry.name != name);
        self.publish(&contents);
    }

    /// Stops the work, and leaves its request open.
    pub fn close(&self) {
        let mut contents = locked(&self.contents);
        contents.is_closed = true;
        contents.under_way.as_ref().inspect(|job| job.monitor.stop());
        self.has_changed.notify_all();
    }

    /// Works through the open requests, and waits for more, until the board is closed.
    pub fn work(&self) {
        while let Some((Entry { name, request, .. }, monitor, course)) = self.next() {
            let attempt = AssertUnwindSafe(|| {
                let input = request.fingerprint(&self.workspace);
                perform(&request, &self.workspace, &monitor, &course).map(|()| input)
            });
            let state = match catch_unwind(attempt) {
                Ok(Ok(input)) => State::Done { input, summary: self.summary_fingerprint(&name) },
                Ok(Err(error)) if error.kind() == ErrorKind::Interrupted => State::Open,
                Ok(Err(error)) => State::Failed(error.to_string()),
                Err(_) => State::Failed("carhaul has a bug; its terminal says where".into()),
            };
            let mut contents = locked(&self.contents);
            // After a cancel, the entry of that name may be a new request.
            if contents.under_way.take().is_some() {
                self.conclude(&mut contents, &name, state);
            }
        }
    }

    fn next(&self) -> Option<(Entry, Monitor, Arc<Mutex<Course>>)> {
        let first_open =
            |contents: &Contents| contents.entries.iter().find(|entry| entry.state == State::Open).cloned();
        let is_idle = |contents: &mut Contents| !contents.is_closed && first_open(contents).is_none();
        let mut contents =
            self.has_changed.wait_while(locked(&self.contents), is_idle).unwrap_or_else(PoisonError::into_inner);
        let entry = first_open(&contents).filter(|_| !contents.is_closed)?;
        contents.entries.iter_mut().filter(|other| other.name == entry.name).for_each(|own| own.unended_starts += 1);
        self.publish(&contents);
        let course = Arc::<Mutex<Course>>::default();
        let listener = course.clone();
        let monitor = Monitor::new(move |event| locked(&listener).hear(event));
        contents.under_way =
            Some(UnderWay { name: entry.name.clone(), monitor: monitor.clone(), course: course.clone() });
        Some((entry, monitor, course))
    }

    fn conclude(&self, contents: &mut Contents, name: &str, state: State) {
        if let Some(entry) = contents.entries.iter_mut().find(|entry| entry.name == name && entry.state == State::Open)
        {
            (entry.state, entry.unended_starts) = (state, 0);
        }
        self.publish(contents);
    }

    fn publish(&self, contents: &Contents) {
        if let Err(error) = self.workspace.write(&file(), serde_json::json!(contents.entries).to_string().as_bytes()) {
            tracing::warn!("{error}. Work will not go on by itself after a restart.");
        }
        self.has_changed.notify_all();
    }

    fn summary_fingerprint(&self, name: &str) -> Option<String> {
        let summary = self.workspace.files().read(&self.workspace.results(name).ok()?.join("summary.json")).ok()?;
        Some(checksum_of(summary))
    }
}
