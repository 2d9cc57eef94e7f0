//! A register whose values are the variants of an enum, and are printed by their names.

use std::marker::PhantomData;

use strum::VariantArray;

use crate::netlist::{Expr, Module, Net, Register};
use crate::units::Bits;

/// It powers up in the first variant.
pub(super) struct StateMachine<S> {
    net: Net,
    states: PhantomData<S>,
}

impl<S: Copy + PartialEq + VariantArray + Into<&'static str>> StateMachine<S> {
    pub fn declare(module: &mut Module, name: &str) -> Self {
        Self {
            net: module.declare(name, Bits::to_number(S::VARIANTS.len())),
            states: PhantomData,
        }
    }

    pub fn is(&self, state: S) -> Expr {
        self.net.expr().equals(self.code(state))
    }

    /// On each clock it makes the first of `moves` whose condition holds, if any does.
    pub fn drive<const N: usize>(&self, module: &mut Module, clock: Net, moves: [(Expr, S); N]) {
        let mut next = self.net.expr();
        for (condition, state) in moves.into_iter().rev() {
            next = condition.select(self.code(state), next);
        }
        module.drive(self.net, Register::new(clock, next));
    }

    fn code(&self, state: S) -> Expr {
        let number = S::VARIANTS
            .iter()
            .take_while(|&&earlier| earlier != state)
            .count();
        Expr::named(state.into(), number as u64, self.net.width)
    }
}
