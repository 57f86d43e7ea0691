//! A maximal face as a basis, from which it can be worked out again in any arithmetic.

use molp_model::Real;
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};
use molp_simplex::model::Side;
use molp_simplex::sparse::State;

const STATES: [State; 3] = [State::Basic, State::Lower, State::Upper];

#[derive(Clone, Debug)]
pub struct FaceBasis<N> {
    /// How its basis differs from that of the face before it, or from one with every variable basic.
    changes: Vec<(usize, State)>,
    /// The bound that each of its directions leaves.
    pub left: Vec<Side>,
    /// Weights under which just this face is optimal.
    pub weights: Vec<N>,
}

impl<N: Real> FaceBasis<N> {
    /// The face at the basis `states`, which follows the one at `last`. That then becomes this one's.
    pub fn new(last: &mut Vec<State>, states: &[State], left: Vec<Side>, weights: Vec<N>) -> Self {
        last.resize(states.len(), State::Basic);
        let changed = states.iter().copied().enumerate().filter(|&(j, state)| state != last[j]);
        let face = Self { changes: changed.collect(), left, weights };
        face.apply(last);
        face
    }

    /// Turns the basis of the face before it into its own.
    pub fn apply(&self, states: &mut [State]) {
        self.changes.iter().for_each(|&(j, state)| states[j] = state);
    }

    pub fn save(&self, to: &mut Encoder<'_>) {
        let code = |state| STATES.iter().position(|other| *other == state).unwrap_or(0);
        to.list(&self.changes, |to, &(j, state)| to.size(STATES.len() * j + code(state)));
        to.list(&self.left, |to, &side| to.size(bit(side)));
        to.numbers(&self.weights);
    }

    /// Reads one of a model with so many columns and rows together.
    pub fn restore(from: &mut Decoder, variables: usize) -> Result<Self, CheckpointError> {
        let change = |code: usize| (code / STATES.len(), STATES[code % STATES.len()]);
        let side = |bit: usize| Side { variable: bit / 2, upper: bit % 2 == 1 };
        Ok(Self {
            changes: from.list(|from| from.index(STATES.len() * variables).map(change))?,
            left: from.list(|from| from.index(2 * variables).map(side))?,
            weights: from.numbers()?,
        })
    }
}

/// A bound's place in a set of the model's bounds.
pub fn bit(Side { variable, upper }: Side) -> usize {
    2 * variable + usize::from(upper)
}
