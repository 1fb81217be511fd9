//! A table of text, for the terminal or for the report.

use unicode_width::UnicodeWidthStr;

/// A longer cell sticks out of its column, and does not widen it.
const WIDEST: usize = 60;

pub struct Table {
    pub title: String,
    /// The first is the header.
    pub rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(
        title: impl Into<String>,
        header: impl IntoIterator<Item = impl Into<String>>,
    ) -> Table {
        Table { title: title.into(), rows: vec![header.into_iter().map(Into::into).collect()] }
    }

    pub fn text(&self) -> String {
        if self.rows.len() == 1 {
            return format!("{}\n", self.title);
        }
        let mut widths = vec![0; self.rows[0].len()];
        for row in &self.rows {
            widths
                .iter_mut()
                .zip(row)
                .for_each(|(width, cell)| *width = cell.width().clamp(*width, WIDEST));
        }
        let line = |row: &Vec<String>| {
            let cells = row.iter().zip(&widths).map(|(cell, width)| {
                cell.clone() + &" ".repeat(width.saturating_sub(cell.width()))
            });
            format!("{}\n", cells.collect::<Vec<String>>().join(" | ").trim_end())
        };
        let rule =
            widths.iter().map(|&width| "-".repeat(width)).collect::<Vec<String>>().join("-+-");
        format!(
            "{}\n\n{}{rule}\n{}",
            self.title,
            line(&self.rows[0]),
            self.rows[1..].iter().map(line).collect::<String>()
        )
    }
}
