//! What a planner asks for, in the objectives' names, and what that means for one problem.

use std::str::FromStr;

use molp_model::{Number, NumberError, Problem, did_you_mean};
use molp_run::sort_by;

use crate::error::Error;

/// How far an objective may fall short of its best, for the sake of those that follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tolerance {
    /// This much, in its own units. It is written as `120`.
    Amount(Number),
    /// This share of the best's absolute value. It is written as `5%`.
    Share(Number),
}

impl FromStr for Tolerance {
    type Err = NumberError;

    fn from_str(text: &str) -> Result<Self, NumberError> {
        Ok(match text.trim().strip_suffix('%') {
            Some(percent) => Self::Share(percent.trim_end().parse::<Number>()? / Number::from(100)),
            None => Self::Amount(text.trim().parse()?),
        })
    }
}

/// Which efficient plan to pick. Any tie that it leaves goes by the objectives in their order.
///
/// The default follows the [priorities](molp_model::Objective::priority) in the problem's file, or
/// is [balanced](Self::balanced) if that has none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Rule {
    wish: Wish,
    tolerances: Vec<(String, Tolerance)>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
enum Wish {
    #[default]
    OfFile,
    Order(Vec<String>),
    Weights(Vec<(String, Number)>),
    Goals(Vec<(String, Number)>),
    Balanced,
}

/// A rule as it applies to one problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The best plan for each level in turn. They are the file's if the flag is set.
    Levels(Vec<Level>, bool),
    /// The least worst shortfall from these goals, which not every objective need have.
    Goals(Vec<Option<Number>>),
    /// The same with each objective's best value for its goal.
    Balanced,
}

/// A weighted sum of the objectives, with maximised ones negated, and how far it may fall short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Level {
    /// The weight of each objective.
    pub weights: Vec<Number>,
    /// The amount that it may fall short by.
    pub amount: Number,
    /// The same as a share of its best's absolute value. The larger allowance counts.
    pub share: Number,
}

impl Level {
    fn new(weights: Vec<Number>) -> Self {
        Self { weights, amount: Number::ZERO, share: Number::ZERO }
    }
}

/// Weights that are 1 on one of so many objectives.
pub(crate) fn axis(objective: usize, objectives: usize) -> Vec<Number> {
    (0..objectives).map(|k| i32::from(k == objective).into()).collect()
}

fn named<T: Into<Number>>(
    pairs: impl IntoIterator<Item = (impl Into<String>, T)>,
) -> Vec<(String, Number)> {
    pairs.into_iter().map(|(name, value)| (name.into(), value.into())).collect()
}

impl Rule {
    fn of(wish: Wish) -> Self {
        Self { wish, tolerances: Vec::new() }
    }

    /// The plan that is best in the first of these objectives, and among those in the next.
    pub fn order(objectives: impl IntoIterator<Item: Into<String>>) -> Self {
        Self::of(Wish::Order(objectives.into_iter().map(Into::into).collect()))
    }

    /// Lets an objective of the [order](Self::order) fall short of its best.
    pub fn tolerance(mut self, objective: impl Into<String>, tolerance: Tolerance) -> Self {
        self.tolerances.push((objective.into(), tolerance));
        self
    }

    /// The plan with the best weighted sum, in the objectives' own units, maximised ones negated.
    pub fn weights(
        weights: impl IntoIterator<Item = (impl Into<String>, impl Into<Number>)>,
    ) -> Self {
        Self::of(Wish::Weights(named(weights)))
    }

    /// The plan with the least worst shortfall from these goals, each as a share of its objective's
    /// range. Goals that can be beaten are beaten.
    pub fn goals(goals: impl IntoIterator<Item = (impl Into<String>, impl Into<Number>)>) -> Self {
        Self::of(Wish::Goals(named(goals)))
    }

    /// The same, with each objective's best value for its goal.
    pub fn balanced() -> Self {
        Self::of(Wish::Balanced)
    }

