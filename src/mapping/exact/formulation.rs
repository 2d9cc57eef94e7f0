//! Chooses the model that suits a problem and a solver.

use super::assignment_model::AssignmentModel;
use super::class_model::ClassModel;
use super::head_model::HeadModel;
use crate::ilp::{IlpModel, Solution, Tactics};
use crate::mapping::allocation::Allocation;
use crate::model::module_table::{Objective, Problem, Solver};

pub(in crate::mapping) enum Formulation {
    Classes(ClassModel),
    Heads(HeadModel),
    Assignment(AssignmentModel),
}

impl Formulation {
    /// The solver's model, or another where CBC could not be trusted with that.
    pub fn for_cbc(
        model: &mut IlpModel,
        problem: &Problem,
        solver: Solver,
        to_beat: Option<u64>,
        size_limit: usize,
    ) -> Option<Self> {
        let solver = match solver {
            Solver::IlpAssignment if !AssignmentModel::is_precise_for(problem) => Solver::Ilp,
            solver => solver,
        };
        Self::build(model, problem, solver, to_beat, size_limit)
    }

    /// `None` if it would have over about `size_limit` placement variables. With `to_beat`, it
    /// leaves out what only mappings that cost that much or more could use.
    pub fn build(
        model: &mut IlpModel,
        problem: &Problem,
        solver: Solver,
        to_beat: Option<u64>,
        size_limit: usize,
    ) -> Option<Self> {
        if solver == Solver::IlpAssignment {
            AssignmentModel::is_within(size_limit, problem, to_beat)
                .then(|| Self::Assignment(AssignmentModel::build(model, problem, to_beat)))
        } else if ClassModel::is_exact_for(problem) {
            ClassModel::is_within(size_limit, problem)
                .then(|| Self::Classes(ClassModel::build(model, problem, to_beat)))
        } else {
            HeadModel::is_within(size_limit, problem)
                .then(|| Self::Heads(HeadModel::build(model, problem)))
        }
    }

    /// Whether its linear relaxation is worth solving for a bound.
    pub fn has_close_relaxation(&self) -> bool {
        !matches!(self, Self::Assignment(_))
    }

    /// For a search of a few nodes, where cuts pay only if the relaxation is loose.
    pub fn brief_tactics(&self, problem: &Problem) -> Tactics {
        match self {
            Self::Classes(_) if problem.uses_dsp() => Tactics::Usual,
            Self::Classes(_) | Self::Heads(_) => Tactics::Plain,
            Self::Assignment(_) => Tactics::Usual,
        }
    }

    /// For a search that may be long. Once the numbers of regions are whole, so is most of the rest
    /// of the class model.
    pub fn tactics(&self, problem: &Problem) -> Tactics {
        let weighs_dsp_against_regions = problem.objective == Objective::Area && problem.uses_dsp();
        match self {
            Self::Classes(_) if weighs_dsp_against_regions => Tactics::CostlyFirst,
            Self::Classes(_) | Self::Heads(_) => Tactics::Plain,
            Self::Assignment(_) => Tactics::Usual,
        }
    }

    pub fn read(&self, problem: &Problem, solution: &Solution) -> Allocation {
        match self {
            Self::Classes(model) => model.read(problem, solution),
            Self::Heads(model) => model.read(solution),
            Self::Assignment(model) => model.read(solution),
        }
    }
}
