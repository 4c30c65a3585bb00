//! The figures of a fleet that are carhaul's guesses, and not the user's.

use super::settings::FleetEntry;

/// Each key that can be a guess, with its name in a sentence.
const KEYS: [(&str, &str); 6] = [
    ("count", "the number of carriers"),
    ("slots", "the slots by class"),
    ("cost_per_km", "the cost per km"),
    ("cost_per_stop", "the cost per stop"),
    ("cost_per_trip", "the cost per trip"),
    ("cost_per_day", "the cost per day"),
];

/// In the order of [`KEYS`].
fn are_guesses(entry: &FleetEntry) -> [bool; 6] {
    let guessed = &entry.guessed;
    [
        guessed.count == Some(entry.count),
        guessed.slots.as_ref() == Some(&entry.slots),
        guessed.cost_per_km == Some(entry.cost_per_km),
        guessed.cost_per_stop == Some(entry.cost_per_stop),
        guessed.cost_per_trip == Some(entry.cost_per_trip),
        guessed.cost_per_day == Some(entry.cost_per_day),
    ]
}

pub fn guessed_keys(entry: &FleetEntry) -> Vec<&'static str> {
    KEYS.iter().zip(are_guesses(entry)).filter(|(_, is_guess)| *is_guess).map(|(key, _)| key.0).collect()
}

/// The keys that are still guesses in any of these carriers, and the same in words.
pub fn still_guessed<'f>(fleet: impl IntoIterator<Item = &'f FleetEntry>) -> Option<(Vec<&'static str>, String)> {
    let entries: Vec<&FleetEntry> = fleet.into_iter().filter(|entry| entry.peak_count() > 0).collect();
    let guessed = (0..KEYS.len()).filter(|&key| entries.iter().any(|entry| are_guesses(entry)[key]));
    let (keys, names): (Vec<&str>, Vec<&str>) = guessed.map(|key| KEYS[key]).unzip();
    let names = match names.split_last()? {
        (only, []) => (*only).to_owned(),
        (last, others) => format!("{} and {last}", others.join(", ")),
    };
    Some((keys, names))
}
