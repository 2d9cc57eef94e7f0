//! The clock in which each value of a call exists. A state that feeds itself sets how often a call can start.

use super::graph::{Kernel, Op, Value};

/// A loop that has not settled after this many passes is given a longer interval.
const MAX_PASSES: usize = 64;

pub(crate) struct Timing {
    /// By node: clocks after the call's inputs. A state's next value comes at most `interval` later than the state.
    pub stages: Vec<u32>,
    pub interval: u32,
}

/// A DSP block has a register before its multiplier and one after it.
pub(crate) fn latency(op: Op) -> u32 {
    match op {
        Op::Constant
        | Op::Input(_)
        | Op::State(_)
        | Op::ShiftLeft(_)
        | Op::ShiftRight(_)
        | Op::Wrap(_) => 0,
        Op::Multiply => 2,
        _ => 1,
    }
}

/// The strongly connected components, each after those that it reads, with operands before their users.
pub(super) fn components(kernel: &Kernel) -> Vec<Vec<Value>> {
    let mut components = petgraph::algo::kosaraju_scc(&kernel.graph);
    components.iter_mut().for_each(|members| members.sort());
    components.reverse();
    components
}

fn stages(kernel: &Kernel, components: &[Vec<Value>], interval: u32) -> Option<Vec<u32>> {
    let mut stages = vec![0; kernel.graph.node_count()];
    for members in components {
        let slack = if members.len() > 1 { interval } else { 0 };
        let mut pass = || {
            let mut settled = true;
            for &value in members {
                let node = &kernel.graph[value];
                let stage = match node.op {
                    Op::State(index) => {
                        u32::saturating_sub(stages[kernel.states[index].next.index()], slack)
                    }
                    op => {
                        node.operands()
                            .iter()
                            .map(|operand| stages[operand.index()])
                            .max()
                            .unwrap_or(0)
                            + latency(op)
                    }
                };
                settled &= std::mem::replace(&mut stages[value.index()], stage) == stage;
            }
            settled
        };
        (0..MAX_PASSES).find(|_| pass())?;
    }
    Some(stages)
}

pub(crate) fn schedule(kernel: &Kernel) -> Timing {
    let components = components(kernel);
    let attempt = |interval: u32| {
        stages(kernel, &components, interval).map(|stages| Timing { stages, interval })
    };
    let mut best = (0..32)
        .find_map(|power| attempt(1 << power))
        .expect("no path is that long");
    let mut too_short = best.interval / 2;
    while best.interval - too_short > 1 {
        let middle = too_short.midpoint(best.interval);
        attempt(middle).map_or_else(|| too_short = middle, |timing| best = timing);
    }
    // A product that waits for its cascade would leave the block, so its factors wait instead.
    let uses = kernel.uses();
    for (value, _) in kernel
        .nodes()
        .filter(|(value, node)| node.op == Op::Multiply && uses[value.index()] == 1)
    {
        if let Some(user) = kernel
            .graph
            .neighbors(value)
            .find(|&user| matches!(kernel.graph[user].op, Op::Add | Op::Subtract))
        {
            best.stages[value.index()] = best.stages[user.index()] - 1;
        }
    }
    best
}
