//! Runs jobs on a Dask cluster, through the Python driver that is built into this program.
//!
//! The two exchange lines of JSON. An input table is sent once, and jobs name it by its digest.

use std::collections::{HashMap, HashSet};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::StudyError;
use super::job::{Job, JobResult};
use super::lock::locked;
use crate::host;
use crate::python::{self, Package};
use crate::version::BUILD;

const DASK: Package = Package { module: "distributed", requirement: "\"dask[distributed]\"" };
/// The driver, and then the files that it uses.
const SOURCES: [(&str, &str); 3] = [
    ("dask_driver.py", include_str!("dask_driver.py")),
    ("dask_dispatch.py", include_str!("dask_dispatch.py")),
    ("dask_worker.py", include_str!("dask_worker.py")),
];

#[derive(Deserialize)]
#[serde(untagged)]
enum Message {
    Reply(Reply),
    /// What the user should know now, such as that the cluster has no workers.
    Notice {
        notice: String,
    },
}

#[derive(Deserialize)]
struct Reply {
    id: usize,
    result: Option<String>,
    error: Option<String>,
}

/// Who waits for which reply. None once the driver has ended.
type Waiting = Arc<Mutex<Option<HashMap<usize, Sender<Reply>>>>>;

struct Outbox {
    pipe: Option<ChildStdin>,
    sent_inputs: HashSet<String>,
    jobs: usize,
}

pub struct Cluster {
    driver: Child,
    outbox: Mutex<Outbox>,
    waiting: Waiting,
    /// How long the driver is given at the end, to cancel its jobs and stop its own workers.
    grace: Duration,
    /// Has the driver's source and its log.
    folder: tempfile::TempDir,
}

impl Cluster {
    /// `address` is a scheduler's, or `local:N` for that many workers on this machine.
    /// `notify` is told, for as long as the cluster is in use, what the user should know about its workers.
    pub fn connect(
        address: &str,
        is_stopped: &dyn Fn() -> bool,
        notify: impl Fn(String) + Send + 'static,
    ) -> Result<Self, StudyError> {
        let python =
            python::with_package(&DASK, Path::new(".")).map_err(|error| StudyError::Cluster(error.to_string()))?;
        let mut cluster = Self::spawn(Command::new(&python), address, notify).map_err(|error| {
            StudyError::Cluster(format!("the Dask driver cannot be started with {} ({error})", python.display()))
        })?;
        // The driver answers a first message once it has checked every worker's version.
        let ready = cluster.ask(|_, id| vec![json!({"id": id, "build": BUILD})], is_stopped);
        if is_stopped() {
            // A driver that still calls a scheduler has nothing to put in order, and would go on for half a minute.
            if address.split(':').next() != Some("local") {
                cluster.grace = Duration::ZERO;
            }
            return Err(StudyError::Interrupted);
        }
        ready.map_err(StudyError::Cluster)?;
        Ok(cluster)
    }

    fn spawn(mut python: Command, address: &str, notify: impl Fn(String) + Send + 'static) -> std::io::Result<Self> {
        let folder = tempfile::tempdir()?;
        SOURCES.iter().try_for_each(|(name, source)| std::fs::write(folder.path().join(name), source))?;
        python.arg(folder.path().join(SOURCES[0].0)).arg(address).args(host::own_command());
        python.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(std::fs::File::create(folder.path().join("log"))?);
        // Ctrl-C is for this process, which then closes the pipe and so ends the driver in good order.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut python, 0);
        let mut driver = python.spawn()?;
        let waiting: Waiting = Arc::new(Mutex::new(Some(HashMap::new())));
        let (lines, addressees) =
            (driver.stdout.take().into_iter().flat_map(|pipe| BufReader::new(pipe).lines()), waiting.clone());
        std::thread::spawn(move || {
            for message in lines.map_while(Result::ok).filter_map(|line| serde_json::from_str(&line).ok()) {
                match message {
                    Message::Notice { notice } => notify(notice),
                    Message::Reply(reply) => {
                        let addressee = locked(&addressees).as_mut().and_then(|waiting| waiting.remove(&reply.id));
                        _ = addressee.map(|addressee| addressee.send(reply));
                    }
                }
            }
            *locked(&addressees) = None;
        });
        let outbox = Mutex::new(Outbox { pipe: driver.stdin.take(), sent_inputs: HashSet::new(), jobs: 0 });
        Ok(Self { driver, outbox, waiting, grace: Duration::from_secs(15), folder })
    }

    pub fn run(&self, job: &Job, is_stopped: &dyn Fn() -> bool) -> Result<JobResult, String> {
        let messages = |sent: &mut HashSet<String>, id: usize| {
            let tables = || job.case.loaded.tables.iter().zip(&job.case.digests);
            let new = tables().filter(|(_, digest)| sent.insert(digest.to_string()));
            let inputs =
                new.map(|((_, bytes), digest)| json!({"input": digest, "text": BASE64_STANDARD.encode(bytes)}));
            let named: Map<String, Value> = tables().map(|((name, _), digest)| (name.clone(), json!(digest))).collect();
            let parcel = json!({"build": BUILD, "scenario": job.case.toml, "seed": job.seed, "kept": job.case.kept});
            let parcel = parcel.to_string();
            inputs.chain([json!({"id": id, "job": parcel, "tables": named})]).collect()
        };
        serde_json::from_str(&self.ask(messages, is_stopped)?)
            .map_err(|error| format!("the worker's answer is no result ({error})"))
    }

    /// Sends some messages, and waits for the reply with the id that they were given.
    fn ask(
        &self,
        messages: impl FnOnce(&mut HashSet<String>, usize) -> Vec<Value>,
        is_stopped: &dyn Fn() -> bool,
    ) -> Result<String, String> {
        let (sender, receiver) = channel();
        {
            let Outbox { pipe, sent_inputs, jobs } = &mut *locked(&self.outbox);
            *jobs += 1;
            locked(&self.waiting).as_mut().ok_or_else(|| self.last_words())?.insert(*jobs, sender);
            for message in messages(sent_inputs, *jobs) {
                // A driver that has gone shows below, with its reason.
                _ = pipe.as_mut().map(|pipe| pipe.write_all(format!("{message}\n").as_bytes()));
            }
        }
        loop {
            match receiver.recv_timeout(Duration::from_millis(200)) {
                Ok(reply) => return reply.result.ok_or(reply.error.unwrap_or_default()),
                Err(RecvTimeoutError::Timeout) if is_stopped() => return Err("interrupted".into()),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(self.last_words()),
            }
        }
    }

    fn last_words(&self) -> String {
        let log = std::fs::read_to_string(self.folder.path().join("log")).unwrap_or_default();
        let last = log.lines().rfind(|line| !line.trim().is_empty()).unwrap_or("it gave no reason");
        format!("the Dask driver has ended: {last}")
    }
}

impl Drop for Cluster {
    fn drop(&mut self) {
        locked(&self.outbox).pipe = None;
        let deadline = Instant::now() + self.grace;
        while matches!(self.driver.try_wait(), Ok(None)) && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(20));
        }
        _ = self.driver.kill();
        _ = self.driver.wait();
    }
}
