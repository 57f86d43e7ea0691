//! The plans that each optimise one objective first, and the least worst shortfall from goals.

use molp_lp::certified::Vertex;
use molp_model::{Number, Real};

use crate::cost::{Cap, Cost};
use crate::error::Ending;
use crate::sequence::Sequence;
use crate::setting::Setting;

/// In floats, a range below this share of its ends is only their rounding.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

/// The payoff table: for each objective, the plan that is best in it and then in the others.
pub struct Payoff<'a> {
    pub rows: Vec<(Sequence<'a>, Vertex)>,
    /// For each objective as a cost: its best value, its range, and the row in which it is worst.
    pub ideal: Vec<Number>,
    pub ranges: Vec<Number>,
    pub worst: Vec<usize>,
}

impl<'a> Payoff<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Result<Self, Ending> {
        let mut rows: Vec<(Sequence<'a>, Vertex)> = Vec::new();
        for k in 0..setting.objectives() {
            let mut sequence =
                rows.last().map_or_else(|| Sequence::new(setting), |row| row.0.afresh());
            let others = setting.in_order().filter(|cost| cost[k].is_zero());
            let vertex = sequence
                .minimize(&Vec::from_iter([setting.axis(k)].into_iter().chain(others)), true)?;
            rows.push((sequence, vertex));
        }
        let (mut ideal, mut ranges, mut worst) = (Vec::new(), Vec::new(), Vec::new());
        for k in 0..rows.len() {
            let cost = |row: usize| setting.as_cost(k, &rows[row].1.y[k]);
            let last = (0..rows.len()).max_by_key(|&row| cost(row)).unwrap_or(k);
            let range = cost(last) - cost(k);
            let is_rounding =
                !setting.is_exact && range.to_f64() <= ROUNDING * cost(k).to_f64().abs();
            ranges.push(if is_rounding { Number::ZERO } else { range });
            ideal.push(cost(k));
            worst.push(last);
        }
        Ok(Self { rows, ideal, ranges, worst })
    }

    /// The plan with the least worst shortfall from goals on the costs, from a sequence with no caps.
    ///
    /// An objective with no range has no shortfall to share: it meets its goal, or else is at its best.
    pub fn approach(
        &self,
        sequence: &mut Sequence<'a>,
        goals: &[Option<Number>],
    ) -> Result<Vertex, Ending> {
        let (setting, mut costs) = (sequence.setting, Vec::new());
        let mut has_shortfall = false;
        for (k, goal) in goals.iter().enumerate() {
            let Some(most) = goal.clone() else { continue };
            let margin =
                (ROUNDING * f64::from(u8::from(!setting.is_exact))).to_number() * most.abs();
            if self.ranges[k].is_zero() && most <= &self.ideal[k] + &margin {
                costs.push(setting.axis(k));
            } else {
                has_shortfall |= self.ranges[k].is_positive();
                sequence
                    .caps
                    .push(Cap { cost: less_shortfall(setting.axis(k), &self.ranges[k]), most });
            }
        }
        costs.extend(has_shortfall.then(|| setting.axis(goals.len())));
        costs.extend(setting.in_order());
        sequence.minimize(&costs, true)
    }
}

/// A cost, less the shortfall in this unit.
pub fn less_shortfall(mut cost: Cost, unit: &Number) -> Cost {
    cost.last_mut().into_iter().for_each(|weight| *weight = -unit);
    cost
}
