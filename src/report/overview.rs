//! The table that the terminal shows of a result.

use super::figure::{Ends, Figure};
use super::hindsight::Comparison;
use super::results::Results;
use super::summary::{Finding, RunFinding};
use super::units::Units;
use super::wording::coping;
use crate::kpi::Cars::{self, All, Outbound, Transfer};
use crate::kpi::{COMPARED, Kpi, Unit};
use crate::study::finding::backtest::{BacktestFinding, Figures};
use crate::study::finding::compare::CompareFinding;
use crate::study::finding::design::TypeDesign;
use crate::study::finding::sizing::{Aim, Answer, SizingFinding, TypeCount};
use crate::study::finding::sweep::SweepFinding;
use crate::study::finding::{Means, telling};

type Row = Vec<String>;

pub struct Overview {
    pub rows: Vec<Row>,
    /// The first columns are text, and the rest numbers.
    pub text_columns: usize,
}

impl Overview {
    /// The error says what the result lacks.
    pub fn of(results: &Results) -> Result<Self, String> {
        let units = results.units();
        Ok(match &results.summary.finding {
            Finding::Run(finding) => Self { rows: run(finding, units), text_columns: 1 },
            Finding::Hindsight(finding) => Self { rows: hindsight(&finding.hindsight, units), text_columns: 1 },
            Finding::Compare(finding) => Self { rows: comparison(finding, units), text_columns: 1 },
            Finding::Sizing(finding) => Self { rows: sizing(finding, units), text_columns: 1 },
            Finding::Backtest(finding) => Self { rows: backtest(finding, units), text_columns: 1 },
            Finding::Design(finding) => {
                Self { rows: design(&finding.types, finding.sides().collect(), units), text_columns: 1 }
            }
            Finding::Brief(finding) => {
                Self { rows: design(&finding.types, finding.sides().into(), units), text_columns: 1 }
            }
            Finding::Quote(finding) => Self { rows: design(&[], finding.sides().into(), units), text_columns: 1 },
            Finding::Tomorrow(_) => Self { rows: tomorrow(results)?, text_columns: 3 },
            Finding::Sweep(finding) => Self { rows: sweep(finding, results)?, text_columns: finding.varied.len() },
        })
    }
}

fn row(heading: impl Into<String>, cells: impl IntoIterator<Item = impl Into<String>>) -> Row {
    std::iter::once(heading.into()).chain(cells.into_iter().map(Into::into)).collect()
}

/// Such as "387.45 ± 0.62".
fn with_reach(ends: Ends, unit: Unit) -> String {
    let mean = ends.mean.map_or("n/a".into(), |mean| unit.digits(mean));
    ends.reach(unit).map_or(mean.clone(), |reach| format!("{mean} {reach}"))
}

fn run(RunFinding { kpis, .. }: &RunFinding, units: Units) -> Vec<Row> {
    const BY_DEMAND: [fn(Cars) -> Kpi; 6] = [
        Kpi::CarsCreated,
        Kpi::CarsCarried,
        Kpi::CarsWaiting,
        Kpi::OnTimeRate,
        Kpi::LeadTimeMeanDays,
        Kpi::LeadTimeP95Days,
    ];
    const WHOLE: [Kpi; 11] = [
        Kpi::Cost,
        Kpi::CostPerCar,
        Kpi::Trips,
        Kpi::Km,
        Kpi::KmPerCar,
        Kpi::EmptyRate,
        Kpi::LoadFactor,
        Kpi::MovesPer100Cars,
        Kpi::TripsWithMovesRate,
        Kpi::Utilisation,
        Kpi::BacklogGrowing(All),
    ];
    const IF_ANY: [Kpi; 10] = [
        Kpi::SubcontractedCars,
        Kpi::SubcontractedCost,
        Kpi::LateCost(All),
        Kpi::HoldingCost(All),
        Kpi::FullCostPerCar,
        Kpi::HiredTrips,
        Kpi::HiredCost,
        Kpi::Breakdowns,
        Kpi::OverlongTrips,
        Kpi::YardDaysOver,
    ];
    let cell = |kpi: Kpi| with_reach(Ends::without_interval(kpis.number(kpi)), units.of(kpi));
    let mut rows = vec![row("", ["all", "outbound", "transfer"])];
    rows.extend(BY_DEMAND.map(|kpi_of| row(units.heading(kpi_of(All)), Cars::EACH.map(kpi_of).map(cell))));
    let floor = |kpi: Kpi| if kpi == Kpi::FullCostPerCar { kpis.number(Kpi::CostPerCar) } else { Some(0.0) };
    let present = IF_ANY.into_iter().filter(|&kpi| kpis.number(kpi) > floor(kpi));
    let earned = [Kpi::Revenue, Kpi::Margin].into_iter().filter(|&kpi| kpis.number(kpi).is_some());
    rows.extend(WHOLE.into_iter().chain(present).chain(earned).map(|kpi| row(units.heading(kpi), [cell(kpi)])));
    rows
}

