//! Sentences and tables laid out for a terminal.

use unicode_width::UnicodeWidthStr;

const LINE_WIDTH: usize = 100;

/// Names from users' files must not be able to steer the terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .flat_map(|sign| if sign.is_control() && sign != '\n' { sign.escape_default().collect() } else { vec![sign] })
        .collect()
}

/// Sentences as lines that each end in a line break.
pub fn wrapped(text: &str) -> String {
    let mut lines = vec![String::new()];
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.is_empty() => line.push_str(word),
            Some(line) if line.width() + word.width() < LINE_WIDTH => line.extend([" ", word]),
            _ => lines.push(word.into()),
        }
    }
    printable(&lines.join("\n")) + "\n"
}

/// Pads by the columns that text takes on screen, which for Chinese is two a character.
pub fn aligned(rows: &[Vec<String>], left: usize) -> String {
    let rows: Vec<Vec<String>> =
        rows.iter().map(|row| row.iter().map(|cell| printable(cell).replace('\n', " ")).collect()).collect();
    let width =
        |column: usize| rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.iter().map(Vec::len).max().unwrap_or(0)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells = row.iter().enumerate().map(|(column, cell)| {
            let padding = " ".repeat(widths[column] - cell.width());
            if column < left { format!("  {cell}{padding}") } else { format!("  {padding}{cell}") }
        });
        format!("{}\n", cells.collect::<String>().trim_end())
    };
    rows.iter().map(line).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn columns_line_up_with_wide_and_accented_names_and_escapes_are_shown() {
        let rows = [["武汉", "1"], ["Köln", "20"], ["\u{1b}[2J", "3"]].map(|row| row.map(String::from).to_vec());
        assert_eq!(super::aligned(&rows, 1), "  武汉        1\n  Köln       20\n  \\u{1b}[2J   3\n");
    }
}
