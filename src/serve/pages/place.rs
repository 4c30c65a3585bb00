//! Moves a site that was placed by its town, or confirms it.

use std::path::Path;

use maud::{Markup, html};

use super::settings::SAVING;
use crate::input::InputError;
use crate::input::scenario::{self, Loaded, PLACES_HEADER, Placed};
use crate::model::Position;
use crate::serve::exchange::{Answer, App, Parameters, Refusal, go_to};
use crate::serve::form::{Document, number};
use crate::serve::layout::Step;
use crate::serve::workspace::free_name;
use crate::storage::write_sparing;
use crate::study::locked;

/// Those that have given a site its position, the doubtful ones first.
fn in_force(loaded: &Loaded) -> Vec<&Placed> {
    let is_in_force = |row: &&Placed| {
        let position = Some(Position::Globe { lat: row.lat, lon: row.lon });
        loaded.scenario.network.sites.iter().any(|site| site.id == row.id && site.position == position)
    };
    let mut rows: Vec<&Placed> = loaded.places.rows.iter().filter(is_in_force).collect();
    rows.sort_by_key(|row| row.doubt.is_empty());
    rows
}

/// `assets/place.js` fills it in from clicks on the map.
pub fn form(file: &str, loaded: &Loaded) -> Markup {
    let rows = in_force(loaded);
    html! {
        @if let Some(first) = rows.first() {
            h2 { "Correct a site's place" }
            p.note { "Choose a site, click where it belongs on the map or type its coordinates, and save. To confirm one that is in doubt, save it as it is." }
            form #place.row method="post" action="/place" autocomplete="off" {
                input type="hidden" name="file" value=(file);
                label { "Site " select name="site" {
                    @for row in &rows {
                        option value=(row.id) data-lat=(row.lat) data-lon=(row.lon) { (row.id) " " (row.town) @if !row.doubt.is_empty() { ", in doubt" } }
                    }
                } }
                label { "Latitude " input name="lat" value=(first.lat) inputmode="decimal" size="9" required; }
                label { "Longitude " input name="lon" value=(first.lon) inputmode="decimal" size="9" required; }
                button { "Save its place" }
            }
            script src="/assets/place.js" defer {}
        }
    }
}

pub fn save(app: &App, parameters: &Parameters) -> Answer {
    let (file, _turn) = (parameters.scenario(&app.workspace)?, locked(&SAVING));
    let (mut places, site) = (app.workspace.load(file)?.places, parameters.get("site"));
    let degrees = |name: &str| number(parameters.get(name).trim()).map_err(|why| InputError::new(name, why));
    let row = places.rows.iter_mut().find(|row| row.id == site).ok_or_else(|| Refusal::missing(site))?;
    let (lat, lon) = (degrees("lat")?, degrees("lon")?);
    let town = if (lat, lon) == (row.lat, row.lon) { row.town.clone() } else { String::new() };
    *row = Placed { lat, lon, town, doubt: String::new(), ..row.clone() };

    let (mut files, mut scenario_text) = (app.workspace.files(), None);
    let path = match places.path.clone() {
        Some(path) => path,
        None => {
            let beside = |name: &str| Path::new(file).with_file_name(format!("{name}.csv"));
            let name = free_name("places", |name| beside(name).display().to_string());
            let mut document = Document::parse(file, &files.read_text(Path::new(file))?)?;
            document
                .write("network.places", Some(format!("{name}.csv").into()))
                .map_err(|why| InputError::new(file, why))?;
            files.provide(Path::new(file), scenario_text.insert(document.text()).as_bytes());
            beside(&name)
        }
    };
    if path.extension().is_none_or(|extension| extension != "csv") {
        return Err(
            InputError::new(path.display(), "is no CSV file, and the page writes no other; correct it there").into()
        );
    }
    // Nothing is written that could not be read again.
    let table = places.to_csv();
    files.provide(&path, table.as_bytes());
    scenario::load(Path::new(file), &[], &mut files)?;
    write_sparing(&app.workspace.path(&path.to_string_lossy())?, &table, PLACES_HEADER)?;
    scenario_text.map_or(Ok(()), |text| app.workspace.write(file, text.as_bytes()))?;
    go_to(&Step::Network.address(file))
}
