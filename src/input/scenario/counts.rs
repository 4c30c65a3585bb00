//! How many cars a row of the orders stands for, and whether its weight is that of one or of all.

use std::collections::HashMap;

use super::vocabulary::NOT_CARS;
use super::weights;
use crate::input::Problems;
use crate::input::names::{is_a_vin, without_zero_fraction};
use crate::input::table::{Cell, Column, Fit, Input, Table, lists};

/// The words of a header that counts cars, and those that may stand beside them without changing that.
const QUANTITIES: &str = "qty quantity quantities count units cars vehicles veh pcs pieces volume vins menge anzahl anz \
                          stuck stk stuckzahl fahrzeuge fzg quantite qte nb nombre vehicules voitures cantidad cant \
                          unidades uds vehiculos coches auftragsmenge bestellmenge 数量 台数 辆数 订单数量 订单台数";
const NEUTRAL: &str = "order ordered ord line total sum of no nr num number vin car vehicle unit requested req auftrag \
                       gesamt von der de du commande commandee pedido pedida";
/// The words of a header over small numbers that are no cars.
const OTHER_NUMBERS: &str = "id no nr num number code key line item pos position seq sequence version rev revision \
    priority prio rank rating score level grade tier type class group category status stage step phase reason flag \
    year month week wk kw day days weekday quarter period hour hours minutes time age lead sla shift \
    door doors seat seats keys cylinders gears axles wheels engine battery soc charge fuel percent pct tyre tire rim \
    km miles mileage odometer distance length width height weight price cost rate value discount tax vat fee \
    zone region area district gate bay dock lane row slot deck plant site company division channel org customer dealer \
    route trip tour load stop stops leg attempt attempts damage damages defects photos \
    jahr monat woche tag tage turen sitze annee mois semaine jours portes ano mes semana dias puertas";
/// No order has more cars under a header that says nothing of them.
const MOST_UNLABELLED: u32 = 200;
/// So many rows show what their ids are.
const SAMPLE: usize = 50;

pub fn settle(table: &mut Table, input: Input, problems: &mut Problems) {
    let has_vins = (0..table.header.cells.len()).any(|column| holds_vins(&table.at(column)));
    if !has_vins {
        table.look_for("count", "numbers of cars", input, problems, fit_as_count);
    }
    let Some(column) = table.column("count").map(|column| table.at(column)) else { return };
    let counts: Vec<u32> = column.cells().map(|cell| whole_number(cell).unwrap_or(1)).collect();
    if counts.iter().all(|&count| count <= 1) {
        return;
    }
    let (place, header) = (table.place(&table.header), column.heading.text.clone());
    let is_open = !input.source.columns.contains_key("count");
    if is_open && has_vins {
        let mend = input.setting("columns.count", header.as_str());
        problems.notice(format!(
            "{place}: each row has a VIN and so is one car, whatever {header:?} says. If that does count the row's cars, {mend}"
        ));
        return table.release("count");
    }
    if let Some(group) = table.unused_columns().find(|group| is_open && are_sizes_of(group, &counts)) {
        problems.notice(format!(
            "{place}: {header:?} is read as each row's cars, but it is also the number of rows with the same {:?}. If each \
             row is one car, {}",
            group.heading.text,
            input.setting("columns.count", "none")
        ));
    }
    weights::settle_totals(table, &counts, input, problems);
}

pub fn holds_vins(column: &Column) -> bool {
    let mut sample = column.cells().take(SAMPLE).peekable();
    sample.peek().is_some() && sample.all(|cell| is_a_vin(&cell.text()))
}

fn whole_number(cell: &Cell) -> Option<u32> {
    without_zero_fraction(&cell.text()).parse().ok()
}

fn fit_as_count(column: &Column) -> Fit {
    let Some(numbers) = column.values().map(whole_number).collect::<Option<Vec<u32>>>() else { return Fit::No };
    let words = &column.heading.words;
    let has_any = |list: &str| words.iter().any(|word| lists(list, word));
    let is_only_a_quantity = words.iter().all(|word| lists(QUANTITIES, word) || lists(NEUTRAL, word));
    if numbers.iter().all(|&number| number == 1) || numbers.iter().all(|&number| number == 0) {
        Fit::No
    } else if has_any(QUANTITIES) && is_only_a_quantity {
        Fit::Surely
    } else if has_any(NOT_CARS) || has_any(OTHER_NUMBERS) || column.heading.text.contains('%') {
        Fit::No
    } else if has_any(QUANTITIES) || numbers.len() == column.cells().count() && look_like_counts(&numbers) {
        Fit::Possibly
    } else {
        Fit::No
    }
}

/// Small, none of them 0, and neither all the same nor a running number.
fn look_like_counts(numbers: &[u32]) -> bool {
    let step = |pair: &[u32]| i64::from(pair[1]) - i64::from(pair[0]);
    let steps: Vec<i64> = numbers.windows(2).map(step).collect();
    let is_regular = steps.iter().all(|&step| step == 0) || steps.iter().all(|&step| step == 1);
    numbers.iter().all(|number| (1..=MOST_UNLABELLED).contains(number)) && !is_regular
}

/// Whether each count is the number of rows that share the row's value in a column, as the size of a load is.
fn are_sizes_of(group: &Column, counts: &[u32]) -> bool {
    let mut sizes: HashMap<_, u32> = HashMap::new();
    // Most columns fail within a few rows, long before all are counted.
    for (cell, &count) in group.cells().zip(counts) {
        let size = sizes.entry(cell.text()).or_default();
        *size += 1;
        if *size > count {
            return false;
        }
    }
    sizes.len() > 1 && group.cells().zip(counts).all(|(cell, count)| sizes[&cell.text()] == *count)
}
