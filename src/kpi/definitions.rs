//! Each KPI, defined once: its name, label, unit, meaning and formula.

use super::cars::Cars;
use super::ledger::Ledger;
use super::spans::Span;
use super::trend::Trend;
use super::units::{Unit, ratio};
use crate::model::Demand;
use crate::sim::DayRecord;

pub(super) struct Definition {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: Unit,
    pub meaning: &'static str,
    /// It is given the kind of demand that the KPI is about, if not all cars.
    pub formula: fn(&Ledger, Option<Demand>) -> Option<f64>,
}

/// Makes the enum and its definitions from one table, so that the two cannot drift apart.
macro_rules! kpis {
    ($($kpi:ident $(($cars:ident))? = $name:literal, $label:literal, $unit:ident, $meaning:literal, $formula:expr;)*) => {
        /// A key figure of a run. One that holds [`Cars`] is also given for each kind of demand.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Kpi {
            $($kpi $(($cars))?,)*
        }

        impl Kpi {
            /// Each KPI once, for all cars.
            pub const OVERALL: &[Self] = &[$(Self::$kpi $(($cars::All))?,)*];

            pub(super) fn definition(self) -> Definition {
                match self {
                    $(Self::$kpi { .. } => Definition {
                        name: $name, label: $label, unit: Unit::$unit, meaning: $meaning, formula: $formula,
                    },)*
                }
            }

            pub fn cars(self) -> Cars {
                match self {
                    $($(Self::$kpi(cars @ ($cars::Outbound | $cars::Transfer)) => cars,)?)*
                    _ => Cars::All,
                }
            }

            /// The same KPI for other cars. None if it is not given for those.
            pub fn of(self, cars: Cars) -> Option<Self> {
                match self {
                    $($(Self::$kpi($cars::All | $cars::Outbound | $cars::Transfer) => Some(Self::$kpi(cars)),)?)*
                    _ => (cars == Cars::All).then_some(self),
                }
            }
        }
    };
}

