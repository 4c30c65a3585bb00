//! The files that a command was given, which its results must not take the place of.

use std::path::{Path, PathBuf};

use crate::input::Files;
use crate::input::scenario::Loaded;

/// The scenario's file, those that it extends, and its tables. The paths are canonical, and a table's may be a folder's.
pub fn files_of(path: &Path, loaded: &Loaded) -> Vec<PathBuf> {
    // A scenario among results needs all its copies of tables, even one that `--set` has put another in place of.
    let scenarios = chain_from(path).into_iter().flat_map(|file| [file.with_file_name("inputs"), file]);
    let tables = loaded.table_names.iter().map(|name| file_of_table(name).into());
    scenarios.chain(tables).filter_map(|path: PathBuf| path.canonicalize().ok()).collect()
}

fn chain_from(path: &Path) -> Vec<PathBuf> {
    let (mut chain, mut next) = (Vec::new(), Some(path.to_owned()));
    while let Some(path) = next {
        let file = if path.is_dir() { path.join("scenario.toml") } else { path };
        // A pipe cannot be read twice.
        if !file.is_file() || chain.contains(&file) {
            break;
        }
        next = parent_of(&file);
        chain.push(file);
    }
    chain
}

fn parent_of(file: &Path) -> Option<PathBuf> {
    // Whatever there is to warn of was said when the scenario was loaded.
    let unheard = tracing::subscriber::NoSubscriber::new();
    let text = tracing::subscriber::with_default(unheard, || Files::default().read_text(file)).ok()?;
    Some(file.parent()?.join(text.parse::<toml::Table>().ok()?.get("extends")?.as_str()?))
}

/// A sheet is named as `export.xlsx[Orders]`.
fn file_of_table(name: &str) -> &str {
    name.rsplit_once('[').filter(|_| !Path::new(name).exists()).map_or(name, |(file, _)| file)
}
