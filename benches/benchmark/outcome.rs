//! How a step of a benchmark ends. Errors are only ever printed.

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
