// Finds the matches in a post's text, and the best place to show.

const EXCERPT_LENGTH = 180;
const LEAD_LENGTH = 40;

/** @param {string} text @param {Map<string, number>} wanted each form, with its position in the query
 * @returns {Match[]} */
function matchesIn(text, wanted) {
  /** @type {Match[]} */
  const matches = [];
  // A plain word is its own only term, and most are plain.
  for (const { 0: part, 1: word, index } of text.matchAll(/(\w+)[,.;:]?(?= |$)|[^ ]+/g)) {
    const sought = word && wanted.get(word.toLowerCase());
    if (!word || word.includes("_")) matchesInPart(part, wanted, index).forEach((match) => matches.push(match));
    else if (typeof sought === "number") matches.push({ start: index, end: index + word.length, sought });
  }
  return matches;
}

/** @param {string} part @param {Map<string, number>} wanted @param {number} offset @returns {Match[]} */
function matchesInPart(part, wanted, offset) {
  // Folding changes lengths, so note where each character came from.
  let folded = "";
  /** @type {number[]} */
  const origins = [];
  for (const { 0: letters, 1: ascii, index } of part.matchAll(/([ -~]+)(?!\p{M})|.\p{M}*/gsu)) {
    const own = ascii ? ascii.toLowerCase() : fold(letters);
    for (let at = 0; at < own.length; at++) origins.push(offset + index + (ascii ? at : 0));
    folded += own;
  }
  const matches = [];
  for (const { text, start, end } of termsOf(folded)) {
    const sought = wanted.get(text);
    if (sought !== undefined) matches.push({ start: origins[start], end: origins[end] ?? offset + part.length, sought });
  }
  return matches.sort((a, b) => a.start - b.start);
}

/** The text from `from` to `to`, with its matches marked.
 * @param {string} text @param {Match[]} matches @returns {(Node | string)[]} */
function marked(text, matches, from = 0, to = text.length) {
  const nodes = [];
  let done = from;
  let mark = null;
  for (const { start, end } of matches) {
    if (start < from || start >= to || end <= done) continue;
    if (!mark || start > done) nodes.push(text.slice(done, start), (mark = document.createElement("mark")));
    mark.append(text.slice(Math.max(start, done), end));
    done = end;
  }
  return [...nodes, text.slice(done, to)];
}

/** About a line or two around a position, from and to the edges of words.
 * @param {string} text @param {Match[]} matches @param {number} position */
function excerptAt(text, matches, position) {
  const edgeAfter = (/** @type {number} */ at, /** @type {number} */ slack) => {
    const space = text.slice(at, at + slack).indexOf(" ");
    return space >= 0 ? at + space : at - Number(/[\udc00-\udfff]/.test(text.charAt(at)));
  };
  const from = position > LEAD_LENGTH ? edgeAfter(position - LEAD_LENGTH, LEAD_LENGTH) : 0;
  const to = edgeAfter(from + EXCERPT_LENGTH, 20);
  return [from ? "…" : "", ...marked(text, matches, from, to), to < text.length ? " …" : ""];
}

/** The place with the most terms of the query, of which those in the title do not count.
 * @param {Post} post @param {Map<string, number>} wanted @param {Match[]} inTitle */
function bestPlace(post, wanted, inTitle) {
  const titled = new Set(inTitle.map((match) => match.sought));
  const worthOf = (/** @type {Match[]} */ matches) =>
    [...new Set(matches.map((match) => match.sought))].reduce((sum, at) => sum + (titled.has(at) ? 0 : 1), 0);
  let best;
  for (const section of post.sections) {
    const inHeading = matchesIn(section.heading, wanted);
    const inText = matchesIn(section.text, wanted);
    for (let at = 0; at < Math.max(inText.length, 1); at++) {
      const position = inText[at]?.start ?? 0;
      const near = inText.slice(at, at + 20).filter((match) => match.end < position + EXCERPT_LENGTH - LEAD_LENGTH);
      const worth = worthOf([...inHeading, ...near]) + worthOf(inHeading) / 2 + (near.length ? 0.1 : 0);
      if (!best || worth > best.worth) best = { section, inHeading, inText, position, worth };
    }
  }
  return best;
}
