//! `plainsite serve`: builds into a private folder on every save, serves that, and tells open tabs.

mod access;
mod files;
mod http;
mod rebuild;
mod socket;
mod watch;

use std::io::ErrorKind;
use std::net::{SocketAddr, TcpListener};
use std::sync::{Arc, mpsc};

use hyper::server::conn::http1;
use hyper_util::rt::TokioIo;
use serde::Serialize;

use crate::build::{Builder, Options, Target, read_source};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::output::Destination;
use files::Files;
use rebuild::{Prompt, Rebuilder};

pub struct Request {
    pub host: String,
    pub port: u16,
    pub open: bool,
    pub poll: bool,
}

/// What every tab is told when it connects, and again whenever it changes.
#[derive(Clone, Default, PartialEq, Serialize)]
struct State {
    /// A tab that loaded under another value reloads.
    pages: String,
    /// A tab that loaded under another value swaps its stylesheets.
    styles: String,
    errors: Vec<String>,
    /// The time that the site was built for, if it read the time.
    now: Option<String>,
    /// Seconds from `now` to the next change of a timed segment.
    next_change: Option<i64>,
    /// The path of `config.url`.
    #[serde(skip)]
    base: String,
}

struct Server {
    files: Files,
    access: access::Access,
    state: tokio::sync::watch::Receiver<State>,
    /// None with `--cold`.
    prompts: Option<mpsc::Sender<Prompt>>,
}

fn listen(Request { host, port, .. }: &Request) -> Result<(TcpListener, SocketAddr)> {
    let bound = TcpListener::bind((host.as_str(), *port))
        .and_then(|listener| Ok((listener.set_nonblocking(true)?, listener.local_addr()?, listener)));
    bound.map(|((), address, listener)| (listener, address)).map_err(|error| match error.kind() {
        ErrorKind::AddrInUse => Diagnostic::new(format!("port {port} is in use"))
            .help("stop the other server, or choose another with --port"),
        _ => Diagnostic::new(format!("cannot listen on {host}:{port}: {error}")).help("check --host and --port"),
    })
}

pub fn serve(builder: Builder, options: Options, request: &Request) -> Result<(), Faults> {
    let (listener, address) = listen(request)?;
    let site = read_source(&options);
    let base = site.as_ref().map_or(String::new(), |(_, config)| config.url.path.clone());
    let (tell, state) = tokio::sync::watch::channel(State { base, ..State::default() });
    let (files, prompts) = match &options.target {
        Target::Destination(given) => {
            let (source, config) = site?;
            (Files::built(Destination::chosen(&source, given.as_deref(), &config)?)?, None)
        }
        _ => {
            let files = Files::new(options.private_destination(&options.workspace()?));
            (files, Some(Rebuilder::start(builder, options, tell.clone(), request.poll)))
        }
    };
    let access = access::Access::new(&request.host, address);
    let url = format!("http://{}{}/", access.authority(), state.borrow().base);
    let server = Arc::new(Server { files, access, state, prompts });
    let failed = |error| Diagnostic::new(format!("cannot start the server: {error}"));
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(4).build().map_err(failed)?;
    let served = runtime.block_on(async {
        let (listener, mut stop) =
            (tokio::net::TcpListener::from_std(listener)?, std::pin::pin!(tokio::signal::ctrl_c()));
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
