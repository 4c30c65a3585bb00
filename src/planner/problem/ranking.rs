//! Each lane's cars in the order of their worth, laid out as bits, so that a scan can pass over
//! 64 cars at a time that are on a route already or too large.

use std::ops::Range;

use crate::model::MAX_CLASSES;
use crate::planner::limits::Room;

/// A car of the queue.
#[derive(Clone, Copy, Default)]
pub struct Ranked {
    /// Its kind's place among the problem's.
    pub kind: usize,
    pub worth: f64,
}

/// What the ranking needs to know of a car.
pub struct Entry {
    pub car: Ranked,
    pub place: usize,
    pub class: u8,
    pub kg: f64,
}

#[derive(Default)]
pub struct Ranking {
    /// By bit. Each lane begins a new word.
    cars: Vec<Ranked>,
    /// For each place of the queue.
    bit_of: Vec<usize>,
    /// For each word and class, the bits of the cars of that class.
    classes: Vec<[u64; MAX_CLASSES]>,
    lanes: Vec<RankedLane>,
}

struct RankedLane {
    words: Range<usize>,
    /// Each class that it has, with the weight of its lightest car of that class.
    lightest: Vec<(u8, f64)>,
}

/// One bit for each car of a ranking, which is set while the car is on no route.
#[derive(Clone)]
pub struct Waiting(Vec<u64>);

impl Ranking {
    /// `lanes` has each lane's cars. Those of equal worth stay in that order.
    pub fn new(lanes: impl Iterator<Item = Vec<Entry>>, places: usize) -> Self {
        let mut ranking = Self { bit_of: vec![0; places], ..Self::default() };
        lanes.for_each(|entries| ranking.add_lane(entries));
        ranking
    }

    fn add_lane(&mut self, mut entries: Vec<Entry>) {
        entries.sort_by(|a, b| b.car.worth.total_cmp(&a.car.worth));
        let words = self.classes.len()..self.classes.len() + entries.len().div_ceil(64);
        self.classes.resize(words.end, [0; MAX_CLASSES]);
        self.cars.resize(64 * words.end, Ranked::default());
        let mut lightest: Vec<(u8, f64)> = Vec::new();
        for (bit, Entry { car, place, class, kg }) in (64 * words.start..).zip(entries) {
            (self.cars[bit], self.bit_of[place]) = (car, bit);
            self.classes[bit / 64][usize::from(class)] |= 1 << (bit % 64);
            match lightest.iter_mut().find(|known| known.0 == class) {
                Some(known) => known.1 = known.1.min(kg),
                None => lightest.push((class, kg)),
            }
        }
        self.lanes.push(RankedLane { words, lightest });
    }

    pub fn all_waiting(&self) -> Waiting {
        Waiting(self.classes.iter().map(|classes| classes.iter().fold(0, |all, class| all | class)).collect())
    }

    /// Notes that the car at a place of the queue has got on or off. An empty ranking has nothing to note.
    #[inline]
    pub fn toggle(&self, waiting: &mut Waiting, place: usize) {
        if let Some(bit) = self.bit_of.get(place) {
            waiting.0[bit / 64] ^= 1 << (bit % 64);
        }
    }

    #[inline]
    pub fn cursor<'r>(&'r self, waiting: &'r Waiting, lane: usize) -> Cursor<'r> {
        let lane = &self.lanes[lane];
        Cursor { ranking: self, waiting, lane, word: lane.words.start, left: waiting.0[lane.words.start] }
    }
}

/// Goes through a lane's waiting cars, best first.
pub struct Cursor<'r> {
    ranking: &'r Ranking,
    waiting: &'r Waiting,
    lane: &'r RankedLane,
    word: usize,
    /// Of that word, the bits that are still to come.
    left: u64,
}

impl Cursor<'_> {
    /// The next car of a class of which some car fits. It may itself be too heavy.
    #[inline]
    pub fn next_within(&mut self, free: Room, spare_kg: f64) -> Option<Ranked> {
        let (classes, lane) = (&self.ranking.classes, self.lane);
        let fitting =
            || lane.lightest.iter().filter(|&&(class, kg)| kg <= spare_kg && free.fits(Room::of_class(class)));
        fitting().next()?;
        self.next_of(|word| fitting().fold(0, |mask, &(class, _)| mask | classes[word][usize::from(class)]))
    }

    #[inline]
    fn next_of(&mut self, mask: impl Fn(usize) -> u64) -> Option<Ranked> {
        while self.left == 0 || self.left & mask(self.word) == 0 {
            if self.word + 1 == self.lane.words.end {
                return None;
            }
            self.word += 1;
            self.left = self.waiting.0[self.word];
        }
        let bit = (self.left & mask(self.word)).trailing_zeros();
        self.left &= (u64::MAX << bit) << 1;
        Some(self.ranking.cars[64 * self.word + bit as usize])
    }
}

impl Iterator for Cursor<'_> {
    type Item = Ranked;

    #[inline]
    fn next(&mut self) -> Option<Ranked> {
        self.next_of(|_| u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cursor_gives_the_waiting_cars_by_worth_across_words_and_skips_what_cannot_fit() {
        // Car n is worth n. Every fiftieth is small, and weighs 1 where the others weigh 2.
        let entry = |place: usize| {
            let class = u8::from(!place.is_multiple_of(50));
            Entry { car: Ranked { kind: place, worth: place as f64 }, place, class, kg: f64::from(1 + class) }
        };
        let ranking = Ranking::new(std::iter::once((0..200).map(entry).collect()), 200);
        let mut waiting = ranking.all_waiting();
        (70..199).for_each(|place| ranking.toggle(&mut waiting, place));
        ranking.toggle(&mut waiting, 150);
        let best: Vec<usize> = ranking.cursor(&waiting, 0).map(|car| car.kind).take(4).collect();
        assert_eq!(best, [199, 150, 69, 68]);
        for (free, spare_kg) in [(Room::of_class(0), 9.0), (Room::of_class(1), 1.5)] {
            let mut cursor = ranking.cursor(&waiting, 0);
            let small: Vec<usize> = std::iter::from_fn(|| Some(cursor.next_within(free, spare_kg)?.kind)).collect();
            assert_eq!(small, [150, 50, 0]);
        }
    }
}
