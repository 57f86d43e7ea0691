//! The integration tests, as one binary so that they link once. Each module tests one subject.

mod backends;
mod checkpoints;
mod convert;
mod docs;
mod faces;
mod families;
mod frontier;
mod input;
mod integer;
mod launchers;
mod lmp;
mod manual;
mod matrix;
#[cfg(target_os = "linux")]
mod memory;
#[cfg(feature = "mpi")]
mod mpi;
mod output;
mod pick;
mod proofs;
mod released;
mod reverse;
#[cfg(unix)]
mod signals;
mod solve;
mod streams;
mod support;
