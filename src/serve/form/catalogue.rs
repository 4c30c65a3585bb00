//! The keys that the pages offer, each with its label and its unit. `¤` stands for the scenario's currency.

use super::field::{Fields, Offer, Section};
use crate::input::scenario::Loaded;
use crate::starter::Document;

/// The title of a section.
pub const OF_PROMISES: &str = "Promises";

const CARRIER: [Offer; 18] = [
    ("home", "Home", ""),
    ("count", "How many", "carriers"),
    ("slots", "Slots", "cars"),
    ("payload_kg", "Payload", "kg"),
    ("cost_per_km", "Cost per km", "¤"),
    ("cost_per_stop", "Cost per stop", "¤"),
    ("cost_per_trip", "Cost per trip", "¤"),
    ("cost_per_day", "Cost per day", "¤"),
    ("cost_per_move", "Cost per move", "¤"),
    ("cost_per_hour", "Cost per hour", "¤"),
    ("cost_per_night_out", "Cost per night out", "¤"),
    ("hired", "Hired", ""),
    ("roams", "Goes from job to job", ""),
    ("home_by", "Home each week by", "such as fri 20:00"),
    ("max_nights_out", "Most nights out", "in a row"),
    ("max_stops", "Its most stops", "per trip"),
    ("max_trip_km", "Its longest trip", "km"),
    ("max_trip_hours", "Its longest time out", "hours per trip"),
];
const OPERATIONS: [Offer; 10] = [
    ("operations.working_days", "Days with a dispatch", ""),
    ("operations.dc_days", "Days on which DCs open", ""),
    ("operations.dispatch_at", "Times of dispatch", "HH:MM"),
    ("operations.dispatch_until", "Send carriers again until", "HH:MM"),
    ("operations.dc_hours", "DCs open and close", "HH:MM"),
    ("operations.speed_kmh", "Speed", "km/h"),
    ("operations.minutes_per_stop", "Time per stop", "minutes"),
    ("operations.minutes_per_car", "Time per car", "minutes"),
    ("operations.minutes_per_move", "Time per move", "minutes"),
    ("operations.max_stops", "Most stops", "per trip"),
];
const DRIVERS: [Offer; 4] = [
    ("operations.driver_rules", "Drivers' rules", ""),
    ("operations.driver_allowances", "Use the EU's allowances", ""),
    ("operations.driving_hours_per_day", "Driving per day", "hours"),
    ("operations.driving_bans", "Driving bans", ""),
];
const PROMISES: [Offer; 7] = [
    ("demand.outbound.promise_days", "Promise for outbound cars", "days"),
    ("demand.transfer.promise_days", "Promise for transfers", "days"),
    ("policy.mix", "Handling today", ""),
    ("policy.dispatch", "Dispatch by", ""),
    ("policy.late_cost", "Cost of a late car", "¤"),
    ("policy.late_cost_per_day", "Cost of a day late", "¤"),
    ("policy.holding_cost_per_day", "Holding cost", "¤ per car and day"),
];
const TITLES: [Offer; 2] = [("name", "Title", ""), ("currency", "Currency", "")];
const FACTORS: [Offer; 3] = [
    ("scale.volume", "Volume", "% of the usual"),
    ("scale.cost_per_km", "Fuel and other costs per km", "% of the usual"),
    ("scale.promises", "Length of the promises", "% of the usual"),
];

pub fn settings(loaded: &Loaded, document: &Document) -> Vec<Section> {
    let fields = Fields::new(loaded, document);
    let carriers = loaded.resolved.fleet.iter().enumerate().map(|(index, entry)| Section {
        title: format!("Carriers: {}", entry.id),
        entry: Some(entry.id.clone()),
        fields: fields.of_entry(index, &CARRIER),
    });
    let mut sections: Vec<Section> = carriers.filter(|_| !document.has_fleet_table()).collect();
    let mut add = |title: &str, offers: &[Offer]| sections.push(Section::new(title, fields.of(offers)));
    add("Operations", &OPERATIONS);
    add("Drivers", &DRIVERS);
    add(OF_PROMISES, &PROMISES);
    if !loaded.resolved.scale.is_empty() {
        add("Factors on the figures above", &FACTORS);
    }
    add("Reports", &TITLES);
    sections
}

pub fn what_if(loaded: &Loaded, copy: &Document) -> Vec<Section> {
    let fields = Fields::new(loaded, copy);
    let counts = loaded
        .resolved
        .fleet
        .iter()
        .enumerate()
        .flat_map(|(index, entry)| fields.of_entry(index, &[("count", &entry.id, "carriers")]));
    let mut sections =
        vec![Section::new("Volume, fuel and promises", fields.of(&FACTORS)), Section::new("Fleet", counts.collect())];
    // Whether a figure is a guess is settled in the scenario itself.
    sections.iter_mut().flat_map(|section| &mut section.fields).for_each(|field| field.is_guess = false);
    sections
}
