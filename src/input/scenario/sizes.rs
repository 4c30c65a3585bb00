//! A car's class, from its name, its measures or its model, and its model's weight.

use std::collections::{HashMap, HashSet};

use super::reader::Reader;
use super::schema::{LengthUnit, Sizes};
use super::vocabulary::{MODELS, WEIGHT};
use super::weights::{car_kg, look_for_units};
use crate::input::error::suggest;
use crate::input::names::without_zero_fraction;
use crate::input::table::{
    Column, Field, Fit, Heading, Input, Record, Row, Source, Summary, Table, fold, lists, plain,
};
use crate::input::text::caseless;
use crate::input::{InputError, Message, Problems};

const MEASURES: [&str; 3] = ["length", "width", "height"];
/// From a motorcycle to a coach, in mm. A measure in another unit falls outside.
const PLAUSIBLE_MM: std::ops::RangeInclusive<f64> = 600.0..=20_000.0;
/// What systems write for a measure that they lack.
const NO_MEASURE_MM: f64 = 9999.0;
const UNITS: [(LengthUnit, &str); 4] = [
    (LengthUnit::Mm, "mm 毫米"),
    (LengthUnit::Cm, "cm 厘米"),
    (LengthUnit::M, "m meters metres 米"),
    (LengthUnit::In, "in inch inches"),
];
/// Other words for the usual classes.
const CLASS_WORDS: [(&str, &str); 3] = [
    ("small", "s klein petit petite pequeno pequena 小 小型"),
    ("medium", "m mittel moyen moyenne mediano mediana 中 中型"),
    ("large", "l gross grand grande 大 大型"),
];

#[derive(Clone, PartialEq)]
struct Model {
    name: String,
    /// Or what is wrong with its row, which matters only if an order has this model.
    class: Result<u8, String>,
    /// Likewise.
    kg: Result<Option<f64>, String>,
}

#[derive(Clone, PartialEq)]
pub struct Classifier {
    classes: Vec<String>,
    folded_classes: Vec<String>,
    /// For each of [`MEASURES`], the classes' upper limits in mm.
    limits: [Vec<f64>; 3],
    /// Of measures whose header names none.
    unit: LengthUnit,
    pub weighing: Weighing,
    /// By [`model_key`].
    models: HashMap<String, Model>,
}

/// What is done with a column of weights.
#[derive(Clone, Copy, PartialEq)]
pub enum Weighing {
    /// No carrier has a payload, so nothing in it can be an error.
    Unused,
    /// No limit rests on it, so faulty weights are passed over.
    Sampled,
    Counted,
}

impl Weighing {
    /// A table's fields, with that for weights if it is read.
    pub fn fields<'f>(self, others: &[Field<'f>], source: &Source) -> Vec<Field<'f>> {
        let is_read = self != Self::Unused || source.columns.contains_key("kg");
        others.iter().copied().chain(is_read.then_some(WEIGHT)).collect()
    }
}

