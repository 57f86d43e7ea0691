//! The segments' vertices in order, as the hull that they span. It needs no test of any sign.

use molp_run::sort_by;
use molp_simplex::arithmetic::Field;

use super::segment::{Progress, Segment};
use crate::hull::{Hull, HullFacet, is_point, is_same};

/// Covers the rounding in a depth.
const DEPTH_MARGIN: f64 = 1.0 + 1e-9;

/// Where a generator's plan is.
#[derive(Clone, Copy)]
pub enum Source {
    Axis,
    Vertex { segment: usize, index: usize },
    Ray { segment: usize },
}

struct Link<B> {
    generator: Vec<B>,
    source: Source,
    /// Weights under which it is optimal, from the nearest to the middle of the frontier.
    weights: [[f64; 2]; 2],
    /// Whether the edge to it from the side of the middle is final.
    is_joined: bool,
    /// For a vertex, that edge's normal if it is final, and the half that the vertex is in. It is more
    /// precise than the difference between two vertices that are close.
    inward: Option<(Vec<B>, usize)>,
}

/// The generators outwards from the middle, as the weight on the objective `first` falls.
fn half<B: Field, N>(segments: &[Segment<'_, B, N>], first: usize) -> Vec<Link<B>> {
    let (mut links, mut is_joined) = (Vec::<Link<B>>::new(), true);
    let mut order: Vec<usize> =
        (0..segments.len()).filter(|&s| segments[s].first == first).collect();
    sort_by(&mut order, |&a, &b| segments[a].start.total_cmp(&segments[b].start));
    for segment in order {
        let own = &segments[segment];
        for (index, vertex) in own.vertices.iter().enumerate() {
            let last_t = own.vertices.get(index + 1).map_or(own.position, |next| next.from);
            let weights =
                [vertex.from, last_t].map(|t| if first == 0 { [1.0, t] } else { [t, 1.0] });
            match links.last_mut().filter(|last| is_same(&last.generator, &vertex.generator)) {
                Some(last) => last.weights[1] = weights[1],
                None => {
                    let (generator, source) =
                        (vertex.generator.clone(), Source::Vertex { segment, index });
                    let normal = [first, 1 - first].map(|k| vertex.weights[k].clone());
                    links.push(Link {
                        generator,
                        source,
                        weights,
                        is_joined,
                        inward: Some((normal.into(), first)),
                    });
                }
            }
            is_joined = true;
        }
        if let Some((generator, _)) = &own.ray {
            let source = Source::Ray { segment };
            links.push(Link {
                generator: generator.clone(),
                source,
                weights: [[0.0; 2]; 2],
                is_joined,
                inward: None,
            });
            return links;
        }
        is_joined &= matches!(own.progress, Progress::Done);
    }
    let generator = (0..3).map(|k| if k == first { B::ONE } else { B::ZERO }).collect();
    links.push(Link {
        generator,
        source: Source::Axis,
        weights: [[0.0; 2]; 2],
        is_joined,
        inward: None,
    });
    links
}

/// The hull, and where each generator's plan is. `least` is each scaled objective's least value, if
/// that is known. `None` if there is no vertex yet.
pub fn hull<B: Field, N>(
    segments: &[Segment<'_, B, N>],
    least: [Option<f64>; 2],
) -> Option<(Hull<B>, Vec<Source>)> {
    // In the order in which the first objective rises, each with whether the edge to the next is final.
    let (mut left, right) = (half(segments, 1), half(segments, 0));
    left.reverse();
    left.iter_mut().for_each(|link| link.weights.reverse());
    let mut is_final: Vec<bool> = left.iter().map(|link| link.is_joined).collect();
    let (mut chain, mut right) = (left, right.into_iter().peekable());
    let (last, next) = (chain.last_mut()?, right.peek()?);
    if is_point(&last.generator) && is_same(&last.generator, &next.generator) {
        last.weights[1] = next.weights[1];
        right.next();
        is_final.pop();
    } else {
        let is_joined = is_final.pop()? && next.is_joined;
        is_final.push(is_joined);
        chain.extend(right.next());
    }
    for link in right {
        is_final.push(link.is_joined);
        chain.push(link);
    }
    if chain.len() < 3 {
        return None;
    }

    let ends = vec![0, chain.len() as u32 - 1];
    let mut facets = vec![HullFacet::new(vec![B::ZERO, B::ZERO, B::ONE], ends, 0.0)];
    for ((number, pair), is_final) in (0..).zip(chain.windows(2)).zip(is_final) {
        let known = match (&pair[0].inward, &pair[1].inward) {
            (Some(_), Some((normal, 0))) | (Some((normal, _)), Some(_)) if is_final => {
                Some(normal.clone())
            }
            _ => None,
        };
        let normal = normal(&pair[0].generator, &pair[1].generator, known);
        let depth = if is_final { 0.0 } else { depth(&normal, [&pair[0], &pair[1]], least) };
        facets.push(HullFacet::new(normal, vec![number, number + 1], depth));
    }
    let (generators, sources) = chain.into_iter().map(|link| (link.generator, link.source)).unzip();
    let mut hull = Hull::spanned_by(3, generators);
    facets.into_iter().for_each(|facet| hull.insert(facet));
    Some((hull, sources))
}

/// The facet through two neighbouring generators, at least one of which is a point. Its
/// `weights` may be known.
fn normal<B: Field>(left: &[B], right: &[B], weights: Option<Vec<B>>) -> Vec<B> {
    let along = |k: usize| match (is_point(left), is_point(right)) {
        (true, true) => right[k].minus(&left[k]),
        (true, false) => right[k].clone(),
        (false, _) => left[k].negated(),
    };
    let mut normal = weights.unwrap_or_else(|| vec![along(1).negated(), along(0)]);
    normal.push(B::dot(&normal, if is_point(left) { left } else { right }).negated());
    normal
}

/// How far the image can reach past an edge that is not final.
fn depth<B: Field>(normal: &[B], [left, right]: [&Link<B>; 2], least: [Option<f64>; 2]) -> f64 {
    let [n0, n1, offset] = [0, 1, 2].map(|k| normal[k].approx());
    let depth = match (left.source, right.source) {
        (Source::Axis, _) => least[0].map(|least| -(n0 * least + offset)),
        (_, Source::Axis) => least[1].map(|least| -(n1 * least + offset)),
        (Source::Vertex { .. }, Source::Vertex { .. }) => {
            // The two vertices' supporting lines cross at the furthest point.
            let ([a0, a1], [b0, b1]) = (left.weights[1], right.weights[0]);
            Some((a0 * n1 - a1 * n0).abs() * (b0 * n1 - b1 * n0).abs() / (a0 * b1 - a1 * b0).abs())
        }
        _ => None,
    };
    let rounding = 1e-12 * offset.abs() + f64::MIN_POSITIVE;
    depth
        .filter(|depth| depth.is_finite())
        .map_or(f64::INFINITY, |depth| depth.max(0.0) * DEPTH_MARGIN + rounding)
}

/// The number of distinct vertices. Two segments can share only the vertex at an end of each.
pub fn count<B: Field, N>(segments: &[Segment<'_, B, N>]) -> u64 {
    let (mut ends, mut inner) = (Vec::<&[B]>::new(), 0);
    for vertices in segments.iter().map(|segment| &segment.vertices) {
        inner += vertices.len().saturating_sub(2);
        for vertex in vertices.first().into_iter().chain(vertices.last()) {
            if !ends.iter().any(|known| is_same(known, &vertex.generator)) {
                ends.push(&vertex.generator);
            }
        }
    }
    (inner + ends.len()) as u64
}
