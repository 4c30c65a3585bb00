//! The columns of the sites' table that say where a site is without coordinates.

use crate::input::scenario::vocabulary::ADDRESS;
use crate::input::table::{Input, Row, Table, plain};

/// Any of its parts may be empty.
#[derive(Clone, Default)]
pub struct Address {
    /// Of its row, for messages.
    pub place: String,
    pub town: String,
    pub postcode: String,
    pub country: String,
    /// Its state, county or region, as far as the table has them.
    pub areas: Vec<String>,
}

/// Gives the table the columns of [`ADDRESS`] that it has. The town may be the id too.
pub fn look_for(table: &mut Table, input: Input) {
    for field in ADDRESS.iter().filter(|field| !input.source.columns.contains_key(field.name)) {
        let is_the_id = |_: &usize| table.heading("id").is_some_and(|heading| field.is_meant_by(&heading.plain));
        let column = table.columns_like(field).first().copied().or(table.column("id").filter(is_the_id));
        if column.is_some() && (field.name == "town" || table.has("town")) {
            table.overrule(field.name, column);
        }
    }
}

impl Address {
    /// One for each row.
    pub fn of_all(table: &Table) -> Vec<Self> {
        let mut all: Vec<Self> = table.rows.iter().map(|row| Self::of(table, row)).collect();
        // A spreadsheet drops the zero of 01067.
        let is_a_number = |postcode: &str| !postcode.is_empty() && postcode.bytes().all(|byte| byte.is_ascii_digit());
        let has_five_digits = all.iter().filter(|one| is_a_number(&one.postcode) && one.postcode.len() == 5).count();
        if 2 * has_five_digits > all.len() {
            for one in all.iter_mut().filter(|one| is_a_number(&one.postcode)) {
                one.postcode = format!("{:0>5}", one.postcode);
            }
        }
        all
    }

    fn of(table: &Table, row: &Row) -> Self {
        let text =
            |field: &str| table.column(field).map(|column| row.cell(column).text().into_owned()).unwrap_or_default();
        let mut areas = vec![text("state"), text("region")];
        // The town's cell may be "80331 München" or "Springfield, IL 62701".
        let written = text("town");
        let (codes, words): (Vec<&str>, Vec<&str>) = written
            .split_whitespace()
            .take_while(|word| !word.eq_ignore_ascii_case("cedex"))
            .partition(|word| word.contains(|sign: char| sign.is_ascii_digit()));
        let words = words.join(" ");
        let mut parts = words.split(',').map(|part| part.trim().to_owned());
        let town = parts.next().unwrap_or_default();
        areas.extend(parts);
        areas.retain(|area| !area.is_empty());
        let postcode = Some(text("postcode")).filter(|code| !code.is_empty()).unwrap_or_else(|| codes.join(" "));
        // D-80331 has its country in front.
        let prefixed = postcode.split_once('-').filter(|(front, _)| front.chars().all(char::is_alphabetic));
        let (prefix, postcode) = prefixed.unwrap_or(("", &postcode));
        let country = Some(text("country")).filter(|country| !country.is_empty()).unwrap_or_else(|| prefix.into());
        Self { place: table.place(row), town, postcode: postcode.into(), country, areas }
    }

    pub fn in_short(&self) -> String {
        format!("{} {}", self.town, self.postcode).trim().into()
    }

    /// What it shares with the sites around it: the letters that begin a British postcode, or the first two digits of
    /// most others, and its areas.
    pub fn neighbourhoods(&self) -> Vec<String> {
        let code = plain(&self.postcode);
        let letters: String = code.chars().take_while(|sign| sign.is_alphabetic()).collect();
        let district = if letters.is_empty() { code.chars().take(2).collect() } else { letters };
        let district = (!district.is_empty()).then(|| format!("postcode {district}"));
        district.into_iter().chain(self.areas.iter().map(|area| plain(area))).collect()
    }
}
