//! One basis's efficient edges and where they lead, from a sparse factorisation.

use molp_model::{Number, Real};
use molp_run::Halt;
use molp_simplex::arithmetic::Ring;
use molp_simplex::arithmetic::negated_if;
use molp_simplex::arithmetic::{DoubleDouble, Precision};
use molp_simplex::dense::Scalar;
use molp_simplex::model::{Side, bits, set_bit, toggle_bit};
use molp_simplex::sparse::{Certifier, ProofField, State};

use super::{axis, users_weights};
use crate::edge::{Cone, EdgeTest};
use crate::search::{Findings, Kind, Purpose, Search};

/// One thread's factorisations, each made when it is first needed.
#[derive(Default)]
pub struct SparseExaminer<'a> {
    double_double: Option<Certifier<'a, DoubleDouble>>,
    exact: Option<Certifier<'a, Number>>,
}

impl<'a> SparseExaminer<'a> {
    /// Fills the findings for an efficient basis.
    pub fn examine<N: Real>(
        &mut self,
        search: &'a Search<'a>,
        purpose: Purpose,
        basis: &[u64],
        findings: &mut Findings<N>,
    ) -> Result<(), Halt> {
        let mut examination = Examination { search, purpose, basis, findings };
        if search.trusted < Precision::Exact {
            match examination.run(&mut self.double_double) {
                Err(Halt::Unsettled) => {}
                done => return done,
            }
        }
        examination.run(&mut self.exact)
    }
}

struct Examination<'a, 'b, N> {
    search: &'a Search<'a>,
    purpose: Purpose,
    basis: &'b [u64],
    findings: &'b mut Findings<N>,
}

impl<'a, N: Real> Examination<'a, '_, N> {
    fn run<F: ProofField>(&mut self, certifier: &mut Option<Certifier<'a, F>>) -> Result<(), Halt> {
        let forms = &self.search.forms;
        let (form, layout) = (forms.sparse_form::<F>(), forms.layout());
        let certifier = certifier.get_or_insert_with(|| Certifier::new(form));
        let mut states = vec![State::Basic; layout.kinds().len()];
        for side in bits(self.basis).map(|bit| layout.side(bit)) {
            states[side.variable] = if side.upper { State::Upper } else { State::Lower };
        }
        if certifier.feasible_point(&states)?.is_none() || certifier.states() != states {
            return Err(Halt::Unsettled);
        }

        self.findings.clear();
        for side in self.efficient_edges(certifier)? {
            self.search.stop.check()?;
            self.follow(certifier, side)?;
        }
        Ok(())
    }

    /// The limits that efficient edges leave. It also notes the point, if that is wanted.
    fn efficient_edges<F: ProofField>(
        &mut self,
        certifier: &mut Certifier<'_, F>,
    ) -> Result<Vec<Side>, Halt> {
        let (model, form) = (self.search.forms.model(), self.search.forms.sparse_form::<F>());
        let count = model.objectives.len();
        let costs: Vec<_> = (0..count).map(|k| certifier.reduced_costs(&axis(k, count))).collect();
        let size = costs.iter().map(|costs| costs.size).fold(1.0, f64::max);

        // Most edges harm an objective and help none, and so have no bearing on the weights.
        let (mut sides, mut columns) = (Vec::new(), Vec::new());
        for side in certifier.nonbasic_sides() {
            let column =
                || costs.iter().map(|costs| negated_if(&costs.values[side.variable], side.upper));
            let (mut helps, mut harms) = (false, false);
            for cost in column() {
                let sign = cost.sure_sign(size)?;
                (helps, harms) = (helps || sign.is_lt(), harms || sign.is_gt());
            }
            if helps || !harms {
                sides.push(side);
                columns.push(column().collect());
            }
        }

        let (rates, mut efficient) = (F::tableau(count, &columns, size), Vec::new());
        let mut cone = Cone::over((0..sides.len()).collect(), count);
        cone.decide_on(&rates, self.purpose == Purpose::Set, &mut efficient)?;
        let wants_point = match self.purpose {
            Purpose::Count => false,
            Purpose::Set => true,
            Purpose::Image => cone.keep_to_image_on(&rates, &mut efficient)?,
        };
        rates.settled()?;
        if wants_point {
            let vertex = certifier.vertex()?;
            self.findings.point.extend(form.plan::<N>(&vertex.0));
            self.findings.point.extend(form.objective_values::<N>(model, &vertex)?);
        }
        if self.purpose == Purpose::Set {
            let weights = cone.weights();
            let sum = weights.iter().fold(F::Cell::ZERO, |sum, weight| sum.plus(weight));
            let shares = weights.iter().map(|weight| weight.over::<N>(&sum));
            self.findings.point.extend(users_weights(shares, form.objective_units()));
        }
        Ok(efficient.into_iter().map(|edge| sides[edge]).collect())
    }

    /// Finds where the edge that leaves a limit ends.
    fn follow<F: ProofField>(
        &mut self,
        certifier: &mut Certifier<'_, F>,
        left: Side,
    ) -> Result<(), Halt> {
        let Search { forms, origin, .. } = self.search;
        let (layout, edge) = (forms.layout(), certifier.edge(left, &origin.perturbation)?);
        let tighten =
            |set: &mut [u64]| edge.tight.iter().for_each(|&side| set_bit(set, layout.bit(side)));
        let kind = match edge.end {
            None => Kind::Ray,
            Some(_) if !edge.has_length => Kind::Same,
            Some(_) if edge.tight.is_empty() => Kind::Simple,
            Some(_) => Kind::Degenerate,
        };

        let next = self.findings.push(kind, self.basis);
        toggle_bit(next, layout.bit(left));
        match edge.end {
            Some(end) => set_bit(next, layout.bit(end)),
            None => tighten(next),
        }
        match kind {
            Kind::Degenerate => tighten(self.findings.push_vertex()),
            Kind::Ray if self.purpose != Purpose::Count => {
                let direction = forms.sparse_form::<F>().direction::<N>(&edge.direction);
                self.findings.directions.extend(direction);
            }
            _ => {}
        }
        Ok(())
    }
}
