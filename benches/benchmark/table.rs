//! Markdown tables and their figures, as `docs/benchmarks.md` has them.

pub fn print_header(columns: &[impl AsRef<str>]) {
    print_row(columns);
    print_row(&vec!["---"; columns.len()]);
}

pub fn print_row(cells: &[impl AsRef<str>]) {
    let cells: Vec<&str> = cells.iter().map(AsRef::as_ref).collect();
    println!("| {} |", cells.join(" | "));
}

/// To two decimals, with a true minus sign, and with none on a figure that rounds to zero.
pub fn percent(percent: f64) -> String {
    let digits = format!("{:.2}", percent.abs());
    let sign = if percent < 0.0 && digits != "0.00" { "−" } else { "" };
    format!("{sign}{digits}%")
}

/// With commas between the thousands.
pub fn grouped(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", grouped(number / 1000), number % 1000) }
}
