//! The WebSocket that each tab holds open. Browsers allow many of these to one host, unlike event streams.

use std::sync::mpsc;

use futures_util::{SinkExt, StreamExt};
use hyper::body::Incoming;
use hyper::{Request, StatusCode, header};
use hyper_util::rt::TokioIo;
use tokio::sync::watch;
use tokio_tungstenite::WebSocketStream;
use tokio_tungstenite::tungstenite::Message;
use tokio_tungstenite::tungstenite::handshake::derive_accept_key;
use tokio_tungstenite::tungstenite::protocol::{Role, WebSocketConfig};

use super::reply::{Reply, reply};
use super::state::PreviewState;
use super::trigger::Trigger;

/// Upgrades a request to a WebSocket that sends the tab each new state, and passes its triggers on.
pub fn accept(
    request: Request<Incoming>,
    state: watch::Receiver<PreviewState>,
    triggers: mpsc::Sender<Trigger>,
) -> Reply {
    let Some(key) = request.headers().get(header::SEC_WEBSOCKET_KEY).map(|key| derive_accept_key(key.as_bytes()))
    else {
        return reply(StatusCode::BAD_REQUEST, &[], "This is a WebSocket.\n");
    };
    tokio::spawn(converse(request, state, triggers));
    let headers =
        [(header::CONNECTION, "Upgrade"), (header::UPGRADE, "websocket"), (header::SEC_WEBSOCKET_ACCEPT, &key)];
    reply(StatusCode::SWITCHING_PROTOCOLS, &headers, "")
}

/// The server sends its state. A tab sends the seconds to move `site.now` by, or 0 to put it back.
async fn converse(
    request: Request<Incoming>,
    mut state: watch::Receiver<PreviewState>,
    triggers: mpsc::Sender<Trigger>,
) -> Option<()> {
    let limits =
        WebSocketConfig::default().read_buffer_size(1024).max_message_size(Some(1024)).max_frame_size(Some(1024));
    let upgraded = hyper::upgrade::on(request).await.ok()?;
    let mut socket = WebSocketStream::from_raw_socket(TokioIo::new(upgraded), Role::Server, Some(limits)).await;
    state.mark_changed();
    loop {
        tokio::select! {
            changed = state.changed() => {
                changed.ok()?;
                let text = serde_json::to_string(&*state.borrow_and_update()).ok()?;
                socket.send(Message::text(text)).await.ok()?;
            }
            message = socket.next() => {
                if let Message::Text(text) = message?.ok()? {
                    triggers.send(Trigger::MoveTime(text.parse().ok()?)).ok()?;
                }
            }
        }
    }
}
