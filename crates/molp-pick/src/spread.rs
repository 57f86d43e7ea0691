//! Efficient points that are spread evenly, without listing the frontier.
//!
//! Each is the pick for a goal, so it may lie between vertices. With two objectives, evenly spaced
//! goals give evenly spaced points. With more, many goals lead to the frontier's rim, so it finds
//! more points than it needs and keeps those that lie furthest apart.

use molp_enum::Status;
use molp_integer::{Extent, Front, Point};
use molp_lp::certified::Vertex;
use molp_model::{Number, Problem, Real};
use molp_run::sort_by;

use crate::error::{Ending, Error};
use crate::goals::Payoff;
use crate::options::Options;
use crate::pick::setting;
use crate::sequence::Sequence;
use crate::setting::Setting;

/// The goals that are tried for each point that is wanted, with three objectives or more.
const GOALS_PER_POINT: usize = 4;
/// Points that are closer than this share of each range count as one.
const SAME: f64 = 1e-9;

/// So many efficient points, with each objective's best among them. There are fewer only if the
/// frontier has fewer. An integer model's whole front is found first, unless it is mixed.
pub fn spread(problem: &Problem, count: usize, options: &Options) -> Result<Front, Error> {
    answer(problem, count, options, molp_integer::solve)
}

/// Like [`spread`], with every step proved in exact arithmetic and with fractions for results.
pub fn spread_exact(
    problem: &Problem,
    count: usize,
    options: &Options,
) -> Result<Front<Number>, Error> {
    answer(problem, count, options, molp_integer::solve_exact)
}

type Search<N> = fn(&Problem, &molp_integer::Options) -> Result<Front<N>, molp_integer::Error>;

