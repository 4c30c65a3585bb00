//! A folder of results that is changed all at once or not at all, and that spares the user's files.
//!
//! New files are written to a staging folder and [`swap`]ped into place at the end. A manifest lists what
//! carhaul wrote, with checksums: only such files are ever replaced or removed.

mod checksum;
mod creation;
mod error;
mod file;
mod folder;
mod inputs;
mod layout;
mod names;
mod swap;

pub use checksum::{checksum_of, hex};
pub use creation::create_files;
pub use error::OutputError;
pub use file::{write_atomically, write_sparing};
pub use folder::Folder;
pub use names::{fits_file_system, fitted_name};
