//! Adder graphs in PAGSuite's syntax. Every node must really have the factor that it states.

use crate::error::{Error, Result, quoted};
use crate::input::text::Source;
use crate::model::adder_graph::{Choice, Graph, NodeId, Operand, Term};

const MAX_NODES: usize = 4000;
const SYNTAX: &str =
    "write nodes like {'A',[7],1,[1],0,3,[-1],0,0}, all between one pair of braces";

/// By configuration, then input; `None` for `NaN`.
type Matrix = Vec<Option<Vec<i128>>>;

struct Stated {
    offset: usize,
    kind: char,
    /// Its factor and stage, then its sources' fields.
    fields: Vec<Matrix>,
}

fn matrix(source: &Source, field: &str) -> Result<Matrix> {
    let number = |word: &str| {
        word.trim()
            .parse()
            .ok()
            .filter(|value: &i128| value.unsigned_abs() < 1 << 48)
    };
    let row = |row: &str| match row.to_lowercase().contains("nan") {
        true => Ok(None),
        false => row
            .split(',')
            .map(number)
            .collect::<Option<_>>()
            .map(Some)
            .ok_or_else(|| {
                source
                    .error(
                        source.offset_of(field),
                        format!("{} is not a list of whole numbers", quoted(field)),
                    )
                    .help(SYNTAX)
            }),
    };
    field
        .trim()
        .trim_matches(['[', ']'])
        .split(';')
        .map(row)
        .collect()
}

fn read_nodes(source: &Source) -> Result<Vec<Stated>> {
    source.limit_words()?;
    let node = |text: &str| {
        let (offset, mut depth) = (source.offset_of(text), 0);
        let body = text
            .split_once('}')
            .ok_or_else(|| {
                source
                    .error(offset, "this node is never closed")
                    .help(SYNTAX)
            })?
            .0;
        let mut fields = body.split(|c: char| {
            depth += i32::from(c == '[') - i32::from(c == ']');
            c == ',' && depth == 0
        });
        let kind = fields
            .next()
            .unwrap_or("")
            .trim()
            .trim_matches(['\'', '"'])
            .parse()
            .unwrap_or('?');
        let fields = fields
            .map(|field| matrix(source, field))
            .collect::<Result<Vec<_>>>()?;
        match (kind, fields.len()) {
            ('A', 8 | 11) | ('R', 4 | 5) | ('O', 5) => Ok(Stated {
                offset,
                kind,
                fields,
            }),
            ('M', 5..) if fields.len() % 3 == 2 => Ok(Stated {
                offset,
                kind,
                fields,
            }),
            _ => Err(source
                .error(
                    offset,
                    "this is not an 'A', 'R', 'M' or 'O' node with the right number of fields",
                )
                .help(SYNTAX)),
        }
    };
    let nodes = source
        .text
        .split('{')
        .skip(1)
        .filter(|text| !text.trim().is_empty())
        .take(MAX_NODES + 1)
        .map(node)
        .collect::<Result<Vec<_>>>()?;
    if nodes.is_empty() || nodes.len() > MAX_NODES {
        Err(source
            .error(0, format!("a graph has 1 to {MAX_NODES} nodes"))
            .help(SYNTAX))
    } else {
        Ok(nodes)
    }
}

/// One row stands for every configuration.
fn row(matrix: &Matrix, config: usize) -> Option<&Vec<i128>> {
    matrix
        .get(if matrix.len() == 1 { 0 } else { config })?
        .as_ref()
}

fn scalar(matrix: &Matrix, config: usize) -> Option<i128> {
    row(matrix, config)?.first().copied()
}

struct Reader<'a> {
    source: &'a Source,
    graph: Graph,
    stages: Vec<i128>,
    factors: Vec<Matrix>,
}

