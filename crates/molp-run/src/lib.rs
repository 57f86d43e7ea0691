#![doc = include_str!("../README.md")]

mod budget;
pub mod checkpoint;
mod memory;
mod pool;
mod sort;
mod stop;
mod workers;

pub use budget::{Budget, Callback, ProgressTimer, default_threads};
pub use memory::MemoryMonitor;
pub use pool::{PoolThread, run_pool};
pub use sort::sort_by;
pub use stop::{Halt, Stop, StopReason};
pub use workers::Workers;
