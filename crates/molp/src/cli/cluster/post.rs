//! All that molp asks of MPI.

use std::cell::RefCell;
use std::collections::HashMap;
use std::time::{Duration, Instant};
use std::{slice, thread};

use mpi::environment::Universe;
use mpi::point_to_point::MatchedReceiveVec;
use mpi::request::{StaticScope, WaitGuard};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, Source};

use super::{Launch, Post};

/// MPI's own waits spin. Ours sleep for this share of the time that they have lasted, within these
/// bounds, so that a busy rank 0 answers at once and an idle one costs nothing.
const NAP_SHARE: u32 = 8;
const NAPS: [Duration; 2] = [Duration::from_micros(20), Duration::from_micros(500)];

/// A worker stays awake this long for an answer, which usually comes at once.
const VIGIL: Duration = Duration::from_millis(2);

const STRANGERS: &str = "they cannot reach one another. Use the launcher of the MPI library that \
    molp was built with";

/// The fields are dropped in this order, and the last ends MPI.
struct World {
    /// The last message to each rank.
    parcels: RefCell<HashMap<usize, Parcel>>,
    communicator: SimpleCommunicator,
    _universe: Universe,
}

pub fn join(launch: Launch) -> Result<Box<dyn Post>, &'static str> {
    let universe = mpi::initialize().ok_or("MPI would not start")?;
    let communicator = universe.world();
    if communicator.size() as usize != launch.ranks {
        return Err(STRANGERS);
    }
    Ok(Box::new(World { parcels: RefCell::default(), communicator, _universe: universe }))
}

impl Post for World {
    fn send(&self, rank: usize, message: &[u8]) {
        let parcel = Parcel::send(&self.communicator, rank, message);
        // Ranks take turns to speak, so the last message to this one has arrived.
        self.parcels.borrow_mut().insert(rank, parcel);
    }

    fn receive(&self, patience: Duration) -> Option<(usize, Vec<u8>)> {
        let (began, anyone) = (Instant::now(), self.communicator.any_process());
        // A probe may only move a message to where the next one finds it.
        let probe = || anyone.immediate_matched_probe();
        loop {
            if let Some(arrival) = probe().or_else(probe) {
                let (message, status) = arrival.matched_receive_vec();
                return Some((status.source_rank() as usize, message));
            }
            match began.elapsed() {
                waited if waited >= patience => return None,
                waited if waited < VIGIL && self.communicator.rank() > 0 => thread::yield_now(),
                waited => thread::sleep((waited / NAP_SHARE).clamp(NAPS[0], NAPS[1])),
            }
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        // The other ranks would wait for this one for ever.
        if thread::panicking() {
            self.communicator.abort(101);
        }
    }
}

/// A message on its way. A blocking send would have rank 0 wait for each worker in turn.
struct Parcel {
    /// Dropping this waits until MPI is done with the bytes, so it must come first.
    _request: WaitGuard<'static, [u8], StaticScope>,
    _bytes: Vec<u8>,
}

impl Parcel {
    #[expect(unsafe_code, reason = "a request can only borrow its bytes, and these must be kept")]
    fn send(communicator: &SimpleCommunicator, rank: usize, message: &[u8]) -> Self {
        let bytes = message.to_vec();
        // SAFETY: the vector's heap memory is neither changed nor freed until the parcel is dropped,
        // and by then the request, which holds the only reference, has been waited for.
        let lent = unsafe { slice::from_raw_parts(bytes.as_ptr(), bytes.len()) };
        let request = communicator.process_at_rank(rank as i32).immediate_send(StaticScope, lent);
        Self { _request: request.into(), _bytes: bytes }
    }
}
