#!/usr/bin/env python3
"""Build the same posts in one language, and with every other one as a translation of the one before it.

    benches/languages.py --plainsite target/dist/plainsite --posts 10000

Both sites have the scaffold's routes and templates. Figures are medians for the whole process. Needs GNU time.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

from posts import Post, make_posts
from sites import SCENARIOS, Site, find_program, measure_in_turns


def in_two_languages(posts: list[Post]) -> list[Post]:
    paired = []
    for original, other in zip(posts[::2], posts[1::2]):
        paired += [original, replace(other, category=original.category, slug=f"{original.slug}.de")]
    return paired


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--plainsite", metavar="PROGRAM", required=True)
    parser.add_argument("--corpus", type=Path, help="a folder of Markdown; by default, posts are generated")
    parser.add_argument("--posts", type=int, default=1000, help="rounded down to a multiple of four")
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", nargs="+", choices=SCENARIOS, default=SCENARIOS)
    args = parser.parse_args()

    program = find_program(args.plainsite)
    # The post in the middle is the one that gets edited, and must be an original.
    posts = make_posts(args.corpus, args.posts // 4 * 4)
    with tempfile.TemporaryDirectory() as scratch:
        one = Site("scaffold", program, Path(scratch, "one"), posts)
        two = Site("bilingual", program, Path(scratch, "two"), in_two_languages(posts), config="languages: [en, de]\n")
        one.build()
        two.build()
        for scenario in args.only:
            medians = measure_in_turns([one, two], scenario, args.runs)
            seconds = [medians[site.name][0] for site in (one, two)]
            print(f"{scenario:9} one {seconds[0]:7.3f} s | two {seconds[1]:7.3f} s {seconds[1] / seconds[0]:5.2f}x")


if __name__ == "__main__":
    main()
