//! The linear programs behind a proof: from a checked hint, or else on a dense dictionary.
//!
//! Here `y` has its maximised objectives negated.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::sync::atomic::AtomicUsize;
use std::thread;

use dashu_base::Signed;
use dashu_int::IBig;
use molp_model::{Number, Problem};

use super::hull::{Kind, Vector, dot, generator, number};
use super::sign::Estimate;
use crate::adviser::{Advice, Hint};
use crate::exact::{Dictionary, Model, Scaled, as_cost, cost, integers, loss};
use crate::sparse::Certificate;
use crate::stored_hints::Lookup;
use crate::{Error, Options, Purpose, StoredHints};

/// The hints that each thread checks at a time.
const HINTS_PER_THREAD: usize = 16;

/// An optimal point, or a direction in which the weighted sum falls for ever.
pub struct Optimum {
    pub generator: Vector,
    /// If given, the point is also optimal under weights with no negative product with any of these.
    pub slopes: Option<Vec<Vector>>,
}

/// What a hint proves under some weights, if anything. The last argument is for [`Certificate::of`].
pub type Check<'c, T> = dyn Fn(&Scaled, &Hint, &[IBig], &AtomicUsize) -> Option<T> + Sync + 'c;

type Source<'a> = Box<dyn FnMut(&[IBig]) -> Option<Hint> + 'a>;

pub struct Optimizer<'a> {
    pub problem: &'a Problem,
    options: &'a Options,
    stored: Option<&'a StoredHints>,
    /// Where hints come from, in the order in which they are tried.
    sources: Vec<Source<'a>>,
    scaled: OnceCell<Scaled>,
    digits: AtomicUsize,
    model: OnceCell<Result<Model<'a>, Error>>,
    /// A feasible dictionary, and what each objective is multiplied by in it.
    dense: Option<(Dictionary, Vec<Number>)>,
}

impl<'a> Optimizer<'a> {
    pub fn new(problem: &'a Problem, options: &'a Options) -> Self {
        let advice = options.adviser.as_ref().and_then(|adviser| adviser.open(problem));
        let source = |mut advice: Advice<'a>| -> Source<'a> {
            Box::new(move |weights| advice(&Vec::from_iter(weights.iter().map(number))))
        };
        Self {
            problem,
            options,
            stored: None,
            sources: Vec::from_iter(advice.map(source)),
            scaled: OnceCell::new(),
            digits: AtomicUsize::new(0),
            model: OnceCell::new(),
            dense: None,
        }
    }

    /// The same, but it tries a result's own hints before the adviser.
    pub fn with_stored(mut self, hints: &'a StoredHints) -> Self {
        if let Some(mut lookup) = Lookup::new(self.problem, hints) {
            self.sources.insert(0, Box::new(move |weights| lookup.hint(weights)));
        }
        Self { stored: Some(hints), ..self }
    }

    /// The weights under which the result has hints for this purpose.
    pub fn hinted_weights(&self, purpose: Purpose) -> Vec<Vector> {
        let all = self.stored.iter().flat_map(|hints| hints.weights(purpose));
        all.map(|weights| integers(weights.iter()).0).collect()
    }

