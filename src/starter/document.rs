//! A scenario's file as text to be edited. All that is not changed stays as it is, with its comments.

use toml_edit::{ArrayOfTables, DocumentMut, InlineTable, Item, Table, TableLike, Value};

use super::templates::GUESS;
use crate::input::InputError;
use crate::model::Demand;

const FLEET: &str = "fleet";
const GUESSED: &str = "guessed";

#[derive(Clone)]
pub struct Key {
    /// The id of the fleet's entry that it belongs to.
    pub entry: Option<String>,
    /// With dots, within that entry or else within the file.
    pub path: String,
}

impl Key {
    /// As `--set` takes it.
    pub fn name(&self) -> String {
        self.entry.as_ref().map_or_else(|| self.path.clone(), |id| format!("{FLEET}.{id}.{}", self.path))
    }
}

#[derive(Clone)]
pub struct Document {
    keys: DocumentMut,
    has_windows_line_ends: bool,
}

impl Document {
    pub fn parse(file: &str, text: &str) -> Result<Self, InputError> {
        let keys = text.parse().map_err(|error: toml_edit::TomlError| InputError::new(file, error.message()))?;
        Ok(Self { keys, has_windows_line_ends: text.contains("\r\n") })
    }

    /// A new file beside the one of this name, which is the same but for its title.
    pub fn extending(file_name: &str, title: &str) -> Self {
        let mut keys = DocumentMut::new();
        keys["extends"] = toml_edit::value(file_name);
        keys["name"] = toml_edit::value(title);
        Self { keys, has_windows_line_ends: false }
    }

    pub fn text(&self) -> String {
        let text = self.keys.to_string().replace("\r\n", "\n");
        if self.has_windows_line_ends { text.replace('\n', "\r\n") } else { text }
    }

    /// Entries cannot stand in the same file as a table of them.
    pub fn has_fleet_table(&self) -> bool {
        self.keys.get(FLEET).is_some_and(|fleet| !fleet.is_array_of_tables() && !fleet.is_array())
    }

    /// `init` marks its guesses about the operations by a comment.
    pub fn is_marked_as_guess(&self, path: &str) -> bool {
        self.item(path).and_then(Item::as_value).and_then(comment_after_guess).is_some()
    }

    /// What this file itself has under a key with dots.
    pub fn item(&self, path: &str) -> Option<&Item> {
        path.split('.').try_fold(self.keys.as_item(), |item, step| item.get(step))
    }

    pub fn section(&mut self, path: &str) -> Option<&mut dyn TableLike> {
        let mut steps = path.split('.');
        steps.try_fold(self.keys.as_table_mut() as &mut dyn TableLike, |table, step| {
            table.get_mut(step)?.as_table_like_mut()
        })
    }

    /// Gives a key outside the fleet just this value. No value removes it.
    pub fn write(&mut self, path: &str, value: Option<Value>) -> Result<(), String> {
        let key = Key { entry: None, path: path.into() };
        match value {
            Some(value) => self.table_of(&key).map(|(table, last)| put(table, last, value)),
            None if self.item(path).is_some() => self.remove(&key),
            None => Ok(()),
        }
    }

    /// Turns a table's bare path into `{ file = path }`, so that it can take more keys.
    pub fn spell_out_path(&mut self, table: &str) -> Result<(), String> {
        let Some(file) = self.item(table).and_then(Item::as_str) else { return Ok(()) };
        self.write(table, Some(InlineTable::from_iter([("file", file)]).into()))
    }

    /// No value removes the key.
    pub fn set(&mut self, key: &Key, value: Option<Value>) -> Result<(), String> {
        // Merely left out, the key would come from the file that this one extends.
        let value = value.or_else(|| self.keys.contains_key("extends").then(|| "none".into()));
        let (table, last) = self.table_of(key)?;
        if key.entry.is_some() && last == "cost_per_km" {
            table.remove("cost_per_mile");
        }
        match (table.get_mut(last).and_then(Item::as_table_like_mut), value) {
            (Some(by_kind), Some(value)) if !value.is_str() => {
                Demand::BOTH.into_iter().for_each(|demand| put(by_kind, demand.name(), value.clone()));
            }
            (_, Some(value)) => put(table, last, value),
            (_, None) => self.remove(key)?,
        }
        Ok(())
    }

