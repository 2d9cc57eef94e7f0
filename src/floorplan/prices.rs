//! A lower bound by Lagrangian relaxation: regions may overlap, but pay a price for each cell.
//! The prices also say which rectangles a good floorplan can use.

use super::fabric::Block;
use super::place::Choices;

pub(super) struct Prices {
    /// No floorplan costs less.
    pub bound: f64,
    /// By region, then option: a floorplan that uses it costs at least `bound` and this much more.
    pub penalties: Vec<Vec<f64>>,
}

struct Sums {
    stride: usize,
    corners: Vec<f64>,
}

impl Sums {
    fn new(prices: &[f64], lanes: usize) -> Self {
        let stride = lanes + 1;
        let mut corners = vec![0.0; (prices.len() / lanes + 1) * stride];
        for (row, prices) in prices.chunks(lanes).enumerate() {
            let mut running = 0.0;
            for (lane, price) in prices.iter().enumerate() {
                running += price;
                corners[(row + 1) * stride + lane + 1] = corners[row * stride + lane + 1] + running;
            }
        }
        Self { stride, corners }
    }

    fn over(&self, block: Block) -> f64 {
        let corner =
            |row: u16, lane: u16| self.corners[usize::from(row) * self.stride + usize::from(lane)];
        corner(block.top, block.right) + corner(block.bottom, block.left)
            - corner(block.top, block.left)
            - corner(block.bottom, block.right)
    }
}

impl Prices {
    /// Deflected subgradient steps towards `target`, the cost of a floorplan in hand or a guess at one.
    pub fn find(choices: &Choices, target: f64, rounds: usize) -> Self {
        let cells = choices.lanes * choices.rows;
        let (mut prices, mut direction) = (vec![0.0; cells], vec![0.0; cells]);
        let mut best = (f64::MIN, prices.clone());
        let (mut step, mut stalled) = (0.5, 0);
        for _ in 0..rounds {
            let sums = Sums::new(&prices, choices.lanes);
            let mut bound = -prices.iter().sum::<f64>();
            let mut excess = vec![-1.0; cells];
            for options in &choices.options {
                let priced = options
                    .iter()
                    .map(|option| (option.cost as f64 + sums.over(option.block), option.block));
                let Some((cost, block)) = priced.reduce(|a, b| if b.0 < a.0 { b } else { a })
                else {
                    continue;
                };
                bound += cost;
                block.rows().for_each(|row| {
                    excess[row * choices.lanes..][block.lanes()]
                        .iter_mut()
                        .for_each(|cell| *cell += 1.0)
                });
            }
            stalled += 1;
            if bound > best.0 {
                (best, stalled) = ((bound, prices.clone()), 0);
            } else if stalled > rounds / 25 {
                (step, stalled) = (step * 0.6, 0);
            }
            for ((direction, excess), &price) in direction.iter_mut().zip(excess).zip(&prices) {
                *direction = 0.9 * *direction
                    + 0.1
                        * if price > 0.0 {
                            excess
                        } else {
                            f64::max(excess, 0.0)
                        };
            }
            let norm: f64 = direction.iter().map(|part| part * part).sum();
            if norm == 0.0 || best.0 > target - 0.5 {
                break;
            }
            let length = 0.1 * step * (target - best.0) / norm.max(1.0);
            prices
                .iter_mut()
                .zip(&direction)
                .for_each(|(price, part)| *price = (*price + length * part).max(0.0));
        }
        let sums = Sums::new(&best.1, choices.lanes);
        let penalise = |options: &Vec<super::place::Choice>| {
            let priced: Vec<f64> = options
                .iter()
                .map(|option| option.cost as f64 + sums.over(option.block))
                .collect();
            let least = priced.iter().copied().fold(f64::MAX, f64::min);
            priced.into_iter().map(|cost| cost - least).collect()
        };
        Self {
            bound: best.0,
            penalties: choices.options.iter().map(penalise).collect(),
        }
    }
}
