//! Where files come from, and the count that keeps a reading within the limits.

use crate::error::{Error, MAX_FILE_BYTES, MAX_GROWTH, MAX_TOTAL_BYTES};
use std::borrow::Cow;
use std::collections::HashSet;

/// The files of a board, in a folder or in memory. A path has `/` between its folders.
pub trait Files {
    /// The paths of all of them.
    fn paths(&self) -> Vec<String>;

    /// A file's first `most` bytes. A sheet may ask for a path that is not listed, and that begins with `../`.
    fn read(&self, path: &str, most: usize) -> Option<Cow<'_, [u8]>>;
}

impl<B: AsRef<[u8]>> Files for Vec<(String, B)> {
    fn paths(&self) -> Vec<String> {
        self.iter().map(|file| file.0.clone()).collect()
    }

    fn read(&self, path: &str, most: usize) -> Option<Cow<'_, [u8]>> {
        let bytes = self.iter().find(|file| file.0 == path)?.1.as_ref();
        Some(bytes[..most.min(bytes.len())].into())
    }
}

/// Turns bytes of any encoding into text.
pub type Decode = fn(&[u8]) -> Cow<'_, str>;

/// What any board may take, however small its files.
const FREE_MEMORY: usize = 1_000_000;

pub(crate) struct Source<'a> {
    files: &'a dyn Files,
    pub paths: Vec<String>,
    pub decode: Decode,
    pub opened: HashSet<String>,
    /// The sheets that other sheets have named.
    pub used: Vec<String>,
    pub has_unreadable_text: bool,
    bytes_read: usize,
    memory_left: usize,
}

pub(crate) fn folder_of(path: &str) -> &str {
    &path[..path.rfind('/').map_or(0, |slash| slash + 1)]
}

pub(crate) fn file_name(path: &str) -> &str {
    &path[folder_of(path).len()..]
}

/// In lower case, without its dot.
pub(crate) fn extension(path: &str) -> String {
    file_name(path).rsplit_once('.').map_or("", |parts| parts.1).to_ascii_lowercase()
}

pub(crate) fn with_extension(path: &str, new: &str) -> String {
    format!("{}.{new}", path.rsplit_once('.').map_or(path, |parts| parts.0))
}

impl<'a> Source<'a> {
    pub fn new(files: &'a dyn Files, decode: Decode) -> Self {
        let (mut paths, opened) = (files.paths(), HashSet::new());
        paths.sort_unstable();
        Source {
            files,
            paths,
            decode,
            opened,
            used: Vec::new(),
            has_unreadable_text: false,
            bytes_read: 0,
            memory_left: FREE_MEMORY,
        }
    }

    pub fn has(&self, path: &str) -> bool {
        self.paths.binary_search_by(|listed| listed.as_str().cmp(path)).is_ok()
    }

    /// The path of a file that another names. Files that are picked one by one have lost their folders, and
    /// Windows does not mind the case, so a file of that name will do where it is the only one.
    pub fn resolve(&mut self, from: &str, named: &str) -> Result<String, Error> {
        let whole = format!("{}{}", folder_of(from), named.replace('\\', "/").replace("${KIPRJMOD}/", ""));
        let mut steps: Vec<&str> = Vec::new();
        for step in whole.split('/').filter(|step| !["", "."].contains(step)) {
            match steps.last() {
                Some(&last) if step == ".." && last != ".." => _ = steps.pop(),
                _ => steps.push(step),
            }
        }
        let path = steps.join("/");
        if self.has(&path) || self.files.read(&path, 0).is_some() {
            return Ok(path);
        }
        // The search counts as reading, which bounds its time.
        self.count(16 * self.paths.len())?;
        let is_alike = |other: &&String| file_name(other).eq_ignore_ascii_case(file_name(&path));
        let near = self.paths.iter().filter(|other| other.starts_with(folder_of(from)));
        Ok(match near.filter(is_alike).collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            _ => path,
        })
    }

    fn count(&mut self, bytes: usize) -> Result<(), Error> {
        self.bytes_read += bytes;
        if self.bytes_read > MAX_TOTAL_BYTES { Err(Error::TooLargeInAll) } else { Ok(()) }
    }

    /// Enough of a file to tell its format.
    pub fn head(&self, path: &str) -> Result<Cow<'a, [u8]>, Error> {
        self.files.read(path, 2048).ok_or_else(|| Error::Missing(path.into()))
    }

    pub fn bytes(&mut self, path: &str) -> Result<Cow<'a, [u8]>, Error> {
        /// Opening even the smallest file takes as long as reading this much.
        const OPENING: usize = 10_000;
        self.count(OPENING)?;
        let bytes = self.files.read(path, MAX_FILE_BYTES + 1).ok_or_else(|| Error::Missing(path.into()))?;
        self.count(bytes.len())?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(Error::TooLarge);
        }
        if self.opened.insert(path.into()) {
            self.memory_left += MAX_GROWTH * bytes.len();
        }
        Ok(bytes)
    }

    pub fn text(&mut self, path: &str) -> Result<String, Error> {
        let text = (self.decode)(&self.bytes(path)?).into_owned();
        self.has_unreadable_text |= text.contains(char::REPLACEMENT_CHARACTER);
        Ok(text)
    }

    /// Takes memory for a part, or for anything else that a small file could ask for many times.
    pub fn spend(&mut self, bytes: usize) -> Result<(), Error> {
        self.memory_left = self.memory_left.checked_sub(bytes).ok_or(Error::Repetitive)?;
        Ok(())
    }
}