fn answer<N: Real>(
    problem: &Problem,
    count: usize,
    options: &Options,
    search: Search<N>,
) -> Result<Front<N>, Error> {
    let setting = setting::<N>(problem, options)?;
    if count < setting.objectives() {
        let least = setting.objectives();
        return Err(Error::Rule(format!(
            "at least {least} points are needed, to hold each objective's best"
        )));
    }
    let mut used = problem.objectives().iter().flat_map(|objective| objective.terms());
    let (status, points) = if problem.first_integer().is_some()
        && used.all(|(j, _)| problem.variables()[*j].is_integer())
    {
        let own = molp_integer::Options::new().budget(options.budget.clone());
        let front = search(
            problem,
            &options.solver.iter().cloned().fold(own, molp_integer::Options::solver),
        )?;
        (front.status, front.points)
    } else {
        let mut points = Vec::new();
        let ending = find(&setting, count, &mut points);
        (
            ending
                .map_or_else(|ending| ending.into_status(&setting.stop), |()| Ok(Status::Solved))?,
            points,
        )
    };
    let has_points = matches!(status, Status::Solved | Status::Stopped(_));
    Ok(Front::new(
        status,
        Extent::Sample,
        if has_points { thin(&setting, points, count) } else { Vec::new() },
    ))
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

fn find<N: Real>(
    setting: &Setting<'_>,
    count: usize,
    points: &mut Vec<Point<N>>,
) -> Result<(), Ending> {
    let (payoff, objectives) = (Payoff::new(setting)?, setting.objectives());
    // Each point's costs as shares of their ranges.
    let mut places: Vec<Vec<f64>> = Vec::new();
    let mut keep = |places: &mut Vec<Vec<f64>>, (vertex, weights): (Vertex, Vec<Number>)| {
        let share = |k: usize| match payoff.ranges[k].is_zero() {
            true => 0.0,
            false => {
                ((setting.as_cost(k, &vertex.y[k]) - &payoff.ideal[k]) / &payoff.ranges[k]).to_f64()
            }
        };
        let place: Vec<f64> = (0..objectives).map(share).collect();
        if places.iter().all(|other| distance(other, &place) > SAME) {
            let shown =
                |values: &[Number]| values[..values.len() - 1].iter().map(N::from_number).collect();
            points.push(Point::new(
                shown(&vertex.y),
                shown(&vertex.x),
                weights.iter().map(N::from_number).collect(),
            ));
            places.push(place);
        }
    };
    payoff
        .rows
        .iter()
        .for_each(|(sequence, vertex)| keep(&mut places, (vertex.clone(), sequence.weights())));
    if places.len() == 1 {
        return Ok(());
    }

    let mut last = payoff.rows[0].0.afresh();
    let mut approach = |shares: Vec<Number>| {
        let goal = |(k, share): (usize, Number)| Some(share * &payoff.ranges[k] + &payoff.ideal[k]);
        let mut sequence = Sequence::new(setting);
        (sequence.states, sequence.effort) = (last.states.take(), last.effort);
        let vertex = payoff
            .approach(&mut sequence, &Vec::from_iter(shares.into_iter().enumerate().map(goal)));
        last = sequence;
        vertex.map(|vertex| (vertex, last.weights()))
    };
    let rounded =
        |place: &[f64]| place.iter().map(|share| f64::from(*share as f32).to_number()).collect();
    if objectives == 2 {
        for step in 1..count - 1 {
            let share = Number::from(step) / Number::from(count - 1);
            keep(&mut places, approach(vec![share.clone(), Number::ONE - share])?);
        }
    } else if count > places.len() {
        for goal in even_goals(objectives, GOALS_PER_POINT * count) {
            keep(&mut places, approach(rounded(&goal))?);
        }
    }
    // A goal halfway between two neighbours leads to a new point, unless the frontier has a gap there.
    let mut tried = std::collections::HashSet::new();
    while places.len() < count && tried.len() < GOALS_PER_POINT * count {
        let pairs = (0..places.len())
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter(|pair| !tried.contains(pair));
        let middle = |(a, b): (usize, usize)| {
            Vec::from_iter(places[a].iter().zip(&places[b]).map(|(a, b)| a.midpoint(*b)))
        };
        let room = |pair| {
            places.iter().map(|place| distance(place, &middle(pair))).fold(f64::INFINITY, f64::min)
        };
        let Some((_, pair)) =
            pairs.map(|pair| (room(pair), pair)).max_by(|a, b| a.0.total_cmp(&b.0))
        else {
            break;
        };
        tried.insert(pair);
        let vertex = approach(rounded(&middle(pair)))?;
        keep(&mut places, vertex);
    }
    Ok(())
}

/// Goals that fill the box of the ranges evenly, by an additive recurrence, in an order in which
/// each is near the one before.
fn even_goals(dimensions: usize, count: usize) -> Vec<Vec<f64>> {
    let root = (0..30).fold(2.0, |root: f64, _| (1.0 + root).powf(1.0 / (dimensions + 1) as f64));
    let goal = |i: usize| {
        (1..=dimensions).map(|k| (0.5 + i as f64 / root.powi(k as i32)).fract()).collect()
    };
    let mut goals: Vec<Vec<f64>> = (0..count).map(goal).collect();
    let strip = |goal: &[f64]| ((goal[0] - goal[1]) * (count as f64).sqrt() / 2.0).floor();
    sort_by(&mut goals, |a, b| {
        strip(a).total_cmp(&strip(b)).then((a[1] - a[2]).total_cmp(&(b[1] - b[2])))
    });
    goals
}

/// Keeps each objective's best point, and then always the one that is furthest from those kept.
fn thin<N: Real>(setting: &Setting<'_>, points: Vec<Point<N>>, count: usize) -> Vec<Point<N>> {
    if points.len() <= count {
        return points;
    }
    let (mut places, mut kept) = (vec![Vec::new(); points.len()], Vec::new());
    for k in 0..setting.objectives() {
        let costs: Vec<Number> =
            points.iter().map(|point| setting.as_cost(k, &point.y[k].to_number())).collect();
        let best = (0..costs.len()).min_by_key(|&i| &costs[i]).unwrap_or(0);
        let range = (costs.iter().max().unwrap_or(&costs[0]) - &costs[best])
            .to_f64()
            .max(f64::MIN_POSITIVE);
        places
            .iter_mut()
            .zip(&costs)
            .for_each(|(place, cost)| place.push((cost - &costs[best]).to_f64() / range));
        kept.push(best);
    }
    let (mut room, mut is_kept) = (vec![f64::INFINITY; points.len()], vec![false; points.len()]);
    let (mut anchors, mut taken) = (kept.into_iter(), 0);
    while taken < count {
        let open = (0..points.len()).filter(|&i| !is_kept[i]);
        let Some(next) =
            anchors.next().or_else(|| open.max_by(|&a, &b| room[a].total_cmp(&room[b])))
        else {
            break;
        };
        taken += usize::from(!std::mem::replace(&mut is_kept[next], true));
        room.iter_mut()
            .zip(&places)
            .for_each(|(room, place)| *room = room.min(distance(place, &places[next])));
    }
    points
        .into_iter()
        .zip(is_kept)
        .filter_map(|(point, is_kept)| is_kept.then_some(point))
        .collect()
}
