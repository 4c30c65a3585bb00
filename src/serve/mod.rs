//! The local page: a web server on this machine's loopback, for one user and one folder.

mod guard;
mod layout;
mod request;
mod workspace;
