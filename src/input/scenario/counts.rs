//! How many cars a row of the orders stands for, and whether its weight is that of one or of all.

use std::collections::HashMap;

use super::vocabulary::NOT_CARS;
use super::weights;
use crate::input::names::is_a_vin;
use crate::input::table::{Cell, Column, Fit, Input, Record, Table, lists, plain};
use crate::input::{Problems, limits};

/// The words of a header that counts cars, and those that may stand beside them without changing that.
const QUANTITIES: &str = "qty quantity quantities count units cars vehicles veh pcs pieces volume vins menge anzahl anz \
                          stuck stk stuckzahl fahrzeuge fzg quantite qte nb nombre vehicules voitures cantidad cant \
                          unidades uds vehiculos coches auftragsmenge bestellmenge kwmeng lfimg \
                          数量 台数 辆数 订单数量 订单台数";
const NEUTRAL: &str = "order ordered ord line total sum of no nr num number vin car vehicle unit requested req auftrag \
                       gesamt von der de du commande commandee pedido pedida";
/// What may follow a number of cars in its cell.
const PIECES: &str = "ea each pc pcs pce st stk stuck u un ud uds unit units car cars veh fzg 台 辆";
/// The words of a header over small numbers that are no cars.
const OTHER_NUMBERS: &str = "id no nr num number code key line item pos position seq sequence version rev revision \
    priority prio rank rating score level grade tier type class group category status stage step phase reason flag \
    year month week wk kw day days weekday quarter period hour hours minutes time age lead sla shift \
    door doors seat seats keys cylinders gears axles wheels engine battery soc charge fuel percent pct tyre tire rim \
    km miles mileage odometer distance length width height weight price cost rate value discount tax vat fee \
    zone region area district gate bay dock lane row slot deck plant site company division channel org customer dealer \
    route trip tour load stop stops leg attempt attempts damage damages defects photos \
    dwell airbags size drivers decks trailers euro sparte zona \
    jahr monat woche tag tage turen sitze sitzplatze annee mois semaine jours portes ano mes semana dias puertas plazas";
/// The words of a header over one VIN of a row's several.
const ONE_OF_SEVERAL: &str = "first last from to start end lead sample erste letzte von bis";
const VIN_HEADERS: &str = "vehicleid carid chassis fahrgestell bastidor chasis 车架 识别码";
/// No order has more cars under a header that says nothing of them.
const MOST_UNLABELLED: u32 = 200;
/// So many rows show what their ids are.
const SAMPLE: usize = 50;

pub fn settle(table: &mut Table, input: Input, problems: &mut Problems) {
    let columns = || (0..table.header.cells.len()).map(|column| table.at(column));
    let for_each_row =
        || columns().filter(|column| !column.heading.words.iter().any(|word| lists(ONE_OF_SEVERAL, word)));
    let has_vins = for_each_row().any(|column| holds_vins(&column));
    let names_cars = |column: &Column| is_headed_as_vins(column) && fit_as_count(column) == Fit::No;
    let car_names = for_each_row().find(|column| names_cars(column) && column.has_no_repeats());
    let car_names = car_names.map(|column| column.heading.text.clone());
    if !has_vins {
        let sizes: Vec<usize> =
            columns().filter(|column| counts_rows(column, table)).map(|column| column.index).collect();
        let fit = |column: &Column| match fit_as_count(column) {
            Fit::Surely if sizes.contains(&column.index) || car_names.is_some() => Fit::Possibly,
            fit => fit,
        };
        table.look_for("count", "numbers of cars", input, problems, fit);
    }
    let Some(column) = table.column("count").map(|column| table.at(column)) else { return };
    let counts: Vec<u32> = column.cells().map(|cell| whole_number(cell).unwrap_or(1)).collect();
    if counts.iter().all(|&count| count <= 1) {
        return;
    }
    let (place, header) = (table.place(&table.header), column.heading.text.clone());
    let is_open = !input.source.columns.contains_key("count");
    if is_open && has_vins {
        let warning = format!(
            "{place}: each row has a VIN and so is one car, whatever {header:?} says. If that does count the row's \
             cars, "
        );
        problems.notice(input.naming("count", &header).after(warning));
        return table.release("count");
    }
    let group = table.unused_columns().find(|group| are_sizes_of(group, &counts));
    let as_size = group.map(|group| format!("it is also the number of rows with the same {:?}", group.heading.text));
    let by_name = car_names.map(|header| format!("{header:?} seems to name a single car"));
    if let Some(doubt) = as_size.or(by_name).filter(|_| is_open) {
        let warning = format!("{place}: {header:?} is read as each row's cars, but {doubt}. If each row is one car, ");
        problems.notice(input.naming("count", "none").after(warning));
    }
    weights::settle_totals(table, &counts, input, problems);
}

pub fn holds_vins(column: &Column) -> bool {
    let mut sample = column.cells().take(SAMPLE).peekable();
    sample.peek().is_some() && sample.all(|cell| is_a_vin(&cell.text()))
}

pub fn is_headed_as_vins(column: &Column) -> bool {
    let is_vin = |word: &String| word.trim_end_matches(char::is_numeric) == "vin";
    column.heading.words.iter().any(is_vin) || column.heading.has_any_part(VIN_HEADERS)
}

/// The row's number of cars, with or without a word such as "pcs".
pub fn of_row(record: &mut Record) -> Option<usize> {
    let in_pieces = record.quantity("count", |word| lists(PIECES, word).then_some(()));
    match in_pieces.filter(|(number, ())| number.fract() == 0.0 && (0.0..=limits::CARS as f64).contains(number)) {
        Some((number, ())) => Some(number as usize),
        None => record.whole("count", 0..=limits::CARS),
    }
}

/// Also as ERP systems write it, such as "3,000 EA" for three.
fn whole_number(cell: &Cell) -> Option<u32> {
    let text = cell.text();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let (whole, fraction) = number.trim().split_once(['.', ',']).unwrap_or((number.trim(), ""));
    let is_in_pieces = unit.is_empty() || lists(PIECES, &plain(unit));
    whole.parse().ok().filter(|_| is_in_pieces && fraction.bytes().all(|digit| digit == b'0'))
}

/// Whether a quantity is the number of rows of the whole table or of some group, and so is that of no single row.
fn counts_rows(column: &Column, table: &Table) -> bool {
    if fit_as_count(column) != Fit::Surely {
        return false;
    }
    let counts: Vec<u32> = column.cells().map(|cell| whole_number(cell).unwrap_or(1)).collect();
    counts.iter().all(|&count| count as usize == counts.len())
        || table.unused_columns().any(|group| are_sizes_of(&group, &counts))
}

pub fn fit_as_count(column: &Column) -> Fit {
    let Some(numbers) = column.values().map(whole_number).collect::<Option<Vec<u32>>>() else { return Fit::No };
    let words = &column.heading.words;
    let has_any = |list: &str| words.iter().any(|word| lists(list, word));
    let is_only_a_quantity = words.iter().all(|word| lists(QUANTITIES, word) || lists(NEUTRAL, word));
    if numbers.iter().all(|&number| number == 1) || numbers.iter().all(|&number| number == 0) {
        Fit::No
    } else if has_any(QUANTITIES) && is_only_a_quantity {
        // What a comma means is settled only for a column that is named.
        if column.values().any(|cell| cell.text().contains(',')) { Fit::Possibly } else { Fit::Surely }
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
