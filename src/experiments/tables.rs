//! Our figures beside the paper's.

use maud::html;

use super::instances::{Size, WEIGHTS};
use super::trials::{Design, SENSITIVITY, Trial};
use crate::planner::Algorithm::{self, Ialns, IalnsPaper, Initial, Lns, Ls};
use crate::report::html::{COLOURS, Cell, Chart, Page, plan::convergence, table};
use crate::report::keyword;
use crate::version::VERSION;
use crate::words::grouped;

/// As published, by size: IALNS's gap to CPLEX in percent, and its seconds.
const TABLE_3: [[f64; 2]; 3] = [[9.18, 20.0], [10.71, 110.0], [7.73, 284.0]];
/// Its gain on the initial plan, then its gain and its change in time against LNS and against LS.
const TABLE_4: [[f64; 5]; 3] =
    [[25.02, -0.73, -9.02, 4.22, -49.82], [30.99, -0.14, -7.84, 8.02, -50.43], [40.05, -0.12, -9.70, 6.77, -46.28]];
/// By weights: its gain on the initial plan, and its gap to CPLEX.
const TABLE_5: [[f64; 2]; 4] = [[36.47, 2.60], [36.19, 2.96], [37.26, 5.15], [39.87, 7.04]];

/// A title, and rows of which the first has the headings.
pub type Table = (&'static str, Vec<Vec<String>>);

struct Trials<'t>(Vec<&'t Trial>);

impl Trials<'_> {
    fn mean(&self, figure: impl Fn(&Trial) -> f64) -> f64 {
        self.0.iter().map(|trial| figure(trial)).sum::<f64>() / self.0.len() as f64
    }

    fn gap(&self, algorithm: Algorithm) -> f64 {
        self.mean(|trial| 100.0 * (trial.exact.objective - trial.by(algorithm).objective) / trial.exact.objective.abs())
    }

    fn gain(&self, over: Algorithm) -> f64 {
        self.mean(|trial| {
            100.0 * (trial.by(IalnsPaper).objective - trial.by(over).objective) / trial.by(over).objective.abs()
        })
    }

    fn seconds(&self, algorithm: Algorithm) -> f64 {
        self.mean(|trial| trial.by(algorithm).seconds)
    }

    fn time_against(&self, other: Algorithm) -> f64 {
        100.0 * (self.seconds(IalnsPaper) / self.seconds(other) - 1.0)
    }
}

fn beside(ours: f64, published: f64) -> String {
    format!("{} ({})", grouped(ours, 2), grouped(published, 2))
}

fn with_headings(headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Vec<Vec<String>> {
    std::iter::once(headings.iter().map(|&heading| heading.into()).collect()).chain(rows).collect()
}

pub fn tables(design: Design, trials: &[Trial]) -> [Table; 3] {
    let group = |test: &dyn Fn(&Trial) -> bool| Trials(trials.iter().filter(|trial| test(trial)).collect());
    let sizes = Size::ALL.map(|size| {
        (size.name().to_owned(), group(&|trial| trial.instance.size == size && trial.instance.weights == WEIGHTS))
    });
    let third = sizes.iter().zip(TABLE_3).map(|((size, group), [gap, seconds])| {
        let proven = group.0.iter().filter(|trial| trial.proven).count();
        vec![
            size.clone(),
            beside(group.gap(IalnsPaper), gap),
            format!("{:.3} ({seconds})", group.seconds(IalnsPaper)),
            grouped(group.gap(Ialns), 2),
            grouped(group.seconds(Ialns), 2),
            format!("{proven} of {}", group.0.len()),
            grouped(group.mean(|trial| 100.0 * (trial.bound / trial.exact.objective - 1.0)), 2),
            grouped(group.mean(|trial| trial.exact.seconds), 1),
        ]
    });
    let fourth = sizes.iter().zip(TABLE_4).map(|((size, group), published)| {
        let ours =
            [group.gain(Initial), group.gain(Lns), group.time_against(Lns), group.gain(Ls), group.time_against(Ls)];
        std::iter::once(size.clone())
            .chain(ours.into_iter().zip(published).map(|(ours, published)| beside(ours, published)))
            .collect()
    });
    let fifth = SENSITIVITY.into_iter().zip(TABLE_5).map(|((travel, value), [gain, gap])| {
        let group = group(&|Trial { instance, .. }| {
            instance.size == Size::Large && instance.weights.travel == travel && instance.seed <= design.reweighted
        });
        let weights = format!("{travel}, {value}, {}", WEIGHTS.carrier);
        vec![
            weights,
            beside(group.gain(Initial), gain),
            beside(group.gap(IalnsPaper), gap),
            grouped(group.gap(Ialns), 2),
        ]
    });
    [
        (
            "Table 3: behind the plan of exact, in percent (the paper's figures in brackets)",
            with_headings(
                &[
                    "size",
                    "ialns-paper",
                    "its seconds",
                    "ialns",
                    "its seconds",
                    "proven",
                    "bound above",
                    "exact's seconds",
                ],
                third,
            ),
        ),
        (
            "Table 4: ialns-paper against the other heuristics, in percent",
            with_headings(
                &["size", "over initial", "over lns", "time against lns", "over ls", "time against ls"],
                fourth,
            ),
        ),
        (
            "Table 5: other weights on the large days, in percent",
            with_headings(
                &["α, β, γ", "ialns-paper over initial", "ialns-paper behind exact", "ialns behind exact"],
                fifth,
            ),
        ),
    ]
}

pub fn page(design: Design, trials: &[Trial]) -> String {
    let curves = trials.iter().take(1).flat_map(|first| {
        [IalnsPaper, Lns, Ls]
            .into_iter()
            .zip(COLOURS)
            .map(|(algorithm, colour)| convergence(&first.by(algorithm).milestones, &keyword(algorithm), colour))
    });
    let chart =
        Chart::new("The best objective so far. The paper plots its negative.", curves).titled("xaxis", "Iterations");
    let optimum = trials.first().map_or(0.0, |first| first.exact.objective);
    let cells = |row: &Vec<String>| {
        std::iter::once(Cell::text(&row[0]))
            .chain(row[1..].iter().map(|text| Cell::figure(text.clone(), None)))
            .collect()
    };
    let body = html! {
        @for (title, rows) in tables(design, trials) {
            section { h2 { (title) } (table(&rows[0], &rows[1..].iter().map(cells).collect::<Vec<_>>(), false)) }
        }
        section { h2 { "Figure 4: convergence on the first small day" } (chart.ruled("y", optimum, "exact")) }
    };
    let all = Trials(trials.iter().filter(|trial| trial.instance.weights == WEIGHTS).collect());
    let [paper, default] = [IalnsPaper, Ialns].map(|algorithm| grouped(all.gap(algorithm), 2));
    let page = Page {
        title: "The experiments of Wang, Zheng, Zhao and Liang (2023)".into(),
        subtitle: format!(
            "{} generated days of each size · HiGHS for up to {:?} a day · carhaul {}",
            design.instances, design.solver_time, VERSION
        ),
        finding: format!(
            "On average the paper's algorithm is {paper}% behind the plan of exact, and carhaul's default planner {default}%."
        ),
        details: vec!["The paper's instances are not public and its machine differs, so only ratios compare.".into()],
        body,
        ..Page::default()
    };
    page.render()
}