impl Reader<'_> {
    fn fault(&self, node: &Stated, cause: &str) -> Error {
        self.source
            .error(node.offset, cause)
            .help("check this node's factors, stages and shifts")
    }

    /// `fields` are a source's factor, stage and perhaps shift. A negated factor subtracts, and 0 clears.
    fn operand(&self, node: &Stated, fields: &[Matrix]) -> Result<Operand> {
        let shift = |config: usize| {
            fields
                .get(2)
                .map_or(Some(0), |shifts| scalar(shifts, config))
                .filter(|shift| shift.abs() <= 48)
        };
        let through = |candidate: usize| {
            let choice = |config: usize| {
                let (Some(_), Some(wanted), Some(shift)) = (
                    row(&node.fields[0], config),
                    row(&fields[0], config),
                    shift(config),
                ) else {
                    return Some(Choice::Any);
                };
                if wanted.iter().all(|&part| part == 0) {
                    return Some(Choice::Zero);
                }
                let has = self.factors[candidate][config].as_ref()?;
                let negative = [false, true].into_iter().find(|&negative| {
                    has.iter()
                        .map(|part| if negative { -part } else { *part })
                        .eq(wanted.iter().copied())
                })?;
                Some(Choice::Take(Term {
                    source: NodeId::new(candidate),
                    shift: shift as i32,
                    negative,
                }))
            };
            (0..self.graph.configurations)
                .map(choice)
                .collect::<Option<Operand>>()
        };
        let in_stage = (0..self.stages.len())
            .filter(|&candidate| Some(self.stages[candidate]) == scalar(&fields[1], 0));
        in_stage.filter_map(through).next().ok_or_else(|| {
            self.fault(
                node,
                "no earlier node has the factor and stage of one of this node's sources",
            )
        })
    }

    fn add(&mut self, node: &Stated) -> Result<()> {
        let mut operands = node.fields[2..]
            .chunks(3)
            .map(|fields| self.operand(node, fields))
            .collect::<Result<Vec<Operand>>>()?;
        let stated: Matrix = (0..self.graph.configurations)
            .map(|config| row(&node.fields[0], config).cloned())
            .collect();
        let cleared = |config: usize| {
            stated[config]
                .as_ref()
                .is_some_and(|parts| parts.iter().all(|&part| part == 0))
        };
        if node.kind == 'M' {
            operands = vec![
                (0..stated.len())
                    .map(|config| {
                        operands
                            .iter()
                            .map(|operand| operand[config])
                            .max()
                            .unwrap_or(Choice::Any)
                    })
                    .collect(),
            ];
        }
        for (config, choice) in operands
            .iter_mut()
            .flat_map(|operand| operand.iter_mut().enumerate())
        {
            if cleared(config) || (*choice == Choice::Any && stated[config].is_some()) {
                *choice = Choice::Zero;
            }
        }
        if (0..stated.len())
            .any(|config| self.graph.sum(&operands, config, &self.factors) != stated[config])
        {
            return Err(self.fault(node, "this node's sources do not give its factor"));
        }
        if node.kind == 'O' {
            self.graph.outputs.append(&mut operands);
        } else {
            self.graph.push(operands);
            self.stages.push(scalar(&node.fields[1], 0).unwrap_or(0));
            self.factors.push(stated);
        }
        Ok(())
    }
}

/// Without `O` nodes, the nodes of the last stage are the outputs.
pub(crate) fn parse_graph(source: &Source) -> Result<Graph> {
    let mut nodes = read_nodes(source)?;
    let configurations = nodes
        .iter()
        .map(|node| node.fields[0].len())
        .max()
        .unwrap_or(1);
    let inputs = nodes
        .iter()
        .flat_map(|node| &node.fields[0])
        .flatten()
        .map(Vec::len)
        .max()
        .unwrap_or(1);
    if configurations > 64 || inputs > 16 {
        return Err(source
            .error(0, "the limits are 64 configurations and 16 inputs")
            .help("split the graph"));
    }
    nodes.sort_by_key(|node| {
        if node.kind == 'O' {
            Some(i128::MAX)
        } else {
            scalar(&node.fields[1], 0)
        }
    });
    let graph = Graph::new(inputs, configurations);
    let mut reader = Reader {
        source,
        stages: vec![0; inputs],
        factors: graph.evaluate(),
        graph,
    };
    nodes.iter().try_for_each(|node| reader.add(node))?;
    if reader.graph.outputs.is_empty() {
        let last = (inputs..reader.stages.len())
            .filter(|&node| reader.stages.last() == Some(&reader.stages[node]));
        let take = |node: usize| {
            reader.factors[node]
                .iter()
                .map(|factor| {
                    factor.as_ref().map_or(Choice::Any, |_| {
                        Choice::Take(Term {
                            source: NodeId::new(node),
                            shift: 0,
                            negative: false,
                        })
                    })
                })
                .collect()
        };
        reader.graph.outputs = last.map(take).collect();
    }
    Ok(reader.graph)
}
