//! The steps from a path and its overrides to a loaded scenario.

use std::path::Path;

use super::assembly::build;
use super::document::Document;
use super::edit::Edit;
use super::loaded::Loaded;
use super::loader::{Fetching, Loader};
use super::paths::{scenario_file, short_name};
use super::reader::KeptReadings;
use super::schema::{Drawing, ScenarioFile};
use super::{fleet, reach};
use crate::input::problems::UNCOUNTED;
use crate::input::table::{Context, Previews};
use crate::input::{Files, InputError, Override, texts};
use crate::scenario::Scenario;

/// Reads a scenario file, or the `scenario.toml` of a folder, with the tables that it names.
///
/// Each override is a `KEY=VALUE`, as for `--set`.
pub fn read_scenario(path: impl AsRef<Path>, overrides: &[&str]) -> Result<Scenario, InputError> {
    let parsed = overrides.iter().map(|text| text.parse().map_err(|why| InputError::new(text, why)));
    let overrides = parsed.collect::<Result<Vec<Override>, _>>()?;
    Ok(load(path.as_ref(), &overrides, &mut Files::default())?.scenario)
}

/// What a scenario is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Running,
    /// Weeks are drawn if the scenario asks for that in studies.
    Study,
    /// Cars that no carrier could take are a problem, where a run only warns of them.
    Validation,
    /// The section `[tomorrow]` is read, and the orders are taken as they really are.
    Tomorrow,
    /// There is no fleet yet.
    History,
}

pub fn load(path: &Path, overrides: &[Override], files: &mut Files) -> Result<Loaded, InputError> {
    load_for(Purpose::Running, path, overrides, files)
}

pub fn load_for(
    purpose: Purpose,
    path: &Path,
    overrides: &[Override],
    files: &mut Files,
) -> Result<Loaded, InputError> {
    load_with_previews(purpose, path, overrides, files, &Previews::default())
}

/// The previews get each table that is reached, even if the loading fails.
pub fn load_with_previews(
    purpose: Purpose,
    path: &Path,
    overrides: &[Override],
    files: &mut Files,
    previews: &Previews,
) -> Result<Loaded, InputError> {
    load_by(Fetching::Afresh(previews), purpose, path, &Edit::all_given(overrides), files)
}

/// The files of a study and the tables in them, each read once for all its cases.
pub struct SharedTables {
    files: Files,
    readings: KeptReadings,
}

impl SharedTables {
    pub fn new(files: Files) -> Self {
        Self { files, readings: KeptReadings::default() }
    }

    pub fn load(&mut self, purpose: Purpose, path: &Path, edits: &[Edit]) -> Result<Loaded, InputError> {
        load_by(Fetching::Reusing(&mut self.readings), purpose, path, edits, &mut self.files)
    }
}

