// The files of this folder are joined inside one function, after `SETTINGS`.

declare const SETTINGS: {
  format: number;
  language: string;
  phrases: Record<"search_none" | "search_one" | "search_many" | "search_more", string>;
  /** Each is a pattern and its replacement. */
  stemming: [string, string][];
  style: string;
};

/** `start` and `end` are positions in the folded text. */
type Term = { text: string; start: number; end: number };

/** One term of a query. `pieceSize` is 0 in a script that has spaces. */
type Sought = { text: string; isPrefix: boolean; pieceSize: number };

type Shard = { first: string; path: string; version: string };

type Lengths = { text: number; title: number };

type Catalog = { version: string; tiers: Shard[][]; posts: Map<number, Lengths>; usual: Lengths };

/** The lines of some shards: each term with its postings. */
type Lines = [term: string, postings: string][];

/** A term of the index that stands for one of the query. `worth` is 1 if they are the same. */
type Form = { text: string; postings: string; worth: number };

/** The posts from the best down, and the forms of each term of the query. */
type Found = { posts: number[]; forms: Form[][] };

type Section = { id: string; heading: string; text: string };

type Post = { link: string; title: string; date: string | null; tags: string[]; sections: Section[] };

/** A place in a text, and the position in the query of the term that it matches. */
type Match = { start: number; end: number; sought: number };
