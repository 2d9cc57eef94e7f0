//! Statements. A test that depends on the data forks the path, and the paths join again after it.

use lang_c::ast::BinaryOperator::Equals;
use lang_c::ast::{BlockItem, Expression, ForInitializer, Label, Statement, SwitchStatement};
use lang_c::span::Node;

use super::machine::{Machine, Path};
use super::memory::Datum;
use crate::error::Result;
use crate::kernel::Value;

/// Rounds of a loop that the data may end.
const MAX_OPEN_ROUNDS: usize = 1024;

/// The labels before a statement, and the statement.
fn labels(mut statement: &Node<Statement>) -> (Vec<&Label>, &Node<Statement>) {
    let mut labels = Vec::new();
    while let Statement::Labeled(labelled) = &statement.node {
        labels.push(&labelled.node.label.node);
        statement = &labelled.node.statement;
    }
    (labels, statement)
}

impl<'a> Machine<'a> {
    pub fn run(&mut self, statement: &'a Node<Statement>) -> Result<()> {
        if self.path.ended {
            return Ok(());
        }
        self.offset = statement.span.start;
        self.spend(1)?;
        match &statement.node {
            Statement::Compound(items) => self.scoped(|machine| {
                items
                    .iter()
                    .try_for_each(|item| machine.run_item(&item.node))
            }),
            Statement::Expression(expression) => expression
                .iter()
                .try_for_each(|expression| self.value(expression).map(drop)),
            Statement::Labeled(labelled)
                if matches!(labelled.node.label.node, Label::Identifier(_)) =>
            {
                self.run(&labelled.node.statement)
            }
            Statement::If(branch) => {
                let condition = self.condition(&branch.node.condition)?;
                let other = self.fork(condition)?;
                self.run(&branch.node.then_statement)?;
                let first = std::mem::replace(&mut self.path, other);
                branch
                    .node
                    .else_statement
                    .iter()
                    .try_for_each(|otherwise| self.run(otherwise))?;
                self.rejoin([first])
            }
            Statement::Switch(switch) => self.scoped(|machine| machine.switch(&switch.node)),
            Statement::While(each) => self.repeat(
                statement,
                true,
                Some(&each.node.expression),
                &each.node.statement,
                None,
            ),
            Statement::DoWhile(each) => self.repeat(
                statement,
                false,
                Some(&each.node.expression),
                &each.node.statement,
                None,
            ),
            Statement::For(each) => self.scoped(|machine| {
                match &each.node.initializer.node {
                    ForInitializer::Expression(expression) => drop(machine.value(expression)?),
                    ForInitializer::Declaration(declaration) => machine.declare(declaration)?,
                    _ => {}
                }
                machine.repeat(
                    statement,
                    true,
                    each.node.condition.as_deref(),
                    &each.node.statement,
                    each.node.step.as_deref(),
                )
            }),
            Statement::Break | Statement::Continue => {
                let path = self.leave();
                let open = if statement.node == Statement::Break {
                    &mut self.frame.broken
                } else {
                    &mut self.frame.continued
                };
                open.last_mut()
                    .map(|paths| paths.push(path))
                    .ok_or_else(|| self.error("this is outside any loop", "remove it"))
            }
            Statement::Return(value) => {
                let value = value
                    .as_deref()
                    .map(|value| self.value(value))
                    .transpose()?;
                if let Some((place, value)) = self.frame.result.clone().zip(value) {
                    self.store(&place, value)?;
                }
                let path = self.leave();
                self.frame.returned.push(path);
                Ok(())
            }
            _ => Err(self.error(
                "a kernel cannot have `goto`, `asm`, or a `case` inside another statement",
                "use loops and conditionals",
            )),
        }
    }

    fn run_item(&mut self, item: &'a BlockItem) -> Result<()> {
        match item {
            BlockItem::Declaration(declaration) if !self.path.ended => self.declare(declaration),
            BlockItem::Statement(statement) => self.run(statement),
            _ => Ok(()),
        }
    }