fn load_by<'f>(
    fetching: Fetching<'f>,
    purpose: Purpose,
    path: &Path,
    edits: &[Edit],
    files: &'f mut Files,
) -> Result<Loaded, InputError> {
    let document = Document::read(&scenario_file(path), files)?;
    let context = Context { is_draft: purpose == Purpose::History, ..Context::default() };
    let mut loader = Loader::new(document, files, fetching, context);
    // The fleet's rows become keys of the document, which the edits to its entries may then change.
    let (late, early): (Vec<_>, Vec<_>) = edits.iter().partition(|edit| fleet::is_about_an_entry(&edit.key()));
    early.into_iter().for_each(|edit| _ = loader.problems.take(loader.document.apply(edit)));
    let known_problems = loader.problems.count();
    let fleet_table = fleet::inline_table(&mut loader);
    // What follows from rows of the fleet that could not be read is no problem of its own.
    let has_whole_fleet = loader.problems.count() == known_problems;
    let may_be_empty = purpose == Purpose::History || !has_whole_fleet;
    for edit in late.into_iter().filter(|_| has_whole_fleet) {
        loader.problems.take(loader.document.apply(edit));
    }

    let file = loader.document.interpret::<ScenarioFile>(&mut loader.problems);
    let written = file.as_ref().map(|file| (file.horizon, file.demand.draw_weeks)).unwrap_or_default();
    let built = file.and_then(|mut file| {
        file.fill_defaults(|| short_name(path));
        if purpose == Purpose::Study && file.demand.draw_weeks == Drawing::Studies {
            // The copy among the results, and on a cluster, then runs as it was studied.
            file.demand.draw_weeks = Drawing::Always;
        }
        if purpose == Purpose::Tomorrow {
            file.keep_to_the_real_orders();
            let mend = "is missing; give the time to plan from, such as --at 2027-03-02T16:00";
            loader.faults.unless(file.tomorrow.at.is_some(), "tomorrow.at", mend);
        } else {
            file.tomorrow = Default::default();
        }
        loader.faults.unless(may_be_empty || !file.fleet.is_empty(), "fleet", "is empty; add a [[fleet]] entry");
        let scenario = build(&mut file, &fleet_table, &mut loader)?;
        if purpose == Purpose::Validation && has_whole_fleet {
            reach::check(&scenario, &mut loader.faults);
        }
        Some((scenario, file))
    });
    let Loader { document, mut problems, faults, tables, summaries, certainties, history, places, present, .. } =
        loader;
    faults.0.into_iter().for_each(|(key, message)| problems.add_for_key(&key, document.place(&key), message));
    let (mut scenario, resolved) = problems.finish(built)?;
    let notices = problems.notices();
    (scenario.notices, scenario.rows_left_out) = (texts(&notices), problems.rows_left_out);
    let (table_names, readings): (Vec<String>, _) =
        summaries.into_iter().map(|summary| (summary.table, summary.text)).unzip();
    // Rows that are left out change the answer, and so may figures that are known to be wrong.
    let is_about_a_table = |notice: &&String| table_names.iter().any(|table| notice.starts_with(table));
    let is_minor = |notice: &&String| !notice.contains(UNCOUNTED) && !resolved.allow_implausible;
    scenario.notes_on_files = scenario.notices.iter().filter(is_about_a_table).filter(is_minor).cloned().collect();
    Ok(Loaded {
        scenario,
        resolved,
        tables,
        table_names,
        readings,
        notices,
        certainties,
        history,
        places,
        present,
        written,
        has_costs: fleet_table.has_costs,
        says_who_roams: fleet_table.says_who_roams,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::scenario::{Factor, Price};
    use crate::model::Demand::{Outbound, Transfer};
    use crate::scenario::Weekday;
    use crate::scenario::settings::PolicyMix;

    const FILES: [(&str, &str); 7] = [
        (
            "s.toml",
            "fleet = 'fleet.csv'\nsizes.models = 'models.csv'\ndemand.orders = 'orders.csv'\n\
             network = { sites = 'sites.csv', distances = 'roads.csv' }",
        ),
        ("sites.csv", "id,kind,x,y\nW,warehouse,0,0\nA,dc,100,0\nB,dc,0,100"),
        ("roads.csv", "from,to,distance\nW,A,110\nW,B,120\nA,B,150"),
        ("fleet.csv", "id,home,count,slots\nown,W,2,3 3 2"),
        ("models.csv", "model,length,kg\nShort,4000,1100\nLong,4700,2100"),
        ("orders.csv", "id,ready_at,from,to,model\n1,2027-01-04 08:00Z,W,A,Short\n2,2027-01-05 08:00Z,A,B,Long"),
        ("other.csv", "id,ready_at,from,to,model\n3,2027-01-04 09:00,W,B,Long"),
    ];
    const TABLES: usize = 5;

    fn files() -> Files {
        Files::sealed(FILES.iter().map(|(name, text)| (name.into(), text.as_bytes().into())).collect())
    }

    /// Holds a loading against one from fresh files, and gives the tables that it had to read.
    fn tables_read(shared: &mut SharedTables, line: &str) -> Vec<&'static str> {
        let overrides: Vec<Override> = line.split_whitespace().map(|text| text.parse().unwrap()).collect();
        let shown = |loaded: Result<Loaded, InputError>| {
            let loaded = loaded.map_err(|error| error.to_string());
            loaded.map(|loaded| (format!("{:?}", loaded.scenario), loaded.to_toml(), loaded.readings))
        };
        let kept = |shared: &SharedTables, key: &str| shared.readings.0.iter().filter(|kept| kept.key == key).count();
        let keys = ["fleet", "network.sites", "sizes.models", "demand.orders", "network.distances"];
        let before = keys.map(|key| kept(shared, key));
        let afresh = load_for(Purpose::Study, Path::new("s.toml"), &overrides, &mut files());
        assert_eq!(
            shown(shared.load(Purpose::Study, Path::new("s.toml"), &Edit::all_given(&overrides))),
            shown(afresh),
            "{line}"
        );
        keys.into_iter().zip(before).filter(|&(key, before)| kept(shared, key) > before).map(|read| read.0).collect()
    }

    #[test]
    fn cases_that_read_their_tables_alike_read_them_once() {
        let mut shared = SharedTables::new(files());
        assert_eq!(tables_read(&mut shared, "").len(), TABLES);
        for line in [
            "",
            "policy.mix=separate fleet.own.count=5 fleet.own.cost_per_km=2 seed=7",
            "scale.volume=3 scale.speed=1.2 horizon.warmup_days=1 urgency.scale=2",
            "network.both_ways=false",
            "fleet.own.count=-1",
        ] {
            assert_eq!(tables_read(&mut shared, line), [""; 0], "{line}");
        }
    }

    #[test]
    fn a_table_is_read_again_for_a_key_that_bears_on_its_reading() {
        let all = ["network.sites", "sizes.models", "demand.orders", "network.distances"];
        let keys: [(&str, &[&str]); 7] = [
            ("demand.orders=other.csv", &["demand.orders"]),
            ("demand.orders.drop_rows.model=Long", &["demand.orders"]),
            ("sizes.length=[3900,4500]", &["sizes.models", "demand.orders"]),
            ("fleet.own.payload_kg=9000", &["sizes.models", "demand.orders"]),
            ("network.distance_unit=miles", &["network.distances"]),
            ("network.kinds.A=warehouse", &all),
            ("timezone=Asia/Shanghai", &all),
        ];
        for (line, tables) in keys {
            let mut shared = SharedTables::new(files());
            tables_read(&mut shared, "");
            assert_eq!(tables_read(&mut shared, line), tables, "{line}");
            assert_eq!(tables_read(&mut shared, ""), [""; 0], "{line}");
        }
    }

    #[test]
    fn each_edit_names_a_key_and_does_what_its_flag_does() {
        let own = || "own".to_owned();
        let mut edits = vec![
            Edit::Name("12".into()),
            Edit::Seed(7),
            Edit::Mix(PolicyMix::Separate),
            Edit::TransferShare(0.5),
            Edit::LateCostScale(Transfer, 2.0),
            Edit::BaseUrgency(Outbound, 3.0),
            Edit::UrgencyPerDay(Transfer, 0.1),
            Edit::Count(own(), 9),
            Edit::SpeedKmh(55.5),
            Edit::MinutesPerStop(12.0),
            Edit::MinutesPerCar(2.0),
            Edit::WorkingDays(Weekday::ALL[..3].into()),
            Edit::DcDays(Weekday::ALL[..4].into()),
            Edit::DefaultStart,
            Edit::WarmupDays(Some(1)),
            Edit::Days(None),
            Edit::DrawWeeks(Drawing::Never),
            Edit::NoGeneratedCars(Outbound),
            Edit::NoSurges,
            Edit::NoShutdowns,
            Edit::ActualCostIncludesOwning,
        ];
        edits.extend([Price::Km, Price::Stop, Price::Trip, Price::Move].map(|price| Edit::Price(own(), price, 2.5)));
        let of_cars = [Factor::ListedOrders, Factor::Volume, Factor::VolumeOf(Transfer), Factor::Promises];
        for factor in of_cars.into_iter().chain([Factor::CostPerKm, Factor::Speed, Factor::Handling]) {
            edits.extend([Edit::Scale(factor, Some(2.0)), Edit::Scale(factor, None)]);
        }
        let mut shared = SharedTables::new(files());
        let mut settings =
            |edit: Edit| shared.load(Purpose::Study, Path::new("s.toml"), &[edit]).map(|all| all.to_toml());
        for edit in edits {
            let flag = edit.as_override();
            assert_eq!(settings(edit).unwrap(), settings(Edit::Given(flag.clone())).unwrap(), "{flag}");
        }
        let refusal = settings(Edit::Scale(Factor::Speed, Some(12.0))).unwrap_err().to_string();
        assert_eq!(refusal, "--set scale.speed=12: is 12; make it from 0.1 to 10");
    }

    #[test]
    fn a_sweep_over_such_a_key_keeps_few_readings() {
        let mut shared = SharedTables::new(files());
        for limit in 4000..4020 {
            tables_read(&mut shared, &format!("sizes.length=[{limit},4850]"));
        }
        assert!(shared.readings.0.len() < 3 * TABLES);
    }
}
