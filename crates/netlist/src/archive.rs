//! The files of a zip archive, each unpacked when it is asked for.

use crate::error::{Error, MAX_FILES};
use crate::source::Files;
use std::borrow::Cow;
use std::cell::RefCell;
use std::io::{Cursor, Read};
use zip::ZipArchive;

pub(crate) struct Archive<'a>(RefCell<ZipArchive<Cursor<&'a [u8]>>>);

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let archive =
            ZipArchive::new(Cursor::new(bytes)).map_err(|error| Error::Damaged(error.to_string()))?;
        if archive.len() > MAX_FILES { Err(Error::TooManyFiles) } else { Ok(Archive(archive.into())) }
    }
}

impl Files for Archive<'_> {
    fn paths(&self) -> Vec<String> {
        self.0.borrow().file_names().map(|name| name.replace('\\', "/")).collect()
    }

    fn read(&self, path: &str, most: usize) -> Option<Cow<'_, [u8]>> {
        let (mut archive, mut bytes) = (self.0.borrow_mut(), Vec::new());
        let index =
            archive.index_for_name(path).or_else(|| archive.index_for_name(&path.replace('/', "\\")))?;
        archive.by_index(index).ok()?.take(most as u64).read_to_end(&mut bytes).ok()?;
        Some(bytes.into())
    }
}
