//! Each lane's cars in the order of their worth, laid out as bits, so that a scan can pass over
//! 64 cars at a time that are on a route already or too large.

use std::ops::Range;

use crate::model::MAX_CLASSES;
use crate::planner::limits::Room;

/// A car of the queue.
#[derive(Clone, Copy)]
pub struct Ranked {
    /// Its kind's place among the problem's.
    pub kind: usize,
    pub worth: f64,
    pub need: Room,
    pub kg: f64,
    pub class: u8,
    /// Whether no car of its lane and class weighs less.
    pub is_lightest: bool,
}

#[derive(Default)]
pub struct Ranking {
    /// Lane by lane, best first.
    cars: Vec<Ranked>,
    /// For each place of the queue.
    bits: Vec<Bit>,
    /// Each lane begins a new one.
    words: Vec<Word>,
    lanes: Vec<RankedLane>,
}

/// Where a car is noted.
#[derive(Clone, Copy, Default)]
struct Bit {
    lane: u32,
    word: u32,
    mask: u64,
    worth: f64,
}

/// Up to 64 cars of one lane.
struct Word {
    first_car: usize,
    /// For each class, the bits of its cars.
    classes: [u64; MAX_CLASSES],
}

struct RankedLane {
    words: Range<usize>,
    /// One bit for each class that it has.
    classes: u8,
}

/// The cars of a ranking that are on no route.
#[derive(Clone)]
pub struct Waiting {
    words: Vec<u64>,
    /// For each lane, and then an empty one that stands for all pairs of sites without a lane.
    heads: Vec<Head>,
}

/// A lane's waiting cars in brief.
#[derive(Clone, Copy)]
pub struct Head {
    /// Of the best: minus infinity if none waits.
    pub worth: f64,
    pub cars: usize,
}

impl Waiting {
    /// A lane beyond the last has no cars.
    #[inline]
    pub fn head(&self, lane: usize) -> Head {
        self.heads[lane.min(self.heads.len() - 1)]
    }
}

impl Ranking {
    pub fn new(places: usize) -> Self {
        Self { bits: vec![Bit::default(); places], ..Self::default() }
    }

    /// Takes the next lane's cars, each with its place in the queue. Those of equal worth stay in that order.
    pub fn add_lane(&mut self, cars: &mut [(usize, Ranked)]) {
        cars.sort_by(|a, b| b.1.worth.total_cmp(&a.1.worth));
        let mut lightest = [f64::INFINITY; MAX_CLASSES];
        let (lane, first_word, mut classes) = (self.lanes.len() as u32, self.words.len(), 0);
        for (_, car) in cars.iter() {
            let class = usize::from(car.class);
            lightest[class] = lightest[class].min(car.kg);
            classes |= 1 << class;
        }
        for chunk in cars.chunks(64) {
            let mut word = Word { first_car: self.cars.len(), classes: [0; MAX_CLASSES] };
            for (bit, &(place, car)) in chunk.iter().enumerate() {
                let class = usize::from(car.class);
                word.classes[class] |= 1 << bit;
                self.bits[place] = Bit { lane, word: self.words.len() as u32, mask: 1 << bit, worth: car.worth };
                self.cars.push(Ranked { is_lightest: car.kg == lightest[class], ..car });
            }
            self.words.push(word);
        }
        self.lanes.push(RankedLane { words: first_word..self.words.len(), classes });
    }

    pub fn all_waiting(&self) -> Waiting {
        let words: Vec<u64> = self.words.iter().map(|word| word.cars_of(u8::MAX)).collect();
        let head = |lane: &RankedLane| Head {
            worth: self.cars[self.words[lane.words.start].first_car].worth,
            cars: words[lane.words.clone()].iter().map(|word| word.count_ones() as usize).sum(),
        };
        let heads = self.lanes.iter().map(head).chain([Head { worth: f64::NEG_INFINITY, cars: 0 }]).collect();
        Waiting { words, heads }
    }

    /// Notes that the car at a place of the queue has got on.
    #[inline]
    pub fn take(&self, waiting: &mut Waiting, place: usize) {
        let Bit { lane, word, mask, .. } = self.bits[place];
        waiting.words[word as usize] &= !mask;
        let head = &mut waiting.heads[lane as usize];
        head.cars -= 1;
        if head.cars == 0 {
            head.worth = f64::NEG_INFINITY;
            return;
        }
        let mut word = self.lanes[lane as usize].words.start;
        while waiting.words[word] == 0 {
            word += 1;
        }
        head.worth = self.cars[self.words[word].first_car + waiting.words[word].trailing_zeros() as usize].worth;
    }

