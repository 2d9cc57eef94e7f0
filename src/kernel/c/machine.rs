//! The state of a symbolic run: names, memory, and the paths that wait to join again.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::rc::Rc;

use lang_c::ast::{ExternalDeclaration, FunctionDefinition, TranslationUnit};

use super::interface::{Boundary, Kept};
use super::memory::{Address, Datum, Object, ObjectId, Place};
use super::tokens::Text;
use super::top::{assigned, declared_name};
use super::types::Type;
use crate::error::{Error, Result, quoted};
use crate::kernel::builder::Builder;
use crate::kernel::graph::{Op, Value};

const MAX_STEPS: usize = 4_000_000;
const MAX_NODES: usize = 200_000;

#[derive(Clone)]
pub(super) enum Symbol<'a> {
    Object(ObjectId),
    Enumerator(i128),
    Type(Type),
    Function(&'a FunctionDefinition),
    /// Declared in a way that no kernel may use, which matters only if it is used.
    Refused(Error),
}

/// One way through the branches so far.
#[derive(Clone, Default)]
pub(super) struct Path {
    /// The conditions that lead here.
    pub decisions: Vec<Value>,
    /// The cells that have been written.
    pub memory: BTreeMap<ObjectId, Rc<BTreeMap<usize, Datum>>>,
    /// It has left by `break`, `continue` or `return`.
    pub ended: bool,
}

/// One running function.
#[derive(Default)]
pub(super) struct Frame<'a> {
    pub scopes: Vec<HashMap<String, Symbol<'a>>>,
    pub result: Option<Place>,
    /// For each open loop or `switch`, the paths that have left it.
    pub broken: Vec<Vec<Path>>,
    pub continued: Vec<Vec<Path>>,
    pub returned: Vec<Path>,
}

pub(super) struct Machine<'a> {
    pub text: &'a Text,
    pub graph: Builder,
    pub objects: Vec<Object>,
    pub globals: HashMap<String, Symbol<'a>>,
    /// By where they are declared.
    pub statics: HashMap<usize, ObjectId>,
    pub frame: Frame<'a>,
    pub callers: Vec<&'a str>,
    pub path: Path,
    pub boundary: Boundary,
    /// In the text, of what is being run.
    pub offset: usize,
    /// Nothing has an effect, as in `sizeof`.
    pub types_only: bool,
    /// The names that some function in the file assigns to.
    pub assigned: BTreeSet<&'a str>,
    /// It was stopped by a limit, so another run would be too.
    pub exhausted: bool,
    steps: usize,
}

impl<'a> Machine<'a> {
    /// With the file's declarations made.
    pub fn new(text: &'a Text, unit: &'a TranslationUnit, kept: Kept) -> Result<Self> {
        let mut machine = Self {
            text,
            graph: Builder::default(),
            objects: Vec::new(),
            globals: HashMap::new(),
            statics: HashMap::new(),
            frame: Frame::default(),
            callers: Vec::new(),
            path: Path::default(),
            boundary: Boundary {
                kept,
                ..Boundary::default()
            },
            offset: 0,
            types_only: false,
            assigned: assigned(unit),
            exhausted: false,
            steps: 0,
        };
        for item in &unit.0 {
            match &item.node {
                ExternalDeclaration::FunctionDefinition(function) => {
                    machine.bind(
                        declared_name(&function.node.declarator.node),
                        Symbol::Function(&function.node),
                    );
                }
                ExternalDeclaration::Declaration(declaration) => machine.declare(declaration)?,
                ExternalDeclaration::StaticAssert(_) => {}
            }
        }
        Ok(machine)
    }

    /// The value that `unit` gives its one variable, `test`.
    pub fn constant(text: &'a Text, unit: &'a TranslationUnit) -> Result<i128> {
        let mut machine = Self::new(text, unit, Kept::default())?;
        let place = machine.variable("test")?;
        let value = machine.load(&place)?;
        machine.whole(&value)
    }