    /// The dense model, unless it is too large.
    pub fn model(&self) -> Result<&Model<'a>, Error> {
        self.model
            .get_or_init(|| Model::new(self.problem, self.problem.objectives()))
            .as_ref()
            .map_err(Clone::clone)
    }

    /// Whether it has any source of hints for this problem.
    pub fn has_hints(&self) -> bool {
        !self.sources.is_empty()
    }

    /// How many programs are best solved together.
    pub fn batch(&self) -> usize {
        if self.has_hints() { HINTS_PER_THREAD * self.options.thread_count() } else { 1 }
    }

    /// Some feasible point, if there is any.
    pub fn feasible_point(&mut self) -> Result<Option<Vector>, Error> {
        let no_weights = vec![IBig::ZERO; self.problem.objectives().len()];
        if let Some(Some(optimum)) = self.by_hints(&[&no_weights])?.pop() {
            return Ok(Some(optimum.generator));
        }
        Ok(self.on_dictionary(&no_weights)?.map(|optimum| optimum.generator))
    }

    /// The optimum under each of these weights. The problem must be feasible.
    pub fn minimize(&mut self, weights: &[&[IBig]]) -> Result<Vec<Optimum>, Error> {
        let mut optima = Vec::new();
        for (hinted, weights) in self.by_hints(weights)?.into_iter().zip(weights) {
            optima.extend(if hinted.is_some() { hinted } else { self.on_dictionary(weights)? });
        }
        Ok(optima)
    }

    fn by_hints(&mut self, weights: &[&[IBig]]) -> Result<Vec<Option<Optimum>>, Error> {
        let problem = self.problem;
        self.with_hints(weights, &|model, hint, weights, digits| {
            checked(problem, model, hint, weights, digits)
        })
    }

    /// Takes hints for each of these weights, until `check` accepts one or the sources run out.
    pub fn with_hints<T: Send>(
        &mut self,
        weights: &[&[IBig]],
        check: &Check<'_, T>,
    ) -> Result<Vec<Option<T>>, Error> {
        let mut proved = Vec::from_iter(weights.iter().map(|_| None));
        for source in &mut self.sources {
            let open = (0..weights.len()).filter(|&index| proved[index].is_none());
            let hints =
                Vec::from_iter(open.filter_map(|index| Some((index, source(weights[index])?))));
            let (model, digits) =
                (self.scaled.get_or_init(|| Scaled::new(self.problem)), &self.digits);
            let results = in_parallel(&hints, self.options, |(index, hint)| {
                check(model, hint, weights[*index], digits)
            });
            hints.iter().zip(results).for_each(|((index, _), result)| proved[*index] = result);
        }
        self.options.check_stop().map(|()| proved)
    }

    /// `None` if no point is feasible.
    fn on_dictionary(&mut self, weights: &[IBig]) -> Result<Option<Optimum>, Error> {
        let factor = |objective| integers(cost(objective).iter().map(|(_, value)| value)).1;
        let dense = match self.dense.take() {
            None => self.model()?.feasible(None, &self.options.stop).map(|(dictionary, _)| {
                (dictionary, self.problem.objectives().iter().map(factor).collect())
            }),
            dense => dense,
        };
        self.options.check_stop()?;
        let Some((mut dictionary, factors)) = dense else { return Ok(None) };
        let (model, objectives) = (self.model()?, self.problem.objectives());
        let scaled: Vec<Number> =
            weights.iter().zip(&factors).map(|(w, factor)| &number(w) / factor).collect();
        let cost: Vec<_> = model.objectives.clone().zip(integers(scaled.iter()).0).collect();
        let along = |dictionary: &Dictionary, column| {
            direction(self.problem, &model.direction(dictionary, column))
        };
        // A quantity that is still nonbasic with no bound spans a line of the feasible set.
        let mut lines =
            dictionary.free_columns().into_iter().map(|column| along(&dictionary, column));
        let generator = match lines.find(|line| !dot(weights, line).is_zero()) {
            Some(line) if dot(weights, &line).is_negative() => line,
            Some(line) => line.iter().map(|entry| -entry).collect(),
            None => match dictionary.descend(&cost) {
                Some(column) => along(&dictionary, column),
                None => {
                    let x = model.point(
                        &dictionary,
                        &Vec::from_iter(
                            (0..self.problem.variables().len()).map(|j| dictionary.value(j)),
                        ),
                    );
                    point(self.problem, objectives.iter().map(|objective| loss(objective, &x)))
                }
            },
        };
        self.options.check_stop()?;
        self.dense = Some((dictionary, factors));
        Ok(Some(Optimum { generator, slopes: None }))
    }
}

