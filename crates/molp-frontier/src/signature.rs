//! Tells apart vertices whose objective values round to the same floats.
//!
//! Plans that tie give one vertex. But two vertices can also lie closer than floats resolve, as
//! beside a large constant. Their plans then differ in a way that the objectives see, unless the data
//! have so many digits that the plans may round to the same floats too.

use molp_model::{Number, Problem, Real};
use molp_simplex::arithmetic::DoubleDouble;
use molp_simplex::arithmetic::Field;
use molp_simplex::arithmetic::Ring;
use molp_simplex::model::Model;

/// The most that a model's largest number, times its largest denominator, can be for rounded plans
/// to tell a tie.
const FEW_DIGITS: f64 = 1e5;

/// An arbitrary blend of the objectives, with a factor for each variable.
pub struct Signer(Vec<DoubleDouble>);

/// The blend's value at a plan, with nothing rounded away.
pub struct Signature(pub DoubleDouble);

impl Signer {
    pub fn new(problem: &Problem) -> Self {
        let next = |weight: &u64| Some(weight * 48_271 % 2_147_483_647);
        let weights = std::iter::successors(Some(1), next).take(problem.objectives().len());
        let blend = problem.weighted_sum(&weights.map(Number::from).collect::<Vec<_>>());
        let mut factors = vec![DoubleDouble::ZERO; problem.variables().len()];
        blend.terms().iter().for_each(|(j, factor)| factors[*j] = DoubleDouble::of(factor));
        Self(factors)
    }

    pub fn signature<N: Real>(&self, x: &[N]) -> Signature {
        let terms = self.0.iter().zip(x).filter(|(_, value)| **value != N::default());
        Signature(terms.fold(DoubleDouble::ZERO, |sum, (factor, x)| {
            sum.add_product(factor, &DoubleDouble::of(x))
        }))
    }
}

impl Signature {
    /// Whether the plans, as they were given, tie exactly.
    pub fn ties(&self, other: &Self) -> bool {
        self.0.minus(&other.0).sure_sign(f64::INFINITY).is_ok_and(|sign| sign.is_eq())
    }
}

/// Whether a model's limits and their coefficients span so few digits that rounded plans tell a tie.
pub fn has_few_digits(problem: &Problem) -> bool {
    let model = Model::from(problem);
    let ends = model.bounds.iter().flat_map(|ends| ends.lower.iter().chain(&ends.upper));
    let (mut largest, mut finest) = (1.0, 1.0);
    for number in model.rows.iter().copied().flatten().map(|(_, value)| value).chain(ends) {
        let denominator = u32::try_from(number.as_rational().denominator()).unwrap_or(u32::MAX);
        (largest, finest) =
            (number.to_f64().abs().max(largest), f64::from(denominator).max(finest));
    }
    largest * finest <= FEW_DIGITS
}
