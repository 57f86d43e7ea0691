//! `cargo xtask bench`: timings on seeded random problems.

mod backends;
mod lmp;
mod plot;
mod table5;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use crate::Result;
use crate::families::Shape;
use crate::measure::seconds;
use crate::table::Table;

#[derive(clap::Args)]
pub struct Args {
    /// Only these rows, such as 7-17-20 [default: Table 5's twelve, or a few with a flag below]
    #[arg(value_name = "P-M-N")]
    shapes: Vec<Shape>,

    /// Run every method and backend on the same problems, and fail if any two disagree
    #[arg(long, group = "capped")]
    backends: bool,

    /// Time both methods of `molp lmp` on the usual families, and fail if they disagree
    #[arg(long, group = "capped")]
    lmp: bool,

    /// The time that each cell of --backends or --lmp may take
    #[arg(long, value_name = "SECONDS", default_value = "3", value_parser = seconds)]
    #[arg(requires = "capped")]
    cap: Duration,

    /// How many problems a row
    #[arg(long, default_value = "20")]
    count: NonZeroUsize,

    /// The seed; `gen` writes the same problems for the same one
    #[arg(long, default_value_t = 1)]
    seed: u64,

    /// The threads for each problem
    #[arg(long, value_name = "N", default_value = "1")]
    threads: NonZeroUsize,

    /// Also save the table as .csv or .json, or Table 5 as an .svg plot; may repeat
    #[arg(short, long, value_name = "PATH")]
    output: Vec<PathBuf>,
}

impl Args {
    /// The settings and the machine, in a sentence.
    fn conditions(&self) -> String {
        let Self { count, seed, threads, .. } = self;
        let hardware = crate::measure::hardware();
        format!("Problems a row: {count}. Seed: {seed}. Threads: {threads}. Machine: {hardware}.")
    }

    /// Prints and saves the table of a capped comparison, then fails if any answers disagreed.
    fn conclude(&self, table: &Table, legend: &str, disagreements: &[String]) -> Result {
        let (markdown, cap, conditions) = (table.markdown(), self.cap, self.conditions());
        let printed = writeln!(io::stdout(), "{markdown}\n\n{legend}\nCap: {cap:?}. {conditions}");
        self.output.iter().try_for_each(|path| table.save(path))?;
        if !disagreements.is_empty() {
            return Err(format!("the answers disagree\n{}", disagreements.join("\n")).into());
        }
        Ok(printed?)
    }
}

pub fn run(args: &Args) -> Result {
    match args {
        Args { backends: true, .. } => backends::run(args),
        Args { lmp: true, .. } => lmp::run(args),
        _ => table5::run(args),
    }
}
