//! Why a file gives no board, and the limits.

/// The size of one file, packed or unpacked.
pub const MAX_FILE_BYTES: usize = 64_000_000;
/// The size of all that is read. A sheet counts once for each place where it is used.
pub const MAX_TOTAL_BYTES: usize = 200_000_000;
/// The files in a folder or an archive.
pub const MAX_FILES: usize = 50_000;
/// The nesting of lists and of sheets. KiCad's own lists nest fewer than ten deep.
pub const MAX_DEPTH: usize = 64;
/// The memory that a board may take, as a multiple of its files' size.
pub(crate) const MAX_GROWTH: usize = 8;

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("the file is larger than the limit of {} MB", MAX_FILE_BYTES / 1_000_000)]
    TooLarge,
    #[error("its files, unpacked, are larger than the limit of {} MB", MAX_TOTAL_BYTES / 1_000_000)]
    TooLargeInAll,
    #[error("it holds more files than the limit of {MAX_FILES}")]
    TooManyFiles,
    #[error("its lists or sheets nest deeper than the limit of {MAX_DEPTH}")]
    TooDeep,
    #[error(
        "its symbols and sheets are repeated to more than the limit of {MAX_GROWTH} times the files' size"
    )]
    Repetitive,
    #[error("the file ends too early; it may have been cut short")]
    CutShort,
    #[error("the file is damaged: {0}")]
    Damaged(String),
    /// Holds the file's name.
    #[error("{0} cannot be opened")]
    Missing(String),
    #[error(
        "this is a sheet of KiCad 5 or earlier, whose nets are read from its layout. Give the .kicad_pcb file with it"
    )]
    NeedsLayout,
    /// Holds what it is, and what to give in its place.
    #[error("this is {0}")]
    OtherFormat(&'static str),
    #[error("this is no schematic or layout of KiCad, Eagle or Altium")]
    Unknown,
    #[error("it holds no schematic or layout of KiCad, Eagle or Altium")]
    NoBoard,
    /// In one of several files.
    #[error("{0}: {1}")]
    In(String, Box<Error>),
}

impl Error {
    /// Whether it ends the reading of a whole folder, and not only of one file.
    pub(crate) fn is_final(&self) -> bool {
        matches!(self, Error::TooLargeInAll | Error::TooManyFiles)
    }
}
