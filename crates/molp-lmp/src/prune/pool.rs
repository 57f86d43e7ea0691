//! The open boxes that threads share. Each dive starts from the box with the lowest bound, which
//! is what closes the gap.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::region::Region;
use super::worker::Harvest;
use crate::spot::Spot;

/// The shortest dive, and what each open box adds. Longer dives keep the heap from growing fast.
const SHORTEST_DIVE: Duration = Duration::from_millis(1);
const DIVE_PER_BOX: Duration = Duration::from_micros(10);

/// With more spots than this, one walk over all efficient vertices is the better way.
const MAX_SPOTS: usize = 4096;

/// Floats are given up once they have been in trouble in this many boxes, and in one more for so
/// many that were examined.
const MAX_TROUBLES: u64 = 256;
const BOXES_PER_TROUBLE: u64 = 8;

/// A box, ordered so that a heap gives the lowest bound first.
struct Lowest(Region);

impl Ord for Lowest {
    fn cmp(&self, other: &Self) -> Ordering {
        other.0.bound.total_cmp(&self.0.bound)
    }
}

impl PartialOrd for Lowest {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Lowest {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Lowest {}

#[derive(Default)]
pub struct State {
    open: BinaryHeap<Lowest>,
    /// The bound of the box from which each running dive started.
    diving: Vec<f64>,
    /// Each spot, with the least bound of the boxes in it.
    pub spots: Vec<(Spot, f64)>,
    examined: u64,
    troubles: u64,
    is_closed: bool,
}

impl State {
    /// The least bound of all that has not been pruned.
    pub fn bound(&self) -> f64 {
        let open = self.open.peek().map(|lowest| lowest.0.bound);
        let spots = self.spots.iter().map(|(_, bound)| *bound);
        spots.chain(open).chain(self.diving.iter().copied()).fold(f64::INFINITY, f64::min)
    }

    pub fn is_finished(&self) -> bool {
        self.open.is_empty() && self.diving.is_empty()
    }

    pub fn is_trusted(&self) -> bool {
        self.troubles <= MAX_TROUBLES + self.examined / BOXES_PER_TROUBLE
            && self.spots.len() <= MAX_SPOTS
    }

    /// Finds a small box a spot that holds it.
    fn settle(&mut self, region: &Region, scales: &[f64]) {
        let ranges = || region.ranges.iter().zip(scales);
        let holds = |spot: &Spot| {
            spot.holds(ranges().map(|(range, scale)| range.low.y * scale))
                && spot.holds(ranges().map(|(range, scale)| range.high.y * scale))
        };
        match self.spots.iter_mut().find(|(spot, _)| holds(spot)) {
            Some((_, bound)) => *bound = bound.min(region.bound),
            None => {
                let centre =
                    ranges().map(|(range, scale)| (range.low.y + range.high.y) / 2.0 * scale);
                self.spots.push((Spot::around(centre.collect()), region.bound));
            }
        }
    }
}

pub struct Pool {
    state: Mutex<State>,
    changed: Condvar,
}

/// Closes the pool when its thread leaves, even in a panic, so that no other waits for ever.
pub struct Member<'a>(pub &'a Pool);

impl Drop for Member<'_> {
    fn drop(&mut self) {
        self.0.lock().is_closed = true;
        self.0.changed.notify_all();
    }
}

impl Pool {
    pub fn new(root: Region) -> Self {
        let state = State { open: [Lowest(root)].into(), ..State::default() };
        Self { state: Mutex::new(state), changed: Condvar::new() }
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a box to dive from, and gives it with the dive's length. `None` ends the search.
    pub fn take(&self) -> Option<(Region, Duration)> {
        let mut state = self.lock();
        while !state.is_closed && !state.is_finished() && state.is_trusted() {
            if let Some(Lowest(region)) = state.open.pop() {
                state.diving.push(region.bound);
                return Some((region, SHORTEST_DIVE + DIVE_PER_BOX * state.open.len() as u32));
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    /// Takes in the harvest of a dive from a box with the bound `start`, and gives the least bound.
    pub fn give(&self, start: f64, harvest: Harvest, threshold: f64, scales: &[f64]) -> f64 {
        let mut state = self.lock();
        if let Some(index) = state.diving.iter().position(|bound| *bound == start) {
            state.diving.swap_remove(index);
        }
        state.open.extend(harvest.open.into_iter().map(Lowest));
        harvest.small.iter().for_each(|region| state.settle(region, scales));
        state.spots.retain(|(_, bound)| *bound <= threshold);
        state.examined += harvest.examined;
        state.troubles += harvest.troubles;
        self.changed.notify_all();
        state.bound().min(threshold)
    }
}
