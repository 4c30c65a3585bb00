//! The values of `--vary`.

use serde_json::Value;

use crate::input::Override;
use crate::input::scenario::Edit;

/// A key and the values that it takes. A range is counted before any of it is listed.
#[derive(Clone, Debug)]
pub struct Axis {
    pub key: String,
    values: Values,
}

#[derive(Clone, Debug)]
enum Values {
    Listed(Vec<String>),
    /// In units of the last decimal place, so that steps of 0.1 land on their end.
    Range {
        first: i64,
        step: i64,
        count: u64,
        decimals: usize,
    },
}

impl Axis {
    /// `values` are `a,b,c` or `from:to:step`. The error is the mend.
    pub fn new(key: &str, values: &str) -> Result<Self, String> {
        let numbers: Option<Vec<f64>> = values.split(':').map(|part| part.trim().parse().ok()).collect();
        let values = match numbers.as_deref() {
            Some(&[from, to, step]) => range(from, to, step)?,
            Some(&[_, _]) => return Err("a range needs its step: write from:to:step".into()),
            _ => listed(values)?,
        };
        Ok(Self { key: key.into(), values })
    }

    pub fn count(&self) -> u64 {
        match &self.values {
            Values::Listed(values) => values.len() as u64,
            Values::Range { count, .. } => *count,
        }
    }

    /// The edit that sets a value, and the value as the tables show it.
    pub fn edit(&self, index: u64) -> (Edit, Value) {
        let text = self.text(index);
        let label = serde_json::from_str(&text).ok().filter(|value: &Value| value.is_number() || value.is_string());
        (Edit::Given(Override::new(&self.key, &text)), label.unwrap_or(text.into()))
    }

    /// A value as `--set` takes it.
    fn text(&self, index: u64) -> String {
        match &self.values {
            Values::Listed(values) => values[index as usize].clone(),
            &Values::Range { first, step, decimals, .. } => {
                format!("{:.decimals$}", (first + step * index as i64) as f64 / 10_f64.powi(decimals as i32))
            }
        }
    }
}

fn range(from: f64, to: f64, step: f64) -> Result<Values, String> {
    let decimals = |number: f64| number.to_string().split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let decimals = decimals(from).max(decimals(step));
    let [first, last, step] = [from, to, step].map(|number| number * 10_f64.powi(decimals as i32));
    if ![first, last, step].iter().all(|number| number.abs() < 1e15) {
        return Err("the range has too many digits; use smaller or rounder numbers".into());
    }
    let steps = ((last - first.round()) / step.round() + 1e-9).floor();
    if step == 0.0 || steps < 0.0 {
        return Err(
            "this step never gets from the first number to the second; write from:to:step, such as 80:100:5".into()
        );
    }
    Ok(Values::Range { first: first.round() as i64, step: step.round() as i64, count: steps as u64 + 1, decimals })
}

/// Splits at the commas that are outside brackets and quotes.
fn listed(text: &str) -> Result<Values, String> {
    let (mut depth, mut quote) = (0, None);
    let parts = text.split(|sign: char| {
        match sign {
            _ if quote.is_some() => quote = quote.filter(|&open| open != sign),
            '"' => quote = Some(sign),
            '[' | '{' => depth += 1,
            ']' | '}' => depth -= 1,
            _ => return sign == ',' && depth == 0,
        }
        false
    });
    let values: Vec<String> = parts.map(|part| part.trim().to_owned()).collect();
    let same = |a: &String, b: &String| a == b || a.parse::<f64>().is_ok_and(|number| b.parse() == Ok(number));
    match values
        .iter()
        .enumerate()
        .find(|(index, value)| value.is_empty() || values[..*index].iter().any(|other| same(other, value)))
    {
        Some((_, value)) if value.is_empty() => Err("a value is missing; write KEY=a,b,c".into()),
        Some((_, value)) => Err(format!("{value} is listed twice; remove one")),
        None => Ok(Values::Listed(values)),
    }
}

#[cfg(test)]
mod tests {
    use super::Axis;

    fn values(text: &str) -> Result<Vec<String>, String> {
        Axis::new("k", text).map(|axis| (0..axis.count()).map(|index| axis.text(index)).collect())
    }

    #[test]
    fn ranges_land_on_their_end_and_lists_keep_their_brackets() {
        assert_eq!(values("0.1:0.3:0.1").unwrap(), ["0.1", "0.2", "0.3"]);
        assert_eq!(values("100:85:-10").unwrap(), ["100", "90"]);
        assert_eq!(values("[3,3,2], [5,4,1],\"a,b\"").unwrap(), ["[3,3,2]", "[5,4,1]", "\"a,b\""]);
        for bad in ["1:5:0", "5:1:1", "1:5", "1,,2", "1,1.0", "", "0:inf:1", "nan:1:1"] {
            assert!(values(bad).is_err(), "{bad}");
        }
    }
}
