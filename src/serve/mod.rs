//! The local page: a web server on this machine's loopback, for one user and one folder.

mod board;
mod call;
mod draft;
mod form;
mod guard;
mod job;
mod layout;
mod map;
mod pages;
mod request;
mod upload;
mod workspace;
