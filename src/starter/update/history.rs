//! A scenario's orders as they were listed, without all that the scenario makes of them.

use std::collections::BTreeSet;
use std::path::Path;

use crate::input::scenario::{Drawing, Edit, Factor, Loaded, Purpose, load_with_previews};
use crate::input::table::Previews;
use crate::input::{Files, InputError, Override};
use crate::model::Demand;
use crate::scenario::settings::Stream;
use crate::scenario::{DAY, Date, Time};
use crate::starter::demand::fit;
use crate::words::counted;

pub struct PlainHistory {
    pub loaded: Loaded,
    /// Outbound, then transfer.
    pub streams: [Stream; 2],
    models: BTreeSet<String>,
}

impl PlainHistory {
    pub fn read(file: &Path, overrides: &[Override], files: &mut Files) -> Result<Self, InputError> {
        let mut edits = vec![Edit::DefaultStart, Edit::NoMeasureFrom, Edit::WarmupDays(None), Edit::Days(None)];
        edits.extend([Edit::DrawWeeks(Drawing::Never), Edit::NoSurges, Edit::NoShutdowns]);
        edits.extend(Demand::BOTH.map(Edit::NoGeneratedCars));
        edits.extend([Factor::ListedOrders, Factor::Volume, Factor::Promises].map(|factor| Edit::Scale(factor, None)));
        let mut all: Vec<Override> = edits.iter().map(Edit::as_override).collect();
        // The lanes that were fitted may name sites that are gone.
        for demand in Demand::BOTH {
            all.extend(
                ["lanes", "origins"].map(|key| Override::new(format!("demand.{}.{key}", demand.name()), "none")),
            );
        }
        all.extend_from_slice(overrides);
        let previews = Previews::wanted();
        let loaded = load_with_previews(Purpose::Running, file, &all, files, &previews)?;
        if loaded.scenario.orders.is_empty() {
            return Err(InputError::new("demand.orders", "has no order to learn from; add some rows"));
        }
        let mut models = BTreeSet::new();
        for table in previews.take().iter().filter(|table| table.key == "sizes.models") {
            let Some(&column) = table.columns.get("model") else { continue };
            models.extend(table.rows.iter().map(|row| row.cell(column).text().into_owned()));
        }
        Ok(Self { streams: Demand::BOTH.map(|demand| fit(&loaded.scenario, demand)), loaded, models })
    }

    pub fn first_day(&self) -> Date {
        self.loaded.scenario.start
    }

    pub fn last_day(&self) -> Date {
        self.first_day().plus(self.loaded.scenario.days - 1)
    }

    fn sites(&self) -> BTreeSet<String> {
        self.loaded.scenario.network.sites.iter().map(|site| site.id.clone()).collect()
    }

    fn extent(&self) -> String {
        format!(
            "{} from {} to {}",
            counted(self.loaded.scenario.orders.len(), "car"),
            self.first_day(),
            self.last_day()
        )
    }

    /// The longest time in which no car became ready, by the days of the cars before and after it.
    fn longest_gap(&self) -> Option<[Time; 2]> {
        let days: BTreeSet<Time> =
            self.loaded.scenario.orders.iter().map(|order| order.ready_at.max(0) / DAY).collect();
        let gaps = days.iter().zip(days.iter().skip(1)).map(|(&last, &next)| [last, next]);
        gaps.max_by_key(|[last, next]| next - last)
    }

    /// An export that was skipped would pass for weeks without work.
    pub fn new_gap_since(&self, before: &Self) -> Option<String> {
        const LONGEST_USUAL: Time = 10;
        let known = before.longest_gap().map_or(0, |[last, next]| next - last);
        let gap = self.longest_gap().filter(|[last, next]| next - last > known.max(LONGEST_USUAL))?;
        let [last, next] = gap.map(|day| self.first_day().plus(day as usize));
        Some(format!(
            "No car becomes ready between {last} and {next}. Those days count as days without work, in runs, in studies \
             and in the fitted demand. If an export is missing, append it too."
        ))
    }

    pub fn news_since(&self, before: &Self) -> Vec<String> {
        let mut news = vec![format!("The orders have {}, and had {}.", self.extent(), before.extent())];
        for (noun, now, then) in [("sites", &self.sites(), &before.sites()), ("models", &self.models, &before.models)] {
            news.extend(named(&format!("New {noun}"), now.difference(then).collect()));
            news.extend(named(&format!("The {noun} that are gone"), then.difference(now).collect()));
        }
        news
    }
}

fn named(title: &str, names: Vec<&String>) -> Option<String> {
    const MOST_NAMED: usize = 12;
    let quoted: Vec<String> = names.iter().take(MOST_NAMED).map(|name| format!("{name:?}")).collect();
    let rest = if names.len() > MOST_NAMED { format!(" and {} more", names.len() - MOST_NAMED) } else { String::new() };
    (!names.is_empty()).then(|| format!("{title}: {}{rest}.", quoted.join(", ")))
}
