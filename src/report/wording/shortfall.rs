//! Why a fleet sizing has no answer, and the mend.

use crate::kpi::{Cars, Unit};
use crate::scenario::policy::Dispatching;
use crate::study::finding::shortfall::{Cover, FewPromises, Mend, Reached, Shortfall};
use crate::words::{counted, grouped};

/// "car", "outbound car" or "transfer car".
pub fn noun(cars: Cars) -> String {
    cars.demand().map_or("car".into(), |demand| format!("{} car", demand.name()))
}

/// It follows a colon.
pub fn reason(shortfall: &Shortfall, dispatch: Dispatching) -> String {
    let is_by_promises = dispatch == Dispatching::Promises;
    match shortfall {
        Shortfall::Unjudged { cars, mend } => {
            format!("no {}'s promise falls in the measured days. {}", noun(*cars), to_judge(mend))
        }
        Shortfall::CutShort => "none had yet when the study ended. Give it more time.".into(),
        Shortfall::Stranded(obstacle) => format!("some cars can never be carried, as {obstacle}"),
        Shortfall::PromiseTooShort { cars, ceiling } => format!(
            "the promise is shorter than the wait for a dispatch and the drive. Even with a direct trip for each {}, \
             only {} would be on time. Lengthen the promise or dispatch more often.",
            noun(*cars),
            Unit::Rate.digits(*ceiling)
        ),
        Shortfall::GrowingBacklog { size } if is_by_promises => format!(
            "the backlog still grows with {size}, and more do not help. Lengthen the warm-up, or size another type."
        ),
        Shortfall::GrowingBacklog { size } => {
            format!(
                "the backlog still grows with {size}, and more do not help. Raise the urgency, or size another type."
            )
        }
        Shortfall::TooNear(reached) => {
            format!("{}, too near the target to be sure. Raise --replications.", on_time(reached))
        }
        Shortfall::Saturated(reached) if is_by_promises => format!(
            "{}, and more do not help: the late cars are held up on the road, or cost less late than on a trip of \
             their own. Raise policy.late_cost_scale, or lengthen the promise.",
            on_time(reached)
        ),
        Shortfall::Saturated(reached) => format!(
            "{}, and more do not help: the late cars wait for fuller loads or ride long routes. Raise the urgency, \
             lower operations.max_stops or set policy.expedite.",
            on_time(reached)
        ),
    }
}

pub fn few_promises(few: &FewPromises) -> String {
    let [due, later] = [few.due, few.later].map(|cars| grouped(cars as f64, 0));
    let mend = to_cover(&few.cover);
    format!("Only {due} of the cars are judged, as the promises of {later} fall after the measured days. {mend}")
}

fn on_time(Reached { size, cars, rate }: &Reached) -> String {
    format!("{} of the {}s are on time with {}", Unit::Rate.show(*rate, ""), noun(*cars), counted(*size, "carrier"))
}

fn to_judge(mend: &Mend) -> String {
    match mend {
        Mend::LongerWarmup(days) => format!("Set horizon.warmup_days = {days} or more."),
        Mend::LongerHorizon => "Raise horizon.days.".into(),
        Mend::CoverListed(cover) => to_cover(cover),
        Mend::EarlierHorizon => {
            "All fall before them: lower horizon.warmup_days, or set an earlier horizon.start.".into()
        }
        Mend::AddCars => "There are no cars: set demand.outbound.per_day, or list orders within the horizon.".into(),
    }
}

fn to_cover(Cover { days, last_promise }: &Cover) -> String {
    format!("Set horizon.days = {days} to reach the last promise, on {last_promise}.")
}
