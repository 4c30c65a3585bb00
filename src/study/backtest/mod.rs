//! History beside a replay of the same cars.

mod costs;
mod groups;
mod measure;
mod past;
mod regression;
mod support;
mod times;
mod trips;
mod weekdays;
