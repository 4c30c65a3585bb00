//! An event queue that knows nothing of the model.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::scenario::Time;

/// Events of one instant come in their own order, so the order of scheduling never matters.
#[derive(Clone)]
pub struct Agenda<E> {
    queue: BinaryHeap<Reverse<(Time, E)>>,
    now: Time,
}

impl<E: Ord> Agenda<E> {
    pub fn new() -> Self {
        Self { queue: BinaryHeap::new(), now: 0 }
    }

    pub fn now(&self) -> Time {
        self.now
    }

    /// An event that is overdue happens at once.
    pub fn schedule(&mut self, at: Time, event: E) {
        self.queue.push(Reverse((at.max(self.now), event)));
    }

    pub fn retain(&mut self, keep: impl Fn(&E) -> bool) {
        self.queue.retain(|Reverse((_, event))| keep(event));
    }

    /// As [`Self::advance`], if the next event comes before this one would at a time.
    pub fn advance_before(&mut self, time: Time, limit: &E) -> Option<E> {
        self.queue.peek().filter(|Reverse((at, event))| (*at, event) < (time, limit))?;
        self.advance()
    }

    /// Moves the clock to the next event and returns it.
    pub fn advance(&mut self) -> Option<E> {
        let Reverse((at, event)) = self.queue.pop()?;
        self.now = at;
        Some(event)
    }
}
