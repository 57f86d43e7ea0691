//! The bytes of a checkpoint: little-endian words, and lists that start with their length.

use std::fmt::Display;
use std::hash::Hasher;
use std::io::{self, BufRead, Read, Write};
use std::path::{Path, PathBuf};

use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use molp_model::{Number, Real};
use twox_hash::XxHash64;

use super::{CheckpointError, Reason};

/// The bytes that are read or written at a time.
pub(super) const BLOCK: usize = 1 << 16;

/// Writes a state. The first failure is kept and reported at the end, so no call needs a check.
pub struct Encoder<'a> {
    out: &'a mut dyn Write,
    buffer: Vec<u8>,
    checksum: XxHash64,
    written: io::Result<()>,
}

impl<'a> Encoder<'a> {
    pub(super) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, buffer: Vec::new(), checksum: XxHash64::default(), written: Ok(()) }
    }

    /// The bytes that `fill` writes, with no header or checksum.
    pub fn in_memory(fill: impl FnOnce(&mut Encoder<'_>)) -> Vec<u8> {
        let mut bytes = Vec::new();
        let mut to = Encoder::new(&mut bytes);
        fill(&mut to);
        to.drain();
        bytes
    }

    /// Adds a whole number.
    #[inline]
    pub fn word(&mut self, word: u64) {
        self.raw(&word.to_le_bytes());
    }

    /// Adds a length or an index.
    #[inline]
    pub fn size(&mut self, size: usize) {
        self.word(size as u64);
    }

    /// Adds a truth value.
    pub fn flag(&mut self, flag: bool) {
        self.word(flag.into());
    }

    /// Adds a list of whole numbers.
    pub fn words(&mut self, words: &[u64]) {
        self.list(words, |to, &word| to.word(word));
    }

    /// Adds a text.
    pub fn text(&mut self, text: &str) {
        self.bytes(text.as_bytes());
    }

    /// Adds a number, to the last bit.
    #[inline]
    pub fn number<N: Real>(&mut self, number: &N) {
        if N::EXACT {
            let number = number.to_number();
            self.bytes(&number.as_rational().numerator().to_le_bytes());
            self.bytes(&number.as_rational().denominator().to_le_bytes());
        } else {
            self.word(number.to_f64().to_bits());
        }
    }

    /// Adds a list of numbers.
    pub fn numbers<N: Real>(&mut self, numbers: &[N]) {
        self.list(numbers, Self::number);
    }

    /// Adds a list, whose items `add` writes.
    pub fn list<T>(
        &mut self,
        items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator>,
        mut add: impl FnMut(&mut Self, T),
    ) {
        let items = items.into_iter();
        self.size(items.len());
        items.for_each(|item| add(self, item));
    }

    /// Adds a list of bytes.
    pub fn bytes(&mut self, bytes: &[u8]) {
        self.size(bytes.len());
        self.raw(bytes);
    }

    #[inline]
    pub(super) fn raw(&mut self, bytes: &[u8]) {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() >= BLOCK {
            self.drain();
        }
    }

    fn drain(&mut self) {
        if self.written.is_ok() {
            self.checksum.write(&self.buffer);
            self.written = self.out.write_all(&self.buffer);
        }
        self.buffer.clear();
    }

    /// Writes what is left, and gives the checksum of it all.
    pub(super) fn finish(mut self) -> io::Result<u64> {
        self.drain();
        self.written.map(|()| self.checksum.finish())
    }
}

/// Reads a state whose checksum has been verified. Each method undoes its counterpart in
/// [`Encoder`].
pub struct Decoder {
    path: PathBuf,
    input: io::Take<io::BufReader<Box<dyn Read + Send>>>,
}

impl Decoder {
    /// Reads the next `length` bytes of a file.
    pub(super) fn new(path: &Path, file: std::fs::File, length: u64) -> Self {
        Self {
            path: path.into(),
            input: io::BufReader::with_capacity(BLOCK, Box::new(file) as _).take(length),
        }
    }

