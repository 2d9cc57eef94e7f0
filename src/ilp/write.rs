//! Models as text, for people with another solver: CPLEX LP and free MPS.

use std::fmt::{self, Display, Formatter};

use index_vec::{IndexVec, index_vec};

use super::model::{IlpModel, Relation, Var, WeightedVar};

/// Readers limit the length of a line.
const TERMS_PER_LINE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelFormat {
    Lp,
    Mps,
}

impl ModelFormat {
    pub fn write(self, model: &IlpModel) -> String {
        match self {
            Self::Lp => LpText(model).to_string(),
            Self::Mps => MpsText(model).to_string(),
        }
    }
}

struct LpText<'a>(&'a IlpModel);

impl Display for LpText<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(model) = self;
        write!(out, "Minimize\n cost:")?;
        write_sum(out, model, &objective(model))?;

        writeln!(out, "\nSubject To")?;
        for (number, constraint) in model.constraints.iter().enumerate() {
            let relation = match constraint.relation {
                Relation::AtMost => "<=",
                Relation::Equal => "=",
            };
            // Adding zero turns -0 into 0.
            let limit = constraint.limit + 0.0;
            write!(out, " c{number}:")?;
            write_sum(out, model, &constraint.sum)?;
            writeln!(out, " {relation} {limit}")?;
        }

        writeln!(out, "Bounds")?;
        for var in &model.vars {
            writeln!(out, " {} <= {} <= {}", var.lower, var.name, var.upper)?;
        }

        writeln!(out, "Generals")?;
        for var in model.vars.iter().filter(|var| var.is_integer) {
            writeln!(out, " {}", var.name)?;
        }
        writeln!(out, "End")
    }
}

fn objective(model: &IlpModel) -> Vec<WeightedVar> {
    let mut sum = Vec::new();
    for (var, definition) in model.vars.iter_enumerated() {
        let weight = definition.cost;
        if weight != 0.0 {
            sum.push(WeightedVar { var, weight });
        }
    }
    sum
}

fn write_sum(out: &mut Formatter<'_>, model: &IlpModel, sum: &[WeightedVar]) -> fmt::Result {
    if let ([], Some(any_var)) = (sum, model.vars.first()) {
        // No reader takes an empty sum.
        return write!(out, " + 0 {}", any_var.name);
    }
    for (written, term) in sum.iter().enumerate() {
        if written > 0 && written.is_multiple_of(TERMS_PER_LINE) {
            writeln!(out)?;
        }
        let sign = if term.weight < 0.0 { '-' } else { '+' };
        let name = &model.vars[term.var].name;
        write!(out, " {sign} {} {name}", term.weight.abs())?;
    }
    Ok(())
}

struct MpsText<'a>(&'a IlpModel);

impl Display for MpsText<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(model) = self;
        writeln!(out, "NAME modeweave FREE\nROWS\n N cost")?;
        for (number, constraint) in model.constraints.iter().enumerate() {
            let relation = match constraint.relation {
                Relation::AtMost => 'L',
                Relation::Equal => 'E',
            };
            writeln!(out, " {relation} c{number}")?;
        }

        writeln!(out, "COLUMNS")?;
        write_columns(out, model)?;

        writeln!(out, "RHS")?;
        for (number, constraint) in model.constraints.iter().enumerate() {
            if constraint.limit != 0.0 {
                writeln!(out, " rhs c{number} {}", constraint.limit)?;
            }
        }

        writeln!(out, "BOUNDS")?;
        for var in &model.vars {
            writeln!(out, " LO bound {} {}", var.name, var.lower)?;
            writeln!(out, " UP bound {} {}", var.name, var.upper)?;
        }
        writeln!(out, "ENDATA")
    }
}

/// Where a variable appears: the number of a constraint, and its weight there.
#[derive(Clone, Copy)]
struct Appearance {
    constraint: usize,
    weight: f64,
}

/// MPS lists the weights variable by variable, with the integer variables between two markers.
fn write_columns(out: &mut Formatter<'_>, model: &IlpModel) -> fmt::Result {
    let mut appearances: IndexVec<Var, Vec<Appearance>> = index_vec![Vec::new(); model.vars.len()];
    for (constraint, definition) in model.constraints.iter().enumerate() {
        for &WeightedVar { var, weight } in &definition.sum {
            appearances[var].push(Appearance { constraint, weight });
        }
    }

    let vars = model.vars.indices();
    let (integers, reals): (Vec<Var>, Vec<Var>) = vars.partition(|&var| model.vars[var].is_integer);
    for (vars, closing_marker) in [(reals, "INTORG"), (integers, "INTEND")] {
        for var in vars {
            let name = &model.vars[var].name;
            writeln!(out, " {name} cost {}", model.vars[var].cost)?;
            for Appearance { constraint, weight } in &appearances[var] {
                writeln!(out, " {name} c{constraint} {weight}")?;
            }
        }
        writeln!(out, " MARKER 'MARKER' '{closing_marker}'")?;
    }
    Ok(())
}
