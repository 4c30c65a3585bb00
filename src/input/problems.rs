//! Collects what is wrong with the input, so that all of it is reported at once, a line for each kind.

use std::collections::{BTreeSet, HashMap};
use std::fmt::Display;

use super::{InputError, Message};
use crate::words::{counted, grouped};

/// More lines than anyone reads.
const MOST_LINES: usize = 100;
const MOST_EXAMPLES: usize = 5;
/// Ends the warning about rows that were left out.
pub const UNCOUNTED: &str = "which no figure counts";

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

#[derive(Clone, Debug)]
struct Line {
    message: Message,
    /// None for a line that no other instance joins.
    kind: Option<String>,
    count: usize,
    /// The instance that the message is about, and then the others that are named.
    examples: Vec<Example>,
}

#[derive(Clone, Debug)]
struct Example {
    spot: String,
    value: String,
}

impl Example {
    fn render(&self) -> String {
        let shown: String = self.value.chars().take(40).collect();
        if shown.is_empty() { self.spot.clone() } else { format!("{} {shown:?}", self.spot) }
    }
}

impl Line {
    fn name(&mut self, spot: &dyn Display, value: &str) {
        let is_new = value.is_empty() || self.examples.iter().all(|known| known.value != value);
        if is_new && self.examples.len() <= MOST_EXAMPLES {
            self.examples.push(Example { spot: spot.to_string(), value: value.into() });
        }
    }

    fn render(&self) -> Message {
        if self.count == 1 {
            return self.message.clone();
        }
        let rest = if self.examples.len() < self.count { " and more" } else { "" };
        let others: Vec<String> = self.examples[1..].iter().map(Example::render).collect();
        let others = if others.is_empty() { String::new() } else { format!("; also {}{rest}", others.join(", ")) };
        self.message.clone().then(format!(" [{} in all{others}]", grouped(self.count as f64, 0)))
    }
}

/// Problems by kind, in the order in which the kinds were found.
#[derive(Clone, Debug, Default)]
struct Tally {
    lines: Vec<Line>,
    line_of_kind: HashMap<String, usize>,
    count: usize,
}

impl Tally {
    fn add_line(&mut self, message: Message) {
        self.lines.push(Line { message, kind: None, count: 1, examples: Vec::new() });
    }

    /// Returns the index of its line. The message is made for the first of a kind only, as a suggestion can be costly.
    fn add<M: Into<Message>>(&mut self, instance: Instance, message: impl FnOnce() -> M) -> usize {
        let Instance { kind, place, spot, value } = instance;
        let index = self.line_for(kind, || message().into().at(place));
        self.count += 1;
        self.lines[index].count += 1;
        self.lines[index].name(spot, value);
        index
    }

    /// The index of a kind's line, which is begun if there is none.
    fn line_for(&mut self, kind: &str, message: impl FnOnce() -> Message) -> usize {
        if let Some(&index) = self.line_of_kind.get(kind) {
            return index;
        }
        self.line_of_kind.insert(kind.into(), self.lines.len());
        self.lines.push(Line { message: message(), kind: Some(kind.into()), count: 0, examples: Vec::new() });
        self.lines.len() - 1
    }

    /// Adds a line of another tally, to the line of its kind if there is one.
    fn join(&mut self, other: Line) {
        let Some(kind) = &other.kind else { return self.lines.push(other) };
        let index = self.line_for(kind, || other.message);
        self.lines[index].count += other.count;
        other.examples.iter().for_each(|example| self.lines[index].name(&example.spot, &example.value));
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
#[derive(Clone, Debug, Default)]
pub struct Problems {
    errors: Tally,
    /// Shown below the errors, if there are any.
    hints: Vec<Message>,
    warnings: Tally,
    /// The faults of the rows that the table being read leaves out, and those rows' lines.
    excused: Tally,
    excused_lines: BTreeSet<usize>,
    /// The lines of the rows that were left out. Each table is read with problems of its own.
    pub lines_left_out: BTreeSet<usize>,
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

    /// Takes over those of a table that has been read, as if they had been noted here.
    pub fn append(&mut self, other: Self) {
        self.errors.count += other.errors.count;
        other.errors.lines.into_iter().for_each(|line| self.errors.join(line));
        other.hints.into_iter().for_each(|hint| self.hint(hint));
        for line in other.warnings.lines {
            match line.kind {
                Some(_) => self.warnings.join(line),
                None => self.notice(line.message),
            }
        }
        self.rows_left_out += other.rows_left_out;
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
        let rows = self.excused_lines.len();
        self.lines_left_out.append(&mut self.excused_lines);
        let causes = std::mem::take(&mut self.excused).render();
        if rows > 0 {
            self.notice(format!("{table}: skip_bad_rows leaves out {}, {UNCOUNTED}.", counted(rows, "row")));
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

#[cfg(test)]
mod tests {
    use super::{Instance, Problems};

    fn note(problems: &mut Problems, lines: std::ops::Range<usize>) {
        for line in lines {
            let value = ["a", "b", "a", "", "c", "b", "d", "e", "f", "g"][line];
            let instance = || Instance { kind: "odd", place: &"t.csv", spot: &line, value };
            problems.add_alike(instance(), || "is odd");
            problems.notice_alike(instance(), || "is odd");
            problems.notice("Said once.");
        }
    }

    #[test]
    fn problems_that_are_appended_read_as_if_they_had_been_noted_together() {
        let shown = |problems: &Problems| (problems.finish(Some(())).unwrap_err().to_string(), problems.notices());
        let mut together = Problems::default();
        note(&mut together, 0..10);
        for cut in 0..=10 {
            let (mut first, mut second) = (Problems::default(), Problems::default());
            note(&mut first, 0..cut);
            note(&mut second, cut..10);
            first.append(second);
            assert_eq!(shown(&first), shown(&together), "{cut}");
        }
    }
}
