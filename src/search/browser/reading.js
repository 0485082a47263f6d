// Loads the files of the index. They are scripts, since a page on disk may fetch nothing else.

const OWN_SCRIPT = /** @type {HTMLScriptElement} */ (document.currentScript);
const FOLDER = new URL(".", OWN_SCRIPT.src);
const PATIENCE_MS = 20_000;
const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
const DIGIT_VALUES = Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));

/** @type {Map<string, Promise<any>>} */
const files = new Map();
/** Gets past the browser's cache, once the site has changed under this page. */
let attempt = "";

function startAfresh() {
  files.clear();
  attempt = Date.now().toString(36);
}

/** Loads a file once.
 * @template T @param {string} path @param {string} version @param {(data: any) => T} read @returns {Promise<T>} */
function load(path, version, read) {
  const url = new URL(`${path}?v=${version}${attempt}`, FOLDER).href;
  const download = () => {
    const script = Object.assign(document.createElement("script"), { src: url, data: null });
    const loaded = new Promise((resolve, reject) => {
      script.onload = () => (script.data ? resolve(script.data) : reject());
      script.onerror = reject;
      setTimeout(reject, PATIENCE_MS);
    });
    document.head.append(script);
    return loaded.finally(() => script.remove()).then(read);
  };
  const file = files.get(url) ?? download();
  files.set(url, file);
  return file;
}

/** Numbers in base 32. All the digits of one but its last come from the second half of `DIGITS`.
 * @param {string} text */
function numbersIn(text) {
  const numbers = [];
  for (let at = 0, number = 0; at < text.length; at++) {
    const value = DIGIT_VALUES[text.charCodeAt(at)];
    number = number * 32 + (value % 32);
    if (value < 32) {
      numbers.push(number);
      number = 0;
    }
  }
  return numbers;
}

/** @param {{format: number, version: string, posts: string, tiers: string[][]}} data @returns {Catalog} */
function readCatalog(data) {
  if (data.format !== SETTINGS.format) throw new Error("the index is newer than this page");
  const numbers = numbersIn(data.posts);
  const posts = new Map();
  const usual = { text: 1, title: 1 };
  for (let at = 0, post = 0; at < numbers.length; at += 3) {
    const lengths = { text: numbers[at + 1] ** 2, title: numbers[at + 2] };
    posts.set((post += numbers[at]), lengths);
    usual.text += (lengths.text * 3) / numbers.length;
    usual.title += (lengths.title * 3) / numbers.length;
  }
  const encoder = new TextEncoder();
  const tiers = data.tiers.map((shards, tier) =>
    shards.map((shard) => {
      const [first, version] = shard.split(" ");
      const name = Array.from(encoder.encode(first), (byte) => byte.toString(16).padStart(2, "0")).join("");
      return { first, version, path: `words/${tier}-${name}.js` };
    }),
  );
  return { version: data.version, tiers, posts, usual };
}

function loadCatalog() {
  return load("index.js", "", readCatalog);
}

/** @param {Catalog} catalog @param {number} post @returns {Promise<Post>} */
function loadPost(catalog, post) {
  return load(`texts/${post.toString(16)}.js`, catalog.version, (data) => data);
}

/** @param {Shard[]} shards @returns {Promise<Lines>} */
async function loadLines(shards) {
  const loading = [...new Set(shards)].map(({ path, version }) =>
    load(path, version, (/** @type {string} */ text) => {
      const [own, ...lines] = text.trimEnd().split("\n");
      if (own !== version) throw new Error("the index has changed");
      return /** @type {Lines} */ (lines.map((line) => line.split(" ")));
    }),
  );
  return (await Promise.all(loading)).flat();
}

/** The position of the shard that a term would be in, or -1 before the first.
 * @param {Shard[]} shards @param {string} term */
function positionOf(shards, term) {
  // The builder sorts by code points, where JavaScript would put surrogates before some other letters.
  const key = (/** @type {string} */ text) => text.replace(/[\ud800-\udfff]/g, "\uffff$&");
  const sought = key(term);
  let low = 0;
  for (let high = shards.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (key(shards[middle].first) <= sought) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** The shard of `term`, and up to `reach` on either side of it that have terms with this start.
 * @param {Catalog} catalog @param {string} term */
function shardsAround(catalog, term, start = term, reach = 0) {
  return catalog.tiers.flatMap((shards) => {
    const own = positionOf(shards, term);
    const from = Math.max(positionOf(shards, start), own - reach, 0);
    return shards.slice(from, Math.min(positionOf(shards, `${start}\uffff\uffff`), own + reach) + 1);
  });
}
