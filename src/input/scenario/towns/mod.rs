//! Coordinates for the sites whose table names only their towns.
//!
//! The table of [`places`] comes first. For any other site, its [`address`] leads to some [`namesakes`] in the
//! [`gazetteer`], and the [`choice`] among them goes by the other sites and by its [`links`] to them.

pub mod address;
mod choice;
mod gazetteer;
mod links;
mod namesakes;
mod places;

use std::collections::{BTreeMap, HashMap};

use super::loader::Loader;
use super::schema::NetworkKeys;
use crate::input::plausibility::sites::misplaced;
use crate::input::rules::SiteNames;
use crate::input::table::plain;
use crate::model::{Position, Site};
use crate::words::counted;
use address::Address;
use choice::{Choice, Chooser, Subject, position_of};
pub use links::Tables;
use namesakes::Namesakes;
use places::PlacesReader;
pub use places::{HEADER as PLACES_HEADER, Placed, Places};

const KEY: &str = "network.places";

/// The sites as their table has them.
pub(super) struct Unplaced<'u> {
    pub sites: &'u mut [Site],
    pub names: &'u SiteNames,
    /// For each site. It is empty if none is to be placed.
    pub addresses: &'u [Address],
    /// Whether distances come from the coordinates. Otherwise they only draw the map.
    pub is_needed: bool,
}

