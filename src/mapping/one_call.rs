//! One short call of CBC, which nodes limit and not time.

use super::exact::Formulation;
use super::incumbent::Incumbent;
use super::options::MapOptions;
use crate::error::Result;
use crate::ilp::{self, IlpLimits, IlpModel};
use crate::model::module_table::Problem;

const FEW_NODES: u32 = 200;

/// Does nothing if the model would have more than `size_limit` placement variables.
pub(super) fn try_briefly(
    problem: &Problem,
    options: &MapOptions,
    incumbent: &mut Incumbent<'_>,
    size_limit: usize,
) -> Result<()> {
    let to_beat = incumbent.cost();
    let mut model = IlpModel::default();
    let built = Formulation::for_cbc(&mut model, problem, options.solver, to_beat, size_limit);
    let Some(formulation) = built else {
        return Ok(());
    };
    let limits = IlpLimits {
        budget: options.budget.clone(),
        nodes: Some(FEW_NODES),
        to_beat,
        tactics: formulation.brief_tactics(problem),
    };
    let outcome = ilp::minimise(model, limits)?;
    if let Some(solution) = &outcome.solution {
        incumbent.offer(&formulation.read(problem, solution))?;
    }
    incumbent.note_stop(outcome.stop);
    incumbent.raise_bound(outcome.bound);
    Ok(())
}
