//! `plainsite serve`: builds into a private folder on every save, serves that, and tells open tabs.

mod access;
mod comments;
mod files;
mod http;
mod ranges;
mod rebuild;
mod reply;
mod socket;
mod state;
mod trigger;
mod watch;

use std::io::ErrorKind;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;

use hyper::server::conn::http1;
use hyper_util::rt::TokioIo;

use crate::build::{Builder, Options, Target, read_source};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::output::Destination;
use access::Access;
use files::ServedFiles;
use http::Server;
use rebuild::Rebuilder;
use state::PreviewState;

/// Where the preview listens, and how it learns of saves.
pub struct ServeOptions {
    pub host: String,
    pub port: u16,
    pub open: bool,
    pub poll: bool,
}

fn listen(ServeOptions { host, port, .. }: &ServeOptions) -> Result<(TcpListener, SocketAddr)> {
    let bind = || -> std::io::Result<_> {
        let listener = TcpListener::bind((host.as_str(), *port))?;
        listener.set_nonblocking(true)?;
        let address = listener.local_addr()?;
        Ok((listener, address))
    };
    bind().map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => Diagnostic::new(format!("port {port} is in use"))
            .help("stop the other server, or choose another with --port"),
        _ => Diagnostic::new(format!("cannot listen on {host}:{port}: {error}")).help("check --host and --port"),
    })
}

/// Serves the site, and builds it again on every save, until the process is interrupted.
pub fn serve(builder: Builder, options: Options, request: &ServeOptions) -> Result<(), Faults> {
    let (listener, address) = listen(request)?;
    let site = read_source(&options);
    let base = site.as_ref().map_or(String::new(), |(_, config)| config.url.path.clone());
    let (state_sender, state) = tokio::sync::watch::channel(PreviewState { base, ..PreviewState::default() });
    let (files, triggers) = match &options.target {
        Target::Destination(given) => {
            let (source, config) = site?;
            (ServedFiles::built(Destination::chosen(&source, given.as_deref(), &config)?)?, None)
        }
        _ => {
            let files = ServedFiles::new(options.private_destination(&options.workspace()?));
            (files, Some(Rebuilder::start(builder, options, state_sender.clone(), request.poll)))
        }
    };
    let access = Access::new(&request.host, address);
    let url = format!("http://{}{}/", access.authority(), state.borrow().base);
    let server = Arc::new(Server { files, access, state, triggers });
    let failed = |error| Diagnostic::new(format!("cannot start the server: {error}"));
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(4).build().map_err(failed)?;
    let served = runtime.block_on(async {
        let listener = tokio::net::TcpListener::from_std(listener)?;
        let mut stop = std::pin::pin!(tokio::signal::ctrl_c());
        // Polled once, so that Ctrl-C is ours before anyone is told to press it.
        let _ = futures_util::FutureExt::now_or_never(&mut stop);
        anstream::println!("Serving {url} (Ctrl-C stops it)");
        if request.open && open::that_detached(&url).is_err() {
            anstream::eprintln!("No browser could be opened; go to {url}");
        }
        loop {
            tokio::select! {
                stopped = &mut stop => return stopped,
                accepted = listener.accept() => match accepted {
                    Ok((stream, _)) => connect(stream, server.clone()),
                    // Out of file handles, most likely; some will be closed soon.
                    Err(_) => tokio::time::sleep(std::time::Duration::from_millis(50)).await,
                },
            }
        }
    });
    runtime.shutdown_background();
    Ok(served.map_err(failed)?)
}

fn connect(stream: tokio::net::TcpStream, server: Arc<Server>) {
    let _ = stream.set_nodelay(true);
    let service = hyper::service::service_fn(move |request| http::answer(server.clone(), request));
    tokio::spawn(http1::Builder::new().serve_connection(TokioIo::new(stream), service).with_upgrades());
}
