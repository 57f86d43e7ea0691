//! The flags of `molp frontier`.

use std::path::PathBuf;

use clap::ValueEnum;

use crate::cli::checkpoint::Checkpointing;
use crate::cli::input::Input;
use crate::cli::output::Output;
use crate::cli::run::{Run, VertexLimit, distance, positive, share};

#[derive(clap::Args)]
#[command(mut_arg("paths", |o| o.help("Also save as .html, .svg, .json, .jsonl or .csv; may repeat")))]
pub struct Args {
    #[command(flatten)]
    pub(super) input: Input,

    #[command(flatten)]
    pub(super) output: Output,

    /// Give only the counts and the ideal and nadir points
    #[arg(long, help_heading = "Output")]
    pub(super) count: bool,

    /// Give the objective values alone, without the plan behind each
    #[arg(long, conflicts_with = "bensolve_files", help_heading = "Output")]
    pub(super) no_plans: bool,

    /// Also list the facets, which can far outnumber the vertices
    #[arg(long, help_heading = "Output")]
    pub(super) facets: bool,

    /// Describe every efficient plan, by the weights, dimension and tight limits of each maximal face
    #[arg(long, conflicts_with_all = ["epsilon", "gap"], help_heading = "Output")]
    pub(super) faces: bool,

    /// With --faces, also give each variable's range over each face
    #[arg(long, requires = "faces", help_heading = "Output")]
    pub(super) ranges: bool,

    /// Store bases in the JSON, with which a proof needs no solver; implies --facets
    #[arg(long, conflicts_with = "count", help_heading = "Output")]
    pub(super) hints: bool,

    /// Also write Bensolve's nine files, such as PREFIX_img_p.sol; implies --facets
    #[arg(long, value_name = "PREFIX", conflicts_with = "count", help_heading = "Output")]
    pub(super) bensolve_files: Option<PathBuf>,

    #[command(flatten)]
    pub(super) run: Run,

    #[command(flatten)]
    pub(super) vertex_limit: VertexLimit,

    #[command(flatten)]
    pub(super) checkpointing: Checkpointing,

    /// Approximate: the true frontier may be better by up to E in every objective (or by E times
    /// the model's interior vector)
    #[arg(long, value_name = "E", value_parser = distance, allow_negative_numbers = true)]
    #[arg(help_heading = "Method")]
    pub(super) epsilon: Option<f64>,

    /// Approximate: the true frontier may be better by up to G of each objective's range, such as
    /// 0.001 or 0.1%
    #[arg(long, value_name = "G", value_parser = share, allow_negative_numbers = true)]
    #[arg(help_heading = "Method")]
    pub(super) gap: Option<f64>,

    /// Find this many efficient points, evenly spread, without listing the frontier
    #[arg(long, value_name = "N", value_parser = positive::<usize>, allow_negative_numbers = true)]
    #[arg(help_heading = "Method", conflicts_with_all = ["supported", "gap", "max_vertices", "checkpoint"])]
    pub(super) points: Option<usize>,

    /// Of an integer model, find only the extreme points: the vertices of its front's convex hull
    #[arg(long, help_heading = "Method")]
    pub(super) supported: bool,

    /// Walk the efficient bases, or grow an inner approximation [default: whichever suits]
    #[arg(long, value_name = "NAME", help_heading = "Method")]
    pub(super) engine: Option<Engine>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Engine {
    Walk,
    Inner,
}
