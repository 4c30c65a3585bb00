//! Markdown tables and their figures, as `docs/benchmarks.md` has them.

pub fn print_header(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}