    /// Notes that it has got off.
    #[inline]
    pub fn put_back(&self, waiting: &mut Waiting, place: usize) {
        let Bit { lane, word, mask, worth } = self.bits[place];
        waiting.words[word as usize] |= mask;
        let head = &mut waiting.heads[lane as usize];
        head.cars += 1;
        head.worth = if worth > head.worth { worth } else { head.worth };
    }

    #[inline]
    pub fn cursor<'r>(&'r self, waiting: &'r Waiting, lane: usize) -> Cursor<'r> {
        let RankedLane { ref words, classes } = self.lanes[lane];
        Cursor { ranking: self, waiting, words: words.clone(), classes, left: waiting.words[words.start] }
    }
}

impl Word {
    fn cars_of(&self, classes: u8) -> u64 {
        let wanted = (0..MAX_CLASSES).filter(|class| classes >> class & 1 == 1);
        wanted.fold(0, |cars, class| cars | self.classes[class])
    }
}

/// Goes through a lane's waiting cars, best first.
pub struct Cursor<'r> {
    ranking: &'r Ranking,
    waiting: &'r Waiting,
    /// The present word and those after it.
    words: Range<usize>,
    /// One bit for each class that is still wanted.
    classes: u8,
    /// Of the present word, the bits that are still to come.
    left: u64,
}

impl Cursor<'_> {
    /// Gives no more cars of this class.
    #[inline]
    pub fn pass_over(&mut self, class: u8) {
        self.classes &= !(1 << class);
        self.left &= !self.ranking.words[self.words.start].classes[usize::from(class)];
    }
}

impl<'r> Iterator for Cursor<'r> {
    type Item = &'r Ranked;

    #[inline]
    fn next(&mut self) -> Option<&'r Ranked> {
        let words = &self.ranking.words;
        while self.left == 0 {
            if self.words.start + 1 == self.words.end || self.classes == 0 {
                return None;
            }
            self.words.start += 1;
            self.left = self.waiting.words[self.words.start] & words[self.words.start].cars_of(self.classes);
        }
        let bit = self.left.trailing_zeros() as usize;
        self.left &= self.left - 1;
        Some(&self.ranking.cars[words[self.words.start].first_car + bit])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Car n is worth n, and every fiftieth is small. The first 70 wait, and so do 150 and 199.
    fn lane_of_200() -> (Ranking, Waiting) {
        let car = |place: usize| {
            let class = u8::from(!place.is_multiple_of(50));
            let (need, worth) = (Room::of_class(class), place as f64);
            (place, Ranked { kind: place, worth, need, kg: worth, class, is_lightest: false })
        };
        let mut ranking = Ranking::new(200);
        ranking.add_lane(&mut (0..200).map(car).collect::<Vec<_>>());
        let mut waiting = ranking.all_waiting();
        (70..199).for_each(|place| ranking.take(&mut waiting, place));
        ranking.put_back(&mut waiting, 150);
        (ranking, waiting)
    }

    #[test]
    fn a_cursor_gives_the_waiting_cars_by_worth_across_words_and_skips_what_cannot_fit() {
        let (ranking, waiting) = lane_of_200();
        let best: Vec<usize> = ranking.cursor(&waiting, 0).map(|car| car.kind).take(4).collect();
        assert_eq!(best, [199, 150, 69, 68]);
        let lightest = ranking.cursor(&waiting, 0).filter(|car| car.is_lightest);
        assert_eq!(lightest.map(|car| car.kind).collect::<Vec<_>>(), [1, 0]);
        let mut cursor = ranking.cursor(&waiting, 0);
        cursor.pass_over(1);
        assert_eq!(cursor.map(|car| car.kind).collect::<Vec<_>>(), [150, 50, 0]);
    }

    #[test]
    fn a_lanes_head_follows_the_cars_that_get_on_and_off() {
        let (ranking, mut waiting) = lane_of_200();
        let head = |waiting: &Waiting, lane| (waiting.head(lane).worth, waiting.head(lane).cars);
        assert_eq!(head(&waiting, 0), (199.0, 72));
        [199, 150].into_iter().for_each(|place| ranking.take(&mut waiting, place));
        assert_eq!(head(&waiting, 0), (69.0, 70));
        ranking.put_back(&mut waiting, 100);
        assert_eq!(head(&waiting, 0), (100.0, 71));
        assert_eq!(head(&waiting, usize::MAX), (f64::NEG_INFINITY, 0));
    }
}
