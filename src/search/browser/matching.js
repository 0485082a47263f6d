// Which terms of the index stand for a term of the query: itself, its other forms, longer words, and near misses.

const WORTH = { sameStem: 0.5, longer: 0.3, typo: 0.5 };
/** How many shards beside its own a term may load, unless nothing is found without more. */
const USUAL_REACH = 4;
const SHORTEST_WITH_TYPO = 4;

const STEMMING = SETTINGS.stemming.map(([pattern, replacement]) => ({ pattern: new RegExp(pattern, "u"), replacement }));

/** @param {string} word */
function stemOf(word) {
  return STEMMING.reduce((stem, { pattern, replacement }) => stem.replace(pattern, replacement), word);
}

/** What the forms of a word start with, or nothing if it has no forms.
 * @param {Sought} sought */
function rootOf({ text, pieceSize }) {
  if (pieceSize || !STEMMING.length || text.length < 3 || /[\d_+#]/.test(text)) return "";
  const stem = stemOf(text);
  let root = stem;
  while (!text.startsWith(root)) root = root.slice(0, -1);
  // An ending may replace the last letter.
  return root.length > 3 || /..[ey]$/.test(root) ? root.slice(0, -1) : root;
}

/** @param {Catalog} catalog @param {Sought} sought @param {number} reach @returns {Promise<Form[]>} */
async function formsOf(catalog, sought, reach) {
  const { text, isPrefix } = sought;
  const shards = shardsAround(catalog, text, text, isPrefix ? reach : 0);
  let lines = await loadLines(shards);
  const root = rootOf(sought);
  // Most posts have such a word as it is, and its other forms are not worth a download.
  const isCommon = lines.some(([term, postings]) => term === text && numbersIn(postings).length > catalog.posts.size);
  if (root && (!isCommon || reach > USUAL_REACH)) lines = await loadLines([...shards, ...shardsAround(catalog, text, root, reach)]);
  const stem = stemOf(text);
  const worthOf = (/** @type {string} */ term) => {
    if (term === text) return 1;
    if (root && term.startsWith(root.slice(0, -1)) && stemOf(term) === stem) return WORTH.sameStem;
    return isPrefix && term.startsWith(text) ? WORTH.longer : 0;
  };
  return lines.map(([term, postings]) => ({ text: term, postings, worth: worthOf(term) })).filter((form) => form.worth);
}

/** The words that differ by one letter, or by the order of two.
 * @param {string} word @param {Set<string>} alphabet */
function slipsOf(word, alphabet) {
  const slips = new Set();
  for (let at = 0; at <= word.length; at++) {
    const start = word.slice(0, at);
    const rest = word.slice(at);
    slips.add(start + rest.slice(1)).add(start + rest.charAt(1) + rest.charAt(0) + rest.slice(2));
    for (const letter of alphabet) slips.add(start + letter + rest).add(start + letter + rest.slice(1));
  }
  return slips;
}

/** A slip in the first letters leads to dozens of shards, which are loaded only if `goesFar`.
 * @param {Catalog} catalog @param {Sought} sought @param {boolean} goesFar @returns {Promise<Form[]>} */
async function nearMissesOf(catalog, { text, pieceSize }, goesFar) {
  if (pieceSize || text.length < SHORTEST_WITH_TYPO || /^[\d.]+$/.test(text)) return [];
  let lines = await loadLines(shardsAround(catalog, text));
  const known = [text, ...lines.map(([term]) => term), ...catalog.tiers.flat().map((shard) => shard.first)];
  const isOfItsScript = (/** @type {string} */ letter) => letter.charCodeAt(0) >> 8 === text.charCodeAt(0) >> 8;
  const alphabet = new Set(known.join("").match(/\p{L}/gu)?.filter(isOfItsScript));
  const slips = slipsOf(text, alphabet);
  if (goesFar) lines = await loadLines([...slips].flatMap((slip) => shardsAround(catalog, slip)));
  return lines.filter(([term]) => slips.has(term)).map(([term, postings]) => ({ text: term, postings, worth: WORTH.typo }));
}
