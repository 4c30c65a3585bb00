//! The cheapest fleet by home and type, owned or hired, that meets a target for each kind of car.

mod search;
