//! Solves in order, each within what those before it have settled.

use molp_enum::Limit;
use molp_lp::certified::{Session, Solved, SparseForms, Vertex};
use molp_model::{Bounds, Number};
use molp_run::{Halt, Stop};
use molp_simplex::model::{Model, Objective};
use molp_simplex::sparse::{Effort, State};

use crate::cost::{Cap, Cost};
use crate::error::Ending;
use crate::multipliers::Start;
use crate::setting::Setting;

/// A cost that was minimised, and is kept at its least from then on.
#[derive(Clone)]
struct Held {
    cost: Cost,
    slopes: Vec<(usize, Number)>,
    /// The variables that it was the first to hold at their bounds.
    variables: Vec<usize>,
}

/// The state of a sequence of solves.
#[derive(Clone)]
pub struct Sequence<'a> {
    pub setting: &'a Setting<'a>,
    pub caps: Vec<Cap>,
    /// The last basis, once there is one.
    pub states: Option<Vec<State>>,
    pub effort: Effort,
    held: Vec<Held>,
}

impl<'a> Sequence<'a> {
    pub fn new(setting: &'a Setting<'a>) -> Self {
        Self {
            setting,
            caps: Vec::new(),
            states: None,
            effort: Effort::default(),
            held: Vec::new(),
        }
    }

    /// A new sequence from this one's basis, unless that has further rows, or the model is so large
    /// that a cold solve with presolve is quicker.
    pub fn afresh(&self) -> Self {
        let states =
            self.states.clone().filter(|_| self.caps.is_empty() && !self.effort.is_costly());
        Self { states, effort: self.effort, ..Self::new(self.setting) }
    }

    /// The costs that are kept at their least, in order.
    pub fn held_costs(&self) -> impl Iterator<Item = Cost> {
        self.held.iter().map(|held| held.cost.clone())
    }

