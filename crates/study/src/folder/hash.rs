//! The SHA-256 of files, taken a block at a time.

use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::Path;

use sha2::{Digest, Sha256};

/// The bytes that are read or written at once.
pub(super) const BLOCK: usize = 1 << 16;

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

    /// The hash and the length.
    pub(super) fn finish(self) -> (String, u64) {
        (format!("{:x}", self.digest.finalize()), self.length)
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
    Ok(hashing.finish().0)
}
