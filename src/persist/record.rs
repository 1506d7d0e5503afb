//! Records: a tag, a version, little-endian fields, and the SHA-256 of all that.

use sha2::{Digest as _, Sha256};

use crate::control::{checkpoint, reserve};

const VERSION: u64 = 1;

pub(crate) type Digest = [u8; 32];

#[derive(Clone, Copy)]
pub(crate) enum RecordKind {
    Problem,
    Image,
    Share,
}

impl RecordKind {
    fn tag(self) -> &'static [u8; 8] {
        match self {
            Self::Problem => b"ORE-PROB",
            Self::Image => b"ORE-IMAG",
            Self::Share => b"ORE-SHAR",
        }
    }
}

pub(crate) fn digest(bytes: &[u8]) -> Digest {
    let mut hasher = Sha256::new();
    for chunk in bytes.chunks(1 << 16) {
        checkpoint(chunk.len());
        hasher.update(chunk);
    }
    hasher.finalize().into()
}

#[derive(Default)]
pub(crate) struct Writer(pub Vec<u8>);

impl Writer {
    pub fn word(&mut self, word: u64) {
        self.0.extend(word.to_le_bytes());
    }

    /// The count, then the words.
    pub fn sizes(&mut self, sizes: impl ExactSizeIterator<Item = usize>) {
        self.word(sizes.len() as u64);
        sizes.for_each(|size| self.word(size as u64));
    }

    /// The length, then the bytes.
    pub fn bytes(&mut self, bytes: &[u8]) {
        reserve(bytes.len());
        self.word(bytes.len() as u64);
        self.0.extend(bytes);
    }

    pub fn sealed(self, kind: RecordKind) -> Vec<u8> {
        reserve(self.0.len());
        let mut record = Vec::with_capacity(self.0.len() + 48);
        record.extend(kind.tag().iter().chain(&VERSION.to_le_bytes()));
        record.extend_from_slice(&self.0);
        record.extend(digest(&record));
        record
    }
}

/// Every read gives `None` past the end.
pub(crate) struct Reader<'a>(pub &'a [u8]);

impl<'a> Reader<'a> {
    /// The fields of a whole record of this kind. `Err` holds the version of a whole one from a later libore.
    pub fn unseal(record: &'a [u8], kind: RecordKind) -> Option<Result<Self, u64>> {
        let (content, checksum) = record.split_last_chunk::<32>()?;
        let mut reader = Self(content.strip_prefix(kind.tag()).filter(|_| digest(content) == *checksum)?);
        let version = reader.word()?;
        Some(if version == VERSION { Ok(reader) } else { Err(version) })
    }

    pub fn word(&mut self) -> Option<u64> {
        let word;
        (word, self.0) = self.0.split_first_chunk()?;
        Some(u64::from_le_bytes(*word))
    }

    pub fn size(&mut self) -> Option<usize> {
        self.word()?.try_into().ok()
    }

    pub fn sizes(&mut self) -> Option<Vec<usize>> {
        self.list(Self::size)
    }

    /// A count, then that many items, each of which takes at least one byte.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.size()?).map(|_| item(self)).collect()
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let length = self.size()?;
        let (bytes, rest) = self.0.split_at_checked(length)?;
        self.0 = rest;
        Some(bytes)
    }

    pub fn text(&mut self) -> Option<&'a str> {
        str::from_utf8(self.bytes()?).ok()
    }
}
