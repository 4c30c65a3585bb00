//! Reads a scenario's TOML, laid over the files that it extends.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::miles;
use super::node::{Node, Origin};
use super::paths::scenario_file;
use crate::input::{Files, InputError, check_format};

const MAX_EXTENDS: usize = 16;

/// Reads a file and all that it extends. `chain` has the files that led to it.
pub fn read_chain(path: &Path, files: &mut Files, chain: &mut Vec<PathBuf>) -> Result<Node, InputError> {
    let text = files.read_text(path)?;
    let folder: Rc<Path> = path.parent().unwrap_or(Path::new("")).into();
    let line_ends: Vec<usize> = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let depth = chain.len() + 1;
    let origin_at = |offset: usize| {
        let line = line_ends.partition_point(|&end| end < offset) + 1;
        Origin { place: format!("{}:{line}", path.display()), folder: folder.clone(), depth }
    };
    let table = DeTable::parse(&text).map_err(|error| {
        let offset = error.span().map_or(0, |span| span.start);
        let line = text.lines().nth(line_ends.partition_point(|&end| end < offset)).unwrap_or_default();
        let mend = match line {
            _ if line.contains('\\') => "write a path with / or in 'single quotes'",
            _ if line.contains(['“', '”', '‘', '’']) => "use straight quotes around text",
            _ => "write key = value, with text in \"quotes\" and a point in decimals",
        };
        InputError::new(origin_at(offset).place, format!("this is not valid TOML ({}); {mend}", error.message().trim()))
    })?;
    let mut node = Node::from_toml(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &origin_at)?;
    if let Some(format) = node.child("format") {
        check_format(Some(&format.to_json()))
            .map_err(|why| InputError::new(format!("{}: format", format.origin.place), why))?;
    }
    node.child_mut("fleet").map_or(Ok(()), miles::convert_entries)?;
    let Some(extends) = node.remove("extends") else { return Ok(node) };
    let fault = |why: &dyn std::fmt::Display| InputError::new(format!("{}: extends", extends.origin.place), why);
    let parent = folder.join(extends.text().ok_or_else(|| fault(&"write a path in quotes"))?);
    let parent = if files.is_folder(&parent) { scenario_file(&parent) } else { parent };
    chain.push(path.into());
    if chain.len() > MAX_EXTENDS || chain.contains(&parent) {
        return Err(fault(&"these files extend each other in a circle; remove one of the links"));
    }
    files.read(&parent).map_err(|error| fault(&error))?;
    let mut base = read_chain(&parent, files, chain)?;
    // A variant under its parent's title would be taken for the parent in reports.
    base.remove("name");
    base.merge("", node);
    Ok(base)
}
