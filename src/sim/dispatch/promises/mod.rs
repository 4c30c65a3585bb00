mod calendar;
mod memory;
mod past_trip;
