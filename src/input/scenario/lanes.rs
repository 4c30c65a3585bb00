//! The lanes that a scenario gives for its generated cars.

use std::collections::BTreeMap;

use super::loader::Loader;
use super::schema::ScenarioFile;
use crate::input::rules::{AMOUNTS, SiteNames};
use crate::model::Demand;
use crate::scenario::Lane;
use crate::scenario::settings::Stream;
use crate::words::{counted, three_digits};

/// For outbound cars and for transfers, the lanes with a share above 0.
pub(super) fn read(file: &mut ScenarioFile, sites: &SiteNames, loader: &mut Loader) -> [Vec<Lane>; 2] {
    settle_inherited(&mut file.demand.outbound, Demand::Outbound, loader);
    settle_inherited(&mut file.demand.transfer, Demand::Transfer, loader);
    let streams = [&file.demand.outbound, &file.demand.transfer];
    let mut generating = streams.iter().filter(|stream| stream.per_day > 0.0).peekable();
    if !file.network.shares.is_empty()
        && generating.peek().is_some()
        && generating.all(|stream| !stream.lanes.is_empty())
    {
        loader.problems.notice("network.shares has no effect, as the generated cars follow their lanes. Change those.");
    }
    Demand::BOTH.map(|demand| of_stream(streams[demand as usize], demand, sites, loader))
}

/// A variant's lanes join those of its parent, whose shares may be counts of cars that dwarf the variant's.
fn settle_inherited(stream: &mut Stream, demand: Demand, loader: &mut Loader) {
    let depth = |rest: &[&str]| loader.document.depth_of(&[&["demand", demand.name()], rest].concat());
    let mut lanes: Vec<(usize, f64)> = Vec::new();
    for (origin, ends) in &stream.lanes {
        lanes.extend(ends.iter().filter_map(|(end, &share)| Some((depth(&["lanes", origin, end])?, share))));
    }
    let Some(latest) = lanes.iter().map(|lane| lane.0).min() else { return };
    match stream.replace_lanes {
        Some(true) => {
            let oldest_kept = depth(&["replace_lanes"]).unwrap_or(0).max(latest);
            for (origin, ends) in &mut stream.lanes {
                ends.retain(|end, _| depth(&["lanes", origin, end]) <= Some(oldest_kept));
            }
            stream.lanes.retain(|_, ends| !ends.is_empty());
        }
        None if stream.per_day > 0.0 => {
            let (own, inherited): (Vec<(usize, f64)>, Vec<_>) = lanes.iter().partition(|lane| lane.0 == latest);
            let [own_sum, inherited_sum] = [&own, &inherited].map(|lanes| lanes.iter().map(|lane| lane.1).sum::<f64>());
            if own_sum > 0.0 && inherited_sum > 0.0 {
                let (key, share) = (format!("demand.{}", demand.name()), own_sum / (own_sum + inherited_sum));
                loader.problems.notice(format!(
                    "{key}.lanes: the lanes written last join {} whose shares add up to {}, and so get {}% of the cars, \
                     or {} a day. To have them alone set {key}.replace_lanes = true, and to keep all use false.",
                    counted(inherited.len(), "other"),
                    three_digits(inherited_sum),
                    three_digits(100.0 * share),
                    three_digits(share * stream.per_day)
                ));
            }
        }
        _ => {}
    }
}

/// The mend for lanes whose origin is a site of the other kind.
fn misplaced(origin: &str, demand: Demand) -> String {
    match demand {
        Demand::Outbound => format!("{origin:?} is a DC, so its cars are transfers; move its lanes to demand.transfer"),
        Demand::Transfer => format!(
            "{origin:?} is a warehouse, so its cars are outbound; move its lanes to demand.outbound, or make it a DC, \
             where carriers can be based too"
        ),
    }
}

fn of_stream(stream: &Stream, demand: Demand, sites: &SiteNames, loader: &mut Loader) -> Vec<Lane> {
    let Loader { faults, problems, .. } = loader;
    let (key, mut lanes) = (format!("demand.{}.lanes", demand.name()), Vec::new());
    let mut seen = BTreeMap::new();
    for (origin, ends) in &stream.lanes {
        let from = match sites.find(origin) {
            Some(from) if Demand::starting_at(sites.kind(from)) == demand => from,
            // Lanes that generate no car stand in nobody's way.
            Some(_) if stream.per_day == 0.0 => {
                problems.notice(format!("{key}: {}.", misplaced(origin, demand)));
                continue;
            }
            found => {
                let mend = found.map_or_else(|| sites.unknown(origin), |_| misplaced(origin, demand));
                faults.add(format!("{key}.{origin}"), mend);
                continue;
            }
        };
        for (end, &share) in ends {
            let key = format!("{key}.{origin}.{end}");
            faults.range(&key, share, AMOUNTS);
            match sites.find(end) {
                None => faults.add(key, sites.unknown(end)),
                Some(to) if to == from => faults.add(key, "ends where it starts; remove it"),
                Some(to) => match seen.insert((from, to), (origin, end)) {
                    Some((origin, end)) => {
                        faults.add(key, format!("is the lane {origin}.{end} again; spell the two alike"))
                    }
                    None => lanes.extend((share > 0.0).then_some(Lane { from, to, share })),
                },
            }
        }
    }
    if !stream.lanes.is_empty() {
        let has_share = stream.lanes.values().flat_map(|ends| ends.values()).any(|&share| share != 0.0);
        faults.unless(has_share, &key, "has no share above 0; give one, or remove the lanes");
        let is_alone = stream.to_warehouses == 0.0 && stream.nearest_warehouse == 0.0;
        faults.unless(is_alone, &key, "replaces to_warehouses and nearest_warehouse; remove those");
    }
    lanes
}
