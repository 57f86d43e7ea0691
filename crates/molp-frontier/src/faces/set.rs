//! The search of one maximal face, which lists its vertices, edges and rays that no earlier one has.

use molp_enum::{Error, Listing};
use molp_model::{Number, Real};
use molp_run::{Halt, Stop, Workers};
use molp_simplex::arithmetic::Field;
use molp_simplex::model::{Model, set_bit, toggle_bit};
use molp_simplex::sparse::{Certifier, OptimalFace, SparseForm, State};

use super::basis::{FaceBasis, bit};
use super::dictionary::Column;
use super::edges::Resources;
use super::polyhedron::{Edge, Polyhedron};
use super::visited::Visited;

/// What the searches of all faces share.
pub struct Search<'a, 'l, N> {
    pub model: &'a Model<'a, Number>,
    /// The largest size of a scaled cost in each objective, and at least 1.
    pub largest_costs: &'a [f64],
    pub faces: &'a [FaceBasis<N>],
    pub listing: &'a mut Listing<'l, N>,
    pub visited: Visited,
    pub workers: Workers,
    pub stop: Stop,
    /// Why a checkpoint could not be saved, which stops the search.
    pub failure: Option<Error>,
}

/// A face in one arithmetic.
struct Face<'a, F: Field, N> {
    form: &'a SparseForm<F>,
    optimal: OptimalFace<F>,
    polyhedron: Polyhedron<F>,
    weights: &'a [N],
    largest_costs: &'a [f64],
}

impl<N: Real> Search<'_, '_, N> {
    /// Saves the faces and the progress through them, if a checkpoint is kept.
    pub fn save(&mut self) -> Result<(), Error> {
        self.listing.save(&|to| {
            to.list(self.faces, |to, face| face.save(to));
            self.visited.save(to);
        })
    }

    /// Searches the face with this index, whose basis is `states`, or goes on with it. After a doubt it
    /// can go on in a finer arithmetic.
    #[inline(never)]
    pub fn search_face<F: Field>(
        &mut self,
        certifier: &mut Certifier<'_, F>,
        index: usize,
        states: &[State],
    ) -> Result<(), Halt> {
        let FaceBasis { left, weights, .. } = &self.faces[index];
        let optimal = certifier.face_at(states, left)?;
        let polyhedron = Polyhedron::new(certifier, &optimal)?;
        let bounds = Vec::from_iter(polyhedron.sides.iter().copied().map(bit));
        if self.visited.faces() == index {
            let mut tight = vec![0; (2 * states.len()).div_ceil(64)];
            optimal.tight.iter().for_each(|&side| set_bit(&mut tight, bit(side)));
            self.visited.begin_face(tight, bounds);
        } else if !self.visited.has_bounds(&bounds) {
            return Err(Halt::Unsettled);
        }
        let mut face = Face {
            form: certifier.form(),
            optimal,
            polyhedron,
            weights,
            largest_costs: self.largest_costs,
        };
        if self.visited.len() == 0 {
            let origin = face.polyhedron.origin.clone();
            self.add_vertex(&mut face, &origin)?;
        }
        while self.visited.examined < self.visited.len() {
            self.examine(&mut face)?;
            self.visited.examined += 1;
            self.listing.note_examined(self.visited.len() - self.visited.examined);
            if self.listing.is_save_due() {
                self.failure = self.save().err();
                taken(self.failure.is_none())?;
            }
        }
        Ok(())
    }

    /// Lists the edges and rays of the next vertex, with the neighbours that are new.
    fn examine<F: Field>(&mut self, face: &mut Face<'_, F, N>) -> Result<(), Halt> {
        self.stop.check()?;
        let from = self.visited.examined;
        let mut set = self.visited.set(from).to_vec();
        for factor in 0..face.polyhedron.factors() {
            let is_out_of_memory = &mut |reserve| self.listing.is_out_of_memory(reserve);
            let mut resources =
                Resources { workers: &self.workers, stop: &self.stop, is_out_of_memory };
            for Edge { changed, ray } in face.polyhedron.edges(&set, factor, &mut resources)?.iter()
            {
                if let Some(steps) = ray {
                    self.add_ray(face, changed, steps)?;
                    continue;
                }
                changed.iter().for_each(|&row| toggle_bit(&mut set, row));
                let to = match self.visited.find(from, changed, &set) {
                    Some(to) => to,
                    None => self.add_vertex(face, &set)?,
                };
                changed.iter().for_each(|&row| toggle_bit(&mut set, row));
                if self.visited.is_edge_new(to) {
                    taken(self.listing.add_edge([from, to].map(|end| self.visited.number(end))))?;
                    self.visited.note_edge(to);
                }
            }
        }
        Ok(())
    }

    /// Adds a vertex to the face, and lists it unless an earlier face has. Gives its position.
    fn add_vertex<F: Field>(
        &mut self,
        face: &mut Face<'_, F, N>,
        set: &[u64],
    ) -> Result<usize, Halt> {
        let (earlier, known) = self.visited.find_earlier(set);
        let number = known.unwrap_or(self.listing.counts().vertices as usize);
        // A position takes 32 bits.
        let has_room = self.visited.len() < u32::MAX as usize - 1;
        taken(has_room && !self.listing.is_out_of_memory(self.visited.next_growth()))?;
        if known.is_none() && self.listing.wants_numbers() {
            self.stop.check()?;
            let (x, y) = face.vertex(self.model, set)?;
            taken(self.listing.add_vertex(&x, &y, face.weights))?;
        } else if known.is_none() {
            taken(self.listing.add_vertex(&[], &[], &[]))?;
        }
        Ok(self.visited.push(set, number, &earlier))
    }

    fn add_ray<F: Field>(
        &mut self,
        face: &Face<'_, F, N>,
        left: &[usize],
        steps: &Column<F>,
    ) -> Result<(), Halt> {
        let Some(name) = self.visited.new_ray(left) else { return Ok(()) };
        let mut direction = Vec::new();
        if self.listing.wants_numbers() {
            let (change, size) = face.optimal.step(steps);
            direction =
                face.form.direction(&OptimalFace::precise(&change[..face.form.width()], size)?);
        }
        taken(!self.listing.is_out_of_memory(self.visited.next_growth()))?;
        taken(self.listing.add_ray(self.visited.number(self.visited.examined), &direction))?;
        self.visited.note_ray(name);
        Ok(())
    }
}

/// Stops the search unless a result was taken.
fn taken(is_taken: bool) -> Result<(), Halt> {
    is_taken.then_some(()).ok_or(Halt::Stopped)
}

impl<F: Field, N: Real> Face<'_, F, N> {
    /// The `x` and `y` of a vertex.
    fn vertex(&mut self, model: &Model<'_, Number>, set: &[u64]) -> Result<(Vec<N>, Vec<N>), Halt> {
        let (steps, place_size) = self.polyhedron.place(set)?;
        let (mut point, step_size) = self.optimal.step(&steps);
        let size = self.optimal.point_size + place_size + step_size;
        point.truncate(self.form.width());
        for (value, start) in point.iter_mut().zip(&self.optimal.point) {
            *value = if value.is_stored_zero() { start.clone() } else { start.plus(value) };
        }
        let sizes = self.largest_costs.iter().map(|cost| cost * size).collect();
        let vertex = (OptimalFace::precise(&point, size)?, sizes);
        Ok((self.form.plan(&vertex.0), self.form.objective_values(model, &vertex)?))
    }
}
