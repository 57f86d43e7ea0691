//! Why a problem could not be answered.

use molp_model::Number;

/// A run that has no answer to give. An infeasible problem has one: see [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An objective is maximised.
    #[error(
        "the objective {name} is maximised, but each objective is a factor of a product that is \
         minimised; the greatest product is a different problem, whose optimum need not be a vertex"
    )]
    #[non_exhaustive]
    Maximised {
        /// The objective's name.
        name: String,
    },

    /// The problem has an ordering cone.
    #[error("the model has an ordering cone, which has no meaning for a product of the objectives")]
    Cone,

    /// There is not one exponent for each factor.
    #[error("there must be one exponent for each objective: expected {factors}, found {exponents}")]
    #[non_exhaustive]
    ExponentCount {
        /// The number of factors.
        factors: usize,
        /// The number of exponents.
        exponents: usize,
    },

    /// An exponent is not positive, or is too far from 1 for the logarithm to be an `f64`.
    #[error("the exponent of {name} must be positive, from 1e-100 to 1e100, but it is {exponent}")]
    #[non_exhaustive]
    Exponent {
        /// The factor's name.
        name: String,
        /// Its exponent.
        exponent: Number,
    },

    /// The search for vertices failed, as it can for any problem. An overflow is that of a variable
    /// or a factor: the product itself may be of any size.
    #[error(transparent)]
    Search(#[from] molp_enum::Error),
}

impl Error {
    /// Whether exact arithmetic would get past this error.
    pub fn is_numerical(&self) -> bool {
        matches!(self, Self::Search(error) if error.is_numerical())
    }
}
