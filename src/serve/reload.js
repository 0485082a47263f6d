// Keeps a previewed page in step with the build: reloads it, swaps its stylesheets, and shows faults.
// @ts-check
(() => {
  /** @typedef {{pages: string, styles: string, errors: string[], now: ?string, next_change: ?number}} State */

  const loaded = /** @type {HTMLScriptElement} */ (document.currentScript).dataset;
  const SCROLL_KEY = `plainsite-scroll ${location.href}`;

  const scrolled = sessionStorage.getItem(SCROLL_KEY);
  if (scrolled) {
    addEventListener("load", () => {
      sessionStorage.removeItem(SCROLL_KEY);
      scrollTo({ ...JSON.parse(scrolled), behavior: "instant" });
    });
  }

  function reload() {
    // A page that has not yet got back to its place keeps the one that it was given.
    if (!sessionStorage.getItem(SCROLL_KEY)) sessionStorage.setItem(SCROLL_KEY, JSON.stringify({ left: scrollX, top: scrollY }));
    location.reload();
  }

  /** The old sheet stays until the new one has loaded, so nothing flashes.
   * @param {string} version */
  function swapStyles(version) {
    for (const old of document.querySelectorAll("link")) {
      if (!old.relList.contains("stylesheet") || !old.href.startsWith(`${location.origin}/`) || old.dataset.swapped) continue;
      const url = new URL(old.href);
      url.searchParams.set("plainsite", version);
      const fresh = /** @type {HTMLLinkElement} */ (old.cloneNode());
      fresh.href = url.href;
      fresh.onload = fresh.onerror = () => old.remove();
      old.dataset.swapped = "yes";
      old.after(fresh);
    }
  }

  /** Replaces the panel with this id; one without children is not shown.
   * @param {string} id
   * @param {string} style
   * @param {HTMLElement[]} children */
  function showPanel(id, style, children) {
    document.getElementById(id)?.remove();
    if (children.length === 0) return;
    const panel = element("div", "", `position: fixed; z-index: 2147483647; color: #eee; font: 14px/1.5 monospace; ${style}`);
    panel.id = id;
    panel.append(...children);
    document.documentElement.append(panel);
  }

  /** @param {string} tag
   * @param {string} text
   * @param {string} style
   * @returns {HTMLElement} */
  function element(tag, text, style) {
    const made = document.createElement(tag);
    made.textContent = text;
    made.style.cssText = `all: initial; color: inherit; font: inherit; ${style}`;
    return made;
  }

  /** @param {State} state
   * @param {WebSocket} socket
   * @returns {HTMLElement[]} */
  function timeControls(state, socket) {
    if (!state.now) return [];
    /** @param {string} label
     * @param {number} seconds */
    const button = (label, seconds) => {
      const made = element("button", label, "padding: 0 .5em; color: #9cf; cursor: pointer");
      made.onclick = () => socket.send(String(seconds));
      return made;
    };
    const next = state.next_change ? [button("next change", state.next_change)] : [];
    const now = element("span", state.now, "padding: 0 .5em");
    return [button("-1d", -86400), button("-1h", -3600), now, button("+1h", 3600), button("+1d", 86400), ...next, button("reset", 0)];
  }

  function connect() {
    const socket = new WebSocket(`ws://${location.host}/.plainsite/socket`);
    socket.onclose = () => setTimeout(connect, 500);
    socket.onmessage = (message) => {
      /** @type {State} */
      const state = JSON.parse(message.data);
      if (state.pages !== loaded.pages && state.errors.length === 0) return reload();
      if (state.styles !== loaded.styles && state.errors.length === 0) swapStyles((loaded.styles = state.styles));
      const faults = state.errors.map((text) => element("pre", text, "display: block; margin-bottom: 1.5em; white-space: pre-wrap"));
      showPanel("plainsite-overlay", "inset: 0; padding: 2em; overflow: auto; background: #1a1214f0", faults);
      showPanel("plainsite-time", "right: 1em; bottom: 1em; padding: .3em; border-radius: 6px; background: #222", timeControls(state, socket));
    };
  }
  connect();
})();