fn hindsight(comparison: &Comparison, units: Units) -> Vec<Row> {
    let sides = comparison.sides();
    let cell = |figure: Option<f64>, unit: Unit| with_reach(Ends::without_interval(figure), unit);
    let heading = units.heading(Kpi::CostPerCar).replacen("Cost", "Trip cost", 1);
    let mut rows = vec![row("", sides.map(|(name, _)| name))];
    rows.push(row(heading, sides.map(|(_, side)| cell(side.trip_cost_per_car, Unit::Money))));
    for kpi in comparison.telling_kpis() {
        rows.push(row(units.heading(kpi), sides.map(|(_, side)| cell(side.kpis.number(kpi), units.of(kpi)))));
    }
    rows
}

/// The trips.
fn tomorrow(results: &Results) -> Result<Vec<Row>, String> {
    const MOST_ROWS: usize = 40;
    let (trips, distance) = (results.table("trips")?, results.units().distance());
    let figures = [
        ("cars", "Cars", Unit::Count),
        ("stops", "Stops", Unit::Count),
        ("km", "Distance", distance),
        ("cost", "Cost", Unit::Money),
    ];
    let mut rows = vec![row("Truck", ["From", "To"])];
    let [carriers, from, to] = ["carrier", "from", "to"].map(|column| trips.texts(column));
    rows.extend(carriers?.into_iter().zip(from?).zip(to?).map(|((carrier, from), to)| row(carrier, [from, to])));
    for (column, heading, unit) in figures {
        let cells = trips.numbers(column)?.into_iter().map(|figure| unit.digits(figure));
        rows.iter_mut()
            .zip([unit.after(heading, results.currency())].into_iter().chain(cells))
            .for_each(|(row, cell)| row.push(cell));
    }
    let more = rows.len().saturating_sub(MOST_ROWS + 1);
    rows.truncate(MOST_ROWS + 1);
    rows.extend((more > 0).then(|| vec![format!("and {more} more")]));
    Ok(rows)
}

fn backtest(finding: &BacktestFinding, units: Units) -> Vec<Row> {
    let sides = finding.sides();
    let cells =
        |kpi: Kpi| sides.iter().map(move |side| with_reach(Ends::without_interval(side.1.of(kpi)), units.of(kpi)));
    let mut rows = vec![row("", sides.iter().map(|side| side.0))];
    rows.extend(Figures::KPIS.map(|kpi| row(units.heading(kpi), cells(kpi))));
    rows
}

fn comparison(finding: &CompareFinding, units: Units) -> Vec<Row> {
    let mut rows = vec![row("Means ± 95%", finding.sides.keys())];
    for kpi in telling(COMPARED, &finding.kpis()) {
        let figures = finding.sides.values().map(|side| Figure::of_study(kpi, side.kpis.of(kpi), side.backlog_growing));
        rows.push(row(units.heading(kpi), figures.map(|figure| with_reach(figure.ends(), units.of(kpi)))));
    }
    rows
}

/// The sides are called "today" and "recommended".
fn design(types: &[TypeDesign], sides: Vec<(&str, &Means)>, units: Units) -> Vec<Row> {
    const SHOWN: [Kpi; 7] = [
        Kpi::FullCostPerCar,
        Kpi::CostPerCar,
        Kpi::SubcontractedCars,
        Kpi::OnTimeRate(Outbound),
        Kpi::OnTimeRate(Transfer),
        Kpi::KmPerCar,
        Kpi::Utilisation,
    ];
    let mut rows = vec![row("", sides.iter().map(|side| side.0))];
    for alike in types {
        let count = |name: &str| alike.recommended.filter(|_| name != "today").unwrap_or(alike.today).to_string();
        let kind =
            if alike.ids[0] == alike.home { "Carriers".into() } else { format!("Carriers “{}”", alike.ids[0]) };
        let heading = format!("{kind} at {}{}", alike.home, if alike.hired { ", hired" } else { "" });
        rows.push(row(heading, sides.iter().map(|side| count(side.0))));
    }
    for kpi in telling(SHOWN, &sides.iter().map(|side| &side.1.kpis).collect::<Vec<_>>()) {
        rows.push(row(
            units.heading(kpi),
            sides.iter().map(|side| with_reach(Ends::of(side.1.kpis.of(kpi)), units.of(kpi))),
        ));
    }
    rows
}

