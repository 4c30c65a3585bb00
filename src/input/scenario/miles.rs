//! A cost per mile, which becomes a cost per km as soon as it is read. So either replaces the other from file to file.

use super::node::{Content, Node};
use crate::input::InputError;
use crate::model::KM_PER_MILE;

pub const PER_MILE: &str = "cost_per_mile";
const PER_KM: &str = "cost_per_km";

/// What is no number stays as it is, and is refused as a cost per km would be.
fn per_km(mut cost: Node) -> Node {
    if let Content::Plain(value) = &mut cost.content
        && let Some(per_mile) = value.as_f64()
    {
        *value = (per_mile / KM_PER_MILE).into();
    }
    cost
}

/// For a fleet's list of entries.
pub fn convert_entries(fleet: &mut Node) -> Result<(), InputError> {
    let Content::List(entries) = &mut fleet.content else { return Ok(()) };
    for entry in entries {
        let Some(cost) = entry.remove(PER_MILE) else { continue };
        if entry.child(PER_KM).is_some() {
            let place = format!("{}: {PER_MILE}", cost.origin.place);
            return Err(InputError::new(place, format!("this entry has a {PER_KM} too; remove one of the two")));
        }
        if let Content::Table(keys) = &mut entry.content {
            keys.push((PER_KM.into(), per_km(cost)));
        }
    }
    Ok(())
}

/// For one key and its new value.
pub fn convert_edit(key: String, mut value: Option<Node>) -> Result<(String, Option<Node>), InputError> {
    if let Some(entry) =
        key.strip_suffix(PER_MILE).filter(|entry| entry.starts_with("fleet.") && !entry.starts_with("fleet.columns."))
    {
        return Ok((format!("{entry}{PER_KM}"), value.map(per_km)));
    }
    value.iter_mut().filter(|_| key == "fleet").try_for_each(convert_entries)?;
    Ok((key, value))
}
