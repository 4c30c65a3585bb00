//! Where a difference in cost comes from, in sentences.

use super::phrases::and_list;
use crate::kpi::{By, Unit};
use crate::study::Estimate;
use crate::study::finding::compare::{GroupDifference, Joining};
use crate::words::{counted, grouped};

const NAMED: usize = 3;

/// `whole` is the difference in the cost per car. Nothing is said of one that may be chance.
pub fn sentences(groups: &[GroupDifference], whole: Estimate, baseline: &str) -> Vec<String> {
    if !is_real(whole) {
        return Vec::new();
    }
    let noun = if whole.mean < 0.0 { "saving" } else { "extra cost" };
    let shares = Shares { groups, whole: whole.mean };
    let largest =
        [(By::Demand, "on the {} cars"), (By::Origin, "on the cars from {}"), (By::Region, "on the cars for {}")];
    let largest = largest.into_iter().filter(|&(by, _)| shares.count(by) > 1).filter_map(|(by, phrase)| {
        let &(name, share) = shares.clear(by).first()?;
        let group = phrase.replacen("{}", name, 1);
        Some(match share > 1.0 {
            true => format!("wholly {group} (the other cars bear {})", if whole.mean < 0.0 { "more" } else { "less" }),
            false => format!("{} {group}", percent(share)),
        })
    });
    let largest: Vec<String> = largest.collect();
    let overall = (!largest.is_empty()).then(|| format!("The {noun} against {baseline} falls {}.", and_list(&largest)));
    overall.into_iter().chain(shares.of_lanes(noun)).collect()
}

/// One run is taken at its word.
fn is_real(difference: Estimate) -> bool {
    difference.is_clear() || (difference.runs == 1 && difference.mean != 0.0)
}

/// It may be over 100%, where other groups lose.
fn percent(share: f64) -> String {
    format!("{}%", grouped(100.0 * share, 0))
}

struct Shares<'g> {
    groups: &'g [GroupDifference],
    whole: f64,
}

impl Shares<'_> {
    fn count(&self, by: By) -> usize {
        self.groups.iter().filter(|group| group.by == by).count()
    }

    /// The groups that clearly have a share of the difference, the largest first.
    fn clear(&self, by: By) -> Vec<(&str, f64)> {
        let clear = self.groups.iter().filter(|group| group.by == by && is_real(group.part));
        let mut shares: Vec<(&str, f64)> = clear.map(|group| (&*group.name, group.part.mean / self.whole)).collect();
        shares.retain(|(_, share)| *share > 0.0);
        shares.sort_by(|a, b| b.1.total_cmp(&a.1));
        shares
    }

    fn of_lanes(&self, noun: &str) -> Option<String> {
        let (clear, all) = (self.clear(By::Lane), self.count(By::Lane));
        let (mut count, mut together) = (0, 0.0);
        while count < clear.len() && together < 0.5 {
            together += clear[count].1;
            count += 1;
        }
        let named = clear[..count].iter().take(NAMED).map(|(name, share)| format!("{name} ({})", percent(*share)));
        let named = and_list(&named.collect::<Vec<_>>());
        let (lanes, lead) = (counted(all, "lane"), if count > NAMED { ", led by" } else { ":" });
        match count {
            _ if all < 2 => None,
            0 => Some(format!("No single one of the {lanes} has a clear part in the {noun}.")),
            _ if together < 0.5 => Some(format!(
                "The {noun} is spread widely. It is clear on {count} of the {lanes}, with {} of it{lead} {named}.",
                percent(together)
            )),
            _ => Some(format!("{} of the {noun} lies on {count} of the {lanes}{lead} {named}.", percent(together))),
        }
    }
}

pub fn joining(Joining { share, pickups }: &Joining) -> String {
    let pickup = |([site, home], cars): &([String; 2], f64)| {
        format!("at {site} on the way home to {home} ({} a run)", counted(cars.round().max(1.0) as usize, "car"))
    };
    format!(
        "Under joint handling {} of the transfers ride on trips that carry new cars too. The most are picked up {}.",
        Unit::Rate.digits(*share),
        and_list(&pickups.iter().take(NAMED).map(pickup).collect::<Vec<_>>())
    )
}
