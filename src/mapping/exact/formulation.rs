//! Chooses the model that suits a problem and a solver.

use super::assignment_model::AssignmentModel;
use super::class_model::ClassModel;
use crate::ilp::{IlpModel, Solution};
use crate::mapping::allocation::Allocation;
use crate::model::module_table::{Problem, Solver};

pub(in crate::mapping) enum Formulation {
    Classes(ClassModel),
    Assignment(AssignmentModel),
}

impl Formulation {
    /// `None` if it would have over about `size_limit` placement variables. With `to_beat`, it
    /// leaves out what only mappings that cost that much or more could use.
    pub fn build(
        model: &mut IlpModel,
        problem: &Problem,
        solver: Solver,
        to_beat: Option<u64>,
        size_limit: usize,
    ) -> Option<Self> {
        if solver != Solver::IlpAssignment && ClassModel::is_exact_for(problem) {
            ClassModel::is_within(size_limit, problem)
                .then(|| Self::Classes(ClassModel::build(model, problem, to_beat)))
        } else {
            AssignmentModel::is_within(size_limit, problem, to_beat)
                .then(|| Self::Assignment(AssignmentModel::build(model, problem, to_beat)))
        }
    }

    /// Whether its relaxation is so good that cuts and preprocessing only cost time.
    pub fn is_tight(&self, problem: &Problem) -> bool {
        matches!(self, Self::Classes(_)) && !problem.uses_dsp()
    }

    pub fn read(&self, problem: &Problem, solution: &Solution) -> Allocation {
        match self {
            Self::Classes(model) => model.read(problem, solution),
            Self::Assignment(model) => model.read(solution),
        }
    }
}
