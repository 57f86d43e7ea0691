//! The order of insertion for a hull that outgrows its generators.
//!
//! In many dimensions the hull of some of the vertices can have far more facets than that of all.
//! A face of the image never has. So this chooses a chain of large nested faces, and builds the hull
//! of the smallest first, then of each next one. The choice rests on the vertices that are known, and
//! is made again if many more turn up.
//!
//! Floats make all these choices, which settle only the order. Each point is proved feasible, and
//! every facet of the last hull is still to be tested.

mod build;
mod chain;
mod face_solver;
mod face_solvers;
mod facet_walk;
mod generators;
mod polar;
mod stored;
mod waiting;

pub use self::build::ByFaces;
pub use self::face_solver::FaceSolver;
