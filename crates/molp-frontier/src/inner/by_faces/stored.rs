//! A hull that is being built face by face, as a checkpoint holds it.

use molp_model::Real;
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};

use super::build::ByFaces;
use super::waiting::Waiting;
use crate::checkpoint::Stored;
use crate::image::Found;
use crate::inner::stored_image::{ImageReader, write_image, write_vector};

impl<F: Stored, N: Real> ByFaces<'_, F, N> {
    pub fn write(&self, to: &mut Encoder<'_>) {
        to.list(self.image.hull.equations(), |to, normal| write_vector(to, &normal.entries()));
        write_image(to, &self.image, |_, _| false);
        to.list(&self.waiting, |to, known| {
            write_vector(to, &known.found.generator);
            to.list(&known.found.plan, |to, plan| to.numbers(plan));
            to.flag(known.is_late);
        });
        to.list(self.solvers.first.normals(), |to, normal| to.numbers(normal));
        to.flag(self.chain.candidates.is_some());
        let counts = [self.chain.known, self.face.passed].map(|count| count as u64);
        [self.earlier_chains.into(), self.restart_work()]
            .iter()
            .chain(&counts)
            .for_each(|word| to.word(*word));
    }

    pub fn restore(
        &mut self,
        from: &mut Decoder,
        reader: &ImageReader<F>,
    ) -> Result<(), CheckpointError> {
        let equations = from.list(|from| reader.normal(from))?;
        let generators = from.list(|from| reader.generator(from))?;
        reader.image(from, generators, &mut self.image)?;
        self.image.hull.set_equations(equations);
        self.waiting = from.list(|from| {
            let found = Found { generator: reader.generator(from)?, plan: reader.plan(from)? };
            Ok(Waiting { is_late: from.flag()?, ..Waiting::new(found) })
        })?;
        for normal in from.list(|from| reader.float_normal(from))? {
            self.solvers.first.restrict(normal);
        }
        if !from.flag()? {
            self.chain.candidates = None;
        }
        self.earlier_chains = from.index(u32::MAX as usize)? as u32;
        self.chain.work = from.word()?.min(u64::MAX / 4);
        self.chain.known = from.index(u32::MAX as usize)?;
        self.face.passed = from.index(u32::MAX as usize)?;
        Ok(())
    }
}
