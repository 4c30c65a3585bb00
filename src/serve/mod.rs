//! The local page: a web server on this machine's loopback, for one user and one folder.
//!
//! The [`guard`] lets only that user in. The [`pages`] are plain HTML forms over the library, and the [`board`] does
//! their long work in turn. All paths are relative to the [`workspace`], which is the process's working folder, so
//! messages and the commands that the pages show hold as they are in a terminal there.

mod archive;
mod board;
mod draft;
mod exchange;
mod form;
mod guard;
mod job;
mod layout;
mod map;
mod pages;
mod request;
mod routes;
mod upload;
mod workspace;

use std::fs::File;
use std::future::IntoFuture;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::sync::Arc;

use crate::api::{Error, ErrorKind};
use board::Board;
use exchange::App;
use guard::Guard;
use workspace::{PRIVATE, Workspace};

pub struct Server {
    listener: TcpListener,
    guard: Guard,
    workspace: Workspace,
    claim: File,
}

impl Server {
    /// Makes the folder the process's working folder. Port 0 is the last start's, or else any that is free.
    pub fn bind(folder: &Path, port: u16) -> Result<Self, Error> {
        let busy =
            |error| Error::new(ErrorKind::Other, format!("port {port}: {error}; choose another, or leave --port out"));
        let bind = |port: u16| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let chosen = (port != 0).then(|| bind(port)).transpose().map_err(busy)?;
        let workspace = Workspace::enter(folder)?;
        let claim = workspace.claim()?;
        workspace.clear_temporary_files();
        // On the port of the last start, a form that is still open in the browser can be saved.
        let port_file = format!("{PRIVATE}/port");
        let on_last_port = || bind(workspace.files().read_text(Path::new(&port_file)).ok()?.parse().ok()?).ok();
        let listener = chosen.or_else(on_last_port).map_or_else(|| bind(0), Ok).map_err(busy)?;
        let port = listener.local_addr().map_err(busy)?.port();
        workspace.write(&port_file, port.to_string().as_bytes())?;
        Ok(Self { listener, guard: Guard::new(port), claim, workspace })
    }

    /// With the token that lets a browser in.
    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// Serves until Ctrl-C. Work that is then under way goes on at the next start.
    pub fn serve(self) -> Result<(), Error> {
        let Self { listener, guard, workspace, claim: _claim } = self;
        let app = Arc::new(App { board: Board::open(workspace.clone()), workspace });
        let worker = app.clone();
        let worker = std::thread::spawn(move || worker.board.work());
        let router = routes::router(app.clone(), guard);
        let served =
            tokio::runtime::Builder::new_multi_thread().worker_threads(1).enable_all().build().and_then(|runtime| {
                runtime.block_on(async {
                    listener.set_nonblocking(true)?;
                    let listener = tokio::net::TcpListener::from_std(listener)?;
                    tokio::select! {
                        served = axum::serve(listener, router).into_future() => served,
                        stopped = tokio::signal::ctrl_c() => stopped,
                    }
                })
            });
        app.board.close();
        _ = worker.join();
        served.map_err(|error| Error::new(ErrorKind::Other, format!("the page cannot be served: {error}")))
    }
}
