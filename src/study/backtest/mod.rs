//! History beside a replay of the same cars.

mod groups;
mod measure;
mod past;