fn sizing(finding: &SizingFinding, units: Units) -> Vec<Row> {
    const SHOWN: [Kpi; 7] = [
        Kpi::OnTimeRate(All),
        Kpi::OnTimeRate(Outbound),
        Kpi::OnTimeRate(Transfer),
        Kpi::FullCost,
        Kpi::Cost,
        Kpi::CostPerCar,
        Kpi::Utilisation,
    ];
    let aim = finding.headline;
    let by_policy = |heading: &str, cell: &dyn Fn(&Answer) -> String| {
        row(heading, finding.answers.values().map(|answer| answer.as_ref().map_or("n/a".into(), cell)))
    };
    let mut rows = vec![row("", finding.answers.keys().map(|policy| policy.name()))];
    let heading = if aim == Aim::Fewest { "Fewest carriers" } else { "Carriers to own" };
    rows.push(by_policy(heading, &|answer| answer.choice(aim).size.to_string()));
    if finding.chosen().any(|(_, choice)| coping::range(choice.range).is_some()) {
        rows.push(by_policy("  within chance", &|answer| coping::range(answer.choice(aim).range).unwrap_or_default()));
    }
    if let Some((_, first)) = finding.chosen().next().filter(|(_, choice)| choice.types.len() > 1) {
        for (index, alike) in first.types.iter().enumerate() {
            let heading = format!("  {}", type_name(alike));
            rows.push(by_policy(&heading, &|answer| answer.choice(aim).types[index].count.to_string()));
        }
    }
    if finding.chosen().any(|(_, choice)| choice.hired_share > Some(0.0)) {
        rows.push(by_policy("Cars on hired trips", &|answer| Unit::Rate.show(answer.choice(aim).hired_share, "")));
    }
    for kpi in telling(SHOWN, &finding.chosen().map(|(_, choice)| &choice.kpis).collect::<Vec<_>>()) {
        let cell = |answer: &Answer| with_reach(Ends::of(answer.choice(aim).kpis.of(kpi)), units.of(kpi));
        rows.push(by_policy(&units.heading(kpi), &cell));
    }
    rows.push(match aim {
        Aim::Fewest => by_policy("Carriers at the lowest total cost", &|answer| answer.cheapest.size.to_string()),
        Aim::Cheapest => by_policy("Fewest that meet the target", &|answer| answer.fewest.size.to_string()),
    });
    rows
}

/// An entry's id, or for several the first and their home.
fn type_name(alike: &TypeCount) -> String {
    match &alike.ids[..] {
        [first, _, ..] => format!("like {first}, at {}", alike.home),
        only => only.concat(),
    }
}

fn sweep(finding: &SweepFinding, results: &Results) -> Result<Vec<Row>, String> {
    const MOST_ROWS: usize = 40;
    let curve = results.table("curve")?;
    let mut headings = finding.varied.clone();
    let mut columns = finding.varied.iter().map(|key| curve.shown(key)).collect::<Result<Vec<_>, _>>()?;
    for kpi in [finding.costs().per_car(), Kpi::OnTimeRate(All), Kpi::Utilisation, Kpi::BacklogGrowing(All)] {
        headings.push(kpi.heading(results.currency()));
        columns.push(curve.optional_numbers(kpi.name())?.into_iter().map(|mean| kpi.unit().show(mean, "")).collect());
    }
    if let Ok(verdicts) = curve.texts("verdict") {
        headings.push("Verdict".into());
        columns.push(verdicts.into_iter().map(|name| coping::of_column(name).unwrap_or(name).into()).collect());
    }
    let count = curve.frame.height();
    let mut rows = vec![headings];
    rows.extend((0..count.min(MOST_ROWS)).map(|row| columns.iter().map(|column| column[row].clone()).collect()));
    rows.extend((count > MOST_ROWS).then(|| vec![format!("and {} more", count - MOST_ROWS)]));
    Ok(rows)
}
