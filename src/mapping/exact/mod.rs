//! Mapping as an integer linear program. Each model keeps its variables to itself: it adds them to
//! an `IlpModel`, and reads a solution back as an allocation.

mod assignment_model;
mod class_model;
mod dsp_choice;
mod formulation;
mod size_classes;

pub(super) use class_model::ClassModel;
pub(super) use formulation::Formulation;