/// The result of `work` on each item, from all threads. It is `None` for those that a stop leaves.
fn in_parallel<I: Sync, T: Send>(
    items: &[I],
    options: &Options,
    work: impl Fn(&I) -> Option<T> + Sync,
) -> Vec<Option<T>> {
    let threads = options.thread_count().min(items.len()).max(1);
    let share = |first: usize| -> Vec<Option<T>> {
        let own = items.iter().skip(first).step_by(threads);
        own.map(|item| options.check_stop().ok().and_then(|()| work(item))).collect()
    };
    let share = &share;
    let mut shares: Vec<_> = thread::scope(|scope| {
        let others: Vec<_> = (1..threads)
            .map(|first| (first, thread::Builder::new().spawn_scoped(scope, move || share(first))))
            .collect();
        let own = share(0);
        // If the system has no thread to give, this one does that share too.
        let joined = others.into_iter().map(|(first, thread)| {
            thread.ok().and_then(|thread| thread.join().ok()).unwrap_or_else(|| share(first))
        });
        [own].into_iter().chain(joined).map(Vec::into_iter).collect()
    });
    (0..items.len()).map(|index| shares[index % threads].next().flatten()).collect()
}

/// The point at which the objectives' terms have these sums.
fn point(problem: &Problem, sums: impl Iterator<Item = Number>) -> Vector {
    let y = problem
        .objectives()
        .iter()
        .zip(sums)
        .map(|(objective, sum)| sum + as_cost(objective, objective.constant().clone()));
    generator(&Vec::from_iter(y), Kind::Point)
}

/// What a step in the variables does to the objectives.
fn direction(problem: &Problem, step: &[Number]) -> Vector {
    generator(
        &Vec::from_iter(problem.objectives().iter().map(|objective| loss(objective, step))),
        Kind::Direction,
    )
}

/// The optimum that a hint stands for, if exact arithmetic bears it out.
fn checked(
    problem: &Problem,
    model: &Scaled,
    hint: &Hint,
    weights: &[IBig],
    digits: &AtomicUsize,
) -> Option<Optimum> {
    let basis = match hint {
        Hint::Optimal(basis) => basis,
        Hint::Unbounded(step) => {
            let generator = (step.len() == model.columns && model.is_ray(step))
                .then(|| direction(problem, step))?;
            return dot(weights, &generator)
                .is_negative()
                .then_some(Optimum { generator, slopes: None });
        }
    };
    let mut certificate = Certificate::of(model, basis, digits)?;
    let slopes = certificate.take_slopes();
    let estimate = Estimate::of(weights);
    if slopes
        .iter()
        .any(|slope| estimate.sign(&Estimate::of(slope), || dot(weights, slope)).is_lt())
    {
        return None;
    }
    let generator = point(problem, model.losses(&certificate.values, &certificate.denominator));
    Some(Optimum { generator, slopes: (weights.len() == 2).then(|| outermost(&slopes)) })
}

/// At most eight of these vectors of the plane that span the same cone: the two ends in each quadrant.
fn outermost(slopes: &[Vector]) -> Vec<Vector> {
    let mut ends: [Option<(&Vector, Vector, Estimate)>; 8] = Default::default();
    for slope in slopes {
        let (quadrant, estimate) = (
            2 * usize::from(slope[0].is_negative()) + usize::from(slope[1].is_negative()),
            Estimate::of(slope),
        );
        for (end, beyond) in
            ends[2 * quadrant..].iter_mut().zip([Ordering::Less, Ordering::Greater])
        {
            if end.as_ref().is_none_or(|(_, across, rough)| {
                rough.sign(&estimate, || dot(across, slope)) == beyond
            }) {
                let across = vec![-&slope[1], slope[0].clone()];
                *end = Some((slope, across.clone(), Estimate::of(&across)));
            }
        }
    }
    ends.into_iter().flatten().map(|(slope, ..)| slope.clone()).collect()
}