    pub fn error(&self, cause: impl Into<String>, remedy: &str) -> Error {
        self.text.error(self.offset, cause, remedy)
    }

    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps += steps;
        let cause = match (self.steps > MAX_STEPS, self.graph.len() > MAX_NODES) {
            (_, true) => format!("the kernel unrolls to over {MAX_NODES} operations"),
            (true, _) => format!("the kernel has not finished after {MAX_STEPS} steps"),
            _ => return Ok(()),
        };
        self.exhausted = true;
        Err(self.error(
            cause,
            "bound every loop, and write the kernel for one sample at a time",
        ))
    }

    pub fn bind(&mut self, name: &str, symbol: Symbol<'a>) {
        self.frame
            .scopes
            .last_mut()
            .unwrap_or(&mut self.globals)
            .insert(name.to_owned(), symbol);
    }

    pub fn find(&self, name: &str) -> Result<Option<Symbol<'a>>> {
        match self
            .frame
            .scopes
            .iter()
            .rev()
            .chain([&self.globals])
            .find_map(|scope| scope.get(name))
        {
            Some(Symbol::Refused(error)) => Err(error.clone()),
            found => Ok(found.cloned()),
        }
    }

    pub fn variable(&self, name: &str) -> Result<Place> {
        match self.find(name)? {
            Some(Symbol::Object(object)) => Ok(self.whole_object(object)),
            Some(_) => Err(self.error(
                format!("{} is not a variable", quoted(name)),
                "call functions by their names, and assign only to variables",
            )),
            None => Err(self.error(
                format!("{} is not declared", quoted(name)),
                "declare it, or give it with --define",
            )),
        }
    }

    pub fn whole_object(&self, object: ObjectId) -> Place {
        Place {
            address: Address::Cell(object, 0),
            ty: self.objects[object.index()].ty.clone(),
        }
    }

    pub fn scoped<T>(&mut self, body: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let first = self.objects.len();
        self.frame.scopes.push(HashMap::new());
        let result = body(self);
        for symbol in self.frame.scopes.pop().unwrap_or_default().into_values() {
            if let Symbol::Object(object) = symbol
                && object.index() >= first
                && self.objects[object.index()].end_life()
            {
                self.path.memory.remove(&object);
            }
        }
        result
    }

    /// Goes on where `condition` holds, and returns the path on which it does not.
    pub fn fork(&mut self, condition: Value) -> Result<Path> {
        if let Some(known) = self.graph.known(condition) {
            return Ok(if known == 0 {
                self.leave()
            } else {
                Path {
                    ended: true,
                    ..Path::default()
                }
            });
        }
        self.spend(self.path.memory.len() + self.path.decisions.len() / 8)?;
        let mut other = self.path.clone();
        self.path.decisions.push(condition);
        other.decisions.push(self.graph.not(condition));
        Ok(other)
    }

    pub fn leave(&mut self) -> Path {
        std::mem::replace(
            &mut self.path,
            Path {
                ended: true,
                ..Path::default()
            },
        )
    }

    /// Takes the paths in the order in which they left.
    pub fn rejoin(
        &mut self,
        paths: impl IntoIterator<Item = Path, IntoIter: DoubleEndedIterator>,
    ) -> Result<()> {
        for other in paths.into_iter().rev().filter(|path| !path.ended) {
            if self.path.ended {
                self.path = other;
            } else {
                let on_other = self.join_decisions(&other.decisions);
                self.join_memory(on_other, &other)?;
            }
        }
        Ok(())
    }

    /// Returns a condition that tells the other path from this one.
    fn join_decisions(&mut self, other: &[Value]) -> Value {
        let shared = self
            .path
            .decisions
            .iter()
            .zip(other)
            .take_while(|(a, b)| a == b)
            .count();
        let (own, other) = (self.path.decisions.split_off(shared), &other[shared..]);
        let opposed = own
            .first()
            .zip(other.first())
            .is_some_and(|(&own, &other)| self.graph.not(own) == other);
        if opposed && own.len() + other.len() == 2 {
            return other[0];
        }
        let always = self.graph.constant(1);
        let [on_own, on_other] = [&own, other].map(|all| {
            all.iter()
                .fold(always, |both, &next| self.graph.binary(Op::And, both, next))
        });
        self.path
            .decisions
            .push(self.graph.binary(Op::Or, on_own, on_other));
        if opposed { other[0] } else { on_other }
    }
}
