//! Tables without rules: columns two spaces apart, and figures aligned right.

use comfy_table::{CellAlignment, Table, presets};

/// Spaces to the left and to the right of every cell.
const PADDING: (u16, u16) = (2, 0);

/// The first column names its row, so it is aligned left whatever it holds.
pub(crate) fn table(header: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rows: Vec<Vec<String>> = rows.into_iter().collect();
    let mut table = Table::new();
    table.load_style(presets::NOTHING);
    table.set_header(header).add_rows(&rows);
    for (index, column) in table.column_iter_mut().enumerate() {
        column.set_padding(PADDING);
        if index > 0 && rows.iter().all(|row| is_figure(&row[index])) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table.trim_fmt()
}

/// A number, an estimate of one, or the dash that stands for none.
fn is_figure(cell: &str) -> bool {
    cell.starts_with(|c: char| c.is_ascii_digit() || c == '≈' || c == '-')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn figures_go_right_and_words_go_left() {
        let rows = [["1", "≈12,000", "late", ""], ["second", "-", "3", "note"]];
        let rows = rows.map(|row| row.map(String::from).to_vec());
        let expected = [
            "  name      bytes  when",
            "  1       ≈12,000  late",
            "  second        -  3     note",
        ];
        let header = ["name", "bytes", "when", ""];
        assert_eq!(table(&header, rows), expected.join("\n"));
    }
}
