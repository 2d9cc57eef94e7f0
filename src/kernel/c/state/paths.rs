//! Forks and joins. A test that depends on the data forks the path; where paths meet again, each
//! cell in which they differ becomes a selection.

use std::collections::BTreeSet;
use std::rc::Rc;

use itertools::chain;

use super::datum::ObjectId;
use super::machine::{ControlPath, ENTRIES_PER_STEP, Machine};
use super::object::{CellRef, StorageClass};
use crate::error::Result;
use crate::kernel::graph::{Op, ValueId};

impl Machine<'_> {
    /// Goes on where `condition` holds, and returns the path on which it does not.
    pub fn fork(&mut self, condition: ValueId) -> Result<ControlPath> {
        match self.graph.known(condition) {
            Some(0) => return Ok(self.leave()),
            Some(_) => return Ok(ControlPath::ended()),
            None => {}
        }
        self.spend(self.path.memory.len() + self.path.decisions.len() / ENTRIES_PER_STEP)?;
        let mut other = self.path.clone();
        self.path.decisions.push(condition);
        other.decisions.push(self.graph.not(condition));
        Ok(other)
    }

    /// Runs `then` where `condition` holds and `otherwise` where it does not, and returns what
    /// each gave.
    pub fn branch<T>(
        &mut self,
        condition: ValueId,
        then: impl FnOnce(&mut Self) -> Result<T>,
        otherwise: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, T)> {
        let else_path = self.fork(condition)?;
        let if_true = then(self)?;
        let then_path = std::mem::replace(&mut self.path, else_path);
        let if_false = otherwise(self)?;
        self.join(then_path)?;
        Ok((if_true, if_false))
    }

    /// Returns the present path, to be joined later. Nothing runs until then.
    pub fn leave(&mut self) -> ControlPath {
        std::mem::replace(&mut self.path, ControlPath::ended())
    }

    fn join(&mut self, other: ControlPath) -> Result<()> {
        if other.has_ended {
            return Ok(());
        }
        if self.path.has_ended {
            self.path = other;
            return Ok(());
        }
        let on_other = self.join_decisions(&other.decisions);
        let objects = chain(self.path.memory.keys(), other.memory.keys());
        for object in objects.copied().collect::<BTreeSet<_>>() {
            self.join_object(object, on_other, &other)?;
        }
        Ok(())
    }

    /// `paths` are in the order in which they left. The last has most in common with the present
    /// one, and so is joined first.
    pub fn join_all(&mut self, paths: Vec<ControlPath>) -> Result<()> {
        for path in paths.into_iter().rev() {
            self.join(path)?;
        }
        Ok(())
    }

    /// Makes the present decisions those of both paths, and returns a condition that tells the
    /// other path from this one.
    fn join_decisions(&mut self, other: &[ValueId]) -> ValueId {
        let pairs = self.path.decisions.iter().zip(other);
        let shared = pairs.take_while(|(own, other)| own == other).count();
        let own = self.path.decisions.split_off(shared);
        let other = &other[shared..];
        let parted_at_one_test = match (own.first(), other.first()) {
            (Some(&own), Some(&other)) => self.graph.not(own) == other,
            _ => false,
        };
        if parted_at_one_test && own.len() == 1 && other.len() == 1 {
            // Together they are all that reached the test.
            return other[0];
        }
        let on_own = self.all_of(&own);
        let on_other = self.all_of(other);
        let on_either = self.graph.binary(Op::Or, on_own, on_other);
        self.path.decisions.push(on_either);
        if parted_at_one_test {
            other[0]
        } else {
            on_other
        }
    }

    fn all_of(&mut self, conditions: &[ValueId]) -> ValueId {
        let mut all = self.graph.constant(1);
        for &condition in conditions {
            all = self.graph.binary(Op::And, all, condition);
        }
        all
    }

    fn join_object(
        &mut self,
        object: ObjectId,
        on_other: ValueId,
        other: &ControlPath,
    ) -> Result<()> {
        let theirs = other.memory.get(&object).cloned().unwrap_or_default();
        let ours = self.path.memory.get(&object).cloned().unwrap_or_default();
        if Rc::ptr_eq(&theirs, &ours) || self.objects[object].storage == StorageClass::Gone {
            return Ok(());
        }
        self.spend(1 + (theirs.len() + ours.len()) / ENTRIES_PER_STEP)?;
        let differing: BTreeSet<usize> = chain(theirs.keys(), ours.keys())
            .copied()
            .filter(|offset| theirs.get(offset) != ours.get(offset))
            .collect();
        for offset in differing {
            let cell = CellRef { object, offset };
            let their_datum = self.or_on_entry(theirs.get(&offset).cloned(), cell)?;
            let our_datum = self.or_on_entry(ours.get(&offset).cloned(), cell)?;
            let joined = self.select(on_other, their_datum, our_datum)?;
            self.set_cell(cell, joined)?;
        }
        Ok(())
    }
}
