//! Statements. A path that jumps waits until the run reaches its target.

use lang_c::ast::{
    BinaryOperator, BlockItem, Expression, IfStatement, Label, Statement, SwitchStatement,
};
use lang_c::span::Node;

use super::loops::LoopParts;
use crate::error::Result;
use crate::kernel::c::state::{ControlPath, Datum, Machine};
use crate::kernel::graph::ValueId;

/// How things stood as a loop or a `switch` was entered.
pub(super) struct Entrance {
    decisions: Vec<ValueId>,
    paths_returned: usize,
}

/// Where the paths go that enter a `switch`.
struct SwitchTargets {
    /// For each item in its braces, those that start there.
    entering: Vec<Vec<ControlPath>>,
    /// The one that matches no case, if there is no `default`.
    passing: Option<ControlPath>,
}

impl<'a> Machine<'a> {
    pub(super) fn run(&mut self, statement: &'a Node<Statement>) -> Result<()> {
        if self.path.has_ended {
            return Ok(());
        }
        let position = statement.span.start;
        self.position = position;
        self.spend(1)?;
        match &statement.node {
            Statement::Compound(items) => self.scoped(|machine| machine.run_block(items)),
            Statement::Expression(None) => Ok(()),
            Statement::Expression(Some(expression)) => self.run_expression(expression),
            Statement::Labeled(labelled)
                if matches!(labelled.node.label.node, Label::Identifier(_)) =>
            {
                self.run(&labelled.node.statement)
            }
            Statement::If(branch) => self.run_if(&branch.node),
            Statement::Switch(switch) => self.scoped(|machine| machine.run_switch(&switch.node)),
            Statement::While(each) => self.unroll(&LoopParts::of_while(position, &each.node)),
            Statement::DoWhile(each) => self.unroll(&LoopParts::of_do(position, &each.node)),
            Statement::For(each) => self.scoped(|machine| machine.run_for(position, &each.node)),
            Statement::Break | Statement::Continue => self.jump(&statement.node),
            Statement::Return(result) => self.run_return(result.as_deref()),
            _ => Err(self.error(
                "a kernel cannot have `goto`, `asm`, or a `case` inside another statement",
                "use loops and conditionals",
            )),
        }
    }

    pub(super) fn run_expression(&mut self, expression: &'a Node<Expression>) -> Result<()> {
        self.evaluate(expression)?;
        Ok(())
    }

    fn run_block(&mut self, items: &'a [Node<BlockItem>]) -> Result<()> {
        for item in items {
            match &item.node {
                _ if self.path.has_ended => break,
                BlockItem::Declaration(declaration) => self.declare(declaration)?,
                BlockItem::Statement(statement) => self.run(statement)?,
                BlockItem::StaticAssert(_) => self.spend(1)?,
            }
        }
        Ok(())
    }

    fn run_if(&mut self, branch: &'a IfStatement) -> Result<()> {
        let condition = self.condition(&branch.condition)?;
        let then = |machine: &mut Self| machine.run(&branch.then_statement);
        let otherwise = |machine: &mut Self| match &branch.else_statement {
            Some(statement) => machine.run(statement),
            None => Ok(()),
        };
        self.branch(condition, then, otherwise)?;
        Ok(())
    }

    /// `break` or `continue`.
    fn jump(&mut self, statement: &Statement) -> Result<()> {
        let path = self.leave();
        let targets = match statement {
            Statement::Break => &mut self.frame.broken,
            _ => &mut self.frame.continued,
        };
        let Some(waiting) = targets.last_mut() else {
            return Err(self.error("this is outside any loop", "remove it"));
        };
        waiting.push(path);
        Ok(())
    }

    fn run_return(&mut self, result: Option<&'a Node<Expression>>) -> Result<()> {
        if let Some(expression) = result {
            let datum = self.evaluate(expression)?;
            if let Some(holder) = self.frame.result.clone() {
                self.store(&holder, datum)?;
            }
        }
        let path = self.leave();
        self.frame.returned.push(path);
        Ok(())
    }

