//! What solves have cost, which decides how the next one goes about new costs.
//!
//! The last basis stays feasible, so the primal simplex comes first. On some large models its
//! pivots are many times dearer than the dual's, and then the dual simplex wins, from that basis or
//! even from none.

/// A model whose cold solve takes fewer operations than this is left to the primal simplex.
const COSTLY: u64 = 50_000_000;
/// The primal simplex is judged after one part in this many of a cold solve's work.
const TRIAL_SHARE: u64 = 16;
/// It is left if its pivots cost this many times those of a cold solve.
const DEAR_PIVOTS: u64 = 3;
/// The allowance for a warm dual simplex is halved at most this often.
const MAX_HALVINGS: u32 = 4;
/// After this many failures in a row, it is tried only when their number has doubled.
const FAILURES_BEFORE_SKIPPING: u32 = 4;

/// The cost of the dual simplex, from no basis and from the last.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    /// The cold solves, with their operations and pivots.
    solves: u64,
    work: u64,
    pivots: u64,
    /// How many more warm solves have failed to keep within their allowance than have kept to it.
    halvings: u32,
    /// The solves in a row that have started from no basis after all.
    failures: u32,
}

impl Effort {
    pub(super) fn note_cold(&mut self, work: u64, pivots: u64) {
        (self.solves, self.work, self.pivots) =
            (self.solves + 1, self.work + work, self.pivots + pivots);
    }

    pub(super) fn note_warm(&mut self, has_finished: bool) {
        let change = if has_finished { -1 } else { 2 };
        self.halvings = self.halvings.saturating_add_signed(change).min(MAX_HALVINGS);
        self.failures = if has_finished { 0 } else { self.failures.saturating_add(1) };
    }

    /// The mean operations of a cold solve.
    pub fn cold_work(&self) -> u64 {
        self.work / self.solves.max(1)
    }

    /// Whether a cold solve is long enough for the choice of method to matter.
    pub fn is_costly(&self) -> bool {
        self.cold_work() > COSTLY
    }

    /// The work after which to judge the primal simplex, if there is an alternative to it.
    pub(super) fn primal_trial(&self) -> Option<u64> {
        self.is_costly().then(|| self.cold_work() / TRIAL_SHARE)
    }

    /// Whether a trial of so much work for so many pivots is to be left for the dual simplex.
    pub(super) fn is_dear(&self, work: u64, pivots: u64) -> bool {
        work / pivots.max(1) > DEAR_PIVOTS * (self.work / self.pivots.max(1))
    }

    /// The work to allow the dual simplex from the last basis, before it starts from none.
    pub(super) fn warm_allowance(&self) -> u64 {
        let is_tried = self.failures < FAILURES_BEFORE_SKIPPING || self.failures.is_power_of_two();
        if is_tried { (2 * self.cold_work()) >> self.halvings } else { 0 }
    }
}
