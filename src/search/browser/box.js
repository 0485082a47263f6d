// The search box: shows results as the reader types, and answers to the keyboard.

const RESULTS_AT_A_TIME = 10;
const TYPING_PAUSE_MS = 100;
const MOST_TERMS = 32;
const EDGE_PIXELS = 8;

const form = /** @type {HTMLFormElement} */ (OWN_SCRIPT.closest("form"));
const input = /** @type {HTMLInputElement} */ (form.q);
const panel = /** @type {HTMLElement} */ (form.querySelector("#search-results"));
const announcement = /** @type {HTMLElement} */ (panel.querySelector("[role=status]"));
const list = element("ol");
const more = Object.assign(element("button", SETTINGS.phrases.search_more), { type: "button", hidden: true });
const isHome = "home" in form.dataset;

/** Counts the searches, so that one which has been overtaken shows nothing. */
let latest = 0;
let timer = 0;

/** Strings become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Name @param {Name} name @param {(Node | string)[]} children */
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

/** @param {Post} post @param {Map<string, number>} wanted */
function resultFor(post, wanted) {
  const inTitle = matchesIn(post.title, wanted);
  const place = bestPlace(post, wanted, inTitle);
  const link = element("a", element("strong", ...marked(post.title, inTitle)));
  const url = new URL(post.link, FOLDER);
  if (place?.worth && place.section.heading) {
    link.append(" › ", ...marked(place.section.heading, place.inHeading));
    url.hash = encodeURIComponent(place.section.id);
  }
  link.href = url.href;
  const details = element("small");
  const day = new Date(post.date ?? NaN);
  if (post.date && day.toJSON()) {
    const words = day.toLocaleDateString(SETTINGS.language, { dateStyle: "long", timeZone: "UTC", calendar: "gregory" });
    details.append(Object.assign(element("time", words), { dateTime: post.date }));
  }
  for (const tag of post.tags) {
    const inTag = matchesIn(tag, wanted);
    if (inTag.length) details.append(" #", ...marked(tag, inTag));
  }
  const excerpt = element("p", ...(place ? excerptAt(place.section.text, place.inText, place.position) : []));
  link.dir = excerpt.dir = "auto";
  return element("li", link, " ", details, " ", excerpt);
}

/** @param {Sought[]} sought @param {number} count */
async function resultsFor(sought, count) {
  const catalog = await loadCatalog();
  const { posts, forms } = await find(catalog, sought);
  const wanted = new Map(forms.flatMap((all, at) => all.map(({ text }) => [text, at])));
  const shown = await Promise.all(posts.slice(0, count).map((post) => loadPost(catalog, post)));
  return { total: posts.length, items: shown.map((post) => resultFor(post, wanted)) };
}

/** @param {string} message @param {HTMLElement[]} items */
function show(message, items = [], total = 0) {
  announcement.textContent = message;
  // The reader may have moved into the list while this search was under way.
  const focused = [...list.children].findIndex((item) => item.contains(document.activeElement));
  list.replaceChildren(...items);
  if (focused >= 0) (items[focused]?.querySelector("a") ?? input).focus();
  more.hidden = items.length >= total;
  // As a drop-down it hangs from the box's end, which may be too near the window's edge.
  panel.style.translate = "";
  const { left, right } = panel.getBoundingClientRect();
  panel.style.translate = `${Math.max(0, EDGE_PIXELS - left) - Math.max(0, right + EDGE_PIXELS - document.documentElement.clientWidth)}px`;
}

async function search(count = RESULTS_AT_A_TIME) {
  clearTimeout(timer);
  const own = ++latest;
  if (isHome) {
    const address = new URL(location.href);
    if (input.value) address.searchParams.set("q", input.value);
    else address.searchParams.delete("q");
    history.replaceState(history.state, "", address);
  }
  const { search_none, search_one, search_many } = SETTINGS.phrases;
  const sought = soughtIn(input.value).slice(0, MOST_TERMS);
  if (!sought.length) return show(input.value.trim() && search_none);
  try {
    // The site may have been deployed since the catalog was loaded.
    const { total, items } = await resultsFor(sought, count).catch(() => {
      startAfresh();
      return resultsFor(sought, count);
    });
    const message = [search_none, search_one][total] ?? search_many;
    if (own === latest) show(message.replace("{count}", total.toLocaleString(SETTINGS.language)), items, total);
  } catch {
    if (own === latest) show(form.dataset.failed ?? "");
  }
}

/** @param {KeyboardEvent} event */
function answerKey(event) {
  if (event.isComposing) return;
  const stops = [input, ...list.querySelectorAll("a"), ...(more.hidden ? [] : [more])];
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (step) {
    stops[stops.findIndex((stop) => stop === event.target) + step]?.focus();
  } else if (event.key === "Escape") {
    if (input.value) input.focus();
    else input.blur();
    input.value = "";
    search();
  } else {
    return;
  }
  event.preventDefault();
}

input.addEventListener("input", () => {
  clearTimeout(timer);
  timer = setTimeout(search, TYPING_PAUSE_MS);
});
form.addEventListener("keydown", answerKey);
form.addEventListener("submit", (event) => {
  if (!isHome) return;
  event.preventDefault();
  search();
});
more.addEventListener("click", async () => {
  const shown = list.children.length;
  await search(shown + RESULTS_AT_A_TIME);
  list.querySelectorAll("a")[shown]?.focus();
});
// First in the page, so that the site's own rules come out on top.
document.head.prepend(element("style", SETTINGS.style));
panel.append(list, more);
search();
