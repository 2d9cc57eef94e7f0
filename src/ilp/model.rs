//! A model as plain data, so that it can be solved, checked and written to a file.

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Var(pub(super) usize);

#[derive(Clone, Debug)]
pub(super) struct Column {
    pub name: String,
    pub lower: f64,
    pub upper: f64,
    pub cost: f64,
    pub integer: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Sorted, each variable once.
    pub terms: Vec<(Var, f64)>,
    /// Otherwise the sum is at most `limit`.
    pub equality: bool,
    pub limit: f64,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Model {
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
}

impl Model {
    pub fn binary(&mut self, name: String, cost: f64) -> Var {
        self.integer(name, 0.0, 1.0, cost)
    }

    pub fn integer(&mut self, name: String, lower: f64, upper: f64, cost: f64) -> Var {
        self.columns.push(Column {
            name,
            lower,
            upper,
            cost,
            integer: true,
        });
        Var(self.columns.len() - 1)
    }

    pub fn real(&mut self, name: String, lower: f64, upper: f64, cost: f64) -> Var {
        self.columns.push(Column {
            name,
            lower,
            upper,
            cost,
            integer: false,
        });
        Var(self.columns.len() - 1)
    }

    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (Var, f64)>, limit: f64) {
        self.add_row(terms, false, limit);
    }

    pub fn at_least(&mut self, terms: impl IntoIterator<Item = (Var, f64)>, limit: f64) {
        self.add_row(
            terms.into_iter().map(|(var, weight)| (var, -weight)),
            false,
            -limit,
        );
    }

    pub fn equal(&mut self, terms: impl IntoIterator<Item = (Var, f64)>, limit: f64) {
        self.add_row(terms, true, limit);
    }

    fn add_row(&mut self, terms: impl IntoIterator<Item = (Var, f64)>, equality: bool, limit: f64) {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += next.1;
            }
            same
        });
        terms.retain(|term| term.1 != 0.0);
        let always_holds = terms.is_empty() && (limit == 0.0 || (limit > 0.0 && !equality));
        if !always_holds {
            self.rows.push(Row {
                terms,
                equality,
                limit,
            });
        }
    }

    pub(super) fn objective(&self, values: &[f64]) -> f64 {
        self.columns
            .iter()
            .zip(values)
            .map(|(column, value)| column.cost * value)
            .sum()
    }

    /// CBC hands back a vector whether or not it found a solution.
    pub(super) fn admits(&self, values: &[f64]) -> bool {
        const TOLERANCE: f64 = 1e-4;
        let in_range = |(column, &value): (&Column, &f64)| {
            (column.lower - TOLERANCE..=column.upper + TOLERANCE).contains(&value)
                && (!column.integer || (value - value.round()).abs() < TOLERANCE)
        };
        let holds = |row: &Row| {
            let excess = row
                .terms
                .iter()
                .map(|(var, weight)| weight * values[var.0])
                .sum::<f64>()
                - row.limit;
            (if row.equality { excess.abs() } else { excess }) < TOLERANCE
        };
        values.len() == self.columns.len()
            && self.columns.iter().zip(values).all(in_range)
            && self.rows.iter().all(holds)
    }
}
