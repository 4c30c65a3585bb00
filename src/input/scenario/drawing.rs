//! Cuts the listed orders into the whole weeks that `demand.draw_weeks` draws from.

use chrono::Datelike;

use super::horizon::{Horizon, busy_period};
use super::orders::Listed;
use super::schema::ScenarioFile;
use crate::input::rules::Faults;
use crate::input::{Problems, limits};
use crate::scenario::weeks::Weeks;
use crate::scenario::{Date, Order};
use crate::words::counted;

const KEY: &str = "demand.draw_weeks";
/// With one week, all replications would be the same.
const FEWEST_WEEKS: usize = 2;
/// Fewer seldom hold a really busy one.
const AMPLE_WEEKS: usize = 6;

/// The whole weeks of a history as a horizon. The cars that are not ready within it are dropped.
pub fn whole_weeks(
    listed: &mut Vec<Listed>,
    file: &ScenarioFile,
    faults: &mut Faults,
    problems: &mut Problems,
) -> Option<Horizon> {
    let [first, last] = busy_period(listed)?;
    // Cars from before a start within the history are opening stock, and no week's work.
    let start = file.horizon.start.filter(|start| (first..=last).contains(start)).unwrap_or(first);
    let day_of = |order: &Listed| (order.ready_at.date() - start.0).num_days();
    let weeks = count_weeks(listed, start, last);
    if weeks < FEWEST_WEEKS {
        let mend = "list more orders, or set this to \"never\" and generate cars with per_day";
        faults.add(KEY, format!("needs {FEWEST_WEEKS} whole weeks of orders, and there {}; {mend}", are(weeks)));
        return None;
    }
    if weeks < AMPLE_WEEKS {
        problems.notice(format!(
            "The cars are drawn from only {} of orders. That is too short to show how busy a week can get, and the \
             intervals are wide. List {AMPLE_WEEKS} weeks or more.",
            counted(weeks, "week")
        ));
    }
    listed.retain(|order| (0..7 * weeks as i64).contains(&day_of(order)));
    Some(Horizon { start, warmup_days: 0, days: 7 * weeks })
}

/// The orders are on the clock of `history`. None if a run could draw too many of them.
pub fn cut(orders: Vec<Order>, history: &Horizon, run: &Horizon, faults: &mut Faults) -> Option<Weeks> {
    let weeks = Weeks::new(history.start, history.days / 7, orders);
    let is_within_limit = weeks.most_cars(run.warmup_days + run.days) <= limits::CARS;
    faults.unless(
        is_within_limit,
        KEY,
        format!("could draw more than the limit of {} cars; lower horizon.days", limits::CARS),
    );
    is_within_limit.then_some(weeks)
}

fn are(weeks: usize) -> &'static str {
    if weeks == 0 { "is none" } else { "is one" }
}

/// A last week is whole if it lacks only weekdays on which no car is ever ready, such as a weekend.
fn count_weeks(listed: &[Listed], start: Date, last: Date) -> usize {
    let mut has_cars = [false; 7];
    listed.iter().for_each(|order| has_cars[order.ready_at.weekday().num_days_from_monday() as usize] = true);
    let days = (last.0 - start.0).num_days() as usize + 1;
    let is_last_whole = (days..days.next_multiple_of(7)).all(|day| !has_cars[start.plus(day).weekday() as usize]);
    if is_last_whole { days.div_ceil(7) } else { days / 7 }
}