impl Unplaced<'_> {
    /// Returns whether any site was placed. None if that could not be done.
    pub fn place(mut self, keys: &mut NetworkKeys, tables: &Tables, loader: &mut Loader) -> Option<bool> {
        let mut places = Places::default();
        if let Some(source) = &mut keys.places {
            places.path = Some(loader.document.folder_of(&format!("{KEY}.file")).join(&source.file));
            places.rows = loader.table(KEY, source, PlacesReader)?;
        }
        self.drop_those_that_have_moved(&mut places.rows, loader);
        let mut in_force = self.apply(&mut places.rows);
        if !self.addresses.is_empty() && self.lacking().next().is_some() {
            let found = self.by_town(tables, loader)?;
            let first = places.rows.len();
            places.rows.extend(found);
            in_force.extend(self.apply(&mut places.rows[first..]));
        }
        if self.is_needed {
            for site in self.lacking() {
                let id = &self.sites[site].id;
                loader.faults.add(KEY, format!("has no row for {id:?}, which has no coordinates of its own; add one"));
            }
            self.lacking().next().is_none().then_some(())?;
        }
        if !in_force.is_empty() {
            self.report_doubts(&in_force, loader);
        }
        loader.places = places;
        Some(!in_force.is_empty())
    }

    fn lacking(&self) -> impl Iterator<Item = usize> {
        (0..self.sites.len()).filter(|&site| self.sites[site].position.is_none())
    }

    fn site_of(&self, row: &Placed) -> Option<usize> {
        // An apostrophe keeps a spreadsheet from running an id such as =1.
        let found = self.names.find(&row.id).or_else(|| self.names.find(row.id.strip_prefix('\'')?));
        Some(found?.index()).filter(|&site| self.sites[site].position.is_none())
    }

    fn drop_those_that_have_moved(&self, rows: &mut Vec<Placed>, loader: &mut Loader) {
        let has_moved = |row: &mut Placed| {
            let now = self.site_of(row).and_then(|site| self.addresses.get(site)).filter(|now| !now.town.is_empty());
            !row.address.is_empty() && now.is_some_and(|now| plain(&now.in_short()) != plain(&row.address))
        };
        let moved: Vec<String> = rows.extract_if(.., has_moved).map(|row| format!("{:?}", row.id)).collect();
        if !moved.is_empty() {
            let moved = moved.join(", ");
            loader.problems.notice(format!(
                "These sites have another address than in the table {KEY}, and are placed anew: {moved}."
            ));
        }
    }

    /// Returns the rows that have given a site its position, by that site.
    fn apply(&mut self, rows: &mut [Placed]) -> BTreeMap<usize, Placed> {
        let mut applied = BTreeMap::new();
        for row in rows {
            let Some(site) = self.site_of(row) else { continue };
            row.id.clone_from(&self.sites[site].id);
            self.sites[site].position = Some(Position::Globe { lat: row.lat, lon: row.lon });
            applied.insert(site, row.clone());
        }
        applied
    }

    fn report_doubts(&self, in_force: &BTreeMap<usize, Placed>, loader: &mut Loader) {
        // A slip in a correction is as likely as one in the sites' own table.
        let is_settled = |site: usize| in_force.get(&site).is_some_and(|row| row.doubt.is_empty());
        for slip in misplaced(self.sites).into_iter().filter(|slip| is_settled(slip.about)) {
            match slip.is_error && self.is_needed && !loader.context.allows_implausible {
                true => loader.faults.add(KEY, slip.message),
                false => loader.problems.notice(slip.message.then(".")),
            }
        }
        let in_doubt = in_force.values().filter(|row| !row.doubt.is_empty());
        let each: Vec<String> = in_doubt.map(|row| format!("{:?} {}", row.id, row.doubt)).collect();
        if !each.is_empty() {
            loader.problems.notice(format!(
                "{} may be in the wrong place: {}. Check each on the local page's map, or in the table {KEY}, and empty \
                 its doubt there.",
                counted(each.len(), "site"),
                each.join("; ")
            ));
        }
    }

    /// Where the coordinates would only draw the map, it is all of the sites or none.
    fn by_town(&self, tables: &Tables, loader: &mut Loader) -> Option<Vec<Placed>> {
        let mut subjects = self.subjects(tables);
        let (chooser, mut found, mut unknown) = (Chooser::settle(&mut subjects), Vec::new(), Vec::new());
        for site in self.lacking() {
            let (id, Address { town: written, .. }) = (self.sites[site].id.clone(), &self.addresses[site]);
            let address = self.addresses[site].in_short();
            if let Some(choice) = chooser.choice(site) {
                let (lat, lon, doubt) = (choice.town.lat, choice.town.lon, doubt(&choice, written));
                found.push(Placed { id, lat, lon, town: choice.town.described(), doubt, address });
            } else if let Some([lat, lon]) = chooser.among_its_neighbours(site) {
                let doubt =
                    format!("is put among the others of its postcode or region, as no town is called {written:?}");
                found.push(Placed { id, lat, lon, town: String::new(), doubt, address });
            } else {
                unknown.push(site);
            }
        }
        if !unknown.is_empty() && !self.is_needed {
            return Some(Vec::new());
        }
        for &site in &unknown {
            let Address { place, town, country, .. } = &self.addresses[site];
            let within = if country.is_empty() { String::new() } else { format!(" in {country:?}") };
            let mend = "mend its spelling, name a larger town nearby, or give this row a lat and a lon";
            match town.is_empty() {
                true => loader.problems.add(place, "the town is empty; fill it in, or give this row a lat and a lon"),
                false => loader.problems.add(place, format!("no town{within} is known by the name {town:?}; {mend}")),
            }
        }
        unknown.is_empty().then_some(())?;
        let mend = if loader.context.is_draft {
            "places.csv has them to correct"
        } else {
            "a table network.places can correct them"
        };
        loader.problems.notice(format!(
            "The coordinates of {} are those of the middle of their towns, from GeoNames (CC BY 4.0), and {mend}.",
            counted(found.len(), "site")
        ));
        Some(found)
    }

    fn subjects(&self, tables: &Tables) -> Vec<Subject> {
        let mut countries = HashMap::new();
        let of_sites = self.sites.iter().zip(self.addresses).zip(tables.links(self.sites.len()));
        let subject = |((site, address), links): ((&Site, &Address), _)| {
            let country =
                *countries.entry(address.country.clone()).or_insert_with(|| gazetteer::country(&address.country));
            let namesakes =
                if site.position.is_none() { Namesakes::of(address, country) } else { Namesakes::default() };
            Subject { position: site.position, namesakes, neighbourhoods: address.neighbourhoods(), links }
        };
        of_sites.map(subject).collect()
    }
}

/// It follows the site's id, and is empty if there is none.
fn doubt(choice: &Choice, written: &str) -> String {
    let but = match choice {
        Choice { is_inexact: true, .. } => format!("it is written {written:?}"),
        Choice { rival: Some(rival), .. } => {
            let km = position_of(choice.town).straight_km(position_of(rival)).unwrap_or(0.0);
            format!("it may be {}, {km:.0} km away", rival.described())
        }
        Choice { misfit: Some(misfit), .. } => (*misfit).into(),
        _ => return String::new(),
    };
    format!("is put at {}, but {but}", choice.town.described())
}
