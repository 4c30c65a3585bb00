//! The dispatcher's page for one day.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::Page;
use super::chart::{BLUE, Chart};
use super::load_sheet::load_sheet;
use super::map::{Frame, Leg, map};
use super::widgets::{Cell, Tile, table};
use crate::kpi::Unit;
use crate::model::{CarId, Day, Figures, Plan, Reason, Trip};
use crate::planner::Milestone;
use crate::report::canvas::Place;
use crate::version::VERSION;
use crate::words::{counted, grouped};

pub struct PlanReport<'p> {
    pub day: &'p Day,
    pub plan: &'p Plan,
    pub figures: &'p Figures,
    pub left: &'p [(CarId, Reason)],
    pub milestones: &'p [Milestone],
    /// How the plan was found, in words.
    pub method: String,
    pub warnings: Vec<String>,
}

/// The best objective so far against the iterations.
pub fn convergence(milestones: &[Milestone], name: &str, colour: &str) -> Value {
    let kept = milestones.iter().step_by(milestones.len().div_ceil(1000).max(1)).chain(milestones.last());
    let (x, y): (Vec<_>, Vec<_>) = kept.map(|milestone| (milestone.iteration, milestone.objective)).unzip();
    json!({"name": name, "x": x, "y": y, "mode": "lines+markers", "marker": {"size": 3}, "line": {"color": colour, "shape": "hv"}})
}

impl PlanReport<'_> {
    pub fn render(self) -> String {
        let Figures { trips, carried, left, km, empty_km, cost, objective, moves, .. } = *self.figures;
        let count = |count: usize| grouped(count as f64, 0);
        let tiles = vec![
            Tile::new("Trips", count(trips)),
            Tile::new("Cars carried", count(carried)),
            Tile::new("Cars left", count(left)),
            Tile::new("Moves", count(moves)),
            Tile::new("Cost", Unit::Money.digits(cost)),
            Tile::new("Empty running", Unit::Rate.show((km > 0.0).then(|| empty_km / km), "")),
            Tile::new("Objective", grouped(objective, 1)),
        ];
        let curve =
            Chart::new("The best objective so far: value carried less costs", [convergence(self.milestones, "", BLUE)]);
        let body = html! {
            section { h2 { "Routes" } (self.routes()) }
            section.sheets {
                h2 { "Load sheets" }
                p.note {
                    "A carrier is taken as one row, loaded from the back. A car is moved if it must come off to let another out, "
                    "and go on again. Under each car is the class of slot that it takes. Where the slots lie in the row is left to the driver. "
                    "Moved cars are marked. So is a car that gives up its slot to a larger one, which does not count as a move."
                }
                @for (number, trip) in (1..).zip(&self.plan.trips) { (load_sheet(self.day, number, trip)) }
            }
            section { h2 { "Cars left" } (self.cars_left()) }
            @if !self.milestones.is_empty() {
                section { h2 { "The search" } (curve.titled("xaxis", "Iterations").in_unit("yaxis", Unit::Number)) }
            }
        };
        let page = Page {
            title: if self.day.name.is_empty() { "The day's plan".into() } else { self.day.name.clone() },
            subtitle: format!("{} · carhaul {}", self.method, VERSION),
            finding: format!(
                "The plan carries {} of the {} waiting cars, on {} of {} in all.",
                count(carried),
                count(carried + left),
                counted(trips, "trip"),
                Unit::Km.show(Some(km), "")
            ),
            details: Vec::new(),
            tiles,
            warnings: self.warnings,
            body,
        };
        page.render()
    }

    fn legs(trip: &Trip) -> Vec<Leg> {
        let legs = trip.stops.windows(2).scan(0, |aboard, ends| {
            *aboard = *aboard + ends[0].load.len() - ends[0].unload.len();
            Some(Leg { from: ends[0].site.index(), to: ends[1].site.index(), cars: *aboard })
        });
        legs.collect()
    }

    fn routes(&self) -> Markup {
        let places = self.day.network.sites.iter().map(Place::of);
        let frame = |(number, trip): (usize, &Trip)| Frame {
            caption: format!("Trip {number}"),
            trips: vec![(self.day.carrier(trip.carrier).id.clone(), Self::legs(trip))],
        };
        let frames: Vec<Frame> = (1..).zip(&self.plan.trips).map(frame).collect();
        let legs: Vec<Leg> = self.plan.trips.iter().flat_map(Self::legs).collect();
        map(&places.collect::<Vec<_>>(), ("All trips", &legs), &frames, "Slide to see one trip")
    }

    fn cars_left(&self) -> Markup {
        let rows = self.left.iter().map(|&(car, reason)| {
            let (car, network) = (self.day.car(car), &self.day.network);
            let cells = [
                Cell::text(&car.id).remarking(if car.required { "required" } else { "" }),
                Cell::text(network.name(car.from)),
                Cell::text(network.name(car.to)),
                Cell::text(&self.day.classes[usize::from(car.class)]),
                Cell::number(Some(car.value), Unit::Number),
                Cell::text(reason.describe()),
            ];
            cells.map(|cell| cell.marked(car.required)).into()
        });
        match self.left {
            [] => html! { p { "Every car rides." } },
            _ => table(&["Car", "From", "To", "Class", "Value", "Reason"], &rows.collect::<Vec<_>>(), true),
        }
    }
}
