// From a query to the posts that have all its terms, ranked by BM25.

const SATURATION = 1.2;
const LENGTH_SHARE = 0.75;
const TITLE_COUNTS = 3;
/** A weight is a position in this list, plus 16 if the term is in the title. */
const COUNTS = [0, 1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192];

/** How much each post has of one term of the query, in all its forms.
 * @param {Form[]} forms */
function tally(forms) {
  /** @type {Map<number, {count: number, worth: number, inTitle: number}>} */
  const posts = new Map();
  for (const { postings, worth } of forms) {
    const numbers = numbersIn(postings);
    for (let at = 0, post = 0; at < numbers.length; at += 2) {
      const has = posts.get((post += numbers[at])) ?? { count: 0, worth: 0, inTitle: 0 };
      has.count += COUNTS[numbers[at + 1] % COUNTS.length];
      has.worth = Math.max(has.worth, worth);
      if (numbers[at + 1] >= COUNTS.length) has.inTitle = Math.max(has.inTitle, worth);
      posts.set(post, has);
    }
  }
  return posts;
}

/** @param {number} count @param {number} relativeLength */
function saturated(count, relativeLength) {
  return (count * (SATURATION + 1)) / (count + SATURATION * (1 - LENGTH_SHARE + LENGTH_SHARE * relativeLength));
}

/** A post may lack `spared` of the terms.
 * @param {Catalog} catalog @param {Form[][]} forms @returns {Found} */
function rank({ posts, usual }, forms, spared = 0) {
  /** @type {Map<number, {score: number, terms: number, inTitle: number}>} */
  const sums = new Map();
  for (const holders of forms.map(tally)) {
    const rarityAmong = (/** @type {number} */ count) => Math.log(1 + (posts.size - count + 0.5) / (count + 0.5));
    // A rare word is no less telling for having a common relative.
    const asTyped = rarityAmong([...holders.values()].filter(({ worth }) => worth === 1).length);
    for (const [post, { count, worth, inTitle }] of holders) {
      const rarity = worth === 1 ? asTyped : rarityAmong(holders.size);
      const lengths = posts.get(post) ?? usual;
      const sum = sums.get(post) ?? { score: 0, terms: 0, inTitle: 0 };
      sum.score += rarity * worth * saturated(count, lengths.text / usual.text);
      sum.score += rarity * inTitle * TITLE_COUNTS * saturated(1, lengths.title / usual.title);
      sum.terms += 1;
      sum.inTitle += inTitle / Math.max(lengths.title, forms.length);
      sums.set(post, sum);
    }
  }
  const complete = [...sums].filter(([, sum]) => sum.terms >= forms.length - spared);
  // Whoever types a whole title means that post, however common its words.
  const scored = complete.map(([post, sum]) => ({ post, score: sum.score * (1 + 2 * sum.inTitle ** 2) }));
  return { posts: scored.sort((a, b) => b.score - a.score || a.post - b.post).map(({ post }) => post), forms };
}

/** @param {Catalog} catalog @param {Sought[]} sought @param {Form[][]} forms @returns {Promise<Found | undefined>} */
async function forgiveTypo(catalog, sought, forms) {
  const unknown = [...sought.keys()].filter((at) => !forms[at].length);
  const suspects = unknown.length ? unknown : [...sought.keys()];
  for (const goesFar of [[false], [false, true]][unknown.length] ?? []) {
    for (const at of suspects) {
      const found = rank(catalog, forms.with(at, await nearMissesOf(catalog, sought[at], goesFar)));
      if (found.posts.length) return found;
    }
  }
  // Without spaces, one wrong character spoils each piece that it is in.
  const pieces = sought.filter(({ pieceSize }) => pieceSize);
  const spared = Math.min(pieces[0]?.pieceSize ?? 0, Math.floor(pieces.length / 2));
  return spared ? rank(catalog, forms, spared) : undefined;
}

/** @param {Catalog} catalog @param {Sought[]} sought @returns {Promise<Found>} */
async function find(catalog, sought) {
  const within = async (/** @type {number} */ reach) =>
    rank(catalog, await Promise.all(sought.map((one) => formsOf(catalog, one, reach))));
  let found = await within(USUAL_REACH);
  if (!found.posts.length) found = await within(Infinity);
  return found.posts.length ? found : ((await forgiveTypo(catalog, sought, found.forms)) ?? found);
}
