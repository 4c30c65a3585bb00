//! Commands, flags and their named values. A line of the list is a command line, such as `plan --mix=joint`.

use super::lists::{Names, guard_accepted};
use super::program::Program;

/// One of these fits each flag that takes a number, a path, a share or a setting.
const PLAIN_VALUES: [&str; 3] = ["2", "2%", "seed=2"];

#[test]
fn commands_flags_and_their_values_are_still_accepted() {
    guard_accepted("commands", in_the_help, is_parsed);
}

#[test]
fn a_made_up_command_flag_or_value_is_not_taken_for_accepted() {
    let program = Program::today();
    for line in ["fly", "plan --wings", "plan -w", "plan --mix=winged", "plan --quiet=2", "completions wings"] {
        assert!(is_parsed(&program, line).is_err(), "{line}");
    }
}

/// Arguments are judged in their order, so the help is printed only if all before it are good. Nothing is run.
fn is_parsed(program: &Program, line: &str) -> Result<(), String> {
    let line = if line == "help" { line.into() } else { format!("{line} --help") };
    program.attempt(&line).map(drop)
}

fn in_the_help(program: &Program, _known: &Names) -> Names {
    let mut lines = Names::from_iter(arguments(program, ""));
    for entry in entries(&program.print("--help"), "Commands:") {
        let command = entry.split_whitespace().next().unwrap();
        lines.insert(command.into());
        if command != "help" {
            lines.extend(arguments(program, command));
        }
    }
    lines
}

/// A line for each flag of a command, and for each named value of a flag or of an argument.
fn arguments(program: &Program, command: &str) -> Vec<String> {
    let help = program.print(&format!("{command} -h"));
    let mut arguments = Vec::new();
    for entry in entries(&help, "Arguments:") {
        if let Some((_, values)) = entry.split_once("[possible values:") {
            arguments.extend(words(values).map(String::from));
        }
    }
    for entry in entries(&help, "Options:") {
        let (usage, description) = entry.split_once("  ").unwrap_or((&entry, ""));
        for flag in words(usage).filter(|word| word.starts_with('-')) {
            if usage.contains('<') {
                arguments.extend(with_values(program, command, flag, description));
            } else {
                arguments.push(flag.into());
            }
        }
    }
    arguments.iter().map(|argument| format!("{command} {argument}").trim().into()).collect()
}

/// The flag with a plain value, or if it takes none of those, with each word of its description that it takes.
fn with_values(program: &Program, command: &str, flag: &str, description: &str) -> Vec<String> {
    let with = |value: &str| format!("{flag}={value}");
    let is_taken = |argument: &String| is_parsed(program, &format!("{command} {argument}")).is_ok();
    if let Some(plain) = PLAIN_VALUES.into_iter().map(with).find(is_taken) {
        return vec![plain];
    }
    let named: Vec<String> = words(description).map(with).filter(is_taken).collect();
    assert!(!named.is_empty(), "no value fits {command} {flag}; add one to PLAIN_VALUES");
    named
}

/// The entries under a heading of the help, each with its wrapped lines joined.
fn entries(help: &str, heading: &str) -> Vec<String> {
    /// That of a flag with no short form. Wrapped lines have more.
    const DEEPEST_INDENT: usize = 6;
    let mut entries: Vec<String> = Vec::new();
    for line in help.lines().skip_while(|line| *line != heading).skip(1).take_while(|line| !line.is_empty()) {
        let is_wrapped = line.len() - line.trim_start().len() > DEEPEST_INDENT;
        match entries.last_mut() {
            Some(entry) if is_wrapped => entry.push_str(line),
            _ => entries.push(line.trim().into()),
        }
    }
    entries
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|sign: char| !sign.is_alphanumeric() && sign != '-').filter(|word| !word.is_empty())
}
