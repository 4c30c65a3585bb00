//! All the tours of a horizon, and the way back from a change that is not accepted.

use std::cell::RefCell;

use super::bookings::Bookings;
use super::horizon::Horizon;
use super::outlet::Outlet;
use super::pricing::Pricer;
use super::tour::{Ride, Tour, TourCall};
use crate::model::SiteId;

pub type TourId = usize;

/// A tour as it comes into a schedule or goes out of one.
#[derive(Clone, Debug)]
pub struct Outline {
    pub pool: usize,
    pub dispatch: usize,
    pub sites: Vec<SiteId>,
    pub rides: Vec<Ride>,
}

pub struct Schedule<'h> {
    pub(super) horizon: &'h Horizon<'h>,
    pub(super) tours: Vec<Tour>,
    pub(super) bookings: Bookings,
    pub(super) pricer: Pricer,
    pub(super) outlet: Option<&'h RefCell<dyn Outlet + 'h>>,
    /// The empty tours, but for those in `changed`.
    spare: Vec<TourId>,
    /// The tours that have changed since the last [`Self::keep`], and in the same order what they were.
    pub(super) changed: Vec<TourId>,
    former: Vec<Tour>,
}

impl<'h> Schedule<'h> {
    pub fn new(horizon: &'h Horizon<'h>) -> Self {
        let (bookings, pricer) = (Bookings::new(horizon), Pricer::default());
        Self {
            horizon,
            tours: Vec::new(),
            bookings,
            pricer,
            outlet: None,
            spare: Vec::new(),
            changed: Vec::new(),
            former: Vec::new(),
        }
    }

    pub fn with_outlet(self, outlet: &'h RefCell<dyn Outlet + 'h>) -> Self {
        Self { outlet: Some(outlet), ..self }
    }

    /// Takes over a tour of an earlier plan, unless it breaks a rule now. It leaves no sooner than it
    /// was to, so that it takes no other's carrier.
    pub fn adopt(&mut self, Outline { pool, dispatch, sites, rides }: Outline) {
        let mut tour = Tour { pool, calls: sites.into_iter().map(TourCall::to).collect(), rides, ..Tour::default() };
        tour.drop_idle_stops();
        if !tour.is_empty() && self.pricer.price_from(&mut tour, dispatch, self.horizon, &self.bookings) {
            self.bookings.claim(&tour);
            self.tours.push(tour);
        }
    }

    /// In the order of their dispatches.
    pub fn outlines(&self) -> Vec<Outline> {
        let outline = |tour: &Tour| Outline {
            pool: tour.pool,
            dispatch: tour.price.dispatch,
            sites: tour.calls.iter().map(|call| call.site).collect(),
            rides: tour.rides.clone(),
        };
        self.by_dispatch().into_iter().map(|id| outline(&self.tours[id])).collect()
    }

    pub fn cost(&self) -> f64 {
        let of_tours: f64 = self.tours.iter().map(|tour| tour.price.cost).sum();
        of_tours + self.outlet.map_or(0.0, |outlet| outlet.borrow().cost())
    }

    /// The tours that have cars.
    pub(super) fn by_dispatch(&self) -> Vec<TourId> {
        let mut ids: Vec<TourId> = (0..self.tours.len()).filter(|&id| !self.tours[id].is_empty()).collect();
        ids.sort_by_key(|&id| self.tours[id].price.dispatch);
        ids
    }

    pub(super) fn new_tour(&mut self) -> TourId {
        self.spare.pop().unwrap_or_else(|| {
            self.tours.push(Tour::default());
            self.tours.len() - 1
        })
    }

    /// Frees a tour's carrier, so that the tour may be changed. [`Self::close`] must follow.
    pub(super) fn open(&mut self, id: TourId) -> &mut Tour {
        if !self.changed.contains(&id) {
            if self.former.len() == self.changed.len() {
                self.former.push(Tour::default());
            }
            self.former[self.changed.len()].copy_from(&self.tours[id]);
            self.changed.push(id);
        }
        self.bookings.release(&self.tours[id]);
        &mut self.tours[id]
    }

    /// Prices a tour that is open, and books its carrier. If it breaks a rule, its cars go to `loose`.
    pub(super) fn close(&mut self, id: TourId, loose: &mut Vec<u32>) {
        let tour = &mut self.tours[id];
        tour.drop_idle_stops();
        if !self.pricer.price(tour, self.horizon, &self.bookings) {
            loose.extend(tour.rides.drain(..).map(|ride| ride.rider));
            self.pricer.price(tour, self.horizon, &self.bookings);
        }
        self.bookings.claim(tour);
    }

    /// Puts a priced tour in the place of one that is open, and hands the latter's memory back.
    pub(super) fn close_with(&mut self, id: TourId, priced: &mut Tour) {
        std::mem::swap(&mut self.tours[id], priced);
        self.bookings.claim(&self.tours[id]);
    }

    /// What the changes add to the cost.
    pub(super) fn rise(&self) -> f64 {
        let changes = self.changed.iter().zip(&self.former);
        let of_tours: f64 = changes.map(|(&id, former)| self.tours[id].price.cost - former.price.cost).sum();
        of_tours + self.outlet.map_or(0.0, |outlet| outlet.borrow().rise())
    }

    pub(super) fn keep(&mut self) {
        self.outlet.into_iter().for_each(|outlet| outlet.borrow_mut().keep());
        self.spare.extend(self.changed.drain(..).filter(|&id| self.tours[id].is_empty()));
    }

    pub(super) fn undo(&mut self) {
        self.outlet.into_iter().for_each(|outlet| outlet.borrow_mut().undo());
        for (&id, former) in self.changed.iter().zip(&mut self.former) {
            self.bookings.release(&self.tours[id]);
            std::mem::swap(&mut self.tours[id], former);
            self.bookings.claim(&self.tours[id]);
        }
        self.keep();
    }
}