    /// Reads what [`Encoder::in_memory`] gave.
    pub fn in_memory(bytes: Vec<u8>) -> Self {
        let (length, source) = (bytes.len(), Box::new(io::Cursor::new(bytes)));
        let input = io::BufReader::with_capacity(length.min(BLOCK), source as _);
        Self { path: PathBuf::new(), input: input.take(length as u64) }
    }

    /// The next whole number.
    #[inline]
    pub fn word(&mut self) -> Result<u64, CheckpointError> {
        let mut bytes = [0; 8];
        self.input.read_exact(&mut bytes).map_err(|error| self.unreadable(&error))?;
        Ok(u64::from_le_bytes(bytes))
    }

    /// The next index, which must lie below `end`.
    #[inline]
    pub fn index(&mut self, end: usize) -> Result<usize, CheckpointError> {
        let index = self.word()?;
        self.require(index < end as u64).map(|()| index as usize)
    }

    /// The next length of a list, which the rest of the file must have room for.
    pub fn size(&mut self) -> Result<usize, CheckpointError> {
        self.index(usize::try_from(self.input.limit()).unwrap_or(usize::MAX))
    }

    /// The next truth value.
    pub fn flag(&mut self) -> Result<bool, CheckpointError> {
        Ok(self.index(2)? == 1)
    }

    /// The next list of whole numbers.
    pub fn words(&mut self) -> Result<Vec<u64>, CheckpointError> {
        self.list(Self::word)
    }

    /// The next text.
    pub fn text(&mut self) -> Result<String, CheckpointError> {
        String::from_utf8(self.bytes()?).map_err(|_| self.error(Reason::Damaged))
    }

    /// The next number.
    #[inline]
    pub fn number<N: Real>(&mut self) -> Result<N, CheckpointError> {
        if !N::EXACT {
            return Ok(N::from_binary(f64::from_bits(self.word()?)));
        }
        let numerator = IBig::from_le_bytes(&self.bytes()?);
        let denominator = UBig::from_le_bytes(&self.bytes()?);
        self.require(!denominator.is_zero())?;
        Ok(N::from_number(&Number::from_rational(RBig::from_parts(numerator, denominator))))
    }

    /// The next list of numbers.
    pub fn numbers<N: Real>(&mut self) -> Result<Vec<N>, CheckpointError> {
        self.list(Self::number)
    }

    /// The next list, whose items `read` reads.
    pub fn list<T>(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<T, CheckpointError>,
    ) -> Result<Vec<T>, CheckpointError> {
        let length = self.size()?;
        let mut items = Vec::with_capacity(length);
        for _ in 0..length {
            items.push(read(self)?);
        }
        Ok(items)
    }

    /// Refuses the checkpoint as damaged unless what was read `makes_sense`.
    #[inline]
    pub fn require(&self, makes_sense: bool) -> Result<(), CheckpointError> {
        if makes_sense { Ok(()) } else { Err(self.error(Reason::Damaged)) }
    }

    /// The error for a sound checkpoint that this run cannot go on from, and `why`.
    pub fn refusal(&self, why: impl Display) -> CheckpointError {
        self.error(Reason::OtherRun(why.to_string()))
    }

    /// Whether the next whole number, which is left unread, is this one modulo 256.
    pub fn starts_with(&mut self, byte: u8) -> bool {
        self.input.fill_buf().is_ok_and(|bytes| bytes.first() == Some(&byte))
    }

    /// Whether all has been read.
    pub fn is_empty(&mut self) -> bool {
        self.input.fill_buf().is_ok_and(<[u8]>::is_empty)
    }

    /// The next list of bytes.
    pub fn bytes(&mut self) -> Result<Vec<u8>, CheckpointError> {
        let mut bytes = vec![0; self.size()?];
        self.input.read_exact(&mut bytes).map_err(|error| self.unreadable(&error))?;
        Ok(bytes)
    }

    #[cold]
    fn unreadable(&self, error: &io::Error) -> CheckpointError {
        self.error(match error.kind() {
            io::ErrorKind::UnexpectedEof => Reason::Damaged,
            _ => Reason::Unreadable(error.to_string()),
        })
    }

    #[cold]
    pub(super) fn error(&self, reason: Reason) -> CheckpointError {
        CheckpointError { path: self.path.clone(), reason }
    }
}
