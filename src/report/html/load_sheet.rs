//! One trip as its driver needs it: the stops, and the order of the cars on each leg.

use maud::{Markup, html};

use super::widgets::{Cell, table};
use crate::kpi::Unit;
use crate::model::{CarId, Day, Shuffle, StopTimes, Trip, shuffles, times_of};
use crate::report::stowage::Stowage;
use crate::words::{counted, grouped};

struct Sheet<'s> {
    day: &'s Day,
    trip: &'s Trip,
    shuffles: Vec<Shuffle>,
    stowage: Stowage,
}

/// The trip must keep the rules.
pub fn load_sheet(day: &Day, number: usize, trip: &Trip) -> Markup {
    let sheet = Sheet { day, trip, shuffles: shuffles(trip), stowage: Stowage::of(day, trip) };
    let km = (0..trip.stops.len()).filter_map(|leg| sheet.leg_km(leg)).sum();
    let moves = sheet.shuffles.iter().map(|shuffle| shuffle.moved.len()).sum();
    html! {
        article {
            h3 {
                "Trip " (number) ": " (day.carrier(trip.carrier).id) " · " (counted(trip.cars().count(), "car")) " · "
                (Unit::Km.show(Some(km), "")) " · " (counted(moves, "move"))
            }
            (sheet.stops())
            (sheet.rows())
        }
    }
}

/// Hours and minutes after the dispatch, such as "26:05".
fn clock(hours: f64) -> String {
    let minutes = (hours * 60.0).round() as i64;
    format!("{}:{:02}", minutes / 60, minutes % 60)
}

impl Sheet<'_> {
    fn leg_km(&self, leg: usize) -> Option<f64> {
        Some(self.day.network.km(self.trip.stops[leg].site, self.trip.stops.get(leg + 1)?.site))
    }

    fn ids(&self, cars: &[CarId]) -> String {
        cars.iter().map(|&car| &*self.day.car(car).id).collect::<Vec<_>>().join(", ")
    }

    fn stops(&self) -> Markup {
        let times = times_of(self.day, self.trip, &self.shuffles);
        let has_weights = self.trip.cars().any(|car| self.day.car(car).kg > 0.0);
        let mut headings = vec!["Stop", "Unload", "Move", "Load", "Next leg (km)"];
        headings.extend(has_weights.then_some("Next leg (kg)"));
        headings.extend(times.iter().flat_map(|_| ["Arrives (h after dispatch)", "Begins", "Leaves"]));
        let figure = |text: Option<String>| Cell::figure(text.unwrap_or_default(), None);
        let mut rows = Vec::new();
        for (at, (stop, shuffle)) in self.trip.stops.iter().zip(&self.shuffles).enumerate() {
            let mut cells = vec![
                Cell::text(self.day.network.name(stop.site)),
                Cell::text(self.ids(&stop.unload)),
                Cell::text(self.ids(&shuffle.moved)).marked(!shuffle.moved.is_empty()),
                Cell::text(self.ids(&stop.load)),
                figure(self.leg_km(at).map(|km| grouped(km, 0))),
            ];
            cells.extend(has_weights.then(|| figure(self.leg_km(at).map(|_| grouped(shuffle.kg(self.day), 0)))));
            if let Some(StopTimes { arrives, begins, leaves, .. }) = times.as_ref().map(|times| times[at]) {
                cells.extend([arrives, begins, leaves].map(|hours| figure(Some(clock(hours)))));
            }
            rows.push(cells);
        }
        table(&headings, &rows, false)
    }

    /// A column for each leg, with its cars from front to back.
    fn rows(&self) -> Markup {
        let legs = &self.shuffles[..self.shuffles.len() - 1];
        let mut headings = vec!["From the front".to_owned()];
        headings.extend(self.trip.stops[1..].iter().map(|stop| format!("To {}", self.day.network.name(stop.site))));
        let longest = legs.iter().map(|leg| leg.row.len()).max().unwrap_or(0);
        let row = |place: usize| {
            let cars = legs.iter().enumerate().map(|(leg, shuffle)| match shuffle.row.get(place) {
                Some(&car) => self.car(car, leg),
                None => Cell::text(""),
            });
            std::iter::once(Cell::text(place + 1)).chain(cars).collect()
        };
        table(&headings, &(0..longest).map(row).collect::<Vec<_>>(), false)
    }

    fn car(&self, car: CarId, leg: usize) -> Cell {
        let (slot, before) = (self.stowage.slot_class(leg, car), leg.checked_sub(1));
        let changes_slot =
            before.and_then(|leg| self.stowage.slot_class(leg, car)).is_some_and(|old| Some(old) != slot);
        let class = slot.map_or("", |class| &self.day.classes[usize::from(class)]);
        let remark = if changes_slot { format!("changes to a {class} slot") } else { format!("{class} slot") };
        let is_moved = self.shuffles[leg].moved.contains(&car);
        Cell::text(&self.day.car(car).id).remarking(remark).marked(is_moved || changes_slot)
    }
}
