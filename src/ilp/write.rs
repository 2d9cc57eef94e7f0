//! Models as text, for people with another solver: CPLEX LP and free MPS.

use std::fmt::Write;

use super::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelFormat {
    Lp,
    Mps,
}

impl Model {
    pub fn to_text(&self, format: ModelFormat) -> String {
        let mut out = String::new();
        match format {
            ModelFormat::Lp => self.write_lp(&mut out),
            ModelFormat::Mps => self.write_mps(&mut out),
        }
        .expect("writing to a string cannot fail");
        out
    }

    fn write_lp(&self, out: &mut String) -> std::fmt::Result {
        // Readers limit the length of a line, and none takes an empty sum.
        let sum = |terms: Vec<(usize, f64)>| {
            let terms = if terms.is_empty() {
                vec![(0, 0.0)]
            } else {
                terms
            };
            let term = |&(column, weight): &(usize, f64)| {
                format!(
                    " {} {} {}",
                    if weight < 0.0 { '-' } else { '+' },
                    weight.abs(),
                    self.columns[column].name
                )
            };
            terms
                .chunks(8)
                .map(|line| line.iter().map(term).collect::<String>())
                .collect::<Vec<_>>()
                .join("\n")
        };
        let costs = self
            .columns
            .iter()
            .map(|column| column.cost)
            .enumerate()
            .filter(|term| term.1 != 0.0);
        writeln!(out, "Minimize\n cost:{}\nSubject To", sum(costs.collect()))?;
        for (number, row) in self.rows.iter().enumerate() {
            let terms = sum(row
                .terms
                .iter()
                .map(|&(var, weight)| (var.0, weight))
                .collect());
            writeln!(
                out,
                " c{number}:{terms} {} {}",
                if row.equality { "=" } else { "<=" },
                row.limit + 0.0
            )?;
        }
        writeln!(out, "Bounds")?;
        for column in &self.columns {
            writeln!(
                out,
                " {} <= {} <= {}",
                column.lower, column.name, column.upper
            )?;
        }
        writeln!(out, "Generals")?;
        for column in self.columns.iter().filter(|column| column.integer) {
            writeln!(out, " {}", column.name)?;
        }
        writeln!(out, "End")
    }

    fn write_mps(&self, out: &mut String) -> std::fmt::Result {
        writeln!(out, "NAME modeweave FREE\nROWS\n N cost")?;
        let mut entries = vec![Vec::new(); self.columns.len()];
        for (number, row) in self.rows.iter().enumerate() {
            writeln!(out, " {} c{number}", if row.equality { 'E' } else { 'L' })?;
            for &(var, weight) in &row.terms {
                entries[var.0].push((number, weight));
            }
        }
        writeln!(out, "COLUMNS")?;
        for integer in [false, true] {
            if integer {
                writeln!(out, " MARKER 'MARKER' 'INTORG'")?;
            }
            for (column, entries) in self
                .columns
                .iter()
                .zip(&entries)
                .filter(|(column, _)| column.integer == integer)
            {
                writeln!(out, " {} cost {}", column.name, column.cost)?;
                for (row, weight) in entries {
                    writeln!(out, " {} c{row} {weight}", column.name)?;
                }
            }
        }
        writeln!(out, " MARKER 'MARKER' 'INTEND'\nRHS")?;
        for (number, row) in self
            .rows
            .iter()
            .enumerate()
            .filter(|(_, row)| row.limit != 0.0)
        {
            writeln!(out, " rhs c{number} {}", row.limit)?;
        }
        writeln!(out, "BOUNDS")?;
        for column in &self.columns {
            writeln!(
                out,
                " LO bound {0} {1}\n UP bound {0} {2}",
                column.name, column.lower, column.upper
            )?;
        }
        writeln!(out, "ENDATA")
    }
}
