mod calendar;
mod direct;
mod levels;
mod memory;
mod past_trip;
mod pressure;
