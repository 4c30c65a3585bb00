//! A routing instance with one depot and one kind of vehicle, and the day that poses the same problem.

use carhaul::SiteKind;

use super::super::file::{Car, Carrier, DayFile, Distances, Position, Rules, Site, Weights};

/// carhaul's limit for one carrier.
pub const MAX_SLOTS: usize = 127;

pub struct Instance {
    pub slots: usize,
    pub depot: Position,
    pub customers: Vec<Customer>,
}

pub struct Customer {
    pub position: Position,
    pub cars: usize,
}

impl Instance {
    /// Every car is required and only distance counts.
    pub fn into_day(self, name: &str) -> DayFile {
        let (depot, class) = ("depot", "car");
        let mut sites = vec![Site::new(depot.into(), SiteKind::Warehouse, self.depot)];
        let mut cars = Vec::new();
        for (index, customer) in self.customers.iter().enumerate() {
            let id = format!("customer-{}", index + 1);
            cars.extend((1..=customer.cars).map(|number| Car {
                kg: None,
                id: format!("{id}-car-{number}"),
                from: depot.into(),
                to: id.clone(),
                class: class.into(),
                value: 0.0,
                required: true,
            }));
            sites.push(Site::new(id, SiteKind::Dc, customer.position));
        }
        let carrier = Carrier {
            payload_kg: None,
            id: "vehicle".into(),
            home: depot.into(),
            // The originals do not limit the fleet, and no plan can use more than this.
            count: cars.len(),
            slots: vec![self.slots],
            cost_per_km: 1.0,
            cost_per_stop: 0.0,
            cost_per_trip: 0.0,
        };
        DayFile {
            timing: None,
            name: name.into(),
            classes: vec![class.into()],
            weights: Weights::EQUAL,
            rules: Rules::default(),
            sites,
            distances: Distances::EuclideanRounded,
            carriers: vec![carrier],
            cars,
        }
    }
}
