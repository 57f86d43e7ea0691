//! Costs and the limits on them.
//!
//! The model is the problem's with one more column, the *shortfall*, which is also one more
//! objective. A *cost* is a weighted sum of these objectives, with maximised ones negated.

use molp_model::Number;

/// The weight of each objective, and then of the shortfall.
pub type Cost = Vec<Number>;

/// A limit on a cost, which is a further row of the model.
#[derive(Clone)]
pub struct Cap {
    pub cost: Cost,
    pub most: Number,
}
