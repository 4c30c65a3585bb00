//! Shows what long work tells its monitor, on standard error.

use std::sync::Mutex;

use indicatif::ProgressBar;

use super::console::{Console, bar_style};
use super::interrupt;
use crate::api::{Error, Event, Monitor, Progress};

/// Does some work under a bar, and stops it on Ctrl-C.
pub fn watched<T>(console: &Console, work: impl FnOnce(&Monitor) -> Result<T, Error>) -> Result<T, Error> {
    let bar = console.progress(0, "");
    let display = Display { console: console.clone(), bar: bar.clone(), stage: Mutex::default() };
    let monitor = Monitor::new(move |event| display.show(event));
    let _listener = interrupt::listen(monitor.clone())?;
    let result = work(&monitor);
    bar.finish_and_clear();
    result
}

/// For work that Ctrl-C may simply end, as it leaves nothing half done.
pub fn without_bar(console: &Console) -> Monitor {
    let display = Display { console: console.clone(), bar: ProgressBar::hidden(), stage: Mutex::default() };
    Monitor::new(move |event| display.show(event))
}

struct Display {
    console: Console,
    bar: ProgressBar,
    stage: Mutex<&'static str>,
}

impl Display {
    fn show(&self, event: Event) {
        match event {
            Event::Progress(progress) => self.advance(progress),
            Event::Warning(text) => self.bar.suspend(|| self.console.warnings(&[text])),
            Event::Remark(text) => self.bar.suspend(|| self.console.remark(&text)),
        }
    }

    fn advance(&self, Progress { stage, done, total, unit, .. }: Progress) {
        let is_new_stage = self.stage.lock().is_ok_and(|mut shown| std::mem::replace(&mut *shown, stage) != stage);
        self.bar.set_length(total as u64);
        if is_new_stage {
            self.bar.set_style(bar_style(unit));
            // The time left must not be guessed from the stage before.
            self.bar.reset();
            self.bar.set_message(stage);
        }
        self.bar.set_position(done as u64);
    }
}
