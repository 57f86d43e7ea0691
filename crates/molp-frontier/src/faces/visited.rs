//! The vertices, edges and rays that the faces have given, so that each is listed once.
//!
//! The faces are searched one after another, each breadth first. An edge whose ends both lie in an
//! earlier face is an edge of that face, so no edge needs to be stored.

use hashbrown::{HashSet, HashTable};
use molp_run::checkpoint::{CheckpointError, Decoder, Encoder};
use molp_simplex::model::{bits, set_bit};

/// The vertices of one face, by their position in the order of the search.
struct Face {
    /// The model's bounds that are tight on all of it, as a set, and a hash of that.
    tight: Vec<u64>,
    hash: u64,
    /// The bound that each of its inequalities stands for.
    bounds: Vec<usize>,
    /// Each vertex's set of tight inequalities, in so many words.
    sets: Vec<u64>,
    words: usize,
    /// Each vertex's number in the listing.
    numbers: Vec<usize>,
}

/// A face's index, and a position in it.
#[derive(Clone, Copy)]
struct Entry {
    hash: u64,
    face: u32,
    position: u32,
}

#[derive(Default)]
pub struct Visited {
    faces: Vec<Face>,
    /// Each vertex once for each face that it lies in, by a hash of all its tight bounds.
    entries: HashTable<Entry>,
    /// For each vertex of the last face: the hash, where its list of earlier faces ends in `earlier`,
    /// and one more than the last position whose edge to it was listed.
    hashes: Vec<u64>,
    ends: Vec<usize>,
    earlier: Vec<u32>,
    joined: Vec<u32>,
    /// The vertices of the last face whose edges are all listed.
    pub examined: usize,
    /// Each ray as its vertex's number, and then the bounds that it leaves.
    rays: HashSet<Vec<usize>>,
}

/// A set's hash is the exclusive or of this over its bounds, so it follows an edge at little cost.
fn hash_of(bound: usize) -> u64 {
    let fold = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    fold(fold(bound as u64 + 1, 0x9e37_79b9_7f4a_7c15), 0xd6e8_feb8_6659_fd93)
}

impl Face {
    fn set(&self, position: usize) -> &[u64] {
        &self.sets[position * self.words..][..self.words]
    }

    fn hash(&self, rows: impl Iterator<Item = usize>) -> u64 {
        rows.fold(0, |hash, row| hash ^ hash_of(self.bounds[row]))
    }

    /// All the bounds that are tight at a vertex.
    fn all_tight(&self, set: &[u64]) -> Vec<u64> {
        let mut tight = self.tight.clone();
        bits(set).for_each(|row| set_bit(&mut tight, self.bounds[row]));
        tight
    }
}

impl Visited {
    /// The faces that have been begun.
    pub fn faces(&self) -> usize {
        self.faces.len()
    }

    /// Begins the next face, with the bounds that are `tight` on it and those of its inequalities.
    pub fn begin_face(&mut self, tight: Vec<u64>, bounds: Vec<usize>) {
        let hash = bits(&tight).fold(0, |hash, bound| hash ^ hash_of(bound));
        let words = bounds.len().div_ceil(64).max(1);
        self.faces.push(Face { tight, hash, bounds, sets: Vec::new(), words, numbers: Vec::new() });
        (self.hashes, self.ends, self.earlier, self.joined, self.examined) = Default::default();
    }

    fn face(&self) -> &Face {
        &self.faces[self.faces.len() - 1]
    }

    /// Whether the last face has these inequalities.
    pub fn has_bounds(&self, bounds: &[usize]) -> bool {
        self.face().bounds == bounds
    }

    /// The vertices of the last face so far.
    pub fn len(&self) -> usize {
        self.hashes.len()
    }

    /// The tight inequalities of the vertex at a position.
    pub fn set(&self, position: usize) -> &[u64] {
        self.face().set(position)
    }

    /// Its number in the listing.
    pub fn number(&self, position: usize) -> usize {
        self.face().numbers[position]
    }

    /// The position of the neighbour of `from` that has this set, which differs in the `changed` rows.
    pub fn find(&self, from: usize, changed: &[usize], set: &[u64]) -> Option<usize> {
        let (face, index) = (self.face(), self.faces.len() as u32 - 1);
        let hash = self.hashes[from] ^ face.hash(changed.iter().copied());
        let is_it = |entry: &Entry| {
            (entry.hash, entry.face) == (hash, index) && face.set(entry.position as usize) == set
        };
        self.entries.find(hash, is_it).map(|entry| entry.position as usize)
    }

