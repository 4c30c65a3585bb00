//! The names of the KPIs, in a run's summary and in the library.

use super::lists::{assert_all_among, guard_written};
use super::outputs::write_scenario;
use super::program::Program;

#[test]
fn kpis_keep_their_names() {
    guard_written("kpis", |program| {
        write_scenario(program);
        program.print("run . --out out");
        program.folder.json("out/summary.json")["kpis"].as_object().unwrap().keys().cloned().collect()
    });

    let program = Program::today();
    write_scenario(&program);
    let scenario = carhaul::read_scenario(program.folder.path("scenario.toml"), &[]).unwrap();
    let kpis = carhaul::simulate(&scenario).unwrap().kpis;
    assert_all_among("kpis", &kpis.iter().map(|(name, _)| name.into()).collect());
}
