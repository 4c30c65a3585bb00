//! `carhaul serve`.

use std::path::PathBuf;

use clap::Args;

use super::console::Console;
use crate::api::Error;
use crate::serve::Server;

/// Do the work in your browser: drop a workbook, fill in a form, ask, and read the report
#[derive(Args)]
#[command(after_help = "The page runs on this computer alone, and needs no network. Ctrl-C stops it.

Examples:
  carhaul serve my-work
  carhaul serve my-work --port 8765 --no-open")]
pub struct Serve {
    /// The folder for your tables, scenarios and results. Nothing outside it is read or written
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// The port to listen on [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the address, and open no browser
    #[arg(long)]
    no_open: bool,
}

impl Serve {
    pub fn execute(self, console: &Console) -> Result<(), Error> {
        let server = Server::bind(&self.folder, self.port.unwrap_or(0))?;
        console.line(&server.address())?;
        let is_opened = !self.no_open && open::that_detached(server.address()).is_ok();
        let advice = if is_opened { "If no browser opens, open" } else { "Open" };
        console.remark(&format!(
            "{advice} that address in one. Leave this running while you work, and stop it with Ctrl-C."
        ));
        server.serve()
    }
}