    /// A key on a line of its own becomes a comment, so that the comments above and beside it stay.
    fn remove(&mut self, key: &Key) -> Result<(), String> {
        let mut commented = self.clone();
        let (table, last) = commented.table_of(key)?;
        if let Some(mut name) = table.key_mut(last) {
            let above = name.leaf_decor().prefix().and_then(|text| text.as_str()).unwrap_or_default().to_owned();
            name.leaf_decor_mut().set_prefix(above + "# ");
        }
        let (table, last) = self.table_of(key)?;
        table.remove(last);
        // Within braces, the comment would swallow other keys.
        let meaning = |document: &Self| document.keys.to_string().parse::<toml::Table>().ok();
        if let Ok(keys) = commented.keys.to_string().parse()
            && meaning(&commented) == meaning(self)
        {
            self.keys = keys;
        }
        Ok(())
    }

    /// Takes the marks of a guess off a key. False if this file has none for it.
    pub fn confirm(&mut self, key: &Key) -> Result<bool, String> {
        let (table, last) = self.table_of(key)?;
        let mut was_marked = false;
        if let Some(value) = table.get_mut(last).and_then(Item::as_value_mut)
            && let Some(rest) = comment_after_guess(value)
        {
            value.decor_mut().set_suffix(rest);
            was_marked = true;
        }
        if let Some(guesses) = table.get_mut(GUESSED).and_then(Item::as_table_like_mut) {
            was_marked |= guesses.remove(last).is_some();
            if guesses.is_empty() {
                table.remove(GUESSED);
            }
        }
        // The last guess took the space before the brace with it. Tidying would also drop any comment within.
        if let Some(guesses) = table.get_mut(GUESSED).and_then(Item::as_inline_table_mut)
            && !guesses.to_string().contains('\n')
        {
            guesses.fmt();
        }
        Ok(was_marked)
    }

    pub fn add_entry(
        &mut self,
        id: &str,
        keys: impl IntoIterator<Item = (String, Value)>,
        guesses: InlineTable,
    ) -> Result<(), String> {
        let entry = self.entry(id)?;
        keys.into_iter().for_each(|(key, value)| put(entry, &key, value));
        if !guesses.is_empty() {
            put(entry, GUESSED, guesses.into());
        }
        Ok(())
    }

    pub fn remove_entry(&mut self, id: &str) -> Result<(), String> {
        if self.keys.contains_key("extends") {
            return Err("may come from the file that this one extends; set its number to 0".into());
        }
        match self.keys.get_mut(FLEET) {
            Some(Item::ArrayOfTables(entries)) => {
                let Some(place) = entries.iter().position(|entry| has_id(entry, id)) else { return Ok(()) };
                // The comment above an entry is often about the whole fleet.
                let above = entries.remove(place).decor().prefix().cloned().filter(|_| place == 0);
                if let Some((above, next)) = above.zip(entries.get_mut(0)) {
                    let own = next.decor().prefix().and_then(|text| text.as_str()).unwrap_or_default().trim_start();
                    let both = format!("{}{own}", above.as_str().unwrap_or_default());
                    next.decor_mut().set_prefix(both);
                }
            }
            Some(Item::Value(Value::Array(entries))) => {
                entries.retain(|entry| !entry.as_inline_table().is_some_and(|entry| has_id(entry, id)));
            }
            _ => {}
        }
        Ok(())
    }

    /// The table that holds a key, made if need be, and the key's last step.
    fn table_of<'k>(&mut self, key: &'k Key) -> Result<(&mut dyn TableLike, &'k str), String> {
        let mut table: &mut dyn TableLike = match &key.entry {
            Some(id) => self.entry(id)?,
            None => self.keys.as_table_mut(),
        };
        let (parents, last) = key.path.rsplit_once('.').unwrap_or(("", &key.path));
        for step in parents.split('.').filter(|step| !step.is_empty()) {
            if !table.contains_key(step) {
                let mut section = Table::new();
                section.set_implicit(true);
                table.insert(step, Item::Table(section));
            }
            let section = table.get_mut(step).and_then(Item::as_table_like_mut);
            table = section.ok_or_else(|| {
                format!("{step} is written in a way that the page cannot edit; change it in the file")
            })?;
        }
        Ok((table, last))
    }

    /// An entry that only an extended file has is made here, with its id alone.
    fn entry(&mut self, id: &str) -> Result<&mut dyn TableLike, String> {
        let found: Option<&mut dyn TableLike> = match self.keys.entry(FLEET).or_insert(ArrayOfTables::new().into()) {
            Item::ArrayOfTables(entries) => {
                if !entries.iter().any(|entry| has_id(entry, id)) {
                    entries.push(Table::from_iter([("id", id)]));
                }
                entries.iter_mut().find(|entry| has_id(*entry, id)).map(|entry| entry as _)
            }
            Item::Value(Value::Array(entries)) => {
                if !entries.iter().filter_map(Value::as_inline_table).any(|entry| has_id(entry, id)) {
                    entries.push(InlineTable::from_iter([("id", id)]));
                }
                let mut entries = entries.iter_mut().filter_map(Value::as_inline_table_mut);
                entries.find(|entry| has_id(*entry, id)).map(|entry| entry as _)
            }
            _ => None,
        };
        found.ok_or_else(|| "the fleet comes from a table; change it there".into())
    }
}

