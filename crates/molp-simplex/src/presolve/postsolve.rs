//! From a plan or a basis of the reduced model back to one of the original.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};

use molp_model::Number;

use crate::arithmetic::Field;
use crate::model::Side;
use crate::sparse::{SparseVectors, State};

/// A removed column, in terms of the columns that were left at the time.
pub struct Definition {
    pub column: usize,
    pub constant: Number,
    pub terms: Vec<(usize, Number)>,
}

/// What a reduction means for a basis. A removed row with no step of its own is basic.
pub enum Step {
    /// A column was fixed at this bound.
    Fixed(Side),
    /// A row was held at this bound.
    Equation(Side),
    /// A bound was taken over from a variable that was then removed.
    Bound { target: Side, source: Side },
    /// A variable's two bounds became equal.
    Met(usize),
    /// This equation was removed together with a column, which is basic.
    Substituted { row: usize },
    /// A column became the slack of an equation. If `is_reversed`, it falls as the row rises.
    Slack { column: usize, row: usize, is_reversed: bool },
}

impl Step {
    pub fn undo(&self, states: &mut [State]) {
        match *self {
            Self::Fixed(side) => states[side.variable] = State::at(side.upper),
            Self::Equation(side) if states[side.variable] != State::Basic => {
                states[side.variable] = State::at(side.upper);
            }
            Self::Bound { target, source }
                if states[target.variable] == State::at(target.upper)
                    && states[source.variable] == State::Basic =>
            {
                states[target.variable] = State::Basic;
                states[source.variable] = State::at(source.upper);
            }
            Self::Substituted { row } => states[row] = State::Lower,
            Self::Slack { column, row, is_reversed } => {
                states[column] = match std::mem::replace(&mut states[row], State::Lower) {
                    State::Basic => State::Basic,
                    state => State::at((state == State::Upper) != is_reversed),
                };
            }
            Self::Equation(_) | Self::Bound { .. } | Self::Met(_) => {}
        }
    }
}

/// Which bounds of the original model those of the reduced one stand for.
#[derive(Default)]
pub struct Origins {
    moved: HashMap<Side, Side>,
    /// The pairs of the original's bounds that make an equation together.
    pub opposite: Vec<[Side; 2]>,
}

impl Origins {
    pub fn new(steps: &[Step]) -> Self {
        let mut all = Self::default();
        for step in steps {
            match *step {
                Step::Bound { target, source } => _ = all.moved.insert(target, all.of(source)),
                Step::Slack { column, row, is_reversed } => {
                    for upper in [false, true] {
                        let own = Side { variable: column, upper: upper != is_reversed };
                        all.moved.insert(Side { variable: row, upper }, all.of(own));
                    }
                }
                Step::Met(variable) => {
                    all.opposite.push([false, true].map(|upper| all.of(Side { variable, upper })));
                }
                Step::Fixed(_) | Step::Equation(_) | Step::Substituted { .. } => {}
            }
        }
        all
    }

    pub fn of(&self, side: Side) -> Side {
        self.moved.get(&side).copied().unwrap_or(side)
    }
}

/// A plan of the original model, which follows the changes in a plan of the reduced one. A change
/// costs what depends on it.
#[derive(Clone)]
pub struct Postsolve<F> {
    /// The original index of each column of the reduced model, with the factor that unscales it.
    kept: Vec<(usize, F)>,
    /// Each definition's column and constant, and its terms, in the order of evaluation.
    heads: Vec<(usize, F)>,
    terms: SparseVectors<F>,
    /// For each column, the definitions that use it.
    users: SparseVectors<F>,
    values: Vec<F>,
    pending: BinaryHeap<Reverse<u32>>,
    is_pending: Vec<bool>,
    /// Whether the removed columns have yet to be evaluated for the first time.
    is_new: bool,
}

impl<F: Field> Postsolve<F> {
    pub(super) fn new(kept: Vec<(usize, F)>, definitions: &[Definition]) -> Self {
        let (width, mut terms) = (kept.len() + definitions.len(), SparseVectors::default());
        for definition in definitions.iter().rev() {
            definition.terms.iter().for_each(|(j, factor)| terms.push(*j, F::of(factor)));
            terms.end_vector();
        }
        Self {
            kept,
            heads: definitions.iter().rev().map(|d| (d.column, F::of(&d.constant))).collect(),
            users: terms.transposed(width),
            terms,
            values: vec![F::ZERO; width],
            pending: BinaryHeap::new(),
            is_pending: vec![false; definitions.len()],
            is_new: true,
        }
    }

    /// The original columns for a scaled point of the reduced model, or else for a direction.
    pub fn expand(&self, scaled: &[F], is_point: bool) -> Vec<F> {
        let mut values = vec![F::ZERO; self.values.len()];
        for ((j, factor), value) in self.kept.iter().zip(scaled) {
            values[*j] = value.times(factor);
        }
        for (index, (column, constant)) in self.heads.iter().enumerate() {
            let constant = if is_point { constant.clone() } else { F::ZERO };
            values[*column] = constant.plus(&F::sparse_dot(self.terms.vector(index), &values));
        }
        values
    }

    /// Takes in the `changed` columns of a scaled point, and visits each original column that
    /// may have changed with them. The first call visits all.
    pub fn update(&mut self, scaled: &[F], changed: &[u32], mut visit: impl FnMut(usize, &F)) {
        if std::mem::take(&mut self.is_new) {
            self.values = self.expand(scaled, true);
            return self.values.iter().enumerate().for_each(|(j, value)| visit(j, value));
        }
        let mut changed = changed.iter().map(|&j| j as usize);
        loop {
            let (column, value) = if let Some(j) = changed.next() {
                (self.kept[j].0, scaled[j].times(&self.kept[j].1))
            } else if let Some(Reverse(index)) = self.pending.pop() {
                self.is_pending[index as usize] = false;
                let ((column, constant), terms) =
                    (&self.heads[index as usize], self.terms.vector(index as usize));
                (*column, constant.plus(&F::sparse_dot(terms, &self.values)))
            } else {
                return;
            };
            visit(column, &value);
            self.values[column] = value;
            for (user, _) in self.users.vector(column) {
                if !std::mem::replace(&mut self.is_pending[*user as usize], true) {
                    self.pending.push(Reverse(*user));
                }
            }
        }
    }
}
