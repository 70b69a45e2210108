//! A position in a Gmsh file, which reads numbers as text or as bytes.

use std::borrow::Cow;
use std::str::FromStr;

use super::Error;

pub(super) struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
    section: String,
    binary: Option<Binary>,
}

#[derive(Clone, Copy)]
struct Binary {
    big_endian: bool,
    /// The bytes in a count.
    size: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0, section: String::new(), binary: None }
    }

    pub(super) fn is_binary(&self) -> bool {
        self.binary.is_some()
    }

    /// Reads the integer 1 that shows a binary file's byte order.
    pub(super) fn switch_to_binary(&mut self, size: usize) -> Result<(), Error> {
        self.line();
        let one = self.take(4)?;
        if !matches!((one, size), ([1, 0, 0, 0] | [0, 0, 0, 1], 4 | 8)) {
            return Err(self.unexpected("a binary 1, and numbers of 4 or 8 bytes", &format!("{one:?}, {size}")));
        }
        self.binary = Some(Binary { big_endian: one[0] == 0, size });
        Ok(())
    }

    /// Moves past the next line that opens a section, and gives its name.
    pub(super) fn next_section(&mut self) -> Option<String> {
        while self.at < self.bytes.len() {
            if let Some(name) = self.line().trim().strip_prefix('$') {
                self.section = name.chars().take(80).collect();
                return Some(self.section.clone());
            }
        }
        None
    }

    /// Moves up to the section's closing word.
    pub(super) fn skip_section(&mut self) {
        let end = format!("$End{}", self.section);
        let rest = &self.bytes[self.at..];
        self.at += rest.windows(end.len()).position(|window| window == end.as_bytes()).unwrap_or(rest.len());
    }

    pub(super) fn end_section(&mut self) -> Result<(), Error> {
        let word = self.word()?;
        let end = format!("$End{}", self.section);
        if word == end { Ok(()) } else { Err(self.misread(&end, &word)) }
    }

    /// The rest of the line.
    pub(super) fn line(&mut self) -> Cow<'a, str> {
        let rest = &self.bytes[self.at..];
        let length = rest.iter().position(|&byte| byte == b'\n').map_or(rest.len(), |end| end + 1);
        self.at += length;
        String::from_utf8_lossy(&rest[..length])
    }

    pub(super) fn word(&mut self) -> Result<Cow<'a, str>, Error> {
        let rest = self.bytes[self.at..].trim_ascii_start();
        let length = rest.iter().position(u8::is_ascii_whitespace).unwrap_or(rest.len());
        self.at = self.bytes.len() - rest.len() + length;
        if length == 0 { Err(self.cut_off()) } else { Ok(String::from_utf8_lossy(&rest[..length])) }
    }

    /// A number that is written as text in every file.
    pub(super) fn text<T: FromStr>(&mut self, expected: &str) -> Result<T, Error> {
        let word = self.word()?;
        word.parse().map_err(|_| self.misread(expected, &word))
    }

    /// C's `int`.
    pub(super) fn int(&mut self) -> Result<i64, Error> {
        match self.binary {
            Some(binary) => Ok(i64::from(self.bits(4, binary)? as i32)),
            None => self.text("a whole number"),
        }
    }

    /// C's `size_t`.
    pub(super) fn size(&mut self) -> Result<u64, Error> {
        match self.binary {
            Some(binary) => self.bits(binary.size, binary),
            None => self.text("a count or a tag"),
        }
    }

    /// The number of a node or element, which format 4.1 stores as a `size_t` and the earlier ones as an `int`.
    pub(super) fn tag(&mut self, wide: bool) -> Result<u64, Error> {
        match self.binary {
            Some(binary) if !wide => self.bits(4, binary),
            _ => self.size(),
        }
    }

    /// C's `double`.
    pub(super) fn real(&mut self) -> Result<f64, Error> {
        match self.binary {
            Some(binary) => Ok(f64::from_bits(self.bits(8, binary)?)),
            None => self.text("a number"),
        }
    }

    pub(super) fn point(&mut self) -> Result<[f64; 3], Error> {
        let point = [self.real()?, self.real()?, self.real()?];
        match point.iter().find(|coordinate| !coordinate.is_finite()) {
            Some(coordinate) => Err(self.unexpected("a finite coordinate", &coordinate.to_string())),
            None => Ok(point),
        }
    }

    pub(super) fn skip_reals(&mut self, count: i64) -> Result<(), Error> {
        (0..count).try_for_each(|_| self.real().map(drop))
    }

    /// A count, then that many `int`s.
    pub(super) fn list(&mut self) -> Result<Vec<i64>, Error> {
        (0..self.size()?).map(|_| self.int()).collect()
    }

    fn bits(&mut self, length: usize, binary: Binary) -> Result<u64, Error> {
        let bytes = self.take(length)?.iter();
        let push = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        Ok(if binary.big_endian { bytes.fold(0, push) } else { bytes.rfold(0, push) })
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], Error> {
        let taken = self.bytes.get(self.at..self.at + length).ok_or_else(|| self.cut_off())?;
        self.at += length;
        Ok(taken)
    }

    fn place(&self) -> String {
        match self.binary {
            Some(_) => format!("byte {}", self.at),
            None => format!("line {}", 1 + self.bytes[..self.at].iter().filter(|&&byte| byte == b'\n').count()),
        }
    }

    fn cut_off(&self) -> Error {
        Error::CutOff { place: self.place(), section: self.section.escape_debug().to_string() }
    }

    /// A word that the file's end cuts short is no mistake of its own.
    fn misread(&self, expected: &str, word: &str) -> Error {
        if self.at == self.bytes.len() { self.cut_off() } else { self.unexpected(expected, word) }
    }

    pub(super) fn unexpected(&self, expected: &str, found: &str) -> Error {
        let found = found.chars().take(40).flat_map(char::escape_debug).collect();
        Error::Syntax { place: self.place(), expected: expected.to_owned(), found }
    }
}
