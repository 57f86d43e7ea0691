//! The `molp` command. Each subcommand is a module of [`commands`], and the rest is what they share.

mod cluster;
mod commands;
mod error;
mod growing;
mod input;
mod interrupt;
mod output;
mod progress;
mod run;
mod saving;
mod shards;
mod stderr;
mod streams;

use std::process::ExitCode;

use clap::Parser;

const EXAMPLES: &str = "\
Every best trade-off of a linear program with several objectives

Examples:
  molp solve diet.lp                   list every efficient plan
  molp solve diet.lp -o report.html    explore them in a browser, and pick one
  molp solve diet.lp -o plans.csv      save them for a spreadsheet
  molp solve diet.lp --exact --json    in fractions, for a program to read
  molp solve big.mps --count           only count them
  molp frontier big.mps                only the trade-offs, with one plan for each
  molp lmp sourcing.lp                 find the least product of the objectives
  molp check diet.lp --point oats=2    see whether your own plan can be beaten
  molp verify diet.lp plans.json       prove a saved result
  molp convert diet.lp diet.vlp        change a model's format";

#[derive(Parser)]
#[command(name = "molp", version, about = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    Cli::parse().command.run().unwrap_or_else(|error| {
        stderr::error(&error);
        error.exit_code()
    })
}
