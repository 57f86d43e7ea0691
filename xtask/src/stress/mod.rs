//! `cargo xtask stress`: the default arithmetic against the exact one, on seeded problems.

mod compare;
mod compare_frontiers;
mod trial;

use std::collections::BTreeMap;
use std::panic::catch_unwind;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use clap::builder::PossibleValuesParser;
pub use compare::compare;
pub use compare_frontiers::compare_frontiers;
use molp_model::{Format, Problem};
pub use trial::{Agreement, Trial};

use crate::seeded::{FAMILIES, Family, SPARSE_FAMILIES, Size};

/// One seed in this many stands for a sparse problem, unless the flags choose the families.
const SEEDS_PER_SPARSE_PROBLEM: u64 = 101;

/// Which problems to try.
#[derive(Debug, clap::Args)]
pub struct Args {
    /// How many problems to try
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// The first problem's seed. The others follow it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Draw from this family only
    #[arg(long, value_parser = PossibleValuesParser::new(all_families().map(|f| f.name)))]
    family: Option<String>,
    /// Draw from the sparse families only
    #[arg(long, conflicts_with = "family")]
    sparse: bool,
    /// Also have the verifier prove the default solve and the exact frontier
    #[arg(long)]
    verify: bool,
    /// The milliseconds after which a walk on a sparse problem is left out
    #[arg(long, value_name = "MS", default_value_t = 300)]
    walk_limit: u64,
    /// The seconds after which one problem counts as a hang
    #[arg(long, default_value_t = 120)]
    timeout: u64,
    /// Where failing problems are saved
    #[arg(long, default_value = "target/stress")]
    out: PathBuf,
}

fn all_families() -> impl Iterator<Item = Family> {
    FAMILIES.into_iter().chain(SPARSE_FAMILIES)
}

impl Args {
    /// The family that a seed is drawn from, its problem, and how to try that.
    fn draw(&self, seed: u64) -> (&'static str, Problem, Trial) {
        let is_sparse = self.sparse || seed.is_multiple_of(SEEDS_PER_SPARSE_PROBLEM);
        let families: &[Family] = if is_sparse { &SPARSE_FAMILIES } else { &FAMILIES };
        let chosen = all_families().find(|family| self.family.as_deref() == Some(family.name));
        let family = chosen.unwrap_or(families[(seed % families.len() as u64) as usize]);
        let is_sparse = SPARSE_FAMILIES.iter().any(|sparse| sparse.name == family.name);
        // Each modulus is coprime to the number of families, so that each family gets every size.
        let size = match (is_sparse, seed % if is_sparse { 11 } else { 10 }) {
            (_, 0) => Size::Medium,
            (true, 1..=6) | (false, 1 | 2) => Size::Tiny,
            _ => Size::Small,
        };
        let trial = Trial {
            threads: 1 + (seed % 3) as usize,
            verify: self.verify,
            walk_limit: is_sparse.then(|| Duration::from_millis(self.walk_limit)),
        };
        (family.name, family.dense(size, seed).problem(), trial)
    }
}

const COLUMNS: [&str; 6] = ["problems", "solved", "vertices", "compared", "left out", "failures"];

/// Tries the problems, and fails if any of them does.
pub fn run(args: &Args) -> crate::Result {
    let mut totals = BTreeMap::<&str, [u64; COLUMNS.len()]>::new();
    let began = Instant::now();

    // The solver runs on a thread of its own, so that this one can give up on it.
    let (ask, problems) = mpsc::channel::<(Problem, Trial)>();
    let (answer, verdicts) = mpsc::channel();
    thread::spawn(move || {
        problems.iter().try_for_each(|(problem, trial)| {
            let verdict = catch_unwind(|| trial.run(&problem));
            answer.send(verdict.unwrap_or_else(|_| Err("panicked".into())))
        })
    });

    for seed in (0..args.count).map(|i| args.seed.wrapping_add(i)) {
        let (family, problem, trial) = args.draw(seed);
        ask.send((problem.clone(), trial))?;
        let verdict = verdicts.recv_timeout(Duration::from_secs(args.timeout));
        let (Agreement { vertices, compared, left_out }, fault) = match &verdict {
            Ok(Ok(agreement)) => (*agreement, None),
            Ok(Err(fault)) => (Agreement::default(), Some(fault.as_str())),
            Err(RecvTimeoutError::Timeout) => (Agreement::default(), Some("hangs")),
            Err(RecvTimeoutError::Disconnected) => (Agreement::default(), Some("ended its thread")),
        };
        let row = [1, (vertices > 0).into(), vertices, compared, left_out, fault.is_some().into()];
        totals.entry(family).or_default().iter_mut().zip(row).for_each(|(sum, n)| *sum += n);

        let Some(fault) = fault else { continue };
        std::fs::create_dir_all(&args.out)?;
        let path = args.out.join(format!("{family}-{seed}.vlp"));
        molp_model::write(&problem, Format::Vlp, std::fs::File::create(&path)?)?;
        println!("--family {family} --seed {seed} --count 1: {fault}");
        println!("  saved as {}", path.display());
        if verdict.is_err() {
            break;
        }
    }

    println!("{:22}{}", "family", COLUMNS.map(|head| format!("{head:>10}")).concat());
    for (family, row) in &totals {
        println!("{family:22}{}", row.map(|count| format!("{count:10}")).concat());
    }
    let (problems, failures) =
        totals.values().fold((0, 0), |sums, [first, .., last]| (sums.0 + first, sums.1 + last));
    println!("{problems} problems, {failures} failures, {:.0?}", began.elapsed());
    if failures == 0 { Ok(()) } else { Err(format!("{failures} problems failed").into()) }
}
