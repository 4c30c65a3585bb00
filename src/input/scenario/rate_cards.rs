//! A subcontractor's table of rates.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::reader::Reader;
use super::tenders::class_named;
use super::vocabulary::RATES;
use crate::input::names::site_key;
use crate::input::rules::{AMOUNTS, SiteNames};
use crate::input::table::{Input, Record, Summary, Table, lists, plain};
use crate::input::{InputError, Problems};
use crate::model::KM_PER_MILE;
use crate::scenario::SiteFacts;
use crate::scenario::rates::{Area, Rate, RateCard};
use crate::scenario::truck_numbers::loosely;

pub const DAYS: RangeInclusive<f64> = 0.0..=365.0;
const PRICES: [&str; 3] = ["price_per_car", "price_per_car_km", "price_per_load"];
/// These stand for every site or class, as a blank does.
const ANY: &str = "any all anywhere alle tous todos 全部";

/// What the subcontractor's own keys say.
#[derive(PartialEq)]
pub struct Terms {
    pub id: String,
    /// For the rows that lack them.
    pub days: Option<f64>,
    pub least_charge: f64,
}

#[derive(PartialEq)]
pub struct RatesReader {
    sites: SiteNames,
    /// By their names as keys to compare.
    regions: BTreeMap<String, Arc<str>>,
    classes: Vec<String>,
    terms: Terms,
}

impl Reader for RatesReader {
    type Contents = RateCard;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(RateCard, Summary), InputError> {
        let table = Table::with_fields(input, &RATES, problems)?;
        let refuse = |why: String| Err(InputError::new(table.place(&table.header), why));
        if !PRICES.iter().any(|price| table.has(price)) {
            let mend = input.how_to_name(PRICES[0]);
            return refuse(format!("the prices are missing; add a column price_per_car or price_per_load, or {mend}"));
        } else if !table.has("days") && self.terms.days.is_none() {
            return refuse("the days are missing; add a column days, or give the subcontractor the key days".into());
        }
        let mut card = RateCard::default();
        let is_ours = |name: &str| loosely(name) == loosely(&self.terms.id);
        let is_shared = owners(&table).iter().any(|name| is_ours(name));
        for row in &table.rows {
            let mut record = table.record(row, problems);
            if is_shared && record.optional_text("subcontractor").is_some_and(|name| !is_ours(&name)) {
                continue;
            }
            let [from, to] = ["from", "to"].map(|end| self.area(&mut record, end));
            let Some(((from, to), rate)) = from.zip(to).zip(self.rate(&mut record, &table)) else { continue };
            if !record.is_left_out() && card.add([from, to], rate).is_some() {
                record.fault_in_row("repeated", || {
                    "an earlier row has other terms for the same cars; remove one, or choose among the rows with keep_rows".into()
                });
            }
        }
        PRICES.into_iter().for_each(|price| table.doubt_marks(price, problems));
        Ok((card, table.conclude(problems)))
    }
}

/// The subcontractors that a table names.
fn owners(table: &Table) -> BTreeSet<String> {
    let names = table.column("subcontractor").into_iter().flat_map(|column| table.at(column).values());
    names.map(|name| name.text().into_owned()).collect()
}

/// None if the table is no card of rates. It names no subcontractor unless it has a column for that.
pub fn owners_of_card(input: Input) -> Option<BTreeSet<String>> {
    let table = Table::with_fields(input, &RATES, &mut Problems::default()).ok()?;
    let has = |fields: &[&str]| fields.iter().any(|field| table.has(field));
    (has(&PRICES) && has(&["to", "max_km"])).then(|| owners(&table))
}

fn is_any(text: &str) -> bool {
    text == "*" || lists(ANY, &plain(text))
}

impl RatesReader {
    pub fn new(sites: &SiteNames, facts: &[SiteFacts], classes: &[String], terms: Terms) -> Self {
        let regions = facts.iter().filter_map(|facts| facts.region.clone()).map(|name| (site_key(&name), name));
        Self { sites: sites.clone(), regions: regions.collect(), classes: classes.to_vec(), terms }
    }

    /// A card often lists more places than a network has, so an unknown one is no error.
    fn area(&self, record: &mut Record, field: &str) -> Option<Area> {
        let Some(name) = record.optional_text(field) else { return Some(Area::Anywhere) };
        let region = || self.regions.get(&site_key(&name)).cloned().map(Area::Region);
        let area = self.sites.find(&name).map(Area::Site).or_else(region).or(is_any(&name).then_some(Area::Anywhere));
        if area.is_none() {
            record.doubt(field, "unknown", || format!("{name:?} is no site or region, so this rate is not used."));
        }
        area
    }

    fn rate(&self, record: &mut Record, table: &Table) -> Option<Rate> {
        let is_in_miles = |field: &str| table.heading(field).is_some_and(|heading| heading.has_any_part("mile"));
        let unit_km = |field: &str| if is_in_miles(field) { KM_PER_MILE } else { 1.0 };
        let [per_car, per_distance, per_load] = PRICES.map(|price| record.money(price));
        let [least_km, most_km] = ["min_km", "max_km"].map(|end| Some(record.number(end, AMOUNTS)? * unit_km(end)));
        if least_km.zip(most_km).is_some_and(|(least, most)| least > most) {
            record.fault("min_km", "band", || "is above the end of its band; swap the two");
        }
        let rate = Rate {
            class: self.class(record),
            least_km: least_km.unwrap_or(0.0),
            most_km: most_km.unwrap_or(f64::INFINITY),
            per_car,
            per_car_km: per_distance.map(|price| price / unit_km(PRICES[1])),
            per_load,
            least_charge: record.money("least_charge").unwrap_or(self.terms.least_charge),
            days: record.number("days", DAYS).or(self.terms.days).or_else(|| {
                record.require("days");
                None
            })?,
        };
        let prices = || [per_car, per_distance, per_load].into_iter().flatten();
        // Cards mark the lanes that are not served with a blank or a zero. Cars must not go there for nothing.
        if prices().all(|price| price == 0.0) {
            let field = PRICES.into_iter().find(|price| table.has(price))?;
            record.doubt(field, "no price", || "this row has no price, so it is not used.");
            return None;
        }
        let per_car = per_car.filter(|&price| price > 0.0);
        let per_car_km = rate.per_car_km.filter(|&price| price > 0.0);
        Some(Rate { per_car, per_car_km, per_load: per_load.filter(|&price| price > 0.0), ..rate })
    }

    fn class(&self, record: &mut Record) -> Option<u8> {
        record.optional_text("class").filter(|name| !is_any(name))?;
        record.parsed("class", |cell| class_named(&cell.text(), &self.classes))
    }
}
