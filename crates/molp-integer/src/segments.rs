//! The whole front of a mixed model with two objectives.
//!
//! Fixing the integer variables leaves a linear program with a convex front. The search keeps the
//! envelope of such fronts, and asks an integer program for a plan below each of its pieces.

use std::collections::HashSet;

use molp_enum::Status;
use molp_model::{Expression, Number, Problem, Real};
use molp_run::sort_by;

use crate::branch::IMPROVEMENT;
use crate::envelope::{Piece, lower};
use crate::error::{Ending, Error};
use crate::program::{Plan, Question};
use crate::run::Run;

/// The two ends of a segment, each with whether it is closed.
pub type Ends = [(Plan, bool); 2];

#[derive(Default)]
pub struct Segments {
    /// A plan for each choice of the integer variables that has been met.
    choices: Vec<Plan>,
    /// How many of those the envelope has taken in.
    taken: usize,
    pieces: Vec<Piece>,
}

impl Segments {
    pub fn new(run: &Run<'_>) -> Result<Self, Error> {
        Ok(Self {
            choices: run.resume()?.map(|(plans, _)| plans).unwrap_or_default(),
            ..Self::default()
        })
    }

    pub fn save(&self, run: &Run<'_>, ending: Option<&Result<(), Ending>>) -> Result<(), Error> {
        run.save(ending, self.choices.iter(), |_| {})
    }

    pub fn search(&mut self, run: &mut Run<'_>) -> Result<(), Ending> {
        for k in 0..2 {
            self.choices.extend(run.ask(&[Question::axis(k, 2)])?.remove(0));
        }
        let mut tested = HashSet::new();
        loop {
            while let Some(choice) = self.choices.get(self.taken) {
                self.pieces = lower(&self.pieces, &convex_front(run, choice)?);
                self.taken += 1;
            }
            self.save(run, None)?;
            let key = |question: &Question| {
                (question.weights.clone(), question.caps.clone(), question.below.clone())
            };
            let mut open = self.questions(run.options.gap);
            open.retain(|question| !tested.contains(&key(question)));
            if open.is_empty() {
                return Ok(());
            }
            run.note_progress(self.pieces.len(), open.len())?;
            let round: Vec<Question> =
                open.iter().step_by(open.len().div_ceil(run.threads())).cloned().collect();
            self.choices.extend(run.ask(&round)?.into_iter().flatten());
            run.take_met();
            tested.extend(round.iter().map(key));
        }
    }

    /// For each piece but the last, the program whose plans lie below it by more than the gap.
    fn questions(&self, gap: f64) -> Vec<Question> {
        let (Some(first), Some(last)) = (self.pieces.first(), self.pieces.last()) else {
            return Vec::new();
        };
        let ends =
            [[first.from.clone(), last.from.clone()], [first, last].map(|p| p.value(&p.from))];
        // A power of two keeps the margins, and so the questions, the same as the ends move a little.
        let margins = ends.map(|[a, b]| {
            let least = IMPROVEMENT * a.abs().max(b.abs()).to_f64();
            let margin = least.max(gap.min(1.0) * (a - b).abs().to_f64()).max(1e-100);
            margin.log2().floor().exp2().to_number()
        });
        let question = |pair: &[Piece]| {
            let (piece, to) = (&pair[0], &pair[1].from);
            let (start, fall) = (piece.value(&piece.from), piece.fall());
            let caps = vec![Some(to - &margins[0]), Some(&start - &margins[1])];
            let level = &fall * &(&piece.from - &margins[0]) + start - &margins[1];
            let below = fall.is_positive().then_some(level);
            Question { weights: vec![fall, Number::ONE], caps, below }
        };
        self.pieces.windows(2).map(question).collect()
    }

    /// The nondominated points that are isolated or end a segment, and the segments.
    pub fn front(&self) -> (Vec<Plan>, Vec<Ends>) {
        let (mut points, mut segments) = (Vec::<Plan>::new(), Vec::new());
        for (index, piece) in self.pieces.iter().enumerate() {
            let (start, before) =
                (piece.plan(&piece.from), index.checked_sub(1).map(|i| &self.pieces[i]));
            let is_closed = before.is_none_or(|before| {
                before.fall().is_positive() || piece.value(&piece.from) < before.value(&piece.from)
            });
            points.extend(is_closed.then(|| start.clone()));
            if let Some(next) = self.pieces.get(index + 1).filter(|_| piece.fall().is_positive()) {
                let is_joined = next.value(&next.from) == piece.value(&next.from);
                segments.push([(start, is_closed), (piece.plan(&next.from), is_joined)]);
            }
        }
        (points, segments)
    }
}

/// The vertices of the front on which the integer variables are as in `choice`.
fn convex_front(run: &Run<'_>, choice: &Plan) -> Result<Vec<Plan>, Ending> {
    let mut model = Problem::builder();
    let variables = run.problem.variables().iter().zip(&choice.x);
    let x: Vec<_> = variables
        .map(|(variable, value)| match variable.is_integer() {
            true => model.variable(variable.name(), value.clone()..=value.clone()),
            false => model.variable(variable.name(), variable.bounds()),
        })
        .collect();
    let sum = |terms: &[(usize, Number)]| {
        terms.iter().map(|(j, factor)| factor * x[*j]).sum::<Expression>()
    };
    for row in run.problem.constraints() {
        model.constraint(row.name(), sum(row.terms()), row.bounds());
    }
    for objective in run.problem.objectives() {
        model.objective(objective.name(), objective.sense(), sum(objective.terms()));
    }
    let numerical = || Ending::from(molp_enum::Error::Numerical);
    let budget =
        molp_run::Budget { time_limit: run.stop.time_left(), ..run.options.budget.clone() };
    let options = molp_frontier::Options::new().budget(budget).threads(1);
    let front = molp_frontier::solve_exact(&model.build().map_err(|_| numerical())?, &options)?;
    match front.status {
        Status::Solved => {}
        Status::Stopped(_) => return Err(Ending::Stopped),
        _ => return Err(numerical()),
    }
    let plans = front.vertices.iter().map(|vertex| run.program.plan(vertex.plan()));
    let mut plans: Vec<Plan> = plans.collect::<Option<_>>().ok_or_else(numerical)?;
    sort_by(&mut plans, |a, b| a.costs.cmp(&b.costs));
    Ok(plans)
}
