#![doc = include_str!("../README.md")]

mod adviser;
mod document;
mod exact;
mod frontier;
mod lines;
mod listed_number;
mod options;
mod solve;
mod sparse;
mod status;
mod stop;
mod stored_hints;
mod verdict;

pub use adviser::{Advice, Adviser, Hint, Standing};
pub use molp_model;
use molp_model::Problem;
pub use options::{Options, Progress};
pub use stored_hints::{Purpose, StoredHints};
pub use verdict::{Claim, Error, Flaw, Part, Proof, Verdict};

/// Proves or refutes `result`, the JSON or JSON Lines that `molp solve`, `frontier` or `pick` wrote for
/// `problem`. A wrong result is a [`Verdict`], and an [`Error`] is one that cannot be judged.
///
/// ```no_run
/// use molp_verify::molp_model::Problem;
/// use molp_verify::{Options, Verdict, verify};
///
/// let problem = Problem::from_path("plan.lp")?;
/// match verify(&problem, &std::fs::read("result.json")?, &Options::new())? {
///     Verdict::Proved(proof) => println!("{:?}, with {} vertices", proof.claim, proof.vertices),
///     Verdict::Refuted(flaw) => println!("wrong: {flaw}"),
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn verify(problem: &Problem, result: &[u8], options: &Options) -> Result<Verdict, Error> {
    let result = result.strip_prefix("\u{feff}".as_bytes()).unwrap_or(result);
    if !lines::has_head(result) {
        return verify_document(problem, result, options);
    }
    verify_document(problem, &lines::document(result)?, options).map_err(|error| match error {
        Error::Malformed(message) => Error::Malformed(lines::unplaced(&message).into()),
        error => error,
    })
}

fn verify_document(problem: &Problem, result: &[u8], options: &Options) -> Result<Verdict, Error> {
    let prove = match document::command(problem, result)? {
        document::Command::Solve => solve::prove,
        document::Command::Frontier => frontier::prove,
        document::Command::Points => frontier::points::prove,
    };
    match prove(problem, result, &options.begun()) {
        Ok(proof) => Ok(Verdict::Proved(proof)),
        Err(verdict::Ending::Refuted(flaw)) => Ok(Verdict::Refuted(flaw)),
        Err(verdict::Ending::Failed(error)) => Err(error),
    }
}