fn has_id(entry: &dyn TableLike, id: &str) -> bool {
    entry.get("id").and_then(Item::as_str) == Some(id)
}

/// With the spaces and the comment of the value that it replaces.
pub fn put(table: &mut dyn TableLike, key: &str, mut value: Value) {
    match table.get_mut(key).and_then(Item::as_value_mut) {
        Some(old) => {
            *value.decor_mut() = old.decor().clone();
            *old = value;
        }
        None => _ = table.insert(key, Item::Value(value)),
    }
}

/// If a value's comment calls it a guess, what is left of the comment without that.
fn comment_after_guess(value: &Value) -> Option<String> {
    let (spaces, comment) = value.decor().suffix()?.as_str()?.split_once('#')?;
    match comment.trim().strip_prefix(GUESS)? {
        "" => Some(String::new()),
        rest => Some(format!("{spaces}# {}", rest.strip_prefix("; ")?)),
    }
}

#[cfg(test)]
mod tests {
    use super::{Document, Key};

    fn key(entry: Option<&str>, path: &str) -> Key {
        Key { entry: entry.map(String::from), path: path.into() }
    }

    #[test]
    fn an_edit_keeps_the_comments_the_layout_and_the_line_ends() {
        let before = "# mine\n[operations]\n# why\nspeed_kmh   = 65   # a guess; ask Dispatch\n# agreed\nmax_stops = 6 # for now\n\n\
                      # the fleet\n[[fleet]]\nid = \"a\"\n\n[[fleet]]\nid = \"b.c\"\ncount = 2 # leased\n\
                      guessed = { count = 2, slots = [8] }\n";
        let after = "# mine\n[operations]\n# why\nspeed_kmh   = 70.5   # ask Dispatch\n# agreed\n# max_stops = 6 # for now\n\n\
                     # the fleet\n[[fleet]]\nid = \"b.c\"\ncount = 3 # leased\nguessed = { slots = [8] }\n\n\
                     [policy]\nmix = \"joint\"\n";
        for line_end in ["\n", "\r\n"] {
            let mut document = Document::parse("", &before.replace('\n', line_end)).unwrap();
            assert!(
                document.is_marked_as_guess("operations.speed_kmh")
                    && !document.is_marked_as_guess("operations.max_stops")
            );
            for (key, value) in
                [(key(None, "operations.speed_kmh"), 70.5.into()), (key(Some("b.c"), "count"), 3.into())]
            {
                document.set(&key, Some(value)).unwrap();
                assert_eq!(document.confirm(&key), Ok(true));
            }
            document.set(&key(None, "operations.max_stops"), None).unwrap();
            document.set(&key(None, "policy.mix"), Some("joint".into())).unwrap();
            document.remove_entry("a").unwrap();
            assert_eq!(document.text(), after.replace('\n', line_end));
        }
    }

    #[test]
    fn a_key_within_braces_is_removed_without_its_neighbours() {
        let mut document = Document::parse("", "operations = { max_stops = 6, speed_kmh = 9 }\n").unwrap();
        document.set(&key(None, "operations.max_stops"), None).unwrap();
        assert_eq!(document.text(), "operations = { speed_kmh = 9 }\n");
    }

    #[test]
    fn keys_are_found_however_the_file_spells_its_tables() {
        let text = "extends = \"x\"\ndemand = { transfer.per_day = 1 }\npolicy.late_cost = { outbound = 1, transfer = 1 }\n\
                    fleet = [{ id = \"a\" }]\n";
        let mut document = Document::parse("", text).unwrap();
        document.set(&key(None, "demand.outbound.promise_days"), Some(4.into())).unwrap();
        document.set(&key(None, "policy.late_cost"), Some(9.into())).unwrap();
        document.set(&key(None, "operations.max_stops"), None).unwrap();
        document.set(&key(Some("inherited"), "count"), Some(5.into())).unwrap();
        let expected = toml::toml! {
            extends = "x"
            demand = { transfer = { per_day = 1 }, outbound = { promise_days = 4 } }
            policy = { late_cost = { outbound = 9, transfer = 9 } }
            fleet = [{ id = "a" }, { id = "inherited", count = 5 }]
            operations = { max_stops = "none" }
        };
        assert_eq!(document.text().parse::<toml::Table>().unwrap(), expected);
    }
}
