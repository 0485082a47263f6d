// Cuts text into terms, as the builder does.

const LONGEST_WORD = 64;
const DROPPED = /[\u0300-\u036f\u0591-\u05bd\u05bf\u05c1\u05c2\u05c7\u064b-\u065f\u0670\ufe00-\ufe0f\u00ad\u0640\u2060\u200c]|\u200d/g;
/** @type {Record<string, string>} */
const PLAIN = { ß: "ss", æ: "ae", œ: "oe", þ: "th", ø: "o", ł: "l", đ: "d", ð: "d", ħ: "h", ı: "i", ς: "σ" };

const LETTER = String.raw`[\p{Alphabetic}\p{N}\p{M}]`;
// Scripts whose words do not stand apart are indexed in overlapping pieces, of two characters or of three.
const IN_TWOS = String.raw`[\u3005-\u3007\u3040-\u312f\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff\u{20000}-\u{3ffff}]`;
const IN_THREES = String.raw`[\u0e00-\u0eff\u1000-\u109f\u1780-\u17ff]`;
const SPACED = `(?:(?!${IN_TWOS}|${IN_THREES})${LETTER})`;
// A word goes on over the signs in snake_case, 1.75, c++ and c#.
const WORD = String.raw`${SPACED}+(?:(?:_+|(?<=\d)\.(?=\d))${SPACED}+)*(?:\+\+|#(?!${SPACED}))?`;
// Arabic joins its article to the word, and some prepositions to that.
const ARTICLE = /^(?:[وبفك]?ال|لل)(?=..)/u;
const RUNS = new RegExp(`((?:(?=${IN_TWOS})${LETTER})+)|((?:(?=${IN_THREES})${LETTER})+)|${WORD}`, "gu");

/** Without letter case and accents.
 * @param {string} text */
function fold(text) {
  const bare = text.replaceAll("™", " ").normalize("NFKD").toLowerCase().replace(DROPPED, "");
  const plain = bare.replace(/[ßæœþøłđðħıς]/g, (letter) => PLAIN[letter]);
  return plain.replace(/[\u0660-\u0669\u06f0-\u06f9]/g, (digit) => String(digit.charCodeAt(0) % 16)).normalize("NFC");
}

/** Each word, or each run of a script without spaces.
 * @param {string} folded */
function* runsOf(folded) {
  for (const { 0: run, 1: inTwos, 2: inThrees, index } of folded.matchAll(RUNS)) {
    const pieceSize = inTwos ? 2 : inThrees ? 3 : 0;
    const isLong = !pieceSize && run.length > LONGEST_WORD;
    yield { run: isLong ? [...run].slice(0, LONGEST_WORD).join("") : run, start: index, pieceSize };
  }
}

/** The piece at each character, of which the last ones are shorter.
 * @param {string} run @param {number} size */
function piecesOf(run, size) {
  return [...run].map((_, at, letters) => letters.slice(at, at + size).join(""));
}

/** What else finds a word with signs in it.
 * @param {string} word */
function partsOf(word) {
  const bare = word.replace(/[+#]+$/, "");
  const parts = [...bare].length > 1 ? [bare] : [];
  if (bare.includes("_")) parts.push(...bare.split("_"));
  for (const [number] of bare.matchAll(/\d+(\.\d+)+/g)) {
    parts.push(...number.split(".").map((_, at, all) => all.slice(0, at + 1).join(".")).slice(1));
  }
  return parts.filter((part) => part && part !== word);
}

/** All that a text can be found by.
 * @param {string} folded @returns {Generator<Term>} */
function* termsOf(folded) {
  for (const { run, start, pieceSize } of runsOf(folded)) {
    let at = start;
    for (const text of pieceSize ? piecesOf(run, pieceSize) : [run]) {
      yield { text, start: at, end: at + text.length };
      at += [...text][0].length;
    }
    const article = run.match(ARTICLE)?.[0];
    if (article) yield { text: run.slice(article.length), start, end: start + run.length };
    for (const text of !pieceSize && /[_.+#]/.test(run) ? partsOf(run) : []) {
      yield { text, start: start + run.indexOf(text), end: start + run.indexOf(text) + text.length };
    }
  }
}

/** The terms that a post must have. The last word may be unfinished, and so may a piece that is short.
 * @param {string} query @returns {Sought[]} */
function soughtIn(query) {
  const folded = fold(query);
  /** @type {Map<string, Sought>} */
  const all = new Map();
  for (const { run, start, pieceSize } of runsOf(folded)) {
    const pieces = pieceSize ? piecesOf(run, pieceSize).filter((piece) => [...piece].length === pieceSize) : [];
    const isLast = /^[_.]*$/.test(folded.slice(start + run.length));
    const isPrefix = pieceSize ? !pieces.length : isLast;
    for (const text of pieces.length ? pieces : [run.replace(ARTICLE, "")]) all.set(text, all.get(text) ?? { text, isPrefix, pieceSize });
  }
  return [...all.values()];
}