    pub(super) fn entrance(&self) -> Entrance {
        Entrance {
            decisions: self.path.decisions.clone(),
            paths_returned: self.frame.returned.len(),
        }
    }

    pub(super) fn paths_returned_since(&self, entrance: &Entrance) -> usize {
        self.frame.returned.len() - entrance.paths_returned
    }

    /// Unless some path has jumped further meanwhile, those that leave a statement are all that
    /// entered it, and need no decisions of their own.
    pub(super) fn join_exits(&mut self, exits: Vec<ControlPath>, entrance: Entrance) -> Result<()> {
        self.join_all(exits)?;
        let none_continues = self.frame.continued.last().is_none_or(Vec::is_empty);
        if none_continues && self.paths_returned_since(&entrance) == 0 {
            self.path.decisions = entrance.decisions;
        }
        Ok(())
    }

    fn run_switch(&mut self, switch: &'a SwitchStatement) -> Result<()> {
        let Statement::Compound(items) = &switch.statement.node else {
            return Err(self.error("this `switch` has no braces", "add them"));
        };
        let entrance = self.entrance();
        let selector = self.evaluate(&switch.expression)?;
        let targets = self.dispatch(&selector, items)?;
        self.frame.broken.push(Vec::new());
        for (item, entering) in items.iter().zip(targets.entering) {
            self.join_all(entering)?;
            match &item.node {
                BlockItem::Statement(statement) => self.run(unlabelled(statement))?,
                // Later cases see the variable, though no path gives it its first value.
                BlockItem::Declaration(declaration) if self.path.has_ended => {
                    self.unevaluated(|machine| machine.declare(declaration))?;
                }
                BlockItem::Declaration(declaration) => self.declare(declaration)?,
                BlockItem::StaticAssert(_) => {}
            }
        }
        let mut exits = self.frame.broken.pop().unwrap_or_default();
        exits.extend(targets.passing);
        self.join_exits(exits, entrance)
    }

    /// Forks a path for each case, and leaves none running.
    fn dispatch(
        &mut self,
        selector: &Datum,
        items: &'a [Node<BlockItem>],
    ) -> Result<SwitchTargets> {
        self.spend(items.len())?;
        let mut entering = vec![Vec::new(); items.len()];
        let mut default = None;
        for (index, item) in items.iter().enumerate() {
            for label in labels(&item.node) {
                self.spend(1)?;
                match label {
                    Label::Default => default = Some(index),
                    Label::Case(case) if !self.path.has_ended => {
                        entering[index].push(self.fork_case(selector, case)?);
                    }
                    Label::Case(_) | Label::Identifier(_) => {}
                    Label::CaseRange(_) => {
                        return Err(self.error("ranges of cases are not supported", "use `if`"));
                    }
                }
            }
        }
        let unmatched = self.leave();
        let mut passing = None;
        match default {
            Some(index) => entering[index].push(unmatched),
            None => passing = Some(unmatched),
        }
        Ok(SwitchTargets { entering, passing })
    }

    /// Returns the path on which the case matches, and goes on where it does not.
    fn fork_case(&mut self, selector: &Datum, case: &'a Node<Expression>) -> Result<ControlPath> {
        let case = self.evaluate(case)?;
        let comparison = self.apply(&BinaryOperator::Equals, selector.clone(), case)?;
        let matches = self.truth(&comparison)?;
        let differs = self.graph.not(matches);
        self.fork(differs)
    }
}

fn labels(item: &BlockItem) -> Vec<&Label> {
    let mut labels = Vec::new();
    if let BlockItem::Statement(statement) = item {
        let mut rest = statement;
        while let Statement::Labeled(labelled) = &rest.node {
            labels.push(&labelled.node.label.node);
            rest = &labelled.node.statement;
        }
    }
    labels
}

fn unlabelled(mut statement: &Node<Statement>) -> &Node<Statement> {
    while let Statement::Labeled(labelled) = &statement.node {
        statement = &labelled.node.statement;
    }
    statement
}
