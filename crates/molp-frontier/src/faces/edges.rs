//! The directions of the edges at a vertex: the extreme rays of the cone of its tight inequalities.
//!
//! At a simple vertex they are the dictionary's columns. At a degenerate one the further tight rows
//! cut that orthant, which takes a double description for each block of columns that they link.

use molp_enum::petgraph::unionfind::UnionFind;
use molp_run::{Halt, Stop, Workers};
use molp_simplex::arithmetic::Field;

use super::dictionary::{Column, Dictionary, add_multiple};
use crate::hull::{Added, Hull};

/// What a double description may use. It is [stopped](Halt::Stopped) when it is out of memory too.
pub struct Resources<'a> {
    pub workers: &'a Workers,
    pub stop: &'a Stop,
    /// Whether there is no room for so many more bytes.
    pub is_out_of_memory: &'a mut dyn FnMut(usize) -> bool,
}

/// The columns in blocks, so that no row that `links` has rates in two. The smallest come first.
pub fn blocks<F>(
    columns: &[impl AsRef<[(usize, F)]>],
    rows: usize,
    links: impl Fn(usize) -> bool,
) -> Vec<Vec<usize>> {
    let (mut sets, mut first) = (UnionFind::new(columns.len()), vec![None; rows]);
    for (j, column) in columns.iter().enumerate() {
        for (row, _) in column.as_ref().iter().filter(|(row, _)| links(*row)) {
            sets.union(*first[*row].get_or_insert(j), j);
        }
    }
    let mut blocks = vec![Vec::new(); columns.len()];
    sets.into_labeling().into_iter().enumerate().for_each(|(j, label)| blocks[label].push(j));
    blocks.retain(|block| !block.is_empty());
    blocks.sort_unstable_by_key(|block| (block.len(), block[0]));
    blocks
}

/// Visits the rates along each edge or ray, with what their errors are in proportion to.
pub fn for_each_direction<F: Field>(
    dictionary: &Dictionary<'_, F>,
    is_tight: impl Fn(usize) -> bool,
    resources: &mut Resources<'_>,
    mut visit: impl FnMut(&[(usize, F)], f64) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let Dictionary { columns, slacks, errors, .. } = dictionary;
    let rate_size = errors.for_signs()[1];
    let mut cuts = vec![false; slacks.len()];
    for (row, rate) in columns.iter().flat_map(|column| column.iter()) {
        cuts[*row] |= is_tight(*row) && rate.sure_sign(rate_size)?.is_lt();
    }
    if !cuts.contains(&true) {
        return columns.iter().try_for_each(|column| visit(column, rate_size));
    }
    for block in blocks(columns, slacks.len(), |row| cuts[row]) {
        let block = Vec::from_iter(block.into_iter().map(|j| &columns[j][..]));
        if let [column] = block[..] {
            visit(column, rate_size)?;
            continue;
        }
        for ray in extreme_rays(&block, &cuts, resources)?.facets() {
            resources.stop.check()?;
            let (mut rates, mut size): (Column<F>, _) = (Vec::new(), 0.0);
            for (share, column) in ray.normal.entries().iter().zip(&block) {
                if !share.is_known_zero() {
                    rates = add_multiple(&rates, share, column);
                    size += share.approx().abs() * rate_size;
                }
            }
            visit(&rates, size)?;
        }
    }
    Ok(())
}

/// By polarity, the extreme rays of a cone are the facets of the cone that its inequalities span.
fn extreme_rays<F: Field>(
    columns: &[&[(usize, F)]],
    cuts: &[bool],
    resources: &mut Resources<'_>,
) -> Result<Hull<F>, Halt> {
    let mut rows = vec![Vec::new(); cuts.len()];
    for (j, column) in columns.iter().enumerate() {
        for (row, rate) in column.iter().filter(|(row, _)| cuts[*row]) {
            rows[*row].resize(columns.len(), F::ZERO);
            rows[*row][j] = rate.clone();
        }
    }
    rows.retain(|row| !row.is_empty());
    // A row makes at most one new ray for each pair of columns that it has with opposite signs.
    rows.sort_by_cached_key(|row| {
        let count = |way: f64| row.iter().filter(|rate| way * rate.approx() > 0.0).count();
        count(1.0) * count(-1.0)
    });
    let mut hull = Hull::orthant(columns.len());
    for mut row in rows {
        F::normalise(&mut row);
        if hull.add(row, resources.workers, resources.stop)? == Added::Line {
            return Err(Halt::Unsettled);
        } else if (resources.is_out_of_memory)(hull.facet_count() * columns.len() * size_of::<F>())
        {
            return Err(Halt::Stopped);
        }
    }
    Ok(hull)
}