/// The measures that a table has, each with its unit.
pub struct Measures(Vec<(&'static str, LengthUnit)>);

/// As [`fold`], but keeps the signs that tell "C" from "C+" and "1.5" from "15".
fn model_key(name: &str) -> String {
    caseless(without_zero_fraction(name)).replace(char::is_whitespace, "")
}

impl LengthUnit {
    fn in_mm(self) -> f64 {
        [1.0, 10.0, 1000.0, 25.4][self as usize]
    }

    fn symbol(self) -> &'static str {
        ["mm", "cm", "m", "in"][self as usize]
    }
}

impl Reader for Classifier {
    /// Its table is that of the models, and it gives a classifier that knows them.
    type Contents = Self;

    fn read(&self, input: Input, problems: &mut Problems) -> Result<(Self, Summary), InputError> {
        let mut classifier = self.clone();
        let summary = classifier.learn_models(input, problems)?;
        Ok((classifier, summary))
    }
}

impl Classifier {
    pub fn new(classes: &[String], sizes: &Sizes, weighing: Weighing) -> Self {
        let folded_classes = classes.iter().map(|class| fold(class)).collect();
        let limits = [sizes.length.clone(), sizes.width.clone(), sizes.height.clone()];
        Self { classes: classes.to_vec(), folded_classes, limits, unit: sizes.unit, weighing, models: HashMap::new() }
    }

    /// Reads the table of models, and says how it was understood.
    fn learn_models(&mut self, input: Input, problems: &mut Problems) -> Result<Summary, InputError> {
        let mut table = Table::with_fields(input, &self.weighing.fields(&MODELS, input.source), problems)?;
        let measures = self.prepare(&mut table, input, problems)?;
        look_for_units(&mut table);
        let mut models: HashMap<String, Model> = HashMap::new();
        for row in &table.rows {
            let mut faults = Problems::default();
            let mut record = table.record(row, &mut faults);
            let Some(name) = record.optional_text("model").map(String::from) else { continue };
            let class = self.class_of(&mut record, &measures);
            let earlier = models.get(&model_key(&name)).and_then(|model| model.class.as_ref().ok());
            if earlier.zip(class).is_some_and(|(earlier, class)| *earlier != class) {
                record.fault("model", "repeated", || "is listed twice, in different classes; remove one");
            }
            let class = faults.first().map_or_else(|| class.ok_or_else(String::new), Err);
            let mut faults = Problems::default();
            let kg = car_kg(&table, row, 1, self.weighing == Weighing::Counted, &mut faults);
            let kg = faults.first().map_or(Ok(kg), Err);
            let model = models.entry(model_key(&name)).or_insert(Model { name, class: class.clone(), kg: Ok(None) });
            // Of a model's variants, the heaviest is the safe one.
            model.kg = model.kg.clone().and_then(|earlier| Ok(earlier.into_iter().chain(kg?).reduce(f64::max)));
            if class.is_err() {
                model.class = class;
            }
        }
        self.models = models;
        Ok(table.conclude(problems))
    }

    /// Makes sure that a table can give each row a class, and finds the units of its measures.
    pub fn prepare(&self, table: &mut Table, input: Input, problems: &mut Problems) -> Result<Measures, InputError> {
        self.look_for_classes(table, input, problems);
        let (place, has_models) = (table.place(&table.header), table.has("model") && !self.models.is_empty());
        let can_do_without = table.has("length") || has_models || self.classes.len() == 1;
        if let Some(header) = table.heading("class").filter(|_| can_do_without && self.has_foreign_classes(table)) {
            let classes = self.classes.join(", ");
            problems.notice(format!(
                "{place}: the column {:?} is not used, as it holds other words than the classes {classes}.",
                header.text
            ));
            table.release("class");
        }
        if !table.has("class") && !can_do_without {
            let mend = match table.has("model") && input.key != "sizes.models" {
                true => "give each model's class or length in a table under sizes.models".into(),
                false if !self.models.is_empty() && input.key != "sizes.models" => {
                    format!("add it or a model, or if the model has another header, {}", input.how_to_name("model"))
                }
                false => format!("add it or a length, or if it has another header, {}", input.how_to_name("class")),
            };
            let one_size = match input.context.is_draft {
                true => Message::flag("classes", r#"["car"]"#).after("For cars of one size, add "),
                false => r#"For cars of one size, set classes = ["car"]"#.into(),
            };
            return Err(InputError::new(place, one_size.after(format!("there is no column \"class\"; {mend}. "))));
        }
        let unit_of = |measure: &'static str| {
            let heading = table.heading(measure)?;
            let joined = || Heading::new(heading.folded.strip_prefix(measure)?).unit(&UNITS);
            Some((measure, heading.unit(&UNITS).or_else(joined).unwrap_or(self.unit)))
        };
        Ok(Measures(MEASURES.into_iter().filter_map(unit_of).collect()))
    }

    /// Where no header gives a way to a car's class, a column full of classes or of known models does.
    fn look_for_classes(&self, table: &mut Table, input: Input, problems: &mut Problems) {
        let has_a_way = |table: &Table| {
            self.classes.len() == 1
                || table.has("class")
                || table.has("length")
                || table.has("model") && !self.models.is_empty()
        };
        let if_all = |column: &Column, is_known: &dyn Fn(&str) -> bool| {
            if column.values().all(|cell| is_known(&cell.text())) { Fit::Surely } else { Fit::No }
        };
        if !has_a_way(table) {
            let is_a_class = |name: &str| self.class_named(name).is_some();
            table.look_for("class", "classes", input, problems, |column| if_all(column, &is_a_class));
        }
        if !has_a_way(table) {
            let is_a_model = |name: &str| self.models.contains_key(&model_key(name));
            table.look_for("model", "models", input, problems, |column| if_all(column, &is_a_model));
        }
    }

    /// Whether the class column is the file's own idea of a class, such as "SUV" or a market segment.
    fn has_foreign_classes(&self, table: &Table) -> bool {
        let Some(column) = table.column("class") else { return false };
        let cells = table.rows.iter().map(|row| row.cell(column).text()).filter(|word| !word.is_empty());
        let words: HashSet<_> = cells.collect();
        2 * words.iter().filter(|word| self.class_named(word).is_some()).count() < words.len()
    }

    /// A class that is written wins over the measures, and they win over the model.
    pub fn class_of(&self, record: &mut Record, measures: &Measures) -> Option<u8> {
        if record.optional_text("class").is_some() {
            let names = self.classes.iter().map(String::as_str);
            let unknown = |name: &str| {
                format!(
                    "{name:?} is no class; {}, or list yours in classes",
                    suggest(name, names).trim_end_matches('?')
                )
            };
            return record.named("class", |name| self.class_named(name), unknown);
        }
        if self.classes.len() == 1 {
            return Some(0);
        }
        let has_model = record.optional_text("model").is_some() && !self.models.is_empty();
        let given = MEASURES.iter().filter(|measure| record.optional_text(measure).is_some()).count();
        if given == MEASURES.len() || (given > 0 && !has_model) {
            return self.class_by_measures(record, measures);
        }
        if !has_model {
            record.fault("class", "empty", || "is empty; give a class, the measures, or a model from sizes.models");
            return None;
        }
        let model = record.named("model", |name| self.models.get(&model_key(name)), |name| self.unknown_model(name))?;
        let unusable = |why: &String| {
            record.fault("model", "unusable", || format!("{:?} has no class, because of {why}", model.name))
        };
        model.class.as_ref().copied().map_err(unusable).ok()
    }

    /// Weights count in tonne-km, even where no payload limits them.
    pub fn sampling_weights(&self) -> Self {
        let weighing = if self.weighing == Weighing::Unused { Weighing::Sampled } else { self.weighing };
        Self { weighing, ..self.clone() }
    }

    /// A weight that is written wins over the model's.
    pub fn kg_of(&self, table: &Table, row: &Row, cars: usize, problems: &mut Problems) -> Option<f64> {
        let own = car_kg(table, row, cars, self.weighing == Weighing::Counted, problems);
        if own.is_some() || self.weighing == Weighing::Unused {
            return own;
        }
        let mut record = table.record(row, problems);
        let model = self.models.get(&model_key(&record.optional_text("model")?))?;
        let unusable = |why: &String| {
            record.fault("model", "no weight", || format!("{:?} has no weight, because of {why}", model.name))
        };
        model.kg.as_ref().copied().map_err(unusable).ok()?
    }

    fn unknown_model(&self, name: &str) -> String {
        let mut known: Vec<&str> = self.models.values().map(|model| model.name.as_str()).collect();
        known.sort_unstable();
        format!("{name:?} is not in sizes.models; add it, or {}", suggest(name, known))
    }

    fn class_named(&self, name: &str) -> Option<u8> {
        let only = |folded: &str| {
            let mut alike = (0..self.classes.len()).filter(|&class| self.folded_classes[class] == folded);
            alike.next().filter(|_| alike.next().is_none())
        };
        let translated = || only(CLASS_WORDS.iter().find(|words| lists(words.1, &plain(name)))?.0);
        let exact = self.classes.iter().position(|class| class == name);
        exact.or_else(|| only(&fold(without_zero_fraction(name)))).or_else(translated).map(|class| class as u8)
    }

    fn class_by_measures(&self, record: &mut Record, measures: &Measures) -> Option<u8> {
        let [length, width, height] = &self.limits;
        let needed = self.classes.len() - 1;
        if length.len().max(width.len()).max(height.len()) != needed {
            let mend = format!("give {needed} limits in sizes.length, sizes.width or sizes.height");
            record.fault("length", "limits", || format!("for {} classes, {mend}", needed + 1));
            return None;
        }
        record.require("length");
        let ranks: Vec<Option<usize>> = (measures.0.iter())
            .map(|&(field, unit)| {
                let limits = if field == "length" {
                    length
                } else if field == "width" {
                    width
                } else {
                    height
                };
                let mm = measure_in_mm(record, field, unit)?;
                Some(limits.partition_point(|&limit| limit < mm))
            })
            .collect();
        ranks.into_iter().try_fold(0, |largest, rank| Some(largest.max(rank? as u8)))
    }
}

fn measure_in_mm(record: &mut Record, field: &str, unit: LengthUnit) -> Option<f64> {
    if field != "length" {
        record.require(field);
    }
    let with_own_unit = record.quantity(field, |word| Heading::new(word).unit(&UNITS));
    let (measure, unit) = with_own_unit.or_else(|| Some((record.number(field, f64::MIN..=f64::MAX)?, unit)))?;
    // To a thousandth of a mm, so that 4.65 m is not a hair over 4650 mm.
    let mm = (measure * unit.in_mm() * 1000.0).round() / 1000.0;
    if mm == NO_MEASURE_MM || mm <= 0.0 {
        record.fault(field, "none", || format!("{measure} stands for no {field}; give the real one, or a class"));
        return None;
    }
    if !PLAUSIBLE_MM.contains(&mm) {
        let mend = "mend it, or set sizes.unit to mm, cm, m or in";
        record.fault(field, "unit", || format!("{measure} {} is no car's {field}; {mend}", unit.symbol()));
        return None;
    }
    Some(mm)
}
