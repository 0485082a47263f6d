#!/usr/bin/env python3
"""Look for known posts with plainsite's search and with Pagefind: by title, and by two of their rarer words.

    benches/search.py --plainsite target/dist/plainsite --corpus POSTS --pagefind "python3 -m pagefind"
    benches/search.py --plainsite target/dist/plainsite --corpus POSTS --posts 10000

The corpus is a folder that plainsite can build as `_src/data`. Needs Chromium. With --posts the corpus is repeated, so
only times and sizes mean anything.
"""

import argparse
import html
import random
import re
import shlex
import shutil
import statistics
import subprocess
import tempfile
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlsplit

from posts import make_posts
from search_trials import Outcome, run_trials
from sites import Site, find_program


@dataclass(frozen=True)
class Query:
    kind: str
    text: str
    wanted: str


def plain(markup: str) -> str:
    return html.unescape(re.sub("<[^>]*>", " ", re.sub("</?span[^>]*>", "", markup)))


def make_queries(output: Path, count: int, seed: int) -> list[Query]:
    """A post's rarer words are the quarter of them that the fewest posts have."""
    titles: dict[str, str] = {}
    words: dict[str, set[str]] = {}
    for file in sorted(output.rglob("*.html")):
        if article := re.search("<article.*?<h1[^>]*>(.*?)</h1>(.*)</article>", file.read_text("utf-8"), re.DOTALL):
            path = file.relative_to(output).as_posix()
            titles[path] = plain(article[1]).strip()
            words[path] = set(re.findall(r"\b[a-z]{4,}\b", plain(article[2]).lower()))
    holders = Counter(word for own in words.values() for word in own)
    rng = random.Random(seed)
    queries = []
    for path in rng.sample([path for path in words if len(words[path]) >= 8], count):
        rarer = sorted(words[path], key=lambda word: (holders[word], word))[: len(words[path]) // 4]
        queries += [Query("title", titles[path], path), Query("words", " ".join(rng.sample(rarer, 2)), path)]
    return queries


def is_hit(query: Query, outcome: Outcome) -> bool:
    paths = [re.sub("/$", "/index.html", unquote(urlsplit(link).path)) for link in outcome.links[:3]]
    return any(path.endswith(f"/{query.wanted}") for path in paths)


def report(engine: str, queries: list[Query], outcomes: list[Outcome], lists_misses: bool) -> None:
    for kind in ("title", "words", "all"):
        own = [pair for pair in zip(queries, outcomes) if kind in (pair[0].kind, "all")]
        hits = sum(is_hit(*pair) for pair in own)
        sizes = [outcome.downloaded / 1000 for _, outcome in own]
        line = f"{engine:9} {kind:5} {hits:3} of {len(own)} in the top three"
        line += f" | download: median {statistics.median(sizes):.0f} kB, most {max(sizes):.0f} kB"
        times = [outcome.milliseconds for _, outcome in own]
        if any(times):
            line += f" | after its shards: median {statistics.median(times):.0f} ms, most {max(times):.0f} ms"
        print(line, flush=True)
    for query, outcome in zip(queries, outcomes):
        if lists_misses and not is_hit(query, outcome):
            print(f"  missed {query.wanted}: {query.text}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--pagefind", metavar="COMMAND")
    parser.add_argument("--corpus", type=Path, required=True)
    parser.add_argument("--posts", type=int)
    parser.add_argument("--sought", type=int, default=100, help="how many posts to look for")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--misses", action="store_true", help="list the queries that missed")
    args = parser.parse_args()

    with tempfile.TemporaryDirectory() as scratch:
        posts = make_posts(args.corpus, args.posts or 0)
        site = Site("scaffold", find_program(args.plainsite), Path(scratch), posts)
        if not posts:
            shutil.rmtree(site.root / "_src/data")
            shutil.copytree(args.corpus, site.root / "_src/data")
        site.build()
        output = site.root / "public"
        queries = make_queries(output, args.sought, args.seed)
        texts = [query.text for query in queries]
        report("plainsite", queries, run_trials(output, "plainsite", texts), args.misses)
        if args.pagefind:
            start = time.perf_counter()
            command = [*shlex.split(args.pagefind), "--site", str(output), "--root-selector", "article"]
            subprocess.run(command, check=True, capture_output=True)
            print(f"pagefind  indexed in {time.perf_counter() - start:.1f} s")
            report("pagefind", queries, run_trials(output, "pagefind", texts), args.misses)


if __name__ == "__main__":
    main()
