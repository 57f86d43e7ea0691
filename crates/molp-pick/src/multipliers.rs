//! A first basis for a solve with caps on a large model, by Dantzig-Wolfe decomposition.
//!
//! A cap is a dense row, which makes every pivot dense. So the caps are priced into the cost, and
//! weighted sums are solved on the presolved model without them. A small program over those optima
//! gives the next multipliers. All this is in floats, and decides only where the true solve starts.

use molp_lp::LinearProgram;
use molp_model::{Number, Problem, Real};
use molp_run::{Halt, Stop};
use molp_simplex::model::{Model, balance};
use molp_simplex::presolve::Presolved;
use molp_simplex::sparse::{Effort, Ending, Revised, SparseForm, State};

use crate::cost::{Cap, Cost};

/// The most weighted sums that are solved for each cap.
const MAX_SOLVES_PER_CAP: usize = 40;
/// The multipliers are near enough once a solve under them takes fewer pivots than this.
const FEW_PIVOTS: u64 = 30;
/// A multiplier makes its cap's coefficients at most this many times the size of the cost's.
const MAX_MULTIPLIER: f64 = 1e6;
/// The optima that are kept from one solve with caps to the next.
const MAX_OPTIMA: usize = 200;

/// The presolved model, and the optima that weighted sums have had on it.
pub struct WeightedSums {
    presolved: Presolved,
    form: SparseForm<f64>,
    /// The form of the model as it is given.
    whole: SparseForm<f64>,
    /// Each objective's constant as a cost.
    constants: Vec<f64>,
    optima: Vec<Optimum>,
    pub effort: Effort,
}

struct Optimum {
    /// The weights on the scaled objectives, whose sizes add up to 1.
    weights: Vec<f64>,
    /// The scaled objectives.
    y: Vec<f64>,
    states: Vec<State>,
}

/// A basis of the problem, and the multipliers of the caps under which it is optimal.
pub struct Start {
    pub states: Vec<State>,
    /// The weights on the objectives that the cost and the caps then come to.
    pub weights: Vec<Number>,
    pub multipliers: Vec<f64>,
}

/// A cost in floats, on the scaled objectives.
struct Scaled {
    weights: Vec<f64>,
    shortfall: f64,
    /// For a cap, its limit less the objectives' constants.
    most: f64,
}

impl Scaled {
    fn size(&self) -> f64 {
        self.weights.iter().map(|weight| weight.abs()).sum()
    }

    fn at(&self, y: &[f64]) -> f64 {
        self.weights.iter().zip(y).map(|(weight, y)| weight * y).sum()
    }
}

impl WeightedSums {
    /// `None` if presolve finds the problem infeasible, or floats cannot hold it.
    pub fn new(problem: &Problem, stop: &Stop) -> Result<Option<Self>, Halt> {
        let model = Model::from(problem);
        let presolved = match model.crossed() {
            Some(_) => None,
            None => Presolved::new(&model, problem.cone().is_none(), stop)?,
        };
        let Some(presolved) = presolved else { return Ok(None) };
        let reduced = presolved.model();
        let form = SparseForm::new(&reduced, &balance(&reduced));
        let constants = reduced.objectives.iter().zip(form.objective_units());
        let constants =
            constants.map(|(own, unit)| own.constant.to_f64() * unit.signum()).collect();
        let (optima, effort) = Default::default();
        let whole = SparseForm::new(&model, &balance(&model));
        let is_finite = form.is_finite() && whole.is_finite();
        Ok(is_finite.then_some(Self { presolved, form, whole, constants, optima, effort }))
    }

