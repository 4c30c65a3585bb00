//! Results go to standard output; progress, logs, warnings and errors to standard error.

use std::io::{self, Write};
use std::path::Path;

use indicatif::{ProgressBar, ProgressStyle};
use tracing::level_filters::LevelFilter;

use crate::api::{Error, ErrorKind, Report};
use crate::report::text::{aligned, printable, wrapped};

#[derive(Clone)]
pub struct Console {
    shows_progress: bool,
}

impl Console {
    pub fn start(verbose: u8, quiet: bool) -> Self {
        let level = match verbose {
            _ if quiet => LevelFilter::ERROR,
            0 => LevelFilter::WARN,
            1 => LevelFilter::INFO,
            _ => LevelFilter::DEBUG,
        };
        let logs =
            tracing_subscriber::fmt().with_max_level(level).with_writer(io::stderr).with_target(false).without_time();
        _ = logs.log_internal_errors(false).try_init();
        // Log lines would tear the bar.
        Self { shows_progress: !quiet && verbose == 0 }
    }

    /// Prints text as it is. A reader that has gone away, as `head` does, is no error.
    pub fn raw(&self, text: &str) -> Result<(), Error> {
        let mut output = io::stdout().lock();
        match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Error::new(ErrorKind::Output, format!("cannot print: {error}")))
            }
            _ => Ok(()),
        }
    }

    pub fn line(&self, text: &str) -> Result<(), Error> {
        self.raw(&(printable(text) + "\n"))
    }

    /// Prints sentences, wrapped, and an empty line.
    pub fn paragraph(&self, text: &str) -> Result<(), Error> {
        self.raw(&(wrapped(text) + "\n"))
    }

    /// Prints a table and an empty line. The first `left` columns are text, and the rest numbers.
    pub fn table(&self, rows: &[Vec<String>], left: usize) -> Result<(), Error> {
        self.raw(&(aligned(rows, left) + "\n"))
    }

    /// The finding, a table, the warnings, and where the files are.
    pub fn report(&self, report: &Report, out: &Path) -> Result<(), Error> {
        self.raw(&report.to_string())?;
        self.warnings(report.warnings());
        self.line(&format!(
            "Results are in {}: open report.html, or see report.xlsx and the CSV tables.",
            out.display()
        ))
    }

    pub fn warnings(&self, warnings: &[String]) {
        warnings.iter().for_each(|warning| tracing::warn!("{}", printable(warning)));
    }

    /// A remark beside the results, such as what is about to happen.
    pub fn remark(&self, text: &str) {
        if tracing::enabled!(tracing::Level::WARN) {
            _ = writeln!(io::stderr(), "{}", printable(text));
        }
    }

    pub fn error(&self, message: &str) {
        _ = writeln!(io::stderr(), "error: {}", printable(message));
    }

    /// A bar that shows on a terminal only, and goes away when it is dropped.
    pub fn progress(&self, length: usize, noun: &str) -> ProgressBar {
        let bar = if self.shows_progress { ProgressBar::new(length as u64) } else { ProgressBar::hidden() };
        bar.with_style(bar_style(noun))
    }
}

pub fn bar_style(noun: &str) -> ProgressStyle {
    let template = format!("{{msg}} {{bar:32}} {{pos}}/{{len}} {noun}, about {{eta}} left");
    ProgressStyle::with_template(&template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
