//! How cells look, and what they can hold.

use rust_xlsxwriter::Format;

use crate::kpi::Unit;

/// Excel's number for the first day of 1970.
pub const EPOCH: f64 = 25_569.0;

pub fn number_format(unit: Unit) -> &'static str {
    match unit {
        Unit::Count => "#,##0",
        Unit::Km | Unit::Miles | Unit::Kg => "#,##0.0",
        Unit::Rate | Unit::Flag => "0.0%",
        Unit::Money | Unit::Days | Unit::Number => "#,##0.00",
    }
}

pub fn heading_format() -> Format {
    Format::new().set_bold().set_background_color(0xdf_ea_f2)
}

/// Excel refuses a cell of over 32,767 characters.
pub fn fitting(text: &str) -> std::borrow::Cow<'_, str> {
    const MOST: usize = 32_000;
    if text.len() <= MOST {
        text.into()
    } else {
        format!("{}… (cut here)", &text[..text.floor_char_boundary(MOST)]).into()
    }
}
