// The whole tree of a large manual, in place of the part that a page's sidebar holds. A section is filled when it opens.
{
  /** @typedef {[title: string, url: string, children?: Entry[]]} Entry */
  /** @type {[own: string, entries: Entry[]]} */
  const [own, entries] = Reflect.get(window, "plainsiteOutline");

  // A site may be opened from disk, or served under another path, so each link is taken from this script's own address.
  const script = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  const folders = own.split("/").slice(0, -1);
  const addressOf = (/** @type {string} */ url) => {
    if (!/^\/(?!\/)/.test(url)) return url;
    const names = url.split("/");
    const differs = folders.findIndex((name, at) => name !== names[at] || at === names.length - 1);
    const shared = differs < 0 ? folders.length : differs;
    const address = new URL("./" + "../".repeat(folders.length - shared) + names.slice(shared).join("/"), script);
    if (address.protocol === "file:" && address.pathname.endsWith("/")) address.pathname += "index.html";
    return address.href;
  };

  const sidebar = /** @type {HTMLElement} */ (document.getElementById("sidebar"));
  const current = /** @type {HTMLAnchorElement | null} */ (sidebar.querySelector("[aria-current]"))?.href;
  const lastName = (/** @type {string} */ url) => url.replace(/\/(index\.html)?$/, "").split("/").pop();
  const currentName = lastName(current ?? "");
  /** @returns {Entry[] | undefined} the reader's entry, and each one around it */
  const findTrail = (/** @type {Entry[]} */ siblings) => {
    for (const entry of siblings) {
      const [, url, children = []] = entry;
      const mayBeIt = url && (lastName(url) === currentName || url.endsWith("/"));
      const trail = mayBeIt && addressOf(url) === current ? [] : findTrail(children);
      if (trail) return [...trail, entry];
    }
  };
  const trail = current ? findTrail(entries) : [];

  const listOf = (/** @type {Entry[]} */ siblings) => {
    const list = document.createElement("ul");
    for (const entry of siblings) {
      const [title, url, children] = entry;
      const item = list.appendChild(document.createElement("li"));
      if (url) item.append(Object.assign(document.createElement("a"), { href: addressOf(url), textContent: title, ariaCurrent: entry === trail?.[0] ? "page" : null }));
      else if (!children) item.append(Object.assign(document.createElement("span"), { textContent: title }));
      if (!children) continue;
      item.className = "section";
      const fold = item.appendChild(document.createElement("details"));
      fold.append(Object.assign(document.createElement("summary"), url ? { ariaLabel: title } : { textContent: title }));
      const fill = () => fold.children.length > 1 || fold.append(listOf(children));
      fold.addEventListener("toggle", fill);
      fold.open = trail?.includes(entry) ?? false;
      if (fold.open) fill();
    }
    return list;
  };

  // A browser may still have the tree from before this page was added.
  if (trail && !sidebar.contains(document.activeElement)) {
    sidebar.querySelector("ul")?.replaceWith(listOf(entries));
    sidebar.dispatchEvent(new Event("toggle"));
  }
}
