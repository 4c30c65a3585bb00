//! Findings in sentences. They are stored in `summary.json`, so the terminal, the page and the
//! workbook all say the same.

pub mod backtest;
pub mod brief;
pub mod compare;
pub mod coping;
pub mod design;
pub mod earnings;
mod groups;
pub mod hindsight;
pub mod history;
pub mod keys;
pub mod make_or_buy;
pub mod phrases;
pub mod quote;
pub mod run;
pub mod sensitivity;
pub mod shortfall;
pub mod sizing;
pub mod sweep;
pub mod tomorrow;
pub mod warnings;
