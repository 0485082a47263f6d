// Runs in Chromium for search.py: puts each query to an engine, as a reader's first, and posts back what came of it.

/** @typedef {{links: string[], milliseconds: number}} Outcome */

/** @param {string} address @returns {Promise<HTMLIFrameElement>} */
function openFrame(address) {
  const frame = document.body.appendChild(document.createElement("iframe"));
  frame.src = address;
  return new Promise((resolve) => frame.addEventListener("load", () => resolve(frame)));
}

/** The time is from the arrival of the last shard to the results being shown.
 * @param {string} site @param {string} query @returns {Promise<Outcome>} */
async function askPlainsite(site, query) {
  const frame = await openFrame(`${site}search.html?q=${encodeURIComponent(query)}`);
  const inside = /** @type {Window} */ (frame.contentWindow);
  const status = /** @type {Element} */ (inside.document.querySelector("[role=status]"));
  if (!status.textContent) await new Promise((shown) => new MutationObserver(shown).observe(status, { childList: true }));
  const shards = inside.performance.getEntriesByType("resource").filter((entry) => entry.name.includes("/words/"));
  const milliseconds = inside.performance.now() - Math.max(...shards.map((entry) => entry.startTime + entry.duration));
  const links = [...inside.document.querySelectorAll("#search-results a")].map((link) => link.getAttribute("href") ?? "");
  frame.remove();
  return { links, milliseconds };
}

/** Pagefind's own box shows five results.
 * @param {string} site @param {string} query @returns {Promise<Outcome>} */
async function askPagefind(site, query) {
  const pagefind = await import(`${site}pagefind/pagefind.js`);
  /** @type {{results: {data: () => Promise<{url: string}>}[]}} */
  const { results } = await pagefind.search(query);
  const shown = await Promise.all(results.slice(0, 5).map((result) => result.data()));
  await pagefind.destroy();
  return { links: shown.map((page) => page.url), milliseconds: 0 };
}

(async () => {
  /** @type {{engine: string, query: string}[]} */
  const trials = await (await fetch("/trials")).json();
  const outcomes = [];
  for (const [number, { engine, query }] of trials.entries()) {
    // An address of its own, so that nothing is cached.
    outcomes.push(await (engine === "pagefind" ? askPagefind : askPlainsite)(`/${number}/`, query));
  }
  await fetch("/outcomes", { method: "POST", body: JSON.stringify(outcomes) });
})();
