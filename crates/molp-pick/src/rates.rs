//! The exchange rates between the objectives at a pick.

use molp_model::{Number, Real};

use crate::cost::Cap;
use crate::error::Ending;
use crate::sequence::Sequence;

/// A rate is taken over a gain of this share of the way to the objective's best.
const STEP: f64 = 1.0 / (1 << 24) as f64;

/// What a gain in each later objective costs in the first, from the values `y`. The solves begin at
/// `start`, which has no caps.
pub fn rates<N: Real>(
    start: &Sequence<'_>,
    y: &[Number],
    ideal: &[Option<Number>],
) -> Result<Vec<Option<N>>, Ending> {
    let setting = start.setting;
    let rounding = |k: usize| {
        if setting.is_exact { Number::ZERO } else { y[k].abs() * f64::EPSILON.to_number() }
    };
    let rate = |k: usize| {
        let room =
            ideal[k].as_ref().map_or_else(|| y[k].abs() + Number::ONE, |best| (best - &y[k]).abs());
        let gain = (room.to_f64() * STEP).to_number();
        if gain <= rounding(k) {
            return Ok(None);
        }
        let mut sequence = start.clone();
        for other in (1..setting.objectives()).filter(|&other| other != k) {
            sequence.caps.push(Cap {
                cost: setting.axis(other),
                most: setting.as_cost(other, &y[other]) + rounding(other),
            });
        }
        sequence.caps.push(Cap { cost: setting.axis(k), most: setting.as_cost(k, &y[k]) - gain });
        match sequence.minimize(&[setting.axis(0)], false) {
            Ok(vertex) => {
                let cap = sequence.states.map_or(0, |states| states.len() - 1);
                let slope = vertex.slopes.iter().find(|(variable, _)| *variable == cap);
                Ok(Some(slope.map_or_else(N::default, |(_, slope)| N::from_number(slope))))
            }
            Err(Ending::Infeasible(_) | Ending::Unbounded(_)) => Ok(None),
            Err(ending) => Err(ending),
        }
    };
    (1..setting.objectives())
        .filter(|_| setting.problem.first_integer().is_none())
        .map(rate)
        .collect()
}