    /// The earlier faces that a vertex of this one lies in, with its number if there are any.
    pub fn find_earlier(&self, set: &[u64]) -> (Vec<u32>, Option<usize>) {
        let face = self.face();
        let (hash, mut tight) = (face.hash ^ face.hash(bits(set)), None);
        let (mut faces, mut number) = (Vec::new(), None);
        for entry in self.entries.iter_hash(hash).filter(|entry| entry.hash == hash) {
            let (other, position) = (&self.faces[entry.face as usize], entry.position as usize);
            let tight = tight.get_or_insert_with(|| face.all_tight(set));
            if *tight == other.all_tight(other.set(position)) {
                faces.push(entry.face);
                number = Some(other.numbers[position]);
            }
        }
        (faces, number)
    }

    /// Adds a vertex to the last face, and gives its position.
    pub fn push(&mut self, set: &[u64], number: usize, earlier: &[u32]) -> usize {
        let (index, position) = (self.faces.len() - 1, self.len());
        let face = &mut self.faces[index];
        let hash = face.hash ^ face.hash(bits(set));
        face.sets.extend(set);
        face.numbers.push(number);
        let entry = Entry { hash, face: index as u32, position: position as u32 };
        self.entries.insert_unique(hash, entry, |entry| entry.hash);
        self.earlier.extend(earlier);
        self.hashes.push(hash);
        self.ends.push(self.earlier.len());
        self.joined.push(0);
        position
    }

    /// Whether the edge from the vertex that is being examined to this one is still to be listed.
    pub fn is_edge_new(&self, to: usize) -> bool {
        let faces = |position: usize| {
            let start = position.checked_sub(1).map_or(0, |before| self.ends[before]);
            &self.earlier[start..self.ends[position]]
        };
        let from = self.examined;
        to > from
            && self.joined[to] as usize != from + 1
            && !faces(from).iter().any(|face| faces(to).contains(face))
    }

    /// Notes that it has been.
    pub fn note_edge(&mut self, to: usize) {
        self.joined[to] = self.examined as u32 + 1;
    }

    /// The name of the ray from that vertex which leaves these rows, unless it has been listed.
    pub fn new_ray(&self, left: &[usize]) -> Option<Vec<usize>> {
        let bounds = left.iter().map(|&row| self.face().bounds[row]);
        let name = Vec::from_iter([self.number(self.examined)].into_iter().chain(bounds));
        (!self.rays.contains(&name)).then_some(name)
    }

    pub fn note_ray(&mut self, name: Vec<usize>) {
        self.rays.insert(name);
    }

    /// The bytes that its tables take at once when they next grow.
    pub fn next_growth(&self) -> usize {
        let lists = self.faces.last().map_or(0, |face| size_of_val(&face.sets[..]));
        2 * (self.entries.allocation_size() + self.rays.allocation_size()) + lists
    }

    pub fn save(&self, to: &mut Encoder<'_>) {
        let sizes = |to: &mut Encoder<'_>, list: &[usize]| to.list(list, |to, &size| to.size(size));
        to.list(&self.faces, |to, face| {
            to.words(&face.tight);
            sizes(to, &face.bounds);
            sizes(to, &face.numbers);
            to.words(&face.sets);
        });
        to.list(&self.joined, |to, &joined| to.word(joined.into()));
        to.size(self.examined);
        to.list(&self.rays, |to, name| sizes(to, name));
    }

    /// Reads that of a model with so many bounds, for a listing with so many vertices.
    pub fn restore(
        from: &mut Decoder,
        bounds: usize,
        vertices: usize,
    ) -> Result<Self, CheckpointError> {
        let mut visited = Self::default();
        for _ in 0..from.size()? {
            let (tight, own) = (from.words()?, from.list(|from| from.index(bounds))?);
            let (numbers, sets) = (from.list(|from| from.index(vertices))?, from.words()?);
            from.require(tight.len() == bounds.div_ceil(64))?;
            let rows = own.len();
            visited.begin_face(tight, own);
            let words = visited.face().words;
            from.require(sets.len() == numbers.len() * words)?;
            for (set, number) in sets.chunks(words).zip(numbers) {
                from.require(bits(set).all(|row| row < rows))?;
                visited.push(set, number, &visited.find_earlier(set).0);
            }
        }
        let joined = from.list(|from| from.word().map(|joined| joined as u32))?;
        from.require(joined.len() == visited.len())?;
        (visited.joined, visited.examined) = (joined, from.index(visited.len() + 1)?);
        visited.rays.extend(from.list(|from| from.list(|from| from.index(usize::MAX)))?);
        Ok(visited)
    }
}