    fn repeat(
        &mut self,
        whole: &Node<Statement>,
        mut tests: bool,
        test: Option<&'a Node<Expression>>,
        body: &'a Node<Statement>,
        step: Option<&'a Node<Expression>>,
    ) -> Result<()> {
        let (entered, returned) = (self.path.decisions.clone(), self.frame.returned.len());
        let mut left: Vec<Path> = Vec::new();
        while !self.path.ended {
            if let Some(test) = test.filter(|_| tests) {
                let condition = self.condition(test)?;
                left.extend(Some(self.fork(condition)?).filter(|path| !path.ended));
            }
            self.frame.broken.push(Vec::new());
            self.frame.continued.push(Vec::new());
            self.run(body)?;
            left.extend(self.frame.broken.pop().unwrap_or_default());
            let continued = self.frame.continued.pop().unwrap_or_default();
            self.rejoin(continued)?;
            step.filter(|_| !self.path.ended)
                .map(|step| self.value(step))
                .transpose()?;
            (tests, self.offset) = (true, whole.span.start);
            self.spend(1)?;
            if left.len() + self.frame.returned.len() - returned > MAX_OPEN_ROUNDS {
                let cause = format!(
                    "the data decide when this loop ends, and it may run over {MAX_OPEN_ROUNDS} times"
                );
                return Err(self.error(cause, "give it a constant bound, as in `i < n && i < 64`"));
            }
        }
        self.join_all(left, entered, returned)
    }

    /// Unless some path has returned meanwhile, the paths that left a statement are all that entered it.
    fn join_all(&mut self, left: Vec<Path>, entered: Vec<Value>, returned: usize) -> Result<()> {
        self.rejoin(left)?;
        if self.frame.returned.len() == returned
            && self.frame.continued.last().is_none_or(Vec::is_empty)
        {
            self.path.decisions = entered;
        }
        Ok(())
    }

    fn switch(&mut self, switch: &'a SwitchStatement) -> Result<()> {
        let Statement::Compound(items) = &switch.statement.node else {
            return Err(self.error("this `switch` has no braces", "add them"));
        };
        let (entered, returned) = (self.path.decisions.clone(), self.frame.returned.len());
        let chosen = self.value(&switch.expression)?;
        let (mut entries, mut default) = (vec![Vec::new(); items.len()], None);
        for (at, item) in items.iter().enumerate() {
            let BlockItem::Statement(statement) = &item.node else {
                continue;
            };
            for label in labels(statement).0 {
                match label {
                    Label::Default => default = Some(at),
                    Label::CaseRange(_) => {
                        return Err(self.error("ranges of cases are not supported", "use `if`"));
                    }
                    Label::Case(case) if !self.path.ended => {
                        entries[at].push(self.enter_case(chosen.clone(), case)?)
                    }
                    _ => {}
                }
            }
        }
        let (unmatched, mut left) = (self.leave(), Vec::new());
        default
            .map_or(&mut left, |at| &mut entries[at])
            .push(unmatched);
        self.frame.broken.push(Vec::new());
        for (item, entries) in items.iter().zip(entries) {
            self.rejoin(entries)?;
            match &item.node {
                BlockItem::Statement(statement) => self.run(labels(statement).1)?,
                BlockItem::Declaration(declaration) if self.path.ended => {
                    self.unevaluated(|machine| machine.declare(declaration))?
                }
                other => self.run_item(other)?,
            }
        }
        let broken = self.frame.broken.pop().unwrap_or_default();
        self.join_all([broken, left].concat(), entered, returned)
    }

    /// Returns the path on which the case matches, and goes on where it does not.
    fn enter_case(&mut self, chosen: Datum, case: &'a Node<Expression>) -> Result<Path> {
        let value = self.value(case)?;
        let matches = self.operate(&Equals, chosen, value)?;
        let matches = self.truth(&matches)?;
        let differs = self.graph.not(matches);
        self.fork(differs)
    }
}
