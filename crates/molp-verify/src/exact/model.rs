//! A problem in integers. Its quantities are the variables, the constraints and the objectives,
//! in that order, each multiplied by a positive factor.

use std::ops::Range as Span;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;
use molp_model::{Number, Objective, Problem};

use super::scaled::{Scaled, cost, fraction, whole_terms};
use super::{Dictionary, Limit};
use crate::Error;
use crate::listed_number::ListedNumber;
use crate::stop::Stop;

/// The most cells that the dictionaries of all threads may have together.
const MAX_CELLS: usize = 40_000_000;

pub struct Model<'a> {
    pub problem: &'a Problem,
    /// The quantities that stand for the objectives, each of which is minimised.
    pub objectives: Span<usize>,
    /// The dictionary in which the variables are nonbasic.
    pub dictionary: Dictionary,
    /// Every limit that there is.
    pub limits: Vec<Limit>,
    /// How many dictionaries fit in memory together.
    pub max_dictionaries: usize,
    /// The factor on every variable, which makes all bounds integers.
    unit: IBig,
}

impl<'a> Model<'a> {
    /// The problem with these objectives: its own, or its criteria.
    pub fn new(problem: &'a Problem, goals: &[Objective]) -> Result<Self, Error> {
        let (variables, constraints) = (problem.variables(), problem.constraints());
        let (columns, first) = (variables.len(), variables.len() + constraints.len());
        let costs: Vec<_> = goals.iter().map(cost).collect();
        let objectives = first..first + costs.len();
        let max_dictionaries = MAX_CELLS / columns.saturating_mul(objectives.end - columns);
        if max_dictionaries < 2 {
            let size = format!("{} constraints by {columns} variables", constraints.len());
            return Err(Error::Unsupported(format!("{size} are too many for a dense dictionary")));
        }

        let Scaled { mut rows, mut ranges, unit, .. } = Scaled::new(problem);
        rows.extend(costs.iter().map(|terms| whole_terms(terms).0));
        ranges.resize(objectives.end, [None, None]);
        let dense = |terms: Vec<(usize, IBig)>| {
            let mut row = vec![IBig::ZERO; columns];
            terms.into_iter().for_each(|(column, cell)| row[column] = cell);
            row
        };
        let rows = (columns..).zip(rows.into_iter().map(dense));
        let dictionary = Dictionary::new(ranges, rows, (0..columns).collect(), IBig::ONE);
        let sides = (0..first).flat_map(|q| [Limit::new(q, false), Limit::new(q, true)]);
        let limits = sides.filter(|&limit| dictionary.bound(limit).is_some()).collect();
        Ok(Self { problem, objectives, dictionary, limits, max_dictionaries, unit })
    }

    /// A feasible dictionary with as many limits in its basis as are independent, and their number.
    /// The search begins near `hint`, which saves pivots and decides nothing. The dictionary keeps `stop`.
    pub fn feasible(
        &self,
        hint: Option<&[ListedNumber]>,
        stop: &Stop,
    ) -> Option<(Dictionary, usize)> {
        let (mut dictionary, mut limits) = (self.dictionary.clone(), self.limits.clone());
        dictionary.stop = stop.clone();
        // Equations come first, and never leave the basis. One that cannot enter depends on the
        // others.
        limits.sort_by_cached_key(|&limit| {
            (!dictionary.is_fixed(limit.quantity()), hint.map(|x| self.distance(limit, x)))
        });
        let rank = dictionary.make_nonbasic(&limits);
        dictionary.make_feasible().then_some((dictionary, rank))
    }

    /// How far `x` is from a limit, as a share of the numbers that are compared.
    fn distance(&self, limit: Limit, x: &[ListedNumber]) -> Number {
        let (_, terms, bound) = self.definition(limit);
        let terms = terms.iter().map(|(j, value)| x[*j].number() * value).chain(bound.map(|b| -b));
        let (gap, size) =
            terms.fold((Number::ZERO, Number::ZERO), |(g, s), t| (g + &t, s + t.abs()));
        if size.is_zero() { size } else { gap.abs() / size }
    }

    /// The user's variables, given the dictionary's [`value`](Dictionary::value)s.
    pub fn point(&self, dictionary: &Dictionary, values: &[IBig]) -> Vec<Number> {
        let divisor = &self.unit * &dictionary.denominator;
        values[..self.problem.variables().len()].iter().map(|v| fraction(v, &divisor)).collect()
    }

    /// The way that a column's edge leaves its vertex, with a largest entry of ±1.
    pub fn direction(&self, dictionary: &Dictionary, column: usize) -> Vec<Number> {
        let rate = |j| dictionary.nonbasic_limit(column).inwards(dictionary.rate(j, column));
        let rates: Vec<IBig> = (0..self.problem.variables().len()).map(rate).collect();
        let largest = rates.iter().map(|rate| rate.unsigned_abs()).max().unwrap_or_default().into();
        rates.iter().map(|rate| fraction(rate, &largest)).collect()
    }

    /// The terms and the bound of a limit, in the user's numbers.
    pub fn definition(&self, limit: Limit) -> (&'a str, Vec<(usize, Number)>, Option<&'a Number>) {
        let (quantity, variables) = (limit.quantity(), self.problem.variables());
        let (name, terms, bounds) = match variables.get(quantity) {
            Some(variable) => (variable.name(), vec![(quantity, Number::ONE)], variable.bounds()),
            None => {
                let row = &self.problem.constraints()[quantity - variables.len()];
                (row.name(), row.terms().to_vec(), row.bounds())
            }
        };
        (name, terms, if limit.is_upper() { &bounds.upper } else { &bounds.lower }.as_ref())
    }
}
