//! What a figure measures, and how people read it.

use crate::model::KM_PER_MILE;
use crate::words::grouped;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Count,
    Km,
    /// Of a figure in km, which is shown in miles.
    Miles,
    /// A fraction, shown as a percentage.
    Rate,
    Money,
    Days,
    Kg,
    Number,
    /// 1 for yes and 0 for no.
    Flag,
}

/// None if there is nothing to divide by.
pub fn ratio(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| part / whole)
}

impl Unit {
    /// A figure as it is stored, in the unit in which it is shown.
    pub fn converted(self, value: f64) -> f64 {
        if self == Self::Miles { value / KM_PER_MILE } else { value }
    }

    /// A difference, with its sign.
    pub fn change(self, difference: f64) -> String {
        let digits =
            if self == Self::Rate { grouped(100.0 * difference, 1) + " points" } else { self.digits(difference) };
        if difference > 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) {
            format!("+{digits}")
        } else {
            digits
        }
    }

    /// A label with this unit in brackets, if it has a symbol.
    pub fn after(self, label: &str, currency: &str) -> String {
        match self.symbol(currency) {
            "" => label.into(),
            symbol => format!("{label} ({symbol})"),
        }
    }

    /// The number alone. A flag that is a mean over runs shows as their share.
    pub fn digits(self, value: f64) -> String {
        match self {
            Self::Flag if value == 0.0 => "no".into(),
            Self::Flag if value == 1.0 => "yes".into(),
            Self::Flag => format!("{:.0}% of runs", 100.0 * value),
            // A rate that falls short must not be rounded up to all.
            Self::Rate if (0.9995..1.0).contains(&value) => "99.9%".into(),
            Self::Rate => format!("{}%", grouped(100.0 * value, 1)),
            Self::Count => grouped(value, usize::from(value.fract() != 0.0 && value.abs() < 100.0)),
            Self::Km | Self::Kg => grouped(value, usize::from(value.abs() < 1000.0)),
            Self::Miles => Self::Km.digits(self.converted(value)),
            Self::Money | Self::Number => grouped(value, if value.abs() < 1000.0 { 2 } else { 0 }),
            Self::Days => grouped(value, 2),
        }
    }

    /// How far an interval reaches to each side, unless that is too little to show.
    pub fn reach(self, low: Option<f64>, high: Option<f64>) -> Option<String> {
        let digits = self.digits((high? - low?) / 2.0);
        (self != Self::Flag && digits.contains(|digit| ('1'..='9').contains(&digit))).then(|| format!("± {digits}"))
    }

    /// What follows the digits.
    pub fn symbol(self, currency: &str) -> &str {
        match self {
            Self::Km => "km",
            Self::Miles => "miles",
            Self::Money => currency,
            Self::Days => "days",
            Self::Kg => "kg",
            Self::Count | Self::Rate | Self::Number | Self::Flag => "",
        }
    }

    pub fn show(self, value: Option<f64>, currency: &str) -> String {
        value
            .map_or("n/a".into(), |value| format!("{} {}", self.digits(value), self.symbol(currency)).trim_end().into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_read_as_people_write_them() {
        assert_eq!(grouped(-1_234_567.891, 1), "-1,234,567.9");
        assert_eq!(grouped(-0.004, 2), "0.00");
        assert_eq!(grouped(999.6, 0), "1,000");
        assert_eq!(Unit::Money.show(Some(12.5), "EUR"), "12.50 EUR");
        assert_eq!(Unit::Rate.show(Some(0.99999), ""), "99.9%");
        assert_eq!(Unit::Miles.show(Some(160.934_4), ""), "100.0 miles");
        assert_eq!(
            [0.012, -0.012, 1e-9].map(|change| Unit::Rate.change(change)),
            ["+1.2 points", "-1.2 points", "0.0 points"]
        );
        assert_eq!(Unit::Days.show(None, ""), "n/a");
    }
}
