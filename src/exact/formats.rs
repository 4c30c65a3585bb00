//! CPLEX's LP format and free MPS. Names are made of numbers, so any id is safe.

use std::path::Path;

use super::program::{Program, Relation, Var};

#[derive(Clone, Copy)]
pub enum Format {
    Lp,
    Mps,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "lp" => Some(Self::Lp),
            "mps" => Some(Self::Mps),
            _ => None,
        }
    }

    pub fn write(self, program: &Program) -> String {
        let (mark, lines) = match self {
            Self::Lp => ('\\', lp(program)),
            Self::Mps => ('*', mps(program)),
        };
        let comments = program.comments.iter().map(|comment| format!("{mark} {comment}"));
        comments.chain(lines).map(|line| line + "\n").collect()
    }
}

/// Readers limit the length of a number, which a tiny one written out would pass.
fn number(value: f64) -> String {
    if value == 0.0 || (1e-4..1e15).contains(&value.abs()) { (value + 0.0).to_string() } else { format!("{value:e}") }
}

fn lp(program: &Program) -> Vec<String> {
    // Readers limit the length of a line too.
    let sum = |terms: &[(Var, f64)]| {
        let term = |&(var, factor): &(Var, f64)| {
            format!(
                " {} {} {}",
                if factor < 0.0 { '-' } else { '+' },
                number(factor.abs()),
                program.variables[var].name
            )
        };
        terms.chunks(5).map(|line| line.iter().map(term).collect::<String>()).collect::<Vec<_>>().join("\n  ")
    };
    let gains: Vec<_> = program
        .variables
        .iter()
        .map(|variable| variable.gain)
        .enumerate()
        .filter(|&(var, gain)| gain != 0.0 || var == 0)
        .collect();
    let mut lines = vec!["Maximize".into(), format!(" objective:{}", sum(&gains)), "Subject To".into()];
    lines.extend(program.rows.iter().map(|row| {
        let relation = if row.relation == Relation::Equal { "=" } else { "<=" };
        format!(" {}:{} {relation} {}", row.name, sum(&row.terms), number(row.limit))
    }));
    lines.push("Bounds".into());
    lines.extend(
        program.variables.iter().map(|variable| format!(" 0 <= {} <= {}", variable.name, number(variable.upper))),
    );
    lines.push("General".into());
    lines.extend(
        program.variables.iter().filter(|variable| variable.is_integer).map(|variable| format!(" {}", variable.name)),
    );
    lines.push("End".into());
    lines
}

/// MPS itself only minimises, so the gains are negated. The extension `OBJSENSE` is no way round that: GLPK refuses
/// a file that has it, and CBC reads past it.
fn mps(program: &Program) -> Vec<String> {
    // CBC takes the word FREE as the sign of the free format.
    let mut lines = ["NAME carhaul FREE", "ROWS", " N objective"].map(String::from).to_vec();
    let mut columns = vec![Vec::new(); program.variables.len()];
    for row in &program.rows {
        lines.push(format!(" {} {}", if row.relation == Relation::Equal { 'E' } else { 'L' }, row.name));
        row.terms.iter().for_each(|&(var, factor)| columns[var].push((row.name.as_str(), factor)));
    }
    lines.push("COLUMNS".into());
    for is_integer in [true, false] {
        lines.push(format!(" MARKER 'MARKER' '{}'", if is_integer { "INTORG" } else { "INTEND" }));
        for (variable, column) in
            program.variables.iter().zip(&columns).filter(|entry| entry.0.is_integer == is_integer)
        {
            let entries = std::iter::once(("objective", -variable.gain)).chain(column.iter().copied());
            lines.extend(entries.map(|(row, factor)| format!(" {} {row} {}", variable.name, number(factor))));
        }
    }
    lines.push("RHS".into());
    lines.extend(
        program
            .rows
            .iter()
            .filter(|row| row.limit != 0.0)
            .map(|row| format!(" RHS {} {}", row.name, number(row.limit))),
    );
    lines.push("BOUNDS".into());
    let bounded = program.variables.iter().filter(|variable| variable.upper.is_finite());
    lines.extend(bounded.map(|variable| format!(" UP BOUND {} {}", variable.name, number(variable.upper))));
    lines.push("ENDATA".into());
    lines
}
