//! Collects what is wrong with the input, so that all of it is reported at once, a line for each kind.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;

use super::{InputError, Message};
use crate::words::{counted, grouped};

/// More lines than anyone reads.
const MOST_LINES: usize = 100;
const MOST_EXAMPLES: usize = 5;

/// One of possibly many problems of a kind, such as a row with an unknown site.
pub struct Instance<'a> {
    /// The same for all that are reported on one line.
    pub kind: &'a str,
    /// In full, for the first of its kind.
    pub place: &'a dyn Display,
    /// In short, for the others, such as `line 7`.
    pub spot: &'a dyn Display,
    /// What stands there. Of the others, those with a new value are named.
    pub value: &'a str,
}

/// Stands for the line of a warning, which may still gain instances.
#[derive(Clone, Copy)]
pub struct NoticeId(usize);

#[derive(Debug, Default)]
struct Line {
    message: Message,
    count: usize,
    values: Vec<String>,
    examples: Vec<String>,
}

impl Line {
    fn render(&self) -> Message {
        if self.count == 1 {
            return self.message.clone();
        }
        let rest = if self.examples.len() + 1 < self.count { " and more" } else { "" };
        let others = match self.examples.is_empty() {
            true => String::new(),
            false => format!("; also {}{rest}", self.examples.join(", ")),
        };
        self.message.clone().then(format!(" [{} in all{others}]", grouped(self.count as f64, 0)))
    }
}

/// Problems by kind, in the order in which the kinds were found.
#[derive(Debug, Default)]
struct Tally {
    lines: Vec<Line>,
    line_of_kind: HashMap<String, usize>,
    count: usize,
}

impl Tally {
    fn add_line(&mut self, message: Message) {
        self.lines.push(Line { message, count: 1, ..Line::default() });
    }

    /// Returns the index of its line. The message is made for the first of a kind only, as a suggestion can be costly.
    fn add<M: Into<Message>>(&mut self, instance: Instance, message: impl FnOnce() -> M) -> usize {
        let Instance { kind, place, spot, value } = instance;
        self.count += 1;
        let Some(&index) = self.line_of_kind.get(kind) else {
            self.line_of_kind.insert(kind.into(), self.lines.len());
            let message = message().into().at(place);
            self.lines.push(Line { message, count: 1, values: vec![value.into()], examples: Vec::new() });
            return self.lines.len() - 1;
        };
        let line = &mut self.lines[index];
        line.count += 1;
        let is_new = value.is_empty() || line.values.iter().all(|known| known != value);
        if is_new && line.examples.len() < MOST_EXAMPLES {
            let shown: String = value.chars().take(40).collect();
            line.examples.push(if value.is_empty() { spot.to_string() } else { format!("{spot} {shown:?}") });
            line.values.push(value.into());
        }
        index
    }

    fn render(&self) -> Vec<Message> {
        self.lines.iter().take(MOST_LINES).map(Line::render).collect()
    }
}

/// A message without the names and numbers that set it apart from others of its kind.
fn outline(text: &str) -> String {
    let unquoted: String = text.split('"').step_by(2).collect();
    let before_the_mend = unquoted.split(';').next().unwrap_or_default();
    before_the_mend.replace(|sign: char| sign.is_ascii_digit(), "")
}

/// Errors, which stop the reading in the end, and warnings, which stop nothing.
#[derive(Debug, Default)]
pub struct Problems {
    errors: Tally,
    /// Shown below the errors, if there are any.
    hints: Vec<Message>,
    warnings: Tally,
    /// The faults of the rows that the table being read leaves out, and those rows' lines.
    excused: Tally,
    excused_lines: BTreeSet<usize>,
    /// Of all tables.
    pub rows_left_out: usize,
}

impl Problems {
    pub fn add(&mut self, place: impl Display, message: impl Into<Message>) {
        self.errors.count += 1;
        self.errors.add_line(message.into().at(place));
    }

    pub fn add_alike<M: Into<Message>>(&mut self, instance: Instance, message: impl FnOnce() -> M) {
        self.errors.add(instance, message);
    }

    /// For a key such as `fleet[3].home`. The same fault in the list's other items joins its line.
    pub fn add_for_key(&mut self, key: &str, place: impl Display, message: Message) {
        let text = &message.text;
        let kind = if key.contains('[') { outline(key) + &outline(text) } else { format!("{key} {text}") };
        let value = text.split('"').nth(1).unwrap_or_default().to_owned();
        self.errors.add(Instance { kind: &kind, place: &place, spot: &key, value: &value }, || message);
    }

    pub fn hint(&mut self, hint: Message) {
        if !self.hints.contains(&hint) {
            self.hints.push(hint);
        }
    }

    /// The value, or None after noting the error.
    pub fn take<T>(&mut self, result: Result<T, InputError>) -> Option<T> {
        let error = match result {
            Ok(value) => return Some(value),
            Err(error) => error,
        };
        self.errors.count += error.count;
        error.lines.into_iter().for_each(|line| self.errors.add_line(line));
        error.hints.into_iter().for_each(|hint| self.hint(hint));
        None
    }

    pub fn notice(&mut self, notice: impl Into<Message>) {
        let notice = notice.into();
        if self.warnings.lines.iter().all(|line| line.message != notice) {
            self.warnings.add_line(notice);
        }
    }

    pub fn notice_alike<M: Into<Message>>(&mut self, instance: Instance, message: impl FnOnce() -> M) -> NoticeId {
        NoticeId(self.warnings.add(instance, message))
    }

    /// Shows a warning below the errors too, as it stands now, unless it is past those that are shown.
    pub fn repeat_as_hint(&mut self, NoticeId(index): NoticeId) {
        if index < MOST_LINES {
            self.hint(self.warnings.lines[index].render());
        }
    }

    pub fn notices(&self) -> Vec<Message> {
        self.warnings.render()
    }

    /// Notes the fault of a row that the user has asked to leave out.
    pub fn leave_out<M: Into<Message>>(&mut self, line: usize, instance: Instance, message: impl FnOnce() -> M) {
        self.excused_lines.insert(line);
        self.excused.add(instance, message);
    }

    pub fn is_left_out(&self, line: usize) -> bool {
        self.excused_lines.contains(&line)
    }

    /// Ends a table: warns of the rows that it left out, and returns their number.
    pub fn count_left_out(&mut self, table: &str) -> usize {
        let rows = std::mem::take(&mut self.excused_lines).len();
        let causes = std::mem::take(&mut self.excused).render();
        if rows > 0 {
            self.notice(format!("{table}: skip_bad_rows leaves out {}, which no figure counts.", counted(rows, "row")));
            causes.into_iter().for_each(|cause| self.notice(cause.after("Left out: ")));
        }
        self.rows_left_out += rows;
        rows
    }

    /// The first fault, whether it is an error or takes its row out.
    pub fn first(&self) -> Option<String> {
        self.errors.lines.iter().chain(&self.excused.lines).next().map(|line| line.message.text.clone())
    }

    pub fn count(&self) -> usize {
        self.errors.count
    }

    /// The value if there is one and nothing was wrong. A missing value must have left a problem.
    pub fn finish<T>(&self, value: Option<T>) -> Result<T, InputError> {
        value.filter(|_| self.errors.count == 0).ok_or_else(|| InputError {
            lines: self.errors.render(),
            count: self.errors.count,
            hints: self.hints.clone(),
        })
    }
}
