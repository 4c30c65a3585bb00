//! The local page: a web server on this machine's loopback, for one user and one folder.

mod board;
mod guard;
mod job;
mod layout;
mod request;
mod workspace;
