//! The SHA-256 of files, taken a block at a time.

use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

/// The bytes that are read or written at once.
pub(super) const BLOCK: usize = 1 << 16;

/// What has passed through a [`Hashing`].
pub(super) struct Hashed {
    pub(super) hash: String,
    pub(super) length: u64,
}

/// Hashes and counts what passes through it.
pub(super) struct Hashing<W> {
    inner: W,
    digest: Sha256,
    length: u64,
}

impl<W> Hashing<W> {
    pub(super) fn new(inner: W) -> Self {
        Self { inner, digest: Sha256::new(), length: 0 }
    }

    pub(super) fn finish(self) -> Hashed {
        Hashed { hash: format!("{:x}", self.digest.finalize()), length: self.length }
    }
}

impl<W: Write> Write for Hashing<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.inner.write(bytes)?;
        self.digest.update(&bytes[..count]);
        self.length += count as u64;
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

pub(super) fn of_file(path: &Path) -> io::Result<String> {
    let mut hashing = Hashing::new(io::sink());
    io::copy(&mut BufReader::with_capacity(BLOCK, File::open(path)?), &mut hashing)?;
    Ok(hashing.finish().hash)
}