    pub(crate) fn method(&self, problem: &Problem) -> Result<Method, Error> {
        let refusal = |text: &str| Err(Error::Rule(text.into()));
        if !self.tolerances.is_empty() && !matches!(self.wish, Wish::Order(_)) {
            return refusal("a tolerance needs an order of the objectives");
        }
        match &self.wish {
            Wish::OfFile if problem.has_priorities() => {
                Ok(Method::Levels(levels_of_file(problem), true))
            }
            Wish::OfFile | Wish::Balanced => Ok(Method::Balanced),
            Wish::Order(names) => Ok(Method::Levels(self.levels_in_order(problem, names)?, false)),
            Wish::Goals(goals) if goals.is_empty() => {
                refusal("at least one objective needs a goal")
            }
            Wish::Goals(goals) => by_objective(problem, goals.iter().cloned()).map(Method::Goals),
            Wish::Weights(weights) => {
                if let Some((name, _)) = weights.iter().find(|(_, weight)| weight.is_negative()) {
                    return refusal(&format!(
                        "the weight of `{name}` is negative; weights are 0 or more, and a maximised \
                         objective is negated for you"
                    ));
                } else if weights.iter().all(|(_, weight)| weight.is_zero()) {
                    return refusal("at least one weight must be positive");
                }
                let weights = by_objective(problem, weights.iter().cloned())?;
                let weights = weights.into_iter().map(Option::unwrap_or_default).collect();
                Ok(Method::Levels(vec![Level::new(weights)], false))
            }
        }
    }

    fn levels_in_order(&self, problem: &Problem, names: &[String]) -> Result<Vec<Level>, Error> {
        let places = by_objective(problem, names.iter().cloned().zip(0..))?;
        let mut levels = vec![Level::new(Vec::new()); names.len()];
        for (k, tolerance) in
            by_objective(problem, self.tolerances.iter().cloned())?.into_iter().enumerate()
        {
            let name = problem.objectives()[k].name();
            let Some(level) = places[k].map(|place| &mut levels[place]) else {
                match tolerance {
                    Some(_) => {
                        return Err(Error::Rule(format!(
                            "`{name}` has a tolerance, but is not in the order"
                        )));
                    }
                    None => continue,
                }
            };
            level.weights = axis(k, places.len());
            match tolerance {
                Some(Tolerance::Amount(size) | Tolerance::Share(size)) if size.is_negative() => {
                    return Err(Error::Rule(format!("the tolerance of `{name}` is negative")));
                }
                Some(Tolerance::Amount(amount)) => level.amount = amount,
                Some(Tolerance::Share(share)) => level.share = share,
                None => {}
            }
        }
        Ok(levels)
    }
}

/// Each objective's value among the named ones.
fn by_objective<T>(
    problem: &Problem,
    pairs: impl Iterator<Item = (String, T)>,
) -> Result<Vec<Option<T>>, Error> {
    let names = || problem.objectives().iter().map(|objective| objective.name());
    let mut values: Vec<Option<T>> = names().map(|_| None).collect();
    for (name, value) in pairs {
        let Some(k) = names().position(|own| own == name) else {
            let hint = match did_you_mean(&name, names()) {
                hint if hint.is_empty() => {
                    format!("; they are `{}`", Vec::from_iter(names().take(12)).join("`, `"))
                }
                hint => hint,
            };
            return Err(Error::Rule(format!("there is no objective named `{name}`{hint}")));
        };
        if values[k].replace(value).is_some() {
            return Err(Error::Rule(format!("`{name}` is given twice")));
        }
    }
    Ok(values)
}

/// The levels from the highest down. Each has the largest tolerances of its objectives.
fn levels_of_file(problem: &Problem) -> Vec<Level> {
    let priorities = || problem.objectives().iter().map(|objective| objective.priority());
    let mut heights: Vec<&Number> = priorities().map(|priority| &priority.level).collect();
    sort_by(&mut heights, |a, b| b.cmp(a));
    heights.dedup();
    let level = |height: &Number| {
        let weight = |p: &molp_model::Priority| {
            if p.level == *height { p.weight.abs() } else { Number::ZERO }
        };
        let mut level = Level::new(priorities().map(weight).collect());
        for priority in priorities().filter(|priority| priority.level == *height) {
            level.amount = level.amount.max(priority.absolute_tolerance.clone());
            level.share = level.share.max(priority.relative_tolerance.clone());
        }
        level
    };
    heights
        .into_iter()
        .map(level)
        .filter(|level| level.weights.iter().any(Number::is_positive))
        .collect()
}
