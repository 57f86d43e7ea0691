//! The inner approximation between two rounds, as a checkpoint holds it.
//!
//! What a test found and the hull has not taken in is left out: its facet is tested again.

use std::collections::HashSet;

use molp_model::Real;
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};

use super::approximation::{Inner, Insertion};
use super::stored_image::{ImageReader, write_image};
use crate::checkpoint::{Method, Stage, Stored, read_rescaling};
use crate::hull::is_point;

impl<F: Stored, N: Real> Inner<'_, F, N> {
    pub(super) fn write(&mut self, to: &mut Encoder<'_>) {
        self.queue_new_facets();
        Stage::of::<F>(Method::Inner).save(to);
        to.numbers(self.image.units);
        // Format 1 kept here whether every answer was to be certified, as all are now.
        to.flag(true);
        let queued: HashSet<usize> = self.open.iter().map(|(_, number)| *number).collect();
        write_image(to, &self.image, |number, facet| {
            let is_deep = facet.depth > self.allowed(facet);
            queued.contains(&number) || is_deep && !facet.normal.is_at_infinity()
        });
        if !matches!(self.insertion, Insertion::AsFound | Insertion::Outgrown) {
            to.flag(self.by_faces().is_some());
            self.by_faces().into_iter().for_each(|by_faces| by_faces.write(to));
        }
    }

    pub fn restore(&mut self, from: &mut Decoder) -> Result<(), CheckpointError> {
        let factors = read_rescaling(from, self.image.units)?;
        let reader = ImageReader::new(&factors, self.run.problem.variables().len());
        from.flag()?;
        let generators = from.list(|from| reader.generator(from))?;
        self.points = generators.iter().filter(|generator| is_point(generator)).count() as u64;
        if self.points == 0 {
            return Ok(());
        }
        let open = reader.image(from, generators, &mut self.image)?;
        self.queued = self.image.hull.facets_created();
        if from.is_empty() {
            self.open.extend(open.into_iter().map(|number| (0, number)));
        } else if from.flag()? {
            let mut by_faces = self.new_by_faces();
            by_faces.restore(from, &reader)?;
            self.insertion = Insertion::ByFaces(by_faces);
        } else {
            self.insertion = Insertion::Final;
            self.queue_in_order(open);
        }
        Ok(())
    }
}
