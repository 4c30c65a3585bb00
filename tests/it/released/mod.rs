//! What each release offered must still be there. More may be added.
//!
//! `tests/released` has a folder of [`lists`] for each release, taken from that release's own binary. Never remove a
//! line from one. To record a new release, name its folder and, unless it is this build, its binary:
//!
//! ```text
//! CARHAUL_RECORD=0.2.0 CARHAUL_RECORD_FROM=/path/to/carhaul cargo test --test it released:: -- --include-ignored
//! ```
//!
//! A binary cannot tell its headers, nor a fit value for every key. Add lines for such new names to the new folder's
//! lists, and the recording tries them. Name new Rust items in a file like [`library_756ccac`].
//!
//! `tests/wheel/released_names.py` records the Python module.

mod commands;
mod day_keys;
mod headers;
mod kpis;
mod library_756ccac;
mod library_8c60160;
mod lists;
mod output_names;
mod outputs;
mod program;
mod sample_tables;
mod scenario_keys;
mod settings;
mod signatures;
