//! Does long work on a thread of its own, while the calling thread waits without the GIL.
//!
//! All Python code, a user's policy included, thus runs on the calling thread, which is where Python delivers Ctrl-C.

use std::io;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use carhaul::{Event, Monitor, Progress};
use pyo3::prelude::*;

use crate::errors::CarhaulError;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);
/// As much as the command's main thread has.
const STACK_BYTES: usize = 8 << 20;

type Errand = Box<dyn FnOnce(Python) -> PyResult<()> + Send>;

enum Message {
    Event(Event),
    Errand(Errand),
    Ended,
}

/// The work's link to the calling thread.
pub struct Caller {
    pub monitor: Monitor,
    messages: Sender<Message>,
}

impl Caller {
    /// Has the calling thread do something in Python. An exception there stops the work, and is raised by the call.
    pub fn send(&self, errand: impl FnOnce(Python) -> PyResult<()> + Send + 'static) {
        _ = self.messages.send(Message::Errand(Box::new(errand)));
    }
}

/// It goes when the work ends, even by a panic.
impl Drop for Caller {
    fn drop(&mut self) {
        _ = self.messages.send(Message::Ended);
    }
}

/// `listener` has the methods of `Listener` in `_progress.py`.
pub fn wait_for<T: Send>(listener: &Bound<PyAny>, work: impl FnOnce(&Caller) -> PyResult<T> + Send) -> PyResult<T> {
    let (messages, inbox) = channel();
    let events = messages.clone();
    let monitor = Monitor::new(move |event| _ = events.send(Message::Event(event)));
    let caller = Caller { monitor: monitor.clone(), messages };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let worker = thread.spawn_scoped(scope, move || {
            carhaul::allow_for_a_fork();
            with_logged_warnings(&caller, work)
        })?;
        let served = serve(listener, inbox, &monitor);
        let ended = listener.py().detach(|| worker.join());
        served?;
        ended.unwrap_or_else(|_| Err(CarhaulError::new_err("carhaul has a bug; standard error says where")))
    })
}

/// The inbox goes with this call, so work that waits for an errand's answer is freed.
fn serve(listener: &Bound<PyAny>, mut inbox: Receiver<Message>, monitor: &Monitor) -> PyResult<()> {
    pass_messages_on(listener, &mut inbox).inspect_err(|_| monitor.stop())
}

fn pass_messages_on(listener: &Bound<PyAny>, inbox: &mut Receiver<Message>) -> PyResult<()> {
    let py = listener.py();
    loop {
        let inbox = &mut *inbox;
        match py.detach(move || inbox.recv_timeout(BETWEEN_LOOKS)) {
            Ok(Message::Event(event)) => tell(listener, event)?,
            Ok(Message::Errand(errand)) => errand(py)?,
            Ok(Message::Ended) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => _ = listener.call_method0("show")?,
        }
        py.check_signals()?;
    }
}

fn tell(listener: &Bound<PyAny>, event: Event) -> PyResult<()> {
    match event {
        Event::Progress(Progress { stage, done, total, unit, .. }) => {
            listener.call_method1("advance", (stage, done, total, unit)).map(drop)
        }
        Event::Warning(text) => listener.call_method1("warn", (text,)).map(drop),
        Event::Remark(text) => listener.call_method1("remark", (text,)).map(drop),
        _ => Ok(()),
    }
}

/// The readers log what they doubt, such as a guessed encoding, and the command shows that. So must the module.
fn with_logged_warnings<T>(caller: &Caller, work: impl FnOnce(&Caller) -> T) -> T {
    let messages = caller.messages.clone();
    let logs = tracing_subscriber::fmt().with_max_level(tracing::Level::WARN).with_level(false).with_target(false);
    let logs = logs.without_time().with_writer(move || WarningLine(messages.clone())).finish();
    tracing::subscriber::with_default(logs, || work(caller))
}

/// The logger writes each line in one call.
struct WarningLine(Sender<Message>);

impl io::Write for WarningLine {
    fn write(&mut self, line: &[u8]) -> io::Result<usize> {
        _ = self.0.send(Message::Event(Event::Warning(String::from_utf8_lossy(line).trim().into())));
        Ok(line.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
