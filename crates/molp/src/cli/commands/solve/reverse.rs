//! `molp solve --search reverse`, on one machine or on the ranks of a cluster.

use std::process::ExitCode;

use molp::enumerate::Collector;
use molp::enumerate::checkpoint::Decoder;
use molp::enumerate::reverse::jobs::{Numbered, conduct, on_threads};
use molp::report::SolveReport;
use molp::{Number, Options, Problem, Real, Summary};

use super::{Args, Job, Strategy, advice, solve};
use crate::cluster::{self, Destination, Launch, Leader, Post, Results};
use crate::error::Result;
use crate::output::refuse_to_overwrite;
use crate::shards::{Shards, path_of};
use crate::stderr;

/// Plays this process's part among several ranks.
pub fn on_cluster(args: &Args, launch: Launch) -> Result<ExitCode> {
    let post = if cluster::IS_BUILT && args.search == Some(Strategy::Adjacency) {
        Err("--search adjacency runs on one machine")
    } else if cluster::IS_BUILT && (args.faces || args.trace) {
        Err("--faces and --trace run on one machine")
    } else {
        launch.join()
    };
    match post {
        Err(why) => launch.refuse(why),
        Ok(post) if launch.rank > 0 => {
            cluster::await_model(&*post, |model, start| work(args, launch, &*post, model, start));
            Ok(ExitCode::SUCCESS)
        }
        Ok(post) => {
            let leader = Leader::new(post, launch.ranks);
            if args.run.threads.is_some_and(|threads| threads > 1) {
                stderr::note("each MPI rank uses one thread; start one rank for each core");
            }
            for (path, ..) in args.output.streams().into_iter().flatten() {
                let refuse = |rank| refuse_to_overwrite(&args.input, &path_of(path, rank));
                (1..launch.ranks).try_for_each(refuse)?;
            }
            solve(args, Some(leader))
        }
    }
}

fn work(
    args: &Args,
    launch: Launch,
    post: &dyn Post,
    model: &[u8],
    start: &mut Decoder,
) -> Result<()> {
    let (problem, options) = (args.input.parse(model)?.problem, args.search_options()?);
    let destination = match args.output.streams() {
        _ if args.count => Destination::Nowhere,
        None => Destination::Leader,
        Some(places) => {
            let (is_resumable, place) =
                (args.saving.checkpoint.is_some(), [launch.rank, launch.ranks]);
            Destination::Shards(Box::new(Shards::new(&problem, places, is_resumable, place)))
        }
    };
    let serve = if args.run.exact { cluster::serve::<Number> } else { cluster::serve::<f64> };
    serve(post, &problem, &options, destination, start)
}

impl Job<'_> {
    /// Searches on this machine's threads, or on the `leader`'s workers.
    pub fn reverse<N: Real>(self, counts: bool, mut leader: Option<Leader>) -> Result<ExitCode> {
        let Some(places) = self.to.streams().filter(|_| !counts) else {
            return self.gather::<N>(counts, leader);
        };
        let ranks = leader.as_ref().map_or(1, |leader| leader.workers + 1);
        let mut shards = Shards::new(self.problem, places, self.is_resumable, [0, ranks]);
        let stream = move |problem: &Problem, options: &Options| {
            let summary = search::<N, _>(problem, options, Some(&mut shards), &mut leader)?;
            // An outcome that needed no search goes to the file that the user named.
            if leader.as_ref().is_some_and(|leader| !leader.has_started) {
                shards.ranks = 1;
            }
            let ended = leader.map_or(Ok(()), |mut leader| leader.end(&summary));
            Ok(ended.and_then(|()| shards.end(&summary)).map(|()| (summary, shards)))
        };
        self.run(stream, |problem, streamed, to| {
            let (summary, shards) = streamed?;
            let code = to.conclude(&SolveReport::counts(problem, &summary), Vec::new());
            shards.announce();
            code.inspect(|_| advice::after(&summary))
        })
    }

    /// Has the whole result, or only its counts, come to this process.
    fn gather<N: Real>(self, counts: bool, mut leader: Option<Leader>) -> Result<ExitCode> {
        let collect = move |problem: &Problem, options: &Options| {
            let mut collector = Collector::new();
            let mut numbered = Numbered::new(&mut collector);
            let sink = (!counts).then_some(&mut numbered);
            let summary = search::<N, _>(problem, options, sink, &mut leader)?;
            let summary = if counts { summary } else { numbered.correct(summary) };
            drop(numbered);
            let checked = leader.map_or(Ok(()), |mut leader| leader.check());
            Ok(checked.map(|()| (collector.into_solution(summary), counts)))
        };
        self.run(collect, |problem, collected, to| {
            let (solution, counts) = collected?;
            let summary = solution.summary();
            if counts {
                to.deliver(&SolveReport::counts(problem, &summary))
                    .inspect(|_| advice::after(&summary))
            } else {
                let report = SolveReport::new(problem, &solution);
                to.deliver(&report).inspect(|_| advice::after_holding(&summary))
            }
        })
    }
}

fn search<N: Real, S: Results<N>>(
    problem: &Problem,
    options: &Options,
    sink: Option<&mut S>,
    leader: &mut Option<Leader>,
) -> Result<Summary<N>, molp::Error> {
    match leader {
        Some(leader) => {
            conduct(problem, options, sink, Some(leader.workers), |log| leader.lead(log))
        }
        None => conduct(problem, options, sink, None, on_threads),
    }
}
