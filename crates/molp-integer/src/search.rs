//! One thread's solver of integer programs: molp's, or an outside one where that is quicker.

use std::time::Instant;

use molp_lp::Solver;
use molp_lp::certified::SparseForms;
use molp_run::{Halt, Stop};

use crate::branch::Tree;
use crate::error::{Ending, Error};
use crate::outside::Outside;
use crate::program::{Plan, Program, Question};
use crate::timings::Timings;

pub struct Searcher<'a> {
    pub tree: Tree<'a>,
    outside: Option<Outside<'a>>,
    timings: Timings,
    /// Whether rounding the bounds has left no room between two of them.
    is_crossed: bool,
    /// The programs that it has solved.
    pub programs: u64,
}

impl<'a> Searcher<'a> {
    pub fn new(
        program: &'a Program,
        forms: &'a SparseForms<'a>,
        solver: Option<&dyn Solver>,
    ) -> Result<Self, Error> {
        if !forms.float.is_finite() {
            return Err(Error::Overflow);
        }
        let is_crossed = forms.model.crossed().is_some();
        let outside = solver.filter(|_| !is_crossed).map(|solver| Outside::load(program, solver));
        let outside = outside.transpose().map_err(molp_enum::Error::Solver)?.flatten();
        let tree = Tree::new(program, forms);
        Ok(Self { tree, outside, timings: Timings::default(), is_crossed, programs: 0 })
    }

    /// The best plan, if there is any. It is among those that the tree has met.
    pub fn minimize(&mut self, question: &Question, stop: &Stop) -> Result<Option<Plan>, Ending> {
        stop.check()?;
        self.programs += 1;
        let Some(outside) = &mut self.outside else {
            return if self.is_crossed { Ok(None) } else { self.tree.minimize(question, stop) };
        };
        if let Some(limit) = self.timings.own_trial() {
            let answer = self.tree.minimize(question, &stop.within(limit));
            self.timings.note_own(answer.is_ok());
            if answer.is_ok() {
                return answer;
            }
        }
        let began = Instant::now();
        let answer = outside.minimize(question, stop);
        self.timings.note_outside(began.elapsed());
        match answer {
            Err(Halt::Unsettled) => self.tree.minimize(question, stop),
            answer => Ok(answer?.inspect(|plan| self.tree.met.push(plan.clone()))),
        }
    }

    /// From a plan, minimises these costs in turn within the caps, each among the plans that are as
    /// good in those before it.
    pub fn improve_in_order(
        &mut self,
        mut plan: Plan,
        mut caps: Vec<Option<molp_model::Number>>,
        costs: impl IntoIterator<Item = usize>,
        stop: &Stop,
    ) -> Result<Plan, Ending> {
        for k in costs {
            let below = Some(plan.costs[k].clone());
            let question = Question { caps: caps.clone(), below, ..Question::axis(k, caps.len()) };
            plan = self.minimize(&question, stop)?.unwrap_or(plan);
            caps[k] = Some(plan.costs[k].clone());
        }
        Ok(plan)
    }
}