kpis! {
    CarsCreated(Cars) = "cars_created", "Cars created", Count,
        "Cars that became ready.",
        |run, demand| count(run.service_of(demand).created);
    CarsCarried(Cars) = "cars_carried", "Cars carried", Count,
        "Cars on the trips dispatched, and those given to subcontractors.",
        |run, demand| count(run.service_of(demand).carried());
    CarsWaiting(Cars) = "cars_waiting", "Cars waiting at the end", Count,
        "Cars that are ready and on no trip when the last day ends.",
        |run, demand| count(run.service_of(demand).waiting);
    OnTimeRate(Cars) = "on_time_rate", "On time", Rate,
        "Of the cars whose promise falls in the measured days, those delivered by it. One that still waits is late.",
        |run, demand| run.service_of(demand).on_time_rate();
    LeadTimeMeanDays(Cars) = "lead_time_mean_days", "Mean lead time", Days,
        "From ready to delivered, for the cars carried.",
        |run, demand| run.service_of(demand).mean_lead_days();
    LeadTimeP95Days(Cars) = "lead_time_p95_days", "95th-percentile lead time", Days,
        "The lead time that 95% of the cars carried stay within.",
        |run, demand| run.service_of(demand).p95_lead_days();
    WaitMeanDays(Cars) = "wait_mean_days", "Mean wait", Days,
        "From ready to the dispatch of its trip, for the cars carried.",
        |run, demand| run.service_of(demand).mean_wait_days();
    OldestWaitingDays(Cars) = "oldest_waiting_days", "Oldest waiting car", Days,
        "How long the longest-waiting car has waited at the end.",
        |run, demand| run.service_of(demand).oldest_waiting_days();
    BacklogMean(Cars) = "backlog_mean", "Mean backlog", Number,
        "Cars on no trip at a day's end, on average.",
        |run, demand| ratio(run.backlog(demand).iter().sum(), run.scenario.days as f64);
    BacklogTrend(Cars) = "backlog_trend", "Backlog trend", Number,
        "Cars a day by which the backlog rises, from a line fitted through it.",
        |run, demand| Trend::fit(&run.backlog(demand)).map(|trend| trend.per_day);
    BacklogGrowing(Cars) = "backlog_growing", "Backlog growing", Flag,
        "Whether the backlog, or that of either demand, trends clearly upward or runs away at the end, beyond what seasons and peaks explain. If so, the averages describe no steady state.",
        |run, demand| {
            let parts = if demand.is_none() { Demand::BOTH.map(Some) } else { [demand; 2] };
            Some(parts.into_iter().chain([demand]).any(|part| run.growth(part).is_some()).into())
        };
    Trips = "trips", "Trips", Count,
        "Trips dispatched. Each counts whole, even if it ends after the last day.",
        |run, _| count(run.measured.all.trips);
    StopsPerTrip = "stops_per_trip", "Stops per trip", Number,
        "Calls after the start, apart from the end of a round trip, on average.",
        |run, _| ratio(run.measured.all.stops as f64, run.measured.all.trips as f64);
    Km = "km", "Distance", Km,
        "Driven on the trips dispatched.",
        |run, _| Some(run.measured.all.km);
    EmptyKm = "empty_km", "Empty distance", Km,
        "Driven with no car on board.",
        |run, _| Some(run.measured.all.empty_km);
    EmptyRate = "empty_rate", "Empty running", Rate,
        "Empty distance over distance. A long detour with one car lowers it, so read it with distance per car.",
        |run, _| ratio(run.measured.all.empty_km, run.measured.all.km);
    LoadFactor = "load_factor", "Load factor", Rate,
        "Car-km on board over slot-km driven.",
        |run, _| ratio(run.measured.all.car_km, run.measured.all.slot_km);
    KmPerCar = "km_per_car", "Distance per car", Km,
        "Distance over the cars on those trips.",
        |run, _| ratio(run.measured.all.km, run.measured.all.cars as f64);
    DirectCarKmPerKm = "direct_car_km_per_km", "Useful car-km per km", Number,
        "The cars' direct distances from origin to destination, per km driven. Detours do not raise it.",
        |run, _| ratio(run.measured.all.direct_km, run.measured.all.km);
    Moves = "moves", "Moves", Count,
        "Cars taken off and put on again at a stop, to reach others behind them.",
        |run, _| count(run.measured.all.moves);
    MovesPer100Cars = "moves_per_100_cars", "Moves per 100 cars", Number,
        "Moves over cars carried, times 100.",
        |run, _| ratio(100.0 * run.measured.all.moves as f64, run.measured.all.cars as f64);
    TripsWithMovesRate = "trips_with_moves_rate", "Trips with a move", Rate,
        "The share of the trips on which some car is in the way of another.",
        |run, _| ratio(run.measured.all.trips_with_moves as f64, run.measured.all.trips as f64);
    Carriers = "carriers", "Carriers owned", Number,
        "In service, on average.",
        |run, _| ratio(run.measured.carrier_days as f64, run.scenario.days as f64);
    Utilisation = "utilisation", "Fleet utilisation", Rate,
        "The share of the owned carriers' time that is spent on trips, rests included.",
        |run, _| run.measured.utilisation();
    Cost = "cost", "Total cost", Money,
        "The costs of all trips and subcontractors, plus the daily cost of the whole owned fleet. The planner's weights play no part.",
        |run, _| Some(run.measured.cost());
    CostPerCar = "cost_per_car", "Cost per car", Money,
        "Total cost over cars carried.",
        |run, _| ratio(run.measured.cost(), run.measured.cars() as f64);
    DistanceCost = "distance_cost", "Cost of driving", Money,
        "The owned carriers' km, each at their cost per km.",
        |run, _| Some(run.measured.owned.charges.distance);
    StopCost = "stop_cost", "Cost of stops", Money,
        "The owned carriers' stops, each at their cost per stop.",
        |run, _| Some(run.measured.owned.charges.stops);
    TripCost = "trip_cost", "Cost of starting trips", Money,
        "The owned carriers' trips, each at their cost per trip.",
        |run, _| Some(run.measured.owned.charges.trips);
    OwnershipCost = "ownership_cost", "Cost of owning the fleet", Money,
        "The daily costs of all owned carriers, used or not, summed over the days.",
        |run, _| Some(run.measured.ownership_cost);
    MoveCost = "move_cost", "Cost of moves", Money,
        "The owned carriers' moves, each at their cost per move.",
        |run, _| Some(run.measured.owned.charges.moves);
    HiredCost = "hired_cost", "Cost of hired carriers", Money,
        "All costs of their trips.",
        |run, _| Some(run.measured.hired.cost());
    HourCost = "hour_cost", "Cost of hours", Money,
        "The owned carriers' paid hours, each at their cost per hour.",
        |run, _| Some(run.measured.owned.charges.hours);
    NightOutCost = "night_out_cost", "Cost of nights out", Money,
        "The owned carriers' nights out, each at their cost per night out.",
        |run, _| Some(run.measured.owned.charges.nights);
    SubcontractedCost = "subcontracted_cost", "Cost of subcontractors", Money,
        "Their prices for the cars given to them, and their charges for promised cars that they did not get.",
        |run, _| Some(run.measured.given.cost());
    LateCost(Cars) = "late_cost", "Cost of late cars", Money,
        "The scenario's late costs, for the cars whose promise falls in the measured days. It is no part of the total cost.",
        |run, demand| Some(run.service_of(demand).late_cost);
    HoldingCost(Cars) = "holding_cost", "Cost of holding cars", Money,
        "The scenario's holding cost, for the lead times of the cars carried. It is no part of the total cost.",
        |run, demand| Some(run.service_of(demand).holding_cost);
    FullCost = "full_cost", "Total cost with lateness and holding", Money,
        "The total cost, plus the costs of late cars and of holding cars. Studies find what is cheapest by this.",
        |run, _| Some(run.full_cost());
    FullCostPerCar = "full_cost_per_car", "Cost per car with lateness and holding", Money,
        "That over cars carried.",
        |run, _| ratio(run.full_cost(), run.measured.cars() as f64);
    Revenue = "revenue", "Revenue", Money,
        "The prices of the cars carried.",
        |run, _| run.service.revenue();
    Margin = "margin", "Margin", Money,
        "Revenue less total cost.",
        |run, _| run.service.margin(run.measured.cost());
    HiredTrips = "hired_trips", "Hired trips", Count,
        "Trips by hired carriers.",
        |run, _| count(run.measured.hired.trips);
    HiredCars = "hired_cars", "Cars on hired carriers", Count,
        "Cars carried on those trips.",
        |run, _| count(run.measured.hired.cars);
    HiredKm = "hired_km", "Hired distance", Km,
        "Driven on those trips.",
        |run, _| Some(run.measured.hired.km);
    SubcontractedCars = "subcontracted_cars", "Cars given to subcontractors", Count,
        "They count in the costs and the service, but not in the trips and distances.",
        |run, _| count(run.measured.given.cars);
    Co2Kg = "co2_kg", "CO2e, tank to wheel", Kg,
        "Each carrier's distance times its factor per km, which may follow the load, and the subcontractors' tonne-km times theirs. Making the fuel is not included.",
        |run, _| Some(run.measured.co2().tank_to_wheel);
    Co2WtwKg = "co2_wtw_kg", "CO2e, well to wheel", Kg,
        "The same with making and delivering the fuel or the electricity.",
        |run, _| Some(run.measured.co2().well_to_wheel);
    TonneKm = "tonne_km", "Tonne-km", Number,
        "The weight of each car carried, times its direct distance. A car without a weight counts as 1.5 tonnes.",
        |run, _| Some(run.service.tonne_km);
    Breakdowns = "breakdowns", "Breakdowns", Count,
        "On the trips dispatched.",
        |run, _| count(run.measured.all.breakdowns);
    OverlongTrips = "overlong_trips", "Trips over their hours", Count,
        "Trips that took longer than max_trip_hours, through traffic or breakdowns.",
        |run, _| count(run.measured.all.overlong_trips);
    YardDaysOver = "yard_days_over", "Days with a yard overfull", Count,
        "Days at whose end more cars stand at some site than its yard holds. A car stands there until its carrier leaves with it.",
        |run, _| count(measured_days(run).filter(|day| !day.overfull_yards.is_empty()).count());
    YardCarDaysOver = "yard_car_days_over", "Car-days over yard capacity", Count,
        "The cars too many at each day's end, summed over days and sites.",
        |run, _| count(measured_days(run).map(DayRecord::cars_over_yards).sum());
    YardPeakCarsOver = "yard_peak_cars_over", "Most cars over yard capacity", Count,
        "The cars too many on the worst day.",
        |run, _| count(measured_days(run).map(DayRecord::cars_over_yards).max().unwrap_or(0));
    CarsStranded = "cars_stranded", "Cars that no carrier can take", Count,
        "Waiting cars that fit no slot or payload, lie beyond the trip limits, or have no carrier for their demand.",
        |run, _| count(run.obstacles.cars());
    OnTimeCeiling(Cars) = "on_time_ceiling", "On time at best", Rate,
        "The on-time rate if each late car had left alone, on a direct trip, at its first dispatch. No fleet does better.",
        |run, demand| run.on_time_ceiling(demand);
    WorstWeekOnTimeRate(Cars) = "worst_week_on_time_rate", "On time in the worst week", Rate,
        "The lowest on-time rate of any week, by the cars' promises. A first or last week of under four days joins its neighbour.",
        |run, demand| run.worst_on_time_rate(Span::Week, demand);
    WorstMonthOnTimeRate(Cars) = "worst_month_on_time_rate", "On time in the worst month", Rate,
        "The same for months, of which one of under 15 days joins its neighbour.",
        |run, demand| run.worst_on_time_rate(Span::Month, demand);
    NightsOut = "nights_out", "Nights out", Count,
        "Daily rests away from home, on trips and between them. Each further day of a long rest is another.",
        |run, _| count(run.measured.all.nights_out);
    PaidHours = "paid_hours", "Paid hours", Number,
        "The trips' time, less their daily and weekly rests.",
        |run, _| Some(run.measured.all.paid_hours);
    DrivesHome = "drives_home", "Empty drives home", Count,
        "By carriers that roam. They are not counted as trips, but their km, hours and costs are in all the figures.",
        |run, _| count(run.measured.all.drives_home);
    LateReturns = "late_returns", "Late returns home", Count,
        "The times that a carrier came home after its home_by, through traffic or breakdowns.",
        |run, _| count(run.measured.all.late_returns);
}

fn count(count: usize) -> Option<f64> {
    Some(count as f64)
}

fn measured_days<'l>(ledger: &Ledger<'l>) -> std::slice::Iter<'l, DayRecord> {
    ledger.records.days[ledger.scenario.warmup_days..].iter()
}
