//! The largest sets of one vertex's edges that positive weights can tie together.
//!
//! The weights that tie some edges are the sums of the extreme rays that do. One of those sums is
//! positive when each objective has weight in one of the rays.

use fixedbitset::FixedBitSet;
use molp_model::double_description::ExtremeRay;
use molp_run::{Halt, Stop};

/// A largest set of edges, and the extreme rays that tie all of them.
pub struct TiedEdges {
    pub edges: FixedBitSet,
    pub extremes: FixedBitSet,
}

pub fn largest(cone: &[ExtremeRay], edges: usize, stop: &Stop) -> Result<Vec<TiedEdges>, Halt> {
    let those = |is_in: &dyn Fn(&ExtremeRay) -> bool| {
        let mut set = FixedBitSet::with_capacity(cone.len());
        set.extend((0..cone.len()).filter(|&i| is_in(&cone[i])));
        set
    };
    let objectives = cone.first().map_or(0, |extreme| extreme.vector.len());
    let mut search = Search {
        tying: (0..edges).map(|edge| those(&|extreme| extreme.zeros[edge])).collect(),
        weighting: (0..objectives).map(|j| those(&|extreme| !extreme.zeros[edges + j])).collect(),
        found: Vec::new(),
        stop,
    };
    search.cover(&those(&|_| true), (0..edges).collect())?;
    Ok(search.found)
}

struct Search<'a> {
    /// The extreme rays that tie each edge.
    tying: Vec<FixedBitSet>,
    /// The extreme rays that give each objective some weight.
    weighting: Vec<FixedBitSet>,
    found: Vec<TiedEdges>,
    stop: &'a Stop,
}

impl Search<'_> {
    /// Those of the extreme rays that tie the edge, if they have a positive sum.
    fn narrow(&self, extremes: &FixedBitSet, edge: usize) -> Option<FixedBitSet> {
        let fewer = extremes & &self.tying[edge];
        self.weighting.iter().all(|weighting| !weighting.is_disjoint(&fewer)).then_some(fewer)
    }

    /// Finds each largest set that has the edges which all the extreme rays tie, and otherwise
    /// only `open` ones.
    fn cover(&mut self, extremes: &FixedBitSet, mut open: Vec<usize>) -> Result<(), Halt> {
        self.stop.check()?;
        open.retain(|&edge| self.narrow(extremes, edge).is_some());
        if !self.found.iter().any(|tied| tied.extremes.is_subset(extremes)) {
            self.found.push(self.grow(extremes.clone()));
        }
        // Any set other than a known one has a first edge that the known one lacks.
        let lacks = |tied: &TiedEdges| open.iter().copied().filter(|&e| !tied.edges[e]).collect();
        let known = self.found.iter().filter(|tied| tied.extremes.is_subset(extremes));
        for edge in known.map(lacks).min_by_key(Vec::len).unwrap_or_default() {
            open.retain(|&other| other != edge);
            self.cover(&(extremes & &self.tying[edge]), open.clone())?;
        }
        Ok(())
    }

    /// One largest set, by taking each edge in turn if it can be taken.
    fn grow(&self, mut extremes: FixedBitSet) -> TiedEdges {
        let mut edges = FixedBitSet::with_capacity(self.tying.len());
        for edge in 0..self.tying.len() {
            if let Some(fewer) = self.narrow(&extremes, edge) {
                extremes = fewer;
                edges.insert(edge);
            }
        }
        TiedEdges { edges, extremes }
    }
}
