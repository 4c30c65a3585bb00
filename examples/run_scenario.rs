//! Runs one scenario under two policies: `cargo run --release --example run_scenario`.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for mix in ["joint", "separate"] {
        let scenario = carhaul::read_scenario("scenarios/replay", &[&format!("policy.mix={mix}")])?;
        let run = carhaul::simulate(&scenario)?;
        let cost = run.kpis.get("cost_per_car").ok_or("no car was carried")?;
        println!("{}, {mix}: {cost:.2} per car", scenario.name());
        run.warnings.iter().for_each(|warning| println!("  {warning}"));
    }
    Ok(())
}