    /// Where to start minimising a cost under caps. `None` if some weighted sum has no optimum.
    pub fn start(&mut self, cost: &Cost, caps: &[Cap], stop: &Stop) -> Result<Option<Start>, Halt> {
        let cost = self.scaled(cost, &Number::ZERO);
        let caps = Vec::from_iter(caps.iter().map(|cap| self.scaled(&cap.cost, &cap.most)));
        self.optima.drain(..self.optima.len().saturating_sub(MAX_OPTIMA));
        let mut revised = Revised::new(&self.form);
        *revised.effort() = self.effort;
        let mut last = None;
        for _ in 0..=MAX_SOLVES_PER_CAP * caps.len() {
            let Some(multipliers) = multipliers(&cost, &caps, &self.optima) else { break };
            let mut weights = cost.weights.clone();
            for (cap, multiplier) in caps.iter().zip(&multipliers) {
                weights.iter_mut().zip(&cap.weights).for_each(|(sum, w)| *sum += multiplier * w);
            }
            let size: f64 = weights.iter().map(|weight| weight.abs()).sum();
            if !size.is_normal() {
                break;
            }
            weights.iter_mut().for_each(|weight| *weight /= size);
            let distance = |known: &Optimum| -> f64 {
                known.weights.iter().zip(&weights).map(|(a, b)| (a - b).abs()).sum()
            };
            let nearest = self.optima.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
            nearest.into_iter().for_each(|known| revised.set_states(&known.states));
            let pivots = revised.pivots();
            let ending = revised.minimize(&weights, f64::INFINITY, stop);
            self.effort = *revised.effort();
            if ending? != Ending::Optimal {
                break;
            }
            let (y, states) = (self.form.image(revised.point()), revised.states().to_vec());
            self.optima.push(Optimum { weights, y, states });
            last = Some(multipliers);
            if self.optima.len() > 1 && revised.pivots() - pivots < FEW_PIVOTS {
                break;
            }
        }
        let (Some(multipliers), Some(optimum)) = (last, self.optima.last()) else {
            return Ok(None);
        };
        let weights = optimum.weights.iter().zip(self.form.objective_units());
        let weights = Vec::from_iter(weights.map(|(weight, unit)| weight * unit.abs()));
        let own = weights.iter().zip(self.whole.objective_units());
        let own = Vec::from_iter(own.map(|(weight, unit)| weight / unit.abs()));
        let mut revised = Revised::new(&self.whole);
        self.presolved.start(&mut revised, &optimum.states, Ending::Optimal, &own);
        revised.minimize(&own, f64::INFINITY, stop)?;
        let weights = weights.iter().map(f64::to_number).collect();
        Ok(Some(Start { states: revised.states().to_vec(), weights, multipliers }))
    }

    fn scaled(&self, cost: &Cost, most: &Number) -> Scaled {
        let mut weights = Vec::from_iter(cost.iter().map(Number::to_f64));
        let shortfall = weights.pop().unwrap_or_default();
        let constant: f64 = weights.iter().zip(&self.constants).map(|(w, own)| w * own).sum();
        weights.iter_mut().zip(self.form.objective_units()).for_each(|(w, unit)| *w /= unit.abs());
        Scaled { weights, shortfall, most: most.to_f64() - constant }
    }
}

/// The caps' dual values in the master program, which mixes the optima. A cap may be broken there at
/// a high price. With no optimum yet, each cap weighs as much as the cost.
fn multipliers(cost: &Scaled, caps: &[Scaled], optima: &[Optimum]) -> Option<Vec<f64>> {
    let shared = caps.iter().filter(|cap| cap.shortfall != 0.0);
    let size = cost.size()
        + shared.map(|cap| (cap.size() * cost.shortfall / cap.shortfall).abs()).sum::<f64>();
    let Some(origin) = optima.last().filter(|_| !caps.is_empty()) else {
        return Some(caps.iter().map(|cap| size / cap.size()).collect());
    };
    let from_origin = |own: &Scaled, known: &Optimum| own.at(&known.y) - own.at(&origin.y);
    let mut master = LinearProgram::new();
    for known in optima {
        master.add_variable(from_origin(cost, known), Some(0.0), None);
    }
    let shortfall = master.add_variable(cost.shortfall, None, None);
    for cap in caps {
        let excess = master.add_variable(MAX_MULTIPLIER * size / cap.size(), Some(0.0), None);
        let terms = optima.iter().map(|known| from_origin(cap, known)).enumerate();
        let terms = terms.chain([(shortfall, cap.shortfall), (excess, -1.0)]);
        master.add_row(terms, None, Some(cap.most - cap.at(&origin.y)));
    }
    master.add_row((0..optima.len()).map(|share| (share, 1.0)), Some(1.0), Some(1.0));
    let duals = master.solve_with_duals().ok()?.1?;
    Some(duals.rows[..caps.len()].iter().map(|dual| dual.abs()).collect())
}