    /// Gives `work` the model with the caps so far.
    pub fn with_model<R>(&self, work: impl FnOnce(Model<'_, Number>) -> R) -> R {
        let (setting, columns) = (self.setting, self.setting.problem.variables().len());
        let row = |cap: &Cap| {
            let (terms, constant) = setting.terms(&cap.cost);
            (terms, Bounds { lower: None, upper: Some(&cap.most - &constant) })
        };
        let rows: Vec<_> = self.caps.iter().map(row).collect();
        let is_free = self.caps.iter().any(|cap| !cap.cost[setting.objectives()].is_zero());
        let end = (!is_free).then_some(Number::ZERO);
        let (bounds, own) = (Bounds { lower: end.clone(), upper: end }, [(columns, Number::ONE)]);

        let mut model = Model::from(setting.problem);
        model.bounds.insert(columns, &bounds);
        model.bounds.extend(rows.iter().map(|(_, bounds)| bounds));
        model.rows.extend(rows.iter().map(|(terms, _)| &terms[..]));
        model.objectives.push(Objective { terms: &own, constant: Number::ZERO, maximised: false });
        work(model)
    }

    /// A basis of a large model from which few pivots minimise a cost under the caps alone.
    fn start(&mut self, cost: &Cost) -> Result<Option<Start>, Halt> {
        let Some(sums) = self.setting.sums()? else { return Ok(None) };
        let mut sums = sums.borrow_mut();
        let mut start = sums.start(cost, &self.caps, &self.setting.stop)?;
        if let Some(Start { states, weights, .. }) = &mut start {
            states.insert(self.setting.problem.variables().len(), State::Lower);
            weights.push(Number::ZERO);
            self.states = Some(std::mem::take(states));
            self.effort = sums.effort;
        }
        Ok(start)
    }

    /// Gives `work` a solver of that model, and keeps the basis that it ends at. It starts at the last
    /// basis, or near the least `first` cost if that is given.
    fn in_session<R>(
        &mut self,
        first: Option<&Cost>,
        work: &mut dyn FnMut(&mut Session<'_>) -> Result<R, Ending>,
    ) -> Result<R, Ending> {
        let start = first.map(|cost| self.start(cost)).transpose()?.flatten();
        let start = start.filter(|_| !self.caps.is_empty());
        let (result, states, effort) = self.with_model(|model| {
            let (forms, setting) = (SparseForms::new(model), self.setting);
            let mut session = Session::new(&forms, setting.is_exact, setting.solver)
                .map_err(|error| Ending::Failed(molp_enum::Error::Solver(error).into()))?;
            self.states.iter().for_each(|states| session.set_states(states));
            // This session is not given the effort so far. With it, it could fall back on a cold
            // solve, which caps make slow.
            if let Some(Start { weights, multipliers, .. }) = &start {
                let binding = Vec::from_iter(multipliers.iter().map(|dual| *dual > 0.0));
                session.bind_last_rows(weights, &binding, &setting.stop)?;
                return Ok((work(&mut session), session.states().to_vec(), self.effort));
            }
            *session.effort() = self.effort;
            Ok::<_, Ending>((work(&mut session), session.states().to_vec(), *session.effort()))
        })?;
        (self.states, self.effort) = (Some(states), effort);
        result
    }

    /// A value below which a cost cannot fall, with the dual value of each cap. `None` if floats find it
    /// to be under `least`, or the model is exact or has integers. No cost may be held yet.
    pub fn lower_bound(
        &mut self,
        cost: &Cost,
        least: f64,
    ) -> Result<Option<(Number, Vec<Number>)>, Ending> {
        let (setting, caps) = (self.setting, self.caps.len());
        if setting.is_exact || setting.problem.first_integer().is_some() {
            return Ok(None);
        }
        self.in_session(Some(cost), &mut |session| {
            let first_cap = session.states().len() - caps;
            Ok(session.lower_bound(cost, least, &setting.stop)?.map(|(bound, slopes)| {
                let mut duals = vec![Number::ZERO; caps];
                for (variable, slope) in slopes.into_iter().filter(|(j, _)| *j >= first_cap) {
                    duals[variable - first_cap] = slope;
                }
                (bound, duals)
            }))
        })
    }

    /// Minimises these costs in turn. Each is then kept at its least, the last only if `holds_last`.
    /// The optimum's `x` and `y` end with the shortfall.
    pub fn minimize(&mut self, costs: &[Cost], holds_last: bool) -> Result<Vertex, Ending> {
        let (mut held, stop) = (std::mem::take(&mut self.held), &self.setting.stop);
        let solved = match self.setting.problem.first_integer() {
            Some(_) => self.with_model(|model| self.search(model, costs)),
            None => self.in_session(costs.first().filter(|_| held.is_empty()), &mut |session| {
                solve_in_order(session, &mut held, costs, holds_last, stop)
            }),
        };
        self.held = held;
        let columns = self.setting.problem.variables().len();
        match solved? {
            Solved::Optimal(vertex) => {
                let kept = costs.iter().take(costs.len() - usize::from(!holds_last));
                for cost in kept.filter(|_| self.states.is_none()) {
                    self.caps.push(Cap {
                        cost: cost.clone(),
                        most: self.setting.value(cost, &vertex.y),
                    });
                }
                Ok(vertex)
            }
            Solved::Unbounded(step) => {
                let size =
                    step[..columns].iter().map(Number::abs).max().filter(Number::is_positive);
                let size = size.unwrap_or(Number::ONE);
                Err(Ending::Unbounded(step[..columns].iter().map(|entry| entry / &size).collect()))
            }
            Solved::Infeasible(sides) => {
                let limits = sides.into_iter().filter_map(|side| self.limit(side));
                Err(Ending::Infeasible(limits.collect()))
            }
        }
    }

    /// The problem's limit that a side stands for, unless it is the shortfall's or a cap.
    pub fn limit(&self, mut side: molp_simplex::model::Side) -> Option<Limit> {
        let (columns, rows) =
            (self.setting.problem.variables().len(), self.setting.problem.constraints().len());
        if side.variable == columns || side.variable > columns + rows {
            return None;
        }
        side.variable -= usize::from(side.variable > columns);
        Some(Limit::of(side, columns))
    }

    /// The same for an integer model, whose optimum is exact.
    fn search(&self, model: Model<'_, Number>, costs: &[Cost]) -> Result<Solved, Ending> {
        let setting = self.setting;
        let sums: Vec<_> = costs.iter().map(|cost| setting.terms(cost).0).collect();
        let sums = sums.iter().map(|terms| Objective {
            terms: &terms[..],
            constant: Number::ZERO,
            maximised: false,
        });
        let searched = Model { objectives: sums.collect(), ..model.clone() };
        let is_fixed = model.bounds[model.columns() - 1].lower.is_some();
        let is_integer =
            setting.problem.variables().iter().map(|x| x.is_integer()).chain([is_fixed]);
        let solved = molp_integer::minimize_in_order(
            &searched,
            is_integer.collect(),
            setting.solver,
            &setting.stop,
        );
        let mut solved =
            solved.map_err(|error| Ending::Failed(error.into()))?.ok_or(Ending::Stopped)?;
        if let Solved::Optimal(Vertex { x, y, .. }) = &mut solved {
            let value = |o: &Objective<'_, Number>| {
                o.terms.iter().map(|(j, c)| c * &x[*j]).sum::<Number>() + &o.constant
            };
            *y = model.objectives.iter().map(value).collect();
        }
        Ok(solved)
    }

    /// Weights on the objectives, with sum 1, under which the last optimum is best in the problem
    /// itself. Each held cost gets just enough weight to outweigh those after it.
    pub fn weights(&self) -> Vec<Number> {
        let Some(states) = &self.states else { return Vec::new() };
        let (mut slopes, mut weights) =
            (vec![Number::ZERO; states.len()], vec![Number::ZERO; self.setting.objectives()]);
        let mut add = |cost: &[Number], factor: &Number| {
            weights
                .iter_mut()
                .zip(cost)
                .for_each(|(weight, own)| *weight = own * factor + &*weight);
        };
        for held in self.held.iter().rev() {
            let own = held.slopes.iter().filter(|(j, _)| slopes[*j].is_negative());
            let own = own.filter(|(j, _)| held.variables.binary_search(j).is_ok());
            let factor = own.map(|(j, slope)| -(&slopes[*j] / slope)).max().unwrap_or(Number::ONE);
            held.slopes.iter().for_each(|(j, slope)| slopes[*j] = slope * &factor + &slopes[*j]);
            add(&held.cost, &factor);
        }
        // A cap's dual value is a weight on its cost.
        self.caps
            .iter()
            .rev()
            .zip(slopes.iter().rev())
            .for_each(|(cap, slope)| add(&cap.cost, slope));
        with_sum_one(&weights)
    }
}

/// Weights in the same proportions, whose sizes add up to 1.
pub fn with_sum_one(weights: &[Number]) -> Vec<Number> {
    let total: Number = weights.iter().map(Number::abs).sum();
    weights
        .iter()
        .map(|weight| if total.is_zero() { Number::ZERO } else { weight / &total })
        .collect()
}

fn solve_in_order(
    session: &mut Session<'_>,
    held: &mut Vec<Held>,
    costs: &[Cost],
    holds_last: bool,
    stop: &Stop,
) -> Result<Solved, Ending> {
    let (mut last, mut is_held) = (Vertex::default(), vec![false; session.states().len()]);
    for earlier in held.iter() {
        earlier.variables.iter().for_each(|&j| is_held[j] = true);
        session.hold(earlier.variables.iter().copied());
    }
    for (index, cost) in costs.iter().enumerate() {
        if index > 0 && held.iter().any(|earlier| earlier.cost == *cost) {
            continue;
        }
        last = match session.minimize(cost, stop)? {
            Solved::Optimal(vertex) => vertex,
            other => return Ok(other),
        };
        if holds_last || index + 1 < costs.len() {
            let slopes = std::mem::take(&mut last.slopes);
            let priced = slopes.iter().map(|(j, _)| *j);
            let variables: Vec<usize> =
                priced.filter(|&j| !std::mem::replace(&mut is_held[j], true)).collect();
            session.hold(variables.iter().copied());
            held.push(Held { cost: cost.clone(), slopes, variables });
        }
    }
    Ok(Solved::Optimal(last))
}
